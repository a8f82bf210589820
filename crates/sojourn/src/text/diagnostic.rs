//! What is wrong with an input, where, and how to cure it.

use super::Place;
use crate::budget::Halt;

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
