//! The state labels of a state.

use sojourn_base::automaton::{Automaton, LabelId, State, Transition};
use sojourn_base::collections::Sorting;

/// The ids of a state's labels, in ascending order.
pub(super) fn labels_of(automaton: &Automaton, state: State) -> impl Iterator<Item = LabelId> + Clone {
    let loops =
        automaton.transitions(state).filter(move |&transition| automaton.state_label_of(state, transition).is_some());
    loops.map(|transition| automaton.label_id(transition))
}

pub(super) fn keeps_labels(automaton: &Automaton, state: State, transition: Transition) -> bool {
    automaton.successors(transition).all(|next| labels_of(automaton, next).eq(labels_of(automaton, state)))
}

/// The sorted names of a state's labels. Unlike ids, names are the same in every automaton.
pub(super) fn names_of(automaton: &Automaton, state: State) -> Vec<&str> {
    let mut names: Vec<&str> = automaton.state_labels(state).collect();
    names.order();
    names
}
