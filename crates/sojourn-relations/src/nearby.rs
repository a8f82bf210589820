//! Looking for a difference near the roots, before any work on the whole of two large models.

use crate::Pair;
use sojourn_base::automaton::{FreeTransitions, Network};
use sojourn_base::budget::{Meter, Work, allowance, share};

/// How many states of each side are explored, one try after the other.
const REACHES: [usize; 3] = [400, 6_000, 100_000];

/// The first result of `look` on ever larger unrolled parts of the pair. `None` if the pair is small, or if `look`
/// finds nothing within its share of the budget.
pub fn near_the_roots<'a, T>(
    pair: Pair<'a>,
    meter: &mut Meter,
    look: &dyn Fn(Pair<'a>, &mut Meter) -> Work<Option<T>>,
) -> Work<Option<T>> {
    let most_states = pair.sides.map(|side| side.most_states()).into_iter().max().unwrap_or(0);
    for reach in REACHES.into_iter().filter(|&reach| 4 * reach < most_states) {
        let beginning = Pair { reach: Some(reach), ..pair };
        // If one part runs out of budget, so would a larger one.
        let Some(found) = meter.attempt(meter.share(share::NEARBY), |meter| look(beginning, meter))? else { break };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// A look near the roots is wasted on an equivalent pair, so it must cost little beside the whole product. One of
/// `GLIMPSE` states is made if the product may be `MAYBE_LARGER` times as large. Two longer ones are made if it is sure
/// to be `SURELY_LARGER` times as large as they are.
const GLIMPSE: usize = 60;
const MAYBE_LARGER: usize = 1000;
const SURELY_LARGER: usize = 40;

/// Whether `differs` holds of an unrolled part that is far smaller than the product.
pub(crate) fn differs_at_once<'a>(
    pair: Pair<'a>,
    meter: &mut Meter,
    differs: &dyn Fn(Pair<'a>, &mut Meter) -> bool,
) -> bool {
    let products = || pair.sides.into_iter().filter(|side| side.as_sequential().is_none());
    if products().all(|side| side.most_states_up_to_symmetry() < GLIMPSE * MAYBE_LARGER) {
        return false;
    }
    let fewest = |side: &Network| side.fewest_states(&side.symmetries(), FreeTransitions::ActionsAndRates);
    let fewest = products().map(fewest).max().unwrap_or(0);
    [GLIMPSE].into_iter().chain(REACHES[..2].iter().copied().filter(|&reach| reach * SURELY_LARGER < fewest)).any(
        |reach| {
            let steps = allowance::NEARBY_VERDICT.of(reach).min(meter.share(share::NEARBY));
            meter.within(steps, |meter| differs(Pair { reach: Some(reach), ..pair }, meter))
        },
    )
}
