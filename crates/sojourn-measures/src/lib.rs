//! Measures of a closed model: how likely a goal is, how long it takes, and how much of it there is in the long run.
//!
//! Each is the least and the greatest over the ways in which a scheduler may settle the model's choices.
//! docs/measures.md defines them. No verdict rests on anything here.

mod goal;
mod kinds;
mod long_run_average;
mod lumped;
mod mdp;
mod measurer;
mod promise;
mod reachability;
mod time_bounded;

pub use kinds::{Measure, Schedulers};

pub use goal::Goal;
pub use kinds::Timing;
pub use mdp::{Amount, Effort, Sense};
pub use measurer::{Extremum, Measurer};
pub use promise::{Circumstances, Promise};
pub use time_bounded::{TimedGraph, WITHIN_WIDTH};
