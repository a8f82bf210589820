//! A challenge and its answer, as the page draws their bars.

use crate::lighting::Lighting;
use crate::states::{MOST_LISTED, StateView, Viewer};
use serde::Serialize;
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::number::{DurationId, Numeral, Q};
use sojourn_base::question::Side;
use sojourn_relations::evidence::{Analysis, Disagreement, Duel, Fact, Play, Prose};
use sojourn_relations::weak::Stage;
use tsify::Tsify;

/// At most this many ends of a play are reported.
const MOST_ENDS: usize = 4000;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct DuelView {
    /// The duel in words. Absent in a counterexample, which has its own text.
    text: Option<Prose>,
    matched: bool,
    challenger: Side,
    /// The number of the challenge, if the reader has picked it.
    number: Option<usize>,
    /// Left and right.
    pub(crate) plays: [PlayView; 2],
    /// For a span: its durations in order, and the one at which they are cut.
    durations: Vec<DurationView>,
    horizon: Option<Numeral>,
    /// The left and the right state whose difference causes the answer to fail.
    cause: Option<[StateView; 2]>,
}

#[derive(Serialize, Tsify)]
pub struct DurationView {
    /// The key by which ends, segments and paths refer to this duration.
    duration: String,
    /// Absent for all that lies past the horizon.
    time: Option<Numeral>,
    differs: Option<Disagreement>,
}

#[derive(Serialize, Tsify)]
pub struct PlayView {
    pub(crate) lit: Lighting,
    ends: Vec<EndView>,
    /// The ends, summed by duration and class for the stacked bars.
    segments: Vec<SegmentView>,
    /// The transitions or spans that the play mixes, with their weights.
    parts: Vec<(Numeral, Prose)>,
}

#[derive(Serialize, Tsify)]
pub struct EndView {
    duration: String,
    state: StateView,
    probability: Numeral,
}

/// The probability of one class at one duration.
#[derive(Serialize, Tsify)]
pub struct SegmentView {
    duration: String,
    /// Absent beyond the horizon, and where classes are not known.
    class: Option<u32>,
    probability: Numeral,
    names: Vec<String>,
}

/// The position of a challenge among the transitions of its state, if it is a single transition.
pub(crate) fn number(analysis: &Analysis, challenge: &Play) -> Option<usize> {
    let transition = challenge.transitions().next().filter(|_| challenge.transitions().count() == 1)?.1;
    analysis.arena.automaton.transitions(challenge.start).position(|other| other == transition)
}

/// The states in which a play ends before the horizon.
pub(crate) fn timely_ends(analysis: &Analysis, play: &Play) -> Vec<State> {
    let timely = play.timely_ends(&analysis.arena.automaton);
    timely.map(|(_, state)| state).collect::<Interner<State>>().into_iter().take(MOST_LISTED).collect()
}

impl DuelView {
    /// The view without its sentence.
    pub(crate) fn bare(viewer: Viewer, duel: &Duel, meter: &mut Meter) -> Work<DuelView> {
        let (analysis, first) = (viewer.narrator.analysis, duel.challenge.start);
        let plays = [
            play_view(viewer, &duel.challenge, duel.label, meter)?,
            play_view(viewer, &duel.answer, duel.label, meter)?,
        ];
        let duration = |duration| DurationView {
            duration: analysis.arena.automaton.numbers.duration(duration).to_string(),
            time: analysis.arena.automaton.numbers.duration(duration).numeral(),
            differs: duel.disagreement(duration),
        };
        Ok(DuelView {
            text: None,
            matched: duel.gap.is_none(),
            challenger: analysis.side(first),
            number: None,
            plays: analysis.by_side(first, plays),
            durations: duel.durations(&analysis.arena.automaton).into_iter().map(duration).collect(),
            horizon: analysis.horizon.as_ref().map(Q::numeral),
            cause: duel.cause().map(|pair| analysis.by_side(first, pair).map(|state| viewer.state(state))),
        })
    }

    /// The view with its sentence and number, for a challenge that the reader has picked.
    pub(crate) fn told(viewer: Viewer, duel: Duel, meter: &mut Meter) -> Work<DuelView> {
        let (bare, number) = (DuelView::bare(viewer, &duel, meter)?, number(viewer.narrator.analysis, &duel.challenge));
        Ok(DuelView { text: Some(viewer.narrator.tell(&Fact::of_duel(duel))), number, ..bare })
    }
}

fn play_view(viewer: Viewer, play: &Play, label: LabelId, meter: &mut Meter) -> Work<PlayView> {
    let (narrator, automaton) = (viewer.narrator, &viewer.narrator.analysis.arena.automaton);
    let mixed = play
        .transitions()
        .filter(|&(flow, transition)| automaton.label_id(transition) == label && flow.stage == Stage::Before);
    let parts = mixed.take(MOST_LISTED).map(|(flow, transition)| {
        let title = narrator.title(label, &Play::single(automaton, flow.state, Some(transition)));
        (flow.mass.numeral(), Prose::state(narrator.plain_name(flow.state)).and(": ".into()).and(title))
    });
    let ends = play.ends.iter().take(MOST_ENDS).map(|((duration, state), mass)| EndView {
        duration: automaton.numbers.duration(*duration).to_string(),
        state: viewer.state(*state),
        probability: mass.numeral(),
    });
    Ok(PlayView {
        lit: Lighting::of_play(narrator.analysis, play, meter)?,
        ends: ends.collect(),
        segments: segments(viewer, play),
        parts: parts.collect(),
    })
}

/// Sums a play's ends by duration and class. A vanishing state is split by its mixture; an unclassified one is alone.
fn segments(viewer: Viewer, play: &Play) -> Vec<SegmentView> {
    let (analysis, mut views) = (viewer.narrator.analysis, Vec::new());
    for same in play.ends[..play.ends.len().min(MOST_ENDS)].chunk_by(|one, other| one.0.0 == other.0.0) {
        let duration: DurationId = same[0].0.0;
        let mut groups: Vec<(Option<u32>, Q, Vec<String>)> = Vec::new();
        for ((_, state), mass) in same {
            let shares = match viewer.mixture(*state).filter(|_| !analysis.is_later(duration)) {
                Some(mixture) => mixture.scaled(mass).map(|(class, share)| (Some(class.0), share)).collect(),
                None => vec![(None, mass.clone())],
            };
            for (class, share) in shares {
                let known =
                    groups.iter().position(|it| it.0 == class && (class.is_some() || analysis.is_later(duration)));
                let at = known.unwrap_or_else(|| {
                    groups.push((class, Q::ZERO, Vec::new()));
                    groups.len() - 1
                });
                groups[at].1 += &share;
                groups[at].2.push(viewer.narrator.plain_name(*state));
            }
        }
        let duration = analysis.arena.automaton.numbers.duration(duration).to_string();
        let view = |(class, mass, names): (_, Q, _)| SegmentView {
            duration: duration.clone(),
            class,
            probability: mass.numeral(),
            names,
        };
        views.extend(groups.into_iter().map(view));
    }
    views
}
