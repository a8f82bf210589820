//! Time-bounded reachability if each delay takes exactly its mean: exactly for one bound, or with floats for all.

use super::error_bound::ErrorBound;
use super::graph::{ENDS, TimedGraph, mean_of};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{NumberId, Q};
use sojourn_mdp::{Amount, Effort, MdpBuilder, Node, best_total};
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

impl TimedGraph {
    /// The probability by `deadline`, as unbounded reachability in the unrolled MDP of pairs (node, time left).
    pub fn staircase_at(&self, deadline: &Q, effort: &mut Effort, meter: &mut Meter) -> Work<Amount> {
        let (mdp, mut builder) = (&self.mdp, MdpBuilder::default());
        let mut found: Interner<(Node, Q)> = [(mdp.start, deadline.clone())].into_iter().collect();
        let mut done = 0;
        while let Some((node, left)) = found.get_index(done).cloned() {
            for choice in mdp.choices(node) {
                meter.pay(cost::UNROLLED_NODE, mdp.branches(choice).len())?;
                let (reward, left) = (mdp.terms(choice).reward, &left - &mdp.numbers[mdp.terms(choice).time]);
                let in_time = if left.is_negative() { &[] } else { mdp.branches(choice) };
                let unrolled =
                    in_time.iter().map(|&(next, share)| (Node::new(found.insert_full((next, left.clone())).0), share));
                builder.choice(reward, NumberId::ZERO, unrolled);
            }
            builder.end_node();
            done += 1;
        }
        let best = best_total(&builder.finish_like(mdp, Node(0)), self.sense, effort, meter)?;
        Ok(best.expect("time runs out for every run").amount)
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
