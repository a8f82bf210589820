//! Which measures a relation preserves. This rests on proof sketches and on tests; see docs/measures.md.

use crate::Measure;
use sojourn_base::question::{Delays, Matching, Relation};
use sojourn_mdp::Sense;

/// The facts about two equivalent models and the goal that decide what is preserved. One model having it is enough.
#[derive(Clone, Copy, Default)]
pub struct Circumstances {
    pub goal_is_label: bool,
    pub labels_are_facts: bool,
    pub counts_steps: bool,
    pub has_fixed_delays: bool,
    /// Whether two components have a rate at the same time.
    pub has_several_clocks: bool,
    /// Whether a choice can lead a run of delays from a state where it can surely end to one where it may go on for ever.
    pub has_escape: bool,
    /// Whether all schedulers count, and some of them are unfair.
    pub is_zeno: bool,
}

/// Which measures a relation preserves, named after the reason why it preserves no more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Promise {
    Everything,
    /// Everything but time-bounded reachability, since eds sees only the mean of a delay.
    AllButTheCurve,
    /// Only the greatest probability, least time and throughput, since one side alone may loop on `tau` for ever.
    NoWorstCase,
    /// Nothing that counts steps, since the relation abstracts from `tau` and each `tau` is a step.
    AllButSteps,
    /// Only the greatest probability: steps are counted, and `tau` may also go on for ever.
    GreatestProbability,
    /// Only the least expected time, since eds ignores the runs of delays that may never end.
    LeastTimeDespiteEscape,
    /// Nothing, since eds sums the delays of each component apart, though in a measure they race.
    NothingWithSeveralClocks,
    /// Only the long-run average of a reward, or the share of a label, that the relation does not see.
    LongRun,
    UnknownForLabels,
    UnknownForFixedDelays,
}

impl Promise {
    pub fn new(relation: Relation, given: Circumstances) -> Promise {
        match (relation.matching(), relation.delays()) {
            (Matching::Strong, _) => Promise::Everything,
            _ if given.labels_are_facts && given.counts_steps => Promise::AllButSteps,
            _ if given.labels_are_facts && given.has_fixed_delays => Promise::UnknownForFixedDelays,
            (Matching::Weak, Delays::OneByOne) if given.labels_are_facts => Promise::Everything,
            (Matching::Weak, Delays::Summed) if given.labels_are_facts => Promise::AllButTheCurve,
            (Matching::Weak, Delays::Fixed) if given.labels_are_facts => Promise::UnknownForFixedDelays,
            _ if given.goal_is_label => Promise::UnknownForLabels,
            _ if given.counts_steps && given.is_zeno => Promise::GreatestProbability,
            _ if given.counts_steps => Promise::AllButSteps,
            _ if given.has_fixed_delays => Promise::UnknownForFixedDelays,
            (Matching::Weak, Delays::Fixed) => Promise::UnknownForFixedDelays,
            (Matching::Weak, Delays::Summed) if given.has_several_clocks => Promise::NothingWithSeveralClocks,
            (Matching::Weak, Delays::Summed) if given.has_escape => Promise::LeastTimeDespiteEscape,
            _ if given.is_zeno => Promise::NoWorstCase,
            (Matching::Weak, Delays::Summed) => Promise::AllButTheCurve,
            (Matching::Weak, Delays::OneByOne) => Promise::Everything,
        }
    }

    /// Whether the long-run average and the total of a reward are preserved, given that the relation sees it.
    pub fn keeps_rewards(self) -> bool {
        matches!(self, Promise::Everything | Promise::AllButTheCurve | Promise::AllButSteps)
    }

    /// What is left of a promise about actions for a reward that [`is_observable`](crate::is_observable).
    pub fn for_observable_reward(self) -> Option<Promise> {
        Sense::BOTH.iter().all(|&sense| self.keeps(Measure::Throughput, sense)).then_some(Promise::LongRun)
    }

    /// `Within` stands for every time bound. The staircase is preserved wherever the least and greatest probability are.
    pub fn keeps(self, measure: Measure, sense: Sense) -> bool {
        use Measure::*;
        use Sense::*;
        match self {
            Promise::Everything => true,
            Promise::AllButTheCurve => measure != Within,
            Promise::NoWorstCase => {
                matches!((measure, sense), (Probability, Greatest) | (Time, Least) | (Throughput, _))
            }
            Promise::AllButSteps => matches!(measure, Probability | Share),
            Promise::LongRun => measure == Share,
            Promise::GreatestProbability => (measure, sense) == (Probability, Greatest),
            Promise::LeastTimeDespiteEscape => (measure, sense) == (Time, Least),
            Promise::NothingWithSeveralClocks | Promise::UnknownForLabels | Promise::UnknownForFixedDelays => false,
        }
    }
}
