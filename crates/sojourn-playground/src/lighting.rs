//! The steps that the page lights in one graph.

use crate::picture::StepView;
use crate::states::{MOST_LISTED, tuple_id};
use serde::Serialize;
use sojourn_base::automaton::{Branch, LabelId, State, Step};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_relations::evidence::{Hop, Passage, Path, Play, Study};
use tsify::Tsify;

/// The most that is lit of one play or run.
const MOST_STEPS: usize = 2000;
const MOST_SPANS: usize = 12;
const MOST_STEPS_OF_PATH: usize = 400;

#[derive(Default, Serialize, Tsify)]
pub struct Lighting {
    /// The steps outside reducible trees.
    branches: Vec<BranchView>,
    paths: Vec<PathView>,
}

/// One branch of a step.
#[derive(Serialize, PartialEq, Eq, Hash, Tsify)]
pub struct BranchView {
    step: StepView,
    target: String,
}

#[derive(Serialize, Tsify)]
pub struct PathView {
    duration: String,
    /// The position of the component that moves.
    mover: usize,
    branches: Vec<BranchView>,
    sums: Vec<Vec<String>>,
}

impl Lighting {
    pub(crate) fn of_play(study: &Study, play: &Play, meter: &mut Meter) -> Work<Lighting> {
        Lighting::new(study, play.steps().map(|(flow, step)| (flow.state, step, None)).collect(), meter)
    }

    /// Of a long run, the end matters most.
    pub(crate) fn of_hops(study: &Study, hops: &[Hop], meter: &mut Meter) -> Work<Lighting> {
        Lighting::new(study, hops.iter().rev().map(|hop| (hop.source, hop.step, Some(hop.branch))).collect(), meter)
    }

    /// Each step comes with its source, and with its branch unless all are lit.
    fn new(study: &Study, steps: Vec<(State, Step, Option<Branch>)>, meter: &mut Meter) -> Work<Lighting> {
        let (automaton, mut taken, mut paths, mut spans) = (&study.arena.automaton, Interner::default(), Vec::new(), 0);
        for (source, step, branch) in steps.into_iter().take(MOST_STEPS) {
            if automaton.label_id(step) == LabelId::SPAN {
                let duration = branch.map(|branch| automaton.numbers.duration(branch.duration).numeral());
                spans += 1;
                let all = if spans <= MOST_SPANS { path_views(study, source, step, meter)? } else { Vec::new() };
                let wanted = all.into_iter().filter(|path| duration.as_ref().is_none_or(|it| *it == path.duration));
                paths.extend(wanted.take(MOST_LISTED));
            } else if let Some(passage) = study.passage(source, step) {
                let all = automaton.branches(step);
                taken.extend(branches(&passage, |at| branch.is_none_or(|branch| all[at] == branch)));
            }
        }
        Ok(Lighting { branches: taken.into_iter().collect(), paths })
    }

    /// The ids of the states that it passes.
    pub(crate) fn states(&self) -> impl Iterator<Item = String> {
        let branches = self.branches.iter().chain(self.paths.iter().flat_map(|path| &path.branches));
        branches.flat_map(|branch| [branch.step.source.clone(), branch.target.clone()])
    }
}

/// Those branches of a step that are `wanted`, by their positions.
pub(crate) fn branches(
    Passage { source, label, targets }: &Passage,
    wanted: impl Fn(usize) -> bool,
) -> Vec<BranchView> {
    let step = StepView::new(source, label, targets.iter().cloned());
    let chosen = targets.iter().enumerate().filter(|&(at, _)| wanted(at));
    chosen.map(|(_, (target, _))| BranchView { step: step.clone(), target: tuple_id(target) }).collect()
}

/// The paths of the tree behind a span. There are none if tracing them takes too long.
fn path_views(study: &Study, source: State, span: Step, meter: &mut Meter) -> Work<Vec<PathView>> {
    let traced = meter.attempt(allowance::PAGE_PATHS, |meter| study.paths(source, span, meter))?;
    let Some((mover, paths)) = traced.flatten() else { return Ok(Vec::new()) };
    let view = |path: &Path| {
        let passages = path.passages.iter().take(MOST_STEPS_OF_PATH);
        PathView {
            duration: path.duration.numeral(),
            mover,
            branches: passages.flat_map(|(passage, on_path)| branches(passage, |at| on_path[at])).collect(),
            sums: path.sums.iter().map(|sum| sum.iter().map(Q::numeral).collect()).collect(),
        }
    };
    Ok(paths.iter().map(view).collect())
}
