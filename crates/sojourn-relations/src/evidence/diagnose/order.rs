//! Causes in which both sides have the same trace, but one makes a probabilistic or nondeterministic choice earlier.

use super::Cause;
use crate::evidence::trace_probability::Chance;
use crate::evidence::{Counterexample, Edge, Observation};
use sojourn_base::automaton::{Label, LabelId};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Side;

pub(super) fn comes_earlier(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    let (analysis, mismatch, observer) =
        (&counterexample.analysis, &counterexample.mismatch, counterexample.analysis.observer());
    if counterexample.is_of_actions() || counterexample.prefix.is_empty() {
        return Ok(None);
    }
    let all = counterexample.prefix.iter().map(|joint_move| &joint_move.observation).chain(&mismatch.observations);
    let observations: Vec<Observation> = all.copied().filter(|observation| observer.sees(observation.label)).collect();
    let mut chance = |side: Side| Chance::new(observer, counterexample.start()[side], &observations, meter);
    if chance(Side::Left)?.value() != chance(Side::Right)?.value() {
        return Ok(None);
    }
    let automaton = observer.automaton;
    let is_coin = |edge: &Edge| automaton.sure_target(edge.transition).is_none();
    // The index of the last joint move in which a side throws a coin. The mismatch counts as one more move.
    let last_coin = |side: Side| {
        let segments =
            counterexample.prefix.iter().map(|joint_move| &joint_move.edges[side]).chain([&mismatch.edges[side]]);
        segments.enumerate().filter(|(_, segment)| segment.iter().any(is_coin)).map(|(at, _)| at).last()
    };
    if let [Some(left), Some(right)] = Side::BOTH.map(last_coin)
        && left != right
    {
        let early = if left < right { Side::Left } else { Side::Right };
        let later =
            counterexample.prefix.iter().map(|joint_move| &joint_move.observation).chain(mismatch.observations.first());
        let between = later.take(left.max(right) + 1).skip(left.min(right) + 1).map(|observation| observation.label);
        let action = between.clone().find(|&label| matches!(analysis.label(label), Label::Action(_)));
        let is_delay = |&label: &LabelId| analysis.label(label).is_delay();
        // At the mismatch, one side may have no delay at all.
        let delay = between.take(counterexample.prefix.len().saturating_sub(left.min(right) + 1)).find(is_delay);
        // A choice among hidden steps is the likelier cause.
        let mut edges = counterexample.prefix.iter().flat_map(|joint_move| &joint_move.edges).flatten();
        let has_choice = edges.any(|edge| automaton.taus(edge.source).count() > 1);
        if let Some(label) = action.or(delay.filter(|_| !has_choice)) {
            return Ok(Some(Cause::CoinOrder(early, label)));
        }
    }
    let side = mismatch.leader.opposite();
    if !mismatch
        .observations
        .last()
        .is_some_and(|observation| matches!(analysis.label(observation.label), Label::Action(_)))
    {
        return Ok(None);
    }
    let is_choice = |edge: &&Edge| {
        let label = automaton.label_id(edge.transition);
        let mut others = automaton.transitions(edge.source).filter(|&transition| transition != edge.transition);
        others.any(|other| label == LabelId::TAU || automaton.label_id(other) == label)
    };
    let choice = counterexample.prefix.iter().flat_map(|joint_move| &joint_move.edges[side]).rfind(is_choice);
    Ok(choice.map(
        |edge| if automaton.is_tau(edge.transition) { Cause::HiddenChoice(side) } else { Cause::EarlyChoice(side) },
    ))
}
