//! The optimal expected total reward of an MDP, over the schedulers that stop almost surely (stochastic shortest path).

use crate::amount::{Amount, Sense};
use crate::effort::Effort;
use crate::model::{Mdp, Policy};
use crate::optimum::{Optimum, optimum};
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

/// `None` if no scheduler stops almost surely. For the maximum, no end component may have a reward.
pub fn best_total(mdp: &Mdp, sense: Sense, effort: &mut Effort, meter: &mut Meter) -> Work<Option<Optimum>> {
    let stopping = Stopping::new(mdp, sense, meter)?;
    if stopping.policy[mdp.start].is_none() {
        return Ok(None);
    }
    let final_rewards = || mdp.all_choices().filter(|&it| mdp.stops(it)).map(|it| mdp.terms(it).reward);
    let value = |&id: &NumberId| &mdp.numbers[id];
    let earns_on_the_way = mdp.all_choices().any(|it| mdp.earns(it) && !mdp.stops(it));
    let floor = final_rewards().min_by_key(value);
    let ceiling = final_rewards().max_by_key(value).filter(|_| !earns_on_the_way);

    let mut settled_parts = Vec::new();
    for (bound, end) in [(floor, Sense::Least), (ceiling, Sense::Greatest)] {
        let Some(bound) = bound else { continue };
        let settled = stopping.settled(bound, end, meter)?;
        if settled[mdp.start].is_some() {
            return Ok(Some(Optimum { amount: Amount::Exact(value(&bound).clone()), policy: settled }));
        }
        settled_parts.push((bound, settled));
    }

    let (mut policy, mut kept): (Policy, _) = (vec![None; mdp.len()], stopping.usable.clone());
    let free = mdp.end_components(|it| stopping.usable[it] && !mdp.earns(it), meter)?;
    let (mut leaders, mut stops) = (free.leaders(), Vec::new());
    for (bound, settled) in settled_parts {
        let mut nodes = mdp.nodes().filter(|&node| settled[node].is_some()).peekable();
        let Some(&leader) = nodes.peek() else { continue };
        for node in nodes {
            (leaders[node], policy[node]) = (leader, settled[node]);
        }
        stops.push((leader, bound));
    }

    // Collapse each end component without reward. A node whose value is settled just stops, with that value.
    for choice in mdp.all_choices() {
        kept[choice] &= !free.inside[choice] && policy[mdp.source(choice)].is_none();
    }
    let open = mdp.merged(&leaders, &kept, &stops);
    let bounds = |id| value(&id).float_bounds();
    let range = [floor.map_or(0.0, |id| bounds(id)[0]), ceiling.map_or(f64::INFINITY, |id| bounds(id)[1])];
    let found = optimum(&open.mdp, Aim::Total, sense, range, effort, meter)?;
    open.copy_policy(&found.policy, mdp, &mut policy);
    mdp.attract(&mut policy, |choice| free.inside[choice]);
    Ok(Some(Optimum { amount: found.amount, policy }))
}
