//! Optimal stopping along `tau` transitions, for many coordinates at once, updated incrementally as payoffs change.

use super::cycles::greatest_values;
use sojourn_base::automaton::{Automaton, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Lists, Map};
use sojourn_base::number::{Q, Vector};
use sojourn_base::solve::{Choice, Sccs, StoppingProblem};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

/// A value for each state.
pub(super) type Layer<K> = Vec<Vector<K>>;

/// What the entries of a value are indexed by: classes for ν, and coordinates for a test.
pub(super) trait Axis: Copy + Ord + Hash {}

impl<K: Copy + Ord + Hash> Axis for K {}

/// The `tau` transitions of an automaton, with their SCCs in reverse topological order.
pub(super) struct TauGraph<'a> {
    automaton: &'a Automaton,
    pub incoming: Lists<(State, Transition)>,
    sccs: Sccs,
    queued: std::cell::RefCell<Vec<bool>>,
}

/// The stopping problem that a layer solves: the payoff for stopping in a state, and the `tau`s that may be taken.
pub(super) struct Objective<'a, K> {
    pub payoff: &'a dyn Fn(State) -> Vector<K>,
    pub may_take: &'a dyn Fn(State, Transition) -> bool,
}

/// The expected value of the states that a transition leads to.
pub(super) fn expected<K: Axis>(automaton: &Automaton, transition: Transition, layer: &[Vector<K>]) -> Vector<K> {
    match automaton.sure_target(transition) {
        Some(target) => layer[target].clone(),
        None => {
            Vector::mixture(automaton.weighted_successors(transition).map(|(target, weight)| (&layer[target], weight)))
        }
    }
}

impl<'a> TauGraph<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let sccs = Sccs::new(&automaton.graph(|_, transition| automaton.is_tau(transition)));
        let queued = vec![false; sccs.members.len()].into();
        TauGraph { automaton, incoming: automaton.incoming(|transition| automaton.is_tau(transition)), sccs, queued }
    }

    /// Recomputes the `stale` states and all that depend on them, and gives those whose values changed.
    pub fn update<K: Axis>(
        &self,
        layer: &mut Layer<K>,
        stale: Vec<State>,
        objective: &Objective<K>,
        meter: &mut Meter,
    ) -> Work<Vec<State>> {
        let mut queued = self.queued.borrow_mut();
        let mut first: Vec<u32> = stale.into_iter().map(|state| self.sccs.of[state]).collect();
        first.retain(|&scc| !std::mem::replace(&mut queued[scc as usize], true));
        first.sort_unstable();
        let (mut first, mut later, mut changed) = (first.into_iter().peekable(), BinaryHeap::new(), Vec::new());
        let mut values = Vec::new();
        loop {
            let is_next = |scc: &u32| later.peek().is_none_or(|Reverse(other)| scc < other);
            let Some(scc) = first.next_if(is_next).or_else(|| later.pop().map(|Reverse(next)| next)) else {
                break;
            };
            let members = self.sccs.members.get(scc as usize);
            match members {
                [only] => values.push(self.solve_state(State(*only), layer, objective, meter)?),
                _ => values = self.solve_cycle(members, layer, objective, meter)?,
            }
            for (state, value) in members.iter().map(|&member| State(member)).zip(values.drain(..)) {
                if layer[state] != value {
                    layer[state] = value;
                    changed.push(state);
                    for &(source, transition) in self.incoming.get(state) {
                        let waiting = self.sccs.of[source];
                        if (objective.may_take)(source, transition)
                            && !std::mem::replace(&mut queued[waiting as usize], true)
                        {
                            later.push(Reverse(waiting));
                        }
                    }
                }
            }
            queued[scc as usize] = false;
        }
        Ok(changed)
    }

    fn solve_state<K: Axis>(
        &self,
        state: State,
        layer: &Layer<K>,
        objective: &Objective<K>,
        meter: &mut Meter,
    ) -> Work<Vector<K>> {
        let automaton = self.automaton;
        let mut value = (objective.payoff)(state);
        meter.pay(cost::VALUE_STEPS, automaton.transitions(state).len())?;
        meter.pay(cost::VALUE_PAYOFF, value.len())?;
        for transition in automaton.taus(state).filter(|&transition| (objective.may_take)(state, transition)) {
            value = match automaton.sure_target(transition) {
                Some(target) if target != state => value.max(&layer[target]),
                _ if automaton.successors(transition).all(|target| target != state) => {
                    value.max(&expected(automaton, transition, layer))
                }
                _ => value.max(&automaton.target(transition).leaving(&state).through(layer)),
            };
            meter.pay(cost::VALUE_FLOW, automaton.branches(transition).len() * (value.len() + 1))?;
        }
        Ok(value)
    }

    /// Solves one SCC by policy iteration, once for each coordinate, since each has its own best scheduler.
    fn solve_cycle<K: Axis>(
        &self,
        members: &[u32],
        layer: &Layer<K>,
        objective: &Objective<K>,
        meter: &mut Meter,
    ) -> Work<Layer<K>> {
        let automaton = self.automaton;
        let local: Map<State, u32> = members.iter().map(|&member| State(member)).zip(0..).collect();
        let (mut exits, mut choices) = (Vec::new(), Vec::new());
        let mut exit = |value: Vector<K>| {
            exits.push(value);
            Vector::unit(exits.len() as u32 - 1)
        };
        for state in members.iter().map(|&member| State(member)) {
            let mut own = vec![Choice { nodes: Vector::default(), exits: exit((objective.payoff)(state)) }];
            for transition in automaton.taus(state).filter(|&transition| (objective.may_take)(state, transition)) {
                let outside =
                    automaton.weighted_successors(transition).filter(|(target, _)| !local.contains_key(target));
                let nodes = automaton
                    .weighted_successors(transition)
                    .filter_map(|(target, p)| Some((*local.get(&target)?, p.clone())));
                own.push(Choice {
                    nodes: nodes.collect(),
                    exits: exit(Vector::mixture(outside.map(|(s, p)| (&layer[s], p)))),
                });
            }
            meter.pay(cost::VALUE_CYCLE, own.len())?;
            choices.push(own);
        }
        if choices.iter().all(|own| own.len() == 1) {
            return Ok(exits);
        }
        let (mdp, mut terms) = (StoppingProblem::new(choices), vec![Vec::new(); members.len()]);
        for key in exits.iter().flat_map(Vector::keys).collect::<Interner<K>>() {
            let rewards: Vec<Q> = exits.iter().map(|value| value.at(&key)).collect();
            let values = greatest_values(&mdp, &rewards, meter)?;
            for (terms, value) in terms.iter_mut().zip(values) {
                terms.push((key, value));
            }
        }
        Ok(terms.into_iter().map(Vector::from_iter).collect())
    }
}
