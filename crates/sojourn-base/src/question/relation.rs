//! The four relations, and what each needs of the engine.
//!
//! No code compares a relation with another by name. It asks one of the methods here, each of which lists all
//! relations, so a new one does not compile until it has answered them all.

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

/// How a transition may be answered.
#[derive(Clone, Copy, Debug)]
pub enum Matching {
    /// By one transition.
    Strong,
    /// By a weak transition, with any number of `tau` transitions around the label.
    Weak,
}

/// How delays are compared.
#[derive(Clone, Copy, Debug)]
pub enum Delays {
    /// Each delay is a challenge as it stands.
    OneByOne,
    /// A run of exponential delays is one challenge, a span. Where it ends depends on the components of a network.
    Summed,
    /// Fixed delays may be cut and joined. The relation is not defined for rates, probabilities or parameters.
    Fixed,
}

#[doc(hidden)]
impl Relation {
    pub const ALL: [Relation; 4] = [Relation::Strong, Relation::Weak, Relation::Eds, Relation::Timed];

    pub fn matching(self) -> Matching {
        match self {
            Relation::Strong => Matching::Strong,
            Relation::Weak | Relation::Eds | Relation::Timed => Matching::Weak,
        }
    }

    pub fn delays(self) -> Delays {
        match self {
            Relation::Strong | Relation::Weak => Delays::OneByOne,
            Relation::Eds => Delays::Summed,
            Relation::Timed => Delays::Fixed,
        }
    }

    pub fn abstracts_from_tau(self) -> bool {
        match self.matching() {
            Matching::Strong => false,
            Matching::Weak => true,
        }
    }

    pub fn sums_delays(self) -> bool {
        match self.delays() {
            Delays::Summed => true,
            Delays::OneByOne | Delays::Fixed => false,
        }
    }

    pub fn needs_fixed_delays(self) -> bool {
        match self.delays() {
            Delays::Fixed => true,
            Delays::OneByOne | Delays::Summed => false,
        }
    }

    /// As in "P is weakly bisimilar to Q".
    pub fn adjective(self) -> &'static str {
        match self {
            Relation::Strong => "strongly bisimilar",
            Relation::Weak => "weakly bisimilar",
            Relation::Eds => "eds-bisimilar",
            Relation::Timed => "timed weakly bisimilar",
        }
    }

    pub fn name(self) -> &'static str {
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
