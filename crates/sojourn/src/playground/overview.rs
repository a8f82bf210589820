//! The evidence for one pair under one relation, and what the page says of it as a whole.

use super::duels::number;
use super::inspection::Selection;
use super::models::global_states;
use super::states::id;
use crate::automaton::{Label, Network, State};
use crate::budget::{Meter, Work, share};
use crate::evidence::{Duel, Narrator, Study};
use crate::question::{Claim, Relation, Side};
use serde::Serialize;
use std::cmp::Reverse;

/// Up to this many states, `eds` is studied on all of them, even those inside runs of delays.
const SMALL: usize = 300;
/// The search for a span to show first looks at this many pairs.
const PAIRS_TO_SEARCH: usize = 12;

#[derive(Clone, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Overview {
    /// Why the two differ.
    summary: Option<String>,
    /// The duration up to which spans and classes are worked out.
    horizon: Option<String>,
    /// The two initial states. Absent if there is no evidence to show.
    #[serde(skip)]
    pub(super) roots: Option<Selection>,
    /// What shows most: the start of the story, or the nearest span with the most durations.
    #[serde(skip)]
    pub(super) opening: Option<Selection>,
}

/// The study of a pair whose verdict is known, with its classes if those are within the budget.
pub(super) fn study(sides: [&Network; 2], relation: Relation, claim: Claim, meter: &mut Meter) -> Work<Study> {
    let mut extra_states = [Vec::new(), Vec::new()];
    for side in Side::BOTH {
        if relation == Relation::Eds
            && let Some(tuples) = global_states(sides[side], SMALL, meter)?
        {
            extra_states[side] = (0..tuples.len()).map(|state| tuples.get(State::new(state)).collect()).collect();
        }
    }
    let mut study = Study::new(sides, relation, claim, extra_states, meter)?;
    meter.attempt(meter.left(), |meter| study.classify(meter))?;
    Ok(study)
}

impl Overview {
    pub(super) fn new(study: &mut Study, titles: &[String; 2], meter: &mut Meter) -> Work<Overview> {
        let [left, right] = study.arena.roots();
        let roots = Selection { states: [left, right].map(|root| id(study, root)), challenge: None };
        let mut overview = Overview { horizon: study.horizon.as_ref().map(ToString::to_string), ..Overview::default() };
        if study.classes(left).is_some() && study.classes(left) == study.classes(right) {
            let Some(best) = meter.attempt(meter.left(), |meter| best_match(study, meter))? else {
                return Ok(overview);
            };
            overview.opening = best;
        } else if let Some(story) = meter.attempt(meter.share(share::STORY), |meter| study.story(meter))?
            && !story.is_empty()
        {
            overview.summary = Some(Narrator { study, titles }.summary(&story));
        }
        overview.opening.get_or_insert_with(|| roots.clone());
        overview.roots = Some(roots);
        Ok(overview)
    }
}

/// The nearest matched challenge that has several durations, or else one, or else an answer of several steps.
fn best_match(study: &Study, meter: &mut Meter) -> Work<Option<Selection>> {
    let automaton = &study.arena.automaton;
    let duels = study.matches(PAIRS_TO_SEARCH, meter)?;
    let interest = |duel: &&Duel| Reverse((duel.durations(automaton).len().min(2), duel.answer.steps().count() > 1));
    let best = duels.iter().filter(|duel| automaton.labels[duel.label] != Label::REST).min_by_key(interest);
    Ok(best.and_then(|duel| {
        let side = study.side(duel.challenge.start);
        let states = side.first([duel.challenge.start, duel.answer.start]).map(|state| id(study, state));
        Some(Selection { states, challenge: Some((side, number(study, &duel.challenge)?)) })
    }))
}
