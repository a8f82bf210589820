//! The way of a story: the steps that both sides take before they are seen to differ.

use super::observer::{Demands, Hop, Leg, Observer, Sight};
use super::trace::Trace;
use super::{Duel, Study};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Side;

/// One step of the way, which both sides take. All pairs are left and right.
pub struct Stride {
    pub sight: Sight,
    /// The side whose move the other follows.
    pub leader: Side,
    pub from: [State; 2],
    pub to: [State; 2],
    pub hops: [Leg; 2],
    /// Whether neither side could have gone elsewhere.
    pub(super) is_forced: bool,
    /// As in [`Arrival`](super::fact::Arrival).
    pub(super) is_nearest: bool,
}

impl Stride {
    pub fn sights(strides: &[Stride]) -> Vec<Sight> {
        strides.iter().map(|stride| stride.sight).collect()
    }
}

/// All of a trace but its last sight, and the states that this leads to.
pub(super) fn strides_of(
    observer: Observer,
    mut from: [State; 2],
    trace: &Trace,
    meter: &mut Meter,
) -> Work<(Vec<Stride>, [State; 2])> {
    let (leader, shared) = (trace.side, &trace.sights[..trace.sights.len() - 1]);
    let follower = observer.run(from[leader.opposite()], shared, Demands::default(), meter)?.unwrap_or_default();
    let mut way = Vec::new();
    for ((&sight, own), other) in shared.iter().zip(&trace.legs).zip(follower) {
        let hops = leader.first([own.clone(), other]);
        let to = Side::BOTH.map(|side| hops[side].last().map_or(from[side], |hop: &Hop| hop.branch.state));
        way.push(Stride { sight, leader, from, to, hops, is_forced: false, is_nearest: false });
        from = to;
    }
    Ok((way, from))
}

/// The stride of a duel that comes down to two further states.
pub(super) fn stride_of(study: &Study, duel: &Duel, meter: &mut Meter) -> Work<Stride> {
    let (observer, sight, leader) = (study.observer(), duel.sight(), study.side(duel.challenge.start));
    let from = leader.first([duel.challenge.start, duel.answer.start]);
    let to = duel.cause().map_or(from, |cause| leader.first(cause));
    let seen = Some(sight).filter(|_| observer.sees(sight.label));
    let (mut hops, mut is_forced) = (<[Leg; 2]>::default(), seen.is_some());
    for side in Side::BOTH {
        let demands = Demands { goal: Some(to[side]), shunned: None };
        hops[side] = observer.run(from[side], seen.as_slice(), demands, meter)?.unwrap_or_default().concat();
        is_forced &= observer.after(from[side], seen.as_slice(), meter)? == [to[side]];
    }
    let is_nearest = duel.gap.as_ref().is_some_and(|gap| gap.is_out_of_reach);
    Ok(Stride { sight, leader, from, to, hops, is_forced, is_nearest })
}
