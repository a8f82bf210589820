//! What stays the same where state labels are facts: by value iteration in floating point, and by the exact measures.

use crate::generate::{Flavour, model};
use crate::{BUDGET, closed, decided, for_all, meter, network, plainly};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Automaton, Network, State, StateLabels};
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_measures::{Circumstances, Exactness, Goal, Measure, Measurer, Promise, Schedulers, Sense, Timing};
use sojourn_relations::{Decision, minimize};

/// A state's labels `x` and `y`, and its choices with their mean durations. Any action takes the place of the rates.
struct Row {
    labels: [bool; 2],
    choices: Vec<(f64, Vec<(usize, f64)>)>,
}

fn rows(automaton: &Automaton) -> Vec<Row> {
    let row = |state: State| {
        let label = |transition| automaton.state_label_of(state, transition);
        let mut transitions: Vec<_> =
            automaton.transitions(state).filter(|&transition| label(transition).is_none()).collect();
        if transitions.len() > 1 {
            transitions.retain(|&transition| !automaton.label(transition).is_timed());
        }
        let choice = |transition| {
            let targets = automaton.weighted_successors(transition).map(|(next, mass)| (next.index(), mass.float()));
            (automaton.label(transition).mean_duration().map_or(0.0, |mean| mean.float()), targets.collect())
        };
        let labels =
            ["x", "y"].map(|name| automaton.transitions(state).any(|transition| label(transition) == Some(name)));
        Row { labels, choices: transitions.into_iter().map(choice).collect() }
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

/// Gives the states `S<n>` and `T<n>` the labels that the `n`-th number stands for.
fn labelled(text: &str, numbers: &[u8], root: &str) -> Network {
    let mut text = format!("#| labels: facts\n{text}");
    for (state, &number) in numbers.iter().enumerate() {
        for (label, _) in [("x", [1, 2, 3]), ("y", [3, 4, 4])].iter().filter(|(_, own)| own.contains(&number)) {
            for name in [format!("S{state}"), format!("T{state}")] {
                text = text.replace(&format!("\n{name} = "), &format!("\n{name} = \"@{label}\" . {name} + "));
            }
        }
    }
    network(&text, root)
}

fn as_offers(network: &Network) -> Network {
    Network { state_labels: StateLabels::Offers, ..network.clone() }
}

fn have_the_same_answers(pair: [&Network; 2]) -> bool {
    let [left, right] = pair.map(|network| answers(&closed(network).0));
    left.iter().zip(right).all(|(one, other)| (one - other).abs() < 1e-6)
}

/// A checker's answers, and all that the page promises.
fn all_stays(pair: [&Network; 2], relation: Relation) -> TestCaseResult {
    prop_assert!(have_the_same_answers(pair), "{relation}");
    let (models, counts_steps) = (pair.map(|network| closed(network).0), !pair[0].has_time());
    let has_fixed_delays = pair[0].automata().any(Automaton::has_delays);
    let promise = Promise::new(
        relation,
        Circumstances { labels_are_facts: true, counts_steps, has_fixed_delays, ..Default::default() },
    );
    let timing = if counts_steps { Timing::Steps } else { Timing::Delays };
    for goal in ["@x", "@y", "a"] {
        let measurers =
            models.each_ref().map(|model| Measurer::new(model, Goal(goal.into()), timing, Exactness::UpTo(BUDGET)));
        for measure in measurers[0].measures().into_iter().chain([Measure::Within]) {
            for sense in Sense::BOTH.into_iter().filter(|&sense| promise.keeps(measure, sense)) {
                for schedulers in [Schedulers::All, Schedulers::Fair] {
                    let find = |it: &Measurer| it.find(measure, &Q::ONE, sense, schedulers, &mut meter()).unwrap();
                    prop_assert!(
                        !find(&measurers[0]).differs_from(&find(&measurers[1])),
                        "{relation}: {measure} of {goal}, {schedulers}"
                    );
                }
            }
        }
    }
    Ok(())
}

const FLAVOURS: &[Flavour] =
    &[Flavour::Markov, Flavour::Markov, Flavour::Markov, Flavour::Tangled, Flavour::Plain, Flavour::Fixed];

#[test]
fn a_reduction_keeps_the_answers_and_is_equivalent_to_its_model() {
    for_all(1500, (model(FLAVOURS, 7), prop::collection::vec(0..9u8, 12)), |((flavour, text), numbers), tally| {
        let before = labelled(&text, &numbers, "T0");
        let reduce = |network: &Network, relation| minimize(network.clone(), relation, &mut meter()).unwrap().after;
        let strong = reduce(&before, Relation::Strong);
        for &relation in &flavour.relations()[1..] {
            let after = reduce(&before, relation);
            all_stays([&before, &after], relation)?;
            for other in [&after, &strong] {
                prop_assert!(!matches!(decided(&before, relation, other), Decision::Different), "{relation}");
            }
            prop_assert_ne!(plainly(&as_offers(&before), relation, &as_offers(&after)), Some(false), "{}", relation);
            prop_assert!(after.most_states() <= strong.most_states());
            tally.saw(if after.most_states() < strong.most_states() {
                "smaller than strong"
            } else {
                "as large as strong"
            });
            if !have_the_same_answers([&before, &reduce(&as_offers(&before), relation)]) {
                tally.saw("the relation's own quotient changes them");
            }
        }
        Ok(())
    })
    .at_least(550, "smaller than strong")
    .at_least(310, "the relation's own quotient changes them");
}

#[test]
fn equivalent_models_have_the_same_answers() {
    for_all(2500, (model(FLAVOURS, 6), prop::collection::vec(0..9u8, 7)), |((flavour, text), numbers), tally| {
        let [left, right] = ["S0", "T0"].map(|root| labelled(&text, &numbers, root));
        for &relation in &flavour.relations()[1..] {
            if matches!(decided(&left, relation, &right), Decision::Equivalent) {
                all_stays([&left, &right], relation)?;
                let is_strong = matches!(decided(&left, Relation::Strong, &right), Decision::Equivalent);
                tally.saw(if is_strong { "strongly bisimilar" } else { "equivalent, but not strongly" });
            } else if plainly(&as_offers(&left), relation, &as_offers(&right)) == Some(true) {
                tally.saw("equivalent only with labels as offers");
            }
        }
        Ok(())
    })
    .at_least(300, "equivalent, but not strongly")
    .at_least(100, "equivalent only with labels as offers");
}
