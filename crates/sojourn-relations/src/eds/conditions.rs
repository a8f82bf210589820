//! **Definition 3.6, expected-delay-summing weak bisimulation.** Two subdistributions of the same size are related if
//! each state of either finds a related part of the other (condition 1), and that part answers the state's actions
//! (condition 2), its delays that cannot be summed (condition 3), and its reducible trees (condition 4).
//!
//! This file turns conditions 2 to 4 into the transitions of an arena. Weak bisimilarity of that arena is eds, so
//! [`crate::weak`] finds the answers. Its `Refiner::settle` finds the split of condition 1, as for Definition 2.5.

use super::duration_laws::Laws;
use super::projected::{TreeEnd, may_take_time};
use super::spans::Enumeration;
use super::stepwise::{Continuation, Stepper, TreeNode};
use super::{Merging, Method, Trees};
use crate::Pair;
use crate::arena::Half;
use sojourn_base::automaton::{Branch, FreeTransitions, Label, LabelId, Product, Rest, State, Tag};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Duration, DurationId, NumberId, Q};
use sojourn_base::question::Side;

/// What a state of the arena is.
#[derive(Clone, PartialEq, Eq, Hash)]
enum StateRole {
    /// A global state of the network.
    Plain,
    /// The sink for all mass past the horizon.
    PastHorizon,
    /// Unless spans are listed: a node of the tree of the component at this position.
    InTree { position: usize, node: TreeNode },
}

/// The challenges that Definition 3.6 gives to one side, as they are being derived.
pub(super) struct Challenges<'a, 'f> {
    product: Product<'a>,
    /// The tag of a state is the number of its role.
    roles: Interner<StateRole>,
    /// For each position, the index of its trees in the enumeration.
    indices: &'a [usize],
    method: &'a Method,
    pair: Pair<'a>,
    enumeration: &'a mut Enumeration<'f>,
    laws: &'a mut Laws,
}

impl<'a, 'f> Challenges<'a, 'f> {
    pub fn new(
        pair: Pair<'a>,
        side: Side,
        indices: &'a [usize],
        method: &'a Method,
        enumeration: &'a mut Enumeration<'f>,
        laws: &'a mut Laws,
    ) -> Self {
        let roles = Interner::from_iter([StateRole::Plain, StateRole::PastHorizon]);
        let most_roles = if method.lists_spans() { roles.len() } else { i32::MAX as usize };
        let product = pair.product(side).with_tags(most_roles);
        Challenges { product, roles, indices, method, pair, enumeration, laws }
    }

    /// Gives their challenges to the initial states, to the `extra` ones, and to all that those reach.
    pub fn derive(mut self, extra: &[Vec<State>], meter: &mut Meter) -> Work<Half> {
        self.product.start();
        for tuple in extra {
            self.product.add(tuple, Tag::NONE);
        }
        // A span skips the states inside its tree, so only actions are sure to lead to new states.
        if self.pair.reach.is_none() {
            self.product.admit(FreeTransitions::Actions, meter)?;
        }
        while self.product.advance() && Some(self.product.builder.current().index()) != self.pair.reach {
            match self.roles[self.product.tag.index()].clone() {
                StateRole::Plain => self.add_challenges(meter)?,
                StateRole::PastHorizon => {}
                StateRole::InTree { position, node } => self.add_tree_transitions(position, &node, meter)?,
            }
            self.product.end_state(meter)?;
        }
        let (automaton, tuples) = self.product.finish();
        Ok(self.pair.half(automaton, tuples))
    }

    fn trees(&self, position: usize) -> &'f Trees {
        &self.enumeration.trees[self.indices[position]]
    }

    fn add_challenges(&mut self, meter: &mut Meter) -> Work<()> {
        self.condition_2_actions(meter)?;
        let positions = 0..self.indices.len();
        let has_tau = |position: usize| self.trees(position).automaton.has_tau(self.product.here[position]);
        let mut is_at_rest = !positions.clone().any(has_tau);
        for position in may_take_time(positions, has_tau) {
            let (trees, local) = (self.trees(position), self.product.here[position]);
            is_at_rest &= trees.automaton.timed_transition(local).is_none();
            if trees.has_span(local) {
                self.condition_4_spans(position, meter)?;
            } else {
                self.condition_3_delay(position, meter)?;
            }
        }
        // With no `tau` and no delay anywhere, the loop χ(0) is a challenge: it says that time may pass.
        if is_at_rest && self.pair.rest == Rest::Loops {
            let builder = &mut self.product.builder;
            let label = builder.labels.intern(Label::REST);
            builder.sure_transition(label, builder.current());
        }
        Ok(())
    }

    /// **Definition 3.6, condition 2.** Each action transition of the network is a challenge. Its answer is a mixture
    /// of weak transitions with that action, as under `weak`.
    fn condition_2_actions(&mut self, meter: &mut Meter) -> Work<()> {
        self.product.add_actions(meter)?;
        Ok(())
    }

    /// **Definition 3.6, condition 3.** A component that has no reducible tree challenges with its own delay χ(λ), if
    /// it has one. The answer is a delay of the same rate, with `tau` transitions around it.
    ///
    /// Unlike in the paper, the answering component must have no reducible tree either, or eds would not be transitive.
    fn condition_3_delay(&mut self, position: usize, meter: &mut Meter) -> Work<()> {
        match self.trees(position).automaton.timed_transition(self.product.here[position]) {
            Some(transition) => self.product.add_local_transition(position, transition, meter),
            None => Ok(()),
        }
    }

    /// **Definition 3.6, condition 4.** Each reducible tree of a component is a challenge. The answer is a mixture of
    /// reducible trees that ends, at every expected duration, in a related subdistribution.
    ///
    /// Unlike in the paper, each tree may be answered after a split of its own, and by a mixture of components.
    /// docs/relations.md gives the reasons.
    fn condition_4_spans(&mut self, position: usize, meter: &mut Meter) -> Work<()> {
        let local = self.product.here[position];
        if !self.method.lists_spans() {
            let opening = self.tree_state(position, TreeNode::Opening(local));
            self.product.builder.sure_transition(LabelId::SPAN, opening);
            return Ok(());
        }
        for span in self.enumeration.spans(self.indices[position], local, meter)?.iter() {
            meter.pay(cost::SPAN, span.len())?;
            let branches: Vec<Branch> =
                span.iter().map(|(arrival, mass)| self.branch(position, arrival, mass)).collect();
            self.product.builder.transition(LabelId::SPAN, branches);
            self.product.builder.admit(0, meter)?;
        }
        Ok(())
    }

    fn tag(&mut self, role: StateRole) -> Tag {
        Tag::new(self.roles.insert_full(role).0)
    }

    fn branch(&mut self, position: usize, arrival: &TreeEnd, mass: &Q) -> Branch {
        let (duration, state) = match arrival {
            TreeEnd::At(duration, leaf) => {
                (Duration::At(duration.clone()), self.product.neighbour(&[(position, *leaf)]))
            }
            TreeEnd::Later => {
                let tag = self.tag(StateRole::PastHorizon);
                (Duration::Later, self.product.add(&vec![State::default(); self.indices.len()], tag))
            }
        };
        let numbers = &mut self.product.builder.numbers;
        Branch { duration: numbers.intern_duration(duration), state, weight: numbers.intern(mass.clone()) }
    }

    fn tree_state(&mut self, position: usize, node: TreeNode) -> State {
        let local = node.state();
        let tag = self.tag(StateRole::InTree { position, node });
        self.product.tagged_neighbour(&[(position, local)], tag)
    }

    fn continuation(&mut self, position: usize, node: &TreeNode, meter: &mut Meter) -> Work<Continuation> {
        let (trees, index) = (self.trees(position), self.indices[position]);
        let (merging, waits) = match self.method {
            Method::Stepwise(merging) => (*merging, None),
            Method::Stretched(waits) => (Merging::Late, waits.get(index).map(Vec::as_slice)),
            Method::Laws => match self.laws.continuation(index, trees, node, meter)? {
                Some(continuation) => return Ok(continuation),
                None => (Merging::None, None),
            },
            Method::Spans(_) => (Merging::None, None),
        };
        let least = if merging == Merging::None { &[] } else { trees.least_durations(meter)? };
        Ok(Stepper { trees, merging, least, waits }.continuation(node))
    }

    fn add_tree_transitions(&mut self, position: usize, node: &TreeNode, meter: &mut Meter) -> Work<()> {
        meter.pay(cost::STEPWISE_NODE, 1)?;
        match self.continuation(position, node, meter)? {
            // Leaving the tree is a span too, so that no `tau` follows it. Duration 1 tells it from the entering span.
            Continuation::Arrive(leaf) => {
                let state = self.product.neighbour(&[(position, leaf)]);
                let arrival = Branch { duration: DurationId::ONE, state, weight: NumberId::ONE };
                self.product.builder.transition(LabelId::SPAN, [arrival]);
            }
            Continuation::Transitions(transitions) => {
                for (label, target) in transitions {
                    let target =
                        target.into_iter().map(|(node, weight)| (self.tree_state(position, node), weight)).collect();
                    let label = self.product.builder.labels.intern(label);
                    self.product.builder.transition_to(label, &target);
                }
            }
        }
        Ok(())
    }
}
