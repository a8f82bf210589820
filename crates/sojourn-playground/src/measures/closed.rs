//! A model as it is measured: each action happens as soon as it is offered.

use sojourn::Model;
use sojourn_base::automaton::{Automaton, Network, Product, Tuples};
use sojourn_base::budget::{Meter, Work};
use sojourn_relations::eds::{Violation, violation};

/// A network that may have more states than this is explored with symmetry reduction.
const MOST_TO_KEEP_APART: usize = 100_000;

pub(crate) struct ClosedModel {
    pub title: String,
    pub open: Model,
    pub closed: Automaton,
    /// Each state's local states. `None` if the states are not those of the picture.
    pub tuples: Option<Tuples>,
    /// Whether a component has an action beside a delay, which it takes at once in the closed model.
    pub cuts_delays: bool,
    pub violation: Option<Violation>,
    pub labels_are_facts: bool,
}

impl ClosedModel {
    pub fn new(title: String, open: Model, labels_are_facts: bool, meter: &mut Meter) -> Work<ClosedModel> {
        let network = &open.network;
        let is_merged = network.most_states() > MOST_TO_KEEP_APART && !network.symmetries().is_empty();
        let product = Product::new(network).closed();
        let mut product = if is_merged { product.up_to_symmetry() } else { product };
        product.start();
        let (closed, tuples) = product.complete(meter)?;
        let (cuts_delays, violation) =
            (cuts_delays(network, &closed, &tuples), violation(network, &closed, &tuples, meter)?);
        let tuples = (!is_merged).then_some(tuples);
        Ok(ClosedModel { title, open, closed, tuples, cuts_delays, violation, labels_are_facts })
    }
}

fn cuts_delays(network: &Network, closed: &Automaton, tuples: &Tuples) -> bool {
    closed.states().filter(|&state| closed.timed_transition(state).is_none()).any(|state| {
        network.automata().zip(tuples.get(state)).any(|(own, local)| {
            let is_taken =
                |transition| closed.transitions(state).any(|taken| closed.label(taken) == own.label(transition));
            let is_action = |transition| own.state_label_of(local, transition).is_none();
            own.timed_transition(local).is_some()
                && own.transitions(local).any(|transition| is_action(transition) && is_taken(transition))
        })
    })
}
