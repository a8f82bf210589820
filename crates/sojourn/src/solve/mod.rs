//! Algorithms on graphs and Markov decision processes. They know nothing of bisimulation. All are exact but for parts of
//! [`reward`], on which no verdict rests.

mod linear;
mod mdp;
mod moments;
mod reach;
pub(crate) mod reward;
mod scc;
mod simplex;

pub(crate) use linear::fixpoint;
pub(crate) use mdp::{Choice, Mdp, Policy};
pub(crate) use moments::Moments;
pub(crate) use reach::{least_durations, reaching, surely_reaching};
pub(crate) use scc::Sccs;
pub(crate) use simplex::{Separation, extreme_points, mix_or_separate};
