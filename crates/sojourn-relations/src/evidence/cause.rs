//! The few ideas that account for most surprising verdicts.

use sojourn_base::automaton::LabelId;
use sojourn_base::number::Q;
use sojourn_base::question::Side;

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// Under `eds` two networks differ whose flat forms do not.
    StandStill,
    /// This side can take `tau` transitions for ever where the other lets time pass.
    StopsTime(Side),
    /// Neither has a delay, and they are weakly bisimilar in Milner's sense. The side, if given, is Zeno where the other
    /// can idle, which this relation sees and Milner's does not.
    MilnerHolds(Option<Side>),
    /// This side has a delay at the mismatch, but a `tau` preempts it.
    MaximalProgress(Side),
    /// A delay is not summed with the next, since its state offers an action.
    BesideAction,
    /// A delay is not summed, since the delays may never end.
    Endless,
    /// The durations differ, and both have this mean.
    SameMean {
        mean: Q,
        /// Whether the mean is taken over several outcomes of the action before the mismatch.
        is_over_coin: bool,
    },
    /// `weak` holds, but `eds` ends a run of delays at the first state that offers an action, even if a `tau` leads on.
    FirstOffer,
    /// This side throws a coin before this action or delay, and the other after it.
    CoinOrder(Side, LabelId),
    /// This side has the trace too, but gave it up in the prefix: by a `tau`, or (`EarlyChoice`) among equal labels.
    HiddenChoice(Side),
    EarlyChoice(Side),
    /// `eds` holds, but the relation compares single delays.
    SingleDelays,
    /// `weak` holds, but `strong` counts `tau` transitions, or does not mix transitions.
    SingleTransitions {
        has_tau: bool,
    },
}

impl Cause {
    /// The example in the gallery that shows this cause.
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
            Cause::HiddenChoice(_) | Cause::SingleTransitions { .. } => "tour/hidden-steps",
            Cause::EarlyChoice(_) => "tour/actions-and-choice",
            Cause::SingleDelays => "paper/figure-1a",
        }
    }
}
