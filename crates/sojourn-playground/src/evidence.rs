//! The evidence for one pair under one relation, and the Explain tab's view of it.

use crate::duels::DuelView;
use crate::inspection::{Inspection, Selection, inspect};
use crate::models::Loaded;
use crate::opening::best_match;
use crate::panes::Needed;
use crate::states::{Viewer, id};
use crate::story::{StoryView, story_view};
use serde::Serialize;
use sojourn_base::automaton::{Network, Product, State};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_base::question::{Claim, Relation, Side};
use sojourn_relations::Pair;
use sojourn_relations::evidence::{Narrator, Story, Study};
use std::rc::Rc;
use tsify::Tsify;

/// Up to this many states, `eds` is studied on all of them, even those inside runs of delays.
const SMALL: usize = 300;

/// Each part is absent if the verdict is not exact, or if it is beyond the budget.
#[derive(Default)]
pub(crate) struct Evidence {
    /// Of the whole models, with the classes if those are within the budget too.
    pub study: Option<Rc<Study>>,
    /// For roots that differ: why. And the same for the two states that were last asked about.
    story: Option<Story>,
    other_story: Option<Story>,
    /// For equivalent roots, the most telling match. Otherwise the roots.
    opening: Option<Selection>,
}

#[derive(Default, Serialize, Tsify)]
pub struct EvidenceView {
    /// The duration up to which classes are worked out.
    horizon: Option<String>,
    /// The states on show: the reader's, or where a story has come to, or those that the tab opens with.
    selection: Option<Selection>,
    story: Option<StoryView>,
    /// Absent if challenges do not reach those states.
    inspection: Option<Inspection>,
    duel: Option<DuelView>,
    /// Whether the pictures have the marks that show state labels as facts.
    pub(crate) marked: bool,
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

/// With its classes if those are within the budget. `extra_states` are as for [`Study::new`].
fn study(
    sides: [&Network; 2],
    relation: Relation,
    claim: Claim,
    extra_states: [Vec<Vec<State>>; 2],
    meter: &mut Meter,
) -> Work<Rc<Study>> {
    let mut study = Study::new(Pair::new(sides), relation, claim, extra_states, meter)?;
    meter.attempt(meter.left(), |meter| study.classify(meter))?;
    Ok(Rc::new(study))
}

impl Evidence {
    pub fn new(models: &[Loaded; 2], relation: Relation, claim: Claim, meter: &mut Meter) -> Work<Evidence> {
        let (sides, mut evidence) = (models.each_ref().map(|side| &side.model.network), Evidence::default());
        if claim == Claim::Different {
            evidence.story =
                meter.attempt(allowance::PAGE_PART, |meter| Story::of_roots(sides, relation, meter))?.flatten();
        }
        // A story that is there should not wait long for the classes, nor at all for those of countless states.
        if evidence.story.is_some() && models.iter().any(|side| side.size.states.is_none()) {
            return Ok(evidence);
        }
        let steps = if evidence.story.is_some() { allowance::PAGE_CLASSES } else { allowance::PAGE_PART };
        if relation.sums_delays() {
            let all = [states_if_small(sides[Side::Left], meter)?, states_if_small(sides[Side::Right], meter)?];
            if all.iter().any(|states| !states.is_empty()) {
                evidence.study = meter.attempt(steps, |meter| study(sides, relation, claim, all, meter))?;
            }
        }
        // States inside a loop of delays can have far more durations before the horizon than the roots have.
        if evidence.study.as_ref().is_none_or(|study| claim == Claim::Equivalent && study.has_empty_span()) {
            let is_small = models.iter().all(|side| side.size.states.is_some_and(|states| states <= SMALL));
            let steps = if is_small { allowance::PAGE_PART } else { steps };
            let reached = meter.attempt(steps, |meter| study(sides, relation, claim, Default::default(), meter))?;
            let sees_further = |new: &Rc<Study>| evidence.study.as_ref().is_none_or(|old| new.horizon > old.horizon);
            evidence.study = reached.filter(sees_further).or(evidence.study);
        }
        let Some(study) = &evidence.study else { return Ok(evidence) };
        let roots = Selection { states: study.arena.roots().map(|root| id(study, root)), challenge: None };
        evidence.opening = match study.are_equivalent(study.arena.roots()) {
            true => {
                meter.attempt(allowance::PAGE_PART, |meter| best_match(study, meter))?.map(|best| best.unwrap_or(roots))
            }
            false => Some(roots),
        };
        Ok(evidence)
    }

    /// Whether it has next to nothing to show.
    pub fn is_poor(&self) -> bool {
        self.story.is_none() && self.study.as_ref().is_none_or(|study| study.has_empty_span())
    }

    /// Whether the story holds two formulas against each other that are equal at the point of their symbols.
    pub fn has_coincidence(&self) -> bool {
        let all = self.story.as_ref().map_or(Vec::new(), Story::quantities);
        all.iter().any(|one| all.iter().any(|other| one != other && one.at_point() == other.at_point()))
    }

    /// Why the selected states differ, unless they do not, or a challenge is selected.
    fn story(&mut self, selection: Option<&Selection>, meter: &mut Meter) -> Work<Option<&Story>> {
        let (Some(selection), Some(study)) = (selection, &self.study) else { return Ok(self.story.as_ref()) };
        let states =
            selection.states_in(study).filter(|&it| selection.challenge.is_none() && !study.are_equivalent(it));
        let Some(states) = states else { return Ok(None) };
        if states == study.arena.roots() {
            return Ok(self.story.as_ref());
        }
        let is_known = |story: &Story| story.start().map(|state| id(&story.study, state)) == selection.states;
        if !self.other_story.as_ref().is_some_and(is_known) {
            self.other_story =
                meter.attempt(allowance::PAGE_PART, |meter| Story::of_states(study, states, meter))?.flatten();
        }
        Ok(self.other_story.as_ref())
    }

    /// `step` is the one on the way of a story that the reader has picked.
    pub fn view(
        &mut self,
        titles: &[String; 2],
        selection: Option<&Selection>,
        step: Option<usize>,
        meter: &mut Meter,
    ) -> Work<EvidenceView> {
        let (study, selected) = (self.study.clone(), selection.or(self.opening.as_ref()).cloned());
        let horizon = study.as_ref().and_then(|study| study.horizon.as_ref()).map(Q::numeral);
        let mut view = EvidenceView { horizon, selection: selected, ..EvidenceView::default() };
        if let Some(story) = self.story(selection, meter)? {
            let viewer = Viewer { narrator: Narrator { study: &story.study, titles }, classified: study.as_deref() };
            let (story, shown, duel) = story_view(viewer, story, step, meter)?;
            (view.story, view.selection, view.duel) = (Some(story), Some(shown), duel);
        }
        let (Some(study), Some(selection)) = (&study, &view.selection) else { return Ok(view) };
        let viewer = Viewer { narrator: Narrator { study, titles }, classified: Some(study) };
        if let Some(duel) = selection.duel(study, meter)? {
            view.duel = Some(DuelView::told(viewer, duel, meter)?);
        }
        if let Some(states) = selection.states_in(study) {
            let steps = if view.story.is_some() { allowance::PAGE_CLASSES } else { allowance::PAGE_PART };
            view.inspection = meter.attempt(steps, |meter| inspect(viewer, states, meter))?;
        }
        Ok(view)
    }
}

impl EvidenceView {
    pub(crate) fn needed(&self, side: Side) -> Needed {
        let lit =
            self.duel.iter().map(|duel| &duel.plays[side].lit).chain(self.story.iter().map(|story| &story.lit[side]));
        Needed::new(
            self.selection.as_ref().map(|it| it.states[side].clone()),
            lit.flat_map(|lit| lit.states()).collect(),
        )
    }
}
