//! The reducible trees of all components of a pair, and the arenas that they give.

use super::conditions::Challenges;
use super::duration_laws::Laws;
use super::exits::Exits;
use super::spans::{Enumeration, Survey};
use super::{Method, Trees};
use crate::{Arena, Pair};
use sojourn_base::automaton::{Rest, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::question::Side;
use std::rc::Rc;

pub struct Forest<'a> {
    pub pair: Pair<'a>,
    /// Copies of a component share one entry.
    pub trees: Vec<Rc<Trees>>,
    /// For each side and position, the index into `trees`.
    pub indices: [Vec<usize>; 2],
    /// For each side, global states to put into the arena although no challenge may reach them.
    pub extra_states: [Vec<Vec<State>>; 2],
    /// The exits of each entry of `trees`, computed on first use.
    exits: Vec<Option<Exits>>,
}

impl<'a> Forest<'a> {
    pub fn new(pair: Pair<'a>, meter: &mut Meter) -> Work<Forest<'a>> {
        let mut trees: Vec<Rc<Trees>> = Vec::new();
        let mut indices = [Vec::new(), Vec::new()];
        for side in Side::BOTH {
            for component in &pair.sides[side].components {
                let known = trees.iter().position(|trees| Rc::ptr_eq(&trees.automaton, &component.automaton));
                indices[side].push(known.unwrap_or(trees.len()));
                if known.is_none() {
                    trees.push(Rc::new(Trees::new(&component.automaton, meter)?));
                }
            }
        }
        let exits = trees.iter().map(|_| None).collect();
        Ok(Forest { pair, trees, indices, extra_states: Default::default(), exits })
    }

    /// The size of all distinct components together.
    pub fn size(&self) -> usize {
        self.trees.iter().map(|trees| trees.automaton.size()).sum()
    }

    /// Whether some tree can pass a delay twice, so that it may have infinitely many durations.
    pub fn has_loops(&self) -> bool {
        self.trees.iter().any(|trees| trees.looping_state().is_some())
    }

    /// The trees of each component of one side.
    pub fn trees_of(&self, side: Side) -> Vec<Rc<Trees>> {
        self.indices[side].iter().map(|&index| Rc::clone(&self.trees[index])).collect()
    }

    /// Unless a choice follows a loop, spans that agree up to this duration agree for ever.
    pub fn conclusive_horizon(&self) -> Q {
        self.trees.iter().map(|trees| trees.conclusive_duration()).sum()
    }

    /// The arena of all that the challenges reach. Listing spans may take at most `allowance` steps.
    pub fn arena(&mut self, method: &Method, allowance: u64, meter: &mut Meter) -> Work<(Arena, Survey)> {
        let mut enumeration = Enumeration::new(&self.trees, &mut self.exits, method.horizon(), allowance);
        let mut laws = Laws::default();
        let mut half = |side: Side| {
            enumeration.forget_spans();
            let challenges = Challenges::new(self.pair, side, &self.indices[side], method, &mut enumeration, &mut laws);
            challenges.derive(&self.extra_states[side], meter)
        };
        let halves = [half(Side::Left)?, half(Side::Right)?];
        // The halves have their loops χ(0) already.
        Ok((Arena::join(halves, Rest::NoLoops), enumeration.survey))
    }
}
