//! Bounds on the size of a product, so that a hopeless one is refused before it is built.

use super::{Automaton, Label, Network, State};
use crate::collections::{Interner, Set};

/// Which transitions are sure to be taken, if no partner has to join in.
#[derive(Clone, Copy, PartialEq)]
pub enum FreeTransitions {
    Actions,
    /// Rates too, which is right if no `tau` can keep time from passing.
    ActionsAndRates,
}

impl Network {
    /// A lower bound on the states of the product. Unsynchronised transitions interleave freely, so every combination
    /// of their local states is reached. `symmetries` are the groups of positions whose order does not count.
    pub fn fewest_states(&self, symmetries: &[Vec<usize>], free: FreeTransitions) -> usize {
        let held: Set<_> = self.held_actions().collect();
        let is_free = |label: &Label| match label.action() {
            Some(action) => !held.contains(action),
            None => !label.is_timed() || free == FreeTransitions::ActionsAndRates,
        };
        let mut reached = Vec::new();
        for (position, first) in self.first_copies().into_iter().enumerate() {
            let known = reached.get(first).copied();
            reached.push(known.unwrap_or_else(|| count_reachable(&self.components[position].automaton, is_free)));
        }
        combinations(&reached, symmetries)
    }

    /// Like [`Network::most_states`], where the order of equal components does not count.
    pub fn most_states_up_to_symmetry(&self) -> usize {
        combinations(&self.automata().map(Automaton::len).collect::<Vec<_>>(), &self.symmetries())
    }
}

/// The number of ways to pick one of `sizes[i]` states for each position `i`, up to the symmetries.
fn combinations(sizes: &[usize], symmetries: &[Vec<usize>]) -> usize {
    let mut total = 1u128;
    for (position, size) in sizes.iter().enumerate() {
        // There are (m + k - 1 choose k) multisets of k among m states, which this builds up factor by factor.
        let earlier = symmetries.iter().find_map(|group| group.iter().position(|&at| at == position)).unwrap_or(0);
        total = (total * (size + earlier) as u128 / (earlier + 1) as u128).min(usize::MAX as u128);
    }
    total as usize
}

fn count_reachable(automaton: &Automaton, is_free: impl Fn(&Label) -> bool) -> usize {
    let free: Vec<bool> = automaton.labels.iter().map(is_free).collect();
    let (mut seen, mut done) = (Interner::<State>::from_iter(automaton.root()), 0);
    while let Some(&state) = seen.get_index(done) {
        let transitions = automaton.transitions(state).filter(|&transition| free[automaton.label_id(transition)]);
        seen.extend(transitions.flat_map(|transition| automaton.successors(transition)));
        done += 1;
    }
    seen.len()
}
