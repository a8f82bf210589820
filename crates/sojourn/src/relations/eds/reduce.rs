//! Shrinks one component modulo `eds`. The result never has more states, but need not be the smallest.

use super::{Forest, Merging, Method, Trees};
use crate::automaton::{
    Automaton, Builder, Component, Distribution, Label, LabelId, Network, Numbered, Reduction, Rest, State,
};
use crate::budget::{Meter, Work, cost, share};
use crate::number::Q;
use crate::question::Claim;
use crate::relations::weak::compare_roots;
use crate::relations::{Audience, Pair};
use std::rc::Rc;

const GUARD: Label = Label::Marker("guard");

pub(crate) fn reduce(automaton: &Automaton, audience: Audience, meter: &mut Meter) -> Work<Reduction> {
    let mut so_far = Reduction::identity(automaton.clone());
    loop {
        let mut smaller = safe_quotient(&so_far.automaton, audience, meter)?;
        loop {
            let trees = Trees::new(&Rc::new(smaller.automaton.clone()), meter)?;
            let waits = |state| trees.delay(state).is_some();
            match meter.attempt(meter.share(share::MERGE_DELAYS), |meter| {
                merge_delays(&smaller.automaton, waits, waits, meter)
            })? {
                Some(merged) if merged.automaton.len() < smaller.automaton.len() => smaller = smaller.then(merged),
                _ => break,
            }
        }
        if smaller.automaton.len() >= so_far.automaton.len() {
            return Ok(so_far);
        }
        so_far = so_far.then(smaller);
    }
}

/// **Theorem 3.10** says that on one component `weak` implies `eds`. That fails where a state offers both `tau` and an
/// action, so only without such states is the weak quotient sure to keep `eds`. With them it must be confirmed, or else
/// it is taken again with their `tau` steps made visible.
fn safe_quotient(automaton: &Automaton, audience: Audience, meter: &mut Meter) -> Work<Reduction> {
    let is_mixed = |state| automaton.has_tau(state) && automaton.offers_action(state);
    let weak = audience.weak_quotient(automaton, Rest::Loops, meter)?;
    if !automaton.states().any(is_mixed)
        || meter.attempt(meter.share(share::CONFIRM), |meter| is_confirmed(automaton, &weak.automaton, meter))?
            == Some(true)
    {
        return Ok(weak);
    }
    let mut builder = Builder::like(automaton);
    let guard = builder.labels.intern(GUARD);
    for state in automaton.states() {
        let tau = if is_mixed(state) { guard } else { LabelId::TAU };
        for step in automaton.steps(state) {
            let label = if automaton.is_tau(step) { tau } else { automaton.label_id(step) };
            builder.step(label, automaton.branches(step).iter().copied());
        }
        builder.end_state();
    }
    let guarded = audience.weak_quotient(&builder.finish(automaton.initial.clone()), Rest::Loops, meter)?;
    let unguarded =
        guarded.automaton.relabelled(|label| Some(if *label == GUARD { Label::Tau } else { label.clone() }));
    let unguarded = Reduction::renumbering(unguarded, guarded.automaton.len());
    Ok(guarded.then(unguarded))
}

/// Matches two automata step by step, from each of their initial distributions in turn.
fn is_confirmed(left: &Automaton, right: &Automaton, meter: &mut Meter) -> Work<bool> {
    for start in 0..left.initial.len() {
        let [left, right] = [left, right].map(|automaton| {
            let mut automaton = automaton.clone();
            automaton.initial = vec![automaton.initial[start].clone()];
            Network::sequential(Component::new(automaton, Numbered))
        });
        let pair = Pair { rest: Rest::Loops, ..Pair::new([&left, &right]) };
        let (arena, _) = Forest::new(pair, meter)?.arena(&Method::Stepwise(Merging::None), 0, meter)?;
        if compare_roots(&arena.automaton, meter)? == Claim::Different {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Adds to the delay of each state that `may_grow` the shortest delay that follows it, if all its successors are
/// `absorbable`. Those that wait no longer are then skipped. The others wait that much less, so nothing else may lead to
/// them. Keeps what is still reachable.
pub(crate) fn merge_delays(
    automaton: &Automaton,
    may_grow: impl Fn(State) -> bool,
    absorbable: impl Fn(State) -> bool,
    meter: &mut Meter,
) -> Work<Reduction> {
    let timed = |state| {
        let step = automaton.timed_step(state)?;
        Some((automaton.label(step).mean_duration()?, automaton.target(step)))
    };
    let mut delays: Vec<Option<(Q, Distribution)>> = automaton.states().map(timed).collect();
    // At least as many as the steps that lead to each state.
    let mut entries = vec![0u32; automaton.len()];
    let starts = automaton.initial.iter().flat_map(Distribution::keys);
    for state in automaton.all_steps().flat_map(|step| automaton.successors(step)).chain(starts) {
        entries[state] += 1;
    }
    for state in automaton.states().rev().filter(|&state| may_grow(state)) {
        let Some((wait, target)) = &delays[state] else { continue };
        let delay_of = |next: State| delays[next].as_ref().filter(|_| absorbable(next));
        // `None` is less than any wait.
        let Some(least) = target.keys().map(|next| Some(&delay_of(next)?.0)).min().flatten().cloned() else { continue };
        let skipped = |next: State| delay_of(next).filter(|(wait, _)| *wait == least).map(|(_, beyond)| beyond);
        let longer: Vec<State> = target.keys().filter(|&next| skipped(next).is_none()).collect();
        if longer.iter().any(|&next| entries[next] > 1 || next == state) {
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
            delays[next].iter_mut().for_each(|(wait, _)| *wait = &*wait - &least);
        }
    }
    let is_fixed = automaton.has_delays();
    let mut builder = Builder::like(automaton);
    for (state, delay) in automaton.states().zip(delays) {
        for step in automaton.steps(state).filter(|&step| !automaton.label(step).is_timed()) {
            builder.step(automaton.label_id(step), automaton.branches(step).iter().copied());
        }
        if let Some((wait, target)) = delay {
            let label = builder.labels.intern(if is_fixed { Label::Delay(wait) } else { Label::Rate(wait.inverse()) });
            builder.step_to(label, &target);
        }
        builder.end_state_within(0, meter)?;
    }
    Ok(builder.finish(automaton.initial.clone()).trimmed())
}
