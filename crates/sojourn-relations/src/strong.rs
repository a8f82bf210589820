//! Strong bisimilarity.

use sojourn_base::automaton::{Automaton, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::refine::{Partition, Refinement};

/// **Definition 2.4, strong bisimulation.** An equivalence on states under which each transition of one state is
/// matched by a single transition of the other that has the same label and gives every class the same probability.
///
/// Partition refinement finds the coarsest one. It stops early once the two states of `until` are apart.
pub fn strong_classes(automaton: &Automaton, until: Option<[State; 2]>, meter: &mut Meter) -> Work<Partition> {
    Refinement::new(automaton, None).run(until, meter)
}
