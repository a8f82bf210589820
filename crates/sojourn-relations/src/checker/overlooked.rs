//! Finds the states at which a relation would overlook what a model checker sees.

use super::state_labels::keeps_labels;
use crate::eds::Trees;
use sojourn_base::automaton::{Automaton, Network, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::question::Relation;
use sojourn_base::solve::{Sccs, reaching};
use std::rc::Rc;

/// What is so of each state of one model. Each holds of strongly bisimilar states alike.
pub(super) struct Overlooked {
    /// Its `tau` transitions count: the model has no delays, so its transitions are its time, and its labels can go on changing for
    /// ever. How long each holds in the long run then depends on every transition.
    pub counts: Vec<bool>,
    /// It can take `tau` transitions for ever with the same labels, though something else could happen.
    pub is_zeno: Vec<bool>,
    /// Its run of delays may never end. `eds` overlooks a branch that leads there.
    pub is_endless: Vec<bool>,
}

/// Whether the components show, without their product, that `weak` and `timed` overlook nothing.
pub(super) fn is_nothing(network: &Network) -> bool {
    let is_harmless = |automaton: &Automaton| {
        let taus = automaton.graph(|_, transition| automaton.is_tau(transition));
        let changes_labels =
            |state| automaton.taus(state).any(|transition| !keeps_labels(automaton, state, transition));
        network.has_time() && !automaton.states().any(changes_labels) && Sccs::new(&taus).is_acyclic(&taus)
    };
    network.hidden.is_empty()
        && !network.automata().any(Automaton::has_delays)
        && network.automata().all(|automaton| !automaton.has_any_tau() || is_harmless(automaton))
}

impl Overlooked {
    /// The mark on a state that spins makes it a leaf for `eds`, which could then be merged with a true one (see Theorem
    /// 3.10). The reduction would not be equivalent without its marks, so the `tau` transitions of true leaves count there.
    pub fn keep_leaves_apart(&mut self, model: &Automaton) {
        if model.states().any(|state| self.is_zeno[state] && !model.offers_action(state)) {
            for state in model.states().filter(|&state| model.offers_action(state)) {
                self.counts[state] = true;
            }
        }
    }

    pub fn new(model: &Rc<Automaton>, relation: Relation, meter: &mut Meter) -> Work<Overlooked> {
        meter.pay(cost::REACHING, 4 * model.size())?;
        let has_time = model.has_rates() || model.has_delays();
        let counts = if has_time { vec![false; model.len()] } else { changing_for_ever(model, meter)? };
        let mut is_silent = vec![false; model.transition_count()];
        for state in model.states().filter(|&state| !counts[state]) {
            for transition in model.taus(state) {
                is_silent[transition] = keeps_labels(model, state, transition);
            }
        }
        let incoming = model.incoming(|transition| is_silent[transition]);
        let acts = model.states().map(|state| model.choices(state).any(|transition| !is_silent[transition]));
        let is_lively = reaching(&incoming, acts.collect(), |_, _| true);

        let mut is_zeno = vec![true; model.len()];
        let is_non_zeno = |is_silent: &[bool], state| !model.taus(state).any(|transition| is_silent[transition]);
        let mut lost: Vec<State> =
            model.states().filter(|&state| !is_lively[state] || is_non_zeno(&is_silent, state)).collect();
        while let Some(state) = lost.pop() {
            if std::mem::take(&mut is_zeno[state]) {
                for &(source, transition) in incoming.get(state) {
                    is_silent[transition] = false;
                    lost.extend(is_non_zeno(&is_silent, source).then_some(source));
                }
            }
        }

        let mut is_endless = vec![false; model.len()];
        if relation.sums_delays() && has_time {
            let trees = Trees::new(model, meter)?;
            for state in model.states().filter(|&state| !trees.is_sure(state)) {
                is_endless[state] = !model.has_tau(state) || !is_lively[state];
            }
        }
        Ok(Overlooked { counts, is_zeno, is_endless })
    }
}

/// The states that can reach an end component in which the labels change.
fn changing_for_ever(model: &Automaton, meter: &mut Meter) -> Work<Vec<bool>> {
    let mut usable = vec![false; model.transition_count()];
    for transition in model.states().flat_map(|state| model.choices(state)) {
        usable[transition] = true;
    }
    let endless = endless_transitions(model, usable, meter)?;
    let changes = |state| {
        model.transitions(state).any(|transition| endless[transition] && !keeps_labels(model, state, transition))
    };
    Ok(reaching(&model.incoming(|_| true), model.states().map(changes).collect(), |_, _| true))
}

/// Keeps, of the `usable` transitions, those that a scheduler can take again and again for ever: those of end components.
fn endless_transitions(automaton: &Automaton, mut usable: Vec<bool>, meter: &mut Meter) -> Work<Vec<bool>> {
    loop {
        meter.pay(cost::TAU_CYCLES, automaton.size())?;
        let graph = automaton.graph(|_, transition| usable[transition]);
        let sccs = Sccs::new(&graph);
        if sccs.is_acyclic(&graph) {
            return Ok(vec![false; usable.len()]);
        }
        let mut lost = Vec::new();
        for state in automaton.states() {
            let leaves = |&transition: &Transition| {
                usable[transition] && automaton.successors(transition).any(|to| sccs.of[to] != sccs.of[state])
            };
            lost.extend(automaton.transitions(state).filter(leaves).map(|transition| (state, transition)));
        }
        if lost.is_empty() {
            return Ok(usable);
        }
        let incoming = automaton.incoming(|transition| usable[transition]);
        // A state without such transitions takes with it all that may lead to it. That spares a round for each link of a chain.
        while let Some((state, transition)) = lost.pop() {
            if std::mem::take(&mut usable[transition]) && !automaton.transitions(state).any(|other| usable[other]) {
                lost.extend(incoming.get(state));
            }
        }
    }
}
