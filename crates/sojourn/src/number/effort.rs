//! Counts the work on big numbers. One operation on them can outweigh thousands on small ones, so a budget that only
//! counted operations would not bound the time.

use num_bigint::BigInt;
use std::cell::Cell;

thread_local! {
    static BIG_EFFORT: Cell<u64> = const { Cell::new(0) };
}

/// The steps spent on big numbers since the last call.
pub(crate) fn take_big_effort() -> u64 {
    BIG_EFFORT.replace(0)
}

pub(super) fn note_effort(steps: u64) {
    BIG_EFFORT.set(BIG_EFFORT.get().saturating_add(steps));
}

pub(super) fn words(n: &BigInt) -> u64 {
    n.bits() / 64 + 1
}
