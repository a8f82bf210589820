//! All that a sentence about two states may say. `wording` renders these and adds no claim of its own, and
//! `tests/facts.rs` recomputes them.

use super::{Duel, Edge, Observation};
use sojourn_base::automaton::{Name, State};
use sojourn_base::number::Q;

/// Each fact is about two *players*, one state of each side. The first is the one that can do more.
#[derive(Clone)]
pub struct Fact {
    pub players: [State; 2],
    /// What both have shown since, if the fact is not about the players as they are.
    pub after: Vec<Observation>,
    pub assertion: Assertion,
}

#[derive(Clone)]
pub enum Assertion {
    /// Whatever hidden transitions and delays come between, the first can do these actions, and the second cannot.
    Trace(Vec<Observation>),
    /// A run of the first. Each edge comes with the actions that were hidden to make it.
    Run(Vec<(Edge, Vec<Name>)>),
    Arrival(Arrival),
    Lack(Lack),
    StatisticGap(StatisticGap),
    Odds(Odds),
    /// A move of the first beside the answer of the second, or the nearest thing to one.
    Exchange(Duel),
}

/// By these observations, the players can get to two states that are not equivalent.
#[derive(Clone)]
pub struct Arrival {
    pub observations: Vec<Observation>,
    /// Whether the observations are actions, between which anything unseen may happen.
    pub is_loose: bool,
    pub states: [State; 2],
    /// Whether no answer of the second ends in a state that is equivalent to the first's, and none in one that takes
    /// longer to tell from it.
    pub is_nearest: bool,
}

/// The first can show this observation next, and the second cannot.
#[derive(Clone)]
pub struct Lack {
    pub observation: Observation,
    /// For a span: where it can end at that duration. The probabilities are given if just one state is in question.
    pub ends: Vec<(State, Option<Q>)>,
    /// All that the second can show next, the plainest first.
    pub instead: Vec<Observation>,
    /// For a rate: the rates that race in it, and in a delay of the second.
    pub races: [Vec<Q>; 2],
}

/// Something about the next run of delays, given that some observations follow it. A span among the observations of its fact stands
/// for a run of any duration if it has the duration 0.
#[derive(Clone)]
pub struct StatisticGap {
    pub statistic: Statistic,
    pub then: Vec<Observation>,
    pub values: [Q; 2],
    /// Whether choices have a say. They then make all the observations as likely as they can, and among those the run fastest.
    pub has_choice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statistic {
    /// Only the first can show the observations at all. The values are 1 and 0.
    Possible,
    Least,
    /// Of all the observations, those before the run too.
    Probability,
    Mean,
    /// Of the durations, which have the same mean.
    Variance,
}

/// The greatest probability with which each shows these observations next.
#[derive(Clone)]
pub struct Odds {
    pub observations: Vec<Observation>,
    pub chances: [Q; 2],
    /// If not, the second has no smaller probability either.
    pub second_has_choice: bool,
}

impl Fact {
    pub fn new(players: [State; 2], assertion: Assertion) -> Fact {
        Fact { players, after: Vec::new(), assertion }
    }

    pub fn of_duel(duel: Duel) -> Fact {
        Fact::new([duel.challenge.start, duel.answer.start], Assertion::Exchange(duel))
    }
}
