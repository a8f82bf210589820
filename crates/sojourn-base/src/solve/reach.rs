//! Qualitative reachability (with positive probability, and Prob1E), and shortest paths to a goal.

use crate::automaton::{Automaton, State, Transition};
use crate::budget::{Meter, Work, cost};
use crate::collections::Lists;
use crate::number::Q;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each state, the usable transitions that lead to it, as [`Automaton::incoming`] gives them.
type Incoming = Lists<(State, Transition)>;

/// Extends `marked` to the states with a path into it, along the transitions that pass `usable`.
pub fn reaching(incoming: &Incoming, mut marked: Vec<bool>, usable: impl Fn(State, Transition) -> bool) -> Vec<bool> {
    let mut open: Vec<State> = (0..marked.len()).filter(|&state| marked[state]).map(State::new).collect();
    while let Some(state) = open.pop() {
        for &(source, transition) in incoming.get(state) {
            if !marked[source] && usable(source, transition) {
                marked[source] = true;
                open.push(source);
            }
        }
    }
    marked
}

/// The states from which some scheduler reaches `goal` with probability 1, by the transitions that pass `usable`.
pub fn surely_reaching(
    automaton: &Automaton,
    incoming: &Incoming,
    goal: &[bool],
    usable: impl Fn(State, Transition) -> bool,
    meter: &mut Meter,
) -> Work<Vec<bool>> {
    let (mut safe, mut safe_count) = (vec![false; automaton.transition_count()], vec![0u32; automaton.len()]);
    for state in automaton.states().filter(|&state| !goal[state]) {
        for transition in automaton.transitions(state).filter(|&transition| usable(state, transition)) {
            safe[transition] = true;
            safe_count[state] += 1;
        }
    }
    let mut inside = vec![true; automaton.len()];
    loop {
        meter.pay(cost::REACHING, automaton.size())?;
        let hopeful = reaching(incoming, goal.to_vec(), |_, transition| safe[transition]);
        let mut lost: Vec<State> = automaton.states().filter(|&state| inside[state] && !hopeful[state]).collect();
        if lost.is_empty() {
            return Ok(inside);
        }
        while let Some(state) = lost.pop() {
            if std::mem::take(&mut inside[state]) {
                for &(source, transition) in incoming.get(state) {
                    if std::mem::take(&mut safe[transition]) {
                        safe_count[source] -= 1;
                        lost.extend((safe_count[source] == 0).then_some(source));
                    }
                }
            }
        }
    }
}

/// Dijkstra's algorithm, backwards: the least expected duration on a path of `usable` transitions to `goal`.
pub fn least_durations(
    automaton: &Automaton,
    incoming: &Incoming,
    goal: &[bool],
    usable: impl Fn(State, Transition) -> bool,
    meter: &mut Meter,
) -> Work<Vec<Option<Q>>> {
    let mut least = vec![None; automaton.len()];
    let mut open: BinaryHeap<_> = automaton.states().filter(|&s| goal[s]).map(|s| Reverse((Q::ZERO, s))).collect();
    while let Some(Reverse((duration, state))) = open.pop() {
        if least[state].is_none() {
            meter.pay(cost::LEAST_DURATION, incoming.get(state).len())?;
            for &(source, transition) in incoming.get(state) {
                if least[source].is_none() && !goal[source] && usable(source, transition) {
                    open.push(Reverse((
                        &duration + &automaton.label(transition).mean_duration().unwrap_or_default(),
                        source,
                    )));
                }
            }
            least[state] = Some(duration);
        }
    }
    Ok(least)
}
