//! The methods for measures, each held against another.

use crate::generate::{ALL, Flavour, PARALLEL, model, operator};
use crate::{BUDGET, Tally, closed, for_all, meter, network};
use proptest::prelude::*;
use sojourn_base::automaton::{Automaton, Builder};
use sojourn_base::number::Q;
use sojourn_measures::{Amount, Effort, Exactness, Extremum, Goal, Measure, Measurer, Schedulers, Sense, Timing};

fn measurer<'c>(model: &'c Automaton, goal: &str, exact_steps: u64) -> Measurer<'c> {
    Measurer::new(model, Goal(goal.into()), Timing::Delays, Exactness::UpTo(exact_steps))
}

fn find(measurer: &Measurer, measure: Measure, sense: Sense) -> Extremum {
    measurer.find(measure, &Q::ONE, sense, Schedulers::Fair, &mut meter()).unwrap()
}

/// Larger than the usual random models, full of cycles, and with numbers of very different sizes.
fn stiff_model() -> impl Strategy<Value = String> {
    const RATES: [&str; 8] = ["1", "2", "7/3", "1000", "0.00001", "1/123456789", "0.1234567890123456789012", "30000"];
    const SHARES: [&str; 5] = ["1/2", "1/3", "0.999", "0.0000001", "2/7"];
    let state = (0..12usize, prop::array::uniform4(0..1000usize), prop::array::uniform3(0..40usize));
    prop::collection::vec(state, 8..40).prop_map(|states| {
        let definition = |(at, (kind, to, picks)): (usize, &(usize, [usize; 4], [usize; 3]))| {
            let [w, x, y, z] = to.map(|to| format!("S{}", to % states.len()));
            let (first, second, share) = (RATES[picks[0] % 8], RATES[picks[1] % 8], SHARES[picks[2] % 5]);
            let body = match kind {
                0..=4 => format!("rate({first}) . {w} + rate({second}) . {x}"),
                5 | 6 => format!("rate({first}) . {w} + rate({second}) . {x} + \"@up\" . S{at}"),
                7 | 8 => format!("tau . {{{share}: {w}, 1 - {share}: {x}}} + b . {{1/2: {y}, 1/2: {z}}}"),
                9 => format!("a . rate({first}) . {w}"),
                10 => format!("rate({first}) . {w} + rate({second}) . S{at} + rate(1) . {y}"),
                _ if picks[0] < 16 => "0".into(),
                _ => format!("tau . {w} + tau . {x}"),
            };
            format!("S{at} = {body}\n")
        };
        states.iter().enumerate().map(definition).collect()
    })
}

fn exact_values_inside_intervals(cases: u32, texts: impl Strategy<Value = String>) -> Tally {
    for_all(cases, texts, |text, tally| {
        let model = closed(&network(&text, "S0")).0;
        for goal in ["a", "@up"] {
            let [exactly, roughly] = [10 * BUDGET, 0].map(|steps| measurer(&model, goal, steps));
            for (measure, sense) in exactly.measures().into_iter().flat_map(|it| Sense::BOTH.map(|sense| (it, sense))) {
                match [&exactly, &roughly].map(|it| find(it, measure, sense).amount) {
                    [Some(Amount::Exact(value)), Some(Amount::Between([low, high]))] => {
                        let is_inside =
                            Q::of_float(low).unwrap() <= value && Q::of_float(high).is_none_or(|it| value <= it);
                        prop_assert!(is_inside, "{sense:?} {measure} of {goal}: {} in {low} … {high}", value.float());
                        tally.saw(if high - low <= 1e-6 * low { measure.to_string() } else { "wide".into() });
                    }
                    [exact, rough] => prop_assert_eq!(exact, rough, "{:?} {} of {}", sense, measure, goal),
                }
            }
        }
        Ok(())
    })
}

/// Each state has four successors, so the factors would be dense.
#[test]
fn exact_values_lie_inside_the_intervals_of_iteration() {
    let state = (0..40usize, prop::array::uniform4(0..1000usize));
    let texts = prop::collection::vec(state, 200..260).prop_map(|states| {
        let definition = |(at, (kind, to)): (usize, &(usize, [usize; 4]))| {
            let [w, x, y, z] = to.map(|to| format!("S{}", to % states.len()));
            let more = match kind {
                _ if at == 1 => " + rate(1e-12) . a . S0".into(),
                0 => format!(" + \"@up\" . S{at}"),
                1..=4 => format!(" + rate(1) . (tau . {w} + tau . {x})"),
                _ => String::new(),
            };
            format!("S{at} = rate(1) . {w} + rate(2) . {x} + rate(1) . {y} + rate(1/50) . {z}{more}\n")
        };
        states.iter().enumerate().map(definition).collect()
    });
    exact_values_inside_intervals(6, texts)
        .at_least(16, "time")
        .at_least(8, "share")
        .at_least(8, "throughput")
        .at_most(0, "wide");
}

#[test]
fn exact_values_lie_inside_narrow_intervals() {
    let texts = prop_oneof![3 => stiff_model(), 1 => model(ALL, 9).prop_map(|(_, text)| text)];
    exact_values_inside_intervals(1500, texts)
        .at_least(500, "probability")
        .at_least(900, "time")
        .at_least(500, "throughput")
        .at_least(500, "share")
        .at_most(100, "wide");
}

/// The model in which each state has only the step that the scheduler takes, and its labels.
fn steered(model: &Automaton, measurer: &Measurer, extremum: &Extremum) -> Option<Automaton> {
    let taken = measurer.transitions_taken(extremum, usize::MAX, &mut meter()).unwrap();
    let mut builder = Builder::like(model);
    for state in model.states() {
        let is_kept =
            |&transition: &_| taken.contains(&(state, transition)) || model.state_label_of(state, transition).is_some();
        for transition in model.transitions(state).filter(is_kept) {
            builder.transition(model.label_id(transition), model.branches(transition).iter().copied());
        }
        builder.end_state();
    }
    (!taken.is_empty()).then(|| builder.finish(model.initial.clone()))
}

#[test]
fn the_lit_choices_achieve_their_value() {
    let networks =
        (model(PARALLEL, 7), operator()).prop_map(|((_, text), operator)| (text, format!("S0 {operator} C0")));
    for_all(
        800,
        prop_oneof![stiff_model().prop_map(|text| (text, "S0".into())), networks],
        |(text, process), tally| {
            let model = closed(&network(&text, &process)).0;
            for goal in ["a", "@up"] {
                let whole = measurer(&model, goal, 10 * BUDGET);
                for measure in whole.measures() {
                    let extremes = Sense::BOTH.map(|sense| find(&whole, measure, sense));
                    for extremum in &extremes {
                        let Some(chain) = steered(&model, &whole, extremum) else { continue };
                        let achieved = find(&measurer(&chain, goal, 10 * BUDGET), measure, Sense::Least).amount;
                        // An infinite throughput needs ever longer bursts. The steps that are lit are those of the burst.
                        if measure == Measure::Throughput && extremum.amount == Some(Amount::Infinite) {
                            prop_assert_eq!(achieved, None);
                            continue;
                        }
                        prop_assert_eq!(&achieved, &extremum.amount, "{} of {}", measure, goal);
                        tally.saw(if extremes[0].differs_from(&extremes[1]) {
                            measure.to_string()
                        } else {
                            "no say".into()
                        });
                    }
                }
            }
            Ok(())
        },
    )
    .at_least(330, "probability")
    .at_least(400, "time")
    .at_least(170, "throughput")
    .at_least(190, "share");
}

#[test]
fn the_whole_staircase_agrees_with_its_exact_points() {
    for_all(1000, model(ALL, 8), |(_, text), tally| {
        let model = closed(&network(&text, "S0")).0;
        for sense in Sense::BOTH {
            let graph = measurer(&model, "a", BUDGET).timed_graph(sense, Schedulers::Fair, &mut meter()).unwrap();
            let stairs = graph.stairs(&Q::integer(3), &mut meter()).unwrap();
            for time in (0..=18).map(|sixths| Q::ratio(sixths, 6)) {
                let effort = &mut Effort::new(Exactness::UpTo(BUDGET), 0);
                let cutoff = sojourn_measures::Cutoff { deadline: &time, is_strict: false };
                let Amount::Exact(exact) = graph.staircase_at(cutoff, effort, &mut meter()).unwrap().remove(0) else {
                    panic!()
                };
                let &(_, chance) = stairs.rises.iter().rfind(|(from, _)| *from <= time).unwrap();
                prop_assert!((chance - exact.float()).abs() < 1e-9, "at {time}: {chance}, not {exact}");
            }
            tally.saw(if stairs.rises.len() > 2 { "several rises" } else { "plain" });
        }
        Ok(())
    })
    .at_least(30, "several rises");
}

/// No time passes, and the steps go round and round before they end.
fn tangle() -> impl Strategy<Value = String> {
    let choice = (0..8usize, prop::array::uniform2(0..1000usize));
    prop::collection::vec(prop::collection::vec(choice, 1..5), 2..16).prop_map(|states| {
        let choice = |&(end, to): &(usize, [usize; 2])| {
            let ([x, y], end) = (to.map(|to| to % states.len()), ["a . 0", "0", "S0", "S1"][end % 4]);
            format!("b . {{1/2: S{x}, 1/3: S{y}, 1/6: {end}}}")
        };
        let body = |choices: &Vec<_>| choices.iter().map(choice).collect::<Vec<_>>().join(" + ");
        states.iter().enumerate().map(|(at, choices)| format!("S{at} = {}\n", body(choices))).collect()
    })
}

#[test]
fn without_delays_the_curve_is_the_probability_whether_cycles_are_cut_or_followed() {
    for_all(300, tangle(), |text, tally| {
        let model = closed(&network(&text, "S0")).0;
        let measurer = measurer(&model, "a", BUDGET);
        for sense in Sense::BOTH {
            let probability = find(&measurer, Measure::Probability, sense).amount.unwrap();
            prop_assert_eq!(&find(&measurer, Measure::Within, sense).amount.unwrap(), &probability);
            let graph = measurer.timed_graph(sense, Schedulers::Fair, &mut meter()).unwrap();
            let [low, high] = graph.curve(1.0, 1, 1e-4, &mut meter()).unwrap()[0];
            let [least, most] = probability.bounds();
            prop_assert!(low <= most && least <= high && high - low < 1e-9, "{least} in {low} … {high}");
            if 0.0 < least && most < 1.0 {
                tally.saw(if graph.has_cycles() { "followed" } else { "cut" });
            }
        }
        Ok(())
    })
    .at_least(30, "cut")
    .at_least(50, "followed");
}

/// Without choices, the area above the curve is the mean time. With them, it lies beyond the best mean.
#[test]
fn the_curve_fits_the_mean_time() {
    for_all(500, model(&[Flavour::Markov], 8), |(_, text), tally| {
        let model = closed(&network(&text, "S0")).0;
        let measurer = measurer(&model, "a", BUDGET);
        let [Some(Amount::Exact(least)), Some(Amount::Exact(greatest))] =
            Sense::BOTH.map(|sense| find(&measurer, Measure::Time, sense).amount)
        else {
            return Ok(());
        };
        let (horizon, points) = (80.0 * greatest.float(), 2000);
        let area = |sense| {
            let graph = measurer.timed_graph(sense, Schedulers::Fair, &mut meter()).unwrap();
            let band = graph.curve(horizon, points, 1e-5, &mut meter()).unwrap();
            band.windows(2).map(|two| 1.0 - (two[0][0] + two[1][1]) / 2.0).sum::<f64>() * horizon / points as f64
        };
        let (slack, [slow, quick]) = (0.004 * greatest.float(), Sense::BOTH.map(area));
        prop_assert!(quick <= least.float() + slack && slow >= greatest.float() - slack, "{quick} {slow}");
        if !measurer.has_choice(&mut meter()).unwrap() && least.is_positive() {
            prop_assert!((quick - least.float()).abs() <= slack, "{quick}, not {least}");
            tally.saw("no choice");
        } else if least != greatest {
            tally.saw("a choice");
        }
        Ok(())
    })
    .at_least(20, "no choice")
    .at_least(10, "a choice");
}
