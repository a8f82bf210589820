//! All that a sentence about two states may say. `wording` renders these and adds no claim of its own, and
//! `tests/facts.rs` recomputes them.

use super::{Duel, Hop, Sight};
use sojourn_base::automaton::{Name, State};
use sojourn_base::number::Q;

/// Each fact is about two *players*, one state of each side. The first is the one that can do more.
#[derive(Clone)]
pub struct Fact {
    pub players: [State; 2],
    /// What both have shown since, if the fact is not about the players as they are.
    pub after: Vec<Sight>,
    pub point: Point,
}

#[derive(Clone)]
pub enum Point {
    /// Whatever hidden steps and delays come between, the first can do these actions, and the second cannot.
    Trace(Vec<Sight>),
    /// A run of the first. Each hop comes with the actions that were hidden to make it.
    Run(Vec<(Hop, Vec<Name>)>),
    Arrival(Arrival),
    Lack(Lack),
    Gauged(Gauged),
    Odds(Odds),
    /// A move of the first beside the answer of the second, or the nearest thing to one.
    Exchange(Duel),
}

/// By these sights, the players can get to two states that are not equivalent.
#[derive(Clone)]
pub struct Arrival {
    pub sights: Vec<Sight>,
    /// Whether the sights are actions, between which anything unseen may happen.
    pub is_loose: bool,
    pub states: [State; 2],
    /// Whether no answer of the second ends in a state that is equivalent to the first's, and none in one that takes
    /// longer to tell from it.
    pub is_nearest: bool,
}

/// The first can show this sight next, and the second cannot.
#[derive(Clone)]
pub struct Lack {
    pub sight: Sight,
    /// For a span: where it can end at that duration. The probabilities are given if just one state is in question.
    pub ends: Vec<(State, Option<Q>)>,
    /// All that the second can show next, the plainest first.
    pub instead: Vec<Sight>,
    /// For a rate: the rates that race in it, and in a delay of the second.
    pub races: [Vec<Q>; 2],
}

/// Something about the next run of delays, given that some sights follow it. A span among the sights of its fact stands
/// for a run of any duration if it has the duration 0.
#[derive(Clone)]
pub struct Gauged {
    pub gauge: Gauge,
    pub then: Vec<Sight>,
    pub values: [Q; 2],
    /// Whether choices have a say. They then make all the sights as likely as they can, and among those the run fastest.
    pub has_choice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gauge {
    /// Only the first can show the sights at all. The values are 1 and 0.
    Possible,
    Least,
    /// Of all the sights, those before the run too.
    Probability,
    Mean,
    /// Of the durations, which have the same mean.
    Variance,
}

/// The greatest probability with which each shows these sights next.
#[derive(Clone)]
pub struct Odds {
    pub sights: Vec<Sight>,
    pub chances: [Q; 2],
    /// If not, the second has no smaller probability either.
    pub second_has_choice: bool,
}

impl Fact {
    pub fn new(players: [State; 2], point: Point) -> Fact {
        Fact { players, after: Vec::new(), point }
    }

    pub fn of_duel(duel: Duel) -> Fact {
        Fact::new([duel.challenge.start, duel.answer.start], Point::Exchange(duel))
    }
}
