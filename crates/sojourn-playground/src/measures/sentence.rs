//! What the chosen relation promises about the values on show, in one sentence.

use super::ClosedModel;
use sojourn::Verdict;
use sojourn_base::automaton::Label;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Relation;
use sojourn_base::text::quoted;
use sojourn_measures::{Circumstances, Measurer, Promise, Schedulers, Timing};
use sojourn_relations::eds::EdsCondition;

/// The promise, which only equivalent models have, and the sentence, which any two models with a verdict have.
pub(super) fn promise(
    claim: Option<(Relation, Verdict)>,
    schedulers: Schedulers,
    models: &[ClosedModel],
    measurers: &[Measurer],
    meter: &mut Meter,
) -> Work<(Option<Promise>, Option<String>)> {
    let Some((relation, verdict)) = claim else { return Ok((None, None)) };
    let lack = match verdict {
        Verdict::Equivalent => None,
        Verdict::Different => Some("tells these two apart"),
        Verdict::NotApplicable => Some("does not apply to these two"),
        _ => Some("is undecided for these two"),
    };
    if let Some(lack) = lack {
        return Ok((None, Some(format!("`{relation}` {lack}, so it promises nothing about their values."))));
    }

    let mut zeno_side = None;
    for (model, measurer) in models.iter().zip(measurers).filter(|_| schedulers == Schedulers::All) {
        if measurer.may_be_zeno(meter)? {
            zeno_side.get_or_insert(quoted(&model.title));
        }
    }
    let violations = models.iter().filter_map(|model| Some((quoted(&model.title), model.violation.as_ref()?)));
    let violation = violations.min_by_key(|(_, violation)| violation.condition != EdsCondition::OneClock);
    let failing = violation.as_ref().map(|(_, violation)| violation.condition);
    let counts_steps = measurers.iter().any(|measurer| measurer.timing == Timing::Steps);
    let promise = Promise::new(
        relation,
        Circumstances {
            goal_is_label: measurers[0].goal.is_label(),
            labels_are_facts: models.iter().any(|model| model.labels_are_facts),
            counts_steps,
            has_fixed_delays: models
                .iter()
                .flat_map(|model| model.closed.labels.iter())
                .any(|label| matches!(label, Label::Delay(_))),
            has_several_clocks: failing == Some(EdsCondition::OneClock),
            has_escape: failing == Some(EdsCondition::NoEscape),
            is_zeno: zeno_side.is_some(),
        },
    );
    let (title, [one, other]) = violation
        .map(|(title, violation)| (title, violation.states.each_ref().map(|name| quoted(name))))
        .unwrap_or_default();
    let clocks = if one == other { format!("two copies of {one}") } else { format!("{one} and {other}") };
    let promises = |what: &str| format!("`{relation}` promises {what}.");
    let unknown = |scope: &str| {
        format!("Each side is measured by itself: which measures `{relation}` keeps{scope} is not worked out.")
    };
    let has_curves = counts_steps || models.iter().any(|model| model.closed.has_rates() || model.closed.has_delays());
    let sentence = match promise {
        Promise::Everything | Promise::AllButTheCurve if !has_curves => promises("that all these values agree"),
        Promise::Everything => promises("that all these values agree, and the curves too"),
        Promise::AllButTheCurve => {
            promises("that all these values agree, but not the curves, since it sees only the mean of a wait")
        }
        Promise::NoWorstCase => promises(&format!(
            "these values but for the least probability and the greatest mean time, since an unfair scheduler can take \
             `tau` steps for ever in {}",
            zeno_side.unwrap_or_default()
        )),
        Promise::AllButSteps if measurers[0].goal.is_label() => {
            promises("the probability and the share, but does not count every step")
        }
        Promise::AllButSteps => promises("the probability, but does not count hidden steps"),
        Promise::GreatestProbability => promises(&format!(
            "only the greatest probability, since it does not count hidden steps, and those can go on for ever in {}",
            zeno_side.unwrap_or_default()
        )),
        Promise::LeastTimeDespiteEscape => promises(&format!(
            "only the least mean time, since {title} has an escape: a run of delays can go from {one} to {other}, and \
             may then never end"
        )),
        Promise::NothingWithSeveralClocks => promises(&format!(
            "none of these values, since {title} has more than one clock: {clocks} have a rate at the same time"
        )),
        Promise::UnknownForLabels => unknown(" of a state label"),
        Promise::UnknownForFixedDelays if relation.needs_fixed_delays() => unknown(""),
        Promise::UnknownForFixedDelays => unknown(" where delays are fixed"),
    };
    Ok((Some(promise), Some(sentence)))
}
