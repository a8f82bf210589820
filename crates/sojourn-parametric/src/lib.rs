//! Claims for all values of some constants, and values of one that make two sides equivalent.
//!
//! The engine runs on rational functions just as it does on numbers. This folder finds the values for which such a run speaks, and
//! goes on until it has covered them all. docs/symbols.md has the argument.

mod claim;
mod equations;
mod family;
mod region;
mod signs;
mod solution;
mod substitution;
mod witness;

pub use claim::{Doubt, Generality, cover, for_all};
pub use family::{Failure, Family, General, ModelSource};
pub use solution::{ExactSolution, ExactSolutions, solve};
