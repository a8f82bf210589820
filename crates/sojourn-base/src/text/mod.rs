//! Places in an input, what is said about them, and how names are spelt.

mod diagnostic;
mod place;
mod quoting;
mod unicode;

pub use diagnostic::{RawDiagnostic, Read, Severity};
pub use place::Place;
pub use quoting::{closest, quoted, shortened};
pub use unicode::{cleaned, composed, decomposed, is_stray_mark};
