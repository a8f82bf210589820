//! A challenge and its answer, with the steps and paths that the page lights.

use super::picture::StepView;
use super::states::{MOST_LISTED, StateView, partner, tuple_id};
use crate::automaton::{LabelId, State, Step};
use crate::budget::{Meter, Work, allowance};
use crate::collections::Interner;
use crate::evidence::{Duel, Narrator, Passage, Path, Play, Study};
use crate::number::Q;
use crate::question::Side;
use crate::relations::weak::Stage;
use serde::Serialize;

/// The most that is reported of one play.
const MOST_STEPS: usize = 2000;
const MOST_ENDS: usize = 4000;
const MOST_STEPS_OF_PATH: usize = 400;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct DuelView {
    text: String,
    matched: bool,
    challenger: Side,
    /// The number of the challenge, if it is a single step of the challenger.
    number: Option<usize>,
    /// Left and right.
    plays: [PlayView; 2],
    /// For a span: its durations in order.
    durations: Vec<DurationView>,
    /// The left and right state whose difference this one comes down to.
    cause: Option<[StateView; 2]>,
    /// Where a game can go on from a matched challenge: pairs of equivalent states, left and right.
    next_pairs: Vec<[StateView; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct DurationView {
    duration: String,
    /// Whether the sides disagree on it.
    differs: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PlayView {
    start: StateView,
    /// The steps outside reducible trees.
    branches: Vec<BranchView>,
    ends: Vec<EndView>,
    /// The steps or spans that are mixed, with their weights.
    parts: Vec<(String, String)>,
    paths: Vec<PathView>,
}

/// One branch of a step.
#[derive(Serialize, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct BranchView {
    step: StepView,
    target: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct EndView {
    duration: String,
    state: StateView,
    probability: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PathView {
    duration: String,
    /// The position of the component that moves.
    mover: usize,
    branches: Vec<BranchView>,
    sums: Vec<Vec<String>>,
}

impl DuelView {
    /// The ids of the states that one side passes, each once.
    pub(super) fn states_passed(&self, side: Side) -> impl Iterator<Item = String> {
        let play = &self.plays[side];
        let branches = play.branches.iter().chain(play.paths.iter().flat_map(|path| &path.branches));
        let ids = branches.flat_map(|branch| [branch.step.source.clone(), branch.target.clone()]);
        ids.collect::<Interner<String>>().into_iter()
    }
}

/// The position of a challenge among the steps of its state, if it is a single step.
pub(super) fn number(study: &Study, challenge: &Play) -> Option<usize> {
    let step = challenge.steps().next().filter(|_| challenge.steps().count() == 1)?.1;
    study.arena.automaton.steps(challenge.start).position(|other| other == step)
}

/// The states in which a play ends before the horizon.
pub(super) fn timely_ends(study: &Study, play: &Play) -> Vec<State> {
    let timely = play.timely_ends(&study.arena.automaton);
    timely.map(|(_, state)| state).collect::<Interner<State>>().into_iter().take(MOST_LISTED).collect()
}

/// Each end of a matched duel with a partner, which is an end of the other play unless the state is vanishing.
fn next_pairs(study: &Study, duel: &Duel) -> Interner<[State; 2]> {
    if duel.gap.is_some() {
        return Interner::default();
    }
    let (challenge, answer) = (timely_ends(study, &duel.challenge), timely_ends(study, &duel.answer));
    let pair = |state: State, near: &[State]| Some(study.by_side(state, [state, partner(study, state, near)?]));
    let pairs = challenge.iter().map(|&end| pair(end, &answer)).chain(answer.iter().map(|&end| pair(end, &challenge)));
    pairs.flatten().collect()
}

pub(super) fn duel_view(narrator: &Narrator, duel: &Duel, meter: &mut Meter) -> Work<DuelView> {
    let (study, first) = (narrator.study, duel.challenge.start);
    let plays = [
        play_view(narrator, &duel.challenge, duel.label, meter)?,
        play_view(narrator, &duel.answer, duel.label, meter)?,
    ];
    let numbers = &study.arena.automaton.numbers;
    Ok(DuelView {
        text: narrator.sentence(duel),
        matched: duel.gap.is_none(),
        challenger: study.side(first),
        number: number(study, &duel.challenge),
        plays: study.by_side(first, plays),
        durations: duel
            .durations(&study.arena.automaton)
            .into_iter()
            .map(|duration| DurationView {
                duration: numbers.duration(duration).to_string(),
                differs: duel.differs_at(duration),
            })
            .collect(),
        cause: duel.cause().map(|pair| study.by_side(first, pair).map(|state| StateView::new(narrator, state))),
        next_pairs: next_pairs(study, duel)
            .into_iter()
            .map(|pair| pair.map(|state| StateView::new(narrator, state)))
            .collect(),
    })
}

/// Those branches of a step that are `wanted`, by their positions.
fn branches(Passage { source, label, targets }: &Passage, wanted: impl Fn(usize) -> bool) -> Vec<BranchView> {
    let step = StepView::new(source, label, targets.iter().cloned());
    let chosen = targets.iter().enumerate().filter(|&(at, _)| wanted(at));
    chosen.map(|(_, (target, _))| BranchView { step: step.clone(), target: tuple_id(target) }).collect()
}

fn play_view(narrator: &Narrator, play: &Play, label: LabelId, meter: &mut Meter) -> Work<PlayView> {
    let (study, automaton) = (narrator.study, &narrator.study.arena.automaton);
    let (mut taken, mut parts, mut paths) = (Interner::default(), Vec::new(), Vec::new());
    for (flow, step) in play.steps().take(MOST_STEPS) {
        if automaton.label_id(step) == label && flow.stage == Stage::Before && parts.len() < MOST_LISTED {
            let title = narrator.title(label, &Play::single(automaton, flow.state, Some(step)));
            parts.push((flow.mass.to_string(), format!("`{}`: {title}", narrator.plain_name(flow.state))));
        }
        if automaton.label_id(step) == LabelId::SPAN {
            paths.extend(path_views(study, flow.state, step, meter)?);
        } else if let Some(passage) = study.passage(flow.state, step) {
            taken.extend(branches(&passage, |_| true));
        }
    }
    let ends = play.ends.iter().take(MOST_ENDS).map(|((duration, state), mass)| EndView {
        duration: automaton.numbers.duration(*duration).to_string(),
        state: StateView::new(narrator, *state),
        probability: mass.to_string(),
    });
    let start = StateView::new(narrator, play.start);
    Ok(PlayView { start, branches: taken.into_iter().collect(), ends: ends.collect(), parts, paths })
}

/// The paths of the tree behind a span. There are none if tracing them takes too long.
fn path_views(study: &Study, source: State, span: Step, meter: &mut Meter) -> Work<Vec<PathView>> {
    let traced = meter.attempt(allowance::PAGE_PATHS, |meter| study.paths(source, span, meter))?;
    let Some((mover, paths)) = traced.flatten() else { return Ok(Vec::new()) };
    let view = |path: &Path| {
        let passages = path.passages.iter().take(MOST_STEPS_OF_PATH);
        PathView {
            duration: path.duration.to_string(),
            mover,
            branches: passages.flat_map(|(passage, on_path)| branches(passage, |at| on_path[at])).collect(),
            sums: path.sums.iter().map(|sum| sum.iter().map(Q::to_string).collect()).collect(),
        }
    };
    Ok(paths.iter().take(MOST_LISTED).map(view).collect())
}
