//! The two conditions under which eds preserves measures. Both are about the reachable states of the closed model.

use super::Trees;
use sojourn_base::automaton::{Automaton, Network, State, Tuples};
use sojourn_base::budget::{Meter, Work, cost};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EdsCondition {
    /// Wherever time passes, at most one component has a rate.
    OneClock,
    /// Once a run of delays has begun that can end, it cannot get to where it may never end.
    NoEscape,
}

/// Where a condition fails.
#[derive(Debug, PartialEq)]
pub struct Violation {
    pub condition: EdsCondition,
    /// The names of two local states: those whose rates race, or those between which a transition escapes.
    pub states: [String; 2],
}

/// A violation of *one clock*, or else of *no escape*. `closed` and `tuples` are the network's closed product.
pub fn violation(network: &Network, closed: &Automaton, tuples: &Tuples, meter: &mut Meter) -> Work<Option<Violation>> {
    meter.pay(cost::REACHING, closed.len() * network.components.len())?;
    let name = |(position, local): (usize, State)| network.components[position].names.name(local);
    let mut is_running: Vec<Vec<bool>> = network.automata().map(|automaton| vec![false; automaton.len()]).collect();
    for state in closed.states().filter(|&state| closed.timed_transition(state).is_some()) {
        let mut first = None;
        for (position, (automaton, local)) in network.automata().zip(tuples.get(state)).enumerate() {
            if automaton.timed_transition(local).is_none() {
                continue;
            }
            if let Some(other) = first.replace((position, local)) {
                return Ok(Some(Violation {
                    condition: EdsCondition::OneClock,
                    states: [other, (position, local)].map(name),
                }));
            }
            is_running[position][local] = true;
        }
    }
    for (position, (component, is_running)) in network.components.iter().zip(is_running).enumerate() {
        if let Some(states) = way_out(&Trees::new(&component.automaton, meter)?, is_running) {
            return Ok(Some(Violation {
                condition: EdsCondition::NoEscape,
                states: states.map(|local| name((position, local))),
            }));
        }
    }
    Ok(None)
}

/// The source and target of a transition that leaves the sure states, and that a run of delays reaches from `seen`.
fn way_out(trees: &Trees, mut seen: Vec<bool>) -> Option<[State; 2]> {
    let automaton = &trees.automaton;
    let mut open: Vec<State> = automaton.states().rev().filter(|&state| seen[state]).collect();
    while let Some(from) = open.pop() {
        if trees.is_leaf(from) || !trees.is_sure(from) {
            continue;
        }
        for to in automaton.transitions(from).flat_map(|transition| automaton.successors(transition)) {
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
