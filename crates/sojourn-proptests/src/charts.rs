//! Each bar and each bin of the duration chart, against runs of the automaton itself.

use crate::{for_all, meter, network};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Automaton, LabelId, Network, State};
use sojourn_base::budget::Meter;
use sojourn_base::number::{Duration, Q};
use sojourn_base::question::{Claim, Relation, Side};
use sojourn_base::refine::{Class, Mixture};
use sojourn_relations::evidence::{Analysis, Bins, Chart, ChartColumn, Duel, Grounds, IN_SIGHT, Mean};
use sojourn_relations::{Decision, Pair};
use std::collections::BTreeMap;

/// Two chains with the same coins, as `A0` and `B0`. Where `B` is not changed, it pays each delay of `A` in two halves.
/// Each state has a way on, so every run ends. Hidden steps may form cycles.
fn chains(has_choices: bool) -> impl Strategy<Value = String> {
    let rate = prop::sample::select(vec!["0", "1", "2", "3", "1/2", "7/3", "40"]);
    let odds = prop::sample::select(vec!["1/2", "1/3", "9/10", "1/12"]);
    let state = (rate, odds, 0..6usize, 0..3);
    (prop::collection::vec(state, 4), 0..12usize).prop_map(move |(states, changed)| {
        let mut text = String::from("A4 = ok . 0\nA5 = no . 0\nB4 = ok . 0\nB5 = no . 0\n");
        for (at, (rate, odds, other, kind)) in states.into_iter().enumerate() {
            let rate = if at == 0 && rate == "0" { "1" } else { rate };
            for name in ["A", "B"] {
                let delay = match (name, rate) {
                    ("B", _) if at == changed => "rate(5)".into(),
                    (_, "0") => "tau".into(),
                    ("A", _) => format!("rate({rate})"),
                    _ => format!("rate(2 * {rate}) . rate(2 * {rate})"),
                };
                let body = format!("{delay} . {{{odds}: {name}{}, 1 - {odds}: {name}{other}}}", at + 1);
                text += &match has_choices && kind == 0 {
                    true => format!("{name}{at} = tau . {body} + tau . rate(3) . {name}{}\n", at + 1),
                    false => format!("{name}{at} = {body}\n"),
                };
            }
        }
        text
    })
}

/// Class 0 offers `ok`, and class 1 `no`.
fn class_of(automaton: &Automaton, leaf: State) -> Class {
    Class(automaton.transitions(leaf).any(|it| automaton.label(it).to_string() == "no").into())
}

/// All durations of a chain are multiples of one over this.
const GRID: f64 = 1680.0;

/// The probability of each duration, in steps of the grid, and class. Runs are followed one transition at a time, up to
/// `until`, and for as long as they have any weight.
fn runs(automaton: &Automaton, until: f64) -> BTreeMap<(u64, Class), f64> {
    let (mut open, mut ended) = (BTreeMap::from([((0, State(0)), 1.0)]), BTreeMap::new());
    let mut rows = Vec::new();
    for state in automaton.states() {
        let only = automaton.transitions(state).next().filter(|_| !automaton.offers_action(state));
        rows.push(only.map(|only| {
            let delay = automaton.label(only).mean_duration().unwrap_or_default().float() * GRID;
            assert!((delay - delay.round()).abs() < 1e-9);
            (
                delay.round() as u64,
                automaton.weighted_successors(only).map(|(to, p)| (to, p.float())).collect::<Vec<_>>(),
            )
        }));
    }
    while let Some(((time, state), mass)) = open.pop_first().filter(|((time, _), _)| *time as f64 <= until * GRID + 0.5)
    {
        match &rows[state] {
            None => *ended.entry((time, class_of(automaton, state))).or_default() += mass,
            Some(_) if mass < 1e-30 => {}
            Some((delay, branches)) => {
                for (next, probability) in branches {
                    *open.entry((time + delay, *next)).or_default() += mass * probability;
                }
            }
        }
    }
    ended
}

/// The duel over each span of the left root, with its chart.
fn charts(sides: [&Network; 2]) -> Option<(Analysis, Vec<(Duel, Chart)>)> {
    let claim = match crate::decided(sides[0], Relation::Eds, sides[1]) {
        Decision::Equivalent => Claim::Equivalent,
        Decision::Different => Claim::Different,
        _ => return None,
    };
    let analyse = |meter: &mut Meter| {
        let mut analysis = Analysis::new(Pair::new(sides), Relation::Eds, claim, Default::default(), meter)?;
        analysis.classify(meter)?;
        analysis.confirm(claim, meter).map(|_| analysis)
    };
    let analysis = meter().within(10 * crate::BUDGET, analyse).ok()?;
    let classifier =
        |side: Side, at: &[State]| Some(Mixture::unit(class_of(&sides[side].components[0].automaton, at[0])));
    let roots = analysis.arena.roots();
    let chart = |span| {
        let duel = analysis.duel(roots, span, &mut meter()).unwrap().unwrap();
        let chart = Chart::of_duel(&analysis, &duel, &classifier, &mut meter()).unwrap();
        (duel, chart)
    };
    let charts = analysis.arena.automaton.transitions_labelled(roots[0], LabelId::SPAN).take(3).map(chart).collect();
    Some((analysis, charts))
}

/// The columns have all that ends between their first and their last duration, and nothing else.
fn bars_are_right(chart: &Chart, side: Side, automaton: &Automaton) -> TestCaseResult {
    for columns in [&chart.columns, &chart.close_up].into_iter().filter(|columns| !columns.is_empty()) {
        let step = |duration: &Q| (duration.float() * GRID).round() as u64;
        let first = if columns[0].neighbours[0].is_some() { step(&columns[0].duration) } else { 0 };
        let mut wanted = runs(automaton, columns[columns.len() - 1].duration.float()).split_off(&(first, Class(0)));
        for column in columns {
            let bar = &column.bars[side];
            for (class, mass) in bar.stack.iter() {
                let right = wanted.remove(&(step(&column.duration), class.unwrap())).unwrap_or_default();
                prop_assert!((mass.float() - right).abs() <= 1e-9 * right + 1e-25, "{mass} at {}", column.duration);
            }
            prop_assert_eq!(bar.ends.iter().map(|(_, mass)| mass).sum::<Q>(), bar.stack.mass());
            prop_assert!(bar.stack.is_empty() || bar.sum.iter().sum::<Q>() == column.duration);
            // Its paths take each delay of that sum, and enter no end but its own.
            let branches = || bar.paths.iter().map(|&at| &chart.branches[side][at]);
            prop_assert!(
                bar.sum
                    .iter()
                    .all(|delay| branches().any(|it| it.passage.label.mean_duration().as_ref() == Some(delay)))
            );
            let mut entered = branches().filter(|it| automaton.offers_action(it.target[0]));
            prop_assert!(entered.all(|it| bar.ends.iter().any(|(end, _)| *end == it.target)));
        }
        prop_assert!(wanted.is_empty(), "no bars for {wanted:?}");
    }
    Ok(())
}

/// Up to each edge of a bin, each class has its true probability, if the edge may move by half a bin.
fn bins_are_right(Bins { width, stacks }: &Bins, side: Side, automaton: &Automaton) -> TestCaseResult {
    let ended = runs(automaton, width * (stacks.len() + 1) as f64);
    for class in [Class(0), Class(1)] {
        let by = |bins: f64| -> f64 {
            ended
                .iter()
                .filter(|((time, own), _)| *own == class && (*time as f64) < bins * width * GRID)
                .map(|it| it.1)
                .sum()
        };
        let mut so_far = 0.0;
        for (at, both) in stacks.iter().enumerate() {
            so_far += both[side].iter().filter(|(own, _)| *own == Some(class)).map(|(_, mass)| mass).sum::<f64>();
            let [least, most] = [by(at as f64 + 0.5), by(at as f64 + 1.5)];
            prop_assert!(least - 1e-3 <= so_far && so_far <= most + 1e-3, "bin {at}: {least}, {so_far}, {most}");
        }
    }
    Ok(())
}

#[test]
fn each_bar_and_bin_is_that_of_the_automaton() {
    for_all(150, chains(false), |text, tally| {
        let sides = [network(&text, "A0"), network(&text, "B0")];
        let Some((analysis, charts)) = charts(sides.each_ref()) else { return Ok(()) };
        for (duel, chart) in charts {
            for side in Side::BOTH.into_iter().filter(|&side| side == Side::Left || !duel.answer.ends.is_empty()) {
                let automaton = &sides[side].components[0].automaton;
                bars_are_right(&chart, side, automaton)?;
                let mut in_sight: f64 = chart.columns.iter().map(|it| it.bars[side].stack.mass().float()).sum();
                if let Some(bins) = chart.bins.as_ref() {
                    in_sight = bins.stacks.iter().flat_map(|both| &both[side]).map(|(_, mass)| mass).sum();
                    if bins.width <= 2.0 {
                        bins_are_right(bins, side, automaton)?;
                        tally.saw("bins");
                    }
                }
                prop_assert!((in_sight + chart.rest[side] - 1.0).abs() < 1e-9);
                prop_assert!(in_sight >= IN_SIGHT - 1e-9 || duel.gap.is_none() && !analysis.is_proved(&duel));
                if let Some(Mean::Exact(mean)) = chart.means[side].as_ref().filter(|_| chart.bins.is_none()) {
                    let all = runs(automaton, f64::INFINITY);
                    let right: f64 = all.iter().map(|((time, _), mass)| *time as f64 / GRID * mass).sum();
                    prop_assert!((mean.float() / right - 1.0).abs() < 1e-9);
                    tally.saw("mean");
                }
            }
            let differs = |it: &&ChartColumn| it.bars[0].stack != it.bars[1].stack;
            let first = chart.columns.iter().chain(&chart.close_up).find(differs);
            prop_assert_eq!(first.is_some(), duel.gap.is_some());
            prop_assert!(first.is_none_or(|first| first.parting.is_some()));
            tally.saw(if first.is_some() { "parting" } else { "match" });
        }
        Ok(())
    })
    .at_least(30, "bins")
    .at_least(100, "mean")
    .at_least(20, "parting")
    .at_least(70, "match");
}

#[test]
fn with_choices_the_bars_are_those_of_the_challenge_and_its_answer() {
    for_all(120, chains(true), |text, tally| {
        let sides = [network(&text, "A0"), network(&text, "B0")];
        let Some((analysis, charts)) = charts(sides.each_ref()) else { return Ok(()) };
        let numbers = &analysis.arena.automaton.numbers;
        for (duel, chart) in charts {
            for column in chart.columns.iter().chain(&chart.close_up) {
                if analysis.horizon.as_ref().is_none_or(|horizon| column.duration <= *horizon) {
                    for (play, bar) in [&duel.challenge, &duel.answer].into_iter().zip(&column.bars) {
                        let ends = play
                            .ends
                            .iter()
                            .filter(|((at, _), _)| numbers.duration(*at) == Duration::At(column.duration.clone()));
                        prop_assert_eq!(ends.map(|(_, mass)| mass).sum::<Q>(), bar.stack.mass());
                    }
                    tally.saw("within the horizon");
                }
            }
            if chart.has_open_choice {
                prop_assert!(chart.rest[0] <= 1.0 - IN_SIGHT + 1e-9);
                tally.saw("open choice");
            }
        }
        Ok(())
    })
    .at_least(500, "within the horizon")
    .at_least(40, "open choice");
}

fn only_chart(text: &str) -> (Option<Grounds>, Chart) {
    let (analysis, mut charts) = charts([&network(text, "A"), &network(text, "B")]).unwrap();
    let (duel, chart) = charts.remove(0);
    (analysis.grounds(&duel, &mut meter()).unwrap(), chart)
}

/// The number of rounds is geometric, so the duration is exponential to many digits.
#[test]
fn a_loop_that_is_left_once_in_ages_is_binned_right() {
    let (_, chart) = only_chart(
        "A = rate(3) . {1e-20: ok . 0, 1 - 1e-20: A}  B = rate(6) . rate(6) . {1e-20: ok . 0, 1 - 1e-20: B}",
    );
    let Bins { width, stacks } = chart.bins.unwrap();
    let left = |bins: usize| (-3e-20 * width * bins as f64).exp();
    assert!(stacks.len() >= 15);
    for (at, [own, _]) in stacks.iter().enumerate() {
        assert!((own[0].1 / (left(at) - left(at + 1)) - 1.0).abs() < 0.01, "bin {at}");
    }
}

#[test]
fn the_grounds_of_a_match_are_the_plainest_that_hold() {
    let grounds = |other: &str| only_chart(&format!("A = rate(1) . {{1/51: ok . 0, 50/51: A}}  B = {other}")).0;
    assert_eq!(grounds("rate(1) . {1/51: ok . 0, 50/51: B}"), Some(Grounds::StronglyBisimilar));
    let rounds = [(Q::ONE, Q::ratio(50, 51))].into_iter().collect();
    assert_eq!(grounds("rate(2) . rate(2) . {1/51: ok . 0, 50/51: B}"), Some(Grounds::Loops(vec![rounds])));
    // One round of `B` is two of `A`, so their rounds are not the same.
    let twice = "rate(2) . rate(2) . {1/51: ok . 0, 50/51: rate(1) . {1/51: ok . 0, 50/51: B}}";
    assert!(matches!(grounds(twice), Some(Grounds::Horizon(_))));
    assert_eq!(grounds("rate(1) . {1/50: ok . 0, 49/50: B}"), None);
}
