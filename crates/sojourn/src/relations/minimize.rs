//! Reducing a model modulo one relation.

use super::checker::checker_quotient;
use super::eds::{self, Absorbing, merge_delays};
use super::strong::strong_quotient;
use super::timed::cut_delays;
use super::weak::{class_quotient, classes, weak_quotient};
use crate::automaton::{Automaton, Component, Distribution, Network, Reduction, StateLabels};
use crate::budget::{Meter, Work};
use crate::question::Relation;

pub(crate) struct Minimized {
    pub before: Network,
    pub after: Network,
    /// For each component, what became of each state.
    pub maps: Vec<Vec<Distribution>>,
}

/// Reduces each component apart. `timed` must apply to them. If state labels are facts, there must be just one.
pub(crate) fn minimize(before: Network, relation: Relation, meter: &mut Meter) -> Work<Minimized> {
    let mut maps: Vec<Vec<Distribution>> = Vec::new();
    let after = before.map_components(|component: &Component| {
        let automaton = &component.automaton;
        let (reduced, map) = component.reduced(match before.state_labels {
            StateLabels::Facts => checker_quotient(automaton, relation, meter)?,
            StateLabels::Offers | StateLabels::Marked => quotient(automaton, relation, meter)?,
        });
        maps.push(map);
        Ok(reduced)
    })?;
    for (position, first) in before.first_copies().into_iter().enumerate().filter(|(position, first)| first < position)
    {
        maps.insert(position, maps[first].clone());
    }
    Ok(Minimized { before, after, maps })
}

pub(super) fn quotient(automaton: &Automaton, relation: Relation, meter: &mut Meter) -> Work<Reduction> {
    match relation {
        Relation::Strong => strong_quotient(automaton, meter),
        Relation::Weak => weak_quotient(automaton, automaton.rest(), meter),
        Relation::Eds => eds::reduce(automaton, meter),
        Relation::Timed => timed_quotient(automaton, meter),
    }
}

/// Merges classes, then runs of delays.
fn timed_quotient(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let classes = classes(&cut_delays(automaton, meter)?.0, meter)?;
    let quotient = class_quotient(automaton, &classes, meter)?;
    let trimmed = quotient.automaton.trimmed();
    let mut so_far = quotient.then(trimmed);
    loop {
        let current = &so_far.automaton;
        let only_waits = |state| current.steps(state).len() == 1 && current.timed_step(state).is_some();
        let merged = merge_delays(current, &|_| true, &only_waits, Absorbing::Whole, meter)?;
        if merged.automaton.len() == current.len() {
            return Ok(so_far);
        }
        so_far = so_far.then(merged);
    }
}
