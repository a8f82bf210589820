//! What the chosen relation promises about the values on show, in one sentence.

use super::ClosedModel;
use sojourn::Verdict;
use sojourn_base::automaton::Label;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Relation;
use sojourn_base::text::quoted;
use sojourn_measures::{Circumstances, Measurer, Promise, Schedulers, Timing};
use sojourn_relations::eds::Condition;

/// There is a promise only for equivalent models, and a sentence for any two.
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

    let mut spinning = None;
    for (model, measurer) in models.iter().zip(measurers).filter(|_| schedulers == Schedulers::All) {
        if measurer.may_spin(meter)? {
            spinning.get_or_insert(quoted(&model.title));
        }
    }
    let breaches = models.iter().filter_map(|model| Some((quoted(&model.title), model.breach.as_ref()?)));
    let breach = breaches.min_by_key(|(_, breach)| breach.condition != Condition::OneClock);
    let failing = breach.as_ref().map(|(_, breach)| breach.condition);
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
            has_several_clocks: failing == Some(Condition::OneClock),
            has_escape: failing == Some(Condition::NoEscape),
            spins: spinning.is_some(),
        },
    );
    let (title, [one, other]) =
        breach.map(|(title, breach)| (title, breach.states.each_ref().map(|name| quoted(name)))).unwrap_or_default();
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
            spinning.unwrap_or_default()
        )),
        Promise::AllButSteps if measurers[0].goal.is_label() => {
            promises("the probability and the share, but does not count every step")
        }
        Promise::AllButSteps => promises("the probability, but does not count hidden steps"),
        Promise::GreatestProbability => promises(&format!(
            "only the greatest probability, since it does not count hidden steps, and those can go on for ever in {}",
            spinning.unwrap_or_default()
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
