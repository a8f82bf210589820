//! Formulas of the logic: their values, what is refused, and those that come with a difference.

use crate::properties::{assert_values, evaluated, exactly};
use crate::{check_with, errors, files_in, options};
use sojourn::{DistinguishingFormula, EvalQuery, Options, Relation, Run, Source, Verdict, check};
use std::fs::read_to_string;

const POST: &str =
    "const p = 2/3\nMain = send . rate(1) . {p: rate(2) . Lost, 1 - p: rate(1) . arrive . 0}\nLost = lost . 0";

/// The table comes from an independent implementation, which has no `timed`.
#[test]
fn random_formulas_have_the_values_of_the_table() {
    let [models, table] = ["random.soj", "random.tsv"].map(|name| {
        read_to_string(files_in("tests/logic").into_iter().find(|file| file.ends_with(name)).unwrap()).unwrap()
    });
    let (source, mut run) = (Source::new("", models), Run::new(Options::default()));
    for row in table.lines().skip(1) {
        let [file, formula, value, kept_by] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let model = run.load(&source, file.split(':').nth(1)).unwrap();
        let evaluation = run.eval(&model, &EvalQuery::new([formula])).unwrap().remove(0);
        let mut kept: Vec<&str> = evaluation.kept_by.unwrap().into_iter().map(Relation::name).collect();
        kept.retain(|&name| name != "timed");
        kept.sort();
        assert_eq!(
            (&*exactly(&evaluation.value.unwrap()), &*kept.join(" ")),
            (value, kept_by.trim_matches('-')),
            "{row}"
        );
    }
    assert_eq!(table.lines().count(), 361);
}

#[test]
fn a_formula_may_use_constants_and_the_signs_of_caal_or_of_the_page() {
    let cases = [
        ("<<send>> <<wait(2)>> <<arrive>> true", "1/3"),
        ("<<send>><<wait(1 + 1/2)>>tt", "2/3"),
        ("⟪send⟫ ⟦wait(2)⟧ ⟦arrive⟧ false", "2/3"),
        ("⟨send⟩(¬[τ]ff ∨ ⟨rate(1) == p⟩⟨rate(2)⟩⊤)", "1"),
        ("<send> <<wait>> {at 2: true, else: 1 - p}", "5/9"),
        ("p and <send> p", "1/3"),
        ("tt", "1"),
        ("not ff", "1"),
        ("<<send>> <<wait(2)>> true < p", "true"),
    ];
    assert_values(POST, &cases);
}

#[test]
fn after_may_end_inside_a_delay_where_nothing_is_on_offer() {
    let cases = [
        ("<<after(3)>> <<b>> true", "1"),
        ("[[after(3)]] <<b>> true", "0"),
        ("<<after(1/2)>> <<after(5/2)>> <<b>> true", "1"),
        ("<<after(5/2)>> <<b>> true", "0"),
        ("<<after(1/2)>> <<a>> true", "0"),
        ("<<after(0)>> <<a>> true", "1"),
        ("<<after(6)>> true", "1"),
        ("<<after(61/10)>> true", "0"),
        ("<<rate(0)>> true or <<a>> <<rate(0)>> true", "0"),
    ];
    assert_values("Main = a . 0 + delay(1) . (tau . delay(2) . b . 0 + tau . delay(5) . 0)", &cases);
}

#[test]
fn what_was_a_property_stays_one_and_the_words_of_the_logic_stay_names() {
    let text =
        "formula = tt . wait . single . after . at . formula\nMain = tau . ff\nff = not . formula\nconst else = 1/2";
    let cases = [
        ("true", "true"),
        ("1/3", "1/3"),
        ("ff", "false"),
        ("P=? [F ff]", "1"),
        ("<<not>> <tt> <wait> <<single>> <<after>> <<at>> {else: true, else: ff}", "1/2"),
        ("<<not>> <<tt>> <<\"wait\">> true", "1"),
        ("<<wait from true>> true", "0"),
    ];
    assert_values(text, &cases);
    assert_values("Main = rate(1) . or\nor = rate(2) . Main", &[("true & or", "false"), ("<rate(1)> tt or ff", "1")]);
    assert_values("dtmc module M tt : bool init false; [go] !tt -> (tt'=true); endmodule", &[("tt", "false")]);
    assert_eq!(check("P = formula Q = a . 0\nformula = Q\nassert P ~strong Q").results[0].verdict, Verdict::Equivalent);
}

#[test]
fn an_assert_needs_the_value_1_or_its_comparison() {
    let lines = "formula Late = <<wait(2)>> true\nformula Both = <send> Late
          or false
        check Main |= Both; assert Main |= Both == 1/3
        assert Main |= Both
        assert Main |= <send> true
        assert Main |= Both >= 1/2";
    let report = check(&format!("{POST}\n{lines}"));
    assert_eq!(errors(&report.diagnostics), [""; 0]);
    let told =
        |it: &sojourn::Evaluation| (exactly(it.value.as_ref().unwrap()), it.compared.as_ref().map(exactly), it.fails());
    let (third, one) = (Some("1/3".to_owned()), Some("1".to_owned()));
    let expected = [
        ("1/3".into(), None, false),
        ("true".into(), third.clone(), false),
        ("false".into(), third.clone(), true),
        ("true".into(), one, false),
        ("false".into(), third, true),
    ];
    assert_eq!(Vec::from_iter(report.values.iter().map(told)), expected);
    assert_eq!(report.values[0].kept_by, Some(Vec::new()));
}

#[test]
fn formulas_and_properties_keep_their_order_and_each_state_can_have_a_value() {
    let mut query = EvalQuery::new(["<send> true", "P=? [F Lost]", "[[lost]] false"]);
    query.per_state = true;
    let (values, errors) = evaluated(POST, &query, Options::default());
    assert_eq!(errors, [""; 0]);
    assert_eq!(Vec::from_iter(values.iter().map(|it| exactly(it.value.as_ref().unwrap()))), ["1", "2/3", "1"]);
    let failing = values[2].states.iter().flatten().filter(|each| exactly(&each.value) == "0");
    assert_eq!(Vec::from_iter(failing.map(|each| &each.state)), ["Lost"]);
}

/// Were the mean of `or` taken over the start, it would be 1, and differ from that of an equivalent model.
#[test]
fn a_weak_formula_cannot_tell_an_initial_distribution_from_a_hidden_coin() {
    let formula = "<<a>> true or <<b>> true";
    assert_values("des (0 1/2 1, 2, 3)\n(0, a, 2)\n(1, b, 2)", &[(formula, "1/2")]);
    assert_values("Main = tau . {1/2: a . 0, 1/2: b . 0}", &[(formula, "1/2")]);
}

#[test]
fn only_the_states_that_a_formula_asks_about_are_explored() {
    let text = "Bit(i) = on(i) . rate(1) . off(i) . Bit(i)\nMain = interleave i in 1..60: Bit(i)";
    assert_values(text, &[("<on(7)> <on(9)> <rate(2)> <off(9)> true", "1/2"), ("<on(7)> <<wait(1)>> true", "1")]);
}

#[test]
fn limits_are_refused_and_work_is_paid_from_the_budget() {
    let reason = |text: &str, formula: &str| {
        let query = EvalQuery::new([formula]);
        evaluated(text, &query, options(|options| options.budget = 1_000_000)).0.remove(0).reason
    };
    assert_eq!(reason("Main = a . Main", &format!("{}true", "<a> ".repeat(256))), None);
    for deep in ["<a> ", "not ", "(", "{1: ", "<<wait from "] {
        assert!(
            reason("Main = a . Main", &format!("<a> {}", deep.repeat(100_000))).unwrap().contains("more than 256 deep")
        );
    }
    assert!(reason("Main = a . Main", &format!("tt{}", " or tt".repeat(100_000))).unwrap().contains("10,000 parts"));
    let doubling: String = (1..80).map(|n| format!("formula F{n} = F{0} and <a> F{0}\n", n - 1)).collect();
    let said = errors(&check(&format!("P = a . P\nformula F0 = true\n{doubling}check P |= F79")).diagnostics);
    assert!(said.len() == 2 && said[1].contains("10,000 parts"), "{said:?}");
    let endless = reason("Main = rate(1) . {1/2: Main, 1/2: a . 0}", "<<wait(1000000000)>> true");
    assert_eq!(endless.as_deref(), Some("undecided: the budget of steps ran out"));

    // Its unfolding is small, but its fractions would fill gigabytes.
    let (steps, text) = (std::cell::Cell::new(0), "Main = rate(1) . {1/3: Main, 2/3: a . 0}");
    let watch = |used| steps.replace(used) < u64::MAX;
    let mut run = Run::with_progress(options(|options| options.budget = 100_000_000), &watch);
    let model = run.load(&Source::new("", text), None).unwrap();
    assert!(run.eval(&model, &EvalQuery::new(["<<wait(100000)>> true"])).unwrap()[0].is_open());
    assert!(steps.get() < 101_000_000);
}

fn formula_of(text: &str) -> Option<DistinguishingFormula> {
    check(text).results.remove(0).explanation.unwrap().formula
}

#[test]
fn a_difference_gets_the_formula_of_its_sentence() {
    let post = "P(p) = send . rate(1) . {p: rate(1) . lost . 0, 1 - p: rate(1) . arrive . 0}";
    for (pair, expected) in [
        ("a . (b . 0 + c . 0) ~strong a . b . 0 + a . c . 0", "<a> [c] false: 0, 1"),
        ("P(2/3) ~eds P(1/2)", "<<send>> <<wait(2)>> <<lost>> true: 2/3, 1/2"),
        ("wait . a . 0 ~weak wait . b . 0", "<<\"wait\">> <<a>> true: 1, 0"),
        ("wait . rate(1) . 0 ~eds wait . rate(2) . 0", "<<\"wait\">> <<wait(1/2) from true>> true: 0, 1"),
        ("delay(1) . delay(2) . a . 0 ~timed delay(4) . a . 0", "<<after(3)>> <<a>> true: 1, 0"),
    ] {
        let DistinguishingFormula { text, left, right, .. } = formula_of(&format!("{post}\nassert {pair}")).unwrap();
        assert_eq!(format!("{text}: {left}, {right}"), expected);
    }
}

/// No row of modalities tells these apart, and the conjunction lies too deep for a search by size.
#[test]
fn without_chance_a_formula_is_found_even_if_it_needs_a_deep_conjunction() {
    let menus = "a . 0 + b . 0 + c . 0";
    let others = "go . (a . 0 + b . 0) + go . (a . 0 + c . 0) + go . (b . 0 + c . 0)";
    let way = "x . y . ".repeat(10);
    let formula = formula_of(&format!("assert {way}({others} + go . ({menus})) ~weak {way}({others})")).unwrap();
    assert_eq!(formula.text.matches(" and ").count() + formula.text.matches(" or ").count(), 2, "{}", formula.text);
}

#[test]
fn a_difference_without_a_formula_says_so() {
    let text = "Q(n) = when(n > 0) a . Q(n - 1)\nassert Q(300) ~strong Q(301)";
    let explanation = check(text).results.remove(0).explanation.unwrap();
    assert!(explanation.formula.is_none() && explanation.no_formula.unwrap().starts_with("No formula"));
}

#[test]
fn where_labels_are_facts_a_formula_is_about_the_models_without_their_marks() {
    let told = |lines: &str| {
        let text =
            format!("#| labels: facts\nP = tau . Mid\nMid = tau . Done\nQ = tau . Done\nDone = a . Done\n{lines}");
        let explanation = check(&format!("{text}\nassert P ~weak Q")).results.remove(0).explanation.unwrap();
        let Some(formula) = explanation.formula else { return explanation.no_formula.unwrap() };
        let lines =
            format!("assert P |= {0} == {1}\nassert Q |= {0} == {2}", formula.text, formula.left, formula.right);
        assert!(check(&format!("{text}\n{lines}")).values.iter().map(|it| it.fails()).eq([false; 2]));
        formula.text
    };
    assert_eq!(told("label seen = Mid"), "<<\"@seen\">> true");
    assert!(told("reward cost = Mid . tau: 3").starts_with("No formula shows this difference"));
}

#[test]
fn nearly_all_random_differences_have_a_short_formula() {
    let (mut different, mut sizes) = (0, Vec::new());
    for file in files_in("tests/cases").into_iter().filter(|file| file.to_string_lossy().contains("random-")) {
        let results = check_with(&read_to_string(file).unwrap(), Options::default()).results;
        for result in results.into_iter().filter(|result| result.verdict == Verdict::Different) {
            different += 1;
            let text =
                result.explanation.and_then(|it| it.formula).map(|it| it.text.replace("<<", "<").replace("[[", "["));
            sizes.extend(
                text.map(|text| ["<", "[", " and ", " or "].map(|it| text.matches(it).count()).iter().sum::<usize>()),
            );
        }
    }
    let mean = sizes.iter().sum::<usize>() as f64 / sizes.len() as f64;
    println!("{} of {different} have a formula, of mean size {mean:.2}", sizes.len());
    assert!(different > 500 && 100 * sizes.len() >= 97 * different && mean <= 3.5);
}
