//! Finds the states at which a relation would overlook what a model checker sees.

use super::labels::keeps_labels;
use crate::eds::Trees;
use sojourn_base::automaton::{Automaton, Network, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::question::Relation;
use sojourn_base::solve::{Sccs, reaching};
use std::rc::Rc;

/// Three flags for each state of one model. Strongly bisimilar states have the same flags.
pub(super) struct Overlooked {
    /// The state's `tau`s count: the model has no delays, so each transition is a time step, and the labels can go on
    /// changing for ever. Their long-run averages then depend on every step.
    pub counts: Vec<bool>,
    /// The state can take `tau` transitions for ever with the same labels, though something else could happen.
    pub is_zeno: Vec<bool>,
    /// The state's run of delays may never end. `eds` overlooks a branch that leads to such a state.
    pub is_endless: Vec<bool>,
}

/// Whether the components show, without their product, that `weak` and `timed` overlook nothing.
pub(super) fn overlooks_nothing(network: &Network) -> bool {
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
    /// The mark on a Zeno state makes it a leaf for `eds`, which could then be merged with a true leaf (see Theorem
    /// 3.10). Without its marks that reduction would not be equivalent, so the `tau`s of true leaves are made to count.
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
    let endless = end_component_transitions(model, usable, meter)?;
    let changes = |state| {
        model.transitions(state).any(|transition| endless[transition] && !keeps_labels(model, state, transition))
    };
    Ok(reaching(&model.incoming(|_| true), model.states().map(changes).collect(), |_, _| true))
}

/// Maximal end component decomposition: keeps those of the `usable` transitions that lie in an end component.
fn end_component_transitions(automaton: &Automaton, mut usable: Vec<bool>, meter: &mut Meter) -> Work<Vec<bool>> {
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
        // Once a state has no usable transition, those into it go too. That saves a round for each link of a chain.
        while let Some((state, transition)) = lost.pop() {
            if std::mem::take(&mut usable[transition]) && !automaton.transitions(state).any(|other| usable[other]) {
                lost.extend(incoming.get(state));
            }
        }
    }
}
