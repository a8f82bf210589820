//! The least expected duration of a run of delays that ends with a given action on offer, by Dijkstra's algorithm.
//! Equivalent states agree on it, and it needs no list of spans.

use super::Analysis;
use super::observer::{Observable, Observer};
use sojourn_base::automaton::{Label, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::question::Side;
use sojourn_base::solve::{least_durations, reaching};

/// The minimum over these states of one side. `None` for a network, where an offer may depend on several components.
pub(super) fn soonest(
    analysis: &Analysis,
    side: Side,
    states: &[State],
    action: &Label,
    meter: &mut Meter,
) -> Work<Option<Q>> {
    let [trees] = &analysis.trees[side][..] else { return Ok(None) };
    let automaton = &*trees.automaton;
    let incoming = automaton.incoming(|transition| !matches!(automaton.label(transition), Label::Action(_)));
    let offers = automaton
        .states()
        .map(|state| automaton.transitions(state).any(|transition| automaton.label(transition) == action));
    let is_ready = reaching(&incoming, offers.collect(), |_, transition| automaton.is_tau(transition));
    let goal: Vec<bool> = automaton.states().map(|state| trees.is_leaf(state) && is_ready[state]).collect();
    let least =
        least_durations(automaton, &incoming, &goal, |state, transition| trees.is_in_trees(state, transition), meter)?;
    let locals: Vec<State> = states.iter().filter_map(|&state| Some(analysis.own_tuple(state)?[0])).collect();
    let closure = Observer { automaton, observable: Observable::AllButTau }.closure(&locals, meter)?;
    Ok(closure.into_iter().filter(|&state| trees.delay(state).is_some()).filter_map(|state| least[state].clone()).min())
}
