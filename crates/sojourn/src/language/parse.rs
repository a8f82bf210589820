//! From text to a program, with every error that can be found without building it.

use super::lint::lint;
use super::parser::Parser;
use super::program::Program;
use super::syntax::Syntax;
use crate::text::RawDiagnostic;
use std::rc::Rc;

/// Tokens and syntax take up to a hundred times the memory of the text.
const MAX_BYTES: usize = 16_000_000;

/// Reads a file, and `extras`, which are processes given apart from it.
pub(crate) fn parse(text: &str, extras: &[&str], diagnostics: &mut Vec<RawDiagnostic>) -> Rc<Program> {
    let (mut text, mut syntax) = (text.to_owned(), Syntax::default());
    if text.len() > MAX_BYTES {
        let message = format!("the text is longer than {} MB, the limit", MAX_BYTES / 1_000_000);
        diagnostics.push(RawDiagnostic::error(None, message));
        text.clear();
    }
    Parser::new(&text, 0, &mut syntax).file(diagnostics);
    let mut bodies = Vec::new();
    for extra in extras {
        let from = text.len() + 1;
        text.extend(["\n", extra]);
        let parsed = Parser::new(&text, from, &mut syntax).lone_process();
        bodies.push(parsed.map_err(|error| diagnostics.push(error)).ok());
    }
    let program = Rc::new(Program::new(text, syntax, bodies, diagnostics));
    lint(&program, diagnostics);
    program
}
