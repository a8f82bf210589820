//! All that the page shows below its verdicts at one moment.

use super::inspection::{Inspection, Selection, inspect};
use super::models::{Loaded, Refusal};
use super::overview::{Overview, study};
use super::panes::{Needed, PaneRequest, PaneView};
use super::reduction::reduce;
use super::states::{MixtureView, classes, find, id, partner};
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
    /// Each is a process, or the name of an opened file.
    pub(super) pair: [String; 2],
    pub(super) relation: Relation,
}

/// The tab that the reader is on, with the choices that it needs. A `selection` is absent until the reader makes one.
#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Tab {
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
    panes: [PaneView; 2],
    sheet: Sheet,
}

/// What a tab shows below the graphs.
#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Sheet {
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

    /// `result` is the verdict of this pair under the chosen relation.
    pub fn scene(
        &mut self,
        tab: &Tab,
        result: &Comparison,
        source: &Source,
        mut run: Run,
    ) -> Result<SceneView, Refusal> {
        let meter = &mut run.meter;
        match tab {
            Tab::Explain { selection, panes } => {
                self.work_out(result, meter).map_err(Halt::cause)?;
                let evidence = self.evidence(selection.clone().or(self.overview.opening.clone()), meter)?;
                Ok(SceneView { panes: self.panes(panes, &evidence, source, meter)?, sheet: Sheet::Explain(evidence) })
            }
            Tab::Play { selection, panes } => {
                self.work_out(result, meter).map_err(Halt::cause)?;
                let mut evidence = self.evidence(selection.clone().or(self.overview.roots.clone()), meter)?;
                // In the game it is the reader who finds the challenge.
                if let Some(inspection) = &mut evidence.inspection
                    && selection.as_ref().is_none_or(|selection| selection.challenge.is_none())
                {
                    inspection.duel = None;
                }
                Ok(SceneView { panes: self.panes(panes, &evidence, source, meter)?, sheet: Sheet::Play(evidence) })
            }
            Tab::Minimise { side, name } => {
                let (panes, text) = reduce(&self.sides[*side].model, result.relation, name, run)?;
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
        evidence: &EvidenceView,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<[PaneView; 2], Refusal> {
        let duel = evidence.inspection.as_ref().and_then(|inspection| inspection.duel.as_ref());
        let mut pane = |side: Side| {
            let needed = Needed {
                selected: evidence.selection.as_ref().map(|selection| selection.states[side].clone()),
                passed: duel.map_or_else(Vec::new, |duel| duel.states_passed(side).collect()),
            };
            let classes = &mut |tuple: &[State]| self.classes(side, tuple).unwrap_or_default();
            let view = |meter: &mut Meter| requests[side].view(&self.sides[side], source, needed, classes, meter);
            meter.within(allowance::PAGE_PART, view).map_err(Halt::cause)
        };
        Ok([pane(Side::Left)?, pane(Side::Right)?])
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
