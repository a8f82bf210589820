//! Transitions as they are written. An automaton adds up a state's rates and forgets which action a `tau` was, but a
//! reader should see `rate(2) . {2/3: Van, 1/3: Boat}` as one rate and one coin.

use super::{Actions, Component, Label, Name, Network, Product, State, Tag};
use crate::budget::{Meter, Work};
use crate::collections::{Map, Sorting};
use crate::number::{Q, Vector};
use std::collections::hash_map::Entry;

/// An action transition, a fixed delay, or one rate of a race. `S` is a local state or a tuple of them.
pub struct Move<S> {
    pub label: Label,
    /// For a `tau`: the actions that `hide` has made it from.
    pub hidden: Vec<Name>,
    /// The successors, with their probabilities.
    pub targets: Vec<(S, Q)>,
    /// For each local successor with several names: those, and the one that this move calls it by.
    pub calls: Vec<(String, String)>,
}

impl<S> Move<S> {
    pub fn new(label: Label, targets: Vec<(S, Q)>) -> Move<S> {
        Move { label, hidden: Vec::new(), targets, calls: Vec::new() }
    }

    /// Turns the move into a `tau` if its action is in `actions`.
    pub(super) fn hiding(mut self, actions: &Actions) -> Move<S> {
        if let Label::Action(name) = &self.label
            && actions.contains(&self.label)
        {
            (self.hidden, self.label) = (vec![name.clone()], Label::Tau);
        }
        self
    }

    /// What this move calls the local successor that has this name.
    pub fn name_for(&self, name: String) -> String {
        let mut calls = self.calls.iter().filter(|(all, _)| *all == name).map(|(_, call)| call);
        calls.next().filter(|first| calls.all(|other| other == *first)).cloned().unwrap_or(name)
    }

    /// The same move between other states. `None` if a target has no counterpart.
    pub fn renamed<T>(self, rename: impl Fn(&S) -> Option<T>) -> Option<Move<T>> {
        let targets = self.targets.iter().map(|(state, mass)| Some((rename(state)?, mass.clone())));
        Some(Move {
            targets: targets.collect::<Option<_>>()?,
            label: self.label,
            hidden: self.hidden,
            calls: self.calls,
        })
    }
}

impl Component {
    pub fn moves(&self, state: State, meter: &mut Meter) -> Work<Vec<Move<State>>> {
        let automaton = &self.automaton;
        let successors: Vec<State> =
            automaton.transitions(state).flat_map(|transition| automaton.successors(transition)).collect();
        if successors.is_empty() {
            return Ok(Vec::new());
        }
        let Some(mut written) = self.names.moves(state, &successors, meter)? else {
            return Ok(self.plain_moves(state));
        };
        // Maximal progress.
        written.retain(|each| !each.label.is_timed() || automaton.timed_transition(state).is_some());
        Ok(without_repeats(written))
    }

    /// The moves as the automaton alone gives them: each target of a race gets a rate of its own.
    fn plain_moves(&self, state: State) -> Vec<Move<State>> {
        let (automaton, mut moves) = (&self.automaton, Vec::new());
        for transition in automaton.transitions(state) {
            match automaton.label(transition) {
                Label::Rate(total) => {
                    let rate = |(to, share): (State, &Q)| Move::new(Label::Rate(total * share), vec![(to, Q::ONE)]);
                    moves.extend(automaton.weighted_successors(transition).map(rate));
                }
                label => moves.push(Move::new(label.clone(), automaton.target(transition).to_vec())),
            }
        }
        moves
    }
}

/// Branches to one state add up. An action that is offered twice is offered once. Equal rates add up, so both stay.
fn without_repeats(moves: Vec<Move<State>>) -> Vec<Move<State>> {
    let (mut kept, mut positions) = (Vec::<Move<State>>::new(), Map::<_, usize>::default());
    for mut each in moves {
        each.targets = each.targets.into_iter().collect::<Vector<State>>().to_vec();
        match positions.entry((each.label.clone(), each.targets.clone())) {
            Entry::Occupied(first) if !each.label.is_timed() => {
                kept[*first.get()].calls.extend(each.calls);
                let hidden = &mut kept[*first.get()].hidden;
                hidden.extend(each.hidden);
                hidden.order();
                hidden.dedup();
            }
            entry => {
                entry.or_insert(kept.len());
                kept.push(each);
            }
        }
    }
    kept
}

impl Network {
    /// The moves of a global state. The product gives the transitions, and the components how they are written.
    pub fn moves(&self, tuple: &[State], meter: &mut Meter) -> Work<Vec<Move<Vec<State>>>> {
        let mut alone = Vec::new();
        for (position, component) in self.components.iter().enumerate() {
            let lift = |local: &State| Some([&tuple[..position], &[*local], &tuple[position + 1..]].concat());
            alone.extend(component.moves(tuple[position], meter)?.into_iter().filter_map(|each| each.renamed(lift)));
        }
        if self.as_sequential().is_some() {
            return Ok(alone);
        }
        let mut product = Product::new(self).hiding(&Actions::default());
        let here = product.add(tuple, Tag::NONE);
        product.explore(1, meter)?;
        let (automaton, tuples) = product.finish();
        let mut moves = Vec::new();
        for transition in
            automaton.transitions(here).filter(|&transition| matches!(automaton.label(transition), Label::Action(_)))
        {
            let targets = tuples.spelt_out(&automaton.target(transition));
            let partakers = alone.iter().filter(|each| each.label == *automaton.label(transition));
            let calls = partakers.flat_map(|each| each.calls.clone()).collect();
            moves.push(Move { calls, ..Move::new(automaton.label(transition).clone(), targets) }.hiding(&self.hidden));
        }
        // No partner joins in a `tau` or a rate.
        let time_passes =
            automaton.timed_transition(here).is_some() && moves.iter().all(|each| each.label != Label::Tau);
        moves.extend(alone.into_iter().filter(|each| each.label == Label::Tau || each.label.is_timed() && time_passes));
        Ok(moves)
    }
}
