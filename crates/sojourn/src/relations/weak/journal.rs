//! The history of a refinement, from which a difference is told and proved.

use super::layer::Layer;
use super::{Key, Pricing};
use crate::automaton::{State, Step};
use crate::number::Vector;
use std::rc::Rc;

/// What a test measures: the most that a state can earn by …
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantity {
    /// … kept steps, where each closed block pays 1 in its own coordinate. This is ν.
    Settling,
    /// … `tau` steps.
    Silent,
    /// … a weak step with a visible or timed label.
    Visible,
    /// … kept steps and then a span.
    Spanning,
}

pub(crate) struct Round {
    /// `None` for a round that settles.
    pub pricing: Option<Rc<Pricing>>,
    /// The time from which the values of this pricing date.
    since: u32,
}

/// Each new value, with its time.
type History = Vec<(u32, Vector<Key>)>;

/// Time counts rounds from 1. A round's tests are computed from what was known before it, then applied together.
pub(crate) struct Journal {
    rounds: Vec<Round>,
    /// For each quantity and state.
    values: [Vec<History>; 4],
    dropped: Vec<u32>,
    nothing: Vector<Key>,
}

impl Journal {
    pub(super) fn new(states: usize, steps: usize) -> Journal {
        let values = std::array::from_fn(|_| vec![Vec::new(); states]);
        Journal { rounds: Vec::new(), values, dropped: vec![u32::MAX; steps], nothing: Vector::default() }
    }

    pub(super) fn open_round(&mut self, pricing: Option<&Rc<Pricing>>, since: u32) {
        self.rounds.push(Round { pricing: pricing.cloned(), since });
    }

    pub(super) fn record(&mut self, quantity: Quantity, layer: &Layer, changed: &[State]) {
        let time = self.now();
        changed.iter().for_each(|&state| self.values[quantity as usize][state].push((time, layer[state].clone())));
    }

    pub(super) fn record_drop(&mut self, step: Step) {
        self.dropped[step] = self.now();
    }

    pub fn now(&self) -> u32 {
        self.rounds.len() as u32
    }

    pub fn round(&self, time: u32) -> &Round {
        &self.rounds[time as usize - 1]
    }

    /// The state's value in the round at `time`, and its value before that round if the round changed it.
    pub fn change(&self, quantity: Quantity, state: State, time: u32) -> (&Vector<Key>, Option<&Vector<Key>>) {
        let since = if quantity == Quantity::Settling { 0 } else { self.round(time).since };
        let history = &self.values[quantity as usize][state];
        let mut known = history[..history.partition_point(|(when, _)| *when <= time)]
            .iter()
            .rev()
            .filter(|(when, _)| *when >= since);
        match known.next() {
            Some((when, value)) => (value, (*when == time).then(|| known.next().map_or(&self.nothing, |(_, old)| old))),
            None => (&self.nothing, None),
        }
    }

    pub fn value(&self, quantity: Quantity, state: State, time: u32) -> &Vector<Key> {
        self.change(quantity, state, time).0
    }

    /// Whether a `tau` step was still kept when the round at `time` began.
    pub fn was_kept(&self, step: Step, time: u32) -> bool {
        self.dropped[step] >= time
    }
}
