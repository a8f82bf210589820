//! Selections, challenges and their answers, as the page shows them.

use super::pictures::{parse_id, step_key};
use super::workbench::Desk;
use super::{Answer, Subject, Workbench, state_id};
use crate::automaton::{Label, LabelId, State, Step};
use crate::budget::{Meter, Work};
use crate::evidence::{Duel, Narrator, Passage, Play, Study};
use crate::index::Interner;
use crate::number::Q;
use crate::relations::Origin;
use crate::report::explanation::duration_text;
use serde::{Deserialize, Serialize};

/// No list on the page is longer.
const MOST_LISTED: usize = 40;
/// The search for a span to show first looks at this many pairs.
const PAIRS_TO_SEARCH: usize = 12;
/// The steps for tracing the paths of one duel.
const STEPS_FOR_PATHS: u64 = 10_000_000;

/// Two states, left and right, and the side and number of a challenge. Without one, it asks why the two differ.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Selection {
    states: [String; 2],
    #[serde(default)]
    challenge: Option<(usize, usize)>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Inspection {
    states: [StateView; 2],
    /// Absent if the classes are not known.
    equivalent: Option<bool>,
    challenges: Vec<ChallengeView>,
    /// How many more challenges there are.
    unlisted: usize,
    duel: Option<DuelView>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct StateView {
    id: String,
    name: String,
    classes: Vec<(u32, String)>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct ChallengeView {
    side: usize,
    number: usize,
    title: String,
    /// In a network, the positions of the components that move.
    movers: Vec<usize>,
    answered: bool,
    /// The classes of its first few outcomes.
    reaches: Vec<Vec<(u32, String)>>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct DuelView {
    text: String,
    matched: bool,
    challenger: usize,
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

pub(super) fn classes(study: &Study, state: State) -> Vec<(u32, String)> {
    study
        .classes(state)
        .into_iter()
        .flat_map(|mix| mix.iter().map(|((_, class), mass)| (*class, mass.to_string())))
        .collect()
}

/// A state that no graph shows goes by its number in the arena.
fn id(study: &Study, state: State) -> String {
    match study.arena.origin(state) {
        Origin::State { tuple, .. } => state_id(&tuple),
        _ => format!("#{}", state.0),
    }
}

fn find(study: &Study, side: usize, id: &str) -> Option<State> {
    match id.strip_prefix('#') {
        Some(number) => {
            number.parse().ok().map(State).filter(|&s| s.index() < study.arena.automaton.len() && study.side(s) == side)
        }
        None => study.arena.find(side, &parse_id(id, &study.sides[side])?),
    }
}

fn number(study: &Study, challenge: &Play) -> Option<usize> {
    let step = challenge.steps().next().filter(|_| challenge.steps().count() == 1)?.1;
    study.arena.automaton.steps(challenge.start).position(|other| other == step)
}

impl Selection {
    /// The roots, and what to show first: the start of the story, or the nearest span with the most durations.
    pub(super) fn first(study: &Study, differ: bool, meter: &mut Meter) -> Work<[Selection; 2]> {
        let roots = || Selection { states: study.arena.roots().map(|root| id(study, root)), challenge: None };
        let automaton = &study.arena.automaton;
        let duels = if differ { Vec::new() } else { study.matches(PAIRS_TO_SEARCH, meter)? };
        let interest =
            |duel: &&Duel| std::cmp::Reverse((duel.durations(automaton).len().min(2), duel.answer.steps().count() > 1));
        let is_move = |duel: &&Duel| automaton.labels[duel.label] != Label::REST;
        let best = duels.iter().filter(is_move).min_by_key(interest).and_then(|duel| {
            let start = duel.challenge.start;
            let states = study.by_side(start, [start, duel.answer.start]).map(|state| id(study, state));
            Some(Selection { states, challenge: Some((study.side(start), number(study, &duel.challenge)?)) })
        });
        Ok([roots(), best.unwrap_or_else(roots)])
    }
}

impl Workbench {
    /// A state of the other side that is equivalent to this one: `near` if it is, and otherwise the first.
    pub fn partner(&mut self, subject: &Subject, side: usize, state: &str, near: &str) -> Answer<Option<String>> {
        self.at_desk(subject, |desk| {
            let (Some(study), side) = (desk.study, side.min(1)) else { return Ok(None) };
            let partner = find(study, side, state).and_then(|state| partner(study, state, find(study, 1 - side, near)));
            Ok(partner.map(|other| id(study, other)))
        })
    }

    /// `None` if a state is not one that challenges reach.
    pub fn inspect(&mut self, subject: &Subject, selection: &Selection) -> Answer<Option<Inspection>> {
        self.at_desk(subject, |Desk { study, titles, meter, .. }| {
            let Some(study) = study else { return Ok(None) };
            let [Some(left), Some(right)] = [0, 1].map(|side| find(study, side, &selection.states[side])) else {
                return Ok(None);
            };
            let equivalent = study.classes(left).map(|classes| Some(classes) == study.classes(right));
            let orders = [[left, right], [right, left]];
            let chosen = selection.challenge.and_then(|(side, number)| {
                let pair = *orders.get(side)?;
                Some((pair, study.arena.automaton.steps(pair[0]).nth(number)?))
            });
            let duel = match chosen {
                Some((pair, step)) => study.duel(pair, step, meter)?,
                None if equivalent == Some(true) => None,
                None => meter.attempt(meter.left() / 4, |meter| study.why([left, right], meter))?.flatten(),
            };
            let narrator = Narrator { study, titles };
            let (mut challenges, mut unlisted) = (Vec::new(), 0);
            for pair in orders {
                let steps = study.arena.automaton.steps(pair[0]);
                unlisted += steps.len().saturating_sub(MOST_LISTED);
                // Where both rest, each simply stays where it is, which is no move worth listing.
                let automaton = &study.arena.automaton;
                let is_rest = |step: Step| *automaton.label(step) == Label::REST;
                let other_rests = automaton.steps(pair[1]).any(is_rest);
                for (number, step) in
                    steps.enumerate().take(MOST_LISTED).filter(|&(_, step)| !(other_rests && is_rest(step)))
                {
                    challenges.extend(challenge_view(&narrator, pair, number, step, meter)?);
                }
            }
            let duel = duel.map(|duel| duel_view(&narrator, &duel, meter)).transpose()?;
            Ok(Some(Inspection {
                states: [left, right].map(|state| state_view(&narrator, state)),
                equivalent,
                challenges,
                unlisted,
                duel,
            }))
        })
    }
}

/// An equivalent state of the other side: one of `near` if possible, and otherwise the first that a graph can show.
fn partner(study: &Study, state: State, near: impl IntoIterator<Item = State>) -> Option<State> {
    let (wanted, side) = (study.classes(state)?, study.side(state));
    let is_opposite =
        |&other: &State| matches!(study.arena.origin(other), Origin::State { side: own, .. } if own != side);
    let is_like = |&other: &State| study.classes(other) == Some(wanted);
    near.into_iter().find(is_like).or_else(|| study.arena.automaton.states().filter(is_like).find(is_opposite))
}

/// The states in which a play ends before the horizon.
fn timely_ends(study: &Study, play: &Play) -> Vec<State> {
    let timely = play.ends.keys().filter(|(time, _)| !study.arena.automaton.numbers[*time].is_negative());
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

fn state_view(narrator: &Narrator, state: State) -> StateView {
    StateView {
        id: id(narrator.study, state),
        name: narrator.plain_name(state),
        classes: classes(narrator.study, state),
    }
}

fn challenge_view(
    narrator: &Narrator,
    pair: [State; 2],
    number: usize,
    step: Step,
    meter: &mut Meter,
) -> Work<Option<ChallengeView>> {
    let study = narrator.study;
    let Some(duel) = study.duel(pair, step, meter)? else { return Ok(None) };
    let (title, movers) = (narrator.title(duel.label, &duel.challenge), study.movers(pair[0], step));
    let reaches = timely_ends(study, &duel.challenge).into_iter().take(4).map(|state| classes(study, state)).collect();
    Ok(Some(ChallengeView { side: study.side(pair[0]), number, title, movers, answered: duel.gap.is_none(), reaches }))
}

fn duel_view(narrator: &Narrator, duel: &Duel, meter: &mut Meter) -> Work<DuelView> {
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
            .map(|(time, differs)| (duration_text(&numbers[time]), differs))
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
        if automaton.label_id(step) == label && !flow.after && parts.len() < MOST_LISTED {
            let title = narrator.title(label, &Play::single(automaton, flow.state, Some(step)));
            parts.push((flow.mass.to_string(), format!("`{}`: {title}", narrator.plain_name(flow.state))));
        }
        if automaton.label_id(step) != LabelId::SPAN {
            all_edges.extend(study.passage(flow.state, step).iter().flat_map(|passage| edges(passage, |_| true)));
        } else if let Some((mover, traced)) =
            meter.attempt(STEPS_FOR_PATHS, |meter| study.paths(flow.state, step, meter))?.flatten()
        {
            paths.extend(traced.into_iter().take(MOST_LISTED).map(|path| {
                PathView {
                    duration: duration_text(&path.duration),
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
    let ends = play.ends.iter().take(100 * MOST_LISTED).map(|((time, state), mass)| End {
        duration: duration_text(&automaton.numbers[*time]),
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
