//! Turns a delay and those that follow it into one.

use sojourn_base::automaton::{Automaton, Builder, Distribution, Label, Reduction, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::number::Q;

/// How much of a following delay can move into the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Absorbing {
    /// Only all of it, so the delays that follow must be equally long.
    Whole,
    /// Also a part, if nothing else leads to that delay. It then waits that much less, and so is a new state.
    Part,
}

/// Lengthens the delay of each state that `may_grow` by the shortest delay that follows it, if all its successors are
/// `absorbable`. A successor with no wait left is then skipped, and unreachable states are dropped.
pub fn merge_delays(
    automaton: &Automaton,
    may_grow: &dyn Fn(State) -> bool,
    absorbable: &dyn Fn(State) -> bool,
    absorbing: Absorbing,
    meter: &mut Meter,
) -> Work<Reduction> {
    let timed = |state| {
        let transition = automaton.timed_transition(state)?;
        Some((automaton.label(transition).mean_duration()?, automaton.target(transition)))
    };
    let mut delays: Vec<Option<(Q, Distribution)>> = automaton.states().map(timed).collect();
    // An upper bound on the in-degree of each state.
    let mut entries = vec![0u32; automaton.len()];
    let starts = automaton.initial.iter().flat_map(Distribution::keys);
    for state in automaton.all_transitions().flat_map(|transition| automaton.successors(transition)).chain(starts) {
        entries[state] += 1;
    }
    let mut shortened = Vec::new();
    for state in automaton.states().rev().filter(|&state| may_grow(state)) {
        let Some((wait, target)) = &delays[state] else { continue };
        let delay_of = |next: State| delays[next].as_ref().filter(|_| absorbable(next));
        // `None` is less than any wait.
        let Some(least) = target.keys().map(|next| Some(&delay_of(next)?.0)).min().flatten().cloned() else { continue };
        let skipped = |next: State| delay_of(next).filter(|(wait, _)| *wait == least).map(|(_, beyond)| beyond);
        let longer: Vec<State> = target.keys().filter(|&next| skipped(next).is_none()).collect();
        if longer.iter().any(|&next| absorbing == Absorbing::Whole || entries[next] > 1 || next == state) {
            continue;
        }
        let mut branches = Vec::new();
        for (next, weight) in target.iter() {
            match skipped(*next) {
                Some(beyond) => branches.extend(beyond.scaled(weight).inspect(|(far, _)| entries[*far] += 1)),
                None => branches.push((*next, weight.clone())),
            }
        }
        meter.pay(cost::MERGED_DELAY, branches.len())?;
        delays[state] = Some((wait + &least, branches.into_iter().collect()));
        for next in longer {
            shortened.push(next);
            delays[next].iter_mut().for_each(|(wait, _)| *wait = &*wait - &least);
        }
    }
    let is_fixed = automaton.has_delays();
    let mut builder = Builder::like(automaton);
    for (state, delay) in automaton.states().zip(delays) {
        for transition in automaton.transitions(state).filter(|&transition| !automaton.label(transition).is_timed()) {
            builder.transition(automaton.label_id(transition), automaton.branches(transition).iter().copied());
        }
        if let Some((wait, target)) = delay {
            let label = builder.labels.intern(if is_fixed { Label::Delay(wait) } else { Label::Rate(wait.inverse()) });
            builder.transition_to(label, &target);
        }
        builder.end_state_within(0, meter)?;
    }
    let mut merged = builder.finish(automaton.initial.clone()).trimmed();
    for state in shortened {
        merged.map.set(state, &Distribution::default());
    }
    Ok(merged)
}
