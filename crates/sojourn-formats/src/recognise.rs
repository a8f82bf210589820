//! Tells a file's format by its content.

use crate::reading::{lines, strip_word, uncommented};
use sojourn_base::text::{Place, RawDiagnostic, Read};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileKind {
    Soj,
    /// PRISM's language, or JANI.
    Guarded,
    Foreign(Foreign),
}

/// A format that lists states and transitions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Foreign {
    Drn,
    Imca,
    Aut,
}

/// A format's mark is looked for among this many lines.
const LINES_TO_SEARCH: usize = 1000;

/// The format of a text. `is_guarded` recognises PRISM's language and JANI, which another crate reads.
pub fn recognise(text: &str, is_guarded: fn(&str) -> bool) -> Read<FileKind> {
    let is_section =
        |line: &str| ["#INITIALS", "#TRANSITIONS"].iter().any(|name| uncommented(line).eq_ignore_ascii_case(name));
    let mut is_first = true;
    for line in lines(text).filter(|line| !line.starts_with("//")).take(LINES_TO_SEARCH) {
        if line.starts_with('@') {
            return Ok(FileKind::Foreign(Foreign::Drn));
        } else if is_section(line) && !lines(text).take(LINES_TO_SEARCH).any(is_sojourn) {
            return Ok(FileKind::Foreign(Foreign::Imca));
        } else if is_aut_header(line, text) {
            return Ok(FileKind::Foreign(Foreign::Aut));
        } else if is_first && line.starts_with("{\\rtf") {
            let error = RawDiagnostic::error(Place::of(line, text), "this file is in Rich Text Format (RTF)");
            return Err(error.hint("save it as plain text"));
        } else if is_first && line.starts_with('{') && !is_guarded(text) {
            return Err(RawDiagnostic::error(Place::of(line, text), "this file is JSON, but no JANI model"));
        } else if is_sojourn(line) {
            break;
        }
        is_first = false;
    }
    Ok(if is_guarded(text) { FileKind::Guarded } else { FileKind::Soj })
}

/// Tells an `.aut` header, even a broken one, from a definition `Des(n) = …`, whose `=` may be on a later line. In an
/// `.aut` file, only a transition can contain `=`.
fn is_aut_header(line: &str, text: &str) -> bool {
    let Some(fields) = strip_word(line, "des").and_then(|rest| rest.strip_prefix('(')) else { return false };
    let is_numeric = fields.contains(',') && !fields.contains(|c: char| c.is_alphabetic() || c == '=');
    is_numeric || !lines(text).take(LINES_TO_SEARCH).any(|line| line.contains('=') && !line.starts_with('('))
}

/// A line that only the model language has.
fn is_sojourn(line: &str) -> bool {
    let line = uncommented(line);
    let defines =
        line.split_once('=').is_some_and(|(name, _)| name.ends_with(' ') || name.chars().all(char::is_alphanumeric));
    !line.starts_with('#')
        && (defines && line.contains([' ', '.']) || line.starts_with("assert ") && line.contains('~'))
}
