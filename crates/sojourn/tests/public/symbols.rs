//! Claims for all values, and solving for a constant.

use crate::{assert_all_hold, check_with, errors, files_in, options};
use sojourn::{Options, Relation, Run, Solutions, Source, Verdict, check};

#[test]
fn every_worked_claim_has_its_verdict_and_is_verified() {
    for file in files_in("tests/symbols") {
        let text = std::fs::read_to_string(&file).unwrap();
        let report = check_with(&text, options(|options| options.verify = true));
        assert_eq!(errors(&report.diagnostics), [""; 0]);
        assert_eq!(report.results.len(), text.lines().filter(|line| line.starts_with("assert")).count());
        for result in report.results {
            let line = text.lines().nth(result.line - 1).unwrap();
            let fails = line.ends_with("#=> fails");
            let expected = if fails { Some(Verdict::Different) } else { result.expected };
            assert_eq!((Some(result.verdict), result.verified), (expected, Some(true)), "{line}: {:?}", result.reason);
            assert_eq!(result.values.is_some(), fails, "{line}");
        }
    }
}

#[test]
fn a_difference_comes_with_small_values_and_is_explained_at_them() {
    let report = check("const l = 2  const m = 3  check rate(l) . rate(m) . a . 0, rate(6/5) . a . 0 for all l, m");
    let verdicts: Vec<Verdict> = report.results.iter().map(|result| result.verdict).collect();
    assert_eq!(verdicts, [Verdict::Different, Verdict::Different, Verdict::Different, Verdict::NotApplicable]);
    let eds = &report.results[2];
    let values: Vec<_> = eds.values.iter().flatten().map(|it| format!("{} = {}", it.name, it.value)).collect();
    assert_eq!(values, ["l = 1", "m = 3"]);
    assert!(eds.explanation.as_ref().unwrap().summary.contains("4/3"));
    assert!(report.diagnostics.is_empty());
}

#[test]
fn a_claim_that_is_neither_proved_nor_refuted_states_its_condition() {
    // The weight p - p³ is greatest at an irrational p, and is above the bound only within 1e-15 of it.
    let text = "const p = 1/2  const top = 0.384900179459750509672765853667
        Ends = a . 0 + a . {top: b . 0, 1 - top: 0}
        assert Ends ~weak Ends + a . {p - p * p * p: b . 0, 1 - p + p * p * p: 0} for all p";
    let result = check(text).results.remove(0);
    assert_eq!(result.verdict, Verdict::Undecided);
    let reason = result.reason.unwrap();
    assert!(reason.starts_with("they are equivalent where `") && reason.contains("p * p * p"), "{reason}");
}

#[test]
fn evidence_has_formulas() {
    let text = "const lambda = 2  const mu = 3
        assert rate(lambda) . rate(mu) . 0 ~eds rate(lambda * mu / (lambda + mu)) . 0 for all lambda, mu";
    let evidence = check_with(text, options(|options| options.evidence = true)).results.remove(0).evidence.unwrap();
    assert_eq!(evidence.matches[0].durations[0].duration, "(λ + μ)/(λ·μ)");
}

#[test]
fn for_and_all_are_still_names() {
    let text = "const for = 2  const all = 3
        for = for . all
        all = all . rate(for) . rate(all) . 0
        assert for ~eds for . all . rate(all) . rate(for) . 0 for all for, all
        assert all ~strong all
        for2 = 0
        assert for ~weak for
        all2(for) = rate(for) . 0
        assert all2(all) ~strong rate(all) . 0 for all all";
    assert_all_hold(&check(text), 4);
    assert_all_hold(&check("assert a . 0 ~eds a . all\nfor(all) = 0\nall = for(1)"), 1);
    assert_all_hold(&check("assert 0 ~eds for\nall = 0\nassert all ~eds 0\nfor = 0"), 2);
}

#[test]
fn formulas_are_paid_for_and_have_limits() {
    let reason = |text: &str, budget| {
        let report = check_with(&format!("{text}\nassert 0 ~eds 0"), options(|options| options.budget = budget));
        assert_eq!(errors(&report.diagnostics), [""; 0]);
        assert_eq!(report.results[1].verdict, Verdict::Equivalent);
        report.results[0].reason.clone().unwrap_or_default()
    };
    let squares = "const l = 1  P(x, n) = when(n > 0) rate(x) . P(x * x, n - 1)  assert P(l, 9) ~eds P(l, 9)";
    assert_eq!(reason(squares, 1_000_000), "");
    assert!(reason(&format!("{squares} for all l"), 1_000_000).contains("2,000 terms and the degree 127"));
    let races = "const l = 1  const m = 2  P(n) = when(n > 0) rate(l + n * m) . P(n - 1)  assert P(20) ~eds P(20)";
    assert_eq!(reason(races, 200_000), "");
    assert!(reason(&format!("{races} for all l, m"), 200_000).starts_with("the budget of steps ran out"));
    assert_eq!(reason(&format!("{races} for all l, m"), Options::default().budget), "");
}

fn solved(text: &str, sides: [&str; 2], unknown: &str, relation: Relation) -> Result<Solutions, Vec<String>> {
    let (mut run, source) = (Run::new(Options::default()), Source::new("", text));
    let [left, right] = sides.map(|side| run.load(&source, Some(side)).unwrap());
    run.solve(&left, &right, unknown, relation).ok_or_else(|| errors(&run.report(Vec::new()).diagnostics))
}

const GUESSES: &str = "const lambda = 2  const mu = 3  const mu1 = 1  const mu2 = 4  const p = 1/3  const n = 4
    const r = 7  const q = 1/5  const wrong = lambda + mu
    B = b . 0  C = c . 0
    Stages(k) = when(k > 0) rate(r) . Stages(k - 1) + when(k == 0) b . 0
    Toss = tau . {p: tau . {p: Toss, 1 - p: B}, 1 - p: tau . {p: C, 1 - p: Toss}}
    Retry = rate(lambda) . rate(mu) . {p: Retry, 1 - p: B}
    Again = rate(r) . {p: Again, 1 - p: B}";

#[test]
fn solving_finds_the_value_from_a_wrong_guess() {
    let merged = "lambda * mu / (lambda + mu)";
    let race = "a . (rate(mu1 / (mu1 + mu2) * r) . B + rate(mu2 / (mu1 + mu2) * r) . C)";
    let coin = "a . rate(lambda) . tau . tau . {p: rate(mu) . B, 1 - p: rate(mu) . C}";
    let cases: [([&str; 2], &str, &[&str]); 13] = [
        // Figures 1(a), 1(b) and 2.
        (["a . rate(lambda) . tau . rate(mu) . tau . B", "a . rate(r) . B"], "r", &[merged]),
        ([coin, "a . (rate(p * r) . B + rate((1 - p) * r) . C)"], "r", &[merged]),
        (
            ["a . rate(lambda) . tau . (rate(mu1) . B + rate(mu2) . C)", race],
            "r",
            &["lambda * (mu1 + mu2) / (lambda + mu1 + mu2)"],
        ),
        (
            [coin, "a . (rate(r) . B + rate((1 - p) * lambda * mu / (lambda + mu)) . C)"],
            "r",
            &["lambda * mu * p / (lambda + mu)"],
        ),
        (["rate(lambda) . rate(mu) . B", "rate(wrong) . B"], "wrong", &[merged]),
        (["Stages(n)", "rate(lambda) . B"], "r", &["4 * lambda"]),
        (["Retry", "Again"], "r", &[merged]),
        (["rate(lambda) . rate(mu) . B ||| C", "C ||| rate(r) . B"], "r", &[merged]),
        (["go . Toss", "go . {q: B, 1 - q: C}"], "q", &["1/2"]),
        (["a . {q * (1 - q): B, 1 - q * (1 - q): C}", "a . {2/9: B, 7/9: C}"], "q", &["1/3", "2/3"]),
        (["rate(r) . rate(mu) . B", "rate(lambda) . B"], "r", &["lambda * mu / (mu - lambda)"]),
        (["rate(r) . B", "rate(lambda) . C"], "r", &[]),
        (["rate(r) . rate(1) . B", "rate(2) . B"], "r", &[]),
    ];
    for (sides, unknown, expected) in cases {
        let found = solved(GUESSES, sides, unknown, Relation::Eds).unwrap();
        let mut values: Vec<&str> = found.solutions.iter().map(|solution| &*solution.value).collect();
        values.sort_unstable();
        assert_eq!((&values[..], found.any_value, found.reason), (expected, false, None), "{sides:?}");
    }
}

#[test]
fn a_solution_says_what_it_holds_for() {
    let solution = |sides| solved(GUESSES, sides, "r", Relation::Eds).unwrap().solutions.remove(0);
    let bounded = solution(["rate(r) . rate(mu) . B", "rate(lambda) . B"]);
    assert_eq!(
        (bounded.for_all, bounded.positive),
        (vec!["lambda".into(), "mu".into()], vec!["mu - lambda".to_string()])
    );
    // The text has r above mu, and so lies outside the domain.
    let outside = solved(GUESSES, ["rate(lambda) . rate(mu) . B", "rate(r) . B"], "lambda", Relation::Eds).unwrap();
    assert_eq!(outside.solutions[0].value, "mu * r / (mu - r)");
    // Only for the text's values is the second delay right.
    let special = solution(["rate(lambda) . a . rate(mu) . B", "rate(r) . a . rate(3) . B"]);
    assert_eq!((&*special.value, special.for_all.len()), ("2", 0));
    assert!(solved(GUESSES, ["rate(r) . B", "tau . rate(r) . B"], "r", Relation::Weak).unwrap().any_value);
}

#[test]
fn what_cannot_be_solved_for_is_an_error() {
    let error = |unknown, relation| solved(GUESSES, ["Stages(n)", "B"], unknown, relation).unwrap_err().remove(0);
    assert!(error("s", Relation::Eds).contains("`s` is no constant that either side uses"));
    assert!(error("n", Relation::Eds).contains("a symbol cannot stand in a `when`"));
    assert!(error("r", Relation::Timed).contains("not for `timed`"));
}
