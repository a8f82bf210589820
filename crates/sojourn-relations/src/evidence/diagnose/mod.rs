//! Recognises the known [`Cause`] of a counterexample.

mod order;
mod timing;
mod verdicts;

use super::{Cause, Counterexample};
use sojourn_base::budget::{Meter, Work, allowance, share};

type Check = fn(&Counterexample, &mut Meter) -> Work<Option<Cause>>;

/// The first cause that fits. A slow check is given up, except for the first two: they explain why `strong` holds where
/// `eds` does not, and `timed` where `weak` does not.
pub(super) fn recognise(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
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
        if let Some(Some(cause)) =
            meter.attempt(steps.min(meter.share(share::CAUSE)), |meter| check(counterexample, meter))?
        {
            return Ok(Some(cause));
        }
    }
    Ok(None)
}
