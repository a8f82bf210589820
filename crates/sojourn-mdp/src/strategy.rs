//! A *strategy* is a policy of an MDP with a choice for every node and a unique solution to its linear equations.
//!
//! For a total reward, it is proper: it stops almost surely. For a long-run ratio, it is unichain, with one recurrent
//! node as its *home*. The ratio is the expected reward over the expected time of a *lap* from home to home.

use crate::minimum_degree::Order;
use crate::model::{ChoiceId, Mdp, Node, Policy};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Lists;
use sojourn_base::solve::Sccs;
use std::cell::OnceCell;
use std::ops::Add;
use std::rc::Rc;

/// The number of sweeps that estimate the stationary distribution, to pick a home that is visited often.
const SPREADINGS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    Total,
    Ratio,
}

#[derive(Clone)]
pub(crate) struct Strategy {
    pub choices: Vec<ChoiceId>,
    pub home: Option<Node>,
    /// The elimination order, cached and shared among clones.
    order: Rc<OnceCell<Rc<Order>>>,
}

/// One for each node i: `(leak + Σ weight) · xᵢ = constant + Σ weight · xⱼ`, over the other nodes j that it leads to.
/// The leak is the weight of stopping, or of coming home. The constants are given later.
pub(crate) struct Equations<T> {
    pub terms: Lists<(u32, T)>,
    pub leaks: Vec<T>,
}

impl Strategy {
    fn new(choices: Vec<ChoiceId>, home: Option<Node>) -> Strategy {
        Strategy { choices, home, order: Rc::default() }
    }

    /// An arbitrary strategy, to start policy iteration from.
    pub fn first(mdp: &Mdp, aim: Aim, meter: &mut Meter) -> Work<Strategy> {
        meter.pay(cost::MDP_PASS, mdp.size())?;
        let mut policy = match aim {
            Aim::Total => mdp.policy_of(mdp.all_choices().filter(|&choice| mdp.stops(choice))),
            Aim::Ratio => mdp.policy_of(mdp.all_choices().find(|&choice| mdp.takes_time(choice))),
        };
        mdp.attract(&mut policy, |_| true);
        let choices = complete(policy);
        if aim == Aim::Total {
            return Ok(Strategy::new(choices, None));
        }
        let graph = graph_of(mdp, &choices);
        let sccs = Sccs::new(&graph);
        Strategy::ending_in(sccs.members.get(0usize), mdp, &choices, meter)
    }

    pub fn policy(&self) -> Policy {
        self.choices.iter().copied().map(Some).collect()
    }

    /// The strategy with the improved `choices`. `None` if they are improper or Zeno, which means that rounding errors
    /// made a choice look better than it is.
    pub fn improved(&self, mdp: &Mdp, choices: Vec<ChoiceId>, meter: &mut Meter) -> Work<Option<Strategy>> {
        meter.pay(cost::MDP_PASS, 2 * mdp.size())?;
        let graph = graph_of(mdp, &choices);
        let sccs = Sccs::new(&graph);
        let mut bottoms = sccs.bottoms(&graph);
        if self.home.is_none() {
            let stops = bottoms.all(|members| mdp.stops(choices[members[0] as usize]));
            return Ok(stops.then(|| Strategy::new(choices, None)));
        }
        // A bottom SCC with a changed choice has a better ratio, so all runs are redirected to it.
        let has_changed = |&node: &u32| choices[node as usize] != self.choices[node as usize];
        let Some(members) = bottoms.find(|members| members.iter().any(has_changed)) else {
            return Ok(Some(Strategy::new(choices, self.home)));
        };
        if !members.iter().any(|&node| mdp.takes_time(choices[node as usize])) {
            return Ok(None);
        }
        Strategy::ending_in(members, mdp, &choices, meter).map(Some)
    }

    /// Makes `choices` unichain, with the bottom SCC `members`. Nodes that can reach that SCC keep their choice.
    fn ending_in(members: &[u32], mdp: &Mdp, choices: &[ChoiceId], meter: &mut Meter) -> Work<Strategy> {
        meter.pay(cost::FLOAT_PASS, SPREADINGS * mdp.size())?;
        let mut policy = mdp.policy_of(members.iter().map(|&node| choices[node as usize]));
        mdp.attract(&mut policy, |choice| choices[mdp.source(choice)] == choice);
        mdp.attract(&mut policy, |_| true);
        Ok(Strategy::new(complete(policy), Some(busy_node(members, mdp, choices))))
    }

    /// `weight(choice, Some(i))` is the weight of the i-th branch, and `weight(choice, None)` that of stopping.
    pub fn equations<T: Copy + Default + Add<Output = T>>(
        &self,
        mdp: &Mdp,
        weight: impl Fn(ChoiceId, Option<usize>) -> T,
    ) -> Equations<T> {
        let (mut equations, mut terms) = (Equations { terms: Lists::default(), leaks: Vec::new() }, Vec::new());
        for (node, &choice) in mdp.nodes().zip(&self.choices) {
            let mut leak = if mdp.stops(choice) { weight(choice, None) } else { T::default() };
            for (at, next) in mdp.successors(choice).enumerate() {
                if Some(next) == self.home {
                    leak = leak + weight(choice, Some(at));
                } else if next != node {
                    terms.push((next.0, weight(choice, Some(at))));
                }
            }
            equations.terms.push(terms.drain(..));
            equations.leaks.push(leak);
        }
        equations
    }

    /// The order in which to eliminate the unknowns of its equations.
    pub fn order<T>(&self, equations: &Equations<T>, meter: &mut Meter) -> Work<Rc<Order>> {
        if let Some(known) = self.order.get() {
            return Ok(Rc::clone(known));
        }
        let mut graph = Lists::default();
        for terms in equations.terms.iter() {
            graph.push(terms.iter().map(|&(next, _)| next));
        }
        let order = Rc::new(Order::new(&graph, meter)?);
        Ok(Rc::clone(self.order.get_or_init(|| order)))
    }
}

fn complete(policy: Policy) -> Vec<ChoiceId> {
    policy.into_iter().map(|choice| choice.expect("every node can reach the end of a run")).collect()
}

fn graph_of(mdp: &Mdp, choices: &[ChoiceId]) -> Lists<u32> {
    mdp.graph(|choice| choices[mdp.source(choice)] == choice)
}

/// Floats need short laps, so the home should be a node that is visited often.
fn busy_node(members: &[u32], mdp: &Mdp, choices: &[ChoiceId]) -> Node {
    let mut mass = vec![1.0; mdp.len()];
    let mut passed = vec![0.0; mdp.len()];
    for round in 0..SPREADINGS {
        for turn in 0..members.len() {
            let node = members[if round % 2 == 0 { turn } else { members.len() - 1 - turn }] as usize;
            let own = std::mem::take(&mut mass[node]);
            passed[node] = passed[node] / 2.0 + own;
            for &(next, probability) in mdp.branches(choices[node]) {
                mass[next] += own * mdp.floats[probability];
            }
        }
    }
    let busiest =
        members.iter().max_by(|&&one, &&other| f64::total_cmp(&passed[one as usize], &passed[other as usize]));
    Node(*busiest.expect("an SCC has a member"))
}
