//! Formulas of the logic: their values on a model.

use crate::{Evaluation, Extremes, Model, PropertyValue, Run, Source, StateEvaluation, Value};
use sojourn_base::automaton::{Label, Network, Product, State, StateLabels};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic};
use sojourn_language::{FormulaQuestion, FormulaScope};
use sojourn_logic::{Form, ModalFormula, Modality, ModelChecker};
use std::borrow::Cow;
use std::cmp::Ordering;

/// A model as formulas see it. Where state labels are facts, those of a text are loops such as `@full`.
#[doc(hidden)]
pub fn for_formulas(network: &Network, has_facts: bool, minds_components: bool, meter: &mut Meter) -> Work<Network> {
    let mut network = if has_facts { network.with_label_loops()? } else { network.clone() };
    network.state_labels = StateLabels::Offers;
    if minds_components { network.settled(meter) } else { Ok(network) }
}

/// Why a formula would not mean on this model what its author thinks.
#[doc(hidden)]
pub fn misfit(formula: &ModalFormula, network: &Network) -> Option<(String, String)> {
    formula.parts().into_iter().find_map(|part| match part.form() {
        Form::Wait { guard: None, rows, .. } if rows.len() == 1 => {
            let name = rows[0].0.as_ref().map_or("wait".into(), |duration| format!("wait({duration})"));
            network.automata().find_map(|automaton| automaton.labels.find(&Label::Action(name.as_str().into())))?;
            let hint = format!("write `<<\"{name}\">>` for the action, or `<<{name} from true>>` for a run of delays");
            Some((format!("`{name}` is both an action of the model and a word of the logic"), hint))
        }
        Form::Step(_, Modality::After(length), _) if network.automata().any(|automaton| automaton.has_rates()) => {
            let hint = format!("for a run of delays with this mean, write `<<wait({length})>>`");
            Some(("`after` is for fixed delays, but the model has a rate".into(), hint))
        }
        _ => None,
    })
}

impl Model {
    fn formula_scope(&self) -> Cow<'_, FormulaScope> {
        if let Some((program, _)) = &self.process {
            return Cow::Borrowed(&program.formulas);
        }
        let labels = self.network.automata().flat_map(|automaton| automaton.labels.iter());
        let actions = labels.filter_map(Label::action).chain(&self.written_actions);
        Cow::Owned(FormulaScope::of_actions(actions.cloned()))
    }

    /// Whether a text is a formula of the logic, and no property. `properties` is the property file beside it.
    #[doc(hidden)]
    pub fn takes_as_formula(&self, text: &str, properties: Option<&Source>) -> bool {
        let is_taken = |word: &str| {
            let mut texts = self.guarded.iter().map(|own| &own.source).chain(properties);
            texts.any(|source| source.text().split(|c: char| !c.is_alphanumeric() && c != '_').any(|it| it == word))
                || self.process.as_ref().is_some_and(|(program, _)| program.values.contains_key(word))
                || self.has_state(word)
                || sojourn_measures::Goal::known_to(&self.network).iter().any(|it| it.is_label() && it.name() == word)
        };
        self.formula_scope().is_formula(text, &is_taken)
    }
}

impl Run<'_> {
    /// The formula at a place of a source. An `assert` without a comparison asks for the value 1.
    pub(crate) fn evaluate_formula(
        &mut self,
        model: &Model,
        (source, place): (&Source, Place),
        is_assert: bool,
        per_state: bool,
    ) -> Evaluation {
        let mut evaluation = Evaluation { formula: place.text(source.text()).trim().into(), ..Evaluation::default() };
        let mut diagnostics = Vec::new();
        let question = model.formula_scope().read(source.text(), place, &mut diagnostics).and_then(|question| {
            match misfit(&question.formula, &model.network) {
                Some((message, hint)) => Err(RawDiagnostic::error(place, message).hint(hint)),
                None => Ok(question),
            }
        });
        match question {
            Err(error) => {
                evaluation.reason = Some(error.message.clone());
                diagnostics.push(error);
            }
            Ok(mut question) => {
                if is_assert {
                    question.comparison.get_or_insert((&[Ordering::Equal], Q::ONE));
                }
                evaluation.kept_by = Some(question.formula.kept_by());
                let work = |meter: &mut Meter| answer(&question, &model.network, per_state, &mut evaluation, meter);
                if let Err(halt) = self.meter.within(self.options.budget, work) {
                    evaluation.value = None;
                    evaluation.reason = Some(format!("undecided: {}", halt.cause()));
                }
            }
        }
        self.note(diagnostics, source);
        evaluation
    }
}

/// One number, or the least and the greatest if the model has several starts.
fn as_value(values: &[Q]) -> PropertyValue {
    let exact = |value: Option<&Q>| Value::Exact(value.unwrap_or(&Q::ZERO).to_string());
    let (least, greatest) = (exact(values.iter().min()), exact(values.iter().max()));
    if least == greatest { PropertyValue::Number(least) } else { PropertyValue::Range(Extremes { least, greatest }) }
}

fn answer(
    FormulaQuestion { formula, comparison }: &FormulaQuestion,
    network: &Network,
    per_state: bool,
    evaluation: &mut Evaluation,
    meter: &mut Meter,
) -> Work<()> {
    let network = for_formulas(network, network.state_labels == StateLabels::Facts, formula.minds_components(), meter)?;
    let outcome = |values: &[Q]| match comparison {
        Some((orderings, bound)) => PropertyValue::Truth(values.iter().all(|it| orderings.contains(&it.cmp(bound)))),
        None => as_value(values),
    };
    let mut checker = ModelChecker::new(&network);
    let values = checker.at_starts(formula, meter)?;
    evaluation.value = Some(outcome(&values));
    evaluation.compared = comparison.as_ref().map(|_| as_value(&values));
    if per_state {
        let mut product = Product::new(&network);
        product.start();
        let (automaton, tuples) = product.complete(meter)?;
        let tuples: Vec<Vec<State>> = automaton.states().map(|state| tuples.get(state).collect()).collect();
        let each =
            |(tuple, value): (&Vec<State>, Q)| StateEvaluation { state: network.name(tuple), value: outcome(&[value]) };
        evaluation.states = Some(tuples.iter().zip(checker.in_states(formula, &tuples, meter)?).map(each).collect());
    }
    Ok(())
}
