//! All that the page shows below its verdicts at one moment.

use crate::evidence::{EvidenceObstacle, EvidenceView, PairEvidence};
use crate::game::{GameView, Match};
use crate::inspection::Selection;
use crate::models::{Loaded, Refusal, refusal};
use crate::naming::NamedSelection;
use crate::panes::{Needed, PaneRequest, PaneView};
use crate::reduction::{ReductionView, reduce};
use crate::states::{MixtureView, find, id, mixture_view, partner};
use crate::walk::WalkView;
use serde::{Deserialize, Serialize};
use sojourn::{Comparison, Model, Run, Source};
use sojourn_base::automaton::{State, StateLabels};
use sojourn_base::budget::{Halt, Meter, Work, allowance};
use sojourn_base::question::{Relation, Side};
use sojourn_relations::evidence::{Narrator, Role};
use sojourn_relations::marked;
use tsify::Tsify;

/// What the reader has chosen in the verdict bar.
#[derive(Deserialize, Tsify)]
pub struct Subject {
    pub(crate) text: String,
    /// Each is a process, or the name of an opened file. A model that is shown alone stands here twice.
    pub(crate) pair: [String; 2],
    pub(crate) relation: Relation,
    /// Whether the page's "symbols" switch is on, which turns constants into parameters.
    #[serde(default)]
    pub(crate) symbols: bool,
}

/// The tab that the reader is on, with the choices that it needs. A `selection` is absent until the reader makes one.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    /// The pictures alone, while the verdict or its evidence is still to come.
    Sketch { panes: [PaneRequest; 2] },
    /// A walk through the left model. `trail` has the ids of its last states, the current one last.
    Step { trail: Vec<String>, pane: PaneRequest },
    /// `named` counts only without a `selection`. `step` is a position in the prefix of a counterexample.
    Explain {
        selection: Option<Selection>,
        named: Option<NamedSelection>,
        step: Option<usize>,
        panes: [PaneRequest; 2],
    },
    /// `choices` are the names of the options that the reader has taken, from the roots on.
    Play { role: Role, choices: Vec<String>, panes: [PaneRequest; 2] },
    /// The pictures without classes. The values come from [`Workbench::measure`](crate::Workbench::measure).
    Measure { panes: [PaneRequest; 2] },
    /// `name` is what to call the reduction of that side. With a `round`, the classes are the blocks after that.
    Minimise { side: Side, name: String, round: Option<usize>, panes: [PaneRequest; 2] },
}

#[derive(Serialize, Tsify)]
pub struct SceneView {
    /// Left and right, except on the Step tab and where one model is measured.
    panes: Vec<PaneView>,
    sheet: Sheet,
    pub(crate) quantities: Quantities,
}

/// What stands on the arrows and in the sentences.
#[derive(Clone, Copy, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Quantities {
    Numbers,
    Symbols,
    /// Symbols. The two differ for general values, though they are equivalent at the values of the text.
    Differing,
    /// Symbols. The counterexample has two rational functions that are equal at the values of the text.
    Coinciding,
}

impl SceneView {
    fn new(panes: Vec<PaneView>, sheet: Sheet) -> SceneView {
        SceneView { panes, sheet, quantities: Quantities::Numbers }
    }

    pub(crate) fn with(self, quantities: Quantities) -> SceneView {
        SceneView { quantities, ..self }
    }

    /// How many states its last pane's model has.
    pub(crate) fn last_size(&self) -> Option<usize> {
        self.panes.last()?.size.states
    }
}

/// What the page is told before a scene is ready.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum SceneNews {
    Sketch(Box<SceneView>),
    /// The verdicts under all four relations.
    Verdicts(Vec<Comparison>),
    /// The Explain tab without its classes.
    Preview(Box<SceneView>),
}

/// What a tab shows below the graphs.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Sheet {
    Sketch,
    Step(Box<WalkView>),
    Explain(Box<EvidenceView>),
    /// There is no game without the classes. `obstacle` then says why.
    Play {
        game: Option<Box<GameView>>,
        obstacle: EvidenceObstacle,
    },
    Measure,
    Minimise(ReductionView),
}

impl Tab {
    /// The pane requests of a tab that needs the verdict and its evidence. `None` for any other tab.
    pub(crate) fn awaiting_evidence(&self) -> Option<&[PaneRequest; 2]> {
        match self {
            Tab::Explain { panes, .. } | Tab::Play { panes, .. } => Some(panes),
            Tab::Sketch { .. } | Tab::Step { .. } | Tab::Measure { .. } | Tab::Minimise { .. } => None,
        }
    }
}

/// The pair on show, with its evidence under the relation that was last asked for.
pub(crate) struct ShownPair {
    pub titles: [String; 2],
    pub sides: [Loaded; 2],
    /// The two models each by itself, if a comparison sees them otherwise.
    alone: Option<[Loaded; 2]>,
    measured: Option<[Loaded; 2]>,
    relation: Option<Relation>,
    /// The two models with their state labels marked, where labels are facts and the relation needs the marks.
    marked: Option<[Loaded; 2]>,
    pub evidence: PairEvidence,
    /// False if the two differ only for other values of their symbols than those of the text.
    pub has_formula: bool,
    is_analysed: bool,
    last_match: Option<Match>,
}

impl ShownPair {
    pub fn new(sides: [Loaded; 2]) -> ShownPair {
        let titles = sides.each_ref().map(|side| side.model.title.clone());
        ShownPair {
            titles,
            sides,
            alone: None,
            measured: None,
            relation: None,
            marked: None,
            evidence: PairEvidence::default(),
            has_formula: true,
            is_analysed: false,
            last_match: None,
        }
    }

    /// Two models as a comparison sees them: with new roots if they have several starts, and a text with its labels and
    /// rewards in sight if it stands beside another tool's file.
    pub fn of_loaded(mut sides: [Loaded; 2], run: &mut Run) -> ShownPair {
        let formats = sides.each_ref().map(|side| side.model.format());
        for side in Side::BOTH {
            sides[side].model.face(formats[side.opposite()], &run.options);
        }
        let models = sides.each_ref().map(|side| &side.model);
        let Some(rooted) = Model::rooted(models).filter(|_| models[0].title != models[1].title) else {
            return ShownPair::new(sides);
        };
        ShownPair {
            alone: Some(sides),
            ..ShownPair::new(rooted.map(|model| Loaded::new(model, false, &mut run.meter)))
        }
    }

    /// The models of the Measure tab, in which each named state is one of its own.
    pub fn measured(&mut self, run: &mut Run) -> Option<&[Loaded; 2]> {
        if self.measured.is_none() {
            let [left, right] = self.alone.as_ref().unwrap_or(&self.sides);
            let mut apart = |side: &Loaded| match side.model.process {
                Some(_) => Some(Loaded::new(run.with_names_apart(&side.model)?, side.is_of_text, &mut run.meter)),
                None => Some(side.clone()),
            };
            let first = apart(left)?;
            let second = if self.titles[0] == self.titles[1] { first.clone() } else { apart(right)? };
            self.measured = Some([first, second]);
        }
        self.measured.as_ref()
    }

    pub fn models(&self) -> [&Model; 2] {
        self.sides.each_ref().map(|side| &side.model)
    }

    /// The models that the evidence is about.
    pub fn compared(&self) -> &[Loaded; 2] {
        self.marked.as_ref().unwrap_or(&self.sides)
    }

    /// The pictures without classes, drawn afresh, since the page's current ones may belong to another relation.
    pub fn sketch(
        &self,
        requests: &[PaneRequest; 2],
        source: &Source,
        meter: &mut Meter,
    ) -> Result<SceneView, Refusal> {
        let requests = requests.each_ref().map(PaneRequest::afresh);
        Ok(SceneView::new(self.panes(&requests, None, source, meter)?, Sheet::Sketch))
    }

    /// `result` is the verdict of this pair under the chosen relation. Only the tabs with evidence need it.
    pub fn scene(
        &mut self,
        tab: &Tab,
        relation: Relation,
        result: Option<&Comparison>,
        source: &Source,
        run: &mut Run,
    ) -> Result<SceneView, Refusal> {
        let meter = &mut run.meter;
        if let Some(result) = result {
            for side in &mut self.sides {
                side.count_on(meter);
            }
            self.work_out(result, meter).map_err(Halt::cause)?;
        }
        match tab {
            Tab::Sketch { panes } => self.sketch(panes, source, meter),
            Tab::Step { trail, pane } => {
                let walk = |meter: &mut Meter| self.sides[Side::Left].walk(trail, pane, source, meter);
                let (panes, walk) = meter.within(allowance::PAGE_PART, walk).map_err(Halt::cause)?;
                Ok(SceneView::new(panes, Sheet::Step(Box::new(walk))))
            }
            Tab::Explain { selection, named, step, panes } => {
                let selection = selection.clone().or_else(|| named.as_ref()?.find(self.narrator()?));
                if self.has_formula {
                    self.evidence.find_formula(&self.sides, meter).map_err(Halt::cause)?;
                }
                let mut view =
                    self.evidence.view(&self.titles, selection.as_ref(), *step, meter).map_err(Halt::cause)?;
                let named = |it: Selection| Some((NamedSelection::of(&it, self.narrator()?)?, it));
                view.chosen = selection.and_then(named);
                self.explained(view, panes, source, meter)
            }
            Tab::Play { role, choices, panes } => {
                let game = meter.within(allowance::PAGE_PART, |meter| self.game(*role, choices, meter));
                let game = game.map_err(Halt::cause)?;
                let needed = Side::BOTH.map(|side| game.as_ref().map(|game| game.needed(side)).unwrap_or_default());
                let sheet = Sheet::Play { game, obstacle: self.evidence.obstacle };
                Ok(SceneView::new(self.panes(panes, Some(needed), source, meter)?, sheet))
            }
            Tab::Measure { panes } => {
                let measured = self.measured(run).ok_or_else(|| refusal(run))?.clone();
                let mut panes = ShownPair::new(measured).panes(panes, None, source, &mut run.meter)?;
                panes.truncate(if self.titles[Side::Left] == self.titles[Side::Right] { 1 } else { 2 });
                Ok(SceneView::new(panes, Sheet::Measure))
            }
            Tab::Minimise { side, name, round, panes } => {
                let (panes, view) = reduce(&self.sides[*side].model, relation, name, *round, panes, run)?;
                Ok(SceneView::new(panes, Sheet::Minimise(view)))
            }
        }
    }

    /// Works out the evidence for a verdict, unless that is done.
    pub fn work_out(&mut self, result: &Comparison, meter: &mut Meter) -> Work<()> {
        self.begin(result, meter)?;
        if let Some(claim) = result.verdict.claim().filter(|_| !self.is_analysed) {
            self.evidence.analyse(self.marked.as_ref().unwrap_or(&self.sides), result.relation, claim, meter)?;
        }
        self.is_analysed = true;
        Ok(())
    }

    /// The part of that which needs no classes.
    fn begin(&mut self, result: &Comparison, meter: &mut Meter) -> Work<()> {
        if self.relation == Some(result.relation) {
            return Ok(());
        }
        (self.relation, self.marked, self.evidence, self.is_analysed, self.last_match) = Default::default();
        if let Some(claim) = result.verdict.claim() {
            let networks = self.models().map(|model| &model.network);
            if let Some(marked) = meter.within(allowance::VERDICT, |meter| marked(networks, result.relation, meter))? {
                let load = |side: Side| {
                    let model = Model::new(self.titles[side].clone(), marked[side].clone());
                    Loaded::new(model, self.sides[side].is_of_text, meter)
                };
                self.marked = Some(Side::BOTH.map(load));
            }
            self.evidence = PairEvidence::new(self.compared(), result.relation, claim, meter)?;
        }
        self.relation = Some(result.relation);
        Ok(())
    }

    /// The Explain tab without the classes, if they are slow to come and it has something to show without them.
    pub fn preview(
        &mut self,
        tab: &Tab,
        result: &Comparison,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Option<SceneView>, Refusal> {
        let Tab::Explain { selection: None, named: None, step, panes } = tab else { return Ok(None) };
        if self.relation == Some(result.relation) || !self.begin_slow_work(result, meter).map_err(Halt::cause)? {
            return Ok(None);
        }
        self.evidence.find_formula(&self.sides, meter).map_err(Halt::cause)?;
        let mut view = self.evidence.view(&self.titles, None, *step, meter).map_err(Halt::cause)?;
        view.is_preview = true;
        self.explained(view, &panes.each_ref().map(PaneRequest::afresh), source, meter).map(Some)
    }

    /// Does what can be done quickly, and says whether that is a preview and not yet all the evidence.
    fn begin_slow_work(&mut self, result: &Comparison, meter: &mut Meter) -> Work<bool> {
        if self.sides.iter().any(|side| side.size.states.is_none()) {
            // A search for the simplest counterexample would first try the whole products, so it is cut short, and
            // done again later.
            self.evidence = PairEvidence::default();
            meter.attempt(allowance::PAGE_PREVIEW, |meter| self.begin(result, meter))?;
            self.relation = None;
            return Ok(self.evidence.has_preview());
        }
        self.begin(result, meter)?;
        if !self.evidence.has_preview() {
            return Ok(false);
        }
        let until = meter.used() + allowance::PAGE_PREVIEW;
        meter.attempt(allowance::PAGE_PREVIEW, |meter| self.work_out(result, meter))?;
        if meter.used() >= until {
            self.is_analysed = false;
            self.evidence.forget_analysis();
        }
        Ok(!self.is_analysed)
    }

    fn explained(
        &self,
        mut view: EvidenceView,
        panes: &[PaneRequest; 2],
        source: &Source,
        meter: &mut Meter,
    ) -> Result<SceneView, Refusal> {
        view.marked = self.compared()[Side::Left].model.network.state_labels == StateLabels::Marked;
        let panes = self.panes(panes, Some(Side::BOTH.map(|side| view.needed(side))), source, meter)?;
        Ok(SceneView::new(panes, Sheet::Explain(Box::new(view))))
    }

    fn game(&mut self, role: Role, choices: &[String], meter: &mut Meter) -> Work<Option<Box<GameView>>> {
        let Some(analysis) = self.evidence.analysis.as_deref().filter(|analysis| analysis.classes(State(0)).is_some())
        else {
            return Ok(None);
        };
        let narrator = Narrator { analysis, titles: &self.titles };
        let played = Match::after(self.last_match.take(), narrator, role, choices, meter)?;
        Ok(Some(Box::new(self.last_match.insert(played).view(narrator, meter)?)))
    }

    fn narrator(&self) -> Option<Narrator<'_>> {
        Some(Narrator { analysis: self.evidence.analysis.as_deref()?, titles: &self.titles })
    }

    /// Both panes. Without `needed` they are sketches, which have no classes.
    fn panes(
        &self,
        requests: &[PaneRequest; 2],
        needed: Option<[Needed; 2]>,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Vec<PaneView>, Refusal> {
        let elsewhere = Source::new("", "");
        let sides = if needed.is_some() { self.compared() } else { &self.sides };
        let pane = |side: Side| {
            let (request, loaded) = (&requests[side], &sides[side]);
            let source = if loaded.is_of_text { source } else { &elsewhere };
            let classes =
                &mut |tuple: &[State]| needed.as_ref().and_then(|_| self.classes(side, tuple)).unwrap_or_default();
            let mut needed = needed.as_ref().map(|needed| needed[side].clone()).unwrap_or_default();
            let view = |meter: &mut Meter| {
                if request.wants_components(loaded.size, sides[side.opposite()].size) {
                    needed.passed.extend_from_slice(&request.steered);
                    loaded.components_pane(source, needed, &[], meter)
                } else {
                    loaded.whole_pane(request, source, needed, classes, meter)
                }
            };
            meter.within(allowance::PAGE_PART, view).map_err(Halt::cause)
        };
        Side::BOTH.into_iter().map(pane).collect()
    }

    fn classes(&self, side: Side, tuple: &[State]) -> Option<MixtureView> {
        self.evidence.analysis.as_ref()?.shown_classes_at(side, tuple).map(mixture_view)
    }

    /// A state of the other side that is equivalent to this one: `near` if it is, and otherwise the first.
    pub fn partner(&self, side: Side, state: &str, near: &str) -> Option<String> {
        let analysis = self.evidence.analysis.as_ref()?;
        let near = find(analysis, side.opposite(), near);
        Some(id(analysis, partner(analysis, find(analysis, side, state)?, near.as_slice())?))
    }
}
