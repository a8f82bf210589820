//! A naive twin of the engine: no reductions, no symmetry, nothing incremental, no levels, and trees by brute force.

mod challenges;
mod refine;

use sojourn_base::automaton::{Network, State};
use sojourn_base::number::Vector;
use sojourn_base::question::Relation;

pub struct Classification {
    /// Each reachable global state with its distribution over classes.
    pub states: Vec<(Vec<State>, Vector<usize>)>,
    /// Whether a span was cut at the horizon, in which case states of one class may still differ.
    pub is_cut: bool,
}

/// `None` if there are too many trees to list.
pub fn classify(network: &Network, relation: Relation) -> Option<Classification> {
    let (table, tuples, is_cut) = challenges::derive(network, relation)?;
    let classes = match relation {
        Relation::Strong => refine::strong(&table),
        Relation::Timed => refine::strong(&refine::saturated(&table)),
        _ => refine::weak(&table),
    };
    Some(Classification { states: tuples.into_iter().zip(classes).collect(), is_cut })
}
