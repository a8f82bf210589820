//! The `sojourn` command.

mod arguments;
mod commands;
mod diagnostics;
mod evaluations;
mod files;
mod grades;
mod link;
mod measures;
mod progress;
mod solutions;
mod sweep;
mod verdicts;

use arguments::{Arguments, CliCommand};
use commands::{Invocation, Output, Reduced};
use serde::Serialize;
use sojourn::{Comparison, Diagnostic, Evaluation, Run, Severity, Verdict};
use sojourn_exercise::GradeOutcome;
use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;
use verdicts::Detail;

const DIFFERENT: u8 = 1;
const BAD_INPUT: u8 = 2;
const UNDECIDED: u8 = 3;

#[derive(Serialize)]
struct JsonReport<'a> {
    #[serde(flatten)]
    output: &'a Output,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    diagnostics: &'a [Diagnostic],
}

fn main() -> ExitCode {
    let Arguments { command, settings } = Arguments::read();
    let options = settings.options(&command);
    let progress = progress::Progress::new(options.budget);
    let watch = |steps| {
        progress.show(steps);
        true
    };
    let [run, counter] = [(); 2].map(|()| Run::with_progress(options.clone(), &watch));
    let mut invocation = Invocation {
        run,
        counter,
        settings: &settings,
        watch: &watch,
        sources: Vec::new(),
        formulas: Vec::new(),
        errors: Vec::new(),
        text: None,
    };
    let output = invocation.execute(&command);
    let Invocation { run, mut sources, formulas, errors: mut diagnostics, text, .. } = invocation;
    sources.extend(formulas);
    diagnostics.extend(run.report(Vec::new()).diagnostics);
    progress.clear();

    let printed = if settings.json {
        let json = JsonReport { output: &output, text: text.as_deref(), diagnostics: &diagnostics };
        writeln!(std::io::stdout(), "{}", serde_json::to_string(&json).expect("a report is plain data"))
    } else {
        for diagnostic in &diagnostics {
            let _ = writeln!(anstream::stderr(), "{}\n", diagnostics::render(diagnostic, &sources));
        }
        let report = describe(&output, if settings.evidence { Detail::Full } else { Detail::Summary });
        match text {
            Some(text) => {
                let _ = anstream::stderr().write_all(report.as_bytes());
                std::io::stdout().write_all(text.as_bytes())
            }
            None => anstream::stdout().write_all(report.as_bytes()),
        }
    };
    match printed {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            let _ = writeln!(anstream::stderr(), "error: cannot write the output: {error}");
            BAD_INPUT.into()
        }
        _ => status(&command, &output, &diagnostics).into(),
    }
}

fn status(command: &CliCommand, output: &Output, diagnostics: &[Diagnostic]) -> u8 {
    let results = if let Output::Results { results, .. } = output { &results[..] } else { &[] };
    let values =
        if let Output::Results { values, .. } | Output::Evaluated { values, .. } = output { &values[..] } else { &[] };
    let grades = if let Output::Grades { grades, .. } = output { &grades[..] } else { &[] };
    let is_open = |result: &Comparison| result.verdict == Verdict::Undecided || result.verified == Some(false);
    let claims_equivalence = matches!(command, CliCommand::Compare { relation: Some(_), .. });
    let fails = |result: &Comparison| result.fails() || claims_equivalence && result.verdict == Verdict::Different;
    if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        BAD_INPUT
    } else if let Output::Solved { solutions, .. } = output
        && solutions.solutions.is_empty()
    {
        if solutions.reason.is_some() { UNDECIDED } else { DIFFERENT }
    } else if let Output::Swept { points } = output {
        points.iter().map(|point| status(command, &point.output, &[])).max().unwrap_or(0)
    } else if results.iter().any(fails) || values.iter().any(Evaluation::fails) {
        DIFFERENT
    } else if results.iter().any(is_open)
        || values.iter().any(Evaluation::is_open)
        || grades.iter().any(|row| row.grade.outcome == GradeOutcome::Undecided)
        || matches!(output, Output::Measured(measured) if measures::has_wide_interval(measured))
    {
        UNDECIDED
    } else {
        0
    }
}

fn describe(output: &Output, detail: Detail) -> String {
    let counted = |count: usize, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
    let size = |size: Option<(usize, usize)>| match size {
        Some((states, transitions)) => format!("{}, {}", counted(states, "state"), counted(transitions, "transition")),
        None => "more states than `--max-states` lets us count".into(),
    };
    match output {
        Output::Results { results, values } => verdicts::render(results, detail) + &evaluations::render_lines(values),
        Output::Evaluated { values, .. } => evaluations::render(values),
        Output::Swept { points } => sweep::csv(points, std::io::stdout().is_terminal()),
        Output::Size { states, transitions } => size(Some((*states, *transitions))) + "\n",
        Output::Reduced(Reduced {
            states_before,
            states_after,
            transitions_before,
            transitions_after,
            keeps,
            map,
            ..
        }) => {
            let (before, after) =
                (size(states_before.zip(*transitions_before)), size(states_after.zip(*transitions_after)));
            let is_network = map.iter().flatten().any(|mapping| mapping.component > 0);
            let lines = map.iter().flatten().map(|mapping| {
                let component =
                    if is_network { format!("component {}: ", mapping.component + 1) } else { String::new() };
                let mixture = mapping.to.iter().map(|target| format!("{}: {}", target.probability, target.state));
                match &mapping.to[..] {
                    [] => format!("{component}{} → none\n", mapping.from),
                    [only] => format!("{component}{} → {}\n", mapping.from, only.state),
                    _ => format!("{component}{} → {{{}}}\n", mapping.from, mixture.collect::<Vec<_>>().join(", ")),
                }
            });
            format!("before: {before}\nafter:  {after}\nkeeps:  {keeps}\n{}", lines.collect::<String>())
        }
        Output::Solved { solutions, unknown } => solutions::render(solutions, unknown),
        Output::Measured(measured) => measures::render(measured),
        Output::Grades { grades, is_written: false } if std::io::stdout().is_terminal() => grades::csv(grades),
        Output::Grades { grades, is_written: false } => grades::csv_file(grades),
        Output::Grades { grades, is_written: true } => grades::tally(grades),
        Output::Link { link } => format!("{link}\n"),
        Output::Failed {} => String::new(),
    }
}
