//! What an answerer does instead of the step that it lacks, which is usually the real cause.

use super::{Narrator, number};
use crate::automaton::{Label, LabelId, State};
use crate::collections::Interner;
use crate::evidence::Duel;
use crate::question::Relation;
use crate::relations::Origin;

/// The search for what a state does instead looks at this many states, and names this many labels.
const MOST_STATES: usize = 1000;
const MOST_LABELS: usize = 4;

impl Narrator<'_> {
    /// The ways in which a state lets time pass, at once or, where that counts, after hidden steps.
    fn waits(&self, start: State) -> Vec<&Label> {
        let automaton = self.automaton();
        let (mut states, mut labels) = (Interner::from_iter([start]), Interner::default());
        for at in 0..MOST_STATES {
            let Some(&state) = states.get_index(at) else { break };
            states.extend(
                automaton.taus(state).filter(|_| !self.is_strong()).flat_map(|step| automaton.successors(step)),
            );
            labels.extend(
                automaton
                    .steps(state)
                    .map(|step| automaton.label(step))
                    .filter(|l| !matches!(l, Label::Tau | Label::Action(_))),
            );
        }
        labels.into_iter().take(MOST_LABELS).collect()
    }

    /// Whether a component of this state has a delay beside a visible action.
    fn waits_in_leaf(&self, state: State) -> bool {
        let Origin::State { side, tuple } = self.study.arena.origin(state) else { return false };
        self.study.trees[side]
            .iter()
            .zip(tuple)
            .any(|(trees, local)| trees.is_leaf(local) && trees.automaton.timed_step(local).is_some())
    }

    pub(super) fn step_excuse(&self, duel: &Duel) -> String {
        let (label, has_tau) = (self.label(duel.label), self.automaton().has_tau(duel.answer.start));
        if !label.is_timed() {
            return if self.is_strong() && duel.label != LabelId::TAU && has_tau { " do that at once" } else { "" }
                .into();
        }
        let phrase = |label: &Label| match label {
            Label::Rate(rate) if rate.is_zero() => "has no delay".into(),
            Label::Rate(rate) => format!("waits with rate {}", number(rate)),
            Label::Delay(length) => format!("waits for {}", number(length)),
            _ => "has a run of delays, which counts only as a whole".into(),
        };
        let instead = match self.waits(duel.answer.start) {
            waits if !waits.is_empty() => waits.into_iter().map(phrase).collect::<Vec<String>>().join(", or "),
            _ if has_tau && self.is_strong() => "has a `tau` to take first".into(),
            _ if has_tau => "takes hidden steps for ever, so time never passes".into(),
            _ => "has no delay".into(),
        };
        let waiter = duel.challenge.steps().find(|&(_, step)| self.automaton().label_id(step) == duel.label);
        let note = match waiter.filter(|_| self.study.relation == Relation::Eds && *label != Label::REST) {
            Some((flow, _)) if self.waits_in_leaf(flow.state) => ". A delay beside a visible action is not summed",
            Some(_) => ". Delays that may never lead to a visible action or a stop are not summed",
            None => "",
        };
        format!(": it {instead}{note}")
    }

    pub(super) fn span_excuse(&self, answerer: State) -> &'static str {
        let waits = self.waits(answerer);
        let has_delay = waits.iter().any(|label| label.mean_duration().is_some());
        match () {
            () if waits.contains(&&Label::Span) => ", unless it first takes a hidden step that gives up an option",
            () if has_delay && self.waits_in_leaf(answerer) => ": a delay beside a visible action is not summed",
            () if has_delay => ": its delay may never lead to a visible action or a stop",
            () if waits.is_empty() && self.automaton().has_tau(answerer) => ": hidden steps keep time from passing",
            () => "",
        }
    }

    pub(super) fn countdown_excuse(&self, answerer: State, name: &str) -> String {
        let lengths = self.waits(answerer).into_iter().filter_map(|label| match label {
            Label::Countdown(level) => Some(level.as_ref().map_or("endless".into(), number)),
            _ => None,
        });
        match lengths.collect::<Vec<String>>().join(" or ") {
            none if none.is_empty() => format!("{name} cannot let time pass"),
            lengths => format!("for {name} that wait is {lengths}"),
        }
    }
}
