//! Aldebaran's `.aut`, with mCRL2's distributions and CADP's rates and probabilities.

mod labels;
mod reader;
mod weighted;
mod writer;

pub(super) use reader::read;
pub use writer::write;

/// CADP's silent action, which it writes without quotes.
const CADP_TAU: &str = "i";
