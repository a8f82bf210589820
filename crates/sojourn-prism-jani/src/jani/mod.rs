//! JANI, version 1, with derived operators, functions, arrays and the choice of a whole number.

mod automaton;
mod declaration;
mod expression;
mod json;
mod model;
mod property;
mod tree;

pub(crate) use model::{ORIGINAL, parse};
