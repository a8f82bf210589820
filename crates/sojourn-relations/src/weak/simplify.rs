//! Reductions that keep ν and cost little more than a pass over the automaton.

use super::cycles::greatest_values;
use super::has_many_coins;
use sojourn_base::automaton::{Automaton, Distribution, Reduction, State, StateMap, TauLoops};
use sojourn_base::budget::{Meter, Work, cost, share};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{Q, Vector};
use sojourn_base::refine::{branching_quotient, strong_quotient};
use sojourn_base::solve::{Choice, Sccs, StoppingProblem};

/// Bypassing a cycle costs one linear system for each exit, and gives each of its states a branch to every exit.
const MOST_EXITS: usize = 16;

/// Bypasses states that have just one `tau`, collapses cycles of Dirac `tau`s, and takes the branching quotient.
/// Initial states stay states. A result without `tau` is minimal modulo `strong`.
pub(super) fn reduce(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    // A state behind many coins becomes a mixture of all their ends, so equal ends are merged first.
    let mut so_far = has_many_coins(automaton).then(|| strong_quotient(automaton, meter)).transpose()?;
    if let Some(bypassed) = bypass(so_far.as_ref().map_or(automaton, |lumped| &lumped.automaton), meter)? {
        so_far = Some(bypassed.after(so_far));
    }
    loop {
        let current = so_far.as_ref().map_or(automaton, |reduction| &reduction.automaton);
        if !current.has_any_tau() {
            let last = strong_quotient(current, meter)?;
            return Ok(last.after(so_far));
        }
        meter.pay(cost::TAU_CYCLES, current.size())?;
        let graph =
            current.graph(|_, transition| current.is_tau(transition) && current.sure_target(transition).is_some());
        let cycles = Sccs::from_last(&graph);
        let is_acyclic = cycles.is_acyclic(&graph);
        let next =
            if is_acyclic { branching_quotient(current, &cycles, meter) } else { collapse(current, &cycles, meter) }?;
        // Dropping the last `tau` transitions that only loop can make more states equal.
        let is_done = is_acyclic && next.automaton.has_any_tau();
        let next = next.after(so_far);
        if is_done {
            return Ok(next);
        }
        so_far = Some(next);
    }
}

fn collapse(automaton: &Automaton, cycles: &Sccs, meter: &mut Meter) -> Work<Reduction> {
    let transitions =
        cycles.members.iter().map(|members| members.iter().flat_map(|&member| automaton.transitions(State(member))));
    automaton.image(transitions, cycles.of.iter().map(|&cycle| Some(State(cycle))).collect(), TauLoops::Remove, meter)
}

/// Replaces each state whose only transition is a `tau` by its target, and a cycle of such states by its absorption
/// probabilities. Also conditions each `tau` on leaving its source. `None` if there is nothing to do.
fn bypass(automaton: &Automaton, meter: &mut Meter) -> Work<Option<Reduction>> {
    let only_tau = |state: State| {
        let first = automaton.taus(state).next().filter(|_| automaton.transitions(state).len() == 1);
        first.filter(|&transition| automaton.sure_target(transition) != Some(state))
    };
    let mut passes: Vec<bool> = automaton.states().map(|state| only_tau(state).is_some()).collect();
    for root in automaton.initial.iter().filter_map(Distribution::as_dirac) {
        passes[root] = false;
    }
    let retries = |state: State| {
        automaton.taus(state).any(|transition| {
            automaton.branches(transition).len() > 1 && automaton.successors(transition).any(|s| s == state)
        })
    };
    // Without coins this is not worth a copy of the automaton, since the branching quotient removes such states too.
    if !automaton.has_chance() || !(passes.contains(&true) || automaton.states().any(retries)) {
        return Ok(None);
    }
    let order = Sccs::new(&automaton.graph(|state, _| passes[state]));
    let target = |state: State| only_tau(state).map(|transition| automaton.target(transition)).unwrap_or_default();
    let mut ways_out = Map::default();
    for cycle in order.members.iter().filter(|cycle| cycle.len() > 1) {
        match meter.attempt(meter.share(share::CYCLE), |meter| leave_cycle(cycle, &target, meter))?.flatten() {
            Some(ways) => ways_out.extend(cycle.iter().map(|&state| State(state)).zip(ways)),
            None => cycle.iter().for_each(|&state| passes[state as usize] = false),
        }
    }
    let survivors: Vec<State> = automaton.states().filter(|&state| !passes[state]).collect();
    let mut numbers = (0..).map(State);
    let mut map: StateMap = passes.iter().map(|&passes| if passes { None } else { numbers.next() }).collect();
    for state in order.members.items().iter().map(|&state| State(state)).filter(|&state| passes[state]) {
        map.follow(state, &ways_out.remove(&state).unwrap_or_else(|| target(state).leaving(&state)));
        meter.pay(cost::BYPASS, 0)?;
    }
    let reached =
        survivors.iter().flat_map(|&state| automaton.transitions(state)).flat_map(|it| automaton.successors(it));
    map.work_out(&mut reached.chain(automaton.initial.iter().flat_map(Distribution::keys)), meter)?;
    automaton
        .image(survivors.into_iter().map(|state| automaton.transitions(state)), map, TauLoops::Remove, meter)
        .map(Some)
}

/// For each state of a cycle, its absorption probabilities. `None` if the cycle has no exit, or too many.
fn leave_cycle(
    cycle: &[u32],
    target: &dyn Fn(State) -> Distribution,
    meter: &mut Meter,
) -> Work<Option<Vec<Distribution>>> {
    let members: Interner<State> = cycle.iter().map(|&state| State(state)).collect();
    let targets: Vec<Distribution> = members.iter().map(|&state| target(state)).collect();
    let exits: Interner<State> = targets.iter().flat_map(Vector::keys).filter(|it| !members.contains(it)).collect();
    if !(1..=MOST_EXITS).contains(&exits.len()) {
        return Ok(None);
    }
    let among = |states: &Interner<State>, target: &Distribution| {
        target.iter().filter_map(|(next, mass)| Some((states.get_index_of(next)? as u32, mass.clone()))).collect()
    };
    let choice = |target| vec![Choice { nodes: among(&members, target), exits: among(&exits, target) }];
    let (problem, mut columns) = (StoppingProblem::new(targets.iter().map(choice).collect()), Vec::new());
    for exit in &exits {
        let rewards: Vec<Q> = exits.iter().map(|other| Q::integer((other == exit).into())).collect();
        columns.push(greatest_values(&problem, &rewards, meter)?);
    }
    let way_out = |at: usize| exits.iter().zip(&columns).map(|(exit, column)| (*exit, column[at].clone())).collect();
    Ok(Some((0..members.len()).map(way_out).collect()))
}
