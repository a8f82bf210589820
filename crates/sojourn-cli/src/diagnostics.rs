//! Diagnostics with their source lines.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use sojourn::{Diagnostic, Location, Severity, Source};

/// A line of a generated file may be megabytes long. Only this many characters on either side of a place are shown.
const CONTEXT: usize = 300;

/// The line around a location, with its marked range in bytes.
fn excerpt(text: &str, location: &Location) -> (String, std::ops::Range<usize>) {
    let mut units = 0;
    let start = text.char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > location.start
    });
    let (before, after) = text.split_at(start.map_or(text.len(), |(at, _)| at));
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let before: Vec<char> = before.chars().rev().take_while(in_line).take(CONTEXT).collect();
    let (before, after): (String, String) =
        (before.into_iter().rev().collect(), after.chars().take_while(in_line).take(CONTEXT).collect());
    let marked: usize = after.chars().take(location.end - location.start).map(char::len_utf8).sum();
    (format!("{before}{after}"), before.len()..before.len() + marked)
}

pub fn render(diagnostic: &Diagnostic, sources: &[Source]) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = annotate_snippets::Group::with_title(level.primary_title(&diagnostic.message));
    let source = sources.iter().find(|source| Some(source.name()) == diagnostic.file.as_deref());
    match (source, &diagnostic.location) {
        (Some(source), Some(location)) => {
            let related = diagnostic
                .related
                .iter()
                .map(|related| (AnnotationKind::Context, &related.location, related.message.as_str()));
            for (kind, location, label) in std::iter::once((AnnotationKind::Primary, location, "")).chain(related) {
                let (line, range) = excerpt(source.text(), location);
                let annotation = kind.span(range).label(Some(label).filter(|label| !label.is_empty()));
                group = group.element(
                    Snippet::source(line).path(source.name()).line_start(location.line).annotation(annotation),
                );
            }
        }
        _ => group = group.elements(diagnostic.file.iter().map(Origin::path)),
    }
    group = group.elements(diagnostic.hint.iter().map(|hint| Level::HELP.message(hint)));
    Renderer::styled().render(&[group])
}
