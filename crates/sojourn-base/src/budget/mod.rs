//! Counting work, so that every run ends, repeats exactly, and can be stopped.

mod costs;
mod debt;
mod halt;
mod memory;
mod meter;

pub use halt::{Halt, MOST_DEGREE, MOST_TERMS, Work, grouped};
pub use memory::Outlook;
pub use meter::Meter;

pub use costs::{Cost, Portion, allowance, cost, share};
pub use debt::{has_outgrown, outgrow, owe};
