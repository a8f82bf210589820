//! Weak bisimilarity over subdistributions, on any automaton of challenges.
//!
//! Start at [`classes`], which has the definition. It shrinks the automaton ([`simplify`]), refines a partition by
//! cheap tests ([`refinement`]), and checks the result exactly by linear programming ([`matching`]).

mod classes;
mod cycles;
mod distances;
mod intervals;
mod journal;
mod matching;
mod optimal_stopping;
mod pricing;
mod quotient;
mod refinement;
mod rules;
mod simplify;
mod transitions;

pub use classes::{classes, compare_roots};
pub(crate) use intervals::has_many_coins;
pub use journal::{Journal, Quantity, Snapshot};
pub use pricing::{Coordinate, PriceList, Pricing};
pub use quotient::{class_quotient, weak_quotient};
pub use refinement::{Purpose, Refiner};
pub use rules::{Rules, outcomes_of};
pub use transitions::{Attempted, Flow, Scheduler, Stage, WeakTransitions};
