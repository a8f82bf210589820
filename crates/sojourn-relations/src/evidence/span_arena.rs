//! The arena of `eds` that a reader gets to see. Its spans are spelt out, whichever method found the verdict.

use crate::Arena;
use crate::eds::{Deepening, Forest, Method, search};
use sojourn_base::automaton::{Automaton, LabelId};
use sojourn_base::budget::{Meter, Work, allowance, share};
use sojourn_base::number::Q;

/// How many more durations of an infinite span are worked out, and how often the horizon may move to find them.
const DURATIONS_TO_SHOW: usize = 6;
const MOST_HORIZONS: usize = 60;
/// If a fast loop takes up all those horizons before a slow span has its first duration, the horizon doubles instead.
const MOST_DOUBLINGS: usize = 12;
/// A state with more spans than this has too many to list.
const SPANS_TO_SHOW: usize = 8;

/// A method that lists spans and shows the difference. One that a probe found may lie too deep, so this gives up soon.
pub(super) fn showing_difference(forest: &mut Forest, meter: &mut Meter) -> Work<Method> {
    let method = search(forest, meter).map_err(|impasse| impasse.halt)?.method;
    if method.lists_spans() {
        return Ok(method);
    }
    let steps = allowance::SHOWN_HORIZON.min(meter.share(share::SHOWN_HORIZON));
    Ok(meter.within(steps, |meter| Deepening::default().run(forest, meter))?.1)
}

/// An arena with whole spans if that is cheap. Otherwise one with their first few durations, and its horizon, which is
/// at least that of `needed`.
pub(super) fn span_arena(forest: &mut Forest, needed: Option<Method>, meter: &mut Meter) -> Work<(Arena, Option<Q>)> {
    let whole = Method::Spans(None);
    if !forest.has_loops() {
        let steps = if needed.as_ref() == Some(&whole) { u64::MAX } else { allowance::SPANS_TO_SHOW.of(forest.size()) };
        if let Some((arena, _)) = meter.attempt(meter.left(), |meter| forest.arena(&whole, steps, meter))? {
            return Ok((arena, None));
        }
    }
    let mut horizon = needed.as_ref().and_then(Method::horizon).cloned().unwrap_or_default();
    let (mut arena, mut survey) = forest.arena(&Method::Spans(Some(horizon.clone())), u64::MAX, meter)?;
    let steps = allowance::DURATION_TO_SHOW.of(forest.size());
    let (mut shown, until) = (0, meter.used() + allowance::DURATIONS_TO_SHOW);
    for round in 0..MOST_HORIZONS + MOST_DOUBLINGS {
        let Some(mut next) = survey.first_cut.clone().filter(|_| shown < DURATIONS_TO_SHOW) else { break };
        if round >= MOST_HORIZONS {
            if !has_empty_span(&arena.automaton) {
                break;
            }
            next = next.max(&horizon + &horizon);
        }
        let method = Method::Spans(Some(next.clone()));
        let left = until.saturating_sub(meter.used()).min(meter.share(share::NEXT_DURATION));
        let attempt = meter.attempt(left, |meter| forest.arena(&method, steps, meter))?;
        let Some((deeper, deeper_survey)) = attempt else { break };
        if !has_empty_span(&arena.automaton) && !is_readable(&deeper.automaton) {
            break;
        }
        // Counting starts once every span has its first duration.
        if !has_empty_span(&deeper.automaton) {
            shown += 1;
        }
        (arena, survey, horizon) = (deeper, deeper_survey, next);
    }
    Ok((arena, survey.first_cut.map(|_| horizon)))
}

fn is_readable(automaton: &Automaton) -> bool {
    automaton.states().all(|state| automaton.transitions_labelled(state, LabelId::SPAN).count() <= SPANS_TO_SHOW)
}

/// Whether some state has spans, and all their mass lies past the horizon.
pub(super) fn has_empty_span(automaton: &Automaton) -> bool {
    let is_empty = |span| automaton.branches(span).iter().all(|branch| automaton.numbers.is_later(branch.duration));
    automaton.states().any(|state| {
        let mut spans = automaton.transitions_labelled(state, LabelId::SPAN).peekable();
        spans.peek().is_some() && spans.all(is_empty)
    })
}
