//! A modal logic for the four relations. A formula is a test, and its value in a state is the best chance of passing it.
//! Without chance it is Hennessy and Milner's logic. docs/logic.md has its meaning.
//!
//! This crate does not know `sojourn-relations`. It reads the paper's definitions a second time, so a formula with two
//! different values is evidence that does not rest on the refinement.

mod evaluator;
mod formula;
mod fragment;
mod reducible;
mod search;
mod space;
mod unfolding;
mod weak_steps;

pub use evaluator::ModelChecker;
pub use formula::{Form, ModalFormula, Modality, Quantifier};
pub use fragment::Unkept;
pub use search::{Distinction, Story, StoryStep, distinguish};
