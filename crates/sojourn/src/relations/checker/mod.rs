//! Reductions that a model checker will use.
//!
//! A checker takes a state label as a fact about a state, and must take one of a state's choices. For `weak`, a label is an
//! action that is on offer, and a run of `tau` steps may stop anywhere. So `weak` overlooks two things that a checker's
//! answers depend on: which labels hold along such a run, and whether it can go on for ever.

mod quotient;
mod risk;

pub(crate) use quotient::checker_quotient;
pub(crate) use risk::Risk;

use crate::automaton::{Automaton, LabelId, State, Step};
use crate::budget::{Meter, Work, cost};
use crate::collections::Lists;
use crate::solve::Sccs;

/// In ascending order.
fn labels_of(automaton: &Automaton, state: State) -> impl Iterator<Item = LabelId> + Clone {
    let loops = automaton.steps(state).filter(move |&step| automaton.state_label_of(state, step).is_some());
    loops.map(|step| automaton.label_id(step))
}

/// The labels of all states, listed once so that they can be compared along every step.
struct StateLabels(Lists<LabelId>);

impl StateLabels {
    fn of(automaton: &Automaton) -> StateLabels {
        let mut lists = Lists::default();
        for state in automaton.states() {
            lists.push(labels_of(automaton, state));
        }
        StateLabels(lists)
    }

    fn are_same(&self, one: State, other: State) -> bool {
        self.0.get(one) == self.0.get(other)
    }

    /// Whether `to` lacks a label of `from`.
    fn loses_one(&self, from: State, to: State) -> bool {
        self.0.get(from).iter().any(|label| !self.0.get(to).contains(label))
    }
}

/// The steps of a state as a checker sees them, which are all but its labels.
fn choices(automaton: &Automaton, state: State) -> impl Iterator<Item = Step> + Clone {
    automaton.steps(state).filter(move |&step| automaton.state_label_of(state, step).is_none())
}

/// Keeps, of the `usable` steps, those that a scheduler can take again and again for ever: those of end components.
fn endless_steps(automaton: &Automaton, mut usable: Vec<bool>, meter: &mut Meter) -> Work<Vec<bool>> {
    loop {
        meter.pay(cost::TAU_CYCLES, automaton.size())?;
        let graph = automaton.graph(|_, step| usable[step]);
        let sccs = Sccs::new(&graph);
        if sccs.is_acyclic(&graph) {
            return Ok(vec![false; usable.len()]);
        }
        let mut lost = Vec::new();
        for state in automaton.states() {
            let leaves =
                |&step: &Step| usable[step] && automaton.successors(step).any(|to| sccs.of[to] != sccs.of[state]);
            lost.extend(automaton.steps(state).filter(leaves).map(|step| (state, step)));
        }
        if lost.is_empty() {
            return Ok(usable);
        }
        let incoming = automaton.incoming(|step| usable[step]);
        // A state without such steps takes with it all that may lead to it. That spares a round for each link of a chain.
        while let Some((state, step)) = lost.pop() {
            if std::mem::take(&mut usable[step]) && !automaton.steps(state).any(|other| usable[other]) {
                lost.extend(incoming.get(state));
            }
        }
    }
}
