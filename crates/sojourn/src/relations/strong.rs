//! Strong bisimilarity.

use super::Partition;
use super::colours::colours;
use super::signature::{Refinement, quotient};
use crate::automaton::{Automaton, Reduction, State, TauLoops};
use crate::budget::{Meter, Work};

/// **Definition 2.4, strong bisimulation.** An equivalence on states under which each step of one state is matched by a
/// single step of the other that has the same label and gives every class the same probability.
///
/// This finds the coarsest one. It stops early once the two states of `until` are apart.
pub(crate) fn strong_classes(automaton: &Automaton, until: Option<[State; 2]>, meter: &mut Meter) -> Work<Partition> {
    Refinement::new(automaton, None).run(until, meter)
}

/// One state for each class.
pub(crate) fn strong_quotient(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let partition = Refinement::new(automaton, None).starting_with(&colours(automaton, meter)?).run(None, meter)?;
    if partition.len() == automaton.len() {
        return Ok(Reduction::identity(automaton.clone()));
    }
    quotient(automaton, &partition, |members| members[0], TauLoops::Keep, meter)
}
