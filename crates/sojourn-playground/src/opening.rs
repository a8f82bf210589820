//! The match that an equivalent pair opens on: the one that shows best why two different models count as the same.

use crate::duels::number;
use crate::inspection::Selection;
use crate::states::id;
use sojourn_base::automaton::{Label, LabelId};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_relations::evidence::{Analysis, Duel, Play, Wait};
use std::cmp::Reverse;

/// The search looks at `NEAR_PAIRS` pairs from the roots on, and at `FAR_PAIRS` if no match there is telling.
const NEAR_PAIRS: usize = 12;
const FAR_PAIRS: usize = 150;

/// How instructive a match is. Interests compare lexicographically, so the first field weighs most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Interest {
    /// The two sides add up different delays, as in 1/9 + 1/9 + 1/9 = 1/3.
    sums_differ: bool,
    has_several_durations: bool,
    /// The answer takes several transitions, or mixes them.
    is_indirect: bool,
    is_span: bool,
}

impl Interest {
    fn of(analysis: &Analysis, duel: &Duel, meter: &mut Meter) -> Work<Interest> {
        let is_span = duel.label == LabelId::SPAN;
        Ok(Interest {
            sums_differ: is_span && sums(analysis, &duel.challenge, meter)? != sums(analysis, &duel.answer, meter)?,
            has_several_durations: duel.durations(&analysis.arena.automaton).len() > 1 || analysis.is_cut(duel),
            is_indirect: duel.answer.transitions().count() > 1,
            is_span,
        })
    }

    fn tells_something(self) -> bool {
        self.sums_differ || self.is_indirect
    }
}

/// The ways in which the delays of a play's first durations add up, if they can be traced quickly.
fn sums(analysis: &Analysis, play: &Play, meter: &mut Meter) -> Work<Vec<Vec<Q>>> {
    let trace = |meter: &mut Meter| Wait::of_play(analysis, play, meter)?.first_sums(meter);
    Ok(meter.attempt(allowance::PAGE_OPENING_PATHS, trace)?.unwrap_or_default())
}

/// The most interesting match among the first `pairs` pairs. Ties go to the one nearest the roots.
fn best_among(analysis: &Analysis, pairs: usize, meter: &mut Meter) -> Work<Option<(Interest, Duel)>> {
    let mut rated = Vec::new();
    for duel in analysis.matches(pairs, meter)? {
        if analysis.arena.automaton.labels[duel.label] != Label::REST {
            rated.push((Interest::of(analysis, &duel, meter)?, duel));
        }
    }
    Ok(rated.into_iter().min_by_key(|(interest, _)| Reverse(*interest)))
}

pub(crate) fn best_match(analysis: &Analysis, meter: &mut Meter) -> Work<Option<Selection>> {
    let Some(mut best) = best_among(analysis, NEAR_PAIRS, meter)? else { return Ok(None) };
    if !best.0.tells_something()
        && let Some(Some(far)) =
            meter.attempt(allowance::PAGE_OPENING, |meter| best_among(analysis, FAR_PAIRS, meter))?
        && far.0 > best.0
    {
        best = far;
    }
    let (_, duel) = best;
    let side = analysis.side(duel.challenge.start);
    let states = side.first([duel.challenge.start, duel.answer.start]).map(|state| id(analysis, state));
    Ok(number(analysis, &duel.challenge).map(|number| Selection { states, challenge: Some((side, number)) }))
}
