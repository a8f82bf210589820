//! How the engine plays. It wins whenever that can be done: as the defender it keeps the two states equivalent, and as
//! the attacker it leads to states that the refinement parted earlier.

use super::moves::{self, GameMove};
use crate::evidence::history::History;
use crate::evidence::{Analysis, Play};
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::{Interner, Set, Sorting};
use sojourn_base::number::Q;
use std::cmp::Reverse;

pub(super) struct GamePosition<'a> {
    analysis: &'a Analysis,
    /// Left and right.
    states: [State; 2],
    /// The refinement up to the round that separates the two states. `None` if they are equivalent.
    history: Option<History>,
}

impl<'a> GamePosition<'a> {
    pub fn new(analysis: &'a Analysis, states: [State; 2], meter: &mut Meter) -> Work<GamePosition<'a>> {
        let differ = !analysis.are_equivalent(states);
        let history =
            differ.then(|| History::until(&analysis.arena.automaton, analysis.relation, states, meter)).transpose()?;
        Ok(GamePosition { analysis, states, history })
    }

    /// The greater, the longer the defender can hold out from a pair.
    fn likeness(&self, pair: [State; 2]) -> (bool, u32) {
        (self.analysis.are_equivalent(pair), self.history.as_ref().map_or(0, |history| history.likeness(pair)))
    }

    pub fn answers(&self, attack: &GameMove, meter: &mut Meter) -> Work<Vec<GameMove>> {
        moves::answers(self.analysis, attack, self.states[self.analysis.side(attack.play.start).opposite()], meter)
    }

    /// The support of a greedy coupling of the two moves' ends, duration by duration, with the most alike states first.
    pub fn paired_off(&self, attack: &GameMove, answer: &GameMove) -> Vec<[State; 2]> {
        let (mut own, mut other, mut pairs) = (attack.ends.to_vec(), answer.ends.to_vec(), Interner::default());
        own.retain(|((duration, _), _)| !self.analysis.is_later(*duration));
        for only_equivalent in [true, false] {
            for &mut ((duration, state), ref mut left) in &mut own {
                while left.is_positive() {
                    let open = other.iter_mut().filter(|((at, _), mass)| *at == duration && mass.is_positive());
                    let nearest = open.min_by_key(|((_, end), _)| Reverse(self.likeness([state, *end])));
                    let Some(((_, end), mass)) = nearest else { break };
                    if only_equivalent && !self.analysis.are_equivalent([state, *end]) {
                        break;
                    }
                    let shared: Q = left.clone().min(mass.clone());
                    (*left, *mass) = (&*left - &shared, &*mass - &shared);
                    pairs.insert(self.analysis.by_side(state, [state, *end]));
                }
            }
        }
        let mut pairs: Vec<[State; 2]> = pairs.into_iter().collect();
        pairs.order();
        pairs
    }

    /// The maximin answer: its least alike pair is most alike. Ties go to the fewest transitions.
    pub fn best_answer(&self, attack: &GameMove, meter: &mut Meter) -> Work<Option<GameMove>> {
        let weakest = |answer: &GameMove| self.paired_off(attack, answer).into_iter().map(|it| self.likeness(it)).min();
        let answers = self.answers(attack, meter)?.into_iter();
        Ok(answers.min_by_key(|answer| (Reverse(weakest(answer)), answer.play.transitions().count())))
    }

    /// A winning move if there is one. Otherwise prefers an attack that reaches a new state, and then a visible one.
    pub fn best_attack(&self, mut attacks: Vec<GameMove>, met: &Set<[State; 2]>, meter: &mut Meter) -> Work<GameMove> {
        if let Some((label, play, _)) = self.winning_move(self.states, meter)? {
            return GameMove::new(self.analysis, label, play, meter);
        }
        let is_new = |state: State| !met.iter().any(|pair| pair.contains(&state));
        let interest = |&at: &usize| {
            let attack: &GameMove = &attacks[at];
            Reverse((attack.ends.keys().any(|(_, end)| is_new(end)), attack.label != LabelId::TAU))
        };
        let best = (0..attacks.len()).min_by_key(interest).unwrap_or(0);
        Ok(attacks.swap_remove(best))
    }

    /// As [`History::winning_move`].
    fn winning_move(&self, pair: [State; 2], meter: &mut Meter) -> Work<Option<(LabelId, Play, bool)>> {
        let Some(history) = &self.history else { return Ok(None) };
        history.winning_move(&self.analysis.arena.automaton, pair, meter)
    }

    /// The least alike pair. Of those, one with a direct winning move, or else one that is new.
    pub fn best_pair(
        &self,
        pairs: Vec<[State; 2]>,
        met: &Set<[State; 2]>,
        meter: &mut Meter,
    ) -> Work<Option<[State; 2]>> {
        let least = pairs.iter().map(|&pair| self.likeness(pair)).min();
        let mut rated = Vec::new();
        for pair in pairs.into_iter().filter(|&pair| Some(self.likeness(pair)) == least) {
            let is_direct = self.winning_move(pair, meter)?.is_some_and(|(.., is_direct)| is_direct);
            rated.push((!is_direct, met.contains(&pair), pair));
        }
        Ok(rated.into_iter().min().map(|(.., pair)| pair))
    }
}
