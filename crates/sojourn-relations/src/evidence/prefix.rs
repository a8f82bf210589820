//! The prefix of a counterexample: the moves that both sides make before they are seen to differ.

use super::observer::{Demands, Edge, Observation, Observer, Segment};
use super::trace::Trace;
use super::{Analysis, Duel};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Side;

/// One observation of the prefix, and how each side shows it. Each array is ordered left, right.
pub struct JointMove {
    pub observation: Observation,
    /// The side whose move the other follows.
    pub leader: Side,
    pub from: [State; 2],
    pub to: [State; 2],
    pub edges: [Segment; 2],
    /// Whether neither side could have gone elsewhere.
    pub(super) is_forced: bool,
    /// As in [`Arrival`](super::fact::Arrival).
    pub(super) is_nearest: bool,
}

impl JointMove {
    pub fn observations(joint_moves: &[JointMove]) -> Vec<Observation> {
        joint_moves.iter().map(|joint_move| joint_move.observation).collect()
    }
}

/// The joint moves for all of a trace but its last observation, and the two states that they lead to.
pub(super) fn joint_moves_of(
    observer: Observer,
    mut from: [State; 2],
    trace: &Trace,
    meter: &mut Meter,
) -> Work<(Vec<JointMove>, [State; 2])> {
    let (leader, shared) = (trace.side, &trace.observations[..trace.observations.len() - 1]);
    let follower = observer.run(from[leader.opposite()], shared, Demands::default(), meter)?.unwrap_or_default();
    let mut prefix = Vec::new();
    for ((&observation, own), other) in shared.iter().zip(&trace.segments).zip(follower) {
        let edges = leader.first([own.clone(), other]);
        let to = Side::BOTH.map(|side| edges[side].last().map_or(from[side], |edge: &Edge| edge.branch.state));
        prefix.push(JointMove { observation, leader, from, to, edges, is_forced: false, is_nearest: false });
        from = to;
    }
    Ok((prefix, from))
}

/// The joint move from a duel's two starting states to the pair that is its [`Duel::cause`].
pub(super) fn joint_move_of(analysis: &Analysis, duel: &Duel, meter: &mut Meter) -> Work<JointMove> {
    let (observer, observation, leader) =
        (analysis.observer(), duel.observation(), analysis.side(duel.challenge.start));
    let from = leader.first([duel.challenge.start, duel.answer.start]);
    let to = duel.cause().map_or(from, |cause| leader.first(cause));
    let seen = Some(observation).filter(|_| observer.sees(observation.label));
    let (mut edges, mut is_forced) = (<[Segment; 2]>::default(), seen.is_some());
    for side in Side::BOTH {
        let demands = Demands { goal: Some(to[side]), shunned: None };
        edges[side] = observer.run(from[side], seen.as_slice(), demands, meter)?.unwrap_or_default().concat();
        is_forced &= observer.after(from[side], seen.as_slice(), meter)? == [to[side]];
    }
    let is_nearest = duel.gap.as_ref().is_some_and(|gap| gap.is_out_of_reach);
    Ok(JointMove { observation, leader, from, to, edges, is_forced, is_nearest })
}
