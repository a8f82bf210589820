//! Bounded unrolling, for two models that are too large to explore.
//!
//! Unrolling gives each state the number of transitions other than `tau` that led to it, and stops both sides when that
//! number reaches a depth. Any bisimulation stays one if it also asks for equal numbers. So states that differ after
//! unrolling differ in full, while states that are equivalent after it may still differ further on.

use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, State};
use sojourn_base::collections::Interner;

/// No further level is begun once there are this many copies for each explored state.
const COPIES: usize = 4;

/// Unrolls while all states of the next level are explored. Also gives the state that each new one is a copy of.
pub(crate) fn unrolled(automaton: &Automaton, is_explored: impl Fn(State) -> bool) -> (Automaton, Vec<State>) {
    let most = COPIES * automaton.states().filter(|&state| is_explored(state)).count();
    let (mut builder, mut originals) = (Builder::like(automaton), Vec::new());
    let mut entries = Interner::from_iter(automaton.roots());
    while let Some(level) = with_taus(automaton, &entries, &is_explored).filter(|_| originals.len() < most) {
        let (first, first_of_next) = (originals.len(), originals.len() + level.len());
        entries.clear();
        for &state in &level {
            for transition in automaton.transitions(state) {
                let mut copy = |next: State| match level.get_index_of(&next).filter(|_| automaton.is_tau(transition)) {
                    Some(at) => State::new(first + at),
                    None => State::new(first_of_next + entries.insert_full(next).0),
                };
                let branches =
                    automaton.branches(transition).iter().map(|branch| Branch { state: copy(branch.state), ..*branch });
                builder.transition(automaton.label_id(transition), branches);
            }
            builder.end_state();
        }
        originals.extend(level);
    }
    for state in entries {
        originals.push(state);
        builder.end_state();
    }
    (builder.finish(vec![Distribution::unit(State(0)), Distribution::unit(State(1))]), originals)
}

/// The `tau` closure of `entries`. `None` if it is empty, or if it holds a state that is not explored.
fn with_taus(
    automaton: &Automaton,
    entries: &Interner<State>,
    is_explored: impl Fn(State) -> bool,
) -> Option<Interner<State>> {
    let mut level = entries.clone();
    for at in 0.. {
        let Some(&state) = level.get_index(at) else { break };
        if !is_explored(state) {
            return None;
        }
        level.extend(automaton.taus(state).flat_map(|transition| automaton.successors(transition)));
    }
    Some(level).filter(|level| !level.is_empty())
}
