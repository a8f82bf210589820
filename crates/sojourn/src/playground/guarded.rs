//! A text in PRISM's language or in JANI.
//!
//! The first verdict needs no such reader, so it is a download of its own, with a worker of its own. [`explore`] runs
//! there, and the workbench adopts the models that it packs.

use super::outline::{ConstantView, Outline};
use crate::api::{Run, Source};
use crate::text::{Place, RawDiagnostic};
use serde::Serialize;
use sojourn_guarded::{Reading, Section, sections};

/// What the page needs to add an option line to one model.
#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct SectionView {
    name: String,
    /// Where its text starts, in UTF-16 units.
    start: usize,
    /// The constants that it cannot do without, and that have no value, each with its type.
    missing: Vec<(String, String)>,
    /// The labels that it keeps only as long as no line lists any.
    unlisted: Vec<String>,
}

/// The outline, and the bytes of each of its processes.
pub fn explore(text: &str, progress: impl Fn(u64) -> bool) -> (Outline, Vec<Vec<u8>>) {
    let (source, mut run, mut diagnostics) = (Source::new("", text), Run::of_page(&progress), Vec::new());
    let (mut outline, mut views, mut packed) = (Outline::default(), Vec::new(), Vec::new());
    // Sections know their places by being slices of this very text.
    let text = source.text();
    let all = sections(text, &mut diagnostics).map_err(|error| diagnostics.push(error)).unwrap_or_default();
    for section in &all {
        let mut found = Vec::new();
        let reading = run.read_section(&source, section, None, &mut found);
        // An error without a place, such as a limit, must say which model it is about.
        let heading = Some(Place::of(section.name, text)).filter(|_| section.is_named());
        diagnostics.extend(found.into_iter().map(|each: RawDiagnostic| each.or_at(heading)));
        views.push(SectionView::new(&source, section, &reading));
        add_numbers(&mut outline, &source, &reading);
        if let Some(explored) = reading.explored {
            outline.add_model(section.name);
            packed.push(explored.into_bytes());
        }
    }
    run.note(diagnostics, &source);
    (outline.diagnostics, outline.sections) = (run.report(Vec::new()).diagnostics, Some(views));
    (outline, packed)
}

/// A constant whose name an earlier model has too gets a prime.
fn add_numbers(outline: &mut Outline, source: &Source, reading: &Reading) {
    for constant in reading.constants.iter().take(Outline::MOST_NAMES) {
        let Some(value) = constant.value.clone() else { continue };
        let mut name = constant.name.to_string();
        while outline.constants.iter().any(|known| known.name == name) {
            name.push('′');
        }
        outline.constants.push(ConstantView {
            name,
            value,
            literal: constant.literal.and_then(|place| source.locate(place)),
        });
    }
    outline.decimals.extend(reading.decimals.iter().take(Outline::MOST_NAMES).map(ToString::to_string));
}

impl SectionView {
    fn new(source: &Source, section: &Section, reading: &Reading) -> SectionView {
        let start = Place::of(&section.body[..0], source.text());
        let missing = reading.constants.iter().filter(|constant| constant.is_missing).take(Outline::MOST_NAMES);
        SectionView {
            name: section.name.into(),
            start: source.locate(start).map_or(0, |location| location.start),
            missing: missing.map(|constant| (constant.name.to_string(), constant.type_name.into())).collect(),
            unlisted: reading.labels.iter().filter(|_| section.labels.is_none()).map(ToString::to_string).collect(),
        }
    }
}
