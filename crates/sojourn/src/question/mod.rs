//! What can be asked, in the words that every layer shares.

mod relation;

pub use relation::Relation;
