//! Evaluating properties: those of a query to `eval`, and those in the lines of a text.

use crate::asking::{Asking, PropertySources};
use crate::{Closed, EvalQuery, Evaluation, Model, PropertyValue, Run, Source, StateEvaluation};
use sojourn_base::automaton::State;
use sojourn_base::text::{Place, RawDiagnostic};
use sojourn_measures::{Checker, Timing, WIDTH};
use sojourn_prism_jani::property::{FilterOperator, Formula, FormulaKind, Property};
use sojourn_properties::{NoValue, NoValueKind, StateValue};

/// What the long-run share of each state goes by, in place of a formula.
const STEADY_STATE: &str = "long-run share";

/// Whether it asks about single states, which symmetry reduction would merge.
fn has_filter(property: &Property) -> bool {
    let mut found = false;
    property
        .formula
        .iter()
        .for_each(|it| it.visit(&mut |inner| found |= matches!(inner.kind, FormulaKind::Filter(..))));
    found
}

/// The condition of a `filter(print, …)` that is the whole formula.
fn printed(formula: &Formula) -> Option<&Formula> {
    let FormulaKind::Filter(FilterOperator::Print, operands) = &formula.kind else { return None };
    Some(&operands[1])
}

fn by_state(closed: &Closed, states: &[State], values: Vec<StateValue>, width: f64) -> Vec<StateEvaluation> {
    let each = |(state, value)| StateEvaluation { state: closed.name(state), value: PropertyValue::new(value, width) };
    states.iter().copied().zip(values).map(each).collect()
}

impl Run<'_> {
    /// The values of properties and of formulas, in order. One that is refused has a reason and an error, and spoils no other.
    ///
    /// ```
    /// use sojourn::{EvalQuery, Options, Run, Source};
    ///
    /// let text = "Up = rate(1) . Down\nDown = rate(4) . Up\nreward cost = Down: 10";
    /// let mut run = Run::new(Options::default());
    /// let model = run.load(&Source::new("", text), None).unwrap();
    /// let values = run.eval(&model, &EvalQuery::new(["R=? [S]", "P>0.5 [F<=1 Down]"])).unwrap();
    /// let values: Vec<_> = values.iter().map(|it| it.value.as_ref().unwrap().to_string()).collect();
    /// assert_eq!(values, ["2", "true"]);
    /// ```
    pub fn eval(&mut self, model: &Model, query: &EvalQuery) -> Option<Vec<Evaluation>> {
        let model = &if query.per_state { self.with_names_apart(model)? } else { model.clone() };
        let (all, file) = (query.sources(), query.properties.as_ref());
        let (mut formulas, mut properties) = (Vec::new(), Vec::new());
        for (at, source) in all.iter().enumerate() {
            if model.takes_as_formula(source.text(), file) {
                formulas.push((at, source));
            } else {
                properties.push(source.clone());
            }
        }
        let mut evaluations = Vec::new();
        if all.is_empty() || !properties.is_empty() {
            let sources = PropertySources::new(model.guarded.as_ref().map(|text| &text.source), file, &properties);
            evaluations = self.evaluate(model, &sources, query, false)?;
        }
        for (at, source) in formulas {
            let whole = Place::of(source.text(), source.text());
            evaluations.insert(at, self.evaluate_formula(model, (source, whole), false, query.per_state));
        }
        Some(evaluations)
    }

    /// The line `check P |= φ` or `assert P |= φ` of a source.
    pub(crate) fn evaluate_line(
        &mut self,
        model: &Model,
        source: &Source,
        formula: Place,
        is_assert: bool,
    ) -> Option<Evaluation> {
        let evaluation = if model.takes_as_formula(formula.text(source.text()), None) {
            let (file, line) = (source.file(), source.locate(formula).map(|location| location.line));
            Evaluation { file, line, ..self.evaluate_formula(model, (source, formula), is_assert, false) }
        } else {
            self.evaluate(model, &PropertySources::inside(source, formula), &EvalQuery::default(), is_assert)?.pop()?
        };
        Some(Evaluation { process: Some(model.title.clone()), expected: is_assert.then_some(true), ..evaluation })
    }

    fn evaluate(
        &mut self,
        model: &Model,
        sources: &PropertySources,
        query: &EvalQuery,
        is_assert: bool,
    ) -> Option<Vec<Evaluation>> {
        let counts_steps = query.steps.unwrap_or(model.is_discrete());
        let asking = self.read_properties(model, sources, counts_steps)?;
        let list = &asking.properties.list;
        asking.properties.mistakes.iter().for_each(|mistake| self.note_in(mistake, sources));
        if list.is_empty() && !query.per_state {
            let hint = "give a formula such as `P=? [F \"full\"]`, or a property file";
            self.note_unplaced(&RawDiagnostic::error(None, "there is no property to evaluate").hint(hint));
            return None;
        }
        let merges_copies = !query.per_state && !list.iter().any(has_filter);
        let closed = self.building(|meter| Ok(Closed::new(&asking.model.network, merges_copies, meter)?))?;
        let checker = Checker {
            closed: &closed.automaton,
            timing: if counts_steps { Timing::Steps } else { Timing::Delays },
            schedulers: query.schedulers.chosen(model.model_type.is_some()),
            exactness: self.options.exactness(),
        };
        if list.is_empty() {
            return self.steady_state(&closed, checker).map(|evaluation| vec![evaluation]);
        }
        let mut evaluations = Vec::new();
        for Property { text, name, place, formula } in list {
            let mut evaluation =
                Evaluation { formula: text.clone(), name: name.as_deref().map(String::from), ..Evaluation::default() };
            if let Some((source, place)) = sources.locate(*place).filter(|(source, _)| !sources.is_formula(source)) {
                (evaluation.file, evaluation.line) =
                    (source.file(), source.locate(place).map(|location| location.line));
            }
            let found = match formula {
                Err(mistake) => Err(mistake.clone().into()),
                Ok(formula) if is_assert && !formula.is_truth => {
                    let error =
                        RawDiagnostic::error(formula.place, "an `assert` needs a truth value, but this is a number");
                    Err(error.hint("write `check` for the number, or give a threshold, as in `P>0.5`").into())
                }
                Ok(formula) => self.value_of(formula, &asking, &closed, checker, query.per_state),
            };
            match found {
                Ok((value, states)) => (evaluation.value, evaluation.states) = (Some(value), states),
                Err(lack) => evaluation.reason = Some(self.reason(lack, sources)),
            }
            evaluations.push(evaluation);
        }
        Some(evaluations)
    }

    /// The value from the start, and from each state that is asked for.
    fn value_of(
        &mut self,
        formula: &Formula,
        asking: &Asking,
        closed: &Closed,
        checker: Checker,
        per_state: bool,
    ) -> Result<(PropertyValue, Option<Vec<StateEvaluation>>), NoValue> {
        let (condition, budget) = (printed(formula).filter(|_| !per_state), self.options.budget);
        let lists_states = per_state || condition.is_some();
        let mut states = Vec::from_iter(closed.automaton.states().filter(|_| lists_states));
        if let Some(condition) = condition {
            let holds = asking.evaluate(condition, closed, checker, &states, budget, &mut self.meter)?.0.in_states;
            states.retain(|&state| holds[state] == StateValue::Truth(true));
        }
        let (findings, width) = asking.evaluate(formula, closed, checker, &states, budget, &mut self.meter)?;
        let listed = lists_states.then(|| by_state(closed, &states, findings.in_states, width));
        Ok((PropertyValue::new(findings.value, width), listed))
    }

    fn reason(&mut self, NoValue { kind, diagnostic }: NoValue, sources: &PropertySources) -> String {
        if kind == NoValueKind::Refused {
            self.note_in(&diagnostic, sources);
            return diagnostic.message.clone();
        }
        format!("undecided: {}", diagnostic.message)
    }

    fn steady_state(&mut self, closed: &Closed, checker: Checker) -> Option<Evaluation> {
        let states = checker.tangible_states();
        let shares = checker.shares(&states, &mut self.meter).map_err(|error| self.note_unplaced(&error)).ok()?;
        let values = shares.into_iter().map(StateValue::of_ends).collect();
        Some(Evaluation {
            formula: STEADY_STATE.into(),
            states: Some(by_state(closed, &states, values, WIDTH)),
            ..Evaluation::default()
        })
    }
}
