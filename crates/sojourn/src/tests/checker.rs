//! What reductions keep for a model checker, by value iteration in floating point.

use super::generate::{Flavour, model};
use super::{for_all, meter, network, plainly};
use crate::automaton::{Automaton, State};
use crate::question::Relation;
use crate::relations::weak::weak_quotient;
use crate::relations::{Risk, WeakQuotient, checker_quotient, minimize};
use proptest::prelude::*;

/// A state's labels `x` and `y`, and its choices with their mean durations. Any action takes the place of the rates.
struct Row {
    labels: [bool; 2],
    choices: Vec<(f64, Vec<(usize, f64)>)>,
}

fn rows(automaton: &Automaton) -> Vec<Row> {
    let row = |state: State| {
        let label = |step| automaton.state_label_of(state, step);
        let mut steps: Vec<_> = automaton.steps(state).filter(|&step| label(step).is_none()).collect();
        if steps.len() > 1 {
            steps.retain(|&step| !automaton.label(step).is_timed());
        }
        let choice = |step| {
            let targets = automaton.weighted_successors(step).map(|(next, mass)| (next.index(), mass.float()));
            (automaton.label(step).mean_duration().map_or(0.0, |mean| mean.float()), targets.collect())
        };
        let labels = ["x", "y"].map(|name| automaton.steps(state).any(|step| label(step) == Some(name)));
        Row { labels, choices: steps.into_iter().map(choice).collect() }
    };
    automaton.states().map(row).collect()
}

type Best = fn(f64, f64) -> f64;

/// The least solution in which a state has its `fixed` value, or else that of its best choice.
fn solve(rows: &[Row], fixed: impl Fn([bool; 2]) -> Option<f64>, price_of_time: f64, best: Best) -> Vec<f64> {
    let (mut values, mut change) = (vec![0.0; rows.len()], 1.0);
    while change > 1e-12 {
        change = 0.0;
        for (state, row) in rows.iter().enumerate() {
            let worth = |(time, targets): &(f64, Vec<(usize, f64)>)| {
                time * price_of_time + targets.iter().map(|&(next, mass)| mass * values[next]).sum::<f64>()
            };
            let value = fixed(row.labels).or_else(|| row.choices.iter().map(worth).reduce(best)).unwrap_or(0.0);
            change += value - std::mem::replace(&mut values[state], value);
        }
    }
    values
}

fn answers(automaton: &Automaton) -> Vec<f64> {
    let sets: [fn([bool; 2]) -> bool; 5] = [|_| true, |[x, _]| x, |[_, y]| y, |[x, _]| !x, |[x, y]| x && !y];
    let (rows, root, mut answers) = (rows(automaton), automaton.root().unwrap().index(), Vec::new());
    for goal in sets {
        for best in [f64::min as Best, f64::max] {
            let until = |before: fn([bool; 2]) -> bool| {
                solve(&rows, |it| (goal(it) || !before(it)).then(|| f64::from(goal(it))), 0.0, best)[root]
            };
            answers.extend(sets.map(until));
        }
        // Expected times are finite where every scheduler gets there. Other states are left out, so that the sums end.
        let surely = solve(&rows, |it| goal(it).then_some(1.0), 0.0, f64::min);
        let finite = |(row, chance): (&Row, &f64)| Row {
            labels: row.labels,
            choices: if *chance > 1.0 - 1e-7 { row.choices.clone() } else { Vec::new() },
        };
        let rows: Vec<Row> = rows.iter().zip(&surely).map(finite).collect();
        answers.extend(
            [f64::min as Best, f64::max].map(|best| solve(&rows, |it| goal(it).then_some(0.0), 1.0, best)[root]),
        );
    }
    answers
}

/// Gives each state `T<n>` the labels that the `n`-th number stands for.
fn labelled(mut text: String, numbers: &[u8]) -> String {
    for (state, &number) in numbers.iter().enumerate() {
        for (label, _) in [("x", [1, 2, 3]), ("y", [3, 4, 4])].iter().filter(|(_, own)| own.contains(&number)) {
            text = text.replace(&format!("\nT{state} = "), &format!("\nT{state} = \"@{label}\" . T{state} + "));
        }
    }
    text
}

#[test]
fn answers_stay_or_there_is_a_warning() {
    let flavours = &[Flavour::Markov, Flavour::Markov, Flavour::Tangled];
    for_all(1500, (model(flavours, 7), prop::collection::vec(0..9u8, 12)), |((_, text), numbers), tally| {
        let before = network(&labelled(text, &numbers), "T0");
        let reduce =
            |relation, quotient: WeakQuotient| minimize(before.clone(), relation, quotient, &mut meter()).unwrap();
        let expected = answers(&before.components[0].automaton);
        let agrees =
            |automaton: &Automaton| answers(automaton).iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-6);
        let strong = reduce(Relation::Strong, weak_quotient).after.most_states();
        for relation in [Relation::Weak, Relation::Eds] {
            let safe = reduce(relation, checker_quotient).after;
            prop_assert!(agrees(&safe.components[0].automaton), "{relation}");
            prop_assert_eq!(plainly(&before, relation, &safe), Some(true), "{}", relation);
            prop_assert!(safe.most_states() <= strong);
            tally.saw(if safe.most_states() < strong { "smaller than strong" } else { "as large as strong" });

            let plain = reduce(relation, weak_quotient);
            match (agrees(&plain.after.components[0].automaton), Risk::of(&plain, relation, &mut meter()).unwrap()) {
                (false, None) => prop_assert!(false, "{relation}: the answers change without a warning"),
                (false, Some(_)) => tally.saw("changed"),
                (true, Some(_)) => tally.saw("a warning, though these answers stay"),
                (true, None) => tally.saw("no warning"),
            }
        }
        Ok(())
    })
    .at_least(550, "smaller than strong")
    .at_least(310, "changed")
    .at_least(950, "no warning")
    .at_most(700, "a warning, though these answers stay");
}
