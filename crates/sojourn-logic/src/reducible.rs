//! Definition 3.2 once more: where the reducible trees of one component start, run and end.

use sojourn_base::automaton::{Automaton, State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::solve::{least_durations, surely_reaching};

pub(crate) struct Reducible<'n> {
    pub automaton: &'n Automaton,
    /// The states that offer an action, or have no transition.
    pub is_leaf: Vec<bool>,
    /// The states from which a scheduler can reach leaves with probability 1.
    ends_surely: Vec<bool>,
    /// Those from which it can also pass a delay on every path.
    pub has_span: Vec<bool>,
    /// No path from a state to a leaf has a lesser duration.
    pub least: Vec<Q>,
}

impl<'n> Reducible<'n> {
    pub fn new(automaton: &'n Automaton, meter: &mut Meter) -> Work<Reducible<'n>> {
        let each = |test: &dyn Fn(State) -> bool| Vec::from_iter(automaton.states().map(test));
        let is_leaf = each(&|state| automaton.offers_action(state) || automaton.transitions(state).len() == 0);
        let incoming = automaton.incoming(|_| true);
        let ends_surely = surely_reaching(automaton, &incoming, &is_leaf, |_, _| true, meter)?;
        let is_inner = |state: State| ends_surely[state] && !is_leaf[state];
        let is_timed = each(&|state| is_inner(state) && !automaton.has_tau(state));
        let has_span = surely_reaching(automaton, &incoming, &is_timed, |state, _| is_inner(state), meter)?;
        let least = least_durations(automaton, &incoming, &is_leaf, |_, _| true, meter)?;
        let least = least.into_iter().map(Option::unwrap_or_default).collect();
        Ok(Reducible { automaton, is_leaf, ends_surely, has_span, least })
    }

    /// The transitions by which a tree may go on from a state. Until it `has_waited`, it must be sure to meet a delay.
    pub fn transitions(&self, state: State, has_waited: bool) -> impl Iterator<Item = Transition> {
        let automaton = self.automaton;
        automaton.transitions(state).filter(move |&transition| {
            let allowed = if has_waited || !automaton.is_tau(transition) { &self.ends_surely } else { &self.has_span };
            !self.is_leaf[state] && automaton.successors(transition).all(|next| allowed[next])
        })
    }
}
