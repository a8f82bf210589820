//! Expected-delay-summing weak bisimilarity (Definition 3.6).
//!
//! A *span* is the target of a reducible tree: a distribution over pairs of an expected duration and a state.

mod challenges;
mod exits;
mod reduce;
mod search;
mod spans;
mod stepwise;
mod trees;

pub(crate) use challenges::{Forest, LATER, Method};
pub(crate) use reduce::{merge_delays, reduce};
pub(crate) use search::{Impasse, search};
pub(crate) use stepwise::Merging;
pub(crate) use trees::Trees;
