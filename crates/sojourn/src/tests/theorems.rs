//! What the paper claims, and what our readings of it imply. Each test also counts how often its premise held.

use super::generate::{ALL, Flavour, PARALLEL, model, operator};
use super::{network, plainly, seeded, started_in};
use crate::automaton::{Automaton, Label, Network, State};
use crate::question::Relation::{self, Eds, Strong, Timed, Weak};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::cell::Cell;

/// `law` gives pairs of a premise and a conclusion. An undecided conclusion is no counterexample.
fn holds<S: Strategy>(cases: u32, inputs: S, law: impl Fn(S::Value) -> Vec<(Option<bool>, Option<bool>)>) {
    let confirmed = Cell::new(0);
    let result = TestRunner::new(seeded(cases)).run(&inputs, |input| {
        for (_, conclusion) in law(input).into_iter().filter(|(premise, _)| *premise == Some(true)) {
            prop_assert_ne!(conclusion, Some(false));
            confirmed.set(confirmed.get() + u32::from(conclusion.is_some()));
        }
        Ok(())
    });
    result.unwrap();
    assert!(confirmed.get() >= cases / 10, "the premise held only {} times", confirmed.get());
}

fn starts(whole: &Network) -> Vec<Network> {
    whole.components[0].automaton.states().map(|state| started_in(whole, &[state])).collect()
}

/// One relation implies another, on all pairs of states of the automata that `qualify`.
fn implies(flavours: &'static [Flavour], finer: Relation, coarser: Relation, qualifies: fn(&Automaton, State) -> bool) {
    holds(300, model(flavours, 5), |(_, text)| {
        let whole = network(&text, "Both");
        let automaton = &whole.components[0].automaton;
        let states =
            if automaton.states().all(|state| qualifies(automaton, state)) { starts(&whole) } else { Vec::new() };
        let pairs =
            states.iter().enumerate().flat_map(|(at, left)| states[..at].iter().map(move |right| (left, right)));
        pairs
            .filter(|(l, r)| plainly(l, finer, r) == Some(true))
            .map(|(l, r)| (Some(true), plainly(l, coarser, r)))
            .collect()
    });
}

fn is_congruence(relation: Relation, contexts: &'static [&'static str]) {
    holds(300, (model(PARALLEL, 5), operator()), |((_, text), operator)| {
        let premise = plainly(&network(&text, "S0"), relation, &network(&text, "T0"));
        let within = |context: &str, side: &str| network(&text, &context.replace('P', side).replace('#', operator));
        let conclusion = |context: &&str| (premise, plainly(&within(context, "S0"), relation, &within(context, "T0")));
        contexts.iter().filter(|_| premise == Some(true)).map(conclusion).collect()
    });
}

#[test]
fn theorem_3_8_eds_is_an_equivalence() {
    holds(150, (model(PARALLEL, 4), operator()), |((_, text), operator)| {
        let all = ["S0", "T0", "S1", "T1"]
            .map(|side| [side.into(), format!("{side} {operator} C0"), format!("{side} ||| {side}")]);
        let all: Vec<Network> = all.iter().flatten().map(|process| network(&text, process)).collect();
        let related: Vec<Vec<_>> =
            all.iter().map(|left| all.iter().map(|right| plainly(left, Eds, right)).collect()).collect();
        let mut laws = Vec::new();
        for (a, b) in (0..all.len()).flat_map(|a| (0..all.len()).map(move |b| (a, b))) {
            laws.extend([(Some(a == b), related[a][b]), (related[a][b], related[b][a])]);
            laws.extend(
                (0..all.len()).map(|c| (related[a][b].zip(related[b][c]).map(|(ab, bc)| ab && bc), related[a][c])),
            );
        }
        laws
    });
}

#[test]
fn theorem_3_9_eds_is_a_congruence_for_parallel_composition() {
    is_congruence(Eds, &["P # C0", "C0 # P"]);
}

#[test]
fn strong_and_weak_are_congruences_for_every_operator() {
    for relation in [Strong, Weak] {
        is_congruence(relation, &["P # C0", "flat(P # C0)", "hide {a} in P # C0"]);
    }
}

#[test]
fn strong_implies_weak() {
    implies(ALL, Strong, Weak, |_, _| true);
}

#[test]
fn strong_implies_eds_on_one_component() {
    implies(ALL, Strong, Eds, |_, _| true);
}

#[test]
fn theorem_3_10_holds_where_no_state_offers_both_tau_and_an_action() {
    implies(PARALLEL, Weak, Eds, |a, state| {
        !(a.has_tau(state) && a.steps(state).any(|s| matches!(a.label(s), Label::Action(_))))
    });
}

#[test]
fn theorem_4_3_eds_implies_timed_without_choices_of_tau() {
    implies(&[Flavour::Fixed], Eds, Timed, |automaton, state| automaton.taus(state).count() <= 1);
}
