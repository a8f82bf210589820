//! The durations of a wait, exactly and in ascending order.
//!
//! Mass is held by the earliest time at which it can end: the time so far, plus the least duration of its node. All
//! mass with the same such time is moved together, and some of it does end then. So no work goes into a duration that
//! is not listed.

use super::wait::{TakenBranch, Tracing, Wait};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Set};
use sojourn_base::number::{Q, Vector};
use sojourn_base::solve::{fixpoint, least_durations};
use std::collections::BTreeMap;

/// The durations whose sums tell two waits apart at a glance.
const FIRST_SUMS: usize = 6;

pub(super) struct DurationListing<'w> {
    wait: &'w Wait<'w>,
    /// The least duration from each node to an end, if it can reach one.
    least: Vec<Option<Q>>,
    /// For each earliest time: the nodes that mass comes to, with that mass and the visit that it comes from.
    waiting: BTreeMap<Q, Vec<(State, Q, Option<usize>)>>,
    visits: Vec<Visit>,
}

/// A node of the chain at one time.
struct Visit {
    node: State,
    /// The visits that lead here. The first was made before this one.
    sources: Vec<usize>,
}

/// The mass that ends in one node at one duration.
pub(super) struct Landing {
    pub node: State,
    pub mass: Q,
    visit: usize,
}

impl<'w> DurationListing<'w> {
    pub fn new(wait: &'w Wait, meter: &mut Meter) -> Work<DurationListing<'w>> {
        let ends: Vec<bool> = wait.chain.states().map(|node| wait.end(node).is_some()).collect();
        let least = least_durations(&wait.chain, &wait.chain.incoming(|_| true), &ends, |_, _| true, meter)?;
        let waiting = least[0].iter().map(|first| (first.clone(), vec![(State(0), Q::ONE, None)])).collect();
        Ok(DurationListing { wait, least, waiting, visits: Vec::new() })
    }

    pub fn next_duration(&self) -> Option<&Q> {
        self.waiting.keys().next()
    }

    /// What ends at this duration. It must not lie past the next one.
    pub fn advance(&mut self, duration: &Q, meter: &mut Meter) -> Work<Vec<Landing>> {
        let (first, mut nodes, mut inflow) = (self.visits.len(), Interner::default(), Vec::new());
        for (node, mass, source) in self.waiting.remove(duration).unwrap_or_default() {
            let at = self.visit(&mut nodes, node, source);
            inflow.resize(nodes.len(), Q::ZERO);
            inflow[at] += &mass;
        }
        // A branch either keeps the earliest time, or makes a detour that puts it off.
        let (mut feeders, mut detours) = (Vec::<Vec<(u32, Q)>>::new(), Vec::new());
        for at in 0.. {
            let Some(&node) = nodes.get_index(at) else { break };
            meter.pay(cost::LISTED_NODE, self.wait.successors(node).count())?;
            let ahead = &self.least[node].clone().unwrap_or_default() - &self.wait.delay(node).unwrap_or_default();
            for (next, probability) in self.wait.successors(node) {
                let Some(detour) = self.least[next].as_ref().map(|least| least - &ahead) else { continue };
                if detour.is_zero() {
                    let fed = self.visit(&mut nodes, next, Some(first + at));
                    feeders.resize(nodes.len(), Vec::new());
                    feeders[fed].push((at as u32, probability.clone()));
                } else {
                    detours.push((at, next, probability, detour));
                }
            }
        }
        // Hidden steps may form cycles, so the masses solve a linear system.
        feeders.resize(nodes.len(), Vec::new());
        inflow.resize(nodes.len(), Q::ZERO);
        let masses = fixpoint(&feeders.into_iter().map(Vector::from_iter).collect::<Vec<_>>(), inflow, meter)?;
        for (at, next, probability, detour) in detours {
            let later = self.waiting.entry(duration + &detour).or_default();
            later.push((next, &masses[at] * probability, Some(first + at)));
        }
        let landings =
            nodes.into_iter().zip(masses).zip(first..).map(|((node, mass), visit)| Landing { node, mass, visit });
        Ok(landings.filter(|landing| self.wait.end(landing.node).is_some()).collect())
    }

    /// Notes that mass comes to a node, and gives the node's position among those of the current duration.
    fn visit(&mut self, nodes: &mut Interner<State>, node: State, source: Option<usize>) -> usize {
        let first = self.visits.len() - nodes.len();
        let (at, is_new) = nodes.insert_full(node);
        self.visits.extend(is_new.then(|| Visit { node, sources: Vec::new() }));
        self.visits[first + at].sources.extend(source);
        at
    }

    /// The delays on one path to these landings, in their order.
    pub fn sum(&self, landings: &[Landing]) -> Vec<Q> {
        let earlier = |&at: &usize| self.visits[at].sources.first().copied().filter(|_| at > 0);
        let path = std::iter::successors(landings.first().map(|landing| landing.visit), earlier);
        let mut delays: Vec<Q> = path.filter_map(|at| self.wait.delay(self.visits[at].node)).collect();
        delays.reverse();
        delays
    }

    /// The branches on all paths to these landings, by their positions in `tracing`.
    pub fn paths(&self, landings: &[Landing], tracing: &Tracing) -> Vec<usize> {
        let mut open: Vec<usize> = landings.iter().map(|landing| landing.visit).collect();
        let (mut seen, mut branches) = (Set::default(), Interner::default());
        while let Some(Visit { node, sources }) = open.pop().map(|at| &self.visits[at]) {
            for &source in sources {
                branches.extend(tracing.of_edge.get(&[self.visits[source].node, *node]).copied());
                open.extend(seen.insert(source).then_some(source));
            }
        }
        branches.into_iter().collect()
    }
}

impl Wait<'_> {
    /// The branches of the model on the paths of one duration.
    pub fn branches_at(&self, duration: &Q, meter: &mut Meter) -> Work<Vec<TakenBranch>> {
        let (mut listing, mut landings) = (DurationListing::new(self, meter)?, Vec::new());
        while let Some(next) = listing.next_duration().filter(|&next| next <= duration).cloned() {
            landings = listing.advance(&next, meter)?;
        }
        let tracing = self.tracing();
        let wanted = Set::from_iter(listing.paths(&landings, &tracing));
        Ok(tracing.branches.into_iter().enumerate().filter(|(at, _)| wanted.contains(at)).map(|(_, it)| it).collect())
    }

    /// For each of its first few durations, one way in which delays add up to it.
    pub fn first_sums(&self, meter: &mut Meter) -> Work<Vec<Vec<Q>>> {
        let (mut listing, mut sums) = (DurationListing::new(self, meter)?, Vec::new());
        while let Some(next) = listing.next_duration().filter(|_| sums.len() < FIRST_SUMS).cloned() {
            let landings = listing.advance(&next, meter)?;
            sums.push(listing.sum(&landings));
        }
        Ok(sums)
    }
}
