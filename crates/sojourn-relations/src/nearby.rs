//! Looking for a difference near the roots, before any work on the whole of two large models.

use crate::Pair;
use sojourn_base::automaton::{FreeTransitions, Network};
use sojourn_base::budget::{Meter, Work, allowance, share};

/// How many states of each side are explored, one try after the other.
const REACHES: [usize; 3] = [400, 6_000, 100_000];

/// The first thing that `look` finds in ever larger beginnings of the pair. `None` if the pair is small, or if it finds
/// nothing within its share of the transitions.
pub fn near_the_roots<'a, T>(
    pair: Pair<'a>,
    meter: &mut Meter,
    look: &dyn Fn(Pair<'a>, &mut Meter) -> Work<Option<T>>,
) -> Work<Option<T>> {
    let most_states = pair.sides.map(|side| side.most_states()).into_iter().max().unwrap_or(0);
    for reach in REACHES.into_iter().filter(|&reach| 4 * reach < most_states) {
        let beginning = Pair { reach: Some(reach), ..pair };
        // Where one beginning takes too long, so does a larger one.
        let Some(found) = meter.attempt(meter.share(share::NEARBY), |meter| look(beginning, meter))? else { break };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Before a verdict, a look must cost little beside the whole product, since it is wasted on an equivalent pair. So the
/// first is short, and is made if the product may be so many times larger. Two more are made only if it is sure to be.
const GLIMPSE: usize = 60;
const MAYBE_LARGER: usize = 1000;
const SURELY_LARGER: usize = 40;

/// Whether `differs` holds of a beginning that is far smaller than the product.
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
