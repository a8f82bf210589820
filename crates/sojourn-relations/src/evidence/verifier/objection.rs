//! What all checks share: how they object to a proof, and backward reachability.

use sojourn_base::automaton::{Automaton, State};
use sojourn_base::budget::Halt;
use sojourn_base::collections::Lists;

pub(super) enum Rejection {
    Objection(&'static str),
    Halt(Halt),
}

impl From<Halt> for Rejection {
    fn from(halt: Halt) -> Rejection {
        Rejection::Halt(halt)
    }
}

pub(super) type Checked<T> = Result<T, Rejection>;

pub(super) fn require(holds: bool, objection: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(Rejection::Objection(objection)) }
}

/// Whether every state has a path to a `goal` state, along these edges.
pub(super) fn all_reach(automaton: &Automaton, edges: &[(State, State)], goal: impl Fn(State) -> bool) -> bool {
    let sources = Lists::grouped(automaton.len(), || edges.iter().map(|&(from, to)| (to.index(), from)));
    let mut reaches: Vec<bool> = automaton.states().map(goal).collect();
    let mut open: Vec<State> = automaton.states().filter(|&state| reaches[state]).collect();
    while let Some(state) = open.pop() {
        for &source in sources.get(state) {
            if !reaches[source] {
                reaches[source] = true;
                open.push(source);
            }
        }
    }
    !reaches.contains(&false)
}
