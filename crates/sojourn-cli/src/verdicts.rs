//! Verdicts and their evidence, for a reader.

use anstyle::{AnsiColor, Style};
use sojourn::{Comparison, DurationRow, Evidence, Explanation, Share, Statement, Verdict};
use std::collections::BTreeMap;
use std::fmt::Write;

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const OPEN: Style = AnsiColor::Yellow.on_default();
const BOLD: Style = Style::new().bold();

/// A table of durations shows this many rows, from shortly before the first that differs.
const ROWS_TO_SHOW: usize = 12;
const LONGEST_NUMBER: usize = 21;

/// How much is said under a verdict.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Only why there is no yes or no.
    Least,
    /// Also the cause of a difference.
    Summary,
    /// All its evidence.
    Full,
}

pub fn render(results: &[Comparison], detail: Detail) -> String {
    let mut text = String::new();
    let same_query = |a: &Comparison, b: &Comparison| {
        a.for_all == b.for_all
            && (&a.file, a.line, &a.left, &a.right, a.expected, b.expected)
                == (&b.file, b.line, &b.left, &b.right, None, None)
    };
    for query in results.chunk_by(same_query) {
        let first = &query[0];
        let place = first.file.as_ref().map_or(String::new(), |file| format!("{file}:{}: ", first.line));
        let (left, right) = (one_line(&first.left), one_line(&first.right));
        let ending = first.for_all.as_ref().map_or(String::new(), |symbols| format!(" for all {}", symbols.join(", ")));
        if let Some(expected) = first.expected {
            let claim = format!(
                "{left} {}~{} {right}{ending}",
                if expected == Verdict::Different { "!" } else { "" },
                first.relation
            );
            let (style, outcome) = match first.verdict {
                _ if first.fails() => (BAD, format!("FAILS, they are {}{}", word(first.verdict).1, values(first))),
                verdict if verdict == expected => (GOOD, "holds".into()),
                verdict => (OPEN, word(verdict).1.into()),
            };
            let _ = writeln!(text, "{place}{claim}: {style}{outcome}{style:#}{}", verified(first));
            let is_no_news = detail == Detail::Summary && !first.fails();
            details(&mut text, first, if is_no_news { Detail::Least } else { detail }, "  ");
            continue;
        }
        let _ = writeln!(text, "{place}{BOLD}{left}{BOLD:#} and {BOLD}{right}{BOLD:#}{ending}");
        for result in query {
            let (style, verdict) = word(result.verdict);
            let _ = writeln!(
                text,
                "  {:7}{style}{verdict}{}{style:#}{}{}",
                result.relation,
                values(result),
                result.known_as.as_ref().map_or(String::new(), |name| format!(" ({name})")),
                verified(result)
            );
            details(&mut text, result, detail, "         ");
        }
    }
    let asserts = || results.iter().filter(|result| result.expected.is_some());
    let holding = asserts().filter(|result| result.expected == Some(result.verdict)).count();
    if asserts().count() > 1 {
        let _ = writeln!(text, "{holding} of {} asserts hold", asserts().count());
    }
    text
}

fn one_line(process: &str) -> String {
    let line = process.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "\u{fffd}");
    line.char_indices().nth(100).map_or(line.clone(), |(end, _)| {
        format!("{}…", line[..end].trim_end_matches(|c: char| c.is_ascii_digit() || c == '/'))
    })
}

fn word(verdict: Verdict) -> (Style, &'static str) {
    match verdict {
        Verdict::Equivalent => (GOOD, "equivalent"),
        Verdict::Different => (AnsiColor::Red.on_default(), "different"),
        Verdict::NotApplicable => (Style::new(), "not applicable"),
        _ => (OPEN, "undecided"),
    }
}

/// Where a claim for all values fails.
fn values(result: &Comparison) -> String {
    let Some(values) = &result.values else { return String::new() };
    let values: Vec<String> = values.iter().map(|it| format!("{} = {}", it.name, it.value)).collect();
    format!(" at {}", values.join(", "))
}

fn verified(result: &Comparison) -> &'static str {
    result.verified.map_or("", |verified| if verified { " (verified)" } else { " (not verified)" })
}

fn details(text: &mut String, result: &Comparison, detail: Detail, indent: &str) {
    let mut lines: Vec<String> = result.reason.iter().cloned().collect();
    match (&result.explanation, &result.evidence) {
        (Some(explanation), _) if detail != Detail::Least => lines.extend(story(explanation, detail)),
        (_, Some(evidence)) => lines.extend(classes(evidence).chain(evidence.matches.iter().flat_map(statement))),
        _ if detail == Detail::Summary && result.verdict == Verdict::Different => {
            lines.push("Finding where they differ ran out of steps; `--evidence` gives it the whole budget.".into())
        }
        _ if detail == Detail::Summary && result.fails() => {
            lines.push("Each side can answer every move of the other; `--evidence` lists the answers.".into())
        }
        _ => {}
    }
    for line in &lines {
        text.extend([indent, line, "\n"]);
    }
}

fn story(explanation: &Explanation, detail: Detail) -> Vec<String> {
    let mut lines = vec![explanation.summary.clone()];
    lines.extend(explanation.no_formula.clone());
    lines.extend(explanation.formula.iter().map(|it| format!("The formula `{}` is {}.", it.text, it.values_told)));
    match &explanation.steps[..] {
        steps @ [_, _, ..] if detail == Detail::Full => {
            lines.push("Step by step:".into());
            lines.extend(steps.iter().flat_map(statement).map(|line| format!("  {line}")));
        }
        [.., last] if detail == Detail::Full || is_worth_a_table(&last.durations) => {
            lines.extend(table(&last.durations))
        }
        _ => {}
    }
    lines.extend(
        explanation
            .example
            .iter()
            .map(|name| format!("The playground has an example of this cause at #example={name}")),
    );
    lines
}

/// Whether the rows say more than a sentence does, in numbers that can be read.
fn is_worth_a_table(rows: &[DurationRow]) -> bool {
    let shares = || rows.iter().flat_map(|row| row.left.iter().chain(&row.right));
    let mut numbers = rows.iter().map(|row| &row.duration).chain(shares().map(|share| &share.probability));
    shares().count() > 2 && numbers.all(|number| number.len() <= LONGEST_NUMBER)
}

fn statement(statement: &Statement) -> Vec<String> {
    let answer = (!statement.answer.is_empty()).then(|| format!("  answer: {}", statement.answer.join(", ")));
    std::iter::once(statement.text.clone()).chain(answer).chain(table(&statement.durations)).collect()
}

fn classes(evidence: &Evidence) -> impl Iterator<Item = String> {
    let mut members: BTreeMap<_, [Vec<String>; 2]> = BTreeMap::new();
    for state in &evidence.states {
        members.entry((state.classes.len(), &state.classes)).or_default()[state.side]
            .push(format!("`{}`", state.state));
    }
    let likeness = match &evidence.horizon {
        None => "equivalent states".into(),
        Some(horizon) => format!("states that are alike up to expected time {horizon}"),
    };
    std::iter::once(format!("A class holds {likeness}, of the left | of the right side.")).chain(
        members.into_iter().map(|((_, classes), [left, right])| {
            let part = |(class, mass): &(u32, String)| {
                if mass == "1" { format!("class {class}") } else { format!("{mass} × class {class}") }
            };
            format!(
                "{}: {} | {}",
                classes.iter().map(part).collect::<Vec<_>>().join(" + "),
                left.join(", "),
                right.join(", ")
            )
        }),
    )
}

fn table(rows: &[DurationRow]) -> Vec<String> {
    if rows.is_empty() {
        return Vec::new();
    }
    let cell = |row: &DurationRow, shares: &[Share]| {
        let share = |share: &Share| {
            if row.duration == "later" {
                share.probability.clone()
            } else {
                format!("{}: {}", share.probability, share.state)
            }
        };
        if shares.is_empty() { "-".into() } else { shares.iter().map(share).collect::<Vec<_>>().join(", ") }
    };
    let skipped = rows
        .iter()
        .position(|row| row.differs)
        .unwrap_or(0)
        .saturating_sub(ROWS_TO_SHOW / 2)
        .min(rows.len().saturating_sub(ROWS_TO_SHOW));
    let mut cells = vec![["expected time", "left", "right", ""].map(String::from)];
    let mark = |row: &DurationRow| match row
        .left
        .iter()
        .map(|it| &it.probability)
        .eq(row.right.iter().map(|it| &it.probability))
    {
        _ if !row.differs => "",
        true => "other states",
        false => "≠",
    };
    cells.extend(
        rows.iter()
            .skip(skipped)
            .take(ROWS_TO_SHOW)
            .map(|row| [row.duration.clone(), cell(row, &row.left), cell(row, &row.right), mark(row).into()]),
    );
    let [first, second, third] =
        [0, 1, 2].map(|column| cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60));
    let lines = cells.iter().map(|[duration, left, right, mark]| {
        format!("  {duration:first$}  {left:second$}  {right:third$}  {mark}").trim_end().into()
    });
    lines
        .chain((rows.len() > ROWS_TO_SHOW).then(|| format!("  and {} more durations", rows.len() - ROWS_TO_SHOW)))
        .collect()
}
