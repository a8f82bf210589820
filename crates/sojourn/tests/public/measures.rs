//! Measures whose values are known, and the mistakes that can be made in asking for them.

use super::options;
use sojourn::{Extremes, Measure, MeasureQuery, Measures, Options, Run, Schedulers, Source, Value};

fn query(goal: &str, change: impl FnOnce(&mut MeasureQuery)) -> MeasureQuery {
    let mut query = MeasureQuery::new(goal);
    change(&mut query);
    query
}

fn measured(text: &str, process: Option<&str>, query: &MeasureQuery, options: Options) -> (Option<Measures>, String) {
    let mut run = Run::new(options);
    let measures = run.load(&Source::new("", text), process).and_then(|model| run.measure(&model, query));
    let diagnostics = run.report(Vec::new()).diagnostics;
    let said = diagnostics.iter().map(|it| format!("{}; {}\n", it.message, it.hint.as_deref().unwrap_or_default()));
    (measures, said.collect())
}

fn json(text: &str, query: &MeasureQuery) -> String {
    serde_json::to_string(&measured(text, None, query, Options::default()).0).unwrap().replace('"', "")
}

fn within(text: &str, process: &str, time: &str) -> Extremes {
    let query = query("a", |it| (it.within, it.only) = (Some(time.into()), Some(Measure::Within)));
    measured(text, Some(process), &query, Options::default()).0.unwrap().within.unwrap()
}

#[track_caller]
fn assert_holds(value: &Value, expected: f64) {
    let is_inside =
        matches!(*value, Value::Between { low, high, wide: false, .. } if low <= expected && expected <= high);
    assert!(is_inside, "{value:?} should hold {expected}");
}

#[test]
fn random_models_have_the_values_of_the_reference() {
    let (text, table) = (include_str!("../measures/random.soj"), include_str!("../measures/random.tsv"));
    for row in table.lines().skip(1) {
        let [process, measure, least, greatest] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let query = query("a", |it| it.only = measure.parse().ok());
        let measures = measured(text, Some(process), &query, Options::default()).0.unwrap();
        let value = |text: &str| match text {
            "-" => Value::TimeStops,
            "inf" => Value::Infinity,
            _ => Value::Exact(text.into()),
        };
        let (_, extremes) = measures.iter().next().unwrap();
        assert_eq!([&extremes.least, &extremes.greatest], [&value(least), &value(greatest)], "{row}");
    }
    assert_eq!(table.lines().count(), 361);
}

#[test]
fn a_label_has_a_share_and_is_no_action() {
    let text = "Main = \"@up\" . Main + rate(1) . Down\nDown = \"@down\" . Down + rate(9) . up . Main";
    assert_eq!(
        json(text, &MeasureQuery::new("down")),
        "{probability:{least:1,greatest:1},time:{least:1,greatest:1},share:{least:1/10,greatest:1/10}}"
    );
    assert!(json(text, &MeasureQuery::new("up")).ends_with("throughput:{least:9/10,greatest:9/10}}"));
    assert!(
        json(text, &MeasureQuery::new("@up")).ends_with("time:{least:0,greatest:0},share:{least:9/10,greatest:9/10}}")
    );
}

#[test]
fn a_scheduler_picks_among_several_initial_states() {
    let text = "@type: CTMC\n@nr_states\n3\n@model\nstate 0 !2 init\naction 0\n2 : 2\nstate 1 !5 init\naction 0\n2 : 5\n\
                state 2 !1 end\naction 0\n2 : 1\n";
    assert_eq!(json(text, &query("end", |it| it.only = Some(Measure::Time))), "{time:{least:1/5,greatest:1/2}}");
}

#[test]
fn fixed_delays_count_with_their_length() {
    let text = "P = delay(2) . {1/2: a . P, 1/2: P}";
    assert_eq!(
        json(text, &query("a", |it| it.within = Some("4".into()))),
        "{probability:{least:1,greatest:1},time:{least:4,greatest:4},throughput:{least:1/4,greatest:1/4},\
         within:{least:3/4,greatest:3/4}}"
    );
    assert_eq!(within(text, "P", "3.999").least, Value::Exact("1/2".into()));
}

#[test]
fn the_curve_holds_its_closed_forms() {
    assert_holds(&within("", "rate(2) . rate(2) . a . 0", "1").least, 1.0 - 3.0 * (-2f64).exp());
    assert_eq!(within("", "tau . {1/3: a . 0, 2/3: rate(1) . a . 0}", "0").least, Value::Exact("1/3".into()));
    // A coin that is tossed again and again takes no time.
    let coins = "P = rate(1) . Q\nQ = tau . {1/3: a . 0, 1/3: R, 1/3: 0}\nR = tau . {1/2: Q, 1/2: 0}";
    assert_holds(&within(coins, "P", "2").least, 0.4 * (1.0 - (-2f64).exp()));
    // A billion ticks: it fails at rate 1 and is mended at rate 1000, unless a second fault at rate 1/1000 comes first.
    let stiff = "P = rate(1) . Q\nQ = rate(1000) . P + rate(1/1000) . a . 0";
    assert_holds(&within(stiff, "P", "1e6").least, 0.631_752_495_753_849);
    assert_holds(&within("", "rate(1) . (tau . rate(1) . a . 0 + tau . {1/2: a . 0, 1/2: 0})", "1e12").least, 0.5);
}

#[test]
fn a_cycle_that_takes_no_time_and_is_seldom_left_has_a_narrow_curve() {
    let text = "Poll = tau . {1e-9: rate(1) . a . 0, 1 - 1e-9: Again} + tau . {2e-9: 0, 1 - 2e-9: Again}
                Again = b . Poll + c . {1e-9: rate(2) . a . 0, 1 - 1e-9: Poll}";
    let found = within(text, "Poll", "1");
    assert_eq!(found.least, Value::Exact("0".into()));
    let [slow, quick] = [1.0f64, 2.0].map(|rate| 1.0 - (-rate).exp());
    assert_holds(&found.greatest, (slow + (1.0 - 1e-9) * quick) / (2.0 - 1e-9));
}

/// After a delay, the choice is between a half at once and a whole after another delay. That turns at ln 2 before the end.
#[test]
fn the_best_choice_may_depend_on_the_clock() {
    let found = within("", "rate(1) . (tau . rate(1) . a . 0 + tau . {1/2: a . 0, 1/2: 0})", "2");
    let (turn, late) = (2.0 - 2f64.ln(), (-2f64).exp());
    let waiting = |from: f64, to: f64| (-from).exp() - (-to).exp() - (to - from) * late;
    let tossing = |from: f64, to: f64| ((-from).exp() - (-to).exp()) / 2.0;
    assert_holds(&found.greatest, waiting(0.0, turn) + tossing(turn, 2.0));
    assert_holds(&found.least, tossing(0.0, turn) + waiting(turn, 2.0));
}

/// Haddad and Monmege's chain, on which plain iteration stops far from 7/10.
#[test]
fn a_chain_that_takes_for_ever_has_a_narrow_interval() {
    let text = "Main = tau . {7/10: L(300), 3/10: R(300)}
                L(i) = when(i == 0) a . 0 + when(i > 0) tau . {1/2: L(i - 1), 1/2: Main}
                R(i) = when(i > 0) tau . {1/2: R(i - 1), 1/2: Main}";
    let probability = |options| measured(text, None, &MeasureQuery::new("a"), options).0.unwrap().probability.unwrap();
    assert_eq!(probability(Options::default()).least, Value::Exact("7/10".into()));
    assert_holds(&probability(options(|it| it.budget = 0)).least, 0.7);
}

/// Some states earn nothing and take no time until the lap ends, so their own values give no size for a margin.
#[test]
fn steps_that_earn_nothing_leave_an_interval_narrow() {
    let text = "Main = c . Fork
                Fork = c . Wait + tau . Slow
                Wait = rate(1) . Ring + rate(1) . Main
                Ring = rate(1) . Ring + rate(1) . Slow + rate(1) . Toss
                Toss = rate(1) . Ring + rate(2) . Slow
                Slow = rate(1) . Slow + rate(1) . Pick
                Pick = tau . {1/2: Back, 1/2: Toss} + a . Wait
                Back = tau . Pick";
    let query = query("a", |it| it.only = Some(Measure::Throughput));
    let greatest = |options| measured(text, None, &query, options).0.unwrap().throughput.unwrap().greatest;
    assert_eq!(greatest(Options::default()), Value::Exact("10/19".into()));
    assert_holds(&greatest(options(|it| it.budget = 0)), 10.0 / 19.0);
}

/// Its factors would be far larger than it is, so it is solved by iteration. Each queue is full for 1/511 of the time.
#[test]
fn a_lattice_of_five_dimensions_has_a_narrow_interval() {
    let text = "Q(n, r) = when(n < 8) rate(r) . Q(n + 1, r) + when(n > 0) rate(2 * r) . Q(n - 1, r) + when(n == 8) \"@full\" . Q(n, r)
                Main = Q(0, 1) ||| Q(0, 2) ||| Q(0, 3) ||| Q(0, 4) ||| Q(0, 5)";
    let query = query("full", |it| it.only = Some(Measure::Share));
    let share = measured(text, None, &query, Options::default()).0.unwrap().share.unwrap();
    assert_holds(&share.least, 1.0 - (510.0f64 / 511.0).powi(5));
}

#[test]
fn a_difference_between_fair_and_all_schedulers_is_told() {
    let (text, only) = ("P = tau . P + tau . a . 0", Some(Measure::Probability));
    for (schedulers, least) in [(Schedulers::Fair, "1"), (Schedulers::All, "0")] {
        let query = query("a", |it| (it.only, it.schedulers) = (only, schedulers));
        let (measures, said) = measured(text, None, &query, Options::default());
        assert_eq!(measures.unwrap().probability.unwrap().least, Value::Exact(least.into()));
        let warning =
            "fair and all schedulers differ: the least `probability` is 1 over fair schedulers, but 0 over all";
        assert_eq!(said.starts_with(warning), schedulers == Schedulers::Fair, "{said}");
    }
    // This loop can go on for ever too, but the other choice is no better.
    let (_, said) = measured("P = tau . P + tau . 0 + tau . a . 0", None, &MeasureQuery::new("a"), Options::default());
    assert_eq!(said, "");
}

#[test]
fn what_floats_cannot_hold_is_said_to_be_wide() {
    let (text, query) = ("P = rate(1e-400) . a . 0", query("a", |it| it.only = Some(Measure::Time)));
    assert_eq!(json(text, &query).len(), "{time:{least:,greatest:}}".len() + 2 * 401);
    let (measures, said) = measured(text, None, &query, options(|it| it.budget = 0));
    let time = serde_json::to_string(&measures.unwrap().time.unwrap().least).unwrap();
    assert_eq!(time, r#"{"low":0.0,"high":"infinity","wide":true}"#);
    assert!(said.starts_with("the interval for `time` is wider than 1e-6 of its value"));
}

#[test]
fn a_mistake_in_the_query_has_its_cause() {
    let text = "Main = deliver . Main + when(1 < 0) lose . 0\nOther = elsewhere . 0";
    let said = |query: MeasureQuery| measured(text, None, &query, Options::default()).1;
    for (query, expected) in [
        (MeasureQuery::new("delivr"), "the model has no action or label `delivr`; did you mean `deliver`?"),
        (MeasureQuery::new("elsewhere"), "no run of this model gets to `elsewhere`"),
        (MeasureQuery::new("handed"), "the model has no action or label `handed`; the nearest is"),
        (MeasureQuery::new("tau"), "`tau` cannot be a goal"),
        (MeasureQuery::new("lose"), "no run of this model gets to `lose`"),
        (query("deliver", |it| it.only = Some(Measure::Share)), "`deliver` is an action, so it has no `share`"),
        (query("deliver", |it| it.only = Some(Measure::Within)), "`within` needs a time"),
        (query("deliver", |it| it.within = Some("-1".into())), "the time `-1` is negative"),
        (query("deliver", |it| it.within = Some("1,5".into())), "the time `1,5` is not a number"),
    ] {
        let said = said(query);
        assert!(said.starts_with(expected), "{said}");
    }
}

#[test]
fn a_delay_beside_an_action_is_blamed_only_where_it_leads_to_the_goal() {
    for (text, is_blamed) in [
        ("P = a . P + rate(1) . fail . 0", true),
        ("const p = 0  P = a . P + rate(1) . {p: fail . 0, 1 - p: 0}", false),
    ] {
        let said = measured(text, None, &MeasureQuery::new("fail"), Options::default()).1;
        assert!(said.starts_with("no run") && said.contains("a delay beside an action") == is_blamed, "{said}");
    }
}

#[test]
fn measuring_can_be_stopped() {
    let go_on = |steps: u64| steps < 30_000_000;
    let mut run = Run::with_progress(Options::default(), &go_on);
    let text = "Q(n) = when(n < 3000) rate(1) . Q(n + 1) + when(n > 0) rate(2) . Q(n - 1) + when(n == 3000) a . 0";
    let model = run.load(&Source::new("", text), Some("Q(0)")).unwrap();
    assert!(run.measure(&model, &query("a", |it| it.within = Some("1e30".into()))).is_none());
    assert_eq!(run.report(Vec::new()).diagnostics[0].message, "the work was stopped");
}

#[test]
fn a_goal_without_data_covers_any_data() {
    let text = "Main = rate(2) . get(0, 1) . Main + rate(1) . get(1, 1) . Main";
    let throughput = |goal: &str| {
        let mut run = Run::new(Options::default());
        let model = run.load(&Source::new("", text), None).unwrap();
        run.measure(&model, &MeasureQuery::new(goal)).map(|it| it.throughput.unwrap().greatest)
    };
    for (goal, value) in [("get", "3"), ("get(...)", "3"), ("get(0, 1)", "2"), ("get(1,1)", "1")] {
        assert_eq!(throughput(goal), Some(Value::Exact(value.into())), "{goal}");
    }
    assert_eq!(throughput("get(2, 1)"), None);
}
