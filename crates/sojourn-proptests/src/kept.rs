//! What each relation keeps: the table on random equivalent pairs, and the counterexample for each gap in it.

use crate::generate::{Flavour, model, operator};
use crate::{BUDGET, closed, decided, for_all, meter, network};
use proptest::prelude::*;
use sojourn_base::automaton::Network;
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_measures::{
    Amount, Circumstances, Cutoff, Effort, Exactness, Goal, Measure, Measurer, Promise, Schedulers, Sense, Timing,
};
use sojourn_relations::Decision;
use sojourn_relations::eds::{EdsCondition, violation};

pub const WITH_RATES: &[Flavour] =
    &[Flavour::Markov, Flavour::Markov, Flavour::Markov, Flavour::Tangled, Flavour::Plain];

fn a() -> Goal {
    Goal("a".into())
}

fn staircase(measurer: &Measurer, sense: Sense, schedulers: Schedulers, time: &Q) -> Amount {
    let graph = measurer.timed_graph(sense, schedulers, &mut meter()).unwrap();
    let cutoff = Cutoff { deadline: time, is_strict: false };
    graph.staircase_at(cutoff, &mut Effort::new(Exactness::UpTo(BUDGET), 0), &mut meter()).unwrap().remove(0)
}

fn failing(sides: [&Network; 2]) -> Option<EdsCondition> {
    let own = |side: &Network| {
        let (automaton, tuples) = closed(side);
        violation(side, &automaton, &tuples, &mut meter()).unwrap().map(|it| it.condition)
    };
    sides.into_iter().filter_map(own).min_by_key(|&condition| condition != EdsCondition::OneClock)
}

/// The finest relation that holds, which makes the most telling case, and the conditions that the sides fail.
pub fn finest(sides: [&Network; 2]) -> Option<(Relation, Circumstances)> {
    let is_so = |&relation: &Relation| matches!(decided(sides[0], relation, sides[1]), Decision::Equivalent);
    let (relation, failing) =
        ([Relation::Strong, Relation::Weak, Relation::Eds].into_iter().find(is_so)?, failing(sides));
    let (has_several_clocks, has_escape) =
        (failing == Some(EdsCondition::OneClock), failing == Some(EdsCondition::NoEscape));
    Some((relation, Circumstances { has_several_clocks, has_escape, ..Circumstances::default() }))
}

/// In two of six cases, the first delay of the right side gets a way out into endless waiting.
pub fn with_escape(text: &str, kind: usize) -> String {
    let Some(way_out) = ["Idle", "{1/2: Idle, 1/2: a . T0}"].get(kind) else { return text.into() };
    let is_delay = |line: &&str| line.starts_with('T') && line.contains("= rate(") && !line.contains('+');
    let Some((head, target)) = text.lines().find(is_delay).and_then(|line| line.split_once(" . ")) else {
        return text.into();
    };
    let escaping = format!("{head} . (tau . {target} + tau . {way_out})\nIdle = rate(1) . Idle");
    text.replace(&format!("{head} . {target}"), &escaping)
}

#[test]
fn equivalent_pairs_agree_in_all_that_is_promised() {
    let tally = for_all(1500, (model(WITH_RATES, 6), operator(), 0..6usize), |((_, text), operator, escape), tally| {
        let text = with_escape(&text, escape);
        for context in ["P".into(), format!("P {operator} C0")] {
            let [left, right] = ["S0", "T0"].map(|side| network(&text, &context.replace('P', side)));
            let Some((relation, given)) = finest([&left, &right]) else { continue };
            let models = [&left, &right].map(|side| closed(side).0);
            let measurers =
                models.each_ref().map(|model| Measurer::new(model, a(), Timing::Delays, Exactness::UpTo(BUDGET)));
            let may_be_zeno = measurers.iter().any(|it| it.may_be_zeno(&mut meter()).unwrap());
            for schedulers in [Schedulers::Fair, Schedulers::All].into_iter().take(1 + usize::from(may_be_zeno)) {
                let promise = Promise::new(relation, Circumstances { is_zeno: schedulers == Schedulers::All, ..given });
                tally.saw(format!("{relation}: {promise:?}"));
                for sense in Sense::BOTH {
                    for measure in [Measure::Probability, Measure::Time, Measure::Throughput, Measure::Within] {
                        let find = |it: &Measurer| it.find(measure, &Q::ONE, sense, schedulers, &mut meter()).unwrap();
                        let [own, other] = measurers.each_ref().map(find);
                        let differs = own.differs_from(&other);
                        prop_assert!(!(differs && promise.keeps(measure, sense)), "{context}: {sense:?} {measure}");
                        if differs {
                            tally.saw(format!("{promise:?} has a gap"));
                        }
                    }
                    if promise.keeps(Measure::Probability, Sense::Least) {
                        for time in [Q::ratio(1, 2), Q::ONE, Q::ratio(11, 6)] {
                            let [own, other] = measurers.each_ref().map(|it| staircase(it, sense, schedulers, &time));
                            prop_assert_eq!(own, other, "{}: the staircase at {}", context, time);
                        }
                    }
                }
            }
        }
        Ok(())
    });
    tally
        .at_least(500, "strong: Everything")
        .at_least(450, "weak: Everything")
        .at_least(100, "weak: NoWorstCase")
        .at_least(70, "eds: AllButTheCurve")
        .at_least(100, "eds: LeastTimeDespiteEscape")
        .at_least(35, "eds: NothingWithSeveralClocks")
        .at_least(25, "AllButTheCurve has a gap")
        .at_least(20, "NoWorstCase has a gap")
        .at_least(150, "LeastTimeDespiteEscape has a gap")
        .at_least(35, "NothingWithSeveralClocks has a gap");
}

/// The chance of the goal before an exponential deadline of mean 1, from the curve, by Simpson's rule.
fn before_a_deadline(measurer: &Measurer) -> f64 {
    let (horizon, points) = (24.0, 600);
    let graph = measurer.timed_graph(Sense::Least, Schedulers::Fair, &mut meter()).unwrap();
    let (band, joint_move) = (graph.curve(horizon, points, 1e-8, &mut meter()).unwrap(), horizon / points as f64);
    let weight = |at: usize| if at == 0 || at == points { 1.0 } else { [2.0, 4.0][at % 2] };
    (0..=points).map(|at| weight(at) * band[at][0] * (-joint_move * at as f64).exp()).sum::<f64>() * joint_move / 3.0
}

/// After `#=` come the values of both sides; the head of the file has their names.
#[test]
fn the_counterexamples_have_their_values() {
    let (text, mut count) = (include_str!("kept.soj"), 0);
    for (claim, values) in text.lines().filter_map(|line| line.strip_prefix("assert ")?.split_once("#=")) {
        let (left, rest) = claim.split_once('~').unwrap();
        let sides = [left.trim_end_matches('!'), rest.split_once(' ').unwrap().1].map(|side| network(text, side));
        let models = sides.each_ref().map(|side| closed(side).0);
        for row in values.split(';') {
            let [name, left, right] = row.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{row}") };
            let sense = if name.contains("max") { Sense::Greatest } else { Sense::Least };
            let schedulers = if name.ends_with("Spin") { Schedulers::All } else { Schedulers::Fair };
            for (model, expected) in models.iter().zip([left, right]) {
                let measurer = Measurer::new(model, a(), Timing::Delays, Exactness::UpTo(BUDGET));
                let find = |measure| measurer.find(measure, &Q::ZERO, sense, schedulers, &mut meter()).unwrap().amount;
                let found = match (name, &name[..1]) {
                    // Sojourn does not offer the greatest time among the schedulers that surely meet the goal.
                    ("Esure", _) => continue,
                    (_, "D") => {
                        assert!((before_a_deadline(&measurer) - Q::parse(expected).float()).abs() < 1e-6, "{claim}");
                        Some(Amount::Exact(Q::parse(expected)))
                    }
                    ("Shalf", _) => Some(staircase(&measurer, sense, schedulers, &Q::ratio(1, 2))),
                    (_, "S") => Some(staircase(&measurer, sense, schedulers, &Q::ONE)),
                    (_, "P") => find(Measure::Probability),
                    (_, "E") => find(Measure::Time),
                    _ => find(Measure::Throughput),
                };
                let expected = match expected {
                    "None" => None,
                    "inf" => Some(Amount::Infinite),
                    _ => Some(Amount::Exact(Q::parse(expected))),
                };
                assert_eq!(found, expected, "{claim}: {name}");
                count += 1;
            }
        }
    }
    assert_eq!(count, 58);
}

#[test]
fn a_breach_names_its_place() {
    let text = include_str!("kept.soj");
    let found = |process| {
        let side = network(text, process);
        let (automaton, tuples) = closed(&side);
        violation(&side, &automaton, &tuples, &mut meter()).unwrap().map(|it| (it.condition, it.states.join(" | ")))
    };
    assert_eq!(found("Two ||| One"), Some((EdsCondition::OneClock, "Two | One".into())));
    assert_eq!(found("Leave"), Some((EdsCondition::NoEscape, "tau . a . Leave + tau . Idle | Idle".into())));
    // A run that can never end is no escape, and components that take turns have one clock.
    for process in ["Tick", "Idle", "Never", "(rate(1) . a . 0) |[a]| (a . rate(2) . 0)"] {
        assert_eq!(found(process), None, "{process}");
    }
}
