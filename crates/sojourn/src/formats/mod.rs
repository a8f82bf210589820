//! Other tools' files, and pictures. One file for each format.

mod aut;
mod conventions;
mod decode;
mod dot;
mod drn;
mod figure;
mod imca;
mod reading;
mod recognise;
mod silence;
mod soj;
mod tikz;
mod unpack;

pub(crate) use conventions::Conventions;
pub(crate) use decode::decode;
pub use figure::Figure;
pub(crate) use figure::{Shape, Stroke};
pub(crate) use reading::Reader;
pub(crate) use recognise::{FileKind, recognise};
pub(crate) use silence::TauSearch;
pub(crate) use unpack::{is_packed, unpack};

pub(crate) mod write {
    //! Each writer refuses a model that its format would turn into another.
    pub(crate) use super::aut::write as aut;
    pub(crate) use super::dot::write as dot;
    pub(crate) use super::drn::write as drn;
    pub(crate) use super::soj::write as soj;
    pub(crate) use super::tikz::{around as tikz_around, write as tikz};
}

use crate::automaton::{Automaton, Component, Label, ModelType};
use crate::text::{RawDiagnostic, quoted};

pub(crate) type Read<T> = Result<T, RawDiagnostic>;

/// What a file of another tool holds.
pub(crate) struct Contents {
    /// Its reachable states, after maximal progress.
    pub component: Component,
    /// An `.aut` file has none.
    pub model_type: Option<ModelType>,
    pub tau_search: TauSearch,
}

pub(crate) fn read(kind: Foreign, mut reader: Reader) -> Read<Contents> {
    let whole = match kind {
        Foreign::Drn => drn::read(&mut reader),
        Foreign::Imca => imca::read(&mut reader),
        Foreign::Aut => aut::read(&mut reader),
    }?;
    reader.finish(&whole)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Foreign {
    Drn,
    Imca,
    Aut,
}

fn cannot_hold(extension: &str, what: &str) -> RawDiagnostic {
    RawDiagnostic::error(None, format!("a `.{extension}` file cannot hold {what}"))
}

/// Refuses an action that would be read back as another: the `silent` one, one that `is_misread` in this format, or one
/// that is in all of them.
fn check_actions(extension: &str, automaton: &Automaton, silent: &str, is_misread: impl Fn(&str) -> bool) -> Read<()> {
    let is_unprintable = |c: char| c.is_control() && c != '\t' || reading::is_stray_mark(c);
    for label in automaton.labels.iter() {
        if let Label::Action(name) = label
            && (&**name == silent || name.contains(is_unprintable) || is_misread(name))
            && automaton.uses(|used| used == label)
        {
            return Err(cannot_name(extension, name));
        }
    }
    Ok(())
}

fn cannot_name(extension: &str, action: &str) -> RawDiagnostic {
    // A space at either end would not show.
    let shown = if action.is_empty() || action.trim() != action { format!("\"{action}\"") } else { action.into() };
    cannot_hold(extension, &format!("a visible action called {}", quoted(&shown)))
}
