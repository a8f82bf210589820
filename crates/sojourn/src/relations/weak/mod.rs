//! Weak bisimilarity over subdistributions, on any automaton of challenges.
//!
//! Start at [`classes`], which has the definition. It shrinks the automaton ([`simplify`]), splits its states by tests
//! ([`refiner`]), and lets the exact match have the last word ([`matching`]).

mod classes;
mod journal;
mod layer;
mod matching;
mod pricing;
mod quotient;
mod refiner;
mod rules;
mod simplify;
mod transitions;

pub(crate) use classes::{classes, compare_roots};
pub(crate) use journal::{Journal, Quantity, Snapshot};
pub(crate) use pricing::{Coordinate, PriceList, Pricing};
pub(crate) use quotient::{class_quotient, weak_quotient};
pub(crate) use refiner::{Purpose, Refiner};
pub(crate) use rules::{Rules, outcomes_of};
pub(crate) use transitions::{Flow, Matching, Scheduler, Stage, WeakTransitions};
