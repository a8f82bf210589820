//! The exact match: all states of a block, and the targets of its kept transitions, must answer all its challenges.

use super::{Attempted, Rules, WeakTransitions, outcomes_of};
use sojourn_base::automaton::{Automaton, Distribution, LabelId, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Vector;
use sojourn_base::refine::{Outcome, Partition};
use sojourn_base::solve::Sccs;

type ChallengeSet = Interner<(LabelId, Vector<Outcome>)>;

/// Who must answer for a block.
enum Answerer<'a> {
    /// A bottom SCC of the kept transitions. Its states reach each other, so one of them can answer for all. Every
    /// other state of the block reaches such an SCC, or a transition that leaves the block.
    Bottom(&'a [u32]),
    /// The target of a kept transition that leaves the block.
    Target(Distribution),
}

/// **Definition 2.5, condition 2**, and with it conditions 2 to 4 of Definition 3.6: every challenge has an answer. For
/// each block in which an answer is missing, gives a Farkas certificate: the prices that show it.
pub(super) fn failed_matches(
    automaton: &Automaton,
    partition: &Partition,
    rules: &dyn Rules,
    meter: &mut Meter,
) -> Work<Vec<Vector<Outcome>>> {
    meter.pay(cost::MATCH, automaton.size())?;
    let kept = automaton.graph(|source, transition| rules.is_kept(source, transition));
    let sccs = Sccs::new(&kept);
    let mut answerers: Vec<Vec<Answerer>> = partition.blocks().map(|_| Vec::new()).collect();
    for bottom in sccs.bottoms(&kept).filter(|bottom| !partition.is_alone(State(bottom[0]))) {
        answerers[partition.block(State(bottom[0]))].push(Answerer::Bottom(bottom));
    }
    for source in automaton.states() {
        let leaves = |&transition: &_| automaton.successors(transition).any(|next| partition.are_apart([source, next]));
        let leaving = automaton.taus(source).filter(|&transition| rules.is_kept(source, transition)).filter(leaves);
        answerers[partition.block(source)]
            .extend(leaving.map(|transition| Answerer::Target(automaton.target(transition))));
    }
    let mut certificates = Vec::new();
    for (block, answerers) in partition.blocks().zip(&answerers).filter(|(_, answerers)| !answerers.is_empty()) {
        certificates.extend(failed_match(automaton, rules, partition.members(block), answerers, meter)?);
    }
    Ok(certificates)
}

fn failed_match(
    automaton: &Automaton,
    rules: &dyn Rules,
    members: &[State],
    answerers: &[Answerer],
    meter: &mut Meter,
) -> Work<Option<Vector<Outcome>>> {
    let all = challenges(automaton, rules, members.iter().copied(), meter)?;
    for answerer in answerers {
        let (source, own) = match answerer {
            Answerer::Bottom(states) => (
                Distribution::unit(State(states[0])),
                challenges(automaton, rules, states.iter().map(|&state| State(state)), meter)?,
            ),
            Answerer::Target(target) => (target.clone(), ChallengeSet::default()),
        };
        let mut by_label = Map::default();
        meter.pay(cost::MATCH_ANSWERER, all.len())?;
        for (label, goal) in all.difference(&own) {
            if !by_label.contains_key(label) {
                by_label.insert(*label, WeakTransitions::new(automaton, &source, *label, rules, meter)?);
            }
            if let Attempted::Shortfall(prices) = by_label[label].answer(goal, meter)? {
                return Ok(Some(prices));
            }
        }
    }
    Ok(None)
}

fn challenges(
    automaton: &Automaton,
    rules: &dyn Rules,
    states: impl Iterator<Item = State>,
    meter: &mut Meter,
) -> Work<ChallengeSet> {
    let mut challenges = ChallengeSet::default();
    for state in states {
        for transition in automaton.transitions(state).filter(|&transition| !rules.is_kept(state, transition)) {
            meter.pay(cost::MATCH_CHALLENGE, automaton.branches(transition).len())?;
            challenges.insert((automaton.label_id(transition), outcomes_of(automaton, transition, rules)));
        }
    }
    Ok(challenges)
}
