//! Exact algorithms on graphs and Markov decision processes. They know nothing of bisimulation.

mod linear;
mod mdp;
mod moments;
mod reach;
mod scc;
mod simplex;

pub use linear::fixpoint;
pub use mdp::{Choice, Mdp, Policy};
pub use moments::Moments;
pub use reach::{least_durations, reaching, surely_reaching};
pub use scc::Sccs;
pub use simplex::{Separation, extreme_points, mix_or_separate};
