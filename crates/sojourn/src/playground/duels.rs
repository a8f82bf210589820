//! A challenge and its answer, with the edges and paths that the page lights.

use super::MOST_LISTED;
use super::pictures::step_key;
use super::states::{StateView, partner, state_id, state_view};
use crate::automaton::{Label, LabelId, State};
use crate::budget::{Meter, Work, allowance};
use crate::collections::Interner;
use crate::evidence::{Duel, Narrator, Passage, Play, Study};
use crate::number::Q;
use crate::question::Side;
use crate::relations::weak::Stage;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct DuelView {
    text: String,
    matched: bool,
    challenger: Side,
    /// The number of the challenge, if it is a single step of the challenger.
    number: Option<usize>,
    /// Left and right.
    plays: [PlayView; 2],
    /// For a span: its durations in order, each with whether the sides disagree on it.
    durations: Vec<(String, bool)>,
    /// The left and right state whose difference this one comes down to.
    cause: Option<[StateView; 2]>,
    /// Where a game can go on from a matched challenge: pairs of equivalent states, left and right.
    outcomes: Vec<[StateView; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PlayView {
    start: StateView,
    /// The steps outside reducible trees.
    edges: Vec<Edge>,
    ends: Vec<End>,
    /// The steps or spans that are mixed, with their weights.
    parts: Vec<(String, String)>,
    paths: Vec<PathView>,
}

/// One branch of a step.
#[derive(Serialize, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Edge {
    key: String,
    source: String,
    target: String,
    /// Absent for a timed step.
    action: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct End {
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
    edges: Vec<Edge>,
    sums: Vec<Vec<String>>,
}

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
fn outcomes(study: &Study, duel: &Duel) -> Interner<[State; 2]> {
    let (challenge, answer) = (timely_ends(study, &duel.challenge), timely_ends(study, &duel.answer));
    let pair =
        |state: State, near: &[State]| Some(study.by_side(state, [state, partner(study, state, near.to_vec())?]));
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
            .map(|duration| (numbers.duration(duration).to_string(), duel.differs_at(duration)))
            .collect(),
        cause: duel.cause().map(|pair| study.by_side(first, pair).map(|state| state_view(narrator, state))),
        outcomes: (duel.gap.is_none().then(|| outcomes(study, duel)).into_iter().flatten())
            .map(|pair| pair.map(|state| state_view(narrator, state)))
            .collect(),
    })
}

fn edges(Passage { source, label, targets }: &Passage, wanted: impl Fn(usize) -> bool) -> Vec<Edge> {
    let (key, action) = (
        step_key(source, label, targets.iter().cloned()),
        matches!(label, Label::Tau | Label::Action(_)).then(|| label.to_string()),
    );
    let edge = |target: &[State]| Edge {
        key: key.clone(),
        source: state_id(source),
        target: state_id(target),
        action: action.clone(),
    };
    targets.iter().enumerate().filter(|&(at, _)| wanted(at)).map(|(_, (target, _))| edge(target)).collect()
}

fn play_view(narrator: &Narrator, play: &Play, label: LabelId, meter: &mut Meter) -> Work<PlayView> {
    let (study, automaton) = (narrator.study, &narrator.study.arena.automaton);
    let (mut all_edges, mut parts, mut paths) = (Interner::default(), Vec::new(), Vec::new());
    for (flow, step) in play.steps().take(50 * MOST_LISTED) {
        if automaton.label_id(step) == label && flow.stage == Stage::Before && parts.len() < MOST_LISTED {
            let title = narrator.title(label, &Play::single(automaton, flow.state, Some(step)));
            parts.push((flow.mass.to_string(), format!("`{}`: {title}", narrator.plain_name(flow.state))));
        }
        if automaton.label_id(step) != LabelId::SPAN {
            all_edges.extend(study.passage(flow.state, step).iter().flat_map(|passage| edges(passage, |_| true)));
        } else if let Some((mover, traced)) =
            meter.attempt(allowance::PAGE_PATHS, |meter| study.paths(flow.state, step, meter))?.flatten()
        {
            paths.extend(traced.into_iter().take(MOST_LISTED).map(|path| {
                PathView {
                    duration: path.duration.to_string(),
                    mover,
                    edges: path
                        .passages
                        .iter()
                        .take(10 * MOST_LISTED)
                        .flat_map(|(passage, on_path)| edges(passage, |at| on_path[at]))
                        .collect(),
                    sums: path.sums.iter().map(|sum| sum.iter().map(Q::to_string).collect()).collect(),
                }
            }));
        }
    }
    let ends = play.ends.iter().take(100 * MOST_LISTED).map(|((duration, state), mass)| End {
        duration: automaton.numbers.duration(*duration).to_string(),
        state: state_view(narrator, *state),
        probability: mass.to_string(),
    });
    Ok(PlayView {
        start: state_view(narrator, play.start),
        edges: all_edges.into_iter().collect(),
        ends: ends.collect(),
        parts,
        paths,
    })
}
