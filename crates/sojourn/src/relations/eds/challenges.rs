//! The challenges of `eds`: action steps, spans, and the timed steps of components that have no span.

use super::exits::Exits;
use super::spans::{Arrival, Enumeration, Span, Survey};
use super::stepwise::{Continuation, Node, Stepper};
use super::{Merging, Trees};
use crate::automaton::{Branch, Label, LabelId, Product, State};
use crate::budget::{Meter, Work, cost};
use crate::collections::{Interner, Map};
use crate::number::{NumberId, Q};
use crate::relations::arena::Side;
use crate::relations::{Arena, Pair};
use std::rc::Rc;

/// The duration that stands for everything past the horizon.
pub(crate) const LATER: Q = Q::integer(-1);

/// How reducible trees enter an arena.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Method {
    /// As their extreme spans, cut at this horizon.
    Spans(Option<Q>),
    /// As one span into an automaton that mirrors the tree.
    Stepwise(Merging),
}

/// A global state has two more entries here. The first is one of these roles, or `IN_TREE` plus the position of the
/// component whose tree it is in; the second is then the node of that tree.
const PLAIN: u32 = 0;
const PAST_HORIZON: u32 = 1;
const IN_TREE: u32 = 2;

/// The trees of all components of a pair, with copies of a component sharing theirs.
pub(crate) struct Forest<'a> {
    pub pair: Pair<'a>,
    pub trees: Vec<Rc<Trees>>,
    /// For each side and position, the index into `trees`.
    pub indices: [Vec<usize>; 2],
    /// Global states to derive although no challenge may reach them, for each side.
    pub also: [Vec<Vec<State>>; 2],
    exits: Vec<Option<Exits>>,
}

struct Derivation<'a, 'f> {
    product: Product<'a>,
    trees: &'f [Rc<Trees>],
    indices: &'f [usize],
    exits: &'f mut [Option<Exits>],
    method: &'f Method,
    survey: &'f mut Survey,
    /// The steps that enumerating spans may still take.
    allowance: &'f mut u64,
    spans: Map<(usize, State), Rc<[Span]>>,
    nodes: Interner<Node>,
}

impl<'a> Forest<'a> {
    pub fn new(pair: Pair<'a>, meter: &mut Meter) -> Work<Forest<'a>> {
        let (mut trees, mut indices) = (Vec::<Rc<Trees>>::new(), [Vec::new(), Vec::new()]);
        for (side, indices) in pair.sides.iter().zip(&mut indices) {
            for component in &side.components {
                let known = trees.iter().position(|trees| Rc::ptr_eq(&trees.automaton, &component.automaton));
                indices.push(known.unwrap_or(trees.len()));
                if known.is_none() {
                    trees.push(Rc::new(Trees::new(&component.automaton, meter)?));
                }
            }
        }
        Ok(Forest { pair, exits: trees.iter().map(|_| None).collect(), trees, indices, also: Default::default() })
    }

    /// Unless a choice follows a loop, spans that agree up to this duration agree for ever.
    pub fn conclusive_horizon(&self) -> Q {
        self.trees.iter().map(|trees| trees.conclusive_duration()).sum()
    }

    /// Derives what the challenges reach. Enumerating spans may take at most `allowance` steps.
    pub fn arena(&mut self, method: &Method, mut allowance: u64, meter: &mut Meter) -> Work<(Arena, Survey)> {
        let mut survey = Survey::default();
        let mut derive = |side: usize| {
            let indices = &self.indices[side];
            let nodes = if matches!(method, Method::Stepwise(_)) { u32::MAX as usize / 2 } else { 1 };
            let mut product = self.pair.product(side, &[IN_TREE as usize + indices.len(), nodes]);
            for tuple in &self.also[side] {
                product.add(tuple);
            }
            let (trees, exits, survey, allowance) = (&self.trees[..], &mut self.exits[..], &mut survey, &mut allowance);
            let (spans, nodes) = Default::default();
            Derivation { product, trees, indices, exits, method, survey, allowance, spans, nodes }
                .run(self.pair.rest, meter)
        };
        let sides = [derive(0)?, derive(1)?];
        Ok((Arena::join(self.pair, sides, false), survey))
    }
}

impl Derivation<'_, '_> {
    fn run(mut self, rest: bool, meter: &mut Meter) -> Work<Side> {
        // A span skips the states inside its tree, so only actions are sure to lead to new states.
        self.product.admit(false, meter)?;
        while self.product.advance() {
            match self.product.here[self.indices.len()].0 {
                PLAIN => self.add_challenges(rest, meter)?,
                PAST_HORIZON => {}
                role => self.add_tree_steps((role - IN_TREE) as usize, meter)?,
            }
            self.product.end_state(meter)?;
        }
        let (automaton, tuples) = self.product.finish();
        Ok((Rc::new(automaton), Some(tuples)))
    }

    fn add_challenges(&mut self, rest: bool, meter: &mut Meter) -> Work<()> {
        self.product.add_actions(meter)?;
        let trees = self.trees;
        let local = |position: usize, product: &Product| (&*trees[self.indices[position]], product.here[position]);
        let has_tau = |(trees, state): (&Trees, State)| trees.automaton.has_tau(state);
        let with_tau: smallvec::SmallVec<[usize; 2]> =
            (0..self.indices.len()).filter(|&position| has_tau(local(position, &self.product))).take(2).collect();
        let mut is_at_rest = with_tau.is_empty();
        // Time passes for a component only while no other has a `tau`.
        for position in (0..self.indices.len()).filter(|position| with_tau.iter().all(|other| other == position)) {
            let (trees, state) = (&trees[self.indices[position]], self.product.here[position]);
            let timed = trees.automaton.timed_step(state);
            is_at_rest &= timed.is_none();
            if trees.has_span(state) {
                self.add_spans(position, state, meter)?;
            } else if let Some(step) = timed {
                self.product.add_local_step(position, step, meter)?;
            }
        }
        if rest && is_at_rest {
            let builder = &mut self.product.builder;
            let label = builder.labels.intern(Label::REST);
            builder.sure_step(label, builder.current());
        }
        Ok(())
    }

    fn add_spans(&mut self, position: usize, state: State, meter: &mut Meter) -> Work<()> {
        let Method::Spans(horizon) = self.method else {
            let opening = self.tree_state(position, Node::Opening(state));
            self.product.builder.sure_step(LabelId::SPAN, opening);
            return Ok(());
        };
        for span in self.local_spans(self.indices[position], state, horizon.as_ref(), meter)?.iter() {
            meter.pay(cost::SPAN, span.len())?;
            let branches: Vec<Branch> =
                span.iter().map(|(arrival, mass)| self.branch(position, arrival, mass)).collect();
            self.product.builder.step(LabelId::SPAN, branches);
            self.product.builder.admit(0, meter)?;
        }
        Ok(())
    }

    fn branch(&mut self, position: usize, arrival: &Arrival, mass: &Q) -> Branch {
        let (time, state) = match arrival {
            Arrival::At(time, leaf) => (time.clone(), self.product.neighbour(&[(position, *leaf)])),
            Arrival::Later => {
                let mut sink = vec![State(0); self.indices.len()];
                sink.push(State(PAST_HORIZON));
                (LATER, self.product.add(&sink))
            }
        };
        let numbers = &mut self.product.builder.numbers;
        Branch { time: numbers.intern(time), state, weight: numbers.intern(mass.clone()) }
    }

    fn local_spans(&mut self, index: usize, state: State, horizon: Option<&Q>, meter: &mut Meter) -> Work<Rc<[Span]>> {
        if !self.spans.contains_key(&(index, state)) {
            let (trees, before) = (&self.trees[index], meter.used());
            let exits = self.exits[index].get_or_insert_with(|| Exits::new(trees));
            let mut enumeration = Enumeration { trees, exits, horizon, survey: self.survey };
            let spans = meter.within(*self.allowance, |meter| enumeration.spans(state, meter))?;
            *self.allowance = self.allowance.saturating_sub(meter.used() - before);
            self.spans.insert((index, state), spans.into());
        }
        Ok(Rc::clone(&self.spans[&(index, state)]))
    }

    fn tree_state(&mut self, position: usize, node: Node) -> State {
        let (role, node) = (self.indices.len(), State::new(self.nodes.insert_full(node).0));
        self.product.neighbour(&[(position, State(0)), (role, State(IN_TREE + position as u32)), (role + 1, node)])
    }

    fn add_tree_steps(&mut self, position: usize, meter: &mut Meter) -> Work<()> {
        let (role, trees) = (self.indices.len(), &self.trees[self.indices[position]]);
        let merging = if let Method::Stepwise(merging) = *self.method { merging } else { Merging::None };
        let least = if merging == Merging::None { &[] } else { trees.least_durations(meter)? };
        meter.pay(cost::STEPWISE_NODE, 1)?;
        match (Stepper { trees, merging, least }).continuation(&self.nodes[self.product.here[role + 1].index()]) {
            // Arriving is a span too, since no `tau` may follow it. Its duration only tells it from the span that enters.
            Continuation::Arrive(leaf) => {
                let state = self.product.neighbour(&[(position, leaf), (role, State(PLAIN)), (role + 1, State(0))]);
                self.product
                    .builder
                    .step(LabelId::SPAN, [Branch { time: NumberId::ONE, state, weight: NumberId::ONE }]);
            }
            Continuation::Steps(steps) => {
                for (label, target) in steps {
                    let target =
                        target.into_iter().map(|(node, weight)| (self.tree_state(position, node), weight)).collect();
                    let label = self.product.builder.labels.intern(label);
                    self.product.builder.step_to(label, &target);
                }
            }
        }
        Ok(())
    }
}
