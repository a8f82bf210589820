//! Why a property has no value.

use sojourn_base::budget::Halt;
use sojourn_base::text::{Place, RawDiagnostic};

pub(crate) type Valued<T> = Result<T, NoValue>;

pub struct NoValue {
    pub kind: NoValueKind,
    pub diagnostic: RawDiagnostic,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NoValueKind {
    /// The property has a mistake, or is not supported.
    Refused,
    /// An interval is too wide for the comparison that it is in.
    Straddled,
    OutOfBudget,
}

impl From<RawDiagnostic> for NoValue {
    fn from(diagnostic: RawDiagnostic) -> NoValue {
        let is_halt = [Halt::Budget, Halt::Stopped].into_iter().any(|halt| diagnostic == halt.into());
        NoValue { kind: if is_halt { NoValueKind::OutOfBudget } else { NoValueKind::Refused }, diagnostic }
    }
}

impl From<Halt> for NoValue {
    fn from(halt: Halt) -> NoValue {
        RawDiagnostic::from(halt).into()
    }
}

impl NoValue {
    pub(crate) fn or_at(self, place: Place) -> NoValue {
        NoValue { diagnostic: self.diagnostic.or_at(place), ..self }
    }
}

pub(crate) fn refused<T>(message: impl Into<String>) -> Valued<T> {
    Err(NoValue { kind: NoValueKind::Refused, diagnostic: RawDiagnostic::error(None, message) })
}

pub(crate) fn straddled<T>(message: String) -> Valued<T> {
    Err(NoValue { kind: NoValueKind::Straddled, diagnostic: RawDiagnostic::error(None, message) })
}
