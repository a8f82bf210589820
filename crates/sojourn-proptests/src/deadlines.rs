//! Time-bounded reachability against its naive twin, which integrates the Bellman equations in small steps.

use crate::{BUDGET, closed, for_all, meter, network};
use proptest::prelude::*;
use sojourn_base::automaton::{Automaton, Label, State, Transition};
use sojourn_base::number::Q;
use sojourn_measures::{Amount, Exactness, Extremum, Goal, Measure, Measurer, Schedulers, Sense, Timing};

/// Delays with these rates, and choices between them. No cycle is without a delay.
fn timed_model(rates: [&'static str; 4]) -> impl Strategy<Value = String> {
    const SHARES: [&str; 4] = ["1/2", "1/3", "0.999", "0.000001"];
    let state = (0..10usize, prop::array::uniform4(0..1000usize), prop::array::uniform3(0..4usize));
    prop::collection::vec(state, 2..6).prop_map(move |states| {
        let definition = |(at, (kind, to, picks)): (usize, &(usize, [usize; 4], [usize; 3]))| {
            let [w, x, y, z] = to.map(|to| format!("S{}", to % states.len()));
            let (first, second, share) = (rates[picks[0]], rates[picks[1]], SHARES[picks[2]]);
            let then = match kind {
                0..=2 => format!("(tau . {{{share}: {x}, 1 - {share}: {y}}} + tau . {z})"),
                3 => format!("(tau . {{1/1000: a . 0, 999/1000: {x}}} + tau . {{1/2: {y}, 1/2: {z}}})"),
                4 => format!("{{{share}: {x}, 1 - {share}: 0}}"),
                _ => x,
            };
            let onward = if at + 1 == states.len() { "a . 0".into() } else { format!("S{}", at + 1) };
            format!("S{at} = rate({first}) . {then} + rate({second}) . {w} + rate({}) . {onward}\n", rates[0])
        };
        states.iter().enumerate().map(definition).collect()
    })
}

struct Twin<'m> {
    model: &'m Automaton,
    floats: Vec<f64>,
    sense: Sense,
}

impl Twin<'_> {
    fn after(&self, transition: Transition, value: impl Fn(State) -> f64) -> f64 {
        match self.model.label(transition) {
            Label::Action(_) => 1.0,
            _ => self.model.branches(transition).iter().map(|it| self.floats[it.weight] * value(it.state)).sum(),
        }
    }

    fn best(&self, values: impl Iterator<Item = f64>) -> f64 {
        values.reduce(if self.sense == Sense::Least { f64::min } else { f64::max }).unwrap_or(0.0)
    }

    /// The value of any state, given those of the states that wait.
    fn value(&self, state: State, waiting: &[f64]) -> f64 {
        match self.model.timed_transition(state) {
            Some(_) => waiting[state],
            None => self.best(self.model.transitions(state).map(|it| self.after(it, |next| self.value(next, waiting)))),
        }
    }

    /// By the classical Runge-Kutta method.
    fn within_time(&self, deadline: f64, steps: usize) -> f64 {
        let rate = |transition| Some((transition, self.model.label(transition).mean_duration()?.inverse().float()));
        let delays: Vec<_> = self.model.states().map(|state| rate(self.model.timed_transition(state)?)).collect();
        let slopes = |values: &[f64]| -> Vec<f64> {
            let slope = |(delay, own): (&Option<(Transition, f64)>, &f64)| {
                delay.map_or(0.0, |(it, rate)| rate * (self.after(it, |next| self.value(next, values)) - own))
            };
            delays.iter().zip(values).map(slope).collect()
        };
        let moved = |from: &[f64], by: f64, slopes: &[f64]| {
            from.iter().zip(slopes).map(|(x, d)| x + by * d).collect::<Vec<_>>()
        };
        let (mut values, step) = (vec![0.0; self.model.len()], deadline / steps as f64);
        for _ in 0..steps {
            let (start, mut last) = (values.clone(), vec![0.0; values.len()]);
            for (ahead, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
                last = slopes(&moved(&start, ahead * step, &last));
                values = moved(&values, weight * step / 6.0, &last);
            }
        }
        self.value(State(0), &values)
    }

    fn within_steps(&self, bound: usize) -> f64 {
        let mut values = vec![0.0; self.model.len()];
        for _ in 0..bound {
            let best = |state| self.best(self.model.transitions(state).map(|it| self.after(it, |next| values[next])));
            values = self.model.states().map(best).collect();
        }
        values[0]
    }
}

fn found(model: &Automaton, timing: Timing, exact_steps: u64, deadline: &Q, sense: Sense) -> Extremum {
    let measurer = Measurer::new(model, Goal("a".into()), timing, Exactness::UpTo(exact_steps));
    measurer.find(Measure::Within, deadline, sense, Schedulers::All, &mut meter()).unwrap()
}

/// Whether the result is narrow and holds the twin's value, which may be off by this much of itself.
fn fits(extremum: &Extremum, expected: f64, error: f64) -> bool {
    let [low, high] = extremum.amount.as_ref().unwrap().bounds();
    let is_narrow = high - low <= extremum.width * low || extremum.amount == Some(Amount::Exact(Q::ZERO));
    is_narrow && low <= expected * (1.0 + error) && expected * (1.0 - error) <= high
}

fn agrees_with_twin(cases: u32, rates: [&'static str; 4], deadline: &str, steps: usize) -> crate::Tally {
    for_all(cases, timed_model(rates), |text, tally| {
        let (model, deadline) = (closed(&network(&text, "S0")).0, Q::parse(deadline));
        let mut values = Vec::new();
        for sense in Sense::BOTH {
            let expected =
                Twin { model: &model, floats: model.numbers.floats(), sense }.within_time(deadline.float(), steps);
            let extremum = found(&model, Timing::Delays, 0, &deadline, sense);
            prop_assert!(fits(&extremum, expected, 3e-7), "{sense:?}: {:?}, not {expected}", extremum.amount);
            values.push(expected);
        }
        tally.saw(if values[1] > 1.01 * values[0] { "a say" } else { "no say" });
        tally.saw(if values[0] < 1e-20 { "rare" } else { "likely" });
        Ok(())
    })
}

#[test]
fn uniformisation_is_narrow_however_rare_the_goal() {
    agrees_with_twin(150, ["1e-9", "1", "3", "1/7"], "2", 2000)
        .at_least(20, "a say")
        .at_least(10, "rare")
        .at_least(20, "likely");
}

#[test]
fn long_steps_agree_with_short_ones() {
    agrees_with_twin(40, ["1/100", "1/30", "200", "1"], "200", 80_000).at_least(10, "a say").at_least(5, "no say");
}

#[test]
fn a_bound_on_steps_has_its_value_in_floats_and_in_fractions() {
    for_all(300, (timed_model(["1e-9", "1", "3", "1/7"]), 0..40usize), |(text, bound), tally| {
        let model = closed(&network(&text, "S0")).0;
        for sense in Sense::BOTH {
            let expected = Twin { model: &model, floats: model.numbers.floats(), sense }.within_steps(bound);
            for exact_steps in [0, BUDGET] {
                let extremum = found(&model, Timing::Steps, exact_steps, &Q::integer(bound as i32), sense);
                prop_assert!(fits(&extremum, expected, 1e-12), "{sense:?}: {:?}, not {expected}", extremum.amount);
                tally.saw(match extremum.amount {
                    _ if expected == 0.0 => "zero",
                    Some(Amount::Exact(_)) => "exact",
                    _ => "an interval",
                });
            }
        }
        Ok(())
    })
    .at_least(40, "zero")
    .at_least(400, "exact")
    .at_least(400, "an interval");
}

#[test]
fn a_later_deadline_has_no_worse_lower_bound() {
    for_all(60, timed_model(["1/1000", "1", "3600", "1/7"]), |text, tally| {
        let model = closed(&network(&text, "S0")).0;
        for sense in Sense::BOTH {
            let mut earlier = 0.0;
            for deadline in ["1/10", "10", "1e4", "1e8", "1e14", "1e400"] {
                let extremum = found(&model, Timing::Delays, 0, &Q::parse(deadline), sense);
                let [low, high] = extremum.amount.unwrap().bounds();
                prop_assert!(low >= earlier, "{sense:?} by {deadline}: {low}, after {earlier}");
                tally.saw(if high - low <= extremum.width * low { "narrow" } else { "wide" });
                earlier = low;
            }
        }
        Ok(())
    })
    .at_least(680, "narrow");
}
