//! The page draws and samples moves, and the verdicts are about steps. The two must be the same thing.

use crate::generate::{PARALLEL, model, operator};
use crate::{for_all, meter, network};
use proptest::prelude::*;
use sojourn_base::automaton::{Label, Move, Product, State};
use sojourn_base::collections::Set;
use sojourn_base::number::{Q, Vector};

/// `#` stands for a parallel operator.
const PROCESSES: &[&str] = &[
    "Both",
    "S0 # C0",
    "hide {a} in S0",
    "hide {a, b} in S0 # C0",
    "(hide {a} in S0 # C0) # T0",
    "hide {b} in (hide {a} in S0 # C0) # C0",
    "c . flat(S0 # C0) + rate(3) . {1/3: T0, 2/3: (hide {a} in C0)} + (hide {b} in T0)",
];

type Steps = Set<(Label, Vector<Vec<State>>)>;

/// Adds the rates up to one race, as an automaton does.
fn as_steps(moves: &[Move<Vec<State>>]) -> Steps {
    let (mut transitions, mut rates) = (Steps::default(), Vec::new());
    for each in moves {
        match &each.label {
            Label::Rate(rate) => rates.extend(each.targets.iter().map(|(next, mass)| (next.clone(), rate * mass))),
            label => drop(transitions.insert((label.clone(), each.targets.iter().cloned().collect()))),
        }
    }
    let rates: Vector<Vec<State>> = rates.into_iter().collect();
    let total: Q = rates.mass();
    if total.is_positive() {
        transitions.insert((Label::Rate(total.clone()), rates.scaled(&total.inverse()).collect()));
    }
    transitions
}

#[test]
fn the_moves_of_a_state_add_up_to_its_steps() {
    let inputs = (model(PARALLEL, 5), operator(), prop::sample::select(PROCESSES));
    for_all(400, inputs, |((_, text), operator, process), tally| {
        let network = network(&text, &process.replace('#', operator));
        let mut product = Product::new(&network);
        product.start();
        let (automaton, tuples) = product.complete(&mut meter()).unwrap();
        let tuple = |state: State| tuples.get(state).collect::<Vec<State>>();
        for state in automaton.states() {
            let moves = network.moves(&tuple(state), &mut meter()).unwrap();
            let transition = |transition| {
                (automaton.label(transition).clone(), automaton.target(transition).map_keys(|&next| tuple(next)))
            };
            prop_assert_eq!(as_steps(&moves), automaton.transitions(state).map(transition).collect::<Steps>());
            for each in &moves {
                prop_assert!(each.hidden.is_empty() || each.label == Label::Tau && process.contains("hide"));
                match each.label {
                    Label::Rate(_) if each.targets.len() > 1 => tally.saw("a rate with a coin"),
                    Label::Tau if !each.hidden.is_empty() => tally.saw("a hidden action"),
                    _ => {}
                }
            }
        }
        Ok(())
    })
    .at_least(100, "a rate with a coin")
    .at_least(500, "a hidden action");
}
