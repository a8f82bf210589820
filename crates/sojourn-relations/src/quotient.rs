//! The quotient of one automaton under each relation.

use crate::eds::{self, Absorbing, merge_delays};
use crate::timed::cut_delays;
use crate::weak::{class_quotient, classes, weak_quotient};
use sojourn_base::automaton::{Automaton, Reduction};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::{Delays, Matching, Relation};
use sojourn_base::refine::strong_quotient;

pub(crate) fn quotient(automaton: &Automaton, relation: Relation, meter: &mut Meter) -> Work<Reduction> {
    match (relation.matching(), relation.delays()) {
        (Matching::Strong, _) => strong_quotient(automaton, meter),
        (Matching::Weak, Delays::OneByOne) => weak_quotient(automaton, automaton.rest(), meter),
        (Matching::Weak, Delays::Summed) => eds::reduce(automaton, meter),
        (Matching::Weak, Delays::Fixed) => timed_quotient(automaton, meter),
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
        let only_waits = |state| current.transitions(state).len() == 1 && current.timed_transition(state).is_some();
        let merged = merge_delays(current, &|_| true, &only_waits, Absorbing::Whole, meter)?;
        if merged.automaton.len() == current.len() {
            return Ok(so_far);
        }
        so_far = so_far.then(merged);
    }
}
