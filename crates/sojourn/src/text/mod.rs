//! Places in an input, what is said about them, and how names are spelt.

mod diagnostic;
mod place;
mod quoting;
mod unicode;

pub(crate) use diagnostic::RawDiagnostic;
pub use diagnostic::Severity;
pub(crate) use place::Place;
pub(crate) use quoting::{closest, quoted, shortened};
pub(crate) use unicode::{cleaned, composed, decomposed};
