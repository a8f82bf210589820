//! The two conditions under which eds keeps measures. Both are about the states that the closed model reaches.

use crate::automaton::{Automaton, Network, State, Tuples};
use crate::budget::{Meter, Work, cost};
use crate::relations::eds::Trees;

/// Where a condition fails. Components go by their positions.
#[derive(Debug, PartialEq)]
pub(crate) enum Breach {
    /// **One clock**: wherever time passes, at most one component has a rate. In this global state, these two have.
    Clocks { state: Vec<State>, components: [usize; 2] },
    /// **No escape**: once a run of delays has begun that can end, it cannot get to where it may never end. In this
    /// component it can, by a step between these two local states.
    Escape { component: usize, from: State, to: State },
}

/// A breach of *one clock*, or else one of *no escape*. `closed` and `tuples` are the network's closed product.
pub(crate) fn breach(
    network: &Network,
    closed: &Automaton,
    tuples: &Tuples,
    meter: &mut Meter,
) -> Work<Option<Breach>> {
    meter.pay(cost::REACHING, closed.len() * network.components.len())?;
    let mut is_running: Vec<Vec<bool>> = network.automata().map(|automaton| vec![false; automaton.len()]).collect();
    for state in closed.states().filter(|&state| closed.timed_step(state).is_some()) {
        let mut first = None;
        for (position, (automaton, local)) in network.automata().zip(tuples.get(state)).enumerate() {
            if automaton.timed_step(local).is_none() {
                continue;
            }
            if let Some(other) = first.replace(position) {
                return Ok(Some(Breach::Clocks { state: tuples.get(state).collect(), components: [other, position] }));
            }
            is_running[position][local] = true;
        }
    }
    for (position, (component, is_running)) in network.components.iter().zip(is_running).enumerate() {
        if let Some([from, to]) = way_out(&Trees::new(&component.automaton, meter)?, is_running) {
            return Ok(Some(Breach::Escape { component: position, from, to }));
        }
    }
    Ok(None)
}

/// A step that leaves the sure states, and that a run of delays can get to from those that are `seen`.
fn way_out(trees: &Trees, mut seen: Vec<bool>) -> Option<[State; 2]> {
    let automaton = &trees.automaton;
    let mut open: Vec<State> = automaton.states().rev().filter(|&state| seen[state]).collect();
    while let Some(from) = open.pop() {
        if trees.is_leaf(from) || !trees.is_sure(from) {
            continue;
        }
        for to in automaton.steps(from).flat_map(|step| automaton.successors(step)) {
            if trees.is_way_out(from, to) {
                return Some([from, to]);
            }
            if !std::mem::replace(&mut seen[to], true) {
                open.push(to);
            }
        }
    }
    None
}
