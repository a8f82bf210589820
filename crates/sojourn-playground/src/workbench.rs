//! What the page calls. It remembers the text and the pair that it was last asked about.

use crate::formula::part_values;
use crate::guarded::{GuardedModels, explore};
use crate::measures::{
    ClosedModel, Inquiry, MeasureRequest, Plotted, PropertiesView, RowTopic, StateFigure, ValuesView,
};
use crate::models::{Models, Refusal, page_run, refusal};
use crate::outline::{Claims, Outline, Patience, claims, outline};
use crate::parts::with_part;
use crate::remark::SymbolsView;
use crate::scene::{Quantities, SceneNews, SceneView, ShownPair, Subject, Tab};
use crate::symbolic::SymbolicPair;
use serde::Serialize;
use sojourn::{Comparison, Diagnostic, Format, Model, Run, Source, Verdict, file_kind};
use sojourn_base::budget::allowance;
use sojourn_base::collections::Map;
use sojourn_base::question::{Relation, Side};
use sojourn_base::text::RawDiagnostic;
use sojourn_exercise::{Exercise, ExerciseRules, ExerciseView, Grade};
use sojourn_formats::FileKind;
use sojourn_prism_jani::is_guarded;
use tsify::Tsify;

/// What PRISM's and Storm's property files end in.
const PROPERTY_EXTENSIONS: [&str; 7] = ["props", "prop", "csl", "pctl", "prctl", "csrl", "properties"];

#[derive(Serialize, Tsify)]
pub struct Opened {
    /// The text of a `.soj`, PRISM, JANI or property file. A model in any other format stays in the workbench, under its name.
    text: Option<String>,
    /// Whether that text is PRISM or JANI.
    guarded: bool,
    /// Whether it is a property file instead.
    properties: bool,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize, Tsify)]
pub struct Written {
    text: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize, Tsify)]
pub struct Findings {
    diagnostics: Vec<Diagnostic>,
    /// Present if the pair cannot be built.
    refusal: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Posed {
    /// Absent after an error.
    exercise: Option<ExerciseView>,
    diagnostics: Vec<Diagnostic>,
}

pub struct Workbench {
    progress: Box<dyn Fn(u64) -> bool>,
    memory: Memory,
}

#[derive(Default)]
struct Memory {
    /// The opened files by name. The target of an exercise counts as one.
    files: Map<String, Model>,
    /// The models of the last text in PRISM's language or in JANI.
    guarded: Option<GuardedModels>,
    /// While an exercise is posed, each text is an answer to it.
    exercise: Option<Exercise>,
    models: Option<Models>,
    /// A pair of those models.
    pair: Option<ShownPair>,
    /// That pair with parameters, once it has been asked for: `Some(None)` if it cannot be built.
    symbolic: Option<Option<SymbolicPair>>,
}

impl Memory {
    /// The models of a text in PRISM's language or in JANI, which are explored only once. `None` for any other text.
    fn explore(&mut self, text: &str, progress: &dyn Fn(u64) -> bool) -> Option<&GuardedModels> {
        if self.guarded.as_ref().is_none_or(|known| known.text != text) {
            if self.exercise.is_some() || !is_guarded(text) {
                return None;
            }
            // The old models go first, since there may not be room for both.
            (self.guarded, self.models, self.pair) = (None, None, None);
            self.guarded = Some(explore(text, progress));
        }
        self.guarded.as_ref()
    }

    /// The subject's text and its pair. `None` if a side has an error.
    fn load(&mut self, subject: &Subject, run: &mut Run) -> Option<(&mut Models, &mut ShownPair)> {
        let text = &subject.text;
        if self.models.as_ref().is_none_or(|models| models.source.text() != text) {
            (self.models, self.pair) = (Some(Models::read(text, self.exercise.as_ref(), &mut Vec::new())), None);
        }
        let models = self.models.as_mut()?;
        if self.pair.as_ref().is_none_or(|pair| pair.titles != subject.pair) {
            let explored = self.guarded.as_ref().filter(|known| known.text == *text).map(|known| &known.models);
            let mut load = |side: Side| models.load(&subject.pair[side], &self.files, explored, run);
            let left = load(Side::Left)?;
            let right =
                if subject.pair[Side::Left] == subject.pair[Side::Right] { left.clone() } else { load(Side::Right)? };
            (self.pair, self.symbolic) = (Some(ShownPair::of_loaded([left, right], run)), None);
        }
        Some((models, self.pair.as_mut()?))
    }

    /// One side of the subject, or its reduction.
    fn side(&mut self, subject: &Subject, side: Side, is_reduced: bool, run: &mut Run) -> Option<Model> {
        let model = self.load(subject, run)?.1.models()[side];
        Some(if is_reduced { run.minimize(model, subject.relation)?.after().clone() } else { model.clone() })
    }

    fn measured(&mut self, subject: &Subject, side: Side, run: &mut Run) -> Option<Model> {
        Some(self.load(subject, run)?.1.measured(run)?[side].model.clone())
    }

    /// The loaded pair with parameters.
    fn symbolic(&mut self, progress: &dyn Fn(u64) -> bool) -> Option<&mut SymbolicPair> {
        let pair = self.pair.as_ref()?;
        self.symbolic.get_or_insert_with(|| SymbolicPair::new(pair, progress)).as_mut()
    }

    /// The scene of the loaded pair with parameters. `None` where the numeric scene must be shown instead.
    fn symbolic_scene(
        &mut self,
        tab: &Tab,
        relation: Relation,
        result: Option<&Comparison>,
        progress: &dyn Fn(u64) -> bool,
    ) -> Option<SceneView> {
        // Measures are numeric, and light the states of the numeric model.
        if matches!(tab, Tab::Measure { .. } | Tab::Sketch { .. }) {
            return None;
        }
        self.symbolic(progress)?;
        let (source, symbolic) = (&self.models.as_ref()?.source, self.symbolic.as_mut()?.as_mut()?);
        let Some(view) = symbolic.scene(tab, relation, result, source, progress) else {
            self.symbolic = Some(None);
            return None;
        };
        let (view, is_poor) = (view.ok()?, symbolic.pair.evidence.is_poor());
        let with_numbers =
            |pair: &mut ShownPair| pair.scene(tab, relation, result, source, &mut page_run(progress)).ok();
        let pair = self.pair.as_mut()?;
        let is_as_good = match tab {
            // The game must agree with the verdict on show, which is the numeric one.
            Tab::Play { .. } if view.quantities == Quantities::Differing => false,
            Tab::Explain { .. } | Tab::Play { .. } => {
                !is_poor || with_numbers(pair).is_some() && pair.evidence.is_poor()
            }
            // The measures beside a reduction are those of the numeric one, so the two must have the same size.
            Tab::Minimise { .. } => with_numbers(pair)?.last_size() == view.last_size(),
            Tab::Step { .. } | Tab::Measure { .. } | Tab::Sketch { .. } => true,
        };
        is_as_good.then_some(view)
    }
}

fn defines_nothing(text: &str) -> bool {
    let syntax = &sojourn_language::parse(text, &[], &mut Vec::new()).syntax;
    syntax.definitions.iter().all(|definition| definition.body.is_none()) && syntax.queries.is_empty()
}

impl Workbench {
    /// `progress` is told the steps so far, and says whether to go on.
    pub fn new(progress: impl Fn(u64) -> bool + 'static) -> Workbench {
        Workbench { progress: Box::new(progress), memory: Memory::default() }
    }

    pub fn open(&mut self, name: &str, bytes: Vec<u8>) -> Opened {
        let mut run = page_run(&self.progress);
        let (mut text, extension) = (None, name.rsplit('.').next().unwrap_or_default().to_lowercase());
        let properties = PROPERTY_EXTENSIONS.contains(&extension.as_str());
        if let Some(source) = run.decode(name, bytes) {
            let load = |run: &mut Run, diagnostics: &mut Vec<_>| match file_kind(source.text())? {
                FileKind::Foreign(kind) => run.load_foreign(&source, kind, diagnostics),
                _ if source.text().trim().is_empty() => Err(Some(RawDiagnostic::error(None, "the file is empty"))),
                FileKind::Soj if extension != "soj" && !properties && defines_nothing(source.text()) => {
                    let message = "the file defines no process, and lacks the header of a `.drn`, `.aut` or `.ma` file";
                    Err(Some(RawDiagnostic::error(None, message)))
                }
                FileKind::Soj | FileKind::Guarded => {
                    text = Some(source.text().into());
                    Err(None)
                }
            };
            if let Some(mut model) = run.loading(&source, load) {
                model.title = name.into();
                self.memory.files.insert(name.into(), model);
                (self.memory.models, self.memory.pair) = (None, None);
            }
        }
        Opened {
            guarded: !properties && text.as_deref().is_some_and(is_guarded),
            properties,
            text,
            diagnostics: run.report(Vec::new()).diagnostics,
        }
    }

    /// Reads an exercise, in place of all that the workbench has held.
    pub fn pose(&mut self, text: &str, rules: ExerciseRules) -> Posed {
        let mut run = page_run(&self.progress);
        let exercise = Exercise::new(&Source::new("", text), rules, &mut run);
        let view = exercise.as_ref().map(|exercise| exercise.view.clone());
        let models = exercise.iter().flat_map(|exercise| exercise.against.iter().chain([&exercise.target]));
        let files = models.map(|model| (model.title.clone(), model.clone())).collect();
        self.memory = Memory { files, exercise, ..Memory::default() };
        Posed { exercise: view, diagnostics: run.report(Vec::new()).diagnostics }
    }

    /// Grades an answer to the exercise that was posed.
    pub fn grade(&self, answer: &str) -> Result<Grade, Refusal> {
        let exercise = self.memory.exercise.as_ref().ok_or("there is no exercise")?;
        Ok(exercise.grade(&Source::new("", answer), allowance::VERDICT, &self.progress))
    }

    /// A formula that answers the exercise that was posed, if it asks for one.
    pub fn solution(&self) -> Option<String> {
        self.memory.exercise.as_ref()?.solution(&mut page_run(&self.progress))
    }

    /// Reads a text and runs its queries.
    pub fn outline(&mut self, text: &str, patience: Patience) -> Outline {
        if let Some(guarded) = self.memory.explore(text, &self.progress) {
            return guarded.outline.clone();
        }
        let (outline, models) = outline(text, self.memory.exercise.as_ref(), patience, page_run(&self.progress));
        (self.memory.models, self.memory.pair) = (Some(models), None);
        outline
    }

    /// The errors and warnings of building a pair that no query names.
    pub fn diagnose(&mut self, subject: &Subject) -> Findings {
        let mut run = page_run(&self.progress);
        self.memory.pair = None;
        let is_built = self.memory.load(subject, &mut run).is_some();
        let refusal = (!is_built).then(|| refusal(&run));
        Findings { diagnostics: run.report(Vec::new()).diagnostics, refusal }
    }

    /// Runs the queries that the outline leaves out.
    pub fn claims(&self, text: &str) -> Claims {
        claims(text, page_run(&self.progress))
    }

    /// The scene of one tab. Verdicts can take far longer than pictures, and evidence longer still. So a page that does
    /// not know the pair's verdicts yet passes `on_news`, which gets the sketch, the verdicts and a preview early.
    pub fn scene(
        &mut self,
        subject: &Subject,
        tab: &Tab,
        on_news: Option<impl Fn(SceneNews)>,
    ) -> Result<SceneView, Refusal> {
        self.memory.explore(&subject.text, &self.progress);
        // A sketch gets a small budget, so that a model that cannot be built does not fail slowly twice.
        let is_sketch = matches!(tab, Tab::Sketch { .. });
        let go_on = |steps| (self.progress)(steps) && !(is_sketch && steps > allowance::PAGE_SKETCH);
        let mut run = page_run(&go_on);
        let Some((models, pair)) = self.memory.load(subject, &mut run) else { return Err(refusal(&run)) };
        if let (Some(tell), Some(panes)) = (&on_news, tab.awaiting_evidence()) {
            tell(SceneNews::Sketch(Box::new(pair.sketch(panes, &models.source, &mut run.meter)?)));
        }
        let mut verdict = |relation| models.verdict(pair.models(), relation, &mut run);
        if let Some(tell) = &on_news {
            let Some(all) = Relation::ALL.into_iter().map(&mut verdict).collect::<Option<Vec<_>>>() else {
                return Err(refusal(&run));
            };
            tell(SceneNews::Verdicts(all));
        }
        let mut result = None;
        if tab.awaiting_evidence().is_some() {
            let Some(chosen) = verdict(subject.relation) else { return Err(refusal(&run)) };
            result = Some(chosen);
        }
        if let (Some(tell), Some(result), false) = (&on_news, &result, subject.symbols)
            && let Some(preview) = pair.preview(tab, result, &models.source, &mut page_run(&go_on).meter)?
        {
            tell(SceneNews::Preview(Box::new(preview)));
        }
        if subject.symbols
            && let Some(view) = self.memory.symbolic_scene(tab, subject.relation, result.as_ref(), &go_on)
        {
            return Ok(view);
        }
        let Some((models, pair)) = self.memory.load(subject, &mut run) else { return Err(refusal(&run)) };
        pair.scene(tab, subject.relation, result.as_ref(), &models.source, &mut page_run(&go_on))
    }

    /// The constants of a pair that can be parameters, and a remark on how its `verdict` depends on them.
    pub fn symbols(&mut self, subject: &Subject, verdict: Option<Verdict>) -> SymbolsView {
        self.memory.explore(&subject.text, &self.progress);
        let go_on = |steps| (self.progress)(steps) && steps < 2 * allowance::PAGE_SYMBOLS;
        let mut run = page_run(&go_on);
        let Some((models, pair)) = self.memory.load(subject, &mut run) else { return SymbolsView::default() };
        let claim = verdict.and_then(Verdict::claim).map(|claim| (subject.relation, claim));
        run.meter.within(allowance::PAGE_SYMBOLS, |meter| models.symbols(pair.models(), claim, meter))
    }

    /// The state that is most like `from`, among those in which the part at `position` is in the state `local`.
    pub fn with_part(
        &mut self,
        subject: &Subject,
        side: Side,
        from: &str,
        position: usize,
        local: &str,
    ) -> Option<String> {
        self.memory.explore(&subject.text, &self.progress);
        let (_, mut pair) = self.memory.load(subject, &mut page_run(&self.progress))?;
        if subject.symbols {
            pair = &mut self.memory.symbolic(&self.progress)?.pair;
        }
        let drawn = [&pair.sides, pair.compared()].map(|sides| &sides[side].model.network);
        drawn.into_iter().find_map(|network| with_part(network, from, position, local))
    }

    /// For each side, the value of one part of a formula in the states that have these ids.
    pub fn part_values(
        &mut self,
        subject: &Subject,
        (formula, part): (&str, usize),
        ids: &[Vec<String>; 2],
    ) -> Result<Vec<Vec<StateFigure>>, Refusal> {
        self.memory.explore(&subject.text, &self.progress);
        let mut run = page_run(&self.progress);
        let (_, mut pair) = self.memory.load(subject, &mut run).ok_or_else(|| refusal(&run))?;
        if subject.symbols {
            pair = &mut self.memory.symbolic(&self.progress).ok_or("the pair has no symbols")?.pair;
        }
        run.meter.within(allowance::PAGE_FORMULA, |meter| part_values(&pair.sides, (formula, part), ids, meter))
    }

    /// The id of the first state of the left model that has this name.
    pub fn state_called(&mut self, subject: &Subject, name: &str) -> Option<String> {
        self.memory.explore(&subject.text, &self.progress);
        let mut run = page_run(&self.progress);
        self.memory.load(subject, &mut run)?;
        let has_symbols = subject.symbols && self.memory.symbolic(&self.progress).is_some();
        let pair = if has_symbols { &self.memory.symbolic(&self.progress)?.pair } else { self.memory.pair.as_ref()? };
        run.meter.within(allowance::PAGE_PART, |meter| pair.sides[Side::Left].state_called(name, meter))
    }

    /// A state of the other side that is equivalent to this one: `near` if it is, and otherwise the first.
    pub fn partner(&mut self, subject: &Subject, side: Side, state: &str, near: &str) -> Option<String> {
        self.memory.explore(&subject.text, &self.progress);
        let mut run = page_run(&self.progress);
        let (models, pair) = self.memory.load(subject, &mut run)?;
        let result = models.verdict(pair.models(), subject.relation, &mut run)?;
        if subject.symbols {
            return self.memory.symbolic(&self.progress)?.partner(subject.relation, side, state, near, &self.progress);
        }
        pair.work_out(&result, &mut run.meter).ok()?;
        pair.partner(side, state, near)
    }

    fn inquiry<'a>(&'a mut self, subject: &Subject, request: &'a MeasureRequest) -> Result<Inquiry<'a>, Refusal> {
        self.memory.explore(&subject.text, &self.progress);
        let mut models = Vec::new();
        for (title, place) in request.titles.iter().zip(Side::BOTH) {
            let mut run = page_run(&self.progress);
            let model = match request.reduced {
                Some(side) => self.memory.side(subject, side, place == Side::Right, &mut run),
                None => self.memory.measured(subject, place, &mut run),
            };
            let mut model = model.ok_or_else(|| refusal(&run))?;
            model.title.clone_from(title);
            let has_facts = request.reduced.is_some() && run.options.takes_facts(&model.network);
            models.push(ClosedModel::new(model, has_facts, &mut run)?);
        }
        Ok(Inquiry { request, relation: subject.relation, models, progress: &self.progress })
    }

    /// The plot of the Measure tab. `on_values` is told its table first, since the plot may take far longer.
    pub fn measure(
        &mut self,
        subject: &Subject,
        request: &MeasureRequest,
        on_values: impl Fn(&ValuesView),
    ) -> Result<Option<Plotted>, Refusal> {
        self.inquiry(subject, request)?.measure(on_values)
    }

    /// The values of the request's properties.
    pub fn properties(&mut self, subject: &Subject, request: &MeasureRequest) -> Result<PropertiesView, Refusal> {
        Ok(self.inquiry(subject, request)?.properties())
    }

    /// For each model, the value of a row from each state. Without a `topic`, each state's long-run share.
    pub fn each_state(
        &mut self,
        subject: &Subject,
        request: &MeasureRequest,
        topic: Option<&RowTopic>,
    ) -> Result<Vec<Vec<StateFigure>>, Refusal> {
        self.inquiry(subject, request)?.each_state(topic)
    }

    /// For each model, the least and the greatest value of a row, as a point of a plot against a constant. There
    /// are none if the text has a mistake at this value.
    pub fn point(&mut self, subject: &Subject, request: &MeasureRequest, topic: &RowTopic) -> Vec<Option<[f64; 2]>> {
        self.inquiry(subject, request).and_then(|inquiry| inquiry.point(topic)).unwrap_or_default()
    }

    /// One side, or its reduction, as a file.
    pub fn write(&mut self, subject: &Subject, side: Side, format: Format, is_reduced: bool) -> Written {
        self.memory.explore(&subject.text, &self.progress);
        let mut run = page_run(&self.progress);
        let text = self.memory.side(subject, side, is_reduced, &mut run).and_then(|model| run.write(&model, format));
        let mut diagnostics = run.report(Vec::new()).diagnostics;
        diagnostics.retain(|diagnostic| diagnostic.location.is_none());
        Written { text, diagnostics }
    }
}
