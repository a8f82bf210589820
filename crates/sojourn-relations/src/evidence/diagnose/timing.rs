//! Causes that lie in how time passes, and in which delays `eds` sums.

use super::Cause;
use crate::eds::Trees;
use crate::evidence::observer::{Observable, Observer};
use crate::evidence::{Assertion, Counterexample, Edge};
use sojourn_base::automaton::{Label, LabelId, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Q, Vector};
use sojourn_base::question::Side;
use sojourn_base::solve::fixpoint;

/// How many transitions are followed to see whether a sum of delays would have matched.
const LONGEST_ROW: usize = 16;

/// The component that waits at the mismatch on one side.
struct Waiter<'a> {
    trees: &'a Trees,
    position: usize,
    local: State,
}

/// The leader lets time pass at the mismatch, while the other side is Zeno or has its delay preempted by a `tau`.
pub(super) fn time_is_held_up(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    let (analysis, mismatch, side) =
        (&counterexample.analysis, &counterexample.mismatch, counterexample.mismatch.leader.opposite());
    let (automaton, start) = (&analysis.arena.automaton, mismatch.states[side]);
    let Some(waiting) =
        mismatch.edges[mismatch.leader].iter().find(|edge| automaton.label(edge.transition).takes_time())
    else {
        return Ok(hurries_on(counterexample).then_some(Cause::MaximalProgress(mismatch.leader)));
    };
    let observer = Observer { automaton, observable: Observable::AllButTau };
    let mut ways_to_wait = |state: State| -> Work<Vec<&Label>> {
        let labels = observer
            .next_observations(&[state], meter)?
            .observations
            .into_iter()
            .map(|observation| analysis.label(observation.label));
        Ok(labels.filter(|label| label.takes_time()).collect())
    };
    let ways = ways_to_wait(start)?;
    let mut is_zeno = ways.is_empty() && automaton.has_tau(start);
    if matches!(mismatch.assertion, Assertion::Odds(_)) {
        for next in automaton.taus(start).flat_map(|transition| automaton.successors(transition)) {
            is_zeno |= automaton.has_tau(next) && ways_to_wait(next)?.is_empty();
        }
    }
    if is_zeno {
        return Ok(Some(Cause::StopsTime(side)));
    }
    let network = &analysis.sides[side];
    let is_preempted = |state: &State| {
        automaton.has_tau(*state) && analysis.own_tuple(*state).is_some_and(|at| network.writes_delay(&at))
    };
    // In a network, a `tau` of one component only puts off the delay of another.
    let is_lost = if ways.iter().all(|label| **label == Label::REST) {
        observer.closure(&[start], meter)?.iter().any(is_preempted)
    } else {
        network.part_count() == 1 && is_preempted(&start)
    };
    Ok((is_lost && *automaton.label(waiting.transition) != Label::REST).then_some(Cause::MaximalProgress(side)))
}

/// Whether the leader gets to its action by a `tau` that preempts a delay, while the other side waits.
fn hurries_on(Counterexample { analysis, mismatch, .. }: &Counterexample) -> bool {
    let (automaton, network) = (&analysis.arena.automaton, &analysis.sides[mismatch.leader]);
    let preempts = |edge: &Edge| {
        automaton.is_tau(edge.transition) && analysis.own_tuple(edge.source).is_some_and(|at| network.writes_delay(&at))
    };
    let waits = |edge: &Edge| automaton.label(edge.transition).is_delay();
    let [own, other] = mismatch.leader.first(mismatch.edges.each_ref());
    network.part_count() == 1 && own.iter().any(preempts) && other.iter().any(waits)
}

/// The component that waits on this side. `None` unless the relation is `eds` and the mismatch is about a delay.
fn waiter(counterexample: &Counterexample, side: Side) -> Option<Waiter<'_>> {
    let analysis = &counterexample.analysis;
    let is_about_delay = counterexample
        .mismatch
        .observations
        .first()
        .is_some_and(|observation| analysis.label(observation.label).is_delay());
    let mut edges =
        counterexample.mismatch.edges[side].iter().filter(|_| analysis.relation.sums_delays() && is_about_delay);
    let edge = edges.find(|edge| analysis.arena.automaton.label(edge.transition).is_delay())?;
    let position = analysis.movers(edge.source, edge.transition).first().copied().unwrap_or(0);
    Some(Waiter { trees: &analysis.trees[side][position], position, local: analysis.own_tuple(edge.source)?[position] })
}

impl Waiter<'_> {
    /// The partial sums of the mean delays along one path from its state: 1/2 and 5/6 for `rate(2) . rate(3)`.
    fn sums(&self) -> Vec<Q> {
        let (automaton, mut state, mut sums) = (&self.trees.automaton, self.local, Vec::<Q>::new());
        for _ in 0..LONGEST_ROW {
            let Some(transition) = automaton.timed_transition(state).or_else(|| automaton.taus(state).next()) else {
                break;
            };
            let mean = automaton.label(transition).mean_duration();
            sums.extend(mean.map(|mean| &mean + sums.last().unwrap_or(&Q::ZERO)));
            state = automaton.branches(transition)[0].state;
        }
        sums
    }
}

pub(super) fn delay_is_not_summed(counterexample: &Counterexample, _: &mut Meter) -> Work<Option<Cause>> {
    let waiters: Vec<Waiter> = Side::BOTH.into_iter().filter_map(|side| waiter(counterexample, side)).collect();
    let mut single = waiters.iter().filter(|waiter| !waiter.trees.has_span(waiter.local));
    if single.clone().any(|waiter| !waiter.trees.is_leaf(waiter.local)) {
        return Ok(Some(Cause::Endless));
    }
    // Two delays that simply have different rates need no further reason.
    let [left, right] = &waiters[..] else { return Ok(None) };
    let [of_left, of_right] = [left.sums(), right.sums()];
    let would_match = [(&of_left, &of_right), (&of_right, &of_left)]
        .iter()
        .any(|(one, other)| one.first().is_some_and(|first| other.iter().skip(1).any(|sum| sum == first)));
    let has_span = waiters.iter().any(|waiter| waiter.trees.has_span(waiter.local));
    Ok((single.next().is_some() && (would_match || has_span)).then_some(Cause::BesideAction))
}

pub(super) fn means_agree(counterexample: &Counterexample, meter: &mut Meter) -> Work<Option<Cause>> {
    let Some(duel) = counterexample.mismatch.duel.as_ref().filter(|duel| duel.label == LabelId::SPAN) else {
        return Ok(None);
    };
    if duel.challenge.mass_at(duel.observation().duration) == duel.answer.mass_at(duel.observation().duration) {
        return Ok(None);
    }
    let (Some(left), Some(right)) =
        (mean(counterexample, Side::Left, meter)?, mean(counterexample, Side::Right, meter)?)
    else {
        return Ok(None);
    };
    Ok((left.0 == right.0).then_some(Cause::SameMean { mean: left.0, is_over_coin: left.1 || right.1 }))
}

/// The mean duration at the mismatch, over all outcomes of the action before it, and whether there are several
/// outcomes. `None` if the mean depends on a scheduler.
fn mean(counterexample: &Counterexample, side: Side, meter: &mut Meter) -> Work<Option<(Q, bool)>> {
    let (analysis, Some(Waiter { trees, position, local })) = (&counterexample.analysis, waiter(counterexample, side))
    else {
        return Ok(None);
    };
    let last = counterexample.prefix.last().and_then(|joint_move| joint_move.edges[side].last());
    let coin = last
        .and_then(|edge| analysis.passage(edge.source, edge.transition))
        .filter(|it| matches!(it.label, Label::Action(_)));
    let starts: Vec<(State, Q)> = match coin {
        Some(coin) => coin.targets.into_iter().map(|(tuple, mass)| (tuple[position], mass)).collect(),
        None => vec![(local, Q::ONE)],
    };
    let mut states: Interner<State> = starts.iter().map(|(state, _)| *state).collect();
    let (mut rows, mut means) = (Vec::new(), Vec::new());
    while let Some(&state) = states.get_index(rows.len()) {
        meter.pay(cost::EQUATION, 1)?;
        let (row, mean) = match trees.transitions(state).collect::<Vec<_>>()[..] {
            [] if trees.is_leaf(state) => (Vector::default(), None),
            [transition] => {
                let row = trees.automaton.target(transition).map_keys(|&next| states.insert_full(next).0 as u32);
                (row, trees.automaton.label(transition).mean_duration())
            }
            _ => return Ok(None),
        };
        rows.push(row);
        means.push(mean.unwrap_or_default());
    }
    let means = fixpoint(&rows, means, meter)?;
    let mean = starts.iter().filter_map(|(state, mass)| Some(mass * &means[states.get_index_of(state)?])).sum();
    Ok(Some((mean, starts.len() > 1)))
}
