//! Two selected states, and their challenges.

use crate::duels::timely_ends;
use crate::states::{MOST_LISTED, MixtureView, StateView, Viewer, classes, find};
use serde::{Deserialize, Serialize};
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{Numeral, Q};
use sojourn_base::question::Side;
use sojourn_relations::evidence::{Analysis, Duel, Narrator, Prose};
use tsify::Tsify;

/// A challenge in a list shows the classes of this many outcomes.
const OUTCOMES_TO_SHOW: usize = 4;
/// The characters of a line in that list, and those that each moving component takes of them.
const LINE: usize = 23;
const MOVER: usize = 4;

/// A left and a right state, and perhaps a challenge by side and number. Without one, it asks why the two differ.
#[derive(Clone, Serialize, Deserialize, Tsify)]
pub struct Selection {
    pub(crate) states: [String; 2],
    #[serde(default)]
    pub(crate) challenge: Option<(Side, usize)>,
}

#[derive(Serialize, Tsify)]
pub struct Inspection {
    states: [StateView; 2],
    /// Absent if the classes are not known.
    equivalent: Option<bool>,
    /// Present if they are known to be alike only up to this duration.
    horizon: Option<Numeral>,
    challenges: Vec<ChallengeView>,
    /// How many more challenges there are.
    unlisted: usize,
}

#[derive(Serialize, Tsify)]
pub struct ChallengeView {
    side: Side,
    number: usize,
    /// What it is called in a line, and in full.
    line: Prose,
    title: Prose,
    /// In a network, the positions of the components that move.
    movers: Vec<usize>,
    answered: bool,
    /// The classes of its first few outcomes.
    reaches: Vec<MixtureView>,
}

impl Selection {
    /// The two states in the arena. `None` if challenges do not reach one of them.
    pub(crate) fn states_in(&self, analysis: &Analysis) -> Option<[State; 2]> {
        Some([
            find(analysis, Side::Left, &self.states[Side::Left])?,
            find(analysis, Side::Right, &self.states[Side::Right])?,
        ])
    }

    /// The selected challenge with its answer, if there is such a challenge.
    pub(crate) fn duel(&self, analysis: &Analysis, meter: &mut Meter) -> Work<Option<Duel>> {
        let (Some(states), Some((side, number))) = (self.states_in(analysis), self.challenge) else { return Ok(None) };
        let Some(transition) = analysis.arena.automaton.transitions(states[side]).nth(number) else { return Ok(None) };
        analysis.duel(side.first(states), transition, meter)
    }
}

pub(crate) fn inspect(viewer: Viewer, states: [State; 2], meter: &mut Meter) -> Work<Inspection> {
    let (analysis, mut challenges, mut unlisted) = (viewer.narrator.analysis, Vec::new(), 0);
    for side in Side::BOTH {
        challenges.extend(challenge_views(&viewer.narrator, side, states, meter)?);
        unlisted += analysis.arena.automaton.transitions(states[side]).len().saturating_sub(MOST_LISTED);
    }
    let equivalent = analysis.classes(states[Side::Left]).map(|_| analysis.are_equivalent(states));
    let horizon = analysis.horizon.as_ref().filter(|_| !analysis.are_proved(states)).map(Q::numeral);
    Ok(Inspection { states: states.map(|state| viewer.state(state)), equivalent, horizon, challenges, unlisted })
}

/// The challenges that one side can make from these states.
fn challenge_views(narrator: &Narrator, side: Side, states: [State; 2], meter: &mut Meter) -> Work<Vec<ChallengeView>> {
    let (analysis, mut views) = (narrator.analysis, Vec::new());
    let spans = analysis.arena.automaton.transitions_labelled(states[side], LabelId::SPAN).take(MOST_LISTED);
    for (number, transition) in analysis.challenges(states, side).take_while(|&(number, _)| number < MOST_LISTED) {
        let Some(duel) = analysis.duel(side.first(states), transition, meter)? else { continue };
        let ends = timely_ends(analysis, &duel.challenge).into_iter().take(OUTCOMES_TO_SHOW);
        let movers = analysis.movers(states[side], transition);
        let rivals = || spans.clone().filter(|&span| analysis.movers(states[side], span) == movers);
        let way = rivals().position(|span| span == transition).filter(|_| rivals().nth(1).is_some()).map(|at| at + 1);
        views.push(ChallengeView {
            side,
            number,
            line: narrator.line(duel.label, &duel.challenge, way, LINE - MOVER * movers.len().min(2)),
            title: narrator.title(duel.label, &duel.challenge),
            movers,
            answered: duel.gap.is_none(),
            reaches: ends.map(|state| classes(analysis, state)).collect(),
        });
    }
    Ok(views)
}
