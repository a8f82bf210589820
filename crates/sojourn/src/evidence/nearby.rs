//! Looking for a difference near the roots, before any work on the whole of two large models.

use crate::budget::{Meter, Work, share};
use crate::relations::Pair;

/// How many states of each side are explored, one try after the other.
const REACHES: [usize; 3] = [400, 6_000, 100_000];

/// The first thing that `look` finds in ever larger beginnings of the pair. `None` if the pair is small, or if it finds
/// nothing within its share of the steps.
pub(super) fn near_the_roots<'a, T>(
    pair: Pair<'a>,
    meter: &mut Meter,
    look: &dyn Fn(Pair<'a>, &mut Meter) -> Work<Option<T>>,
) -> Work<Option<T>> {
    let most_states = pair.sides.map(|side| side.most_states()).into_iter().max().unwrap_or(0);
    for reach in REACHES.into_iter().filter(|&reach| 4 * reach < most_states) {
        let beginning = Pair { reach: Some(reach), ..pair };
        if let Some(Some(found)) = meter.attempt(meter.share(share::NEARBY), |meter| look(beginning, meter))? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
