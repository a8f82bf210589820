//! The transitions that the page lights in one graph.

use crate::picture::TransitionView;
use crate::states::{MOST_LISTED, tuple_id};
use serde::Serialize;
use sojourn_base::automaton::{Branch, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Numeral, Q};
use sojourn_relations::evidence::{Analysis, Edge, Passage, Path, Play};
use tsify::Tsify;

/// Limits on what is lit of one play or run: transitions, spans, and transitions on one path of a span.
const MOST_TRANSITIONS: usize = 2000;
const MOST_SPANS: usize = 12;
const MOST_TRANSITIONS_OF_PATH: usize = 400;

#[derive(Default, Serialize, Tsify)]
pub struct Lighting {
    /// The transitions outside reducible trees.
    branches: Vec<BranchView>,
    paths: Vec<PathView>,
}

/// One branch of a transition.
#[derive(Serialize, PartialEq, Eq, Hash, Tsify)]
pub struct BranchView {
    transition: TransitionView,
    target: String,
}

#[derive(Serialize, Tsify)]
pub struct PathView {
    duration: String,
    /// Absent past the horizon.
    time: Option<Numeral>,
    /// The position of the component that moves.
    mover: usize,
    branches: Vec<BranchView>,
    sums: Vec<Vec<Numeral>>,
}

impl Lighting {
    pub(crate) fn of_play(analysis: &Analysis, play: &Play, meter: &mut Meter) -> Work<Lighting> {
        Lighting::new(
            analysis,
            play.transitions().map(|(flow, transition)| (flow.state, transition, None)).collect(),
            meter,
        )
    }

    /// Lights the edges of a run, the last first, so that a long run loses its start and not its end.
    pub(crate) fn of_edges(analysis: &Analysis, edges: &[Edge], meter: &mut Meter) -> Work<Lighting> {
        Lighting::new(
            analysis,
            edges.iter().rev().map(|edge| (edge.source, edge.transition, Some(edge.branch))).collect(),
            meter,
        )
    }

    /// Each transition comes with its source, and with the one branch to light, or `None` for all.
    fn new(
        analysis: &Analysis,
        transitions: Vec<(State, Transition, Option<Branch>)>,
        meter: &mut Meter,
    ) -> Work<Lighting> {
        let (automaton, mut taken, mut paths, mut spans) =
            (&analysis.arena.automaton, Interner::default(), Vec::new(), 0);
        for (source, transition, branch) in transitions.into_iter().take(MOST_TRANSITIONS) {
            if automaton.label_id(transition) == LabelId::SPAN {
                let duration = branch.map(|branch| automaton.numbers.duration(branch.duration).to_string());
                spans += 1;
                let all =
                    if spans <= MOST_SPANS { path_views(analysis, source, transition, meter)? } else { Vec::new() };
                let wanted = all.into_iter().filter(|path| duration.as_ref().is_none_or(|it| *it == path.duration));
                paths.extend(wanted.take(MOST_LISTED));
            } else if let Some(passage) = analysis.passage(source, transition) {
                let all = automaton.branches(transition);
                taken.extend(branches(&passage, |at| branch.is_none_or(|branch| all[at] == branch)));
            }
        }
        Ok(Lighting { branches: taken.into_iter().collect(), paths })
    }

    /// The ids of the states that it passes.
    pub(crate) fn states(&self) -> impl Iterator<Item = String> {
        let branches = self.branches.iter().chain(self.paths.iter().flat_map(|path| &path.branches));
        branches.flat_map(|branch| [branch.transition.source.clone(), branch.target.clone()])
    }
}

/// The branches of a transition whose positions are `wanted`.
pub(crate) fn branches(
    Passage { source, label, targets }: &Passage,
    wanted: impl Fn(usize) -> bool,
) -> Vec<BranchView> {
    let transition = TransitionView::new(source, label, targets.iter().cloned());
    let chosen = targets.iter().enumerate().filter(|&(at, _)| wanted(at));
    chosen.map(|(_, (target, _))| BranchView { transition: transition.clone(), target: tuple_id(target) }).collect()
}

/// The paths of the tree behind a span. There are none if tracing them takes too long.
fn path_views(analysis: &Analysis, source: State, span: Transition, meter: &mut Meter) -> Work<Vec<PathView>> {
    let traced = meter.attempt(allowance::PAGE_PATHS, |meter| analysis.paths(source, span, meter))?;
    let Some((mover, paths)) = traced.flatten() else { return Ok(Vec::new()) };
    let view = |path: &Path| {
        let passages = path.passages.iter().take(MOST_TRANSITIONS_OF_PATH);
        PathView {
            duration: path.duration.to_string(),
            time: path.duration.numeral(),
            mover,
            branches: passages.flat_map(|(passage, on_path)| branches(passage, |at| on_path[at])).collect(),
            sums: path.sums.iter().map(|sum| sum.iter().map(Q::numeral).collect()).collect(),
        }
    };
    Ok(paths.iter().map(view).collect())
}
