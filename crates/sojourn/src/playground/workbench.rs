//! Remembers the text, the pair and the study that the page last asked about.

use super::inspection::Selection;
use super::outline::{Analysis, QueryView};
use crate::api::{Comparison, Diagnostic, Format, Model, Options, Run, Source, Verdict};
use crate::automaton::{Network, Product, State};
use crate::budget::{Halt, Meter, Work, allowance, share};
use crate::collections::Map;
use crate::evidence::{Narrator, Study};
use crate::formats::{FileKind, recognise};
use crate::language::Program;
use crate::question::{Claim, Relation, Side};
use crate::text::RawDiagnostic;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The error is a sentence for the reader.
pub type Answer<T> = Result<T, String>;

/// Up to this many states, `eds` is studied on all of them, even those inside runs of delays.
const SMALL: usize = 300;
/// Counting states stops here.
const MOST_TO_COUNT: usize = 250_000;

#[derive(Clone, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Subject {
    pub text: String,
    /// Each is a process, or the name of an opened file.
    pub pair: [String; 2],
    pub relation: Relation,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Opened {
    /// The text of a file in the model language. A model in another format stays here, under its name.
    text: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Written {
    pub(super) text: Option<String>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Overview {
    /// For each side, its number of states unless that is huge, and of components.
    sizes: [Size; 2],
    /// Why the two differ.
    summary: Option<String>,
    /// The duration up to which spans and classes are worked out.
    horizon: Option<String>,
    /// The two initial states, and the selection that shows most. Absent if there is no evidence to show.
    start: Option<[Selection; 2]>,
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Size {
    pub(super) states: Option<usize>,
    components: usize,
}

#[derive(Default)]
pub struct Workbench {
    progress: Option<Rc<dyn Fn(u64) -> bool>>,
    files: Map<String, Model>,
    draft: Option<Draft>,
}

struct Draft {
    source: Source,
    program: Rc<Program>,
    /// The verdicts so far.
    results: Vec<Comparison>,
    pair: Option<Loaded>,
}

pub(super) struct Loaded {
    pub titles: [String; 2],
    pub models: [Model; 2],
    pub sizes: [Size; 2],
    /// `None` inside if the relation has no exact verdict, or its study is beyond the budget.
    study: Option<(Relation, Option<Study>)>,
}

/// Everything that a question about a subject needs.
pub(super) struct Desk<'a, 'm> {
    pub source: &'a Source,
    pub titles: &'a [String; 2],
    pub models: &'a [Model; 2],
    pub sizes: [Size; 2],
    pub study: Option<&'a mut Study>,
    pub meter: &'a mut Meter<'m>,
}

pub(super) fn complaint(run: Run) -> String {
    let diagnostics = run.report(Vec::new()).diagnostics;
    let error = diagnostics.into_iter().find(|diagnostic| diagnostic.severity == crate::Severity::Error);
    error.map_or_else(|| "the process has a mistake".into(), |error| error.message)
}

impl Workbench {
    pub fn new(progress: impl Fn(u64) -> bool + 'static) -> Workbench {
        Workbench { progress: Some(Rc::new(progress)), ..Workbench::default() }
    }

    pub(super) fn with_run<T>(&mut self, work: impl FnOnce(&mut Self, Run) -> T) -> T {
        let progress = self.progress.clone().unwrap_or_else(|| Rc::new(|_| true));
        work(self, Run::for_verdicts(Options::default(), Some(&*progress)))
    }

    pub fn open(&mut self, name: &str, bytes: Vec<u8>) -> Opened {
        self.with_run(|bench, mut run| {
            let source = run.decode(name, bytes);
            let (soj, other): (Option<_>, Option<_>) = match source {
                Some(source) if recognise(source.text()) == Ok(FileKind::Soj) => (Some(source), None),
                other => (None, other),
            };
            if let Some(model) = other.and_then(|source| run.load(&source, None)) {
                bench.files.insert(name.into(), Model::new(name.into(), model.network));
                bench.draft = None;
            }
            Opened { text: soj.map(|source| source.text().into()), diagnostics: run.report(Vec::new()).diagnostics }
        })
    }

    /// Runs the queries of a text. Unless `patient`, it leaves those pending that take more than a moment.
    pub fn analyse(&mut self, text: &str, patient: bool) -> Analysis {
        self.with_run(|bench, mut run| {
            let (source, mut diagnostics) = (Source::new("", text), Vec::new());
            let program = Program::parse(text, &[], &mut diagnostics);
            let (mut queries, mut results, mut glances) = (Vec::new(), Vec::new(), allowance::PAGE_QUICK_QUERIES);
            for query in &program.syntax.queries {
                let ask = |run: &mut Run, diagnostics: &mut Vec<RawDiagnostic>| {
                    run.run_queries(&program, std::slice::from_ref(query), &source, diagnostics)
                };
                let answers = if patient {
                    Some(ask(&mut run, &mut diagnostics))
                } else {
                    glance(&mut glances, &mut diagnostics, ask)
                };
                queries.push(QueryView::new(query, &source, answers.as_deref()));
                results.extend(answers.into_iter().flatten());
            }
            run.note(diagnostics, &source);
            let analysis = Analysis::new(&program, &source, queries, run.report(Vec::new()).diagnostics);
            bench.draft = Some(Draft { source, program, results, pair: None });
            analysis
        })
    }

    /// The draft of this subject, with its pair loaded.
    fn load(&mut self, subject: &Subject, run: &mut Run) -> Option<(&Source, &mut Vec<Comparison>, &mut Loaded)> {
        self.draft.take_if(|draft| draft.source.text() != subject.text);
        let Draft { source, program, results, pair } = self.draft.get_or_insert_with(|| Draft {
            source: Source::new("", &subject.text),
            program: Program::parse(&subject.text, &[], &mut Vec::new()),
            results: Vec::new(),
            pair: None,
        });
        if pair.as_ref().is_none_or(|loaded| loaded.titles != subject.pair) {
            let mut model =
                |title: &String| self.files.get(title).cloned().or_else(|| load_process(title, source, program, run));
            let models = [model(&subject.pair[0])?, model(&subject.pair[1])?];
            let sizes = models.each_ref().map(|model| {
                let tuples = run.meter.attempt(u64::MAX, |meter| explore(&model.network, MOST_TO_COUNT, meter));
                Size {
                    states: tuples.ok().flatten().flatten().map(|tuples| tuples.len()),
                    components: model.network.components.len(),
                }
            });
            *pair = Some(Loaded { titles: subject.pair.clone(), models, sizes, study: None });
        }
        Some((source, results, pair.as_mut()?))
    }

    /// The subject's pair under all four relations.
    pub fn verdicts(&mut self, subject: &Subject) -> Answer<Vec<Comparison>> {
        self.with_run(|bench, mut run| {
            let all = bench.load(subject, &mut run).and_then(|(_, results, loaded)| {
                Relation::ALL.into_iter().map(|relation| verdict(results, loaded, relation, &mut run)).collect()
            });
            all.ok_or_else(|| complaint(run))
        })
    }

    pub(super) fn model(&mut self, subject: &Subject, side: Side, run: &mut Run) -> Option<Model> {
        Some(self.load(subject, run)?.2.models[side].clone())
    }

    pub(super) fn at_desk<T>(&mut self, subject: &Subject, work: impl FnOnce(Desk) -> Work<T>) -> Answer<T> {
        self.with_run(|bench, mut run| {
            let Some((source, results, loaded)) = bench.load(subject, &mut run) else { return Err(complaint(run)) };
            let allowance = allowance::PAGE_PART;
            if loaded.study.as_ref().is_none_or(|(relation, _)| *relation != subject.relation) {
                let verdict = verdict(results, loaded, subject.relation, &mut run).map(|result| result.verdict);
                let exact = verdict.filter(|verdict| verdict.is_exact());
                let study = exact.and_then(|verdict| {
                    run.meter.within(allowance, |meter| loaded.study(subject.relation, verdict, meter)).ok()
                });
                loaded.study = Some((subject.relation, study));
            }
            let Loaded { titles, models, sizes, study } = loaded;
            let study = study.as_mut().and_then(|(_, study)| study.as_mut());
            let done =
                run.meter.within(allowance, |meter| work(Desk { source, titles, models, sizes: *sizes, study, meter }));
            done.map_err(|halt: Halt| halt.cause())
        })
    }

    pub fn overview(&mut self, subject: &Subject) -> Answer<Overview> {
        self.at_desk(subject, |Desk { titles, sizes, study, meter, .. }| {
            let Some(study) = study else { return Ok(Overview { sizes, summary: None, horizon: None, start: None }) };
            let [left, right] = study.arena.roots();
            let differ = study.classes(left).is_none() || study.classes(left) != study.classes(right);
            let story =
                if differ { meter.attempt(meter.share(share::STORY), |meter| study.story(meter))? } else { None };
            let summary =
                story.filter(|story| !story.is_empty()).map(|story| Narrator { study, titles }.summary(&story));
            let start = meter.attempt(meter.left(), |meter| Selection::first(study, differ, meter))?;
            Ok(Overview { sizes, summary, horizon: study.horizon.as_ref().map(ToString::to_string), start })
        })
    }

    /// One side as a file.
    pub fn write(&mut self, subject: &Subject, side: Side, format: Format) -> Written {
        self.with_run(|bench, mut run| {
            let text = bench.model(subject, side, &mut run).and_then(|model| run.write(&model, format));
            let mut diagnostics = run.report(Vec::new()).diagnostics;
            diagnostics.retain(|diagnostic| diagnostic.location.is_none());
            Written { text, diagnostics }
        })
    }
}

/// The answers to a query if they take only a moment, which comes out of the steps that are `left`.
fn glance<T>(
    left: &mut u64,
    diagnostics: &mut Vec<RawDiagnostic>,
    ask: impl Fn(&mut Run, &mut Vec<RawDiagnostic>) -> T,
) -> Option<T> {
    let allowance = allowance::PAGE_QUICK_QUERY.min(*left);
    let go_on = |steps| steps < allowance;
    let (mut run, mut found) = (Run::for_verdicts(Options::default(), Some(&go_on)), Vec::new());
    let answers = (allowance > 0).then(|| ask(&mut run, &mut found));
    *left = left.saturating_sub(run.meter.used());
    answers.filter(|_| run.meter.used() < allowance).inspect(|_| diagnostics.append(&mut found))
}

/// A process that a query spells out is built from there, so that its states have places in the text.
fn load_process(title: &str, source: &Source, program: &Rc<Program>, run: &mut Run) -> Option<Model> {
    let mut sides = program.syntax.queries.iter().flat_map(|query| query.sides);
    let mut diagnostics = Vec::new();
    let built = match sides.find(|side| side.place.text(&program.text) == title) {
        Some(body) => run.build(program, body, &mut diagnostics),
        None => {
            let program = Program::parse(source.text(), &[title], &mut diagnostics);
            diagnostics.reverse();
            program.extras[0].and_then(|body| run.build(&program, body, &mut diagnostics))
        }
    };
    run.note(diagnostics, source);
    Some(Model::new(title.into(), built?.network))
}

fn verdict(results: &mut Vec<Comparison>, loaded: &Loaded, relation: Relation, run: &mut Run) -> Option<Comparison> {
    let is_it =
        |result: &&Comparison| [&result.left, &result.right] == loaded.titles.each_ref() && result.relation == relation;
    results.iter().find(is_it).cloned().or_else(|| {
        results.push(run.compare(&loaded.models[0], &loaded.models[1], Some(relation)).pop()?);
        results.last().cloned()
    })
}

/// All global states, unless there are more than `most`.
fn explore(network: &Network, most: usize, meter: &mut Meter) -> Work<Option<crate::automaton::Tuples>> {
    let mut product = Product::new(network);
    product.start();
    Ok(product.explore(most, meter)?.then(|| product.finish().1))
}

impl Loaded {
    fn study(&self, relation: Relation, verdict: Verdict, meter: &mut Meter) -> Work<Study> {
        let (sides, differ) = (self.models.each_ref().map(|model| &model.network), verdict == Verdict::Different);
        let mut also = [Vec::new(), Vec::new()];
        for (network, also) in sides.into_iter().zip(&mut also).filter(|_| relation == Relation::Eds) {
            let tuples = explore(network, SMALL, meter)?;
            also.extend(
                tuples.iter().flat_map(|tuples| (0..tuples.len()).map(|state| tuples.get(State::new(state)).collect())),
            );
        }
        let mut study =
            Study::new(sides, relation, if differ { Claim::Different } else { Claim::Equivalent }, also, meter)?;
        meter.attempt(meter.left(), |meter| study.classify(meter))?;
        Ok(study)
    }
}
