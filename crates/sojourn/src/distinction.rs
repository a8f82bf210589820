//! The formula that comes with a difference.

use crate::for_formulas;
use serde::Serialize;
use sojourn_base::automaton::{Network, StateLabels};
use sojourn_base::budget::{Meter, Work, share};
use sojourn_base::number::Q;
use sojourn_language::formula_text;
use sojourn_logic::{Distinction, Story, distinguish};
use sojourn_relations::evidence::{Counterexample, Prose};
use sojourn_relations::{Decision, decide};

const NONE_FOUND: &str = "No formula for this difference was found within the limits on its size and on the search.";
const ONLY_FACTS: &str =
    "No formula shows this difference: formulas see neither rewards nor the marks of state labels.";

/// A formula of a relation that has different values on two processes.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DistinguishingFormula {
    /// As `eval` and `|=` take it.
    pub text: String,
    /// Its value on the left process, as a fraction.
    pub left: String,
    /// Its value on the right process.
    pub right: String,
    /// Both values in words, rounded if they are long.
    #[doc(hidden)]
    #[serde(skip)]
    pub values_told: String,
}

impl DistinguishingFormula {
    pub(crate) fn new(Distinction { formula, values }: &Distinction, titles: &[String; 2]) -> DistinguishingFormula {
        let ([left, right], values_told) = (values.each_ref().map(Q::to_string), Prose::of_two_values(values, titles));
        DistinguishingFormula { text: formula_text(formula), left, right, values_told: values_told.to_string() }
    }
}

/// A formula for two models that a counterexample tells apart, or a sentence that says why there is none.
///
/// The counterexample may be about the models with their marks. The formula is about the models themselves, so that
/// `eval` finds the same values.
#[doc(hidden)]
pub fn distinction(
    sides: [&Network; 2],
    counterexample: &Counterexample,
    steps: u64,
    meter: &mut Meter,
) -> Work<Result<Distinction, &'static str>> {
    let (relation, has_facts) =
        (counterexample.analysis.relation, sides.iter().any(|it| it.state_labels == StateLabels::Facts));
    let has_marks = counterexample.analysis.sides[0].state_labels == StateLabels::Marked
        || has_facts && sides.iter().any(|side| side.has_rewards());
    let search = |meter: &mut Meter| {
        let [left, right] = sides.map(|side| for_formulas(side, has_facts, relation.sums_delays(), meter));
        let sides = [&left?, &right?];
        if has_marks { without_marks(sides, counterexample, meter) } else { along(sides, counterexample, meter) }
    };
    Ok(meter.attempt(steps, search)?.unwrap_or(Err(NONE_FOUND)))
}

/// The steps of a counterexample with marks may not be those of the models, which then get one of their own.
fn without_marks(
    sides: [&Network; 2],
    marked: &Counterexample,
    meter: &mut Meter,
) -> Work<Result<Distinction, &'static str>> {
    let (relation, steps) = (marked.analysis.relation, meter.share(share::FORMULA_STORY));
    if let Decision::Equivalent = meter.within(steps, |meter| decide(sides, relation, meter)) {
        return Ok(Err(ONLY_FACTS));
    }
    if let Ok(found) = meter.within(meter.share(share::FORMULA_STORY), |meter| along(sides, marked, meter))? {
        return Ok(Ok(found));
    }
    match Counterexample::of_roots(sides, relation, meter)? {
        Some(counterexample) => along(sides, &counterexample, meter),
        None => Ok(Err(NONE_FOUND)),
    }
}

fn along(
    sides: [&Network; 2],
    counterexample: &Counterexample,
    meter: &mut Meter,
) -> Work<Result<Distinction, &'static str>> {
    let loose_for = counterexample.is_of_actions().then_some(counterexample.mismatch.leader);
    let story = Story { steps: counterexample.labels(), loose_for };
    Ok(distinguish(sides, counterexample.analysis.relation, &story, meter)?.ok_or(NONE_FOUND))
}
