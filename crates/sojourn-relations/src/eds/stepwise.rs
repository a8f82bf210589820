//! Reducible trees as automata of their own, so that two of them can be matched step by step.
//!
//! Trees that are weakly bisimilar, with their waits as labels, have the same spans. That needs no enumeration, so it
//! copes with loops and with exponentially many durations; but it can only confirm. To make more trees match, time is
//! moved towards the root: a delay also waits for the least time that must still follow it, and later delays are
//! shortened by that *credit*. No path changes its total.

use super::{Merging, Trees};
use sojourn_base::automaton::{Label, State};
use sojourn_base::number::Q;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum TreeNode {
    /// Before the first delay, where the tree must steer clear of leaves.
    Opening(State),
    /// After the first delay, with this credit: time that was waited early, and that later delays leave out.
    Inside(State, Q),
    /// Waits this long, which makes the credit equal to the state's least duration.
    Catching(State, Q),
    /// Waits for a duration that has the law with this number.
    Drawing(State, usize),
}

impl TreeNode {
    /// Where the component is, or will be after the wait.
    pub fn state(&self) -> State {
        let (TreeNode::Opening(state)
        | TreeNode::Inside(state, _)
        | TreeNode::Catching(state, _)
        | TreeNode::Drawing(state, _)) = self;
        *state
    }
}

pub(super) enum Continuation {
    Arrive(State),
    Transitions(Vec<(Label, Vec<(TreeNode, Q)>)>),
}

pub(super) struct Stepper<'a> {
    pub trees: &'a Trees,
    pub merging: Merging,
    /// Each state's least duration; empty without merging.
    pub least: &'a [Q],
    /// The wait that each state's delay aims for. With `None`, each takes all the time that is sure to follow.
    pub waits: Option<&'a [Q]>,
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
                return Continuation::Transitions(vec![(Label::Delay(wait.clone()), next)]);
            }
            TreeNode::Drawing(state, law) => {
                return Continuation::Transitions(vec![(
                    Label::Law(*law),
                    vec![(TreeNode::Inside(*state, Q::ZERO), Q::ONE)],
                )]);
            }
            TreeNode::Opening(state) => (*state, None),
            TreeNode::Inside(state, credit) => (*state, Some(credit)),
        };
        let follow = |transition, enter: &dyn Fn(State) -> TreeNode| {
            automaton.weighted_successors(transition).map(|(s, p)| (enter(s), p.clone())).collect()
        };
        if let Some((transition, duration)) = trees.delay(state) {
            let owed = &duration - credit.unwrap_or(&Q::ZERO);
            let sure = automaton.successors(transition).map(|next| self.least(next)).min().unwrap_or_default();
            let ahead = self.credit_after(state, &owed, sure);
            let wait = &owed + &ahead;
            let label = if wait.is_zero() { Label::Tau } else { Label::Delay(wait) };
            return Continuation::Transitions(vec![(
                label,
                follow(transition, &|next| self.enter(next, &ahead, self.merging)),
            )]);
        }
        let merging = match self.merging {
            Merging::BetweenChoices if trees.transitions(state).count() > 1 => Merging::Late,
            other => other,
        };
        let transitions = trees.transitions(state).filter_map(|transition| match credit {
            Some(credit) => Some(follow(transition, &|next| self.enter(next, credit, merging))),
            None => automaton
                .successors(transition)
                .all(|next| trees.has_span(next))
                .then(|| follow(transition, &TreeNode::Opening)),
        });
        Continuation::Transitions(transitions.map(|target| (Label::Tau, target)).collect())
    }

    /// The credit after a state's delay. `owed` is that delay less the credit so far. The result is at most `sure`, the
    /// least time that must follow.
    fn credit_after(&self, state: State, owed: &Q, sure: Q) -> Q {
        let Some(waits) = self.waits else { return sure };
        let wait = waits.get(state.index()).filter(|_| owed.is_positive()).cloned().unwrap_or_default();
        (&wait - owed).max(-owed).max(Q::ZERO).min(sure)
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
