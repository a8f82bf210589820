//! The names of the four relations.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A way for two Markov automata to behave the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Relation {
    /// Strong bisimilarity (Definition 2.4).
    Strong,
    /// Weak bisimilarity over subdistributions (Definition 2.5).
    Weak,
    /// Expected-delay-summing weak bisimilarity (Definition 3.6).
    Eds,
    /// Timed weak bisimilarity (Definition 4.2), for models without rates and chance.
    Timed,
}

impl Relation {
    pub(crate) const ALL: [Relation; 4] = [Relation::Strong, Relation::Weak, Relation::Eds, Relation::Timed];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Relation::Strong => "strong",
            Relation::Weak => "weak",
            Relation::Eds => "eds",
            Relation::Timed => "timed",
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl std::str::FromStr for Relation {
    type Err = String;

    fn from_str(name: &str) -> Result<Relation, String> {
        let known = Relation::ALL.into_iter().find(|relation| relation.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| "the relations are strong, weak, eds and timed".into())
    }
}
