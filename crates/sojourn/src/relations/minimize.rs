//! Reducing a model modulo one relation.

use super::checker::checker_quotient;
use super::eds::{self, Absorbing, merge_delays};
use super::strong::strong_quotient;
use super::timed::cut_delays;
use super::weak::{class_quotient, classes, weak_quotient};
use crate::automaton::{Automaton, Component, Distribution, Network, Reduction, Rest};
use crate::budget::{Meter, Work};
use crate::question::Relation;

pub(crate) struct Minimized {
    pub before: Network,
    pub after: Network,
    /// For each component, what became of each state.
    pub maps: Vec<Vec<Distribution>>,
}

/// Who will read a reduction.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Audience {
    /// One who asks only for the relation.
    Observer,
    /// A model checker, whose answers must stay too.
    Checker,
}

impl Audience {
    pub(super) fn weak_quotient(self, automaton: &Automaton, rest: Rest, meter: &mut Meter) -> Work<Reduction> {
        match self {
            Audience::Observer => weak_quotient(automaton, rest, meter),
            Audience::Checker => checker_quotient(automaton, meter),
        }
    }
}

/// Reduces each component apart. `timed` must apply to them.
pub(crate) fn minimize(before: Network, relation: Relation, audience: Audience, meter: &mut Meter) -> Work<Minimized> {
    let mut maps: Vec<Vec<Distribution>> = Vec::new();
    let after = before.map_components(|component: &Component| {
        let automaton = &component.automaton;
        let (reduced, map) = component.reduced(match relation {
            Relation::Strong => strong_quotient(automaton, meter)?,
            Relation::Weak => audience.weak_quotient(automaton, automaton.rest(), meter)?,
            Relation::Eds => eds::reduce(automaton, audience, meter)?,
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
