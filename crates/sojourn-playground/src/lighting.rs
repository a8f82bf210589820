//! The transitions that the page lights in one graph.

use crate::picture::TransitionView;
use crate::states::tuple_id;
use serde::Serialize;
use sojourn_base::automaton::{Branch, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::collections::Interner;
use sojourn_base::number::Duration;
use sojourn_relations::evidence::{Analysis, Edge, Passage, Play, TakenBranch, Wait};
use tsify::Tsify;

/// Limits on what is lit of one play or run: transitions, and spans.
const MOST_TRANSITIONS: usize = 2000;
const MOST_SPANS: usize = 12;

#[derive(Default, Serialize, Tsify)]
pub struct Lighting {
    branches: Vec<BranchView>,
}

/// One branch of a transition.
#[derive(Serialize, PartialEq, Eq, Hash, Tsify)]
pub struct BranchView {
    transition: TransitionView,
    target: String,
    /// Inside a reducible tree: the position of the component that moves.
    #[tsify(optional)]
    mover: Option<usize>,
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

    /// The branches keep their positions.
    pub(crate) fn of_branches(branches: &[TakenBranch]) -> Lighting {
        Lighting { branches: branches.iter().map(branch_view).collect() }
    }

    /// Each transition comes with its source, and with the one branch to light, or `None` for all.
    fn new(
        analysis: &Analysis,
        transitions: Vec<(State, Transition, Option<Branch>)>,
        meter: &mut Meter,
    ) -> Work<Lighting> {
        let (automaton, mut taken, mut spans) = (&analysis.arena.automaton, Interner::default(), 0);
        for (source, transition, branch) in transitions.into_iter().take(MOST_TRANSITIONS) {
            if automaton.label_id(transition) == LabelId::SPAN {
                spans += 1;
                let trace = |meter: &mut Meter| {
                    let wait = Wait::of_play(analysis, &Play::single(automaton, source, Some(transition)), meter)?;
                    match branch.map(|branch| automaton.numbers.duration(branch.duration)) {
                        Some(Duration::At(duration)) => wait.branches_at(&duration, meter),
                        Some(Duration::Later) | None => Ok(wait.branches()),
                    }
                };
                let traced = if spans <= MOST_SPANS { meter.attempt(allowance::PAGE_PATHS, trace)? } else { None };
                taken.extend(traced.iter().flatten().map(branch_view));
            } else if let Some(passage) = analysis.passage(source, transition) {
                let all = automaton.branches(transition);
                taken.extend(branches(&passage, |at| branch.is_none_or(|branch| all[at] == branch)));
            }
        }
        Ok(Lighting { branches: taken.into_iter().collect() })
    }

    /// The ids of the states that it passes.
    pub(crate) fn states(&self) -> impl Iterator<Item = String> {
        self.branches.iter().flat_map(|branch| [branch.transition.source.clone(), branch.target.clone()])
    }
}

fn transition_view(Passage { source, label, targets }: &Passage) -> TransitionView {
    TransitionView::new(source, label, targets.iter().cloned())
}

fn branch_view(TakenBranch { passage, target, mover }: &TakenBranch) -> BranchView {
    BranchView { transition: transition_view(passage), target: tuple_id(target), mover: *mover }
}

/// The branches of a transition whose positions are `wanted`.
pub(crate) fn branches(passage: &Passage, wanted: impl Fn(usize) -> bool) -> Vec<BranchView> {
    let (transition, chosen) =
        (transition_view(passage), passage.targets.iter().enumerate().filter(|&(at, _)| wanted(at)));
    let view = |(_, (target, _)): (_, &(Vec<State>, _))| BranchView {
        transition: transition.clone(),
        target: tuple_id(target),
        mover: None,
    };
    chosen.map(view).collect()
}
