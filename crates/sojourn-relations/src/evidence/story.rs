//! Why two states differ: a prefix that both can take, and the mismatch after it.

use super::Study;
use super::cause::Cause;
use super::fact::{Arrival, Fact, Point};
use super::observer::Sight;
use super::spot::Spot;
use super::way::Stride;
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::number::{Duration, Q};
use std::ops::Range;
use std::rc::Rc;

pub struct Story {
    /// What its states and labels belong to.
    pub study: Rc<Study>,
    pub way: Vec<Stride>,
    pub spot: Spot,
    /// The whole story in one or two facts.
    pub summary: Vec<Fact>,
    pub cause: Option<Cause>,
}

impl Story {
    /// The durations or the probabilities that it holds against each other.
    pub fn quantities(&self) -> Vec<Q> {
        let size = |sight: &Sight| match self.study.arena.automaton.numbers.duration(sight.duration) {
            Duration::At(duration) if sight.label == LabelId::SPAN => Some(duration),
            _ => self.study.label(sight.label).mean_duration(),
        };
        match &self.spot.point {
            Point::Lack(lack) => [&lack.sight].into_iter().chain(&lack.instead).filter_map(size).collect(),
            Point::Gauged(gauged) => gauged.values.to_vec(),
            Point::Odds(odds) => odds.chances.to_vec(),
            Point::Trace(_) | Point::Run(_) | Point::Arrival(_) | Point::Exchange(_) => Vec::new(),
        }
    }

    /// Left and right.
    pub fn start(&self) -> [State; 2] {
        self.way.first().map_or(self.spot.states, |first| first.from)
    }

    /// Whether it tells of a run of actions, between which anything else may happen.
    pub fn is_of_actions(&self) -> bool {
        matches!(self.spot.point, Point::Trace(_))
    }

    /// Where some strides of the way lead.
    pub fn arrival(&self, strides: Range<usize>) -> Fact {
        let (is_loose, strides) = (self.is_of_actions(), &self.way[strides]);
        let (last, earlier) = strides.split_last().expect("an arrival has a stride");
        let is_nearest = last.is_nearest && earlier.iter().all(|stride| stride.is_forced);
        let arrival =
            Arrival { sights: Stride::sights(strides), is_loose, states: last.leader.first(last.to), is_nearest };
        Fact::new(last.leader.first(strides[0].from), Point::Arrival(arrival))
    }
}
