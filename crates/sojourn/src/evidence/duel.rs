//! A challenge beside its answer, or beside the nearest thing to one.

use crate::automaton::{Automaton, LabelId, State, Step};
use crate::collections::{Interner, Set};
use crate::number::{DurationId, Q, Vector};
use crate::relations::Outcome;
use crate::relations::weak::{Flow, Rules, Scheduler, Stage};
use std::cmp::Reverse;

/// A state in which a play ends, and after which duration.
pub(crate) type End = (DurationId, State);

/// One side's part in a duel.
pub(crate) struct Play {
    pub start: State,
    pub scheduler: Scheduler,
    /// The mass is below 1 if it cannot always complete the step.
    pub ends: Vector<End>,
}

pub(crate) struct Duel {
    pub label: LabelId,
    pub challenge: Play,
    pub answer: Play,
    /// `None` if the answer matches.
    pub gap: Option<Gap>,
}

/// The class, and duration, on which a challenge and its nearest answer part.
pub(crate) struct Gap {
    pub duration: DurationId,
    /// A state of that class that the challenge reaches.
    pub witness: State,
    pub challenge_mass: Q,
    pub answer_mass: Q,
    /// Whether no answer at all has more mass there. If one has, it falls short elsewhere.
    pub is_bound: bool,
    /// Where the answer goes instead, if it goes anywhere.
    pub instead: Option<End>,
    /// Whether only `tau` steps that keep the equivalence count.
    pub is_settling: bool,
    /// Whether the answering side could have chosen another outcome.
    pub has_choice: bool,
    /// Whether each side has just one outcome.
    pub is_forced: bool,
    /// All durations on which the two disagree.
    differing: Set<DurationId>,
}

impl Play {
    pub fn new(automaton: &Automaton, start: State, scheduler: Scheduler) -> Play {
        let mut ends = Vec::new();
        for Flow { state, step, mass, .. } in &scheduler {
            match *step {
                None => ends.push(((DurationId::ZERO, *state), mass.clone())),
                Some(span) if automaton.label_id(span) == LabelId::SPAN => {
                    for branch in automaton.branches(span) {
                        ends.push(((branch.duration, branch.state), mass * &automaton.numbers[branch.weight]));
                    }
                }
                Some(_) => {}
            }
        }
        Play { start, scheduler, ends: ends.into_iter().collect() }
    }

    /// One step, or with `None` the failure to take any.
    pub fn single(automaton: &Automaton, start: State, step: Option<Step>) -> Play {
        let mut flows = Vec::new();
        if let Some(step) = step {
            let label = automaton.label_id(step);
            flows.push(Flow { stage: Stage::first(label), state: start, step: Some(step), mass: Q::ONE });
            if label != LabelId::SPAN {
                for (state, mass) in automaton.weighted_successors(step) {
                    flows.push(Flow { stage: Stage::After, state, step: None, mass: mass.clone() });
                }
            }
        }
        Play::new(automaton, start, flows)
    }

    pub fn steps(&self) -> impl Iterator<Item = (&Flow, Step)> {
        self.scheduler.iter().filter_map(|flow| Some((flow, flow.step?)))
    }

    pub fn ends_at(&self, duration: DurationId) -> &[(End, Q)] {
        let rest = &self.ends[self.ends.partition_point(|((other, _), _)| *other < duration)..];
        &rest[..rest.partition_point(|((other, _), _)| *other == duration)]
    }

    /// The ends that lie before the horizon.
    pub fn timely_ends(&self, automaton: &Automaton) -> impl Iterator<Item = End> {
        self.ends.keys().filter(|&(duration, _)| !automaton.numbers.is_later(duration))
    }

    fn outcomes(&self, rules: &dyn Rules) -> Vector<Outcome> {
        let mut outcomes = Vec::new();
        for &((duration, state), ref mass) in self.ends.iter() {
            outcomes.extend(rules.classes(state).scaled(mass).map(|(class, mass)| (Outcome { duration, class }, mass)));
        }
        outcomes.into_iter().collect()
    }

    /// A state of the outcome's class that the play ends in, or that an end which vanishes settles into.
    fn witness(&self, automaton: &Automaton, rules: &dyn Rules, outcome: Outcome) -> State {
        let has_class = |state: &State| rules.classes(*state).get(&outcome.class).is_some();
        let ends = self.ends_at(outcome.duration).iter().map(|&((_, state), _)| state);
        let mut states: Interner<State> = ends.filter(has_class).collect();
        let mut done = 0;
        while let Some(&state) = states.get_index(done) {
            if rules.classes(state).len() == 1 && rules.may_stop(state) {
                return state;
            }
            for step in automaton.taus(state).filter(|&step| rules.is_kept(state, step)) {
                states.extend(automaton.successors(step).filter(has_class));
            }
            done += 1;
        }
        states.first().copied().unwrap_or(self.start)
    }
}

impl Duel {
    /// A duel that the challenge wins under these prices. Only priced outcomes count for the gap; all do if `None`.
    pub fn lost(
        automaton: &Automaton,
        rules: &dyn Rules,
        label: LabelId,
        [challenge, answer]: [Play; 2],
        prices: Option<&Vector<Outcome>>,
    ) -> Duel {
        let (wanted, reached) = (challenge.outcomes(rules), answer.outcomes(rules));
        let earliness = |outcome: &Outcome| Reverse(automaton.numbers.duration(outcome.duration));
        let deficit = |outcome: &Outcome| &wanted.at(outcome) - &reached.at(outcome);
        let is_priced = |outcome: &Outcome| prices.is_none_or(|prices| prices.get(outcome).is_some());
        let lacking = wanted.keys().filter(|outcome| is_priced(outcome) && deficit(outcome).is_positive());
        let gap = lacking.max_by_key(|outcome| (earliness(outcome), deficit(outcome))).map(|outcome| {
            // Best is an outcome that the answer has too much of, and that has the same duration.
            let fitness =
                |other: &Outcome| (deficit(other).is_negative(), other.duration == outcome.duration, earliness(other));
            let instead = reached.keys().filter(|other| *other != outcome).max_by_key(fitness);
            let differing = wanted.keys().chain(reached.keys()).filter(|other| !deficit(other).is_zero());
            Gap {
                duration: outcome.duration,
                witness: challenge.witness(automaton, rules, outcome),
                challenge_mass: wanted.at(&outcome),
                answer_mass: reached.at(&outcome),
                is_bound: prices.is_some_and(|prices| prices.len() == 1),
                instead: instead.map(|other| (other.duration, answer.witness(automaton, rules, other))),
                is_settling: false,
                has_choice: true,
                is_forced: false,
                differing: differing.map(|other| other.duration).collect(),
            }
        });
        Duel { label, challenge, answer, gap }
    }

    /// For a span: the durations of both sides, earliest first.
    pub fn durations(&self, automaton: &Automaton) -> Vec<DurationId> {
        if self.label != LabelId::SPAN {
            return Vec::new();
        }
        in_order(automaton, self.challenge.ends.keys().chain(self.answer.ends.keys()))
    }

    /// Whether the two sides disagree on this duration.
    pub fn differs_at(&self, duration: DurationId) -> bool {
        self.gap.as_ref().is_some_and(|gap| gap.differing.contains(&duration))
    }

    /// The two states whose difference this one comes down to, the challenger's first.
    pub fn cause(&self) -> Option<[State; 2]> {
        let gap = self.gap.as_ref()?;
        gap.instead.filter(|(duration, _)| *duration == gap.duration).map(|(_, state)| [gap.witness, state])
    }
}

/// The durations of these ends, each once, earliest first.
pub(super) fn in_order(automaton: &Automaton, ends: impl Iterator<Item = End>) -> Vec<DurationId> {
    let mut durations: Vec<DurationId> = ends.map(|(duration, _)| duration).collect();
    durations.sort_unstable_by_key(|&duration| automaton.numbers.duration(duration));
    durations.dedup();
    durations
}
