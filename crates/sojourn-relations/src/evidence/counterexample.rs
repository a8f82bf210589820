//! Why two states differ: a prefix that both can take, and the mismatch after it.

use super::Analysis;
use super::cause::Cause;
use super::fact::{Arrival, Assertion, Fact, Statistic, StatisticGap};
use super::mismatch::Mismatch;
use super::observer::Observation;
use super::prefix::JointMove;
use sojourn_base::automaton::{Label, LabelId, State};
use sojourn_base::number::{Duration, Q};
use std::ops::Range;
use std::rc::Rc;

pub struct Counterexample {
    /// The analysis whose arena the states and labels refer to.
    pub analysis: Rc<Analysis>,
    pub prefix: Vec<JointMove>,
    pub mismatch: Mismatch,
    /// The whole counterexample in one or two facts.
    pub summary: Vec<Fact>,
    pub cause: Option<Cause>,
}

impl Counterexample {
    /// The durations or the probabilities that the mismatch compares.
    pub fn quantities(&self) -> Vec<Q> {
        let size =
            |observation: &Observation| match self.analysis.arena.automaton.numbers.duration(observation.duration) {
                Duration::At(duration) if observation.label == LabelId::SPAN => Some(duration),
                _ => self.analysis.label(observation.label).mean_duration(),
            };
        match &self.mismatch.assertion {
            Assertion::Lack(lack) => [&lack.observation].into_iter().chain(&lack.instead).filter_map(size).collect(),
            Assertion::StatisticGap(statistic_gap) => statistic_gap.values.to_vec(),
            Assertion::Odds(odds) => odds.chances.to_vec(),
            Assertion::Trace(_) | Assertion::Run(_) | Assertion::Arrival(_) | Assertion::Exchange(_) => Vec::new(),
        }
    }

    /// The labels that it tells of, in order. A span has its duration, unless any will do, and a countdown is a fixed
    /// delay of its length. Any symbols have their values.
    pub fn labels(&self) -> Vec<(Label, Option<Q>)> {
        let (arena, mismatch) = (&self.analysis.arena, &self.mismatch);
        let last = match &mismatch.assertion {
            Assertion::StatisticGap(gap) => [&[Observation::at_once(LabelId::SPAN)], &gap.then[..]].concat(),
            _ => mismatch.observations.clone(),
        };
        let observations = [JointMove::observations(&self.prefix), mismatch.after.clone(), last].concat();
        let label = |observation: Observation| match (
            self.analysis.label(observation.label),
            arena.automaton.numbers.duration(observation.duration),
        ) {
            (Label::Countdown(level), _) => {
                (Label::Delay(level.as_ref().map_or(Q::ONE, |level| arena.countdown_length(level))), None)
            }
            (label, Duration::At(duration)) if duration.is_positive() => (label.clone(), Some(duration.at_valuation())),
            (label, _) => (label.at_valuation(), None),
        };
        let mut labels: Vec<_> = observations.into_iter().map(label).collect();
        // The countdown that only one side has is told up to its end.
        if let Assertion::Lack(lack) = &mismatch.assertion
            && let (Label::Countdown(Some(level)), Some(last)) =
                (self.analysis.label(lack.observation.label), labels.last_mut())
        {
            last.0 = Label::Delay(level.clone());
        }
        if let Assertion::StatisticGap(StatisticGap { statistic: Statistic::Least, values, .. }) = &mismatch.assertion {
            labels[self.prefix.len() + mismatch.after.len()].1 = Some(values[0].at_valuation());
        }
        labels
    }

    /// The two states that differ, left and right.
    pub fn start(&self) -> [State; 2] {
        self.prefix.first().map_or(self.mismatch.states, |first| first.from)
    }

    /// Whether this is a trace of actions, with `tau` and delays ignored.
    pub fn is_of_actions(&self) -> bool {
        matches!(self.mismatch.assertion, Assertion::Trace(_))
    }

    /// The fact that says where this range of the prefix leads.
    pub fn arrival(&self, joint_moves: Range<usize>) -> Fact {
        let (is_loose, joint_moves) = (self.is_of_actions(), &self.prefix[joint_moves]);
        let (last, earlier) = joint_moves.split_last().expect("an arrival has a joint move");
        let is_nearest = last.is_nearest && earlier.iter().all(|joint_move| joint_move.is_forced);
        let arrival = Arrival {
            observations: JointMove::observations(joint_moves),
            is_loose,
            states: last.leader.first(last.to),
            is_nearest,
        };
        Fact::new(last.leader.first(joint_moves[0].from), Assertion::Arrival(arrival))
    }
}
