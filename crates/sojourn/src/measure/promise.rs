//! Which measures a relation keeps. The table rests on sketches of proofs and on tests; docs/measures.md has both.

use super::{Condition, Measure};
use crate::question::Relation;
use crate::solve::reward::Sense;

/// What is so of either of two equivalent models, and of what is measured.
#[derive(Clone, Copy, Default)]
pub(crate) struct Circumstances {
    pub goal_is_label: bool,
    pub labels_are_facts: bool,
    pub counts_steps: bool,
    pub has_fixed_delays: bool,
    /// `OneClock` if both conditions fail.
    pub failing: Option<Condition>,
    /// Whether all schedulers count, and some of them are unfair.
    pub spins: bool,
}

/// What a relation promises, by the reason why it is no more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Promise {
    Everything,
    /// Eds sees only the mean of a wait.
    AllButTheCurve,
    /// All but the worst cases, since a scheduler may stay in `tau` steps on one side alone. No curve is promised.
    NoWorstCase,
    /// Hidden steps take time here, and the relation does not count them.
    AllButSteps,
    /// The same, where it does not see endless `tau` steps either.
    GreatestProbability,
    LeastTimeDespiteEscape,
    NothingWithSeveralClocks,
    UnknownForLabels,
    UnknownForFixedDelays,
}

impl Promise {
    pub fn new(relation: Relation, given: Circumstances) -> Promise {
        match (relation, given.failing) {
            (Relation::Strong, _) => Promise::Everything,
            _ if given.labels_are_facts && given.counts_steps => Promise::AllButSteps,
            (Relation::Weak, _) if given.labels_are_facts && !given.has_fixed_delays => Promise::Everything,
            (Relation::Eds, _) if given.labels_are_facts && !given.has_fixed_delays => Promise::AllButTheCurve,
            _ if given.labels_are_facts => Promise::UnknownForFixedDelays,
            _ if given.goal_is_label => Promise::UnknownForLabels,
            _ if given.counts_steps && given.spins => Promise::GreatestProbability,
            _ if given.counts_steps => Promise::AllButSteps,
            _ if given.has_fixed_delays || relation == Relation::Timed => Promise::UnknownForFixedDelays,
            (Relation::Eds, Some(Condition::OneClock)) => Promise::NothingWithSeveralClocks,
            (Relation::Eds, Some(Condition::NoEscape)) => Promise::LeastTimeDespiteEscape,
            _ if given.spins => Promise::NoWorstCase,
            (Relation::Eds, None) => Promise::AllButTheCurve,
            _ => Promise::Everything,
        }
    }

    /// `Within` stands for the curve. The staircase is kept wherever both probabilities are.
    pub fn keeps(self, measure: Measure, sense: Sense) -> bool {
        use {Measure::*, Sense::*};
        match self {
            Promise::Everything => true,
            Promise::AllButTheCurve => measure != Within,
            Promise::NoWorstCase => {
                matches!((measure, sense), (Probability, Greatest) | (Time, Least) | (Throughput, _))
            }
            Promise::AllButSteps => matches!(measure, Probability | Share),
            Promise::GreatestProbability => (measure, sense) == (Probability, Greatest),
            Promise::LeastTimeDespiteEscape => (measure, sense) == (Time, Least),
            Promise::NothingWithSeveralClocks | Promise::UnknownForLabels | Promise::UnknownForFixedDelays => false,
        }
    }
}
