//! Counting work, so that every run ends, repeats exactly, and can be stopped.

mod halt;
mod meter;

pub(crate) use halt::{Halt, Work, grouped};
pub(crate) use meter::Meter;
