//! The values of properties, for a reader.

use crate::verdicts::{BAD, GOOD, OPEN};
use sojourn::{Evaluation, PropertyValue};
use std::fmt::Write;

/// A longer formula is not padded to, so that it does not push all values off the screen.
const WIDEST_COLUMN: usize = 48;

/// What a property goes by in a table.
pub fn heading(evaluation: &Evaluation) -> String {
    evaluation.name.clone().unwrap_or_else(|| evaluation.formula.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn outcome(evaluation: &Evaluation) -> String {
    match (&evaluation.value, &evaluation.reason) {
        (Some(PropertyValue::Truth(true)), _) if evaluation.expected.is_some() => format!("{GOOD}holds{GOOD:#}"),
        _ if evaluation.fails() => {
            let found = evaluation.compared.as_ref().map_or(String::new(), |value| format!(", the value is {value}"));
            format!("{BAD}FAILS{BAD:#}{found}")
        }
        (Some(value), _) if evaluation.is_open() => format!("{value} {OPEN}(wide){OPEN:#}"),
        (Some(value), _) => value.to_string(),
        (None, Some(reason)) if reason.starts_with("undecided") => format!("{OPEN}{reason}{OPEN:#}"),
        (None, Some(_)) => format!("{BAD}refused{BAD:#}"),
        (None, None) => String::new(),
    }
}

/// The lines `check P |= φ` and `assert P |= φ`.
pub fn render_lines(evaluations: &[Evaluation]) -> String {
    let line = |it: &Evaluation| {
        let place = it.file.as_ref().zip(it.line).map_or(String::new(), |(file, line)| format!("{file}:{line}: "));
        format!("{place}{} |= {}: {}\n", it.process.as_deref().unwrap_or_default(), heading(it), outcome(it))
    };
    evaluations.iter().map(line).collect()
}

/// A key under which `Queue(9)` comes before `Queue(10)`.
fn in_natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() && next.is_ascii_digit());
    runs.map(|run| (run.len(), run.to_vec())).collect()
}

pub fn render(evaluations: &[Evaluation]) -> String {
    let mut rows = Vec::new();
    for evaluation in evaluations {
        rows.push((heading(evaluation), outcome(evaluation)));
        let from = if evaluation.value.is_some() { "from " } else { "" };
        let mut states = Vec::from_iter(evaluation.states.iter().flatten());
        states.sort_by_cached_key(|each| in_natural_order(&each.state));
        rows.extend(states.iter().map(|each| (format!("  {from}{}", each.state), each.value.to_string())));
    }
    let widths = rows.iter().filter(|(_, value)| !value.is_empty()).map(|(name, _)| name.chars().count());
    let (width, mut text) = (widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0), String::new());
    for (name, value) in rows {
        let _ = writeln!(text, "{}", format!("{name:width$}  {value}").trim_end());
    }
    text
}
