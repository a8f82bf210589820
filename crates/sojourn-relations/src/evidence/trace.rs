//! The shortest run of sights that one of two states has and the other lacks.

use super::observer::{Demands, Leg, Observer, Sight};
use sojourn_base::automaton::{Label, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::question::Side;

pub(super) struct Trace {
    /// The side that has it. The other has all but its last sight.
    pub side: Side,
    pub sights: Vec<Sight>,
    /// That side's run.
    pub legs: Vec<Leg>,
}

/// Goes breadth first through the pairs of sets in which the two can be after the same sights. Of the shortest traces it
/// gives the one that ends plainest, among those of at most `longest` sights whose run meets the `demands`.
pub(super) fn shortest_trace(
    observer: Observer,
    pair: [State; 2],
    longest: usize,
    demands: Demands,
    meter: &mut Meter,
) -> Work<Option<Trace>> {
    let mut nodes = Interner::from_iter([pair.map(|state| vec![state])]);
    let (mut parents, mut level) = (vec![None], 0..1);
    // A rest changes nothing but by the `tau` steps around it, and those are better told outright.
    let is_rest = |sight: Sight| observer.automaton.labels[sight.label] == Label::REST;
    for _ in 0..longest {
        let mut lacks = Vec::new();
        for node in level.clone() {
            let [left, right] = &nodes[node];
            let outlooks = [observer.outlook(left, meter)?, observer.outlook(right, meter)?];
            for side in Side::BOTH {
                for &sight in &outlooks[side].sights {
                    meter.pay(cost::TRACE_SIGHT, 1)?;
                    if !outlooks[side.opposite()].sights.contains(&sight) {
                        lacks.push((node, side, sight));
                    } else if side == Side::Left
                        && !is_rest(sight)
                        && nodes.insert(outlooks.each_ref().map(|each| each.targets(sight)))
                    {
                        parents.push(Some((node, sight)));
                    }
                }
            }
        }
        lacks.sort_by_key(|(.., sight)| sight.obscurity(observer.automaton));
        for (mut node, side, last) in lacks {
            let mut sights = vec![last];
            while let Some((parent, sight)) = parents[node] {
                sights.push(sight);
                node = parent;
            }
            sights.reverse();
            if let Some(legs) = observer.run(pair[side], &sights, demands, meter)? {
                return Ok(Some(Trace { side, sights, legs }));
            }
        }
        level = level.end..nodes.len();
        if level.is_empty() {
            break;
        }
    }
    Ok(None)
}
