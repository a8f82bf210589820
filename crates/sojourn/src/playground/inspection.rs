//! What the page shows for two selected states: their challenges, and the chosen duel.

use super::duels::{DuelView, duel_view, timely_ends};
use super::states::{MOST_LISTED, MixtureView, StateView, classes, find};
use crate::automaton::{Label, State, Step};
use crate::budget::{Meter, Work, share};
use crate::evidence::{Narrator, Study};
use crate::question::Side;
use serde::{Deserialize, Serialize};

/// A challenge in a list shows the classes of this many outcomes.
const OUTCOMES_TO_SHOW: usize = 4;

/// Two states, left and right, and the side and number of a challenge. Without one, it asks why the two differ.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Selection {
    pub(super) states: [String; 2],
    #[serde(default)]
    pub(super) challenge: Option<(Side, usize)>,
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
    pub(super) duel: Option<DuelView>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct ChallengeView {
    side: Side,
    number: usize,
    title: String,
    /// In a network, the positions of the components that move.
    movers: Vec<usize>,
    answered: bool,
    /// The classes of its first few outcomes.
    reaches: Vec<MixtureView>,
}

/// `None` if a selected state is not one that challenges reach.
pub(super) fn inspect(
    study: &mut Study,
    titles: &[String; 2],
    selection: &Selection,
    meter: &mut Meter,
) -> Work<Option<Inspection>> {
    let [Some(left), Some(right)] = Side::BOTH.map(|side| find(study, side, &selection.states[side])) else {
        return Ok(None);
    };
    let states = [left, right];
    let equivalent = study.classes(left).map(|classes| Some(classes) == study.classes(right));
    let chosen = selection
        .challenge
        .and_then(|(side, number)| Some((side, study.arena.automaton.steps(states[side]).nth(number)?)));
    let duel = match chosen {
        Some((side, step)) => study.duel(side.first(states), step, meter)?,
        None if equivalent == Some(true) => None,
        None => meter.attempt(meter.share(share::STORY), |meter| study.why(states, meter))?.flatten(),
    };
    let narrator = Narrator { study, titles };
    let (mut challenges, mut unlisted) = (Vec::new(), 0);
    for side in Side::BOTH {
        challenges.extend(challenge_views(&narrator, side, states, meter)?);
        unlisted += study.arena.automaton.steps(states[side]).len().saturating_sub(MOST_LISTED);
    }
    let duel = duel.map(|duel| duel_view(&narrator, &duel, meter)).transpose()?;
    let states = states.map(|state| StateView::new(&narrator, state));
    Ok(Some(Inspection { states, equivalent, challenges, unlisted, duel }))
}

/// The challenges that one side can make from these states.
fn challenge_views(narrator: &Narrator, side: Side, states: [State; 2], meter: &mut Meter) -> Work<Vec<ChallengeView>> {
    let (study, automaton) = (narrator.study, &narrator.study.arena.automaton);
    let is_rest = |step: Step| *automaton.label(step) == Label::REST;
    let other_rests = automaton.steps(states[side.opposite()]).any(is_rest);
    let mut views = Vec::new();
    for (number, step) in automaton.steps(states[side]).enumerate().take(MOST_LISTED) {
        // Where both rest, each simply stays where it is, which is no move worth listing.
        if other_rests && is_rest(step) {
            continue;
        }
        let Some(duel) = study.duel(side.first(states), step, meter)? else { continue };
        let ends = timely_ends(study, &duel.challenge).into_iter().take(OUTCOMES_TO_SHOW);
        views.push(ChallengeView {
            side,
            number,
            title: narrator.title(duel.label, &duel.challenge),
            movers: study.movers(states[side], step),
            answered: duel.gap.is_none(),
            reaches: ends.map(|state| classes(study, state)).collect(),
        });
    }
    Ok(views)
}
