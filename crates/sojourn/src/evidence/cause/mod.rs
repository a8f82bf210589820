//! The few ideas that account for most surprises, and how a story is recognised as one of them.

mod order;
mod timing;
mod verdicts;

use super::Story;
use crate::automaton::LabelId;
use crate::budget::{Meter, Work, allowance, share};
use crate::number::Q;
use crate::question::Side;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    /// Under `eds` two networks differ whose flat forms do not.
    StandStill,
    /// This side can take `tau` steps for ever where the other lets time pass.
    StopsTime(Side),
    /// The two have no time, and are weakly bisimilar in Milner's sense. This side may be the one that stops time.
    MilnerHolds(Option<Side>),
    /// This side has a delay there, but a `tau` comes first.
    MaximalProgress(Side),
    /// A delay is not summed with the next, since its state offers an action.
    BesideAction,
    /// A delay is not summed, since the delays may never end.
    Endless,
    /// The durations differ, and both have this mean.
    SameMean {
        mean: Q,
        /// Whether it is taken over several outcomes of the action before the spot.
        is_over_coin: bool,
    },
    /// `weak` holds, but a state with both `tau` and an action ends a run of delays.
    FirstOffer,
    /// This side throws a coin before this action, and the other after it.
    CoinOrder(Side, LabelId),
    /// This side could have done the same, but has chosen otherwise on the way: by a `tau`, or among equal labels.
    HiddenChoice(Side),
    EarlyChoice(Side),
    /// `eds` holds, but the relation compares single delays.
    SingleDelays,
    /// `weak` holds, but `strong` counts `tau` steps, or does not mix steps.
    SingleSteps,
}

type Check = fn(&Story, &mut Meter) -> Work<Option<Cause>>;

impl Cause {
    /// The example of the gallery that shows it.
    pub fn example(&self) -> &'static str {
        match self {
            Cause::StandStill => "surprises/standing-still",
            Cause::StopsTime(_) | Cause::MilnerHolds(_) => "paper/figure-4",
            Cause::MaximalProgress(_) => "surprises/maximal-progress",
            Cause::BesideAction => "surprises/beside-an-action",
            Cause::Endless => "surprises/endless-delays",
            Cause::SameMean { .. } => "surprises/mean-is-not-enough",
            Cause::FirstOffer => "surprises/theorem-3-10",
            Cause::CoinOrder(..) => "surprises/coin-before-action",
            Cause::HiddenChoice(_) | Cause::SingleSteps => "tour/hidden-steps",
            Cause::EarlyChoice(_) => "tour/actions-and-choice",
            Cause::SingleDelays => "paper/figure-1a",
        }
    }
}

/// The first cause that fits. A check that takes long is given up, but for those that explain why `strong` holds
/// where `eds` does not, or `timed` where `weak` does not.
pub(super) fn recognise(story: &Story, meter: &mut Meter) -> Work<Option<Cause>> {
    let checks: [(Check, u64); 8] = [
        (verdicts::strong_holds, u64::MAX),
        (verdicts::milner_holds, u64::MAX),
        (verdicts::flat_forms_agree, allowance::CAUSE),
        (timing::time_is_held_up, allowance::CAUSE),
        (timing::delay_is_not_summed, allowance::CAUSE),
        (verdicts::neighbour_holds, allowance::CAUSE),
        (timing::means_agree, allowance::CAUSE),
        (order::comes_earlier, allowance::CAUSE),
    ];
    for (check, steps) in checks {
        if let Some(Some(cause)) = meter.attempt(steps.min(meter.share(share::CAUSE)), |meter| check(story, meter))? {
            return Ok(Some(cause));
        }
    }
    Ok(None)
}
