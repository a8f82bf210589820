//! The optimal expected total reward of an MDP, over the schedulers that stop almost surely (stochastic shortest path).

use crate::amount::{Amount, Sense};
use crate::effort::Effort;
use crate::model::{Mdp, Node, Policy};
use crate::optimum::{Optimum, optima, optimum};
use crate::strategy::Aim;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::NumberId;

/// The MDP restricted to the `usable` choices, after which a run can still stop almost surely, as `policy` does.
struct Stopping<'p> {
    mdp: &'p Mdp,
    sense: Sense,
    usable: Vec<bool>,
    policy: Policy,
}

impl<'p> Stopping<'p> {
    fn new(mdp: &'p Mdp, sense: Sense, meter: &mut Meter) -> Work<Stopping<'p>> {
        let (policy, usable) = mdp.surely_stopping(mdp.select(|_| true), meter)?;
        Ok(Stopping { mdp, sense, usable, policy })
    }

    /// An optimal policy for just the nodes whose value is `bound`, the least or greatest reward of any run as `end`
    /// says. For reachability, these are the Prob0 and Prob1 precomputations.
    fn settled(&self, bound: NumberId, end: Sense, meter: &mut Meter) -> Work<Policy> {
        let mdp = self.mdp;
        let keeps_to_it = |it| if mdp.stops(it) { mdp.terms(it).reward == bound } else { !mdp.earns(it) };
        Ok(if end == self.sense {
            mdp.surely_stopping(mdp.select(|it| self.usable[it] && keeps_to_it(it)), meter)?.0
        } else {
            let mut escapes = mdp.policy_of(mdp.all_choices().filter(|&it| self.usable[it] && !keeps_to_it(it)));
            mdp.attract(&mut escapes, |choice| self.usable[choice]);
            mdp.nodes().map(|node| self.policy[node].filter(|_| escapes[node].is_none())).collect()
        })
    }
}

/// For each node, whether its best total reward is zero.
pub fn earning_nothing(mdp: &Mdp, sense: Sense, meter: &mut Meter) -> Work<Vec<bool>> {
    let settled = Stopping::new(mdp, sense, meter)?.settled(NumberId::ZERO, Sense::Least, meter)?;
    Ok(settled.iter().map(Option::is_some).collect())
}

/// The optimal totals of some nodes.
pub struct Totals {
    /// `None` for a node from which no scheduler stops almost surely.
    pub amounts: Vec<Option<Amount>>,
    /// It has a choice for each node that it reaches. If an amount is an interval, it may be only nearly optimal.
    pub policy: Policy,
}

/// [`best_totals`] for the start.
pub fn best_total(mdp: &Mdp, sense: Sense, effort: &mut Effort, meter: &mut Meter) -> Work<Option<Optimum>> {
    let Totals { mut amounts, policy } = best_totals(mdp, &[mdp.start], sense, effort, meter)?;
    Ok(amounts.remove(0).map(|amount| Optimum { amount, policy }))
}

/// For the maximum, no end component that the `wanted` nodes reach may have a reward.
pub fn best_totals(mdp: &Mdp, wanted: &[Node], sense: Sense, effort: &mut Effort, meter: &mut Meter) -> Work<Totals> {
    let stopping = Stopping::new(mdp, sense, meter)?;
    let final_rewards = || mdp.all_choices().filter(|&it| mdp.stops(it)).map(|it| mdp.terms(it).reward);
    let value = |&id: &NumberId| &mdp.numbers[id];
    let earns_on_the_way = mdp.all_choices().any(|it| mdp.earns(it) && !mdp.stops(it));
    let floor = final_rewards().min_by_key(value);
    let ceiling = final_rewards().max_by_key(value).filter(|_| !earns_on_the_way);

    // The positions in `wanted` whose values are still to be found.
    let mut unknown: Vec<usize> = (0..wanted.len()).filter(|&at| stopping.policy[wanted[at]].is_some()).collect();
    let mut totals = Totals { amounts: vec![None; wanted.len()], policy: vec![None; mdp.len()] };
    let mut settled_parts = Vec::new();
    for (bound, end) in [(floor, Sense::Least), (ceiling, Sense::Greatest)] {
        let Some(bound) = bound.filter(|_| !unknown.is_empty()) else { continue };
        let settled = stopping.settled(bound, end, meter)?;
        for at in unknown.extract_if(.., |at| settled[wanted[*at]].is_some()) {
            totals.amounts[at] = Some(Amount::Exact(value(&bound).clone()));
        }
        let nodes: Vec<Node> = mdp.nodes().filter(|&node| settled[node].is_some()).collect();
        nodes.iter().for_each(|&node| totals.policy[node] = settled[node]);
        settled_parts.push((bound, nodes));
    }
    if unknown.is_empty() {
        return Ok(totals);
    }

    // Collapse each end component without reward. A node whose value is settled just stops, with that value.
    let free = mdp.end_components(|it| stopping.usable[it] && !mdp.earns(it), meter)?;
    let (mut leaders, mut stops) = (free.leaders(), Vec::new());
    for (bound, nodes) in settled_parts.into_iter().filter(|(_, nodes)| !nodes.is_empty()) {
        nodes.iter().for_each(|&node| leaders[node] = nodes[0]);
        stops.push((nodes[0], bound));
    }
    let kept = mdp.select(|it| stopping.usable[it] && !free.inside[it] && totals.policy[mdp.source(it)].is_none());
    let open = mdp.merged_from(&mut unknown.iter().map(|&at| wanted[at]), &leaders, &kept, &stops);
    let bounds = |id| value(&id).float_bounds();
    let range = [floor.map_or(0.0, |id| bounds(id)[0]), ceiling.map_or(f64::INFINITY, |id| bounds(id)[1])];
    let policy = if let [only] = unknown[..] {
        let Optimum { amount, policy } = optimum(&open.mdp, Aim::Total, sense, range, effort, meter)?;
        totals.amounts[only] = Some(amount);
        policy
    } else {
        let (amounts, policy) = optima(&open.mdp, sense, range, effort, meter)?;
        for at in unknown {
            totals.amounts[at] = open.images[leaders[wanted[at]]].map(|node| amounts[node].clone());
        }
        policy
    };
    open.copy_policy(&policy, mdp, &mut totals.policy);
    mdp.attract(&mut totals.policy, |choice| free.inside[choice]);
    Ok(totals)
}
