//! Exercises: a target, and the grading of answers that must behave like it. The page and the command share this crate,
//! which is not covered by the promise of compatibility.

mod grade;
mod rules;
mod setting;

pub use grade::{Grade, GradeOutcome};
pub use rules::ExerciseRules;
pub use setting::{Exercise, ExerciseView, excerpt};
