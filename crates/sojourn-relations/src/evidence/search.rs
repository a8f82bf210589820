//! The search for a counterexample.
//!
//! The simplest kind is tried first: a trace of actions that one side lacks; then a trace in which delays count too;
//! and last the duels of a partition refinement, followed until probabilities or traces differ. Where `eds` has too
//! many spans for that, a probe compares a statistic instead.

use super::by_probe::counterexample_by_probe;
use super::diagnose::recognise;
use super::fact::{Assertion, Fact};
use super::history::History;
use super::mismatch::{Mismatch, observations_of};
use super::observer::{Demands, Observable, Observation, Observer};
use super::prefix::{JointMove, joint_move_of, joint_moves_of};
use super::trace::{Trace, shortest_trace};
use super::{Analysis, Counterexample, Duel};
use crate::{Pair, near_the_roots};
use sojourn_base::automaton::{Network, State};
use sojourn_base::budget::{Halt, Meter, Work, allowance, share};
use sojourn_base::question::{Claim, Relation, Side};
use std::rc::Rc;

/// A run with more edges is given by its actions alone.
const MOST_EDGES: usize = 24;
/// A component of up to this many states is explained by its spans, drawn as bars, before any probe is tried.
const FEW_STATES: usize = 1000;

impl Counterexample {
    /// The counterexample of two networks that are known to differ.
    pub fn of_roots(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<Option<Counterexample>> {
        let (pair, mut found) = (Pair::new(sides), by_actions(sides, relation, None, meter)?);
        let look = |pair, meter: &mut Meter| {
            let analysis = Rc::new(Analysis::new(pair, relation, Claim::Different, Default::default(), meter)?);
            by_refinement(&analysis, analysis.arena.roots(), meter)
        };
        let is_large = |side: &&Network| side.as_sequential().is_some() && side.most_states() > FEW_STATES;
        if found.is_none() && relation.sums_delays() && sides.iter().any(is_large) {
            let steps = meter.share(share::ACTIONS);
            found = meter.attempt(steps, |meter| counterexample_by_probe(sides, meter))?.flatten();
        }
        if found.is_none() {
            found = near_the_roots(pair, meter, &look)?;
        }
        if found.is_none() {
            found = match look(pair, meter) {
                Err(Halt::Budget) if relation.sums_delays() => counterexample_by_probe(sides, meter)?,
                told => told?,
            };
        }
        found.map(|counterexample| counterexample.with_cause(meter)).transpose()
    }

    /// The counterexample of two states, left and right. `None` if they do not differ.
    pub fn of_states(analysis: &Rc<Analysis>, pair: [State; 2], meter: &mut Meter) -> Work<Option<Counterexample>> {
        let mut found = None;
        if let [Some(left), Some(right)] = pair.map(|state| analysis.own_tuple(state)) {
            found = by_actions(analysis.sides.each_ref(), analysis.relation, Some([left, right]), meter)?;
        }
        if found.is_none() {
            found = by_refinement(analysis, pair, meter)?;
        }
        found.map(|counterexample| counterexample.with_cause(meter)).transpose()
    }

    fn with_cause(self, meter: &mut Meter) -> Work<Counterexample> {
        Ok(Counterexample { cause: recognise(&self, meter)?, ..self })
    }
}

/// A trace of actions that only one side has, from the roots or from these global states. Gives up if that takes long.
fn by_actions(
    sides: [&Network; 2],
    relation: Relation,
    from: Option<[Vec<State>; 2]>,
    meter: &mut Meter,
) -> Work<Option<Counterexample>> {
    let search = |meter: &mut Meter| {
        let analysis = Rc::new(Analysis::of_transitions(sides, relation, meter)?);
        let found = from.map(|tuples| Side::BOTH.map(|side| analysis.arena.find(side, &tuples[side])));
        let [Some(left), Some(right)] = found.unwrap_or(analysis.arena.roots().map(Some)) else { return Ok(None) };
        // `eds` overlooks a transition that leaves the reducible trees, so a run must not take one after a delay.
        let is_overlooked = |source, transition| analysis.leaves_trees(source, transition);
        let demands = Demands { shunned: relation.sums_delays().then_some(&is_overlooked), goal: None };
        let observer = Observer { automaton: &analysis.arena.automaton, observable: Observable::Actions };
        let Some(trace) = shortest_trace(observer, [left, right], usize::MAX, demands, meter)? else { return Ok(None) };

        let (leader, players) = (trace.side, trace.side.first([left, right]));
        let mut summary = vec![Fact::new(players, Assertion::Trace(trace.observations.clone()))];
        let edges = trace.segments.concat();
        if (trace.observations.len() + 1..=MOST_EDGES).contains(&edges.len()) {
            let named = edges.iter().map(|&edge| Ok((edge, analysis.hidden_actions(edge, meter)?)));
            summary.push(Fact::new(players, Assertion::Run(named.collect::<Work<_>>()?)));
        }
        let (prefix, states) = joint_moves_of(observer, [left, right], &trace, meter)?;
        let mismatch =
            Mismatch::of_action(states, leader, trace.observations[prefix.len()], trace.segments[prefix.len()].clone());
        Ok(Some(Counterexample { analysis: Rc::clone(&analysis), prefix, mismatch, summary, cause: None }))
    };
    Ok(meter.attempt(allowance::ACTIONS.min(meter.share(share::ACTIONS)), search)?.flatten())
}

/// Follows the duels of a partition refinement. `None` if it does not separate the two states.
fn by_refinement(analysis: &Rc<Analysis>, start: [State; 2], meter: &mut Meter) -> Work<Option<Counterexample>> {
    let observer = analysis.observer();
    let history = History::until(observer.automaton, analysis.relation, start, meter)?;
    let duels = history.duels(observer.automaton, start, meter)?;
    let (mut prefix, mut pair) = (Vec::new(), start);
    for (at, duel) in duels.iter().enumerate() {
        let steps = if at == 0 { meter.share(share::TRACE) } else { allowance::LATER_TRACE };
        let search = |meter: &mut Meter| shortest_trace(observer, pair, duels.len() - at, Demands::default(), meter);
        if let Some(Some(trace)) = meter.attempt(steps, search)? {
            return ending_in_trace(analysis, prefix, pair, &trace, meter).map(Some);
        }
        if duel.gap.as_ref().is_some_and(|gap| gap.leads_on) && at + 1 < duels.len() {
            let joint_move = joint_move_of(analysis, duel, meter)?;
            pair = joint_move.to;
            prefix.push(joint_move);
            continue;
        }
        let rest: Vec<Observation> =
            duels[at..].iter().map(Duel::observation).filter(|observation| observer.sees(observation.label)).collect();
        let mismatch = match Mismatch::of_odds(analysis, pair, &rest, meter)? {
            Some(mismatch) => mismatch.with_offer(analysis, meter)?,
            None => Mismatch::of_duel(analysis, duel.clone(), meter)?,
        };
        let (fact, before) = (mismatch.fact(), prefix.len());
        return Ok(Some(summed_up(analysis, prefix, mismatch, fact, before)));
    }
    Ok(None)
}

/// Completes a counterexample whose prefix ends in `pair`, by a trace from there that only one side has.
fn ending_in_trace(
    analysis: &Rc<Analysis>,
    mut prefix: Vec<JointMove>,
    pair: [State; 2],
    trace: &Trace,
    meter: &mut Meter,
) -> Work<Counterexample> {
    let (observer, leader, before) = (analysis.observer(), trace.side, prefix.len());
    let (joint_moves, states) = joint_moves_of(observer, pair, trace, meter)?;
    let mut mismatch = Mismatch::of_lack(analysis, states, leader, trace.observations[joint_moves.len()], meter)?;
    // The mismatch is about one pair of states, and the summary about all states that the same trace leads to.
    let mut fact = Fact {
        players: leader.first(pair),
        after: JointMove::observations(&joint_moves),
        assertion: mismatch.assertion.clone(),
    };
    let sets =
        [observer.after(fact.players[0], &fact.after, meter)?, observer.after(fact.players[1], &fact.after, meter)?];
    if let Some(soonest) = mismatch.soonest(analysis, &sets, meter)? {
        fact.assertion = soonest;
    } else if let Assertion::Lack(lack) = &mut fact.assertion {
        lack.instead = observations_of(observer, &sets[1], meter)?;
        if sets[0].len() > 1 {
            lack.ends = lack.ends.first().map(|&(end, _)| (end, None)).into_iter().collect();
        }
    }
    prefix.extend(joint_moves);
    Ok(summed_up(analysis, prefix, mismatch, fact, before))
}

/// Adds the summary. The first `before` joint moves lead to the players of `fact`. If all are forced, the fact is
/// stated of the starting states, after that trace. Otherwise an arrival names the players first.
fn summed_up(
    analysis: &Rc<Analysis>,
    prefix: Vec<JointMove>,
    mismatch: Mismatch,
    fact: Fact,
    before: usize,
) -> Counterexample {
    let mut counterexample =
        Counterexample { analysis: Rc::clone(analysis), prefix, mismatch, summary: Vec::new(), cause: None };
    let joint_moves = &counterexample.prefix[..before];
    counterexample.summary = if joint_moves.iter().all(|joint_move| joint_move.is_forced) {
        let after = [JointMove::observations(joint_moves), fact.after].concat();
        vec![Fact {
            players: counterexample.mismatch.leader.first(counterexample.start()),
            after,
            assertion: fact.assertion,
        }]
    } else {
        vec![counterexample.arrival(0..before), fact]
    };
    counterexample
}
