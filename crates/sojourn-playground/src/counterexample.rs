//! The view of a counterexample: why two states differ, with one joint move of its prefix on show.

use crate::chart::ChartView;
use crate::duels::{DuelView, chart};
use crate::formula::FoundFormula;
use crate::inspection::Selection;
use crate::lighting::Lighting;
use crate::states::Viewer;
use serde::Serialize;
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::question::Side;
use sojourn_relations::evidence::{Chart, Counterexample, Edge, JointMove, Prose};
use tsify::Tsify;

#[derive(Serialize, Tsify)]
pub struct CounterexampleView {
    summary: Prose,
    /// A known cause, and the example that shows it.
    cause: Option<(Prose, String)>,
    /// Absent unless the two states are the roots.
    pub(crate) formula: Option<FoundFormula>,
    /// The joint moves that lead to the mismatch. Equal ones in a row make one entry.
    prefix: Vec<Prose>,
    /// The position in `prefix` of the entry on show, and its description. Absent while the mismatch is on show.
    step: Option<(usize, Prose)>,
    /// What to light in the left and the right graph.
    pub(crate) lit: [Lighting; 2],
}

/// The view, and the two states on show. `step` is a position in the prefix.
pub(crate) fn counterexample_view(
    viewer: Viewer,
    counterexample: &Counterexample,
    step: Option<usize>,
    meter: &mut Meter,
) -> Work<(CounterexampleView, Selection)> {
    let (narrator, groups) = (viewer.narrator, viewer.narrator.groups(&counterexample.prefix));
    let chosen = step.and_then(|at| Some((at, groups.get(at)?.clone())));
    let joint_moves = match &chosen {
        Some((_, joint_moves)) => &counterexample.prefix[joint_moves.clone()],
        None if counterexample.is_of_actions() => &counterexample.prefix[..],
        None => &[],
    };
    let mut light = |side: Side| {
        let last = chosen.is_none().then_some(&counterexample.mismatch.edges[side]);
        let edges: Vec<Edge> =
            joint_moves.iter().map(|joint_move| &joint_move.edges[side]).chain(last).flatten().copied().collect();
        Lighting::of_edges(&counterexample.analysis, &edges, meter)
    };
    let lit = [light(Side::Left)?, light(Side::Right)?];
    let states = if chosen.is_some() { joint_moves[0].from } else { counterexample.mismatch.states };
    let view = CounterexampleView {
        summary: narrator.summary(counterexample),
        cause: counterexample.cause.as_ref().map(|cause| (narrator.cause(cause), cause.example().into())),
        formula: None,
        prefix: groups
            .iter()
            .map(|group| narrator.group(&JointMove::observations(&counterexample.prefix[group.clone()])))
            .collect(),
        step: chosen.map(|(at, joint_moves)| (at, narrator.tell(&counterexample.arrival(joint_moves)))),
        lit,
    };
    let selection = Selection { states: states.map(|state| viewer.id(state)), challenge: None };
    Ok((view, selection))
}

impl CounterexampleView {
    pub(crate) fn shows_mismatch(&self) -> bool {
        self.step.is_none()
    }
}

/// The duel and the chart of a counterexample's mismatch, as far as it has them.
pub(crate) fn mismatch_views(
    viewer: Viewer,
    Counterexample { analysis, mismatch, .. }: &Counterexample,
    meter: &mut Meter,
) -> Work<(Option<DuelView>, Option<ChartView>)> {
    if let Some(duel) = &mismatch.duel {
        return Ok((Some(DuelView::bare(viewer, duel, meter)?), chart(viewer, duel, meter)?));
    }
    let Some(starts) = mismatch.waits else { return Ok((None, None)) };
    let draw = |meter: &mut Meter| Chart::of_states(analysis, starts, &|side, at| viewer.classes_at(side, at), meter);
    Ok((None, meter.attempt(allowance::PAGE_PART, draw)?.flatten().map(ChartView::new)))
}
