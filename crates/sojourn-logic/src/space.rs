//! The states of some networks, explored only as far as a formula asks. So a short formula is quick on a vast network.

use crate::reducible::Reducible;
use sojourn_base::automaton::{Automaton, Distribution, Label, Network, Product, State, Tag, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Q;
use std::rc::Rc;

/// What a [`State`] of a [`Space`] stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// The position of its network, and its number in that one's product.
    model: usize,
    global: State,
    /// For a moment inside the fixed delay of that state: how much of it is left.
    remaining: Option<Q>,
}

struct OpenModel<'n> {
    network: &'n Network,
    product: Product<'n>,
    /// A model with a fixed delay has no loops χ(0).
    has_rest: bool,
    /// Copies of a component share an entry, which is that of the first.
    first_copies: Vec<usize>,
    trees: Vec<Option<Rc<Reducible<'n>>>>,
}

pub(crate) type Transitions = Rc<[(Label, Distribution)]>;

pub(crate) struct Space<'n> {
    models: Vec<OpenModel<'n>>,
    states: Interner<Configuration>,
    transitions: Map<State, Transitions>,
}

impl<'n> Space<'n> {
    pub fn new(networks: &[&'n Network]) -> Space<'n> {
        let open = |&network: &&'n Network| {
            let mut product = Product::new(network);
            product.start();
            let (has_rest, first_copies) = (!network.automata().any(Automaton::has_delays), network.first_copies());
            OpenModel { network, product, has_rest, trees: vec![None; first_copies.len()], first_copies }
        };
        Space { models: networks.iter().map(open).collect(), states: Interner::default(), transitions: Map::default() }
    }

    fn number(&mut self, model: usize, global: State, remaining: Option<Q>) -> State {
        State::new(self.states.insert_full(Configuration { model, global, remaining }).0)
    }

    fn numbered(&mut self, model: usize, distribution: &Distribution) -> Distribution {
        distribution.map_keys(|&global| self.number(model, global, None))
    }

    /// The initial distributions of a model.
    pub fn starts(&mut self, model: usize) -> Vec<Distribution> {
        let starts = self.models[model].product.initial.clone();
        starts.iter().map(|start| self.numbered(model, start)).collect()
    }

    pub fn state(&mut self, model: usize, tuple: &[State]) -> State {
        let global = self.models[model].product.add(tuple, Tag::NONE);
        self.number(model, global, None)
    }

    /// The moment in a state's fixed delay at which this much of it is left.
    pub fn moment(&mut self, state: State, remaining: Q) -> State {
        let Configuration { model, global, .. } = self.states[state.index()];
        self.number(model, global, Some(remaining))
    }

    /// The transitions of the whole network, with the loop χ(0). A moment has only the rest of its delay.
    pub fn transitions(&mut self, state: State, meter: &mut Meter) -> Work<Transitions> {
        if let Some(known) = self.transitions.get(&state) {
            return Ok(Rc::clone(known));
        }
        let Configuration { model, global, remaining } = self.states[state.index()].clone();
        let mut own = self.models[model].product.transitions_of(global, meter)?;
        meter.pay(cost::FORMULA_STATE, own.iter().map(|(_, target)| target.len()).sum())?;
        if let Some(remaining) = remaining {
            own.retain(|(label, _)| label.is_timed());
            own[0].0 = Label::Delay(remaining);
        } else if self.models[model].has_rest && own.iter().all(|(label, _)| label.action().is_some()) {
            own.push((Label::REST, Distribution::unit(global)));
        }
        let all: Transitions = own.into_iter().map(|(label, target)| (label, self.numbered(model, &target))).collect();
        self.transitions.insert(state, Rc::clone(&all));
        Ok(all)
    }

    /// The positions of the components that may let time pass in a state: no other component has a `tau`.
    fn clocks(&self, state: State) -> Vec<usize> {
        let Configuration { model, global, remaining: None } = self.states[state.index()] else { return Vec::new() };
        let OpenModel { network, product, .. } = &self.models[model];
        let has_tau: Vec<bool> = network.automata().zip(product.tuple(global)).map(|(it, at)| it.has_tau(at)).collect();
        let urgent = has_tau.iter().filter(|&&has_tau| has_tau).count();
        (0..has_tau.len()).filter(|&position| urgent == usize::from(has_tau[position])).collect()
    }

    /// The trees of the component at a position, and the local state that it is in.
    pub fn component(&mut self, state: State, position: usize, meter: &mut Meter) -> Work<(Rc<Reducible<'n>>, State)> {
        let Configuration { model, global, .. } = self.states[state.index()];
        let OpenModel { network, product, first_copies, trees, .. } = &mut self.models[model];
        let trees = match &mut trees[first_copies[position]] {
            Some(known) => known,
            unknown => unknown.insert(Rc::new(Reducible::new(&network.components[position].automaton, meter)?)),
        };
        Ok((Rc::clone(trees), product.tuple(global)[position]))
    }

    /// Where one component's transition leads, while the others stand still.
    fn local_target(&mut self, state: State, position: usize, transition: Transition) -> Distribution {
        let Configuration { model, global, .. } = self.states[state.index()];
        let (network, mut tuple) = (self.models[model].network, self.models[model].product.tuple(global));
        network.components[position].automaton.target(transition).map_keys(|&local| {
            tuple[position] = local;
            self.state(model, &tuple)
        })
    }

    /// The positions of the components that have a span in a state.
    pub fn spanning(&mut self, state: State, meter: &mut Meter) -> Work<Vec<usize>> {
        let mut positions = Vec::new();
        for position in self.clocks(state) {
            let (trees, local) = self.component(state, position, meter)?;
            positions.extend(trees.has_span[local].then_some(position));
        }
        Ok(positions)
    }

    /// The transitions by which a tree of one component goes on. There are none at a leaf.
    pub fn tree_transitions(
        &mut self,
        state: State,
        position: usize,
        has_waited: bool,
        meter: &mut Meter,
    ) -> Work<Vec<(Label, Distribution)>> {
        let (trees, local) = self.component(state, position, meter)?;
        let transition = |it| (trees.automaton.label(it).clone(), self.local_target(state, position, it));
        Ok(trees.transitions(local, has_waited).map(transition).collect())
    }

    /// The delays of single components that have no span: the challenges of Definition 3.6, condition 3.
    pub fn single_delays(&mut self, state: State, meter: &mut Meter) -> Work<Vec<(Label, Distribution)>> {
        let mut delays = Vec::new();
        for position in self.clocks(state) {
            let (trees, local) = self.component(state, position, meter)?;
            if let Some(delay) = trees.automaton.timed_transition(local).filter(|_| !trees.has_span[local]) {
                delays.push((trees.automaton.label(delay).clone(), self.local_target(state, position, delay)));
            }
        }
        Ok(delays)
    }
}
