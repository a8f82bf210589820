//! Where something stands in an input.

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    pub start: usize,
    pub end: usize,
}

impl Place {
    /// Past the end of any text. Input from an option, rather than from the text, gets places from here on.
    pub const NOWHERE: Place = Place { start: usize::MAX / 2, end: usize::MAX / 2 };

    /// Where `part`, a slice of `text`, lies in it.
    pub fn of(part: &str, text: &str) -> Place {
        let start = (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize).min(text.len());
        Place { start, end: (start + part.len()).min(text.len()) }
    }

    /// From the start of this place to the end of another.
    pub fn to(self, last: Place) -> Place {
        Place { start: self.start, end: last.end.max(self.start) }
    }

    /// The empty place at the end of this one.
    pub fn after(self) -> Place {
        Place { start: self.end, end: self.end }
    }

    pub fn text(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}
