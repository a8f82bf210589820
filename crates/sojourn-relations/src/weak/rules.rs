//! What is known about an automaton, and what a scheduler may do in it.

use sojourn_base::automaton::{Automaton, State, Transition};
use sojourn_base::number::Vector;
use sojourn_base::refine::{Mixture, Outcome};

pub trait Rules {
    /// ν(state).
    fn classes(&self, state: State) -> &Mixture;

    /// Whether this `tau` transition is inert, as far as is known. Only such transitions may precede a span.
    fn is_kept(&self, source: State, transition: Transition) -> bool;

    fn may_take(&self, _source: State, _transition: Transition) -> bool {
        true
    }

    fn may_stop(&self, _state: State) -> bool {
        true
    }
}

/// The transition's target, seen through ν.
pub fn outcomes_of(automaton: &Automaton, transition: Transition, rules: &dyn Rules) -> Vector<Outcome> {
    let outcomes = automaton.branches(transition).iter().flat_map(|branch| {
        let classes = rules.classes(branch.state).scaled(&automaton.numbers[branch.weight]);
        classes.map(|(class, mass)| (Outcome { duration: branch.duration, class }, mass))
    });
    outcomes.collect()
}
