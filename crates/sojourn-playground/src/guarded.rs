//! The models of a text in PRISM's language or in JANI, and its outline.

use crate::models::page_run;
use crate::outline::{ConstantView, Outline, SectionView};
use sojourn::{Model, Source};
use sojourn_base::collections::Map;
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic};
use sojourn_prism_jani::{ReadingPurpose, Section, SectionReading, sections};

pub(crate) struct GuardedModels {
    pub text: String,
    pub outline: Outline,
    /// By the names of their sections.
    pub models: Map<String, Model>,
}

pub(crate) fn explore(text: &str, progress: &dyn Fn(u64) -> bool) -> GuardedModels {
    let (source, mut run, mut diagnostics) = (Source::new("", text), page_run(progress), Vec::new());
    let (mut outline, mut views, mut models) = (Outline::default(), Vec::new(), Map::default());
    // Sections know their places by being slices of this very text.
    let text = source.text();
    let all = sections(text, &mut diagnostics).map_err(|error| diagnostics.push(error)).unwrap_or_default();
    for section in &all {
        let mut found = Vec::new();
        let mut reading = run.read_section(&source, section, ReadingPurpose::Anything, &mut found);
        match run.model_of(&source, section, &mut reading) {
            Ok(model) => {
                outline.add_model(section.name);
                models.insert(section.name.into(), model);
            }
            Err(error) => found.extend(error),
        }
        // An error without a place, such as a limit, must say which model it is about.
        let heading = Some(Place::of(section.name, text)).filter(|_| section.is_named());
        diagnostics.extend(found.into_iter().map(|each: RawDiagnostic| each.or_at(heading)));
        views.push(section_view(&source, section, &reading));
        add_numbers(&mut outline, &source, &reading);
    }
    run.note(diagnostics, &source);
    (outline.diagnostics, outline.sections) = (run.report(Vec::new()).diagnostics, Some(views));
    GuardedModels { text: text.into(), outline, models }
}

/// A constant whose name an earlier model has too gets a prime.
fn add_numbers(outline: &mut Outline, source: &Source, reading: &SectionReading) {
    for constant in reading.constants.iter().take(Outline::MOST_NAMES) {
        let Some(value) = constant.value.clone() else { continue };
        let mut name = constant.name.to_string();
        while outline.constants.iter().any(|known| known.name == name) {
            name.push('′');
        }
        outline.constants.push(ConstantView {
            probability: [" - ", "-"].iter().any(|minus| source.text().contains(&format!("1{minus}{}", constant.name))),
            name,
            value,
            literal: constant.literal.and_then(|place| source.locate(place)),
        });
    }
    outline.decimals.extend(reading.decimals.iter().take(Outline::MOST_NAMES).map(Q::fraction));
}

fn section_view(source: &Source, section: &Section, reading: &SectionReading) -> SectionView {
    let start = Place::of(&section.body[..0], source.text());
    let missing = reading.constants.iter().filter(|constant| constant.is_missing).take(Outline::MOST_NAMES);
    SectionView {
        name: section.name.into(),
        start: source.locate(start).map_or(0, |location| location.start),
        missing: missing.map(|constant| (constant.name.to_string(), constant.type_name.into())).collect(),
        unlisted: reading.labels.iter().filter(|_| section.labels.is_none()).map(ToString::to_string).collect(),
    }
}
