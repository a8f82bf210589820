//! Reductions that keep ν and cost little more than a pass over the automaton.

use crate::automaton::{Automaton, Distribution, Reduction, State, TauLoops};
use crate::budget::{Meter, Work, cost};
use crate::relations::signature::branching_quotient;
use crate::solve::Sccs;

/// Removes states that only pass on, collapses cycles of sure `tau` steps, and takes the branching quotient.
/// Initial states stay states. A result without `tau` is minimal modulo `strong`.
pub(super) fn reduce(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let mut so_far = bypass(automaton, meter)?;
    loop {
        let current = so_far.as_ref().map_or(automaton, |reduction| &reduction.automaton);
        meter.pay(cost::TAU_CYCLES, current.size())?;
        let graph = current.graph(|_, step| current.is_tau(step) && current.sure_target(step).is_some());
        let cycles = Sccs::from_last(&graph);
        let is_acyclic = !current.states().any(|state| cycles.is_cyclic(state.0, &graph));
        let next =
            if is_acyclic { branching_quotient(current, &cycles, meter) } else { collapse(current, &cycles, meter) }?;
        // Dropping the last `tau` steps that only loop can make more states equal.
        let is_done = is_acyclic && (next.automaton.has_any_tau() || !current.has_any_tau());
        let next = match so_far {
            Some(earlier) => earlier.then(next),
            None => next,
        };
        if is_done {
            return Ok(next);
        }
        so_far = Some(next);
    }
}

fn collapse(automaton: &Automaton, cycles: &Sccs, meter: &mut Meter) -> Work<Reduction> {
    let steps = cycles.members.iter().map(|members| members.iter().flat_map(|&member| automaton.steps(State(member))));
    automaton.image(
        steps,
        cycles.of.iter().map(|&cycle| Distribution::unit(State(cycle))).collect(),
        TauLoops::Remove,
        meter,
    )
}

/// Replaces each state whose only step is one `tau` by the target of that step, unless such states form a cycle.
/// Also conditions each `tau` on leaving its source. `None` if there is nothing to do.
fn bypass(automaton: &Automaton, meter: &mut Meter) -> Work<Option<Reduction>> {
    let only_tau = |state: State| {
        let first = automaton.taus(state).next().filter(|_| automaton.steps(state).len() == 1);
        first.filter(|&step| automaton.sure_target(step) != Some(state))
    };
    let mut passes: Vec<bool> = automaton.states().map(|state| only_tau(state).is_some()).collect();
    for root in automaton.initial.iter().filter_map(Distribution::point) {
        passes[root] = false;
    }
    let retries = |state: State| {
        automaton
            .taus(state)
            .any(|step| automaton.branches(step).len() > 1 && automaton.successors(step).any(|s| s == state))
    };
    // A few sure steps are not worth a copy of the automaton, since the branching quotient removes them too.
    if !automaton.has_chance() || !(passes.contains(&true) || automaton.states().any(retries)) {
        return Ok(None);
    }
    let order = Sccs::new(&automaton.graph(|state, _| passes[state]));
    for &state in order.members.iter().filter(|cycle| cycle.len() > 1).flatten() {
        passes[state as usize] = false;
    }
    let survivors: Vec<State> = automaton.states().filter(|&state| !passes[state]).collect();
    let mut map = vec![Distribution::default(); automaton.len()];
    for (number, &state) in survivors.iter().enumerate() {
        map[state] = Distribution::unit(State::new(number));
    }
    for state in order.members.items().iter().map(|&state| State(state)).filter(|&state| passes[state]) {
        if let Some(step) = only_tau(state) {
            map[state] = automaton.target(step).leaving(&state).through(&map);
            meter.pay(cost::BYPASS, map[state].len())?;
        }
    }
    automaton.image(survivors.into_iter().map(|state| automaton.steps(state)), map, TauLoops::Remove, meter).map(Some)
}
