//! What can be asked, in the words that every layer shares.

mod kind;
mod relation;
mod side;

pub use relation::Relation;

pub(crate) use kind::{Claim, Question};
pub use side::Side;
