//! Shrinks one component modulo `eds`. The result never has more states, but need not be the smallest.

use super::{Forest, Merging, Method, Trees};
use crate::automaton::{
    Automaton, Builder, Component, Distribution, Label, LabelId, Network, Numbered, Reduction, Rest, State,
};
use crate::budget::{Meter, Work, cost, share};
use crate::number::Q;
use crate::question::Claim;
use crate::relations::Pair;
use crate::relations::weak::{compare_roots, weak_quotient};
use std::rc::Rc;

const GUARD: Label = Label::Marker("guard");

pub(crate) fn reduce(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let mut so_far = Reduction::identity(automaton.clone());
    loop {
        let mut smaller = safe_quotient(&so_far.automaton, meter)?;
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
fn safe_quotient(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let is_mixed = |state| automaton.has_tau(state) && automaton.offers_action(state);
    let weak = weak_quotient(automaton, Rest::Loops, meter)?;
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
    let guarded = weak_quotient(&builder.finish(automaton.initial.clone()), Rest::Loops, meter)?;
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

/// Adds to the delay of each state that `may_grow` the delay that follows it, if all its successors are `absorbable`
/// and wait equally long. Keeps what is still reachable.
pub(crate) fn merge_delays(
    automaton: &Automaton,
    may_grow: impl Fn(State) -> bool,
    absorbable: impl Fn(State) -> bool,
    meter: &mut Meter,
) -> Work<Reduction> {
    let timed = |state| automaton.timed_step(state).map(|step| (automaton.label(step).clone(), automaton.target(step)));
    let mut delays: Vec<Option<(Label, Distribution)>> = automaton.states().map(timed).collect();
    for state in automaton.states().rev().filter(|&state| may_grow(state)) {
        let Some((label, target)) = &delays[state] else { continue };
        let following =
            target.iter().map(|(next, weight)| Some((delays[*next].as_ref().filter(|_| absorbable(*next))?, weight)));
        let Some(following) = following.collect::<Option<Vec<_>>>() else { continue };
        let next_label = &following[0].0.0;
        if following.iter().all(|((other, _), _)| other == next_label) {
            let total: Q = [label, next_label].into_iter().filter_map(Label::mean_duration).sum();
            let label =
                if matches!(label, Label::Rate(_)) { Label::Rate(total.inverse()) } else { Label::Delay(total) };
            meter.pay(cost::MERGED_DELAY, following.iter().map(|((_, target), _)| target.len()).sum())?;
            delays[state] =
                Some((label, following.iter().flat_map(|((_, target), weight)| target.scaled(weight)).collect()));
        }
    }
    let mut builder = Builder::like(automaton);
    for (state, delay) in automaton.states().zip(delays) {
        for step in automaton.steps(state).filter(|&step| !automaton.label(step).is_timed()) {
            builder.step(automaton.label_id(step), automaton.branches(step).iter().copied());
        }
        if let Some((label, target)) = delay {
            let label = builder.labels.intern(label);
            builder.step_to(label, &target);
        }
        builder.end_state_within(0, meter)?;
    }
    Ok(builder.finish(automaton.initial.clone()).trimmed())
}
