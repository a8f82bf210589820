//! Properties: each form against a value that was worked out from a closed form, and what is refused.

use crate::{errors, options};
use sojourn::{EvalQuery, Evaluation, Options, PropertyValue, Run, Source, Value, check};

/// A machine that fails at rate 1 and is mended at rate 4. It is down at the time t with probability (1 - e^(-5t)) / 5.
const MACHINE: &str = "const cost = 10\nUp = rate(1) . Down\nDown = rate(4) . fixed . Up\nMain = Up
    label down = Down\nreward bill = Down: cost, fixed: 100";
const RUIN: &str = "dtmc module M n : [0..4] init 2; [bet] n>0 & n<4 -> 1/3 : (n'=n+1) + 2/3 : (n'=n-1); endmodule
    label \"over\" = n=0 | n=4; rewards \"bets\" [bet] true : 1; endrewards rewards \"purse\" true : n; endrewards";
const CHOICE: &str = "Main = tau . rate(1) . Done + tau . Rush\nRush = rate(2) . Done\nDone = 0\nreward cost = Rush: 6";

pub(crate) fn evaluated(text: &str, query: &EvalQuery, options: Options) -> (Vec<Evaluation>, Vec<String>) {
    let mut run = Run::new(options);
    let values = run.load(&Source::new("", text), None).and_then(|model| run.eval(&model, query));
    (values.unwrap_or_default(), errors(&run.report(Vec::new()).diagnostics))
}

fn value(text: &str, formula: &str) -> PropertyValue {
    let (mut values, errors) = evaluated(text, &EvalQuery::new([formula]), Options::default());
    values.pop().and_then(|it| it.value).unwrap_or_else(|| panic!("{formula}: {errors:?}"))
}

/// A fraction without its decimal, a truth value, or two of those.
pub(crate) fn exactly(value: &PropertyValue) -> String {
    let short = |number: &Value| number.to_string().split(' ').next().unwrap().to_owned();
    let mut ends: Vec<String> = value.numbers().into_iter().map(short).collect();
    ends.dedup();
    if ends.is_empty() { value.to_string() } else { ends.join(" to ") }
}

#[track_caller]
pub(crate) fn assert_values(text: &str, cases: &[(&str, &str)]) {
    for (formula, expected) in cases {
        assert_eq!(exactly(&value(text, formula)), *expected, "{formula}");
    }
}

#[test]
fn with_rates_what_has_no_time_bound_is_exact() {
    let cases = [
        ("S=? [down]", "1/5"),
        ("LRA=? [!\"down\"]", "4/5"),
        ("T=? [F Down]", "1"),
        ("R=? [S]", "82"),
        ("R{\"bill\"}=? [S] - cost * S=? [down]", "80"),
        ("R=? [C]", "infinity"),
        ("filter(state, R=? [F Up], down)", "205/2"),
        ("P=? [X down]", "1"),
        ("P=? [G !down]", "0"),
        ("P>=1 [F>=1 down] & P<=1 [F[1,2] true] & !P>=1 [F<=100 down]", "true"),
    ];
    assert_values(MACHINE, &cases);
}

#[test]
fn with_rates_a_time_bound_gives_a_narrow_interval() {
    let (down, decay) = ((1.0 - f64::exp(-5.0)) / 5.0, |time: f64| f64::exp(-time));
    for (formula, expected) in [
        ("P=? [F<=2 down]", 1.0 - decay(2.0)),
        ("P=? [G<40 !down]", decay(40.0)),
        ("P=? [F=1 down]", down),
        ("P=? [F[1,3] down]", 1.0 - (1.0 - down) * decay(2.0)),
        ("P=? [Up U>=1 down]", decay(1.0)),
        ("P=? [Up W<=1 false]", decay(1.0)),
        ("R=? [I=1]", 10.0 * down),
        ("-2 * P=? [F=1 down] + 1", 1.0 - 2.0 * down),
        ("-S=? [down] / -P=? [F=1 down]", 0.2 / down),
        ("pow(P=? [F=1 down] + -3, 2)", (down - 3.0).powi(2)),
        ("R=? [C<=1]", 410.0 * (1.0 - down) / 5.0),
    ] {
        let PropertyValue::Number(Value::Between { low, high, wide, .. }) = value(MACHINE, formula) else {
            panic!("{formula}")
        };
        assert!(
            !wide && low <= expected * (1.0 + 1e-14) && expected <= high * (1.0 + 1e-14),
            "{formula}: {low}, {high}"
        );
    }
}

#[test]
fn in_a_dtmc_each_step_takes_one_unit_of_time() {
    let cases = [
        ("P=? [F n=4]", "1/5"),
        ("P=? [F<=2 \"over\"]", "5/9"),
        ("P=? [F<2 \"over\"]", "0"),
        ("P=? [F=2 n=2]", "4/9"),
        ("P=? [n>1 U n=4]", "1/7"),
        ("P=? [G[1,2] n>1]", "1/3"),
        ("R=? [F \"over\"]", "18/5"),
        ("R=? [F n=4]", "infinity"),
        ("R=? [C]", "18/5"),
        ("R{2}=? [I=1]", "5/3"),
        ("R{\"purse\"}=? [C<=2]", "11/3"),
        ("R{\"purse\"}=? [S]", "4/5"),
        ("P=? [F P>0.4 [F n=4]]", "3/7"),
        ("P>=(1=1 ? 0.2 : 0.3) [F n=4]", "true"),
        ("filter(avg, P=? [F n=4], !\"over\")", "11/45"),
        ("filter(count, P>0 [F n=4])", "4"),
        ("filter(range, P=? [F n=4], n>2)", "7/15 to 1"),
        ("filter(exists, \"deadlock\" & filter(argmax, P=? [F n=4]))", "true"),
    ];
    assert_values(RUIN, &cases);
}

#[test]
fn a_choice_gives_both_values_and_a_threshold_must_hold_for_both() {
    let cases = [
        ("T=? [F Done]", "1/2 to 1"),
        ("R=? [C]", "0 to 3"),
        ("Rmax=? [F Done] - Tmin=? [F Done]", "5/2"),
        ("R<1 [C] | R>1 [C]", "false"),
        ("R<=3 [C]", "true"),
    ];
    assert_values(CHOICE, &cases);
}

#[test]
fn each_state_has_its_value_under_its_own_name() {
    let text = "Main = tau . {1/3: Won, 2/3: Lost}\nWon = 0\nLost = 0";
    let listed = |formulas: &[&str], per_state| {
        let mut query = EvalQuery::new(formulas.iter().copied());
        query.per_state = per_state;
        let states = evaluated(text, &query, Options::default()).0.remove(0).states.unwrap();
        Vec::from_iter(states.iter().map(|each| format!("{} {}", each.state, exactly(&each.value)))).join(", ")
    };
    assert_eq!(listed(&[], true), "Main 0, Won 1/3, Lost 2/3");
    assert_eq!(listed(&["P=? [F Won]"], true), "Main 1/3, Won 1, Lost 0");
    assert_eq!(listed(&["filter(print, P=? [F Won], !Lost)"], false), "Main 1/3, Won 1");
}

#[test]
fn a_refusal_has_its_place_and_spoils_no_other_property() {
    let refused = [
        ("P=? [F G \"over\"]", "LTL"),
        ("A [F \"over\"]", "CTL"),
        ("multi(Pmax=? [F n=4], P>0 [F n=0])", "objectives"),
        ("P=? [F{\"bets\"}<=3 n=4]", "reward"),
        ("P=? [F \"ovre\"]", "no label"),
        ("P=? [F<=0.5 n=4]", "whole steps"),
        ("P>2 [F n=4]", "between 0 and 1"),
        ("P=? [F n=4 {n>1}]", "needs one state"),
        ("p=? [F n=4]", "found `=`"),
        ("log(P=? [F false], 2)", "positive numbers"),
        ("P=? [F n=4", "expected `]`"),
    ];
    let mut query = EvalQuery::default();
    query.properties = Some(Source::new("", refused.map(|(formula, _)| format!("{formula}\nP=? [F n=4]\n")).concat()));
    let (values, errors) = evaluated(RUIN, &query, Options::default());
    assert_eq!((values.len(), errors.len()), (2 * refused.len(), refused.len()), "{errors:?}");
    for (at, (pair, (formula, cause))) in values.chunks(2).zip(refused).enumerate() {
        assert!(pair[0].reason.as_ref().unwrap().contains(cause), "{formula}: {:?}", pair[0].reason);
        assert_eq!((pair[0].line, exactly(pair[1].value.as_ref().unwrap())), (Some(2 * at + 1), "1/5".into()));
    }
}

#[test]
fn a_state_that_is_called_like_an_operator_needs_quotes() {
    let (values, errors) =
        evaluated("G = rate(1) . G", &EvalQuery::new(["P=? [F G(1)]", "P=? [F \"G\"]"]), Options::default());
    assert!(
        errors.len() == 1 && errors[0].contains("`G` needs double quotes") && values[1].value.is_some(),
        "{errors:?}"
    );
}

#[test]
fn a_file_has_constants_labels_and_names() {
    let mut query = EvalQuery::new(["\"twice\"", "P=? [F<=K \"rich\"]"]);
    let file = "const int K;\nlabel \"rich\" = n=4;\n\"win\": P=? [F \"rich\"]\n\"twice\": 2 * \"win\"";
    query.properties = Some(Source::new("", file));
    let (values, errors) = evaluated(RUIN, &query, options(|o| o.constants = vec![("K".into(), "2".into())]));
    assert_eq!(
        Vec::from_iter(values.iter().map(|it| exactly(it.value.as_ref().unwrap()))),
        ["2/5", "1/9"],
        "{errors:?}"
    );
    assert_eq!((values[0].name.as_deref(), values[0].line), (Some("twice"), Some(4)));

    query.properties = Some(Source::new("", "label \"init\" = n=3;"));
    assert!(evaluated(RUIN, &query, Options::default()).1.iter().any(|it| it.contains("every model has")));
}

#[test]
fn a_threshold_that_an_interval_straddles_is_undecided() {
    let query = EvalQuery::new(["P>=0.6321205588285577 [F<=1 down]"]);
    let (values, errors) = evaluated(MACHINE, &query, Options::default());
    assert!(values[0].reason.as_ref().unwrap().starts_with("undecided") && errors.is_empty(), "{values:?}");
}

#[test]
fn the_lines_of_a_text_have_values_and_its_asserts_can_fail() {
    let report = check(&format!(
        "{MACHINE}\ncheck Up |= S=? [down] # a fifth\nassert Up ||| Up |= S<0.3 [down]\nassert Up |= R=? [S]"
    ));
    let values = Vec::from_iter(report.values.iter().map(|it| (it.value.as_ref().map(exactly), it.fails())));
    assert_eq!(values, [(Some("1/5".into()), false), (Some("false".into()), true), (None, false)]);
    assert!(errors(&report.diagnostics)[0].contains("needs a truth value"));
}

#[test]
fn jani_accumulates_what_edges_and_locations_assign() {
    let property = |name: &str, values: &str| {
        format!(
            r#"{{"name": "{name}", "expression": {{"op": "filter", "fun": "max", "states": {{"op": "initial"}}, "values": {values}}}}}"#
        )
    };
    let until = |exp: &str, how: &str| {
        format!(
            r#"{{"op": "Emax", "exp": "{exp}", "accumulate": ["{how}"], "reach": {{"op": "=", "left": "x", "right": 1}}}}"#
        )
    };
    let properties = [("steps", until("r", "steps")), ("time", until("r", "time")), ("variable", until("x", "steps"))];
    let text = format!(
        r#"{{"jani-version": 1, "name": "m", "type": "ctmc", "system": {{"elements": [{{"automaton": "A"}}]}}, "properties": [{}],
        "variables": [{{"name": "r", "type": "real", "transient": true, "initial-value": 0}},
            {{"name": "x", "type": {{"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": 1}}, "initial-value": 0}}],
        "automata": [{{"name": "A", "initial-locations": ["l"], "locations": [{{"name": "l", "transient-values": [{{"ref": "r", "value": 3}}]}}],
            "edges": [{{"location": "l", "rate": {{"exp": 2}},
                "destinations": [{{"location": "l", "assignments": [{{"ref": "x", "value": 1}}, {{"ref": "r", "value": 7}}]}}]}}]}}]}}"#,
        properties.map(|(name, values)| property(name, &values)).join(", ")
    );
    let (values, errors) = evaluated(&text, &EvalQuery::default(), Options::default());
    assert_eq!(Vec::from_iter(values.iter().flat_map(|it| &it.value).map(exactly)), ["7", "3/2"], "{errors:?}");
    assert!(errors.len() == 1 && errors[0].contains("cannot be accumulated over steps"), "{errors:?}");
}

#[test]
fn the_sample_for_the_fuzzer_has_no_mistake() {
    let mut query = EvalQuery::default();
    query.properties = Some(Source::new("", include_str!("../sample.props")));
    let (values, errors) = evaluated(crate::exercise::ASKED, &query, Options::default());
    assert_eq!((values.len(), errors), (15, Vec::new()));
}
