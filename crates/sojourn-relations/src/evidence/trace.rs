//! A shortest distinguishing trace: one that only one of two states has.

use super::observer::{Demands, Observation, Observer, Segment};
use sojourn_base::automaton::{Label, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::question::Side;

pub(super) struct Trace {
    /// The side that has the trace. The other side has all but its last observation.
    pub side: Side,
    pub observations: Vec<Observation>,
    /// That side's run.
    pub segments: Vec<Segment>,
}

/// Breadth-first search of the subset construction of both states. Finds a shortest trace of at most `longest`
/// observations whose run meets the `demands`, and prefers the one whose last observation is simplest.
pub(super) fn shortest_trace(
    observer: Observer,
    pair: [State; 2],
    longest: usize,
    demands: Demands,
    meter: &mut Meter,
) -> Work<Option<Trace>> {
    let mut nodes = Interner::from_iter([pair.map(|state| vec![state])]);
    let (mut parents, mut level) = (vec![None], 0..1);
    // No trace continues past the loop χ(0): only the `tau` transitions around it change the state.
    let is_rest = |observation: Observation| observer.automaton.labels[observation.label] == Label::REST;
    for _ in 0..longest {
        let mut lacks = Vec::new();
        for node in level.clone() {
            let [left, right] = &nodes[node];
            let next_of_each = [observer.next_observations(left, meter)?, observer.next_observations(right, meter)?];
            for side in Side::BOTH {
                for &observation in &next_of_each[side].observations {
                    meter.pay(cost::TRACE_OBSERVATION, 1)?;
                    if !next_of_each[side.opposite()].observations.contains(&observation) {
                        lacks.push((node, side, observation));
                    } else if side == Side::Left
                        && !is_rest(observation)
                        && nodes.insert(next_of_each.each_ref().map(|each| each.targets(observation)))
                    {
                        parents.push(Some((node, observation)));
                    }
                }
            }
        }
        lacks.order_by_key(|(.., observation)| observation.obscurity(observer.automaton));
        for (mut node, side, last) in lacks {
            let mut observations = vec![last];
            while let Some((parent, observation)) = parents[node] {
                observations.push(observation);
                node = parent;
            }
            observations.reverse();
            if let Some(segments) = observer.run(pair[side], &observations, demands, meter)? {
                return Ok(Some(Trace { side, observations, segments }));
            }
        }
        level = level.end..nodes.len();
        if level.is_empty() {
            break;
        }
    }
    Ok(None)
}
