//! The answers in a folder, and their grades as a table for a spreadsheet.

use crate::files;
use serde::Serialize;
use sojourn::{Diagnostic, Options, Run, Source};
use sojourn_exercise::{Exercise, Grade, GradeOutcome};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A cell of a spreadsheet holds 32,767 characters.
const LONGEST_CELL: usize = 10_000;
/// No text of the model language is longer.
const MOST_BYTES: u64 = 16_000_000;
const COLUMNS: [&str; 6] = ["file", "correct", "outcome", "states", "feedback", "answer"];
/// A cell that starts with one of these is a formula.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub struct Submission {
    /// Its path within its folder.
    name: String,
    pub path: PathBuf,
}

#[derive(Serialize)]
pub struct GradeRow {
    file: String,
    #[serde(flatten)]
    pub grade: Grade,
    #[serde(skip)]
    text: String,
}

/// Such as `.DS_Store`, or the `__MACOSX` of an unpacked archive.
fn is_clutter(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() > 0 && (name.starts_with('.') || name == "__MACOSX")
}

/// Whether a file holds the grades of an earlier run.
pub fn is_table(path: &Path) -> bool {
    let mut start = Vec::new();
    let _ = path.is_file().then(|| File::open(path).and_then(|file| file.take(100).read_to_end(&mut start)));
    // A spreadsheet may have saved it again, with other separators.
    let start = String::from_utf8_lossy(&start);
    start.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty()).take(COLUMNS.len()).eq(COLUMNS)
}

/// Every file in these places, at any depth and behind any link, but for the `own` files of the grading.
pub fn answers_in(places: &[PathBuf], own: &[&Path]) -> Result<Vec<Submission>, String> {
    let own: Vec<_> = own.iter().filter_map(|path| files::identity(path)).collect();
    let mut answers = Vec::new();
    for place in places {
        place.metadata().map_err(|error| format!("cannot read {}: {error}", place.display()))?;
        for entry in WalkDir::new(place)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|entry| !is_clutter(entry))
        {
            // A folder that cannot be listed gets a row, which says so.
            let path = match entry {
                Ok(entry) if entry.path().is_dir() => continue,
                Ok(entry) => entry.into_path(),
                Err(error) => error.path().unwrap_or(place).into(),
            };
            let within = path.strip_prefix(place).ok().filter(|rest| places.len() == 1 && rest != &Path::new(""));
            if !files::identity(&path).is_some_and(|file| own.contains(&file)) {
                answers.push(Submission { name: within.unwrap_or(&path).display().to_string(), path });
            }
        }
    }
    if answers.is_empty() { Err(format!("there is no answer in {}", places[0].display())) } else { Ok(answers) }
}

fn read(path: &Path) -> Result<Source, Vec<Diagnostic>> {
    // Reading a pipe or a device might never end.
    let bytes =
        if path.is_file() { files::read(path, MOST_BYTES) } else { Err("this is no file that can be read".into()) };
    let bytes = bytes.map_err(|message| vec![Diagnostic::error(message)])?;
    // The limit on states is also that on unpacking.
    let mut options = Options::default();
    options.max_states = 1;
    let mut run = Run::new(options);
    run.decode("", bytes).ok_or_else(|| {
        let mut diagnostics = run.report(Vec::new()).diagnostics;
        for diagnostic in &mut diagnostics {
            diagnostic.hint = Some("an answer is a plain text in the model language".into());
        }
        diagnostics
    })
}

impl GradeRow {
    pub fn new(
        Submission { name, path }: Submission,
        exercise: &Exercise,
        budget: u64,
        watch: &dyn Fn(u64) -> bool,
    ) -> GradeRow {
        let (grade, text) = match read(&path) {
            Ok(source) => {
                (exercise.grade(&source, budget, watch), source.text().trim().chars().take(LONGEST_CELL).collect())
            }
            Err(diagnostics) => (Grade::mistake(&diagnostics), String::new()),
        };
        GradeRow { file: name, grade, text }
    }
}

/// Text that a spreadsheet takes for neither a formula nor a number.
pub fn as_text(text: &str) -> String {
    let is_numeric = !text.is_empty() && !text.chars().any(|c| c.is_alphabetic() && !"eE".contains(c));
    let mut cell = String::from(if is_numeric || text.trim_start().starts_with(FORMULA_SIGNS) { "'" } else { "" });
    // A spreadsheet that is set to another separator starts a cell after each of those, and after each line.
    let mut may_start_cell = false;
    for c in text.replace("\r\n", "\n").chars() {
        if may_start_cell && FORMULA_SIGNS.contains(&c) {
            cell.push(' ');
        }
        may_start_cell = matches!(c, ';' | '\t' | '\n' | '\r') || may_start_cell && c == '"';
        cell.push(match c {
            '\r' => '\n',
            '\t' | '\n' => c,
            _ if c.is_control() => '\u{fffd}',
            _ => c,
        });
    }
    cell
}

fn name_of(outcome: GradeOutcome) -> String {
    serde_json::json!(outcome).as_str().unwrap_or_default().into()
}

pub fn csv(rows: &[GradeRow]) -> String {
    let mut table = csv::Writer::from_writer(Vec::new());
    let _ = table.write_record(COLUMNS);
    for GradeRow { file, grade, text } in rows {
        let correct = match grade.outcome {
            GradeOutcome::Correct => "1",
            GradeOutcome::Undecided => "",
            GradeOutcome::Different | GradeOutcome::Alike | GradeOutcome::TooLarge | GradeOutcome::Mistake => "0",
        };
        let feedback = match &grade.explanation {
            Some(explanation) => format!("{} {explanation}", grade.feedback),
            None => grade.feedback.clone(),
        };
        let states = grade.states.map_or(String::new(), |states| states.to_string());
        let outcome = name_of(grade.outcome);
        let _ = table.write_record([&as_text(file), correct, &outcome, &states, &as_text(&feedback), &as_text(text)]);
    }
    String::from_utf8_lossy(&table.into_inner().unwrap_or_default()).into()
}

pub fn csv_file(rows: &[GradeRow]) -> String {
    for_spreadsheet(csv(rows))
}

/// Excel reads a file as UTF-8 only if it starts with a byte-order mark.
pub fn for_spreadsheet(text: String) -> String {
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// Such as "5 correct, 2 different".
pub fn tally(rows: &[GradeRow]) -> String {
    let mut counts = Vec::new();
    for outcome in [
        GradeOutcome::Correct,
        GradeOutcome::Different,
        GradeOutcome::Alike,
        GradeOutcome::TooLarge,
        GradeOutcome::Mistake,
        GradeOutcome::Undecided,
    ] {
        let count = rows.iter().filter(|row| row.grade.outcome == outcome).count();
        counts.extend((count > 0).then(|| format!("{count} {}", name_of(outcome))));
    }
    counts.join(", ") + "\n"
}
