//! Reducible trees as automata of their own, so that two of them can be matched step by step.
//!
//! Trees that are weakly bisimilar, with their waits as labels, have the same spans. That needs no enumeration, so it
//! copes with loops and with exponentially many durations; but it can only confirm. To make more trees match, time is
//! moved towards the root: a delay also waits for the least time that must still follow it, and later delays are
//! shortened by that *credit*. No path changes its total.

use super::{Merging, Trees};
use crate::automaton::{Label, State};
use crate::number::Q;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum TreeNode {
    /// Before the first delay, where the tree must steer clear of leaves.
    Opening(State),
    /// With this credit.
    Inside(State, Q),
    /// Waits this long, which makes the credit equal to the state's least duration.
    Catching(State, Q),
}

pub(super) enum Continuation {
    Arrive(State),
    Steps(Vec<(Label, Vec<(TreeNode, Q)>)>),
}

pub(super) struct Stepper<'a> {
    pub trees: &'a Trees,
    pub merging: Merging,
    /// Each state's least duration; empty without merging.
    pub least: &'a [Q],
}

impl Stepper<'_> {
    fn least(&self, state: State) -> Q {
        self.least.get(state.index()).cloned().unwrap_or_default()
    }

    pub fn continuation(&self, node: &TreeNode) -> Continuation {
        let (trees, automaton) = (self.trees, &self.trees.automaton);
        let (state, credit) = match node {
            TreeNode::Inside(state, _) if trees.is_leaf(*state) => return Continuation::Arrive(*state),
            TreeNode::Catching(state, wait) => {
                let next = vec![(TreeNode::Inside(*state, self.least(*state)), Q::ONE)];
                return Continuation::Steps(vec![(Label::Delay(wait.clone()), next)]);
            }
            TreeNode::Opening(state) => (*state, None),
            TreeNode::Inside(state, credit) => (*state, Some(credit)),
        };
        let follow = |step, enter: &dyn Fn(State) -> TreeNode| {
            automaton.weighted_successors(step).map(|(s, p)| (enter(s), p.clone())).collect()
        };
        if let Some((step, duration)) = trees.delay(state) {
            let ahead = automaton.successors(step).map(|next| self.least(next)).min().unwrap_or_default();
            let wait = &(&duration + &ahead) - credit.unwrap_or(&Q::ZERO);
            let label = if wait.is_zero() { Label::Tau } else { Label::Delay(wait) };
            return Continuation::Steps(vec![(label, follow(step, &|next| self.enter(next, &ahead, self.merging)))]);
        }
        let merging = match self.merging {
            Merging::BetweenChoices if trees.steps(state).count() > 1 => Merging::Late,
            other => other,
        };
        let steps = trees.steps(state).filter_map(|step| match credit {
            Some(credit) => Some(follow(step, &|next| self.enter(next, credit, merging))),
            None => {
                automaton.successors(step).all(|next| trees.has_span(next)).then(|| follow(step, &TreeNode::Opening))
            }
        });
        Continuation::Steps(steps.map(|target| (Label::Tau, target)).collect())
    }

    fn enter(&self, state: State, credit: &Q, merging: Merging) -> TreeNode {
        let excess = &self.least(state) - credit;
        let catches_up = matches!(merging, Merging::Early | Merging::BetweenChoices);
        if catches_up && excess.is_positive() {
            TreeNode::Catching(state, excess)
        } else {
            TreeNode::Inside(state, credit.clone())
        }
    }
}
