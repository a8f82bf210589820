//! What the page shows for two selected states: their challenges, and the chosen duel.

use super::duels::{DuelView, duel_view, number, timely_ends};
use super::states::{StateView, classes, find, id, partner, state_view};
use super::workbench::Desk;
use super::{Answer, MOST_LISTED, Subject, Workbench};
use crate::automaton::{Label, State, Step};
use crate::budget::{Meter, Work, share};
use crate::evidence::{Duel, Narrator, Study};
use crate::question::Side;
use serde::{Deserialize, Serialize};

/// The search for a span to show first looks at this many pairs.
const PAIRS_TO_SEARCH: usize = 12;

/// Two states, left and right, and the side and number of a challenge. Without one, it asks why the two differ.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Selection {
    states: [String; 2],
    #[serde(default)]
    challenge: Option<(Side, usize)>,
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
pub struct ChallengeView {
    side: Side,
    number: usize,
    title: String,
    /// In a network, the positions of the components that move.
    movers: Vec<usize>,
    answered: bool,
    /// The classes of its first few outcomes.
    reaches: Vec<Vec<(u32, String)>>,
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
    pub fn partner(&mut self, subject: &Subject, side: Side, state: &str, near: &str) -> Answer<Option<String>> {
        self.at_desk(subject, |desk| {
            let (Some(study), side) = (desk.study, side) else { return Ok(None) };
            let partner =
                find(study, side, state).and_then(|state| partner(study, state, find(study, side.opposite(), near)));
            Ok(partner.map(|other| id(study, other)))
        })
    }

    /// `None` if a state is not one that challenges reach.
    pub fn inspect(&mut self, subject: &Subject, selection: &Selection) -> Answer<Option<Inspection>> {
        self.at_desk(subject, |Desk { study, titles, meter, .. }| {
            let Some(study) = study else { return Ok(None) };
            let [Some(left), Some(right)] = Side::BOTH.map(|side| find(study, side, &selection.states[side])) else {
                return Ok(None);
            };
            let equivalent = study.classes(left).map(|classes| Some(classes) == study.classes(right));
            let orders = [[left, right], [right, left]];
            let chosen = selection.challenge.and_then(|(side, number)| {
                let pair = orders[side];
                Some((pair, study.arena.automaton.steps(pair[0]).nth(number)?))
            });
            let duel = match chosen {
                Some((pair, step)) => study.duel(pair, step, meter)?,
                None if equivalent == Some(true) => None,
                None => meter.attempt(meter.share(share::STORY), |meter| study.why([left, right], meter))?.flatten(),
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
