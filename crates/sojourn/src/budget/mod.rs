//! Counting work, so that every run ends, repeats exactly, and can be stopped.

mod debt;
mod halt;
mod memory;
mod meter;
mod table;

pub(crate) use halt::{Halt, MOST_DEGREE, MOST_TERMS, Work, grouped};
pub(crate) use memory::Outlook;
pub(crate) use meter::Meter;

pub(crate) use debt::{has_outgrown, outgrow, owe};
pub(crate) use table::{Cost, Fraction, allowance, cost, share};
