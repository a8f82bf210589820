//! Transition trees in which one component moves, and which count expected durations.

use super::Trees;
use sojourn_base::automaton::State;
use sojourn_base::number::{Q, Vector};
use std::collections::BTreeMap;
use std::ops::Range;

/// The duration and the state at which a part of a tree's mass arrives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum TreeEnd {
    /// After this expected duration, in this local state.
    At(Q, State),
    /// Past the horizon.
    Later,
}

/// What a tree ends in. Its part for one duration t is the paper's duration-indexed subdistribution Δᵗ.
pub(super) type Span = Vector<TreeEnd>;

/// **Definition 3.1, ℓ-projected transition tree.** A transition tree of the network in which component ℓ takes part in
/// every transition. Each node has a global state, a probability and an expected duration, the last two by ℓ's own
/// probabilities and rates. The root has probability 1 and duration 0. A delay χ(λ) adds 1/λ to the duration, and an
/// action adds nothing.
///
/// Only trees of `tau` transitions and delays are ever built. These never synchronise, so a node here holds ℓ's local
/// state alone. Only the frontier of the tree is kept, and nodes that agree in state and duration are one node.
#[derive(Clone)]
pub(super) struct ProjectedTree {
    /// The nodes that still have to take a transition, earliest first: (duration, state) → probability.
    open: BTreeMap<(Q, State), Q>,
    leaves: Vec<(TreeEnd, Q)>,
}

impl ProjectedTree {
    pub fn rooted_at(root: State) -> ProjectedTree {
        ProjectedTree { open: BTreeMap::from([((Q::ZERO, root), Q::ONE)]), leaves: Vec::new() }
    }

    /// Takes out the earliest open node, with its probability.
    pub fn next_node(&mut self) -> Option<((Q, State), Q)> {
        self.open.pop_first()
    }

    /// Adds the children of a node that has this probability.
    pub fn add_children(&mut self, children: &Span, probability: &Q, trees: &Trees) {
        for (arrival, mass) in children.scaled(probability) {
            match arrival {
                TreeEnd::At(duration, state) if !trees.is_leaf(state) => {
                    *self.open.entry((duration, state)).or_default() += &mass;
                }
                _ => self.leaves.push((arrival, mass)),
            }
        }
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    pub fn leaf_count(&self) -> usize {
        self.leaves.len()
    }

    /// The distribution on the leaves, once no node is open.
    pub fn into_span(self) -> Span {
        self.leaves.into_iter().collect()
    }
}

/// The positions of the components whose trees may hold delays. Definition 3.1 allows only transitions that the whole
/// network can take, so by maximal progress no other component may have a `tau`.
pub(super) fn may_take_time(positions: Range<usize>, has_tau: impl Fn(usize) -> bool) -> Range<usize> {
    let mut urgent = positions.clone().filter(|&position| has_tau(position));
    match (urgent.next(), urgent.next()) {
        (None, _) => positions,
        (Some(only), None) => only..only + 1,
        (Some(_), Some(_)) => 0..0,
    }
}
