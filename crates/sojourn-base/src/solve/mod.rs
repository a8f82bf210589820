//! Exact algorithms on graphs and Markov decision processes. They know nothing of bisimulation.

mod linear;
mod moments;
mod reach;
mod scc;
mod simplex;
mod stopping;

pub use linear::fixpoint;
pub use moments::Moments;
pub use reach::{least_durations, reaching, surely_reaching};
pub use scc::Sccs;
pub use simplex::{Separation, extreme_points, mix_or_separate};
pub use stopping::{Choice, StoppingPolicy, StoppingProblem};
