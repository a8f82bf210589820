//! Shrinks one component modulo `eds`. The result never has more states, but need not be the smallest.

use super::{Absorbing, Forest, Method, Trees, merge_delays};
use crate::Pair;
use crate::weak::{compare_roots, weak_quotient};
use sojourn_base::automaton::{Automaton, Builder, Component, Label, LabelId, Network, Numbered, Reduction, Rest};
use sojourn_base::budget::{Meter, Work, share};
use sojourn_base::question::Claim;
use std::rc::Rc;

const GUARD: Label = Label::Marker("guard");

pub fn reduce(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let mut so_far = Reduction::identity(automaton.clone());
    loop {
        let merged = safe_quotient(&so_far.automaton, meter)?;
        let mut smaller = with_merged_delays(merged, Absorbing::Whole, meter)?;
        // Absorbing part of a delay is the last resort, since the remainder may no longer merge with another delay.
        if smaller.automaton.len() >= so_far.automaton.len() {
            smaller = with_merged_delays(Reduction::identity(so_far.automaton.clone()), Absorbing::Part, meter)?;
        }
        if smaller.automaton.len() >= so_far.automaton.len() {
            return Ok(so_far);
        }
        so_far = so_far.then(smaller);
    }
}

/// Merges delays again and again, as long as that removes states.
fn with_merged_delays(mut so_far: Reduction, absorbing: Absorbing, meter: &mut Meter) -> Work<Reduction> {
    loop {
        let trees = Trees::new(&Rc::new(so_far.automaton.clone()), meter)?;
        let waits = |state| trees.delay(state).is_some();
        let merge = |meter: &mut Meter| merge_delays(&so_far.automaton, &waits, &waits, absorbing, meter);
        match meter.attempt(meter.share(share::MERGE_DELAYS), merge)? {
            Some(merged) if merged.automaton.len() < so_far.automaton.len() => so_far = so_far.then(merged),
            _ => return Ok(so_far),
        }
    }
}

/// **Theorem 3.10** says that on one component `weak` implies `eds`. That fails where a state offers both `tau` and an
/// action, so only without such states is the weak quotient sure to keep `eds`. With them it must be confirmed, or else
/// it is taken again with their `tau` transitions made visible.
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
        for transition in automaton.transitions(state) {
            let label = if automaton.is_tau(transition) { tau } else { automaton.label_id(transition) };
            builder.transition(label, automaton.branches(transition).iter().copied());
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
        let (arena, _) = Forest::new(pair, meter)?.arena(&Method::PLAIN, 0, meter)?;
        if compare_roots(&arena.automaton, meter)? == Claim::Different {
            return Ok(false);
        }
    }
    Ok(true)
}
