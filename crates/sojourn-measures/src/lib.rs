//! Model checking of a closed model: reachability, expected time and rewards, time-bounded reachability and long-run averages.
//!
//! Each measure is minimised and maximised over schedulers. docs/measures.md defines them. No verdict rests on them.

mod checker;
mod goal;
mod kinds;
mod long_run_average;
mod lumped;
mod measurer;
mod observable;
mod preservation;
mod reachability;
mod time_bounded;

pub use kinds::{Measure, Schedulers};

pub use checker::{CheckedQuantity, Checker, Optima, RewardExtent};
pub use goal::Goal;
pub use kinds::Timing;
pub use measurer::{Extremum, Measurer};
pub use observable::is_observable;
pub use preservation::{Circumstances, Promise};
pub use sojourn_mdp::{Amount, Effort, Exactness, Sense};
pub use time_bounded::{Cutoff, TimedGraph, WIDTH};
