//! Errors and limits that several passes share.

use sojourn_base::text::{Place, RawDiagnostic};

/// The deepest nesting of brackets, of operators such as `hide`, and of unguarded calls.
pub(crate) const MAX_NESTING: usize = 256;
pub(crate) const MAX_SUMMANDS: usize = 200_000;
pub(crate) const MAX_COMPONENTS: usize = 1000;

/// Something could not be evaluated, and the error behind it has been reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spoiled;

pub(crate) fn too_deep(place: Place, what: &str) -> RawDiagnostic {
    RawDiagnostic::error(place, format!("{what} are nested more than {MAX_NESTING} deep, which is the limit"))
}

/// The error for a network that stands where only a sequential process may, as in `a . (P ||| Q)`.
pub(crate) fn fixed_components(place: Place) -> RawDiagnostic {
    RawDiagnostic::error(
        place,
        "a network cannot follow a prefix or stand in a choice: components are fixed from the start",
    )
    .hint("use `flat(…)` to make it one component")
}

pub(crate) fn two_delays(first: Place, second: Place) -> RawDiagnostic {
    RawDiagnostic::error(second, "a state has two fixed delays")
        .related(first, "the other delay")
        .hint("time passes in one way only; choose between them with `tau . delay(…) . P + tau . delay(…) . Q`")
}
