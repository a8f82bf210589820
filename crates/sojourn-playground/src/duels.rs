//! A challenge and its answer, as the page shows them.

use crate::chart::{ChartView, SegmentView, segment_views};
use crate::lighting::Lighting;
use crate::states::{MOST_LISTED, StateView, Viewer};
use serde::Serialize;
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Numeral, Vector};
use sojourn_base::question::Side;
use sojourn_relations::evidence::{Analysis, Chart, Duel, Fact, Play, Prose};
use sojourn_relations::weak::Stage;
use tsify::Tsify;

/// At most this many ends of a play are reported.
const MOST_ENDS: usize = 200;

#[derive(Serialize, Tsify)]
pub struct DuelView {
    /// The duel in words. Absent in a counterexample, which has its own text.
    text: Option<Prose>,
    matched: bool,
    challenger: Side,
    /// The number of the challenge, if the reader has picked it.
    number: Option<usize>,
    /// Left and right.
    pub(crate) plays: [PlayView; 2],
    /// The left and the right state whose difference causes the answer to fail.
    cause: Option<[StateView; 2]>,
}

/// For a span, all but `parts` is empty, since the chart has it.
#[derive(Default, Serialize, Tsify)]
pub struct PlayView {
    pub(crate) lit: Lighting,
    /// The ids of the states in which it ends, with their probabilities.
    ends: Vec<(String, Numeral)>,
    segments: Vec<SegmentView>,
    /// The transitions or spans that the play mixes, with their weights.
    parts: Vec<(Numeral, Prose)>,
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

/// The chart of a duel of spans, if it is within the budget.
pub(crate) fn chart(viewer: Viewer, duel: &Duel, meter: &mut Meter) -> Work<Option<ChartView>> {
    if duel.label != LabelId::SPAN {
        return Ok(None);
    }
    let draw = |meter: &mut Meter| {
        Chart::of_duel(viewer.narrator.analysis, duel, &|side, at| viewer.classes_at(side, at), meter)
    };
    Ok(meter.attempt(allowance::PAGE_PART, draw)?.map(ChartView::new))
}

impl DuelView {
    /// The view without its sentence.
    pub(crate) fn bare(viewer: Viewer, duel: &Duel, meter: &mut Meter) -> Work<DuelView> {
        let (analysis, first) = (viewer.narrator.analysis, duel.challenge.start);
        let plays = [
            play_view(viewer, &duel.challenge, duel.label, meter)?,
            play_view(viewer, &duel.answer, duel.label, meter)?,
        ];
        Ok(DuelView {
            text: None,
            matched: duel.gap.is_none(),
            challenger: analysis.side(first),
            number: None,
            plays: analysis.by_side(first, plays),
            cause: duel.cause().map(|pair| analysis.by_side(first, pair).map(|state| viewer.state(state))),
        })
    }

    /// Only its sentence, after this one.
    pub(crate) fn in_words_alone(self, lead: Prose) -> DuelView {
        DuelView { text: self.text.map(|text| lead.and(text)), plays: Default::default(), number: None, ..self }
    }

    /// The view with its sentence and number, for a challenge that the reader has picked.
    pub(crate) fn told(viewer: Viewer, duel: &Duel, meter: &mut Meter) -> Work<DuelView> {
        let (bare, number) = (DuelView::bare(viewer, duel, meter)?, number(viewer.narrator.analysis, &duel.challenge));
        let grounds = viewer.narrator.analysis.grounds(duel, meter)?;
        Ok(DuelView {
            text: Some(viewer.narrator.tell_with(&Fact::of_duel(duel.clone()), grounds.as_ref())),
            number,
            ..bare
        })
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
    let parts = parts.collect();
    if label == LabelId::SPAN {
        return Ok(PlayView { parts, ..PlayView::default() });
    }
    let mut stack = Vec::new();
    for ((_, state), mass) in play.ends.iter() {
        let shares = viewer.mixture(*state).map_or(Vector::unit(None), |it| it.map_keys(|&class| Some(class)));
        stack.extend(shares.scaled(mass));
    }
    Ok(PlayView {
        lit: Lighting::of_play(narrator.analysis, play, meter)?,
        ends: play.ends.iter().take(MOST_ENDS).map(|((_, state), mass)| (viewer.id(*state), mass.numeral())).collect(),
        segments: segment_views(&stack.into_iter().collect()),
        parts,
    })
}
