//! Exercises: a target, and the grading of answers that must behave like it. The page and the command share this, and it
//! is not covered by the promise of compatibility.

#![allow(missing_docs)]
#![cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]

mod grade;
mod rules;
mod setting;

pub use grade::{Grade, Outcome};
pub use rules::Rules;
pub(crate) use setting::excerpt;
pub use setting::{Exercise, ExerciseView};
