//! What can be asked, in the words that every layer shares.

mod interval;
mod kind;
mod relation;
mod side;

pub use relation::{Delays, Matching, Relation};

pub use interval::{Bound, Interval};
pub use kind::{Claim, Question};
pub use side::Side;
