//! Names that PRISM and Storm accept.

use crate::description::type_named;
use crate::prism::is_reserved;
use sojourn_base::collections::{Map, Set};
use sojourn_base::text::{RawDiagnostic, quoted};

/// Words that PRISM or Storm reserve beyond those of [`is_reserved`]. Most belong to their property languages.
const RESERVED: &str = "A C E F G I P R S U W X Pmax Pmin Pmaxmax Pmaxmin Pminmax Pminmin Rmax Rmin Rmaxmax Rmaxmin \
    Rminmax Rminmin atLeastOneOf atMostOneOf bool ceil clock deadlock double endinvariant endobservables endplayer \
    endsystem exactlyOneOf filter floor func int invariant label max maxmax maxmin min minmax minmin observable \
    observables player prob rate system tau";

fn is_free(name: &str) -> bool {
    !is_reserved(name) && !RESERVED.split(' ').any(|word| word == name) && type_named(name).is_none()
}

pub(super) fn is_identifier(name: &str) -> bool {
    plain(name) == name && is_free(name)
}

/// The names that have been given out.
#[derive(Default)]
pub(super) struct Identifiers(Set<String>);

impl Identifiers {
    /// Maps each name to an identifier. One that `fits` stays, and `send(1)` becomes `send_1`, with a warning.
    pub fn for_all<'n>(
        &mut self,
        kind: &str,
        names: impl Iterator<Item = &'n str>,
        fits: impl Fn(&str) -> bool,
        warnings: &mut Vec<RawDiagnostic>,
    ) -> Map<&'n str, String> {
        let (kept, changed): (Vec<&str>, Vec<&str>) =
            names.partition(|name| fits(name) && self.0.insert((*name).into()));
        let changed: Vec<(&str, String)> = changed.into_iter().map(|name| (name, self.fresh(name))).collect();
        if let Some((old, new)) = changed.first() {
            let message = format!(
                "other tools do not take every {kind}'s name, so {} is written as {}",
                quoted(old),
                quoted(new)
            );
            warnings.push(
                RawDiagnostic::warning(None, message).hint("the file notes the old names, and Sojourn reads them back"),
            );
        }
        kept.into_iter().map(|name| (name, name.into())).chain(changed).collect()
    }

    pub fn fresh(&mut self, name: &str) -> String {
        let (stem, mut number) = (plain(name), 1);
        let mut candidate = if is_free(&stem) { stem.clone() } else { format!("{stem}_") };
        while !self.0.insert(candidate.clone()) {
            number = if number < 100 { number + 1 } else { number.max(self.0.len()) + 1 };
            candidate = format!("{stem}_{number}");
        }
        candidate
    }
}

fn plain(name: &str) -> String {
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) { joined } else { format!("a{joined}") }
}
