//! The best total reward, over the schedulers that stop with probability 1: a stochastic shortest path.

use super::amount::{Amount, Sense};
use super::optimum::{Effort, Optimum, optimum};
use super::problem::{Policy, Problem};
use super::strategy::Aim;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::NumberId;

/// The problem without the choices after which a run may never stop.
struct Stopping<'p> {
    problem: &'p Problem,
    sense: Sense,
    usable: Vec<bool>,
    policy: Policy,
}

impl<'p> Stopping<'p> {
    fn new(problem: &'p Problem, sense: Sense, meter: &mut Meter) -> Work<Stopping<'p>> {
        let (policy, usable) = problem.surely_stopping(problem.select(|_| true), meter)?;
        Ok(Stopping { problem, sense, usable, policy })
    }

    /// A best policy for just those nodes whose best reward is `bound`, which no run passes in the direction `end`.
    fn settled(&self, bound: NumberId, end: Sense, meter: &mut Meter) -> Work<Policy> {
        let problem = self.problem;
        let keeps_to_it = |it| if problem.stops(it) { problem.terms(it).reward == bound } else { !problem.earns(it) };
        Ok(if end == self.sense {
            problem.surely_stopping(problem.select(|it| self.usable[it] && keeps_to_it(it)), meter)?.0
        } else {
            let mut escapes =
                problem.policy_of(problem.all_choices().filter(|&it| self.usable[it] && !keeps_to_it(it)));
            problem.attract(&mut escapes, |choice| self.usable[choice]);
            problem.nodes().map(|node| self.policy[node].filter(|_| escapes[node].is_none())).collect()
        })
    }
}

/// For each node, whether its best total reward is zero.
pub fn earning_nothing(problem: &Problem, sense: Sense, meter: &mut Meter) -> Work<Vec<bool>> {
    let settled = Stopping::new(problem, sense, meter)?.settled(NumberId::ZERO, Sense::Least, meter)?;
    Ok(settled.iter().map(Option::is_some).collect())
}

/// `None` if no scheduler surely stops. For the greatest reward, no end component may earn anything.
pub fn best_total(problem: &Problem, sense: Sense, effort: &mut Effort, meter: &mut Meter) -> Work<Option<Optimum>> {
    let stopping = Stopping::new(problem, sense, meter)?;
    if stopping.policy[problem.start].is_none() {
        return Ok(None);
    }
    let final_rewards = || problem.all_choices().filter(|&it| problem.stops(it)).map(|it| problem.terms(it).reward);
    let value = |&id: &NumberId| &problem.numbers[id];
    let earns_on_the_way = problem.all_choices().any(|it| problem.earns(it) && !problem.stops(it));
    let floor = final_rewards().min_by_key(value);
    let ceiling = final_rewards().max_by_key(value).filter(|_| !earns_on_the_way);

    let (mut policy, mut kept): (Policy, _) = (vec![None; problem.len()], stopping.usable.clone());
    let free = problem.end_components(|it| stopping.usable[it] && !problem.earns(it), meter)?;
    let mut leaders = free.leaders();
    let mut stops = Vec::new();
    for (bound, end) in [(floor, Sense::Least), (ceiling, Sense::Greatest)] {
        let Some(bound) = bound else { continue };
        let settled = stopping.settled(bound, end, meter)?;
        if settled[problem.start].is_some() {
            return Ok(Some(Optimum { amount: Amount::Exact(value(&bound).clone()), policy: settled }));
        }
        let mut nodes = problem.nodes().filter(|&node| settled[node].is_some()).peekable();
        let Some(&leader) = nodes.peek() else { continue };
        for node in nodes {
            (leaders[node], policy[node]) = (leader, settled[node]);
        }
        stops.push((leader, bound));
    }

    // Moving about in an end component that earns nothing is free, so each is one node. Settled nodes just stop.
    for choice in problem.all_choices() {
        kept[choice] &= !free.inside[choice] && policy[problem.source(choice)].is_none();
    }
    let open = problem.merged(&leaders, &kept, &stops);
    let bounds = |id| value(&id).float_bounds();
    let range = [floor.map_or(0.0, |id| bounds(id)[0]), ceiling.map_or(f64::INFINITY, |id| bounds(id)[1])];
    let found = optimum(&open.problem, Aim::Total, sense, range, effort, meter)?;
    open.hand_back(&found.policy, problem, &mut policy);
    problem.attract(&mut policy, |choice| free.inside[choice]);
    Ok(Some(Optimum { amount: found.amount, policy }))
}
