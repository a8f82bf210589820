//! Reducing a model modulo one relation.

use crate::quotient::quotient;
use crate::state_labels::{RewardMarks, checker_quotient};
use sojourn_base::automaton::{Automaton, Component, Distribution, Network, Reduction, StateLabels, StateMap};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Relation;
use sojourn_base::refine::strong_quotient;
use std::rc::Rc;

pub struct MinimizedNetwork {
    pub before: Network,
    pub after: Network,
    /// For each component, what became of each state.
    pub maps: Vec<StateMap>,
}

impl MinimizedNetwork {
    /// For each component, the new states that each old one stands for.
    pub fn images(&self, meter: &mut Meter) -> Work<Vec<Vec<Distribution>>> {
        self.maps.iter().map(|map| map.distributions(meter)).collect()
    }
}

/// With `tau` and chance, the strong quotient is far quicker than a weak one, and often leaves it little to do.
fn reduce(automaton: &Rc<Automaton>, relation: Relation, labels: StateLabels, meter: &mut Meter) -> Work<Reduction> {
    if !automaton.rewards.is_empty() {
        let (marked, marks) = RewardMarks::put_on(automaton, relation, meter)?;
        let Reduction { automaton, map } = reduce(&Rc::new(marked), relation, labels, meter)?;
        return Ok(Reduction { automaton: marks.taken_off(&automaton, meter)?, map });
    }
    let own = |automaton: &Rc<Automaton>, meter: &mut Meter| match labels {
        StateLabels::Facts => checker_quotient(automaton, relation, meter),
        StateLabels::Offers | StateLabels::Marked => quotient(automaton, relation, meter),
    };
    if !(relation.abstracts_from_tau() && automaton.has_chance() && automaton.has_any_tau()) {
        return own(automaton, meter);
    }
    let lumped = strong_quotient(automaton, meter)?;
    let Reduction { automaton, map } = own(&Rc::new(lumped.automaton), meter)?;
    Ok(Reduction { automaton, map: lumped.map.then(map) })
}

/// Reduces each component by itself. For `timed`, the relation must apply to every component. If state labels are
/// facts, the network must have just one component. One with rewards must be [published](Network::published).
pub fn minimize(before: Network, relation: Relation, meter: &mut Meter) -> Work<MinimizedNetwork> {
    let mut maps: Vec<StateMap> = Vec::new();
    let after = before.map_components(|component: &Component| {
        let (reduced, map) = component.reduced(reduce(&component.automaton, relation, before.state_labels, meter)?);
        maps.push(map);
        Ok(reduced)
    })?;
    for (position, first) in before.first_copies().into_iter().enumerate().filter(|(position, first)| first < position)
    {
        maps.insert(position, maps[first].clone());
    }
    Ok(MinimizedNetwork { before, after, maps })
}
