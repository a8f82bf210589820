//! Ordinary models on which a simple method takes for ever. Each must get its right answer in few steps.

use sojourn::{Extremes, Measure, MeasureQuery, Model, Options, Relation, Run, Source, Value, Verdict};

/// Runs `work` on a model, and stops it after so many million steps.
fn within_steps<T>(millions: u64, text: &str, work: impl FnOnce(&mut Run, &Model) -> Option<T>) -> Result<T, String> {
    let go_on = |steps| steps < millions * 1_000_000;
    let mut run = Run::with_progress(Options::default(), &go_on);
    let result = run.load(&Source::new("", text), None).and_then(|model| work(&mut run, &model));
    result.ok_or_else(|| run.report(Vec::new()).diagnostics.pop().unwrap().message)
}

fn measured(millions: u64, text: &str, measure: Measure, deadline: &str) -> Extremes {
    let mut query = MeasureQuery::new("g");
    (query.only, query.within) = (Some(measure), Some(deadline.into()));
    let measures = within_steps(millions, text, |run, model| run.measure(model, &query)).unwrap();
    measures.iter().next().unwrap().1.clone()
}

fn quotient_size(millions: u64, text: &str) -> usize {
    let size = |run: &mut Run, model: &Model| run.minimize(model, Relation::Weak).and_then(|it| run.size(it.after()));
    within_steps(millions, text, size).unwrap().0
}

/// `expected` may itself be off by 10⁻¹⁰ of its value.
#[track_caller]
fn assert_holds(value: &Value, expected: f64) {
    let holds = |low: f64, high: f64| low <= expected * (1.0 + 1e-10) && expected * (1.0 - 1e-10) <= high;
    assert!(
        matches!(*value, Value::Between { low, high, wide: false, .. } if holds(low, high)),
        "{value:?}, not {expected}"
    );
}

/// Each frame is lost with probability 1/1000.
fn frames(count: usize) -> String {
    format!(
        "dtmc module M frame:[0..{count}]; tries:[0..3];
         [] frame<{count} & tries<3 -> 0.9:(frame'=frame+1)&(tries'=0) + 0.1:(tries'=tries+1); endmodule
         label \"g\" = tries=3;"
    )
}

/// Part i is down for i / (i + 1000) of the time.
fn parts(count: usize, goal: &str) -> String {
    let part = |i| {
        format!("module P{i} d{i}:bool; [] !d{i} -> {i}/1000:(d{i}'=true); [] d{i} -> 1:(d{i}'=false); endmodule\n")
    };
    format!("ctmc\n{}label \"g\" = {goal};", (1..=count).map(part).collect::<String>())
}

#[test]
fn a_long_chain_of_coins_has_a_quick_verdict_and_quotient() {
    for relation in [Relation::Weak, Relation::Eds] {
        let verdict = within_steps(20, &frames(1500), |run, model| run.compare(model, model, Some(relation)).pop());
        assert_eq!(verdict.unwrap().verdict, Verdict::Equivalent);
    }
    assert_eq!(quotient_size(60, &frames(1500)), 3);
}

/// Only the mirror images are equivalent, and the ends with and without the label.
#[test]
fn a_walk_with_choices_has_a_quick_quotient() {
    let text = "mdp module M x:[0..30] init 10; y:[0..30] init 15;
        [] x>0 & x<30 & y>0 & y<30 -> 0.3:(x'=x+1) + 0.3:(x'=x-1) + 0.2:(y'=y+1) + 0.2:(y'=y-1);
        [] x>0 & x<30 & y>0 & y<30 -> 0.1:(x'=x+1) + 0.1:(x'=x-1) + 0.4:(y'=y+1) + 0.4:(y'=y-1); endmodule
        label \"g\" = x=30;";
    assert_eq!(quotient_size(30, text), 29 * 15 + 2);
}

#[test]
fn an_exact_value_takes_steps_in_proportion() {
    assert!(matches!(measured(30, &frames(100), Measure::Probability, "0").least, Value::Exact(_)));
    assert_holds(&measured(100, &frames(10_000), Measure::Probability, "0").least, 1.0 - 0.999f64.powi(10_000));
}

#[test]
fn a_product_of_many_parts_is_not_factorised() {
    let share = measured(60, &parts(12, "d1 & d2 & d3"), Measure::Share, "0").least;
    assert_holds(&share, 6.0 / (1001.0 * 1002.0 * 1003.0));
}

/// The queue is nearly always near 200, and hardly ever empty, where the run starts.
#[test]
fn a_share_is_narrow_though_the_start_is_seldom_seen_again() {
    let text = "Q(n) = when(n < 400) rate(400 - n) . Q(n + 1) + when(n > 200) \"@g\" . Q(n)
                     + when(n > 0) rate(n) . (tau . Q(n - 1) + tau . {1/2: Q(n - 1), 1/2: Q(n)})
                Main = Q(0)";
    let mut query = MeasureQuery::new("g");
    query.only = Some(Measure::Share);
    let mut run = Run::new(super::options(|it| it.budget = 0));
    let model = run.load(&Source::new("", text), None).unwrap();
    let middle: f64 = (1..=200).map(|k| f64::from(200 + k) / f64::from(4 * k)).product();
    assert_holds(&run.measure(&model, &query).unwrap().share.unwrap().least, (1.0 - middle) / 2.0);
}

#[test]
fn ten_years_with_a_choice_and_rates_far_apart() {
    let text = "Main = rate(1/5000) . (tau . Mend(100, 1/100) + tau . Mend(4000, 3/100))
                Mend(r, p) = rate(r) . {p: g . 0, 1 - p: Main}";
    // The slower of the two exponentials of a chain with two states.
    let chance = |r: f64, p: f64| {
        let (sum, product) = (r + 2e-4, 2e-4 * r * p);
        let fast = (sum + (sum * sum - 4.0 * product).sqrt()) / 2.0;
        1.0 - fast / (fast - product / fast) * (-87_600.0 * product / fast).exp()
    };
    let found = measured(10, text, Measure::Within, "87600");
    assert_holds(&found.least, chance(100.0, 0.01));
    assert_holds(&found.greatest, chance(4000.0, 0.03));
}

/// Only one part matters to the goal, but the others are there, and no two are alike.
#[test]
fn ten_years_of_a_repairable_system() {
    let others: Vec<String> = (2..=11).map(|i| format!("d{i}")).collect();
    let text = parts(11, &format!("d1 | ({})", others.join(" & "))).replace("1/1000:(d1'", "1e-6:(d1'");
    assert_holds(&measured(30, &text, Measure::Within, "87600").least, -(-0.0876f64).exp_m1());
}

#[test]
fn a_rare_goal_has_all_its_digits() {
    let text = "S(n) = when(n < 20) rate(1e-3) . S(n + 1) + when(n == 20) g . 0\nMain = S(0)";
    let term = |k: i32| (1..=k).map(|i| 1e-3 / f64::from(i)).product::<f64>() * (-1e-3f64).exp();
    assert_holds(&measured(10, text, Measure::Within, "1").least, (20..30).map(term).sum());
}

#[test]
fn a_very_late_deadline_is_as_good_as_none() {
    let text =
        "Q(n) = when(n < 6) rate(1) . Q(n + 1) + when(n > 0) rate(3) . Q(n - 1) + when(n == 6) g . 0\nMain = Q(0)";
    for deadline in ["1e5", "1e14", "1e400"] {
        let found = measured(10, text, Measure::Within, deadline).least;
        assert!(matches!(found, Value::Between { low, .. } if low > 0.999_999_99), "{deadline}: {found:?}");
    }
}

#[test]
fn initial_states_come_from_ranges() {
    let count = |text: &str| within_steps(10, text, |run, model| run.size(model)).unwrap().0;
    assert_eq!(
        count("mdp module M x:[0..1000000]; y:[0..1000000]; [] false -> true; endmodule init 2*x+y=7 endinit"),
        4
    );
    let names: Vec<String> = (0..50).map(|i| format!("b{i}")).collect();
    let (declared, sum) = (names.join(":[0..1]; "), names.join("+"));
    assert_eq!(
        count(&format!("mdp module M {declared}:[0..1]; [] false -> true; endmodule init {sum}=48 endinit")),
        1225
    );
}

#[test]
fn a_parameter_without_a_bound_is_named_at_once() {
    for body in [
        "a . X(1 + n + 3 - 2)",
        "rate(1 / n) . {1/2: X(n + 1), 1/2: 0} + when(n > 1) rate(2) . X(n - 1)",
        "when(n > 0) a . Y(n + 1, 0)\nY(m, k) = when(k == 0) b . Y(m, 1) + when(k == 1) c . X(m)",
        "sum i in 1..2: a(i) . X(n + i)",
    ] {
        let error = within_steps(60, &format!("Main = X(1)\nX(n) = {body}"), |_, _| Some(())).unwrap_err();
        assert!(error.contains("has no bound"), "{body}: {error}");
    }
    let report = sojourn::check("const l = 2\nX(n) = a . X(n + l - 2)\nassert X(1) ~strong X(1) for all l");
    assert!(report.diagnostics[0].message.contains("`n` of `X` has no bound"));
}

/// Its levels are as wide as those of a product, but its factors are sparse.
#[test]
fn a_wide_tree_has_an_exact_value() {
    let text = "T(n) = when(n < 2048) (rate(1) . T(2 * n) + rate(2) . T(2 * n + 1))
                     + when(n >= 2048 and n < 4095) (rate(1 + mod(n, 7)) . T(1 + mod(n, 3)) + rate(1) . T(1)) + when(n == 4095) g . T(1)
                Main = T(1)";
    assert!(matches!(measured(100, text, Measure::Time, "0").least, Value::Exact(_)));
}
