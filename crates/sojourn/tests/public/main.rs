//! Tests that need only the crate's public face.

mod cases;
mod cliffs;
mod cures;
mod defaults;
mod demand;
mod encodings;
#[path = "../../../../fuzz/src/exercise.rs"]
mod exercise;
mod explanations;
mod foreign;
mod formats;
mod jani;
mod language;
mod limits;
mod logic;
mod measures;
mod mistakes;
mod mutations;
mod ordinary;
mod prism;
mod properties;
mod rewards;
#[path = "../../../sojourn-base/src/seed.rs"]
mod seed;
mod symbols;
mod writing;

use sojourn::{Diagnostic, Graph, Options, Report, Run, Severity, Source};
use std::path::{Path, PathBuf};

/// The files of a folder, relative to this crate, in order.
fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn check_with(text: &str, options: Options) -> Report {
    let mut run = Run::new(options);
    let results = run.check(&Source::new("", text));
    run.report(results)
}

fn errors(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).map(ToString::to_string).collect()
}

#[track_caller]
fn assert_all_hold(report: &Report, count: usize) {
    assert_eq!(errors(&report.diagnostics), [""; 0]);
    assert_eq!(report.results.len(), count);
    for result in &report.results {
        assert_eq!(Some(result.verdict), result.expected, "line {}: {:?}", result.line, result.reason);
    }
}

/// The arrows of a file's model in one line, and its diagnostics.
fn read_with(bytes: impl AsRef<[u8]>, options: Options) -> (Option<String>, Vec<String>) {
    let mut run = Run::new(options);
    let model = run.decode("", bytes.as_ref().to_vec()).and_then(|source| run.load(&source, None));
    let arrows = model.and_then(|model| run.graph(&model)).map(|graph| arrows(&graph));
    (arrows, run.report(Vec::new()).diagnostics.iter().map(ToString::to_string).collect())
}

fn read(bytes: impl AsRef<[u8]>) -> (Option<String>, Vec<String>) {
    read_with(bytes, Options::default())
}

/// As in `start 0; 0 a 1; 1 rate(2) 0; 1 tau 1/3:0 2/3:1`, with the arrows sorted.
fn arrows(graph: &Graph) -> String {
    let targets = |targets: &[sojourn::GraphTarget]| {
        let name = |state: u32| &graph.states[state as usize].name;
        let mut shares: Vec<_> = targets.iter().map(|t| (name(t.state), &t.probability)).collect();
        shares.sort();
        let share = |(name, p): (&String, &String)| if p == "1" { name.clone() } else { format!("{p}:{name}") };
        shares.into_iter().map(share).collect::<Vec<_>>().join(" ")
    };
    let arrow = |arrow: &sojourn::GraphTransition| {
        let label = match arrow.kind {
            sojourn::TransitionKind::Rate => format!("rate({})", arrow.label),
            sojourn::TransitionKind::Action if arrow.label == "tau" => "\"tau\"".into(),
            _ => arrow.label.clone(),
        };
        format!("{} {label} {}", graph.states[arrow.source as usize].name, targets(&arrow.targets))
    };
    let mut arrows: Vec<String> = graph.transitions.iter().map(arrow).collect();
    arrows.sort();
    graph.initial.iter().map(|start| format!("start {}", targets(start))).chain(arrows).collect::<Vec<_>>().join("; ")
}
