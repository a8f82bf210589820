//! Model checking of a property: its formula is evaluated bottom-up, in just the states in which a value is needed.
//!
//! `sojourn-prism-jani` reads the formula, and `sojourn-measures` works out each probability and reward in it.

mod arithmetic;
mod evaluator;
mod filter;
mod no_value;
mod query;

pub use evaluator::{Evaluator, FormulaValues, StateValue};
pub use no_value::{NoValue, NoValueKind};
