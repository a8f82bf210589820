//! The operators that only properties have, as they are written in either language.

use super::{Comparator, FilterOperator};
use crate::Read;
use crate::description::{ConstantSyntax, NamedTerm};
use crate::term::{Identifier, Term};
use sojourn_base::text::Place;
use sojourn_mdp::Sense;

pub(crate) struct PropertySyntax {
    pub word: Option<Identifier>,
    /// That of the formula. In JANI it is that of the name.
    pub place: Place,
    pub term: Read<Term>,
}

#[derive(Default)]
pub(crate) struct PropertyFile {
    pub constants: Vec<ConstantSyntax>,
    pub formulas: Vec<NamedTerm>,
    pub labels: Vec<NamedTerm>,
    pub properties: Vec<PropertySyntax>,
}

pub(crate) enum QuerySyntax {
    Path(PathSyntax),
    /// `P`, `S` or `R`, with `=?` or a threshold.
    Operator {
        quantity: QuantitySyntax,
        sense: Option<Sense>,
        threshold: Option<(Comparator, Term)>,
    },
    Filter {
        operator: FilterOperator,
        values: Term,
        states: Term,
    },
}

pub(crate) enum PathSyntax {
    Next(Term),
    /// `F a` is `true U a`, and `G a` is `false R a`.
    Binary(Term, Temporal, Box<BoundsSyntax>, Term),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Temporal {
    Until,
    WeakUntil,
    Release,
}

/// Each bound comes with whether it is strict.
#[derive(Default)]
pub(crate) struct BoundsSyntax {
    pub lower: Option<(Term, bool)>,
    pub upper: Option<(Term, bool)>,
    /// Whether they are JANI's `step-bounds`.
    pub count_steps: bool,
}

pub(crate) enum QuantitySyntax {
    Probability(Term),
    Share(Term),
    Reward(EarnedSyntax, ExtentSyntax),
}

pub(crate) enum EarnedSyntax {
    /// PRISM's `R`, with the name or the number in its braces.
    Structure(Option<Term>),
    /// Storm's `T`.
    Time,
    /// JANI's expression, with its `accumulate`.
    Expression(Term, Accumulation),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Accumulation {
    pub steps: bool,
    pub time: bool,
    pub exit: bool,
}

pub(crate) enum ExtentSyntax {
    Until(Term),
    /// Up to an instant, and at it. Each says whether that is JANI's `step-instant`.
    Within(Term, bool),
    At(Term, bool),
    Whole,
    LongRun,
}

impl QuerySyntax {
    /// The terms that may hold further queries.
    pub fn operands(&self) -> Vec<&Term> {
        match self {
            QuerySyntax::Path(PathSyntax::Next(only)) => vec![only],
            QuerySyntax::Path(PathSyntax::Binary(one, _, _, other))
            | QuerySyntax::Filter { values: one, states: other, .. } => vec![one, other],
            QuerySyntax::Operator { quantity, .. } => match quantity {
                QuantitySyntax::Probability(only) | QuantitySyntax::Share(only) => vec![only],
                QuantitySyntax::Reward(_, ExtentSyntax::Until(goal)) => vec![goal],
                QuantitySyntax::Reward(..) => Vec::new(),
            },
        }
    }
}

// What is refused, in both languages.
pub(crate) const LTL: &str =
    "LTL is not supported: a path has just one of `X`, `F`, `G`, `U` and `W`, over conditions on states";
pub(crate) const CTL: &str = "CTL is not supported; `P>=1` and `P>0` ask much the same";
pub(crate) const OBJECTIVES: &str = "several objectives and quantiles are not supported";
pub(crate) const REWARD_BOUNDS: &str = "a bound on a reward is not supported";
