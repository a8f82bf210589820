//! The bisimulation game between a reader and the engine, from the two roots.
//!
//! In each round the attacker makes a move of either side, and the defender answers with the other. Their outcomes are
//! paired off, and the attacker picks the pair from which the game goes on. The attacker wins if the defender has no
//! answer, and can force that exactly if the roots differ.

mod moves;
mod strategy;

pub use moves::GameMove;

use super::Analysis;
use serde::{Deserialize, Serialize};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Set;
use strategy::GamePosition;

/// If the states are equivalent, the engine gives up its attack after this many rounds.
const PATIENCE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Attacker,
    Defender,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    NoAnswer,
    NoMove,
    Repeated,
    /// All outcomes lie past the horizon.
    PastHorizon,
    /// The engine has given up its attack.
    GivenUp,
}

/// What the reader has to choose from.
#[derive(Clone)]
pub enum Turn {
    Attack(Vec<GameMove>),
    Answer(Vec<GameMove>),
    /// Left and right.
    Pair(Vec<[State; 2]>),
    Over(Ending),
}

#[derive(Clone)]
pub struct Game {
    /// The role that the reader plays.
    pub role: Role,
    /// Left and right.
    pub states: [State; 2],
    /// The attack and the answer of each round. The last may lack its answer.
    pub rounds: Vec<Vec<GameMove>>,
    pub turn: Turn,
    /// The first round that led from equivalent states to inequivalent ones, or the other way round.
    pub turning_point: Option<usize>,
    met: Set<[State; 2]>,
}

impl Ending {
    pub fn winner(self) -> Role {
        if self == Ending::NoAnswer { Role::Attacker } else { Role::Defender }
    }
}

impl Game {
    /// The analysis must have its classes.
    pub fn new(analysis: &Analysis, role: Role, meter: &mut Meter) -> Work<Game> {
        let (states, turn) = (analysis.arena.roots(), Turn::Over(Ending::NoMove));
        let mut game = Game { role, states, rounds: Vec::new(), turn, turning_point: None, met: Set::default() };
        game.turn = game.next_round(analysis, states, meter)?;
        Ok(game)
    }

    /// Takes the option with this number, if there is one, and lets the engine reply.
    pub fn choose(&mut self, analysis: &Analysis, option: usize, meter: &mut Meter) -> Work<()> {
        let turn = match self.turn.clone() {
            Turn::Attack(mut moves) if option < moves.len() => {
                self.defend(analysis, moves.swap_remove(option), meter)?
            }
            Turn::Answer(mut moves) if option < moves.len() => {
                self.press_on(analysis, moves.swap_remove(option), meter)?
            }
            Turn::Pair(pairs) if option < pairs.len() => self.next_round(analysis, pairs[option], meter)?,
            _ => return Ok(()),
        };
        self.turn = turn;
        Ok(())
    }

    fn next_round(&mut self, analysis: &Analysis, states: [State; 2], meter: &mut Meter) -> Work<Turn> {
        if analysis.are_equivalent(states) != analysis.are_equivalent(self.states) {
            self.turning_point.get_or_insert(self.rounds.len());
        }
        self.states = states;
        let attacks = moves::attacks(analysis, states, meter)?;
        if attacks.is_empty() {
            return Ok(Turn::Over(Ending::NoMove));
        }
        if !self.met.insert(states) {
            return Ok(Turn::Over(Ending::Repeated));
        }
        if self.role == Role::Attacker {
            return Ok(Turn::Attack(attacks));
        }
        if self.rounds.len() >= PATIENCE && analysis.are_equivalent(states) {
            return Ok(Turn::Over(Ending::GivenUp));
        }
        let position = GamePosition::new(analysis, states, meter)?;
        let attack = position.best_attack(attacks, &self.met, meter)?;
        let answers = position.answers(&attack, meter)?;
        self.rounds.push(vec![attack]);
        Ok(if answers.is_empty() { Turn::Over(Ending::NoAnswer) } else { Turn::Answer(answers) })
    }

    /// The engine answers the reader's attack.
    fn defend(&mut self, analysis: &Analysis, attack: GameMove, meter: &mut Meter) -> Work<Turn> {
        let position = GamePosition::new(analysis, self.states, meter)?;
        let Some(answer) = position.best_answer(&attack, meter)? else {
            self.rounds.push(vec![attack]);
            return Ok(Turn::Over(Ending::NoAnswer));
        };
        let pairs = position.paired_off(&attack, &answer);
        self.rounds.push(vec![attack, answer]);
        match pairs[..] {
            [] => Ok(Turn::Over(Ending::PastHorizon)),
            [only] => self.next_round(analysis, only, meter),
            _ => Ok(Turn::Pair(pairs)),
        }
    }

    /// The engine picks a pair after the reader's answer, and attacks again.
    fn press_on(&mut self, analysis: &Analysis, answer: GameMove, meter: &mut Meter) -> Work<Turn> {
        let position = GamePosition::new(analysis, self.states, meter)?;
        let round = self.rounds.last_mut().expect("an answer follows an attack");
        let pairs = position.paired_off(&round[0], &answer);
        round.push(answer);
        match position.best_pair(pairs, &self.met, meter)? {
            Some(pair) => self.next_round(analysis, pair, meter),
            None => Ok(Turn::Over(Ending::PastHorizon)),
        }
    }
}
