//! Parametric bisimilarity: claims for all values of some constants, and parameter synthesis for one constant.
//!
//! The engine runs on rational functions just as it does on numbers. This crate finds the region of valuations for
//! which one such run is valid, and repeats until the domain is covered. docs/symbols.md has the argument.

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
