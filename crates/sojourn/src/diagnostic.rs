//! Diagnostics as users get them.

use crate::{Location, Source};
use serde::Serialize;
use sojourn_base::text::{RawDiagnostic, Severity};
use std::fmt;

/// Something wrong with an input.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether the input could be used all the same.
    pub severity: Severity,
    /// The cause. Pieces of the input stand in backticks.
    pub message: String,
    /// The name of the source, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Absent where the input as a whole is at fault.
    #[serde(flatten)]
    pub location: Option<Location>,
    /// Advice on how to correct it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// A second place that is involved, such as an earlier definition.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub related: Option<Related>,
    /// An edit that corrects it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fix: Option<Fix>,
}

/// The second place of a [`Diagnostic`], in the same source.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Related {
    /// What is there.
    pub message: String,
    /// Where.
    #[serde(flatten)]
    pub location: Location,
}

/// An edit that corrects an error.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Fix {
    /// The new text.
    pub replacement: String,
    /// What it replaces.
    #[serde(flatten)]
    pub location: Location,
}

impl Diagnostic {
    /// An error without a place, such as a file that cannot be opened.
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&RawDiagnostic::error(None, message), &Source::new("", ""))
    }

    pub(crate) fn new(diagnostic: &RawDiagnostic, source: &Source) -> Diagnostic {
        let located =
            |part: &Option<(_, String)>| part.clone().and_then(|(place, text)| Some((source.locate(place)?, text)));
        Diagnostic {
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            file: source.file(),
            location: diagnostic.place.and_then(|place| source.locate(place)),
            hint: diagnostic.hint.clone(),
            related: located(&diagnostic.related).map(|(location, message)| Related { message, location }),
            fix: located(&diagnostic.fix).map(|(location, replacement)| Fix { replacement, location }),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}:")?;
        }
        if let Some(at) = &self.location {
            write!(f, "{}:{}:", at.line, at.column)?;
        }
        let gap = if self.file.is_some() || self.location.is_some() { " " } else { "" };
        write!(f, "{gap}{}: {}", if self.severity == Severity::Error { "error" } else { "warning" }, self.message)?;
        if let Some(hint) = &self.hint {
            write!(f, " ({hint})")?;
        }
        Ok(())
    }
}
