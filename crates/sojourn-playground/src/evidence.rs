//! The evidence for one pair under one relation, and the Explain tab's view of it.

use crate::chart::ChartView;
use crate::components::ComponentPair;
use crate::counterexample::{CounterexampleView, counterexample_view, mismatch_views};
use crate::duels::{DuelView, chart};
use crate::formula::FoundFormula;
use crate::inspection::{Inspection, Selection, inspect};
use crate::models::Loaded;
use crate::naming::NamedSelection;
use crate::opening::best_match;
use crate::panes::Needed;
use crate::states::{Viewer, id};
use serde::Serialize;
use sojourn_base::automaton::{Network, Product, State};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::{Numeral, Q};
use sojourn_base::question::{Claim, Relation, Side};
use sojourn_relations::Pair;
use sojourn_relations::evidence::{Analysis, Counterexample, Narrator};
use std::rc::Rc;
use tsify::Tsify;

/// Up to this many states, the analysis for `eds` covers all of them, even those inside runs of delays.
const SMALL: usize = 300;

/// Each part is absent if the verdict is not exact, or if it is beyond the budget.
#[derive(Default)]
pub(crate) struct PairEvidence {
    /// The analysis of the whole models, with the classes if those are within the budget too.
    pub analysis: Option<Rc<Analysis>>,
    /// The counterexample for the roots, and the one for the pair of states that was last asked about.
    counterexample: Option<Counterexample>,
    other_counterexample: Option<Counterexample>,
    /// The formula for the roots, once it has been looked for.
    formula: Option<FoundFormula>,
    /// For large equivalent networks: what is shown in place of the classes.
    components: Option<Box<ComponentPair>>,
    /// What the Explain tab opens on: the most telling match if the roots are equivalent, or else the roots.
    opening: Option<Selection>,
    pub obstacle: EvidenceObstacle,
}

/// Why the classes are missing, if they are.
#[derive(Clone, Copy, Default, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum EvidenceObstacle {
    #[default]
    Size,
    /// The models are small, but their runs of delays have very many durations.
    Durations,
}

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct EvidenceView {
    /// Present if the classes are known to hold only up to this duration.
    horizon: Option<Numeral>,
    /// The states on show: the reader's choice, the current pair of a counterexample, or the opening pair.
    selection: Option<Selection>,
    /// The reader's choice, by names and by ids.
    pub(crate) chosen: Option<(NamedSelection, Selection)>,
    obstacle: EvidenceObstacle,
    counterexample: Option<CounterexampleView>,
    /// Absent if challenges do not reach those states.
    inspection: Option<Inspection>,
    pub(crate) duel: Option<DuelView>,
    pub(crate) chart: Option<ChartView>,
    /// Whether the pictures have the marks that show state labels as facts.
    pub(crate) marked: bool,
    /// Whether the classes are still to come.
    pub(crate) is_preview: bool,
}

/// All global states of a small network, and none of a larger one.
fn states_if_small(network: &Network, meter: &mut Meter) -> Work<Vec<Vec<State>>> {
    let mut product = Product::new(network);
    product.start();
    if !product.explore(SMALL, meter)? {
        return Ok(Vec::new());
    }
    let (_, tuples) = product.finish();
    Ok((0..tuples.len()).map(|state| tuples.get(State::new(state)).collect()).collect())
}

/// An analysis, classified if the budget allows. `extra_states` are as for [`Analysis::new`].
fn analysis(
    sides: [&Network; 2],
    relation: Relation,
    claim: Claim,
    extra_states: [Vec<Vec<State>>; 2],
    meter: &mut Meter,
) -> Work<Rc<Analysis>> {
    let mut analysis = Analysis::new(Pair::new(sides), relation, claim, extra_states, meter)?;
    meter.attempt(meter.left(), |meter| analysis.classify(meter))?;
    meter.attempt(meter.left(), |meter| analysis.confirm(claim, meter))?;
    Ok(Rc::new(analysis))
}

impl PairEvidence {
    /// The evidence without its classes, which may take far longer.
    pub fn new(models: &[Loaded; 2], relation: Relation, claim: Claim, meter: &mut Meter) -> Work<PairEvidence> {
        let (sides, mut evidence) = (models.each_ref().map(|side| &side.model.network), PairEvidence::default());
        if claim == Claim::Different {
            evidence.counterexample = meter
                .attempt(allowance::PAGE_PART, |meter| Counterexample::of_roots(sides, relation, meter))?
                .flatten();
        } else if relation.sums_delays() && models.iter().any(|side| side.size.states.is_none_or(|it| it > SMALL)) {
            let found = meter.attempt(allowance::PAGE_PREVIEW, |meter| ComponentPair::new(sides, meter))?;
            evidence.components = found.flatten().map(Box::new);
        }
        Ok(evidence)
    }

    /// Looks for a formula, unless that is done. `sides` are the models without any marks.
    pub fn find_formula(&mut self, sides: &[Loaded; 2], meter: &mut Meter) -> Work<()> {
        if let (None, Some(counterexample)) = (&self.formula, &self.counterexample) {
            self.formula = Some(FoundFormula::new(sides, counterexample, meter)?);
        }
        Ok(())
    }

    /// Whether it has something to show without the classes.
    pub fn has_preview(&self) -> bool {
        self.counterexample.is_some() || self.components.is_some()
    }

    pub fn forget_analysis(&mut self) {
        (self.analysis, self.opening, self.obstacle) = Default::default();
    }

    /// Adds the classes, and the match to open on.
    pub fn analyse(&mut self, models: &[Loaded; 2], relation: Relation, claim: Claim, meter: &mut Meter) -> Work<()> {
        self.forget_analysis();
        let sides = models.each_ref().map(|side| &side.model.network);
        // Do not hold up a counterexample for the classes: skip them for a huge model, and otherwise allow few steps.
        if self.counterexample.is_some() && models.iter().any(|side| side.size.states.is_none()) {
            return Ok(());
        }
        let steps = if self.counterexample.is_some() { allowance::PAGE_CLASSES } else { allowance::PAGE_PART };
        let is_small = models.iter().all(|side| side.size.states.is_some_and(|states| states <= SMALL));
        if relation.sums_delays() {
            let all = [states_if_small(sides[Side::Left], meter)?, states_if_small(sides[Side::Right], meter)?];
            if all.iter().any(|states| !states.is_empty()) {
                self.analysis = meter.attempt(steps, |meter| analysis(sides, relation, claim, all, meter))?;
            }
        }
        // States inside a loop of delays can have far more durations before the horizon than the roots have.
        if self.analysis.as_ref().is_none_or(|it| claim == Claim::Equivalent && it.horizon_of_classes().is_some()) {
            let steps = if is_small { allowance::PAGE_PART } else { steps };
            let reached = meter.attempt(steps, |meter| analysis(sides, relation, claim, Default::default(), meter))?;
            let is_surer = |new: &Rc<Analysis>| {
                new.horizon_of_classes().is_none() || self.analysis.as_ref().is_none_or(|old| new.horizon > old.horizon)
            };
            self.analysis = reached.filter(is_surer).or(self.analysis.take());
        }
        if is_small && relation.sums_delays() && self.analysis.as_ref().is_none_or(|it| it.horizon.is_some()) {
            self.obstacle = EvidenceObstacle::Durations;
        }
        let Some(analysis) = &self.analysis else { return Ok(()) };
        let roots = Selection { states: analysis.arena.roots().map(|root| id(analysis, root)), challenge: None };
        self.opening = match analysis.are_equivalent(analysis.arena.roots()) {
            true => meter
                .attempt(allowance::PAGE_PART, |meter| best_match(analysis, meter))?
                .map(|best| best.unwrap_or(roots)),
            false => Some(roots),
        };
        Ok(())
    }

    /// Whether it has next to nothing to show.
    pub fn is_poor(&self) -> bool {
        self.counterexample.is_none()
            && self.analysis.as_ref().is_none_or(|it| it.horizon_of_classes().is_some() && it.has_empty_span())
    }

    /// Whether the counterexample has two different rational functions that are equal at the text's valuation.
    pub fn has_coincidence(&self) -> bool {
        let all = self.counterexample.as_ref().map_or(Vec::new(), Counterexample::quantities);
        all.iter().any(|one| all.iter().any(|other| one != other && one.at_valuation() == other.at_valuation()))
    }

    /// The counterexample for the selected states. `None` if they are equivalent, or if a challenge is selected.
    fn counterexample(&mut self, selection: Option<&Selection>, meter: &mut Meter) -> Work<Option<&Counterexample>> {
        let (Some(selection), Some(analysis)) = (selection, &self.analysis) else {
            return Ok(self.counterexample.as_ref());
        };
        let states =
            selection.states_in(analysis).filter(|&it| selection.challenge.is_none() && !analysis.are_equivalent(it));
        let Some(states) = states else { return Ok(None) };
        if states == analysis.arena.roots() {
            return Ok(self.counterexample.as_ref());
        }
        let is_known = |counterexample: &Counterexample| {
            counterexample.start().map(|state| id(&counterexample.analysis, state)) == selection.states
        };
        if !self.other_counterexample.as_ref().is_some_and(is_known) {
            self.other_counterexample = meter
                .attempt(allowance::PAGE_PART, |meter| Counterexample::of_states(analysis, states, meter))?
                .flatten();
        }
        Ok(self.other_counterexample.as_ref())
    }

    /// The Explain tab's view. `step` is the position that the reader has picked in a counterexample's prefix.
    pub fn view(
        &mut self,
        titles: &[String; 2],
        selection: Option<&Selection>,
        step: Option<usize>,
        meter: &mut Meter,
    ) -> Work<EvidenceView> {
        let (analysis, selected) = (self.analysis.clone(), selection.or(self.opening.as_ref()).cloned());
        let horizon = analysis.as_ref().and_then(|analysis| analysis.horizon_of_classes()).map(Q::numeral);
        let mut view =
            EvidenceView { horizon, selection: selected, obstacle: self.obstacle, ..EvidenceView::default() };
        let formula = self.formula.clone();
        if let Some(counterexample) = self.counterexample(selection, meter)? {
            let viewer = Viewer {
                narrator: Narrator { analysis: &counterexample.analysis, titles },
                classified: analysis.as_deref(),
            };
            let (mut told, shown) = counterexample_view(viewer, counterexample, step, meter)?;
            told.formula = formula.filter(|_| counterexample.start() == counterexample.analysis.arena.roots());
            if told.shows_mismatch() {
                (view.duel, view.chart) = mismatch_views(viewer, counterexample, meter)?;
            }
            (view.counterexample, view.selection) = (Some(told), Some(shown));
        }
        let is_classified = analysis.as_ref().is_some_and(|analysis| analysis.classes(State(0)).is_some());
        if let Some(components) = self.components.as_mut().filter(|_| !is_classified)
            && let Some((duel, chart)) = components.views(meter)?
        {
            return Ok(EvidenceView { duel: Some(duel), chart, ..EvidenceView::default() });
        }
        let (Some(analysis), Some(selection)) = (&analysis, &view.selection) else { return Ok(view) };
        let viewer = Viewer { narrator: Narrator { analysis, titles }, classified: Some(analysis) };
        if let Some(duel) = selection.duel(analysis, meter)? {
            (view.duel, view.chart) = (Some(DuelView::told(viewer, &duel, meter)?), chart(viewer, &duel, meter)?);
        }
        if let Some(states) = selection.states_in(analysis) {
            let steps = if view.counterexample.is_some() { allowance::PAGE_CLASSES } else { allowance::PAGE_PART };
            view.inspection = meter.attempt(steps, |meter| inspect(viewer, states, meter))?;
        }
        Ok(view)
    }
}

impl EvidenceView {
    pub(crate) fn needed(&self, side: Side) -> Needed {
        let lit = self
            .duel
            .iter()
            .map(|duel| &duel.plays[side].lit)
            .chain(self.chart.iter().map(|chart| &chart.lit[side]))
            .chain(self.counterexample.iter().map(|counterexample| &counterexample.lit[side]));
        Needed::new(
            self.selection.as_ref().map(|it| it.states[side].clone()),
            lit.flat_map(|lit| lit.states()).collect(),
        )
    }
}
