//! Time-bounded reachability if each delay takes exactly its mean: exactly for one bound, or with floats for all.

use super::error_bound::ErrorBound;
use super::graph::{ENDS, TimedGraph, mean_of};
use crate::reachability::totals;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{NumberId, Numbers, Q};
use sojourn_mdp::{Amount, Effort, Mdp, MdpBuilder, Node, Sense};
use std::collections::BTreeMap;

/// A rise in probability by up to this fraction is not propagated through a delay. It counts as error instead.
const LEAST_RISE: f64 = 1e-12;

pub struct Stairs {
    /// The times at which the probability rises, each with the probability from then on. The first time is 0.
    pub rises: Vec<(Q, f64)>,
    /// If the budget ran out: the time up to which `rises` is complete.
    pub known_until: Option<Q>,
    error: ErrorBound,
}

impl Stairs {
    /// A lower and an upper bound on the probability at the horizon.
    pub fn last_bounds(&self) -> [f64; 2] {
        let Some(&(_, chance)) = self.rises.last() else { return [0.0, 1.0] };
        let [low, high] = self.error.around(chance);
        [low, if self.known_until.is_some() { 1.0 } else { high }]
    }
}

/// When a run is cut off.
#[derive(Clone, Copy)]
pub struct Cutoff<'c> {
    pub deadline: &'c Q,
    /// Whether a delay that ends just at the deadline is too late.
    pub is_strict: bool,
}

/// The total reward by the deadline, in the unrolled MDP of pairs (node, time left). A delay that is cut off earns for
/// the time that was left, and its node's value in `finals`. `None` where no scheduler lets the time pass.
pub(crate) fn unrolled(
    mdp: &Mdp,
    wanted: &[Node],
    finals: &[NumberId],
    cutoff: Cutoff,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Vec<Option<Amount>>> {
    let (mut builder, mut numbers, mut found) =
        (MdpBuilder::default(), Numbers::clone(&mdp.numbers), Interner::default());
    let roots: Vec<Node> =
        wanted.iter().map(|&node| Node::new(found.insert_full((node, cutoff.deadline.clone())).0)).collect();
    let mut done = 0;
    while let Some((node, before)) = found.get_index(done).cloned() {
        for choice in mdp.choices(node) {
            meter.pay(cost::UNROLLED_NODE, mdp.branches(choice).len())?;
            let (reward, time) = (mdp.terms(choice).reward, &mdp.numbers[mdp.terms(choice).time]);
            let left = &before - time;
            if left.is_negative() || cutoff.is_strict && left.is_zero() && time.is_positive() {
                let last = &mdp.numbers[finals.get(node.index()).copied().unwrap_or(NumberId::ZERO)];
                builder.stop(numbers.intern(last + &(&(&mdp.numbers[reward] * &before) / time)));
                continue;
            }
            let later =
                |&(next, share): &(Node, NumberId)| (Node::new(found.insert_full((next, left.clone())).0), share);
            builder.choice(reward, NumberId::ZERO, mdp.branches(choice).iter().map(later));
        }
        builder.end_node();
        done += 1;
    }
    Ok(totals(&builder.finish(numbers, Node(0)), &roots, None, sense, effort, meter)?.amounts)
}

impl TimedGraph {
    /// The probabilities by the deadline.
    pub fn staircase_at(&self, cutoff: Cutoff, effort: &mut Effort, meter: &mut Meter) -> Work<Vec<Amount>> {
        let wanted: Vec<Node> = self.wanted.iter().map(|&(node, _)| node).collect();
        let amounts = unrolled(&self.mdp, &wanted, &[], cutoff, self.sense, effort, meter)?;
        Ok(amounts.into_iter().map(|amount| amount.expect("time runs out for every run")).collect())
    }

    /// The staircase up to `horizon`, or as far as the budget lasts.
    pub fn stairs(&self, horizon: &Q, meter: &mut Meter) -> Work<Stairs> {
        let mut stairs = Stairs { rises: Vec::new(), known_until: Some(Q::ZERO), error: ErrorBound::default() };
        meter.attempt(meter.left(), |meter| self.climb(&mut stairs, horizon, meter))?;
        Ok(stairs)
    }

    /// Propagates rises in time order: if a clock's successors rise at time t, the clock rises at t plus its mean.
    fn climb(&self, stairs: &mut Stairs, horizon: &Q, meter: &mut Meter) -> Work<()> {
        let (mut values, mut passed_on) = (self.at_deadline().values, vec![0.0; self.clocks.len()]);
        let mut due: BTreeMap<Q, Vec<(usize, f64)>> = BTreeMap::from([(Q::ZERO, Vec::new())]);
        while let Some((now, risen)) = due.pop_first() {
            meter.pay(cost::STAIR, risen.len())?;
            for (clock, value) in risen {
                values[ENDS + clock] = value;
            }
            stairs.error += self.choose(&mut values, meter)? + ErrorBound::relative(LEAST_RISE);
            if stairs.rises.last().is_none_or(|&(_, chance)| values[self.start] > chance) {
                stairs.rises.push((now.clone(), values[self.start]));
            }
            for (clock, row) in self.delays.iter().enumerate() {
                let value = mean_of(row, &values);
                if value > passed_on[clock] * (1.0 + LEAST_RISE) {
                    passed_on[clock] = value;
                    meter.pay(cost::STAIR, 0)?;
                    let then = &now + &self.mdp.numbers[self.clocks[clock].mean];
                    if then <= *horizon {
                        due.entry(then).or_default().push((clock, value));
                    }
                }
            }
            stairs.known_until = Some(now);
        }
        stairs.known_until = None;
        Ok(())
    }
}
