//! The loops of a wait, where each can be told as rounds that all start in one place.

use super::wait::Wait;
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{Q, Vector};
use sojourn_base::solve::Sccs;

/// A loop with more nodes, or a round with more durations, cannot be told in a sentence.
const MOST_NODES: usize = 64;
const MOST_DURATIONS: usize = 3;

/// For each duration that a full round can take, the probability that the loop goes round in that time.
pub type Rounds = Vector<Q>;

impl Wait<'_> {
    /// The rounds of each of its loops of delays, sorted. `None` if a loop has no node that every round passes.
    pub(in crate::evidence) fn loops(&self, meter: &mut Meter) -> Work<Option<Vec<Rounds>>> {
        let graph = self.chain.graph(|_, _| true);
        let (sccs, mut loops) = (Sccs::new(&graph), Vec::new());
        for members in sccs.members.iter().filter(|members| sccs.is_cyclic(members[0], &graph)) {
            let members: Vec<State> = members.iter().map(|&member| State(member)).collect();
            if members.iter().all(|&node| self.delay(node).is_none()) {
                continue;
            }
            let mut found = None;
            for &start in members.iter().filter(|_| members.len() <= MOST_NODES) {
                if found.is_none() {
                    found = self.rounds(start, &members, meter)?;
                }
            }
            let Some(rounds) = found.filter(|rounds| rounds.len() <= MOST_DURATIONS) else { return Ok(None) };
            loops.push(rounds);
        }
        loops.order_by(|one, other| one[..].cmp(other));
        loops.dedup();
        Ok(Some(loops).filter(|_| !self.has_open_choice))
    }

    /// Follows all paths from `start` until they are back, or have left the loop. `None` if some do neither.
    fn rounds(&self, start: State, members: &[State], meter: &mut Meter) -> Work<Option<Rounds>> {
        let (mut under_way, mut back) = (Vector::unit((start, Q::ZERO)), Vec::new());
        for _ in members {
            let mut further = Vec::new();
            for ((node, so_far), mass) in under_way {
                meter.pay(cost::LISTED_NODE, 1)?;
                let then = &so_far + &self.delay(node).unwrap_or_default();
                for (next, probability) in self.successors(node).filter(|(next, _)| members.contains(next)) {
                    if next == start {
                        back.push((then.clone(), &mass * probability));
                    } else {
                        further.push(((next, then.clone()), &mass * probability));
                    }
                }
            }
            under_way = further.into_iter().collect();
        }
        Ok(under_way.is_empty().then(|| back.into_iter().collect()))
    }
}
