//! Finds, for two states that a refinement parted, the test that did it, as a duel about earlier differences.

use super::{Duel, Play};
use crate::automaton::{Automaton, Distribution, Label, LabelId, State, Step};
use crate::budget::{Meter, Work, cost};
use crate::collections::Map;
use crate::number::{NumberId, Q, Vector};
use crate::question::Relation;
use crate::relations::Partition;
use crate::relations::strong::strong_classes;
use crate::relations::weak::{Journal, Key, Purpose, Quantity, Refiner, Rules, WeakTransitions};
use std::cmp::Reverse;

/// A refinement in which shallow differences come first, so that the stories are short.
pub(super) struct History {
    pub partition: Partition,
    /// `None` for `strong`.
    pub journal: Option<Journal>,
}

/// What was known when the round at `time` began.
struct Past<'a> {
    partition: &'a Partition,
    journal: &'a Journal,
    time: u32,
    only_kept: bool,
}

impl Rules for Past<'_> {
    fn classes(&self, state: State) -> &Vector<Key> {
        self.journal.value(Quantity::Settling, state, self.time)
    }

    fn is_kept(&self, _: State, step: Step) -> bool {
        self.journal.was_kept(step, self.time)
    }

    fn may_take(&self, source: State, step: Step) -> bool {
        !self.only_kept || self.is_kept(source, step)
    }

    /// Stopping only in closed blocks loses nothing, and gives the story states to name.
    fn may_stop(&self, state: State) -> bool {
        self.classes(state).point() == Some((0, self.partition.block_at(state, self.time - 1).0))
    }
}

/// Classes for just the states that a strong duel ends in.
struct Blocks(Map<State, Vector<Key>>);

impl Rules for Blocks {
    fn classes(&self, state: State) -> &Vector<Key> {
        &self.0[&state]
    }

    fn is_kept(&self, _: State, _: Step) -> bool {
        false
    }
}

/// A step's target as a distribution over the blocks at `time`.
pub(super) fn strong_target(automaton: &Automaton, partition: &Partition, step: Step, time: u32) -> Vector<Key> {
    automaton.outcomes(step).map(|(state, mass)| ((0, partition.block_at(state, time).0), mass.clone())).collect()
}

/// Lower is easier to grasp.
fn obscurity(label: &Label) -> u8 {
    match label {
        Label::Action(_) | Label::Marker(_) => 0,
        Label::Rate(rate) if rate.is_zero() => 4,
        Label::Rate(_) | Label::Delay(_) | Label::Countdown(_) => 2,
        Label::Span => 1,
        Label::Tau => 3,
    }
}

/// The strong duel over one step: the answer is the step with the same label whose target is nearest.
pub(super) fn strong_duel(
    automaton: &Automaton,
    class: &dyn Fn(State) -> Key,
    [challenger, answerer]: [State; 2],
    step: Step,
) -> Duel {
    let label = automaton.label_id(step);
    let target =
        |step| automaton.outcomes(step).map(|(state, mass)| (class(state), mass.clone())).collect::<Vector<Key>>();
    let wanted = target(step);
    let overlap = |other: &Step| target(*other).into_iter().map(|(key, mass)| mass.min(wanted.at(&key))).sum::<Q>();
    let nearest = automaton.steps_labelled(answerer, label).min_by_key(|other| Reverse(overlap(other)));
    let plays = [Play::single(automaton, challenger, Some(step)), Play::single(automaton, answerer, nearest)];
    let ends = plays.iter().flat_map(|play| play.ends.keys());
    let blocks = Blocks(ends.map(|(_, state)| (state, Vector::unit(class(state)))).collect());
    let mut duel = Duel::lost(automaton, &blocks, label, plays, None);
    if let Some(gap) = &mut duel.gap {
        gap.has_choice = automaton.steps_labelled(answerer, label).count() > 1;
        gap.is_bound = !gap.has_choice || gap.challenge_mass.is_one();
        let has_one_outcome =
            |state| automaton.steps_labelled(state, label).flat_map(|step| automaton.successors(step)).count() == 1;
        gap.is_forced = has_one_outcome(challenger) && has_one_outcome(answerer);
    }
    duel
}

impl History {
    pub fn until(automaton: &Automaton, relation: Relation, pair: [State; 2], meter: &mut Meter) -> Work<History> {
        if relation == Relation::Strong {
            return Ok(History { partition: strong_classes(automaton, Some(pair), meter)?, journal: None });
        }
        let mut refiner = Refiner::new(automaton, Purpose::Explain, meter)?;
        refiner.run(Some(pair), meter)?;
        Ok(History { partition: refiner.partition, journal: refiner.journal })
    }

    /// `None` if the two states have not parted.
    pub fn duel(&self, automaton: &Automaton, pair: [State; 2], meter: &mut Meter) -> Work<Option<Duel>> {
        meter.pay(cost::DUEL, 1)?;
        match (self.partition.parting(pair), &self.journal) {
            (None, _) => Ok(None),
            (Some(time), None) => Ok(self.strong(automaton, pair, time - 1)),
            (Some(time), Some(journal)) => self.weak(automaton, journal, pair, time, meter),
        }
    }

    fn strong(&self, automaton: &Automaton, [left, right]: [State; 2], time: u32) -> Option<Duel> {
        let signature = |step| (automaton.label_id(step), strong_target(automaton, &self.partition, step, time));
        let unmatched = |pair @ [challenger, answerer]: [State; 2]| {
            let offered: crate::collections::Set<_> = automaton.steps(answerer).map(signature).collect();
            automaton
                .steps(challenger)
                .filter(move |&step| !offered.contains(&signature(step)))
                .map(move |step| (pair, step))
        };
        let candidates = unmatched([left, right]).chain(unmatched([right, left]));
        let (pair, step) = candidates.min_by_key(|&(_, step)| obscurity(automaton.label(step)))?;
        Some(strong_duel(automaton, &|state| (0, self.partition.block_at(state, time).0), pair, step))
    }

    fn weak(
        &self,
        automaton: &Automaton,
        journal: &Journal,
        pair: [State; 2],
        time: u32,
        meter: &mut Meter,
    ) -> Work<Option<Duel>> {
        let pricing = &journal.round(time).pricing;
        let quantities = if pricing.is_some() {
            &[Quantity::Visible, Quantity::Spanning, Quantity::Silent][..]
        } else {
            &[Quantity::Settling]
        };
        let mut candidates = Vec::new();
        for (&quantity, pair) in
            quantities.iter().flat_map(|quantity| [(quantity, pair), (quantity, [pair[1], pair[0]])])
        {
            let [more, less] = pair.map(|state| journal.value(quantity, state, time));
            for (key, value) in more.iter().filter(|(key, value)| *value > less.at(key)) {
                let (label, coordinate) = match quantity {
                    Quantity::Visible => (LabelId(key.0), (0, key.1)),
                    Quantity::Spanning => (LabelId::SPAN, *key),
                    Quantity::Silent | Quantity::Settling => (LabelId::TAU, *key),
                };
                let duration = &automaton.numbers[NumberId(coordinate.0)];
                // Of sure things that the other side lacks outright, the left side's is told; otherwise the earliest.
                let doubt =
                    (!value.is_one() || less.get(key).is_some()).then(|| (!value.is_one(), duration, less.at(key)));
                let plainness = (duration.is_negative(), obscurity(&automaton.labels[label]), doubt);
                candidates.push((plainness, pair, label, coordinate));
            }
        }
        let Some((_, pair, label, coordinate)) = candidates.into_iter().min_by(|a, b| a.0.cmp(&b.0)) else {
            return Ok(None);
        };
        let prices = pricing.as_ref().map_or_else(|| Vector::unit(coordinate), |pricing| pricing.prices(coordinate));
        let past = Past { partition: &self.partition, journal, time, only_kept: pricing.is_none() };
        let mut play = |start| {
            let transitions = WeakTransitions::new(automaton, &Distribution::unit(start), label, &past, meter)?;
            Work::Ok((Play::new(automaton, start, transitions.best(&prices, meter)?), transitions))
        };
        let ((challenge, challenges), (answer, answers)) = (play(pair[0])?, play(pair[1])?);
        let is_sure = label != LabelId::TAU && [&challenge, &answer].iter().all(|play| play.ends.mass().is_one());
        let mut duel = Duel::lost(automaton, &past, label, [challenge, answer], Some(&prices));
        if let Some(gap) = &mut duel.gap {
            (gap.is_settling, gap.has_choice) = (past.only_kept, answers.has_choice());
            gap.is_forced = is_sure && challenges.has_one_outcome() && answers.has_one_outcome();
        }
        Ok(Some(duel))
    }
}
