//! The state labels of a state.

use sojourn_base::automaton::{Automaton, LabelId, State, Step};

/// The ids of a state's labels, in ascending order.
pub(super) fn labels_of(automaton: &Automaton, state: State) -> impl Iterator<Item = LabelId> + Clone {
    let loops = automaton.steps(state).filter(move |&step| automaton.state_label_of(state, step).is_some());
    loops.map(|step| automaton.label_id(step))
}

pub(super) fn keeps_labels(automaton: &Automaton, state: State, step: Step) -> bool {
    automaton.successors(step).all(|next| labels_of(automaton, next).eq(labels_of(automaton, state)))
}

/// Their names, which unlike ids are the same in every automaton.
pub(super) fn names_of(automaton: &Automaton, state: State) -> Vec<&str> {
    let mut names: Vec<&str> = automaton.state_labels(state).collect();
    names.sort_unstable();
    names
}
