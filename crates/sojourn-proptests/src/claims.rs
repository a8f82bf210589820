//! Claims for all values, held against the plain engine at single values.

use crate::generate::{Flavour, PARALLEL, model_with_parameters, operator};
use crate::{BUDGET, Tally, decided, for_all, network};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn::{Options, Relation, Report, Run, Severity, Source, Verdict};
use sojourn_base::number::Q;
use sojourn_relations::Decision;

/// Values for `l`, `m`, `p` and `q`.
type Valuation = [String; 4];

/// At these, rates, durations and probabilities that are different rational functions coincide.
const COINCIDING: [[&str; 4]; 5] = [
    ["1", "1", "1/2", "1/2"],
    ["2", "1", "1/2", "1/4"],
    ["1", "2", "1/3", "2/3"],
    ["2", "2", "2/3", "1/3"],
    ["3", "3", "1/4", "1/2"],
];

/// Some lie far out, or close to a border of the domain.
fn values() -> impl Strategy<Value = Vec<Valuation>> {
    let whole = || prop_oneof![4 => 1u32..12, 1 => Just(1000)];
    let rate = move || (whole(), whole()).prop_map(|(top, bottom)| format!("{top}/{bottom}"));
    let chance = move || (whole(), whole()).prop_map(|(yes, no)| format!("{yes}/{}", yes + no));
    prop::collection::vec((rate(), rate(), chance(), chance()).prop_map(Valuation::from), 5)
}

fn with_values(text: &str, [l, m, p, q]: &Valuation) -> String {
    format!("const l = {l}  const m = {m}  const p = {p}  const q = {q}\n{text}")
}

fn checked(text: &str, budget: u64) -> Report {
    let mut options = Options::default();
    (options.budget, options.verify) = (budget, true);
    let mut run = Run::new(options);
    let results = run.check(&Source::new("", text));
    run.report(results)
}

/// A proved claim is verified, and holds at all these values, and at those that coincide. One that fails does so at the values it gives.
fn try_claim(
    text: &str,
    sides: [&str; 2],
    relation: Relation,
    random: &[Valuation],
    tally: &mut Tally,
) -> TestCaseResult {
    let plainly = |values: &Valuation| {
        let [left, right] = sides.map(|side| network(&with_values(text, values), side));
        decided(&left, relation, &right)
    };
    let claim = format!("{text}\nassert {} ~{relation} {} for all l, m, p, q", sides[0], sides[1]);
    let claim_with_values = with_values(&claim, &random[0]);
    let report = checked(&claim_with_values, BUDGET);
    prop_assert!(report.diagnostics.iter().all(|it| it.severity != Severity::Error), "{:?}", report.diagnostics);
    let result = &report.results[0];
    match result.verdict {
        Verdict::Equivalent => {
            for values in random.iter().cloned().chain(COINCIDING.map(|values| values.map(String::from))) {
                prop_assert!(!matches!(plainly(&values), Decision::Different), "{claim}\nfails at {values:?}");
            }
            // Verifying covers the domain anew, which can take more steps than the verdict, and more than tests get.
            let is_verified = |report: &Report| report.results[0].verified == Some(true);
            prop_assert!(
                is_verified(&report) || is_verified(&checked(&claim_with_values, Options::default().budget)),
                "{claim}\nis not verified"
            );
            tally.saw("proved");
        }
        Verdict::Different => {
            let values: Vec<String> = result.values.iter().flatten().map(|it| it.value.clone()).collect();
            // A parameter that the pair does not use as a probability may be above 1, and the text's other processes may mind.
            if values[2..].iter().all(|it| Q::parse(it) < Q::ONE) {
                prop_assert!(matches!(plainly(&values.try_into().unwrap()), Decision::Different), "{claim}");
                let holds_at_first = matches!(plainly(&random[0]), Decision::Equivalent);
                tally.saw(if holds_at_first { "fails, but not at the values of the text" } else { "fails" });
            }
        }
        _ => tally.saw("undecided"),
    }
    Ok(())
}

#[test]
fn a_claim_about_two_components_holds_at_single_values() {
    const FLAVOURS: &[Flavour] = &[Flavour::Markov, Flavour::Markov, Flavour::Tangled, Flavour::FixedWithChance];
    for_all(250, (model_with_parameters(FLAVOURS, 7), values()), |(text, random), tally| {
        Relation::ALL[..3].iter().try_for_each(|&relation| try_claim(&text, ["S0", "T0"], relation, &random, tally))
    })
    .at_least(200, "proved")
    .at_least(100, "fails")
    .at_most(10, "undecided");
}

#[test]
fn a_claim_about_two_networks_holds_at_single_values() {
    for_all(80, (model_with_parameters(PARALLEL, 5), operator(), values()), |(text, operator, random), tally| {
        let sides = [format!("S0 {operator} C0"), format!("C0 {operator} T0")];
        let sides = sides.each_ref().map(String::as_str);
        Relation::ALL[..3].iter().try_for_each(|&relation| try_claim(&text, sides, relation, &random, tally))
    })
    .at_least(70, "proved")
    .at_most(5, "undecided");
}

/// Whether one coin is a mixture of others depends on the order of their weights, which changes across the domain.
#[test]
fn a_claim_that_rests_on_a_mixture_holds_at_single_values() {
    const WEIGHTS: [&str; 14] = [
        "0",
        "1",
        "1/3",
        "1/2",
        "9/10",
        "p",
        "q",
        "1 - p",
        "p * q",
        "p * p",
        "(p + q) / 2",
        "l / (l + m)",
        "p + q - p * q",
        "4 * p * (1 - p) * q",
    ];
    let weights = prop::collection::vec(prop::sample::select(&WEIGHTS[..]), 3..7);
    let places = prop::sample::select(&["a", "tau", "rate(l) . tau"][..]);
    for_all(300, (weights, places, values()), |(weights, place, random), tally| {
        let (before, head) = place.rsplit_once(" . ").unwrap_or(("go", place));
        let coin = |weight: &&str| format!("{head} . {{{weight}: A, 1 - ({weight}): B}}");
        let [all, others] = [&weights[..], &weights[1..]].map(|it| it.iter().map(coin).collect::<Vec<_>>().join(" + "));
        let ends = "A = a . {p: 0, 1 - p: A}  B = b . {q: 0, 1 - q: B}";
        let text = format!("{ends}\nAll = {before} . ({all})\nOthers = {before} . ({others})");
        [Relation::Weak, Relation::Eds]
            .into_iter()
            .try_for_each(|it| try_claim(&text, ["All", "Others"], it, &random, tally))
    })
    .at_least(100, "proved")
    .at_least(50, "fails, but not at the values of the text")
    // Signs are shown by changes of coordinates, and there is none for a border such as 10·p² = 9.
    .at_most(50, "undecided");
}
