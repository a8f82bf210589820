//! A model as it is measured: each action happens as soon as it is offered.

use crate::models::{Refusal, refusal};
use sojourn::{Closed, Model, Run};
use sojourn_base::automaton::{Automaton, Label, StateLabels};
use sojourn_base::budget::Halt;

/// A network that may have more states than this is explored with symmetry reduction.
const MOST_TO_KEEP_APART: usize = 100_000;

pub(crate) struct ClosedModel {
    pub open: Model,
    pub closed: Closed,
    /// Whether its states are those of the picture.
    pub is_as_drawn: bool,
    /// Whether the relation sees its labels and rewards.
    pub has_facts: bool,
}

impl ClosedModel {
    pub fn new(open: Model, has_facts: bool, run: &mut Run) -> Result<ClosedModel, Refusal> {
        let network = &open.network;
        let is_merged = network.most_states() > MOST_TO_KEEP_APART && !network.symmetries().is_empty();
        let closed = run.building(|meter| Ok(Closed::new(network, is_merged, meter)?)).ok_or_else(|| refusal(run))?;
        let has_facts = has_facts || network.state_labels == StateLabels::Facts;
        Ok(ClosedModel { open, closed, is_as_drawn: !is_merged, has_facts })
    }

    pub fn automaton(&self) -> &Automaton {
        &self.closed.automaton
    }

    /// Whether it is a DTMC or an MDP, or could be taken for one.
    pub fn is_untimed(&self) -> bool {
        !self.automaton().uses(Label::is_timed)
    }

    /// Makes the name of a rate an action. A model that has no such rate stays as it is.
    pub fn show_rate(&mut self, name: &str, run: &mut Run) -> Result<(), Refusal> {
        if self.open.rate_names().iter().any(|own| &**own == name) {
            let shown = run.with_goal(&self.open, name).ok_or_else(|| refusal(run))?;
            (self.closed, self.is_as_drawn) = (ClosedModel::new(shown, false, run)?.closed, false);
        }
        Ok(())
    }

    /// Makes a state a label, by the name of its definition, or else by the one that it has in the picture.
    pub fn show_state(&mut self, name: &str, run: &mut Run) -> Result<(), Refusal> {
        let labelled = self.open.has_state(name).then(|| run.with_state_labels(&self.open, &[name])).flatten();
        let Some(labelled) = labelled else {
            let close = |meter: &mut _| Ok(Closed::new(&self.open.network, false, meter)?);
            if !self.is_as_drawn {
                (self.closed, self.is_as_drawn) = (run.building(close).ok_or_else(|| refusal(run))?, true);
            }
            return self.closed.label_states(name, &mut run.meter).map_err(Halt::cause);
        };
        let sizes = |model: &Model| Vec::from_iter(model.network.automata().map(Automaton::len));
        let anew = ClosedModel::new(labelled, false, run)?;
        (self.is_as_drawn, self.closed) = (anew.is_as_drawn && sizes(&anew.open) == sizes(&self.open), anew.closed);
        Ok(())
    }

    /// Whether a component has an action beside a delay, which it takes at once in the closed model.
    pub fn cuts_delays(&self) -> bool {
        let closed = self.automaton();
        closed.states().filter(|&state| closed.timed_transition(state).is_none()).any(|state| {
            self.closed.network.automata().zip(self.closed.tuple(state)).any(|(own, local)| {
                let is_taken =
                    |transition| closed.transitions(state).any(|taken| closed.label(taken) == own.label(transition));
                let is_action = |transition| own.state_label_of(local, transition).is_none();
                own.timed_transition(local).is_some()
                    && own.transitions(local).any(|transition| is_action(transition) && is_taken(transition))
            })
        })
    }
}
