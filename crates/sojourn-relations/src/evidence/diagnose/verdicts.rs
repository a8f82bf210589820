//! Causes that show in another verdict: of the flat forms, or under a neighbouring relation.

use super::Cause;
use super::timing::time_is_held_up;
use crate::eds::Forest;
use crate::evidence::Counterexample;
use crate::evidence::observer::Segment;
use crate::{Decision, Pair, decide};
use sojourn_base::automaton::{Actions, Network, StateLabels};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::{Delays, Matching, Relation, Side};

/// The two networks, if the counterexample is of their roots and no trace of actions, which refutes every relation.
fn whole_sides(counterexample: &Counterexample) -> Option<[&Network; 2]> {
    let is_open = counterexample.start() == counterexample.analysis.arena.roots() && !counterexample.is_of_actions();
    is_open.then(|| counterexample.analysis.sides.each_ref())
}

fn networks_under_eds(counterexample: &Counterexample) -> Option<[&Network; 2]> {
    let has_network = |sides: &[&Network; 2]| sides.iter().any(|side| side.as_sequential().is_none());
    whole_sides(counterexample).filter(|sides| counterexample.analysis.relation.sums_delays() && has_network(sides))
}

fn holds(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> bool {
    matches!(decide(sides, relation, meter), Decision::Equivalent)
}

/// `strong` implies `eds` on one component, so then the flat forms agree.
pub(super) fn strong_holds(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    Ok(networks_under_eds(counterexample)
        .filter(|&sides| holds(sides, Relation::Strong, meter))
        .map(|_| Cause::StandStill))
}

/// Without any time, `timed` is Milner's weak bisimilarity.
pub(super) fn milner_holds(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    let sides = whole_sides(counterexample).filter(|sides| {
        counterexample.analysis.relation.abstracts_from_tau() && sides.iter().all(|side| side.is_milners())
    });
    if !sides.is_some_and(|sides| holds(sides, Relation::Timed, meter)) {
        return Ok(None);
    }
    let stopper =
        if let Some(Cause::StopsTime(side)) = time_is_held_up(counterexample, meter)? { Some(side) } else { None };
    Ok(Some(Cause::MilnerHolds(stopper)))
}

pub(super) fn flat_forms_agree(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    let Some(sides) = networks_under_eds(counterexample) else { return Ok(None) };
    let mut flat = |side: Side| sides[side].flatten(&Actions::default(), meter).map(Network::sequential);
    let [left, right] = [flat(Side::Left)?, flat(Side::Right)?];
    Ok(holds([&left, &right], Relation::Eds, meter).then_some(Cause::StandStill))
}

pub(super) fn neighbour_holds(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    let Some(sides) = whole_sides(counterexample) else { return Ok(None) };
    let automata = || sides.iter().flat_map(|side| side.automata());
    let has_open_leaf = || automata().any(|a| a.states().any(|state| a.has_tau(state) && a.offers_action(state)));
    let waits = |edges: &Segment| {
        edges
            .iter()
            .any(|edge| counterexample.analysis.arena.automaton.label(edge.transition).mean_duration().is_some())
    };
    // Under `strong`, a mismatch in which one side does not wait may be about a hidden step.
    let edges = &counterexample.mismatch.edges;
    let in_prefix = counterexample.prefix.iter().flat_map(|joint_move| &joint_move.edges);
    let has_delays = edges.iter().all(waits)
        || counterexample.analysis.relation.abstracts_from_tau() && in_prefix.chain(edges).any(waits);
    // A model that is marked for `weak` lacks marks that `eds` needs, so it is not compared under `eds`.
    let is_about_delays = has_delays && sides[0].state_labels != StateLabels::Marked;
    let sums_agree = |meter: &mut Meter| -> Work<bool> {
        let forest = Forest::new(Pair::new(sides), meter)?;
        let has_spans = forest.trees.iter().any(|trees| trees.automaton.states().any(|state| trees.has_span(state)));
        Ok(has_spans && holds(sides, Relation::Eds, meter))
    };
    let relation = counterexample.analysis.relation;
    let has_tau = counterexample.analysis.arena.automaton.has_any_tau();
    Ok(match (relation.matching(), relation.delays()) {
        (_, Delays::Summed) if has_open_leaf() && holds(sides, Relation::Weak, meter) => Some(Cause::FirstOffer),
        (Matching::Strong, _) if holds(sides, Relation::Weak, meter) => Some(Cause::SingleTransitions { has_tau }),
        (_, Delays::OneByOne) if is_about_delays && sums_agree(meter)? => Some(Cause::SingleDelays),
        (_, Delays::OneByOne | Delays::Summed | Delays::Fixed) => None,
    })
}
