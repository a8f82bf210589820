//! Reducing a model modulo one relation.

use crate::quotient::quotient;
use crate::state_labels::checker_quotient;
use sojourn_base::automaton::{Component, Distribution, Network, StateLabels};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Relation;

pub struct MinimizedNetwork {
    pub before: Network,
    pub after: Network,
    /// For each component, what became of each state.
    pub maps: Vec<Vec<Distribution>>,
}

/// Reduces each component by itself. For `timed`, the relation must apply to every component. If state labels are
/// facts, the network must have just one component.
pub fn minimize(before: Network, relation: Relation, meter: &mut Meter) -> Work<MinimizedNetwork> {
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
    Ok(MinimizedNetwork { before, after, maps })
}
