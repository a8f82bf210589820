//! What the project's own page and fuzzers need. None of it is covered by the promise of compatibility.
//!
//! Every question to a [`Workbench`] names its whole [`Subject`], so the page can restart its worker at any time.

#![allow(missing_docs)]
#![cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]

mod duels;
mod inspection;
mod outline;
mod pictures;
mod reduction;
mod states;
mod workbench;

pub use crate::formats::Figure;
pub use inspection::{Inspection, Selection};
pub use outline::Analysis;
pub use pictures::{Picture, Window};
pub use reduction::ReductionView;
pub use workbench::{Answer, Opened, Overview, Subject, Workbench, Written};

use crate::api::Format;
use crate::formats::write;

/// No list on the page is longer.
const MOST_LISTED: usize = 40;

/// Writes a figure that the page has laid out and highlighted, as TikZ, or else as DOT.
pub fn draw(figure: &Figure, format: Format) -> Answer<String> {
    if format == Format::Tex {
        write::tikz(figure).map_err(|diagnostic| diagnostic.message.clone())
    } else {
        Ok(write::dot(figure))
    }
}

pub use crate::question::Side;
