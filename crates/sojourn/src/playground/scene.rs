//! All that the page shows below its verdicts at one moment.

use super::inspection::{Inspection, Selection, inspect};
use super::models::{Loaded, Refusal};
use super::overview::{Overview, study};
use super::panes::{Needed, PaneRequest, PaneView};
use super::reduction::reduce;
use super::states::{MixtureView, classes, find, id, partner};
use super::walk::WalkView;
use crate::api::{Comparison, Model, Run, Source};
use crate::automaton::State;
use crate::budget::{Halt, Meter, Work, allowance};
use crate::evidence::Study;
use crate::question::{Relation, Side};
use serde::{Deserialize, Serialize};

/// What the reader has chosen in the verdict bar.
#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Subject {
    pub(super) text: String,
    /// Each is a process, or the name of an opened file. A model that is shown alone stands here twice.
    pub(super) pair: [String; 2],
    pub(super) relation: Relation,
}

/// The tab that the reader is on, with the choices that it needs. A `selection` is absent until the reader makes one.
#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    /// The pictures alone, while the verdict or its evidence is still to come.
    Sketch {
        panes: [PaneRequest; 2],
    },
    /// A walk through the left model. `trail` has the ids of its last states, the current one last.
    Step {
        trail: Vec<String>,
        pane: PaneRequest,
    },
    Explain {
        selection: Option<Selection>,
        panes: [PaneRequest; 2],
    },
    Play {
        selection: Option<Selection>,
        panes: [PaneRequest; 2],
    },
    /// `name` is what to call the reduction of that side.
    Minimise {
        side: Side,
        name: String,
    },
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct SceneView {
    /// Left and right, but for a walk.
    panes: Vec<PaneView>,
    sheet: Sheet,
}

/// What the page is told before a scene is ready.
#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum SceneNews {
    Sketch(Box<SceneView>),
    /// Under all four relations.
    Verdicts(Vec<Comparison>),
}

/// What a tab shows below the graphs.
#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Sheet {
    Sketch,
    Step(WalkView),
    Explain(EvidenceView),
    Play(EvidenceView),
    /// The reduction as definitions, unless it is too long for the editor.
    Minimise {
        text: Option<String>,
    },
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct EvidenceView {
    overview: Overview,
    /// The reader's, or else the one that the tab opens with.
    selection: Option<Selection>,
    inspection: Option<Inspection>,
}

impl Tab {
    /// On a tab that needs the verdict and its evidence: what it asks of its panes.
    pub(super) fn awaiting_evidence(&self) -> Option<&[PaneRequest; 2]> {
        match self {
            Tab::Explain { panes, .. } | Tab::Play { panes, .. } => Some(panes),
            Tab::Sketch { .. } | Tab::Step { .. } | Tab::Minimise { .. } => None,
        }
    }
}

impl EvidenceView {
    fn needed(&self, side: Side) -> Needed {
        let duel = self.inspection.as_ref().and_then(|inspection| inspection.duel.as_ref());
        Needed {
            selected: self.selection.as_ref().map(|selection| selection.states[side].clone()),
            passed: duel.map_or_else(Vec::new, |duel| duel.states_passed(side).collect()),
        }
    }
}

/// The pair on show, with its evidence under the relation that was last asked for.
pub(super) struct ShownPair {
    pub titles: [String; 2],
    sides: [Loaded; 2],
    relation: Option<Relation>,
    /// `None` if the verdict is not exact, or its evidence is beyond the budget.
    study: Option<Study>,
    overview: Overview,
}

impl ShownPair {
    pub fn new(sides: [Loaded; 2]) -> ShownPair {
        let titles = sides.each_ref().map(|side| side.model.title.clone());
        ShownPair { titles, sides, relation: None, study: None, overview: Overview::default() }
    }

    pub fn models(&self) -> [&Model; 2] {
        self.sides.each_ref().map(|side| &side.model)
    }

    /// The pictures without classes. They do not depend on what the page has, which may be of another relation.
    pub fn sketch(
        &self,
        requests: &[PaneRequest; 2],
        source: &Source,
        meter: &mut Meter,
    ) -> Result<SceneView, Refusal> {
        let requests = requests.each_ref().map(PaneRequest::afresh);
        Ok(SceneView { panes: self.panes(&requests, None, source, meter)?, sheet: Sheet::Sketch })
    }

    /// `result` is the verdict of this pair under the chosen relation. Only the tabs with evidence need it.
    pub fn scene(
        &mut self,
        tab: &Tab,
        relation: Relation,
        result: Option<&Comparison>,
        source: &Source,
        mut run: Run,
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
                Ok(SceneView { panes, sheet: Sheet::Step(walk) })
            }
            Tab::Explain { selection, panes } => {
                let evidence = self.evidence(selection.clone().or(self.overview.opening.clone()), meter)?;
                let panes = self.panes(panes, Some(&evidence), source, meter)?;
                Ok(SceneView { panes, sheet: Sheet::Explain(evidence) })
            }
            Tab::Play { selection, panes } => {
                let mut evidence = self.evidence(selection.clone().or(self.overview.roots.clone()), meter)?;
                // In the game it is the reader who finds the challenge.
                if let Some(inspection) = &mut evidence.inspection
                    && selection.as_ref().is_none_or(|selection| selection.challenge.is_none())
                {
                    inspection.duel = None;
                }
                let panes = self.panes(panes, Some(&evidence), source, meter)?;
                Ok(SceneView { panes, sheet: Sheet::Play(evidence) })
            }
            Tab::Minimise { side, name } => {
                let (panes, text) = reduce(&self.sides[*side].model, relation, name, run)?;
                Ok(SceneView { panes, sheet: Sheet::Minimise { text } })
            }
        }
    }

    /// Works out the evidence for a verdict, unless that is done.
    pub fn work_out(&mut self, result: &Comparison, meter: &mut Meter) -> Work<()> {
        if self.relation == Some(result.relation) {
            return Ok(());
        }
        (self.relation, self.study, self.overview) = (None, None, Overview::default());
        if let Some(claim) = result.verdict.claim() {
            let sides = self.sides.each_ref().map(|side| &side.model.network);
            self.study = meter.attempt(allowance::PAGE_PART, |meter| study(sides, result.relation, claim, meter))?;
        }
        if let Some(study) = &mut self.study {
            self.overview = meter.within(allowance::PAGE_PART, |meter| Overview::new(study, &self.titles, meter))?;
        }
        self.relation = Some(result.relation);
        Ok(())
    }

    fn evidence(&mut self, selection: Option<Selection>, meter: &mut Meter) -> Result<EvidenceView, Refusal> {
        let mut inspection = None;
        if let (Some(study), Some(selection)) = (&mut self.study, &selection) {
            let inspected = meter.within(allowance::PAGE_PART, |meter| inspect(study, &self.titles, selection, meter));
            inspection = inspected.map_err(Halt::cause)?;
        }
        Ok(EvidenceView { overview: self.overview.clone(), selection, inspection })
    }

    fn panes(
        &self,
        requests: &[PaneRequest; 2],
        evidence: Option<&EvidenceView>,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Vec<PaneView>, Refusal> {
        let pane = |side: Side| {
            let (request, loaded) = (&requests[side], &self.sides[side]);
            let needed = evidence.map(|evidence| evidence.needed(side)).unwrap_or_default();
            let classes = &mut |tuple: &[State]| evidence.and_then(|_| self.classes(side, tuple)).unwrap_or_default();
            let view = |meter: &mut Meter| {
                if request.wants_components(loaded.size, self.sides[side.opposite()].size) {
                    loaded.components_pane(source, needed, meter)
                } else {
                    loaded.whole_pane(request, source, needed, classes, meter)
                }
            };
            meter.within(allowance::PAGE_PART, view).map_err(Halt::cause)
        };
        Side::BOTH.into_iter().map(pane).collect()
    }

    fn classes(&self, side: Side, tuple: &[State]) -> Option<MixtureView> {
        let study = self.study.as_ref()?;
        Some(classes(study, study.arena.find(side, tuple)?))
    }

    /// A state of the other side that is equivalent to this one: `near` if it is, and otherwise the first.
    pub fn partner(&self, side: Side, state: &str, near: &str) -> Option<String> {
        let study = self.study.as_ref()?;
        let near = find(study, side.opposite(), near);
        Some(id(study, partner(study, find(study, side, state)?, near.as_slice())?))
    }
}
