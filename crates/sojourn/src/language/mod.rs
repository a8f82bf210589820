//! The model language: text → tokens → syntax → terms → networks, with a diagnostic for each error.

mod arithmetic;
mod build;
mod component;
mod expression;
mod instance;
mod lexer;
mod lint;
mod parser;
mod process;
mod program;
mod syntax;
mod term;
mod unexpected;
mod unfold;

pub(crate) use build::{Built, Clocks, build};
pub(crate) use lexer::is_plain_name;
pub(crate) use program::Program;
pub(crate) use syntax::{Body, Query};

use crate::text::{Place, RawDiagnostic};

/// The deepest nesting of brackets, of `flat` and `hide`, and of unguarded calls.
const MAX_NESTING: usize = 256;

/// Something could not be evaluated, and the error behind it has been reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spoiled;

fn too_deep(place: Place, what: &str) -> RawDiagnostic {
    RawDiagnostic::error(place, format!("{what} are nested more than {MAX_NESTING} deep, which is the limit"))
}
