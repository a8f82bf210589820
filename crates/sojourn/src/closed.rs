//! A model as it is measured: each action happens as soon as it is offered, and its labels are loops.

use sojourn_base::automaton::{
    Automaton, Builder, Component, Label, Network, Product, STATE_LABEL_MARK, State, Tuples,
};
use sojourn_base::budget::{Meter, Work};
use std::rc::Rc;

#[doc(hidden)]
pub struct Closed {
    pub automaton: Rc<Automaton>,
    pub network: Network,
    /// `None` if the automaton is the network's only one.
    tuples: Option<Tuples>,
}

#[doc(hidden)]
impl Closed {
    /// Symmetry reduction `merges_copies`: a state then stands for all that differ only in the order of equal components.
    pub fn new(network: &Network, merges_copies: bool, meter: &mut Meter) -> Work<Closed> {
        let network = network.with_label_loops()?;
        let is_closed = |it: &Automaton| {
            it.states().all(|state| it.timed_transition(state).is_none() || it.choices(state).count() == 1)
        };
        // Most files of other tools are closed already.
        if let Some(only) =
            network.as_sequential().filter(|only| network.prices.is_empty() && is_closed(&only.automaton))
        {
            return Ok(Closed { automaton: Rc::clone(&only.automaton), network, tuples: None });
        }
        let product = Product::new(&network).closed();
        let mut product = if merges_copies { product.up_to_symmetry() } else { product };
        product.start();
        let (automaton, tuples) = product.complete(meter)?;
        Ok(Closed { automaton: Rc::new(automaton), network, tuples: Some(tuples) })
    }

    /// The local state of each component.
    pub fn tuple(&self, state: State) -> Vec<State> {
        self.tuples.as_ref().map_or(vec![state], |tuples| tuples.get(state).collect())
    }

    pub fn name(&self, state: State) -> String {
        self.network.name(&self.tuple(state))
    }

    /// Adds a label for the states that have this name, or that have a component in a state of this name.
    pub fn label_states(&mut self, name: &str, meter: &mut Meter) -> Work<()> {
        let is_called = |it: &Component| Vec::from_iter(it.automaton.states().map(|own| it.names.name(own) == name));
        let locals: Vec<Vec<bool>> = self.network.components.iter().map(is_called).collect();
        let (model, mut builder) = (&*self.automaton, Builder::like(&self.automaton));
        let label = builder.labels.intern(Label::Action(format!("{STATE_LABEL_MARK}{name}").into()));
        for state in model.states() {
            for transition in model.transitions(state) {
                builder.transition(model.label_id(transition), model.branches(transition).iter().copied());
            }
            let has_part = self.tuple(state).into_iter().zip(&locals).any(|(local, own)| own[local]);
            if has_part || self.name(state) == name {
                builder.sure_transition(label, state);
            }
            builder.end_state_within(0, meter)?;
        }
        self.automaton = Rc::new(builder.finish(model.initial.clone()));
        Ok(())
    }

    pub fn assign(&self, state: State, slots: &mut [i64]) {
        match &self.tuples {
            Some(tuples) => self.network.assign(&mut tuples.get(state), slots),
            None => self.network.components[0].names.assign(state, slots),
        }
    }
}
