//! Tells whether an ordinary reduction may have changed a checker's answers.

use super::quotient::{are_alike, checker_quotient};
use super::{StateLabels, choices, endless_steps, labels_of};
use crate::automaton::{Automaton, Distribution, Label, State};
use crate::budget::{Meter, Work, allowance};
use crate::question::Relation;
use crate::relations::{Minimized, minimize};
use crate::solve::reaching;

/// Up to this size, a model that shows a risk is also reduced for a checker, to see whether that comes to the same.
const MOST_TO_COMPARE: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Risk {
    /// This state has `tau`, and its labels may be mixed up with those of the states around it.
    Fleeting(State),
    /// From this state `tau` steps can go on for ever, but need not.
    Spinning(State),
    /// Delays were merged inside components that race with each other.
    Race,
}

impl Risk {
    /// For a reduction modulo `weak` or `eds`. Without labels a checker has nothing to ask about.
    pub fn of(
        Minimized { before, after, maps }: &Minimized,
        relation: Relation,
        meter: &mut Meter,
    ) -> Work<Option<Risk>> {
        if !before.automata().any(|automaton| automaton.uses(|label| label.state_label().is_some())) {
            return Ok(None);
        }
        let Some(old) = before.as_sequential() else {
            let has_shrunk = before.automata().zip(after.automata()).any(|(old, new)| new.size() < old.size());
            return Ok(has_shrunk.then_some(Risk::Race));
        };
        let (old, new) = (&*old.automaton, &*after.components[0].automaton);
        if !old.has_any_tau() {
            return Ok(None);
        }
        if let Some((start, _)) =
            old.starts_beside(new).find(|&(old_start, start)| label_names(old, old_start) != label_names(new, start))
        {
            return Ok(Some(Risk::Fleeting(start)));
        }
        let has_merged = new.len() < old.len() || maps[0].iter().any(|image| image.point().is_none());
        let fleeting = if has_merged { fleeting_state(old, new, &maps[0]) } else { None };
        let risk = match fleeting {
            Some(state) => Some(Risk::Fleeting(state)),
            None => spinning_state(old, meter)?.map(Risk::Spinning),
        };
        if risk.is_none() || old.size() > MOST_TO_COMPARE {
            return Ok(risk);
        }
        let is_harmless = |meter: &mut Meter| {
            let safe = minimize(before.clone(), relation, checker_quotient, meter)?.after;
            are_alike([&safe.components[0].automaton, new], meter)
        };
        Ok(if meter.attempt(allowance::HARMLESS, is_harmless)? == Some(true) { None } else { risk })
    }
}

fn label_names(automaton: &Automaton, state: State) -> Vec<&Label> {
    labels_of(automaton, state).map(|label| &automaton.labels[label]).collect()
}

/// Where there is none, a run of `tau` steps only gains labels, all at once, and cannot be told from the state before it.
fn fleeting_state(old: &Automaton, new: &Automaton, map: &[Distribution]) -> Option<State> {
    let labels = StateLabels::of(old);
    let after_tau = |state| old.taus(state).flat_map(|step| old.successors(step));
    let changes: Vec<bool> =
        old.states().map(|state| after_tau(state).any(|next| !labels.are_same(state, next))).collect();
    if !changes.contains(&true) {
        return None;
    }
    let loses = |&state: &State| changes[state] && after_tau(state).any(|next| labels.loses_one(state, next));
    if let Some(state) = old.states().find(loses) {
        return Some(state);
    }
    let gains = reaching(&old.incoming(|step| old.is_tau(step)), changes, |_, _| true);
    let is_merged = |state: State| map[state].keys().any(|image| label_names(new, image) != label_names(old, state));
    for state in old.states() {
        for step in choices(old, state) {
            if gains[state] && !old.is_tau(step) {
                return Some(state);
            }
            // A delay has no alternative that could go straight to where the `tau` steps lead.
            let is_seen = |&next: &State| {
                gains[next] && !labels.are_same(state, next) && (!old.label(step).is_timed() || is_merged(next))
            };
            if let Some(next) = old.successors(step).find(is_seen) {
                return Some(next);
            }
        }
    }
    None
}

fn spinning_state(automaton: &Automaton, meter: &mut Meter) -> Work<Option<State>> {
    let endless = endless_steps(automaton, automaton.all_steps().map(|step| automaton.is_tau(step)).collect(), meter)?;
    let may_spin = |state| automaton.taus(state).any(|step| endless[step]);
    Ok(automaton.states().find(|&state| may_spin(state) && choices(automaton, state).any(|step| !endless[step])))
}
