//! Why a property has no value.

use sojourn_base::budget::Halt;
use sojourn_base::text::{Place, RawDiagnostic};

pub(crate) type Evaluated<T> = Result<T, Lack>;

pub struct Lack {
    pub kind: LackKind,
    pub diagnostic: RawDiagnostic,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LackKind {
    /// The property has a mistake, or is not supported.
    Refused,
    /// An interval is too wide for the comparison that it is in.
    Straddled,
    OutOfBudget,
}

impl From<RawDiagnostic> for Lack {
    fn from(diagnostic: RawDiagnostic) -> Lack {
        let is_halt = [Halt::Budget, Halt::Stopped].into_iter().any(|halt| diagnostic == halt.into());
        Lack { kind: if is_halt { LackKind::OutOfBudget } else { LackKind::Refused }, diagnostic }
    }
}

impl From<Halt> for Lack {
    fn from(halt: Halt) -> Lack {
        RawDiagnostic::from(halt).into()
    }
}

impl Lack {
    pub(crate) fn or_at(self, place: Place) -> Lack {
        Lack { diagnostic: self.diagnostic.or_at(place), ..self }
    }
}

pub(crate) fn refused<T>(message: impl Into<String>) -> Evaluated<T> {
    Err(Lack { kind: LackKind::Refused, diagnostic: RawDiagnostic::error(None, message) })
}

pub(crate) fn straddled<T>(message: String) -> Evaluated<T> {
    Err(Lack { kind: LackKind::Straddled, diagnostic: RawDiagnostic::error(None, message) })
}
