//! Measures of a closed model: how likely a goal is, how long it takes, and how much of it there is in the long run.
//!
//! Each is the least and the greatest over the ways in which a scheduler may settle the model's choices.
//! docs/measures.md defines them. No verdict rests on anything here.

mod conditions;
mod deadline;
mod goal;
mod kinds;
mod long_run;
mod lumped;
mod measurer;
mod promise;
mod reaching;

pub use kinds::{Measure, Schedulers};

pub(crate) use conditions::{Breach, Condition, breach};
pub(crate) use deadline::{TimedGraph, WITHIN_WIDTH};
pub(crate) use goal::Goal;
pub(crate) use kinds::Timing;
pub(crate) use measurer::{Finding, Measurer};
pub(crate) use promise::{Circumstances, Promise};
