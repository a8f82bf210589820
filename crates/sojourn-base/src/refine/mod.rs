//! Partition refinement by signatures. The relations are built on it, and the measures lump their models with it.

mod class;
mod colours;
mod partition;
mod signature;

pub use class::{Class, Mixture, Outcome};
pub use partition::{Block, Partition, Round};
pub use signature::{Refinement, branching_quotient, strong_quotient};
