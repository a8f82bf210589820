//! How large a model may be. docs/limits.md lists these.

use sojourn_base::budget::grouped;
use sojourn_base::text::{Place, RawDiagnostic};

pub(crate) struct Limit {
    most: usize,
    what: &'static str,
}

pub(crate) const BYTES: Limit = Limit { most: 64_000_000, what: "bytes in one model" };
pub(crate) const NESTING: Limit = Limit { most: 256, what: "levels of nesting" };
pub(crate) const TERMS: Limit =
    Limit { most: 10_000_000, what: "terms, once formulas, functions and arrays are written out" };
pub(crate) const SLOTS: Limit = Limit { most: 100_000, what: "variables and elements of arrays" };
pub(crate) const MODULES: Limit = Limit { most: 1000, what: "modules" };
pub(crate) const REWARDS: Limit = Limit { most: 1000, what: "reward structures" };
pub(crate) const PROPERTIES: Limit = Limit { most: 10_000, what: "properties" };
pub(crate) const MODELS: Limit = Limit { most: 16, what: "models in one text" };
pub(crate) const VECTORS: Limit = Limit { most: 100_000, what: "ways to synchronise" };

impl Limit {
    pub fn admit(&self, count: usize, place: impl Into<Option<Place>>) -> crate::Read<()> {
        if count <= self.most { Ok(()) } else { Err(self.passed(place)) }
    }

    pub fn passed(&self, place: impl Into<Option<Place>>) -> RawDiagnostic {
        RawDiagnostic::error(
            place,
            format!("there are more than {} {}, the limit", grouped(self.most as u64), self.what),
        )
    }
}
