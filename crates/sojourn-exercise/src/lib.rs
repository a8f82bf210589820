//! Exercises: a target, and the grading of answers that must behave like it, or tell it from another model. The page
//! and the command share this crate, which is not covered by the promise of compatibility.

mod bypass;
mod distinguishing;
mod division;
mod grade;
mod rules;
mod setting;

pub use division::{excerpt, fillable};
pub use grade::{Grade, GradeOutcome};
pub use rules::{ExerciseRules, is_exercise};
pub use setting::{Exercise, ExerciseView};
