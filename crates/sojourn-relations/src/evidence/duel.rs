//! A duel: a challenge with its answer, or with the nearest attempt at one.

use super::Observation;
use super::rules::Blocks;
use crate::weak::{Flow, Rules, Scheduler, Stage};
use serde::Serialize;
use sojourn_base::automaton::{Automaton, Distribution, LabelId, State, Transition};
use sojourn_base::collections::{Interner, Set, Sorting};
use sojourn_base::number::{DurationId, Q, Vector};
use sojourn_base::refine::{Class, Mixture, Outcome};
use std::cmp::Reverse;

/// A state in which a play ends, and after which duration.
pub type End = (DurationId, State);

/// One side's part in a duel.
#[derive(Clone)]
pub struct Play {
    pub start: State,
    pub scheduler: Scheduler,
    /// The mass is below 1 if the scheduler cannot always complete the weak transition.
    pub ends: Vector<End>,
}

#[derive(Clone)]
pub struct Duel {
    pub label: LabelId,
    pub challenge: Play,
    pub answer: Play,
    /// `None` if the answer matches.
    pub gap: Option<Gap>,
}

/// How a challenge and its nearest answer differ.
#[derive(Clone, Default)]
pub struct Gap {
    pub duration: DurationId,
    /// A state that the challenge reaches at `duration`, in a class to which the answer gives too little probability.
    pub witness: State,
    /// The probability that the answer lacks in the witness's class.
    pub(super) shortfall: Q,
    /// The states that the answer reaches at `duration`, in classes to which it gives too much probability.
    pub(super) surplus: Vec<State>,
    /// The answerer's state to compare with the witness.
    pub instead: Option<State>,
    /// Whether no answer at all reaches the witness's class at `duration`.
    pub(super) is_out_of_reach: bool,
    /// Whether the difference lies between `witness` and `instead`, rather than in the probabilities.
    pub(super) leads_on: bool,
    /// Whether the answerer can reach a span, but only after a `tau` that changes its class.
    pub is_too_late: bool,
    /// All durations on which the two disagree.
    differing: Set<DurationId>,
}

/// How two sides disagree on one duration.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Disagreement {
    /// The duration is more likely on one side.
    Probability,
    /// The duration is equally likely on both sides, but ends in different classes.
    Ends,
}

impl Play {
    pub fn new(automaton: &Automaton, start: State, scheduler: Scheduler) -> Play {
        let mut ends = Vec::new();
        for Flow { state, transition, mass, .. } in &scheduler {
            match *transition {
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

    /// The play that takes just this transition. With `None`, the empty play of a side that has no answer.
    pub fn single(automaton: &Automaton, start: State, transition: Option<Transition>) -> Play {
        let mut flows = Vec::new();
        if let Some(transition) = transition {
            let label = automaton.label_id(transition);
            flows.push(Flow { stage: Stage::first(label), state: start, transition: Some(transition), mass: Q::ONE });
            if label != LabelId::SPAN {
                for (state, mass) in automaton.weighted_successors(transition) {
                    flows.push(Flow { stage: Stage::After, state, transition: None, mass: mass.clone() });
                }
            }
        }
        Play::new(automaton, start, flows)
    }

    pub fn transitions(&self) -> impl Iterator<Item = (&Flow, Transition)> {
        self.scheduler.iter().filter_map(|flow| Some((flow, flow.transition?)))
    }

    pub fn ends_at(&self, duration: DurationId) -> &[(End, Q)] {
        let rest = &self.ends[self.ends.partition_point(|((other, _), _)| *other < duration)..];
        &rest[..rest.partition_point(|((other, _), _)| *other == duration)]
    }

    pub fn mass_at(&self, duration: DurationId) -> Q {
        self.ends_at(duration).iter().map(|(_, mass)| mass).sum()
    }

    /// The `tau` transitions before the labelled transition, as a play of their own. `None` if there are none.
    pub(super) fn hidden_lead(&self, automaton: &Automaton) -> Option<Play> {
        let (mut flows, mut balance) = (Vec::new(), vec![(self.start, Q::ONE)]);
        for (flow, transition) in
            self.transitions().filter(|&(flow, transition)| flow.stage == Stage::Before && automaton.is_tau(transition))
        {
            flows.push(Flow { stage: Stage::After, ..flow.clone() });
            balance.extend(automaton.target(transition).scaled(&flow.mass).chain([(flow.state, -&flow.mass)]));
        }
        if flows.is_empty() {
            return None;
        }
        let ends = Distribution::from_iter(balance).into_iter().filter(|(_, mass)| mass.is_positive());
        flows.extend(ends.map(|(state, mass)| Flow { stage: Stage::After, state, transition: None, mass }));
        Some(Play::new(automaton, self.start, flows))
    }

    /// The ends that lie before the horizon.
    pub fn timely_ends(&self, automaton: &Automaton) -> impl Iterator<Item = End> {
        self.ends.keys().filter(|&(duration, _)| !automaton.numbers.is_later(duration))
    }

    pub(super) fn outcomes(&self, rules: &dyn Rules) -> Vector<Outcome> {
        let mut outcomes = Vec::new();
        for &((duration, state), ref mass) in self.ends.iter() {
            outcomes.extend(rules.classes(state).scaled(mass).map(|(class, mass)| (Outcome { duration, class }, mass)));
        }
        outcomes.into_iter().collect()
    }

    /// A state of the outcome's class: an end of the play, or a state that a vanishing end settles into.
    fn witness(&self, automaton: &Automaton, rules: &dyn Rules, outcome: Outcome) -> State {
        let has_class = |state: &State| rules.classes(*state).get(&outcome.class).is_some();
        let ends = self.ends_at(outcome.duration).iter().map(|&((_, state), _)| state);
        let mut states: Interner<State> = ends.filter(has_class).collect();
        let mut done = 0;
        while let Some(&state) = states.get_index(done) {
            if rules.classes(state).len() == 1 && rules.may_stop(state) {
                return state;
            }
            for transition in automaton.taus(state).filter(|&transition| rules.is_kept(state, transition)) {
                states.extend(automaton.successors(transition).filter(has_class));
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
            let has_surplus = |other: &Outcome| other.duration == outcome.duration && deficit(other).is_negative();
            let surplus: Vec<State> =
                reached.keys().filter(has_surplus).map(|other| answer.witness(automaton, rules, other)).collect();
            let differing = wanted.keys().chain(reached.keys()).filter(|other| !deficit(other).is_zero());
            Gap {
                duration: outcome.duration,
                witness: challenge.witness(automaton, rules, outcome),
                shortfall: deficit(&outcome),
                instead: surplus.first().copied(),
                surplus,
                is_out_of_reach: reached.get(&outcome).is_none(),
                differing: differing.map(|other| other.duration).collect(),
                ..Gap::default()
            }
        });
        Duel { label, challenge, answer, gap }
    }

    /// Two plays that are known to differ in this observation, or in what follows it.
    pub fn apart_at(Observation { label, duration }: Observation, [challenge, answer]: [Play; 2]) -> Duel {
        let gap = Gap { duration, witness: challenge.start, differing: Set::from_iter([duration]), ..Gap::default() };
        Duel { label, challenge, answer, gap: Some(gap) }
    }

    /// The duel's label, with the duration at which challenge and answer differ.
    pub fn observation(&self) -> Observation {
        Observation { label: self.label, duration: self.gap.as_ref().map_or(DurationId::ZERO, |gap| gap.duration) }
    }

    /// For a span: the durations of both sides, earliest first.
    pub fn durations(&self, automaton: &Automaton) -> Vec<DurationId> {
        if self.label != LabelId::SPAN {
            return Vec::new();
        }
        in_order(automaton, self.challenge.ends.keys().chain(self.answer.ends.keys()))
    }

    pub fn disagreement(&self, duration: DurationId) -> Option<Disagreement> {
        if self.challenge.mass_at(duration) != self.answer.mass_at(duration) {
            return Some(Disagreement::Probability);
        }
        self.gap.as_ref()?.differing.contains(&duration).then_some(Disagreement::Ends)
    }

    /// The next pair to explain: the witness, and the state that the answerer reaches instead.
    pub fn cause(&self) -> Option<[State; 2]> {
        let gap = self.gap.as_ref()?;
        Some([gap.witness, gap.instead?])
    }
}

/// The strong duel over one transition: the answer is the transition with the same label whose target is nearest.
pub(super) fn strong_duel(
    automaton: &Automaton,
    class: &dyn Fn(State) -> Class,
    [challenger, answerer]: [State; 2],
    transition: Transition,
) -> Duel {
    let label = automaton.label_id(transition);
    let target = |transition| {
        automaton.weighted_successors(transition).map(|(state, mass)| (class(state), mass.clone())).collect::<Mixture>()
    };
    let wanted = target(transition);
    let overlap =
        |other: &Transition| target(*other).into_iter().map(|(class, mass)| mass.min(wanted.at(&class))).sum::<Q>();
    let nearest = automaton.transitions_labelled(answerer, label).min_by_key(|other| Reverse(overlap(other)));
    let plays = [Play::single(automaton, challenger, Some(transition)), Play::single(automaton, answerer, nearest)];
    let ends = plays.iter().flat_map(|play| play.ends.keys());
    let blocks = Blocks(ends.map(|(_, state)| (state, Vector::unit(class(state)))).collect());
    Duel::lost(automaton, &blocks, label, plays, None)
}

/// The durations of these ends, each once, earliest first.
pub(super) fn in_order(automaton: &Automaton, ends: impl Iterator<Item = End>) -> Vec<DurationId> {
    let mut durations: Vec<DurationId> = ends.map(|(duration, _)| duration).collect();
    durations.order_by_key(|&duration| automaton.numbers.duration(duration));
    durations.dedup();
    durations
}
