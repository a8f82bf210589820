//! A decoded input, and positions in it.

use serde::Serialize;
use sojourn_base::text::Place;
use std::cell::OnceCell;

/// The text of a file in any format that Sojourn reads.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// Where each line starts, in bytes and in UTF-16 units.
    lines: OnceCell<Vec<(u32, u32)>>,
}

/// A piece of a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Location {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// In UTF-16 units from the start of the text.
    pub start: usize,
    /// In UTF-16 units from the start of the text.
    pub end: usize,
}

impl Source {
    /// `name` appears in diagnostics, and may be empty. For bytes, see [`Run::decode`](crate::Run::decode).
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), lines: OnceCell::new() }
    }

    /// What diagnostics call this source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that the offsets of diagnostics refer to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name, unless it is empty.
    pub(crate) fn file(&self) -> Option<String> {
        (!self.name.is_empty()).then(|| self.name.clone())
    }

    /// What its model is called: the name without its folders.
    pub(crate) fn title(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().filter(|name| !name.is_empty()).unwrap_or("the model")
    }

    /// `None` for a place in a process that was given apart from the file.
    #[doc(hidden)]
    pub fn locate(&self, place: Place) -> Option<Location> {
        let inside = self.text.get(place.start..place.end)?;
        let lines = self.lines.get_or_init(|| line_starts(&self.text));
        let line = lines.partition_point(|&(start, _)| start as usize <= place.start);
        let (line_start, units_before) = lines[line - 1];
        let before = &self.text[line_start as usize..place.start];
        let start = units_before as usize + units(before);
        Some(Location { line, column: 1 + before.chars().count(), start, end: start + units(inside) })
    }
}

fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

fn line_starts(text: &str) -> Vec<(u32, u32)> {
    let (mut starts, mut units) = (vec![(0, 0)], 0);
    for (at, c) in text.char_indices() {
        units += c.len_utf16() as u32;
        if c == '\n' || c == '\r' && !text[at..].starts_with("\r\n") {
            starts.push((at as u32 + 1, units));
        }
    }
    starts
}
