//! Steps that were taken where no meter is at hand: inside `+` and `*` on big numbers. One such operation can outweigh
//! thousands on small numbers, so a budget that left them out would not bound the time.

use super::Cost;
use std::cell::Cell;

thread_local! {
    static DEBT: Cell<u64> = const { Cell::new(0) };
}

/// Notes work that the next payment on a meter will settle.
pub(crate) fn owe(cost: Cost, count: usize) {
    DEBT.set(DEBT.get().saturating_add(cost.of(count)));
}

#[inline(always)]
pub(super) fn take_debt() -> u64 {
    DEBT.replace(0)
}
