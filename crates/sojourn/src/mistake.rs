//! What is wrong with an input, where, and how to cure it.

use crate::budget::Halt;

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub start: usize,
    pub end: usize,
}

impl Place {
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

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mistake(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Details {
    pub is_warning: bool,
    /// `None` where the input as a whole is at fault.
    pub place: Option<Place>,
    pub message: String,
    pub hint: Option<String>,
    /// A second place that takes part, and what it is.
    pub related: Option<(Place, String)>,
    /// A replacement that cures the mistake.
    pub fix: Option<(Place, String)>,
}

impl Mistake {
    pub fn new(place: impl Into<Option<Place>>, message: impl Into<String>) -> Mistake {
        Mistake(Box::new(Details { place: place.into(), message: message.into(), ..Details::default() }))
    }

    pub fn warning(place: impl Into<Option<Place>>, message: impl Into<String>) -> Mistake {
        let mut mistake = Mistake::new(place, message);
        mistake.0.is_warning = true;
        mistake
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Mistake {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn related(mut self, place: Place, what: impl Into<String>) -> Mistake {
        self.0.related = Some((place, what.into()));
        self
    }

    pub fn fix(mut self, place: Place, replacement: impl Into<String>) -> Mistake {
        self.0.fix = Some((place, replacement.into()));
        self
    }

    /// Appends to the message.
    pub fn continued(mut self, more: &str) -> Mistake {
        self.0.message += more;
        self
    }

    /// Gives the mistake a place if it has none.
    pub fn or_at(mut self, place: impl Into<Option<Place>>) -> Mistake {
        self.0.place = self.place.or(place.into());
        self
    }
}

impl std::ops::Deref for Mistake {
    type Target = Details;
    fn deref(&self) -> &Details {
        &self.0
    }
}

impl From<Halt> for Mistake {
    fn from(halt: Halt) -> Mistake {
        let (message, option) = halt.describe();
        Mistake(Box::new(Details { message, hint: option.map(String::from), ..Details::default() }))
    }
}

/// `text` on one line, cut to at most `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let spaced = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut kept: Vec<char> = spaced.take(most + 1).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if kept.len() > most {
        kept.truncate(most - 1);
        kept.push('…');
    }
    kept.into_iter().collect()
}

/// A piece of the input as a message quotes it.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 48))
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (word, length) = (word.to_lowercase(), word.chars().count());
    let near = candidates.into_iter().take(2000).filter(|candidate| candidate.len().max(word.len()) <= 64);
    let scored = near.map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= length / 3).min().map(|(_, candidate)| candidate)
}
