//! Other tools' models mean what they mean there, with no option given.

use crate::formats::written;
use crate::prism::{load, verdict};
use crate::{errors, options};
use sojourn::Relation::{Eds, Strong, Timed, Weak};
use sojourn::Verdict::{Different, Equivalent};
use sojourn::{Format, MeasureQuery, Options, Run, Schedulers, Source};

const TRIES: &str = "dtmc module M s : [0..2]; [go] s=0 -> (s'=1); [] s=1 -> 1/3 : (s'=2) + 2/3 : true; endmodule
    label \"done\" = s=2;";
const STALL: &str = "mdp module M s : [0..1]; [] s=0 -> true; [] s=0 -> (s'=1); endmodule label \"done\" = s=1;";

/// Each least and greatest value, as in `1 1, 4 4`.
fn measured(text: &str, goal: &str, change: impl FnOnce(&mut MeasureQuery)) -> String {
    let (mut run, mut query) = (Run::new(Options::default()), MeasureQuery::new(goal));
    change(&mut query);
    let model = load(&mut run, text);
    let measures = serde_json::to_value(run.measure(&model, &query).unwrap()).unwrap();
    let values = ["probability", "time", "throughput", "share", "within"].iter().filter_map(|key| measures.get(key));
    values.map(|it| format!("{} {}", it["least"], it["greatest"]).replace('"', "")).collect::<Vec<_>>().join(", ")
}

fn within(bound: &str) -> impl FnOnce(&mut MeasureQuery) {
    move |query| query.within = Some(bound.into())
}

fn weather(stays_dry: &str) -> String {
    format!(
        "dtmc module W s : [0..1]; [] s=0 -> {stays_dry} : true + 1-{stays_dry} : (s'=1);
        [] s=1 -> 0.5 : (s'=0) + 0.5 : true; endmodule label \"rain\" = s=1;"
    )
}

#[test]
fn a_step_of_a_dtmc_or_an_mdp_takes_one_unit_of_time() {
    assert_eq!(measured(TRIES, "done", within("3")), "1 1, 4 4, 1 1, 5/9 5/9");
    assert_eq!(measured(TRIES, "done", within("2.9")), "1 1, 4 4, 1 1, 1/3 1/3");
    assert_eq!(measured(TRIES, "go", within("0")), "1 1, 1 1, 0 0, 0 0");
    assert_eq!(measured(TRIES, "go", within("1e30")), "1 1, 1 1, 0 0, 1 1");
    assert_eq!(measured(TRIES, "s=0", within("0")), "1 1, 0 0, 0 0, 1 1");
    assert_eq!(measured(&weather("0.9"), "rain", within("2")), "1 1, 10 10, 1/6 1/6, 19/100 19/100");
    assert_eq!(measured(TRIES, "done", |query| query.steps = Some(false)), "1 1, 0 0, 1 1");
    assert_eq!(measured("P = tau . {1/2: P, 1/2: a . P}", "a", |query| query.steps = Some(true)), "1 1, 3 3, 1/3 1/3");
}

#[test]
fn a_bound_beyond_the_budget_gets_an_interval() {
    let (mut run, mut query) = (Run::new(options(|o| o.budget = 0)), MeasureQuery::new("done"));
    query.within = Some("3".into());
    let model = load(&mut run, TRIES);
    let value = serde_json::to_value(run.measure(&model, &query).unwrap().within.unwrap().least).unwrap();
    let [low, high] = ["low", "high"].map(|end| value[end].as_f64().unwrap());
    assert!(low <= 5.0 / 9.0 && 5.0 / 9.0 <= high && high - low < 1e-4, "{value}");
}

#[test]
fn all_schedulers_count_for_a_model_with_a_type() {
    for text in [STALL.into(), written(STALL, Format::Drn).0.unwrap(), written(STALL, Format::Jani).0.unwrap()] {
        assert_eq!(measured(&text, "done", within("1")), "0 1, 1 infinity, 0 1, 0 1");
    }
    assert_eq!(measured(STALL, "done", |query| query.schedulers = Schedulers::Fair), "1 1, 1 infinity, 0 1");
    assert_eq!(measured("P = tau . P + tau . done . 0", "done", |_| ()), "1 1, 0 0, 0 0");
}

#[test]
fn chains_in_which_it_rains_for_other_shares_differ() {
    let ring = |last: u8| {
        format!("dtmc module W s : [0..{last}]; [] true -> (s'=mod(s+1,{last}+1)); endmodule label \"rain\" = s=1;")
    };
    for [left, right] in [[weather("0.9"), weather("0.1")], [ring(1), ring(2)]] {
        let as_soj = |text: &str| written(text, Format::Soj).0.unwrap();
        for relation in [Weak, Eds] {
            assert_eq!(verdict(&left, &right, relation), Different);
            assert_eq!(verdict(&as_soj(&left), &as_soj(&right), relation), Different);
        }
        let mut run = Run::new(options(|o| o.labels_are_facts = false));
        let [left, right] = [left, right].map(|text| load(&mut run, &text));
        assert_eq!(run.compare(&left, &right, Some(Weak))[0].verdict, Equivalent);
    }
}

#[test]
fn coins_that_end_in_the_same_labels_are_still_one_coin() {
    let labels = "label \"one\" = s=1; label \"two\" = s=2; label \"three\" = s=3;";
    let die =
        format!("dtmc module D s : [0..3]; [] s=0 -> 1/3 : (s'=1) + 1/3 : (s'=2) + 1/3 : (s'=3); endmodule {labels}");
    let coins = format!(
        "dtmc module D s : [0..5]; [] s=0 -> 0.5 : (s'=4) + 0.5 : (s'=5); [] s=4 -> 0.5 : (s'=1) + 0.5 : (s'=2);
        [] s=5 -> 0.5 : (s'=3) + 0.5 : (s'=0); endmodule {labels}"
    );
    assert_eq!(
        [Strong, Weak, Eds].map(|relation| verdict(&die, &coins, relation)),
        [Different, Equivalent, Equivalent]
    );
}

#[test]
fn each_of_several_initial_states_keeps_its_labels() {
    let model = |starts| {
        format!("mdp module M s : [0..2]; [] s=0 -> (s'=1); endmodule init {starts} endinit label \"g\" = s=1;")
    };
    assert_eq!(verdict(&model("s=0 | s=2"), &model("s=1 | s=2"), Weak), Different);
}

#[test]
fn a_labelled_network_is_equivalent_to_its_reduction_in_every_format() {
    let text = "Main = Two ||| Other  Two = rate(2) . rate(2) . A  Other = rate(1) . B
        A = \"@a\" . A  B = \"@b\" . B";
    let mut run = Run::new(Options::default());
    let model = load(&mut run, text);
    let reduction = run.minimize(&model, Eds).unwrap();
    assert!(reduction.keeps().starts_with("until-probabilities, expected times"));
    for format in [Format::Soj, Format::Drn, Format::Aut, Format::Jani, Format::Prism] {
        let file = run.write(reduction.after(), format).unwrap();
        let back = run.load(&Source::new("", &file), None).unwrap();
        assert_eq!(run.compare(&model, &back, Some(Eds))[0].verdict, Equivalent, "{file}");
    }
    assert_eq!(run.report(Vec::new()).diagnostics, []);
}

#[test]
fn no_new_state_stands_for_an_old_one_with_other_labels() {
    let mut run = Run::new(Options::default());
    let model = load(&mut run, "dtmc module M s : [0..2]; [] s<2 -> (s'=s+1); endmodule label \"done\" = s=2;");
    let map = run.minimize(&model, Weak).unwrap().map();
    let images: Vec<_> = map.iter().map(|it| (it.from.as_str(), it.to.len())).collect();
    assert_eq!(images, [("s=0", 1), ("s=1", 0), ("s=2", 1)]);
}

#[test]
fn two_models_that_show_nothing_are_not_compared() {
    let die = "dtmc module D s : [0..2]; [] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2); endmodule";
    for (labels, count) in [(None, 0), (Some(vec![]), 4), (Some(vec!["s=1".into()]), 4)] {
        let mut run = Run::new(options(|o| o.labels = labels));
        let model = load(&mut run, die);
        assert_eq!(run.compare(&model, &model, None).len(), count);
        let errors = errors(&run.report(Vec::new()).diagnostics);
        assert_eq!(errors.iter().filter(|error| error.contains("--labels")).count(), usize::from(count == 0));
    }
}

#[test]
fn a_model_is_strongly_bisimilar_to_its_export_with_doubles() {
    let model = |up, down| {
        format!(
            "ctmc module Q n : [0..1]; [] n=0 -> {up} : (n'=1); [] n=1 -> {down} : (n'=0); endmodule label \"full\" = n=1;"
        )
    };
    let drn = "@type: CTMC\n@nr_states\n2\n@model\nstate 0 !0.16666666666666666 init\n1 : 0.16666666666666666
        state 1 !0.6666666666666666 full\n0 : 0.6666666666666666";
    for other in [drn, &model("0.16666666666666666", "0.666666666666667")] {
        assert_eq!(verdict(&model("1/6", "2/3"), other, Strong), Equivalent);
    }
}

#[test]
fn without_time_timed_is_milners_weak_bisimilarity() {
    let report = sojourn::check("A = a . 0 + tau . A\ncheck A, a . 0\ncheck delay(1) . A, delay(1) . a . 0");
    let [weak, timed] = [&report.results[1], &report.results[3]];
    assert_eq!((weak.verdict, timed.relation, timed.verdict), (Different, Timed, Equivalent));
    assert!(weak.explanation.as_ref().unwrap().summary.contains("Milner's weak bisimilarity"));
    let named: Vec<usize> = (0..8).filter(|&at| report.results[at].known_as.is_some()).collect();
    assert_eq!(named, [3]);
}

#[test]
fn an_action_that_a_dtmc_mixes_with_others_is_not_miscounted() {
    let text = "dtmc module M s : [0..1]; [a] true -> (s'=1-s); [b] s=1 -> true; endmodule";
    let mut run = Run::new(Options::default());
    let model = load(&mut run, text);
    assert!(run.measure(&model, &MeasureQuery::new("a")).is_none());
    assert!(errors(&run.report(Vec::new()).diagnostics)[0].contains("`a` cannot be measured"));
}

#[test]
fn a_hidden_coin_may_come_before_or_after_a_change_of_labels() {
    let rest = "A = \"@x\" . A + tau . G  B = \"@x\" . B + tau . H  G = \"@x\" . G + \"@g\" . G  H = \"@x\" . H + \"@h\" . H\n#| labels: facts";
    let before = format!("Main = rate(1) . {{1/2: A, 1/2: B}}  {rest}");
    for coin in ["1/2: A, 1/2: B", "1/2: G, 1/2: B", "1/2: G, 1/2: H"] {
        let after = format!("Main = rate(1) . C  C = \"@x\" . C + tau . {{{coin}}}  {rest}");
        assert_eq!([Weak, Eds].map(|relation| verdict(&before, &after, relation)), [Equivalent; 2], "{coin}");
    }
    assert_eq!(verdict(&before, &format!("Main = rate(1) . {{1/2: G, 1/2: H}}  {rest}"), Weak), Different);
}
