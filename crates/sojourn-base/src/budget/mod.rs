//! Counting work, so that every run ends, repeats exactly, and can be stopped.

mod debt;
mod halt;
mod memory;
mod meter;
mod table;

pub use halt::{Halt, MOST_DEGREE, MOST_TERMS, Work, grouped};
pub use memory::Outlook;
pub use meter::Meter;

pub use debt::{has_outgrown, outgrow, owe};
pub use table::{Cost, Portion, allowance, cost, share};
