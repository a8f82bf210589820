//! Measures of a closed model: how likely a goal is, how long it takes, and how much of it there is in the long run.
//!
//! Each is the least and the greatest over the ways in which a scheduler may settle the model's choices.
//! docs/measures.md defines them. No verdict rests on anything here.

mod deadline;
mod goal;
mod kinds;
mod long_run;
mod lumped;
mod mdp;
mod measurer;
mod promise;
mod reaching;

pub use kinds::{Measure, Schedulers};

pub use deadline::{TimedGraph, WITHIN_WIDTH};
pub use goal::Goal;
pub use kinds::Timing;
pub use mdp::{Amount, Effort, Sense};
pub use measurer::{Finding, Measurer};
pub use promise::{Circumstances, Promise};
