//! From text to a program, with every error that can be found without building it.

use crate::answer::ANSWER;
use crate::cure::Patient;
use crate::given::Given;
use crate::lint::lint;
use crate::parser::Parser;
use crate::program::Program;
use crate::syntax::{Syntax, Word};
use sojourn_base::text::{RawDiagnostic, quoted};
use std::rc::Rc;

/// Tokens and syntax take up to a hundred times the memory of the text.
const MAX_BYTES: usize = 16_000_000;

/// Reads a file, and `extras`, which are processes given apart from it.
pub fn parse(text: &str, extras: &[&str], diagnostics: &mut Vec<RawDiagnostic>) -> Rc<Program> {
    parse_given(text, extras, None, diagnostics)
}

/// As [`parse`], with the values in `constants` overriding the text's. Names that the text lacks are ignored.
pub fn parse_with(
    text: &str,
    extras: &[&str],
    constants: &[(String, String)],
    diagnostics: &mut Vec<RawDiagnostic>,
) -> Rc<Program> {
    if constants.is_empty() {
        return parse(text, extras, diagnostics);
    }
    let (mut text, mut syntax) = read_file(text, diagnostics);
    for (name, value) in constants {
        let Some(at) = syntax.constants.iter().position(|constant| *constant.word.name == **name) else { continue };
        let from = text.len() + 1;
        text.extend(["\n", value]);
        let parsed = Parser::new(&text, from, &mut syntax).lone_value();
        let about =
            |error: RawDiagnostic| error.continued(&format!(", in the value {} of {}", quoted(value), quoted(name)));
        syntax.constants[at].expression = parsed.map_err(|error| diagnostics.push(about(error))).ok();
    }
    finish(text, syntax, extras, None, diagnostics)
}

/// As [`parse`]. With `given`, the text is the answer to an exercise.
pub fn parse_given(
    text: &str,
    extras: &[&str],
    given: Option<&Rc<Given>>,
    diagnostics: &mut Vec<RawDiagnostic>,
) -> Rc<Program> {
    let mut found = Vec::new();
    let program = read(text, extras, given, &mut found);
    let read = &|cured: &str, left: &mut _| read(cured, extras, given, left);
    diagnostics.extend(Patient { text, program: &program, diagnostics: &found, read }.with_cures());
    program
}

fn read(text: &str, extras: &[&str], given: Option<&Rc<Given>>, diagnostics: &mut Vec<RawDiagnostic>) -> Rc<Program> {
    let scope = given.and_then(|given| given.formula_scope.as_ref());
    if let Some(place) = scope.filter(|_| text.len() <= MAX_BYTES).and_then(|scope| scope.lone_formula(text)) {
        let syntax = Syntax { formulas: vec![(Word { name: ANSWER.into(), place }, place)], ..Syntax::default() };
        return finish(text.into(), syntax, extras, given, diagnostics);
    }
    let (mut text, mut syntax) = read_file(text, diagnostics);
    if let Some(context) = given.and_then(|given| given.context.as_ref()) {
        context.complete(&mut text, &mut syntax, diagnostics);
    }
    finish(text, syntax, extras, given, diagnostics)
}

fn read_file(text: &str, diagnostics: &mut Vec<RawDiagnostic>) -> (String, Syntax) {
    let (mut text, mut syntax) = (text.to_owned(), Syntax::default());
    if text.len() > MAX_BYTES {
        let message = format!("the text is longer than {} MB, the limit", MAX_BYTES / 1_000_000);
        diagnostics.push(RawDiagnostic::error(None, message));
        text.clear();
    }
    Parser::new(&text, 0, &mut syntax).file(diagnostics);
    (text, syntax)
}

/// Adds the extra processes, and checks the whole.
fn finish(
    mut text: String,
    mut syntax: Syntax,
    extras: &[&str],
    given: Option<&Rc<Given>>,
    diagnostics: &mut Vec<RawDiagnostic>,
) -> Rc<Program> {
    let mut bodies = Vec::new();
    for extra in extras {
        let from = text.len() + 1;
        text.extend(["\n", extra]);
        let parsed = Parser::new(&text, from, &mut syntax).lone_process();
        bodies.push(parsed.map_err(|error| diagnostics.push(error)).ok());
    }
    let program = Rc::new(Program::new(text, syntax, bodies, given, diagnostics));
    lint(&program, diagnostics);
    program
}
