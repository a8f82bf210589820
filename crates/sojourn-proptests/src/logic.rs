//! The claim of docs/logic.md: two states are equivalent exactly if all formulas of the relation agree on them.

use crate::generate::{ALL, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::{BUDGET, decided, for_all, from_each_state, meter, network, pairs};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestCaseResult;
use sojourn::{EvalQuery, Options, PropertyValue, Run, Source, Value, Verdict};
use sojourn_base::automaton::Network;
use sojourn_base::number::Q;
use sojourn_base::question::Relation::{self, Eds, Strong, Timed, Weak};
use sojourn_base::text::Place;
use sojourn_language::{FormulaScope, formula_text};
use sojourn_logic::{Form, ModalFormula, ModelChecker};
use sojourn_relations::Decision;

/// A modality, with `#` for the formula that follows and `$` for a second one.
fn modalities(relation: Relation) -> Vec<&'static str> {
    let own: &[&str] = match relation {
        Strong => {
            &["<a> #", "[b] #", "<tau> #", "[tau] #", "<rate(1)> #", "<delay(1)> #", "<a == 1/2> #", "<tau == 1> #"]
        }
        Weak => &["<<rate(1)>> #", "[[rate(2)]] #", "<<rate(0)>> #", "<<delay(1)>> #", "<<delay(1/2)>> #"],
        Eds => &[
            "<<wait>> #",
            "<<wait(1)>> #",
            "[[wait(1/2)]] #",
            "<<wait from $>> #",
            "<<wait>> {at 1: #, at 1/3: 1/4, else: $}",
            "<<single rate(1)>> #",
            "<<single delay(1)>> #",
            "<<rate(0)>> #",
        ],
        _ => &["<<after(1)>> #", "[[after(1/2)]] #", "<<after(1/3)>> #", "<<after(1/4)>> #", "[[after(3/2)]] #"],
    };
    [own, &["<<a>> #", "[[a]] #", "<<b>> #", "<<tau>> #", "[[tau]] #"]].concat()
}

/// Some of these have a connective directly after a wait, and are no formulas of the relation.
fn formulas(relation: Relation) -> impl Strategy<Value = Vec<ModalFormula>> {
    let leaf = select(&["true", "true", "true", "false", "1/3"][..]).prop_map(String::from);
    let shapes = [modalities(relation), vec!["(# and $)", "(# or $)", "not #", "{1/3: #, 2/3: $}"]].concat();
    let text = leaf.prop_recursive(5, 64, 2, move |inner| {
        let shaped = |(shape, one, other): (&str, String, String)| shape.replace('#', &one).replace('$', &other);
        (select(shapes.clone()), inner.clone(), inner).prop_map(shaped)
    });
    prop::collection::vec(text.prop_map(|text| read(&text)), 30)
}

fn read(text: &str) -> ModalFormula {
    FormulaScope::default().read(text, Place::of(text, text), &mut Vec::new()).unwrap().formula
}

fn value(network: &Network, formula: &ModalFormula) -> Q {
    meter().within(BUDGET, |meter| ModelChecker::new(network).at_starts(formula, meter)).unwrap().remove(0)
}

const TELLING: &str = "a formula that is not constant, on an equivalent pair that strong parts";
const TELLING_FOR_STRONG: &str = "a formula that is not constant, on an equivalent pair";
const NOT_KEPT: &str = "an equivalent pair that a formula of another relation parts";

/// Each formula of the relation has one value on any two of the `models` that it relates.
fn agree(models: &[Network], relation: Relation, formulas: &[ModalFormula], tally: &mut Tally) -> TestCaseResult {
    let models = Vec::from_iter(models.iter().map(|it| (it, Vec::from_iter(formulas.iter().map(|f| value(it, f))))));
    for ((left, own), (right, other)) in pairs(&models) {
        if !matches!(decided(left, relation, right), Decision::Equivalent) {
            continue;
        }
        let is_copy = matches!(decided(left, Strong, right), Decision::Equivalent);
        for (at, formula) in formulas.iter().enumerate() {
            if formula.unkept(relation).is_none() {
                prop_assert_eq!(&own[at], &other[at], "{}", formula_text(formula));
                if models.iter().any(|(_, values)| values[at] != own[at]) {
                    tally.saw(if is_copy { TELLING_FOR_STRONG } else { TELLING });
                }
            } else if own[at] != other[at] {
                tally.saw(NOT_KEPT);
            }
        }
    }
    Ok(())
}

/// The formulas of `other` are there to show that the test can fail.
fn keeps_its_formulas(relation: Relation, other: Relation) -> Tally {
    for_all(150, (model(ALL, 5), formulas(relation), formulas(other)), |((flavour, text), own, foreign), tally| {
        if !flavour.relations().contains(&relation) {
            return Ok(());
        }
        agree(&from_each_state(&network(&text, "Both")), relation, &[own, foreign].concat(), tally)
    })
}

#[test]
fn strongly_bisimilar_states_agree_on_the_formulas_of_strong() {
    keeps_its_formulas(Strong, Weak).at_least(770, TELLING_FOR_STRONG);
}

#[test]
fn weakly_bisimilar_states_agree_on_the_formulas_of_weak() {
    keeps_its_formulas(Weak, Strong).at_least(3000, TELLING).at_least(1200, NOT_KEPT);
}

#[test]
fn eds_bisimilar_states_agree_on_the_formulas_of_eds() {
    keeps_its_formulas(Eds, Weak).at_least(3200, TELLING).at_least(10, NOT_KEPT);
}

#[test]
fn timed_weakly_bisimilar_states_agree_on_the_formulas_of_timed() {
    keeps_its_formulas(Timed, Strong).at_least(1000, TELLING).at_least(300, NOT_KEPT);
}

#[test]
fn equivalent_networks_agree_on_their_formulas() {
    for relation in [Strong, Weak, Eds] {
        for_all(100, (model(PARALLEL, 4), operator(), formulas(relation)), |((_, text), operator, formulas), tally| {
            let processes = ["S0 # C0", "C0 # T0", "S1 # C0", "T1 # C0", "flat(S0 # C0)", "hide {a} in T0 # C0", "C0"];
            agree(&processes.map(|it| network(&text, &it.replace('#', operator))), relation, &formulas, tally)
        })
        .at_least(600, if relation == Strong { TELLING_FOR_STRONG } else { TELLING });
    }
}

#[test]
fn a_formula_reads_back_as_it_is_written_and_its_negation_as_not() {
    for relation in Relation::ALL {
        for_all(40, (model(ALL, 5), formulas(relation)), |((_, text), formulas), tally| {
            let model = network(&text, "S0");
            for formula in formulas {
                let text = formula_text(&formula);
                prop_assert_eq!(&read(&text), &formula);
                prop_assert_eq!(value(&model, &formula.negated()), value(&model, &read(&format!("not ({text})"))));
                tally.saw(if formula.size() > 2 { "a long formula" } else { "a short formula" });
            }
            Ok(())
        })
        .at_least(450, "a long formula");
    }
}

/// It goes through its text and `eval`, as a reader's would.
#[test]
fn each_shown_formula_is_one_of_its_relation_and_has_the_two_values_shown() {
    let tally = for_all(400, (model(ALL, 5), operator()), |((flavour, text), operator), tally| {
        let mut compared = vec![["S0".to_owned(), "T0".into()], ["S0".into(), "T1".into()]];
        if PARALLEL.contains(&flavour) {
            compared.push(["S0", "T0"].map(|side| format!("{side} {operator} C0")));
        }
        let (source, mut options) = (Source::new("", &text), Options::default());
        options.budget = 10 * BUDGET;
        let mut run = Run::new(options);
        for processes in compared {
            let [left, right] = processes.map(|process| run.load(&source, Some(&process)).unwrap());
            for result in run.compare(&left, &right, None).into_iter().filter(|it| it.verdict == Verdict::Different) {
                let Some(formula) = result.explanation.and_then(|explanation| explanation.formula) else {
                    tally.saw("no formula");
                    continue;
                };
                prop_assert_ne!(&formula.left, &formula.right);
                for (model, shown) in [(&left, &formula.left), (&right, &formula.right)] {
                    let evaluation = run.eval(model, &EvalQuery::new([&formula.text])).unwrap().remove(0);
                    prop_assert_eq!(evaluation.value, Some(PropertyValue::Number(Value::Exact(shown.clone()))));
                    prop_assert!(evaluation.kept_by.unwrap().contains(&result.relation), "{}", formula.text);
                }
                let is_repeated = |part: &&ModalFormula| {
                    let is_joined = matches!(part.form(), Form::And(_) | Form::Or(_));
                    is_joined && pairs(&part.form().operands()).any(|(one, other)| one == other)
                };
                prop_assert!(!read(&formula.text).parts().iter().any(is_repeated), "{}", formula.text);
                tally.saw(result.relation.name());
            }
        }
        Ok(())
    });
    tally
        .at_least(400, "strong")
        .at_least(230, "weak")
        .at_least(200, "eds")
        .at_least(75, "timed")
        .at_most(10, "no formula");
}
