//! Finds, for two states that a refinement parted, the test that did it, as a duel about earlier differences.

use super::rules::{Blocks, Past};
use super::{Duel, Play};
use crate::automaton::{Automaton, Distribution, Label, LabelId, State, Step};
use crate::budget::{Meter, Work, cost};
use crate::collections::Set;
use crate::number::{Duration, DurationId, Q, Vector};
use crate::question::Relation;
use crate::relations::strong::strong_classes;
use crate::relations::weak::{Coordinate, Journal, PriceList, Pricing, Purpose, Quantity, Refiner, WeakTransitions};
use crate::relations::{Class, Mixture, Outcome, Partition, Round};
use std::cmp::Reverse;

/// A refinement in which shallow differences come first, so that the stories are short.
pub(super) struct History {
    pub partition: Partition,
    /// `None` for `strong`.
    pub journal: Option<Journal>,
}

/// A step's target as a distribution over the blocks after a round.
pub(super) fn strong_target(automaton: &Automaton, partition: &Partition, step: Step, round: Round) -> Mixture {
    automaton
        .weighted_successors(step)
        .map(|(state, mass)| (partition.block_at(state, round).into(), mass.clone()))
        .collect()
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
    class: &dyn Fn(State) -> Class,
    [challenger, answerer]: [State; 2],
    step: Step,
) -> Duel {
    let label = automaton.label_id(step);
    let target = |step| {
        automaton.weighted_successors(step).map(|(state, mass)| (class(state), mass.clone())).collect::<Mixture>()
    };
    let wanted = target(step);
    let overlap = |other: &Step| target(*other).into_iter().map(|(class, mass)| mass.min(wanted.at(&class))).sum::<Q>();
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
        let Some(round) = self.partition.parting(pair) else { return Ok(None) };
        match &self.journal {
            None => Ok(self.strong(automaton, pair, round.previous())),
            Some(journal) => weak(automaton, &Past { partition: &self.partition, journal, round }, pair, meter),
        }
    }

    /// The plainest step of either state that the other could not match after this round.
    fn strong(&self, automaton: &Automaton, [left, right]: [State; 2], round: Round) -> Option<Duel> {
        let signature = |step| (automaton.label_id(step), strong_target(automaton, &self.partition, step, round));
        let mut unmatched = Vec::new();
        for [challenger, answerer] in [[left, right], [right, left]] {
            let offered: Set<_> = automaton.steps(answerer).map(signature).collect();
            for step in automaton.steps(challenger).filter(|&step| !offered.contains(&signature(step))) {
                unmatched.push(([challenger, answerer], step));
            }
        }
        let (pair, step) = unmatched.into_iter().min_by_key(|&(_, step)| obscurity(automaton.label(step)))?;
        Some(strong_duel(automaton, &|state| self.partition.block_at(state, round).into(), pair, step))
    }
}

/// Lets both states earn what they can in the plainest coordinate that parted them.
fn weak(automaton: &Automaton, past: &Past, pair: [State; 2], meter: &mut Meter) -> Work<Option<Duel>> {
    let Some(([challenger, answerer], Coordinate { label, prices })) = plainest_difference(automaton, past, pair)
    else {
        return Ok(None);
    };
    let prices = past.journal.pricing(past.round).unwrap_or(&Pricing::Apart).prices(prices);
    let mut play = |start| {
        let transitions = WeakTransitions::new(automaton, &Distribution::unit(start), label, past, meter)?;
        Work::Ok((Play::new(automaton, start, transitions.best(&prices, meter)?), transitions))
    };
    let ((challenge, challenges), (answer, answers)) = (play(challenger)?, play(answerer)?);
    let is_sure = label != LabelId::TAU && [&challenge, &answer].iter().all(|play| play.ends.mass().is_one());
    let mut duel = Duel::lost(automaton, past, label, [challenge, answer], Some(&prices));
    if let Some(gap) = &mut duel.gap {
        gap.is_settling = past.is_settling();
        gap.has_choice = answers.has_choice();
        gap.is_forced = is_sure && challenges.has_one_outcome() && answers.has_one_outcome();
    }
    Ok(Some(duel))
}

/// A coordinate in which one state earns more than the other, and the two states with that one first.
fn plainest_difference(
    automaton: &Automaton,
    past: &Past,
    [left, right]: [State; 2],
) -> Option<([State; 2], Coordinate)> {
    let mut candidates = Vec::new();
    for (of_left, of_right) in values(past, left).iter().zip(&values(past, right)) {
        for (pair, more, less) in [([left, right], of_left, of_right), ([right, left], of_right, of_left)] {
            for (coordinate, value) in more.iter().filter(|(coordinate, value)| *value > less.at(coordinate)) {
                let duration = automaton.numbers.duration(match coordinate.prices {
                    PriceList::Only(outcome) => outcome.duration,
                    PriceList::Scattered | PriceList::Lesson(_) => DurationId::ZERO,
                });
                let is_later = duration == Duration::Later;
                // Of sure things that the other side lacks outright, the left side's is told; otherwise the earliest.
                let is_outright = value.is_one() && less.get(coordinate).is_none();
                let doubt = (!is_outright).then(|| (!value.is_one(), duration, less.at(coordinate)));
                candidates.push(((is_later, obscurity(&automaton.labels[coordinate.label]), doubt), pair, *coordinate));
            }
        }
    }
    let (_, pair, coordinate) = candidates.into_iter().min_by(|a, b| a.0.cmp(&b.0))?;
    Some((pair, coordinate))
}

/// What a state earned in a round, part by part. Its ν counts as a silent test with a coordinate for each class.
fn values(past: &Past, state: State) -> Vec<Vector<Coordinate>> {
    if past.is_settling() {
        let coordinate =
            |&class: &Class| Coordinate { label: LabelId::TAU, prices: PriceList::Only(Outcome::at_once(class)) };
        return vec![past.journal.classes(past.round).value(state).map_keys(coordinate)];
    }
    let quantities = [Quantity::Visible, Quantity::Spanning, Quantity::Silent];
    quantities.map(|quantity| past.journal.values(quantity, past.round).value(state).clone()).into()
}
