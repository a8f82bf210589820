//! A challenge and its answer, as the page draws their bars.

use super::lighting::Lighting;
use super::states::{MOST_LISTED, StateView, Viewer};
use crate::automaton::{LabelId, State};
use crate::budget::{Meter, Work};
use crate::collections::Interner;
use crate::evidence::{Disagreement, Duel, Fact, Play, Prose, Study};
use crate::question::Side;
use crate::relations::weak::Stage;
use serde::Serialize;

/// The most that is reported of one play.
const MOST_ENDS: usize = 4000;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct DuelView {
    /// Absent in a story, which has its own.
    text: Option<Prose>,
    matched: bool,
    challenger: Side,
    /// The number of the challenge, if the reader has picked it.
    number: Option<usize>,
    /// Left and right.
    pub(super) plays: [PlayView; 2],
    /// For a span: its durations in order, and the one at which they are cut.
    durations: Vec<DurationView>,
    horizon: Option<String>,
    /// The left and right state whose difference this one comes down to.
    cause: Option<[StateView; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct DurationView {
    duration: String,
    differs: Option<Disagreement>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PlayView {
    pub(super) lit: Lighting,
    ends: Vec<EndView>,
    /// The steps or spans that are mixed, with their weights.
    parts: Vec<(String, Prose)>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct EndView {
    duration: String,
    state: StateView,
    probability: String,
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

impl DuelView {
    /// Without a sentence.
    pub(super) fn bare(viewer: Viewer, duel: &Duel, meter: &mut Meter) -> Work<DuelView> {
        let (study, first) = (viewer.narrator.study, duel.challenge.start);
        let plays = [
            play_view(viewer, &duel.challenge, duel.label, meter)?,
            play_view(viewer, &duel.answer, duel.label, meter)?,
        ];
        let duration = |duration| DurationView {
            duration: study.arena.automaton.numbers.duration(duration).to_string(),
            differs: duel.disagreement(duration),
        };
        Ok(DuelView {
            text: None,
            matched: duel.gap.is_none(),
            challenger: study.side(first),
            number: None,
            plays: study.by_side(first, plays),
            durations: duel.durations(&study.arena.automaton).into_iter().map(duration).collect(),
            horizon: study.horizon.as_ref().map(ToString::to_string),
            cause: duel.cause().map(|pair| study.by_side(first, pair).map(|state| viewer.state(state))),
        })
    }

    /// Of a challenge that the reader has picked.
    pub(super) fn told(viewer: Viewer, duel: Duel, meter: &mut Meter) -> Work<DuelView> {
        let (bare, number) = (DuelView::bare(viewer, &duel, meter)?, number(viewer.narrator.study, &duel.challenge));
        Ok(DuelView { text: Some(viewer.narrator.tell(&Fact::of_duel(duel))), number, ..bare })
    }
}

fn play_view(viewer: Viewer, play: &Play, label: LabelId, meter: &mut Meter) -> Work<PlayView> {
    let (narrator, automaton) = (viewer.narrator, &viewer.narrator.study.arena.automaton);
    let mixed = play.steps().filter(|&(flow, step)| automaton.label_id(step) == label && flow.stage == Stage::Before);
    let parts = mixed.take(MOST_LISTED).map(|(flow, step)| {
        let title = narrator.title(label, &Play::single(automaton, flow.state, Some(step)));
        (flow.mass.to_string(), Prose::state(narrator.plain_name(flow.state)).and(": ".into()).and(title))
    });
    let ends = play.ends.iter().take(MOST_ENDS).map(|((duration, state), mass)| EndView {
        duration: automaton.numbers.duration(*duration).to_string(),
        state: viewer.state(*state),
        probability: mass.to_string(),
    });
    Ok(PlayView { lit: Lighting::of_play(narrator.study, play, meter)?, ends: ends.collect(), parts: parts.collect() })
}
