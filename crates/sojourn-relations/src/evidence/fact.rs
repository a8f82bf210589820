//! All that a sentence about two states may say. `wording` renders these and adds no claim of its own, and
//! `facts.rs` in `sojourn-proptests` recomputes them.

use super::{Duel, Edge, Observation};
use sojourn_base::automaton::{Name, State};
use sojourn_base::number::Q;

/// A claim about two *players*, one state of each side. The first is the one that can do more.
#[derive(Clone)]
pub struct Fact {
    pub players: [State; 2],
    /// The trace after which the assertion holds. Empty if it holds of the players themselves.
    pub after: Vec<Observation>,
    pub assertion: Assertion,
}

#[derive(Clone)]
pub enum Assertion {
    /// The first player has this trace of actions and the second has not, with `tau` and delays ignored.
    Trace(Vec<Observation>),
    /// A run of the first player. A `tau` edge comes with the names of the actions that `hide` turned into it.
    Run(Vec<(Edge, Vec<Name>)>),
    Arrival(Arrival),
    Lack(Lack),
    StatisticGap(StatisticGap),
    Odds(Odds),
    /// A challenge by the first player, with the second's answer or its nearest attempt at one.
    Exchange(Duel),
}

/// By these observations, the players can get to two states that are not equivalent.
#[derive(Clone)]
pub struct Arrival {
    pub observations: Vec<Observation>,
    /// Whether the observations are actions, between which anything unseen may happen.
    pub is_loose: bool,
    pub states: [State; 2],
    /// Whether the second state is the best that the second player can reach: no answer ends in a state that is
    /// equivalent to the first state, or that the refinement separates from it later.
    pub is_nearest: bool,
}

/// The first player can show this observation next, and the second cannot.
#[derive(Clone)]
pub struct Lack {
    pub observation: Observation,
    /// For a span: the states that it reaches at that duration, with probabilities if its source is unique.
    pub ends: Vec<(State, Option<Q>)>,
    /// All that the second player can show next, the simplest first.
    pub instead: Vec<Observation>,
    /// For a rate: the written rates whose sum it is, and those of the delay that the second player has instead.
    pub races: [Vec<Q>; 2],
}

/// A statistic in which the players differ, of the next run of delays that is followed by the observations `then`. In
/// `then` and in [`Fact::after`], a span of duration 0 stands for a run of delays of any duration.
#[derive(Clone)]
pub struct StatisticGap {
    pub statistic: Statistic,
    pub then: Vec<Observation>,
    pub values: [Q; 2],
    /// Whether the values depend on a scheduler. It maximises the trace's probability, then minimises the duration.
    pub has_choice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statistic {
    /// Only the first player has the trace at all. The values are 1 and 0.
    Possible,
    Least,
    /// The probability of the whole trace: [`Fact::after`], the run of delays, and `then`.
    Probability,
    Mean,
    /// The variance of the run's duration, where the means agree.
    Variance,
}

/// The maximal probability with which each player shows this trace next.
#[derive(Clone)]
pub struct Odds {
    pub observations: Vec<Observation>,
    pub chances: [Q; 2],
    /// Whether the second player's probability depends on a scheduler, and so is only an upper bound.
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
