//! The record of a partition refinement, from which counterexamples and proofs are built.

use super::{Coordinate, Pricing};
use sojourn_base::automaton::{State, Transition};
use sojourn_base::number::Vector;
use sojourn_base::refine::{Class, Mixture, Round};
use std::rc::Rc;

/// The three parts of a test. Each is the most that a state can earn by …
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// … `tau` transitions.
    Silent,
    /// … a weak transition with a visible or timed label.
    Visible,
    /// … kept transitions and then a span.
    Spanning,
}

/// For each state, each new value with the round that gave it.
struct Changes<K> {
    states: Vec<Vec<(Round, Vector<K>)>>,
    /// The value before the first change.
    zero: Vector<K>,
}

/// The values of one quantity in one round.
pub struct Snapshot<'a, K> {
    changes: &'a Changes<K>,
    /// Values from before this round belong to another pricing, and do not count.
    since: Round,
    round: Round,
}

/// A round either settles ν, or applies a test. Its values are computed from what was known before it.
pub struct Journal {
    /// For each round that applies a test: its pricing, and the first round of that pricing.
    rounds: Vec<Option<(Rc<Pricing>, Round)>>,
    classes: Changes<Class>,
    /// For each [`Quantity`].
    values: [Changes<Coordinate>; 3],
    /// For each `tau` transition, the round in which it ceased to be kept.
    dropped: Vec<Option<Round>>,
}

impl<K: Clone> Changes<K> {
    fn new(states: usize) -> Self {
        Changes { states: vec![Vec::new(); states], zero: Vector::default() }
    }

    fn record(&mut self, round: Round, layer: &[Vector<K>], changed: &[State]) {
        for &state in changed {
            self.states[state].push((round, layer[state].clone()));
        }
    }
}

impl<'a, K> Snapshot<'a, K> {
    /// The state's values so far, newest first.
    fn known(&self, state: State) -> impl Iterator<Item = &'a (Round, Vector<K>)> {
        let all = &self.changes.states[state];
        let so_far = &all[..all.partition_point(|(round, _)| *round <= self.round)];
        so_far.iter().rev().take_while(|(round, _)| *round >= self.since)
    }

    pub fn value(&self, state: State) -> &'a Vector<K> {
        self.known(state).next().map_or(&self.changes.zero, |(_, value)| value)
    }

    /// The state's value before this round, if the round changed it.
    pub fn replaced(&self, state: State) -> Option<&'a Vector<K>> {
        let mut known = self.known(state);
        known.next().filter(|(round, _)| *round == self.round)?;
        Some(known.next().map_or(&self.changes.zero, |(_, old)| old))
    }
}

impl Journal {
    pub(super) fn new(states: usize, transitions: usize) -> Journal {
        let values = std::array::from_fn(|_| Changes::new(states));
        Journal { rounds: Vec::new(), classes: Changes::new(states), values, dropped: vec![None; transitions] }
    }

    /// Opens a round that settles, with its new ν.
    pub(super) fn record_settling(&mut self, classes: &[Mixture], changed: &[State]) {
        self.rounds.push(None);
        self.classes.record(self.last_round(), classes, changed);
    }

    /// Opens a round that applies a test. [`Journal::record_values`] fills it.
    pub(super) fn record_test(&mut self, pricing: &Rc<Pricing>, since: Round) {
        self.rounds.push(Some((Rc::clone(pricing), since)));
    }

    pub(super) fn record_values(&mut self, quantity: Quantity, layer: &[Vector<Coordinate>], changed: &[State]) {
        let round = self.last_round();
        self.values[quantity as usize].record(round, layer, changed);
    }

    pub(super) fn record_drop(&mut self, transition: Transition) {
        self.dropped[transition] = Some(self.last_round());
    }

    fn last_round(&self) -> Round {
        Round::new(self.rounds.len())
    }

    pub fn rounds(&self) -> impl Iterator<Item = Round> + use<> {
        (1..=self.rounds.len()).map(Round::new)
    }

    /// `None` for a round that settles.
    pub fn pricing(&self, round: Round) -> Option<&Pricing> {
        self.rounds[round.previous()].as_ref().map(|(pricing, _)| &**pricing)
    }

    /// ν in a round.
    pub fn classes(&self, round: Round) -> Snapshot<'_, Class> {
        Snapshot { changes: &self.classes, since: Round::START, round }
    }

    /// One part of the test of a round.
    pub fn values(&self, quantity: Quantity, round: Round) -> Snapshot<'_, Coordinate> {
        let since = self.rounds[round.previous()].as_ref().map_or(Round::START, |&(_, since)| since);
        Snapshot { changes: &self.values[quantity as usize], since, round }
    }

    /// Whether a `tau` transition was still kept when a round began.
    pub fn was_kept(&self, transition: Transition, round: Round) -> bool {
        self.dropped[transition].is_none_or(|dropped| dropped >= round)
    }
}
