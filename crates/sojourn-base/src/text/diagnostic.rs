//! What is wrong with an input, where, and how to cure it.

use super::Place;
use crate::budget::Halt;
use serde::Serialize;

/// How bad a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Whatever depends on it has no result.
    Error,
    /// The input may not mean what its author thinks.
    Warning,
}

/// A diagnostic whose places are still ranges of bytes. A `Run` adds the file, lines and columns for its users.
#[derive(Clone, Debug, PartialEq)]
pub struct RawDiagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
pub struct Details {
    pub severity: Severity,
    /// `None` where the input as a whole is at fault.
    pub place: Option<Place>,
    pub message: String,
    pub hint: Option<String>,
    /// A further hint, for those who can set options. The page cannot.
    pub option_hint: Option<&'static str>,
    /// A second place that is involved, with a note on its role.
    pub related: Option<(Place, String)>,
    /// A replacement that cures it.
    pub fix: Option<(Place, String)>,
}

impl RawDiagnostic {
    fn new(severity: Severity, place: Option<Place>, message: String) -> RawDiagnostic {
        RawDiagnostic(Box::new(Details {
            severity,
            place,
            message,
            hint: None,
            option_hint: None,
            related: None,
            fix: None,
        }))
    }

    pub fn error(place: impl Into<Option<Place>>, message: impl Into<String>) -> RawDiagnostic {
        RawDiagnostic::new(Severity::Error, place.into(), message.into())
    }

    pub fn warning(place: impl Into<Option<Place>>, message: impl Into<String>) -> RawDiagnostic {
        RawDiagnostic::new(Severity::Warning, place.into(), message.into())
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn hint(mut self, hint: impl Into<String>) -> RawDiagnostic {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn option_hint(mut self, hint: Option<&'static str>) -> RawDiagnostic {
        self.0.option_hint = hint;
        self
    }

    /// Makes the hint about an option part of the hint.
    pub fn advise_option(&mut self) {
        let Some(option) = self.0.option_hint.take() else { return };
        self.0.hint = Some(self.hint.as_ref().map_or(option.into(), |hint| format!("{hint}; or else {option}")));
    }

    pub fn take_fix(&mut self) -> Option<(Place, String)> {
        self.0.fix.take()
    }

    pub fn related(mut self, place: Place, what: impl Into<String>) -> RawDiagnostic {
        self.0.related = Some((place, what.into()));
        self
    }

    pub fn fix(mut self, place: Place, replacement: impl Into<String>) -> RawDiagnostic {
        self.0.fix = Some((place, replacement.into()));
        self
    }

    /// Appends to the message.
    pub fn continued(mut self, more: &str) -> RawDiagnostic {
        self.0.message += more;
        self
    }

    /// Gives it a place if it has none.
    pub fn or_at(mut self, place: impl Into<Option<Place>>) -> RawDiagnostic {
        self.0.place = self.place.or(place.into());
        self
    }
}

impl std::ops::Deref for RawDiagnostic {
    type Target = Details;
    fn deref(&self) -> &Details {
        &self.0
    }
}

impl From<Halt> for RawDiagnostic {
    fn from(halt: Halt) -> RawDiagnostic {
        RawDiagnostic::error(None, halt.cause()).option_hint(halt.remedy())
    }
}

/// What reading or writing a file gives.
pub type Read<T> = Result<T, RawDiagnostic>;
