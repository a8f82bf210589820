//! Work that is done where no meter is at hand: inside `+` and `*` on big numbers. One such operation can outweigh
//! thousands on small numbers, so a budget that left them out would not bound the time.

use super::{Cost, allowance};
use std::cell::Cell;

thread_local! {
    static DEBT: Cell<u64> = const { Cell::new(0) };
    static OUTGROWN: Cell<bool> = const { Cell::new(false) };
}

/// Notes work that the next payment on a meter will settle.
pub fn owe(cost: Cost, count: usize) {
    DEBT.set(DEBT.get().saturating_add(cost.of(count)));
}

#[inline(always)]
pub(super) fn take_debt() -> u64 {
    DEBT.replace(0)
}

/// Notes that a rational function has passed a limit. Every payment then fails until [`take_outgrown`] is called.
pub fn outgrow() {
    if !OUTGROWN.replace(true) {
        // Enough debt that the meter checks its limits at the next payment.
        DEBT.set(DEBT.get().saturating_add(allowance::PROGRESS));
    }
}

/// Whether a rational function has passed a limit, or too much work is unpaid. Long computations poll this.
pub fn has_outgrown() -> bool {
    if DEBT.get() > allowance::UNPAID {
        outgrow();
    }
    OUTGROWN.get()
}

pub(super) fn is_outgrown() -> bool {
    OUTGROWN.get()
}

pub(super) fn take_outgrown() -> bool {
    OUTGROWN.replace(false)
}
