//! The ways in which a tree can go on by `tau` transitions alone, until it meets a delay or a leaf.

use super::Trees;
use sojourn_base::automaton::{Distribution, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Lists, Set};
use sojourn_base::solve::{Sccs, extreme_points};
use std::rc::Rc;

/// For each state, the extreme distributions over timed states and leaves that it reaches with probability 1.
pub(super) struct Exits {
    graph: Lists<u32>,
    sccs: Sccs,
    known: Vec<Option<Rc<[Distribution]>>>,
}

impl Exits {
    pub fn new(trees: &Trees) -> Exits {
        let mut graph = Lists::default();
        for state in trees.automaton.states() {
            let taus = trees.transitions(state).filter(|&transition| trees.automaton.is_tau(transition));
            graph.push(taus.flat_map(|transition| trees.automaton.successors(transition)).map(|next| next.0));
        }
        Exits { sccs: Sccs::new(&graph), known: vec![None; graph.len()], graph }
    }

    /// `None` for a state that is timed or a leaf itself.
    pub fn of(&mut self, state: State, trees: &Trees, meter: &mut Meter) -> Work<Option<Rc<[Distribution]>>> {
        if self.is_pending(state.0) {
            let (mut needed, mut seen, mut open) = (Vec::new(), Set::from_iter([state.0]), vec![state.0]);
            while let Some(next) = open.pop() {
                needed.push(self.sccs.of[next as usize]);
                open.extend(self.graph.get(next as usize).iter().filter(|&&s| self.is_pending(s) && seen.insert(s)));
            }
            needed.sort_unstable();
            needed.dedup();
            for scc in needed {
                self.solve(scc, trees, meter)?;
            }
        }
        Ok(self.known[state].clone())
    }

    fn is_pending(&self, state: u32) -> bool {
        !self.graph.get(state as usize).is_empty() && self.known[State(state)].is_none()
    }

    /// Gauss–Jordan elimination in which each state has a convex set of distributions, held as its extreme points.
    fn solve(&mut self, scc: u32, trees: &Trees, meter: &mut Meter) -> Work<()> {
        let members: Vec<State> = self.sccs.members.get(scc as usize).iter().map(|&s| State(s)).collect();
        let mut sets = Vec::new();
        for &member in &members {
            let mut set = Vec::new();
            for target in trees.transitions(member).map(|transition| trees.automaton.target(transition)) {
                let mut ways = vec![target.clone()];
                for (next, exits) in target.keys().filter_map(|next| Some((next, self.known[next].as_ref()?))) {
                    ways = substitute(ways, next, exits, meter)?;
                }
                set.append(&mut ways);
            }
            sets.push(set);
        }
        for (at, member) in members.iter().enumerate() {
            let leaving = sets[at].iter().map(|way| way.leaving(member)).filter(|way| !way.is_empty());
            let own = extreme_points(leaving.collect(), meter)?;
            for (_, set) in sets.iter_mut().enumerate().filter(|&(other, _)| other != at) {
                *set = substitute(std::mem::take(set), *member, &own, meter)?;
            }
            sets[at] = own;
        }
        for (member, set) in members.into_iter().zip(sets) {
            self.known[member] = Some(set.into());
        }
        Ok(())
    }
}

/// Replaces `state`, wherever it occurs, by each of its `exits` in turn.
fn substitute(
    ways: Vec<Distribution>,
    state: State,
    exits: &[Distribution],
    meter: &mut Meter,
) -> Work<Vec<Distribution>> {
    meter.pay(cost::EXITS, ways.len())?;
    let (affected, mut result): (Vec<_>, Vec<_>) = ways.into_iter().partition(|way| way.get(&state).is_some());
    for way in &affected {
        for exit in exits {
            meter.pay(cost::EXIT, way.len() + exit.len())?;
            result.push(way.replacing(&state, exit));
        }
    }
    if affected.is_empty() { Ok(result) } else { extreme_points(result, meter) }
}
