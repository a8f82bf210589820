//! The exact match: each challenge of a block must be answered by all its states, and by the targets of its kept steps.

use super::Key;
use super::refiner::Refiner;
use super::transitions::{Matching, Rules, WeakTransitions, project};
use crate::automaton::{Distribution, LabelId, State};
use crate::budget::{Meter, Work, cost};
use crate::collections::{Interner, Map};
use crate::number::Vector;
use crate::relations::Block;
use crate::solve::Sccs;

type Challenges = Interner<(LabelId, Vector<Key>)>;

/// Who must answer for a block.
enum Answerer<'a> {
    /// An SCC of kept steps that none leaves. Its states reach each other, and all others of the block reach one
    /// like it, so it is enough that they answer together.
    Bottom(&'a [u32]),
    /// The target of a kept step that leaves the block.
    Target(Distribution),
}

/// For each block in which an answer is missing, the prices that show it.
pub(super) fn failed_matches(refiner: &Refiner, meter: &mut Meter) -> Work<Vec<Vector<Key>>> {
    let (automaton, partition) = (refiner.automaton, &refiner.partition);
    meter.pay(cost::MATCH, automaton.size())?;
    let kept = automaton.graph(|source, step| refiner.is_kept(source, step));
    let sccs = Sccs::new(&kept);
    let mut answerers: Vec<Vec<Answerer>> = partition.blocks().map(|_| Vec::new()).collect();
    for bottom in sccs.bottoms(&kept).filter(|bottom| !partition.is_alone(State(bottom[0]))) {
        answerers[partition.block(State(bottom[0]))].push(Answerer::Bottom(bottom));
    }
    for source in automaton.states() {
        let leaves = |&step: &_| automaton.successors(step).any(|next| partition.are_apart([source, next]));
        let leaving = automaton.taus(source).filter(|&step| refiner.is_kept(source, step)).filter(leaves);
        answerers[partition.block(source)].extend(leaving.map(|step| Answerer::Target(automaton.target(step))));
    }
    let mut lessons = Vec::new();
    for (block, answerers) in partition.blocks().zip(&answerers).filter(|(_, answerers)| !answerers.is_empty()) {
        lessons.extend(failed_match(refiner, block, answerers, meter)?);
    }
    Ok(lessons)
}

fn failed_match(
    refiner: &Refiner,
    block: Block,
    answerers: &[Answerer],
    meter: &mut Meter,
) -> Work<Option<Vector<Key>>> {
    let all = challenges(refiner, refiner.partition.members(block).iter().copied(), meter)?;
    for answerer in answerers {
        let (source, own) = match answerer {
            Answerer::Bottom(states) => (
                Distribution::unit(State(states[0])),
                challenges(refiner, states.iter().map(|&state| State(state)), meter)?,
            ),
            Answerer::Target(target) => (target.clone(), Challenges::default()),
        };
        let mut by_label = Map::default();
        meter.pay(cost::MATCH_ANSWERER, all.len())?;
        for (label, goal) in all.difference(&own) {
            if !by_label.contains_key(label) {
                by_label.insert(*label, WeakTransitions::new(refiner.automaton, &source, *label, refiner, meter)?);
            }
            if let Matching::Shortfall(prices) = by_label[label].answer(goal, meter)? {
                return Ok(Some(prices));
            }
        }
    }
    Ok(None)
}

fn challenges(refiner: &Refiner, states: impl Iterator<Item = State>, meter: &mut Meter) -> Work<Challenges> {
    let (automaton, mut challenges) = (refiner.automaton, Challenges::default());
    for state in states {
        for step in automaton.steps(state).filter(|&step| !refiner.is_kept(state, step)) {
            meter.pay(cost::MATCH_CHALLENGE, automaton.branches(step).len())?;
            challenges.insert((automaton.label_id(step), project(automaton, step, refiner)));
        }
    }
    Ok(challenges)
}
