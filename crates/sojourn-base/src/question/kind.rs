//! The kinds of question that a text can ask.

use super::Relation;
use serde::Serialize;

/// A question about processes of type `P`: syntax in the parser, networks in a run, and text on the page.
///
/// Each layer matches on it without a wildcard, so the compiler names every place that a new kind must reach.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Question<P> {
    /// `check P, Q`: which of the four relations hold?
    Check { pair: [P; 2] },
    /// `assert P ~eds Q`, or `assert P !~eds Q`: is this claim true?
    Assert { pair: [P; 2], relation: Relation, claim: Claim },
    /// `check P |= φ`: what is the value of this property? Or `assert P |= φ`: does it hold?
    #[serde(rename_all = "camelCase")]
    Property { process: P, is_assert: bool },
}

/// What an `assert` says of its pair, and what a proof shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Claim {
    Equivalent,
    Different,
}

impl Claim {
    /// The claim that is true of two things that have these classes.
    pub fn by<T: PartialEq>([left, right]: [T; 2]) -> Claim {
        if left == right { Claim::Equivalent } else { Claim::Different }
    }
}

impl<P> Question<P> {
    /// The processes that it is about, in the order of the text.
    pub fn processes(&self) -> &[P] {
        match self {
            Question::Check { pair } | Question::Assert { pair, .. } => pair,
            Question::Property { process, .. } => std::slice::from_ref(process),
        }
    }

    /// The same question about another form of its processes.
    pub fn map<T>(&self, mut convert: impl FnMut(&P) -> T) -> Question<T> {
        match self {
            Question::Check { pair } => Question::Check { pair: pair.each_ref().map(convert) },
            Question::Assert { pair, relation, claim } => {
                Question::Assert { pair: pair.each_ref().map(convert), relation: *relation, claim: *claim }
            }
            Question::Property { process, is_assert } => {
                Question::Property { process: convert(process), is_assert: *is_assert }
            }
        }
    }
}

impl<P> Question<Option<P>> {
    /// The question, unless one of its processes is missing.
    pub fn complete(self) -> Option<Question<P>> {
        Some(match self {
            Question::Check { pair: [left, right] } => Question::Check { pair: [left?, right?] },
            Question::Assert { pair: [left, right], relation, claim } => {
                Question::Assert { pair: [left?, right?], relation, claim }
            }
            Question::Property { process, is_assert } => Question::Property { process: process?, is_assert },
        })
    }
}
