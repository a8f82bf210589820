//! Reducing a model modulo one relation.

use super::eds::{self, Absorbing, merge_delays};
use super::strong::strong_quotient;
use super::timed::cut_delays;
use super::weak::{class_quotient, classes};
use crate::automaton::{Automaton, Component, Distribution, Network, Reduction, Rest};
use crate::budget::{Meter, Work};
use crate::question::Relation;

pub(crate) struct Minimized {
    pub before: Network,
    pub after: Network,
    /// For each component, what became of each state.
    pub maps: Vec<Vec<Distribution>>,
}

/// [`weak_quotient`](super::weak::weak_quotient), or one that keeps more.
pub(crate) type WeakQuotient = fn(&Automaton, Rest, &mut Meter) -> Work<Reduction>;

/// Reduces each component apart. `timed` must apply to them.
pub(crate) fn minimize(
    before: Network,
    relation: Relation,
    quotient: WeakQuotient,
    meter: &mut Meter,
) -> Work<Minimized> {
    let mut maps: Vec<Vec<Distribution>> = Vec::new();
    let after = before.map_components(|component: &Component| {
        let automaton = &component.automaton;
        let (reduced, map) = component.reduced(match relation {
            Relation::Strong => strong_quotient(automaton, meter)?,
            Relation::Weak => quotient(automaton, automaton.rest(), meter)?,
            Relation::Eds => eds::reduce(automaton, quotient, meter)?,
            Relation::Timed => timed_quotient(automaton, meter)?,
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
