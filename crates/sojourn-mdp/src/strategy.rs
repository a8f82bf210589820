//! A *strategy* is a policy of an MDP with a choice for every node and a unique solution to its linear equations.
//!
//! For a total reward, it is proper: it stops almost surely. For a long-run ratio, it is unichain, with one recurrent
//! node as its *home*. The ratio is the expected reward over the expected time of a *lap* from home to home.

use crate::equations::Equations;
use crate::minimum_degree::Order;
use crate::model::{ChoiceId, Mdp, Node, Policy};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Lists;
use sojourn_base::solve::Sccs;
use std::cell::OnceCell;
use std::ops::Add;
use std::rc::Rc;

/// The run that looks for a home has this many steps more than there are recurrent nodes.
const SPARE_STEPS: usize = 200;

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

impl Strategy {
    pub fn new(choices: Vec<ChoiceId>, home: Option<Node>) -> Strategy {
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
        Strategy::unichain(mdp, &choices, meter)
    }

    /// The strategy for a ratio with these choices, under which runs must have only one bottom SCC.
    pub fn unichain(mdp: &Mdp, choices: &[ChoiceId], meter: &mut Meter) -> Work<Strategy> {
        Strategy::ending_in(Sccs::new(&graph_of(mdp, choices)).members.get(0usize), mdp, choices, meter)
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
        meter.pay(cost::MDP_PASS, 3 * mdp.size())?;
        let mut policy = mdp.policy_of(members.iter().map(|&node| choices[node as usize]));
        mdp.attract(&mut policy, |choice| choices[mdp.source(choice)] == choice);
        mdp.attract(&mut policy, |_| true);
        let home = busy_node(Node(members[0]), members.len() + SPARE_STEPS, mdp, choices);
        Ok(Strategy::new(complete(policy), Some(home)))
    }

    /// `weight(choice, Some(i))` is the weight of the i-th branch, and `weight(choice, None)` that of stopping. The leak
    /// of a node is its weight of stopping, or of coming home.
    pub fn equations<T: Copy + Default + Add<Output = T>>(
        &self,
        mdp: &Mdp,
        weight: impl Fn(ChoiceId, Option<usize>) -> T,
    ) -> Equations<T> {
        let (mut equations, mut terms) = (Equations::default(), Vec::new());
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
        let order = Rc::new(Order::new(equations, meter)?);
        Ok(Rc::clone(self.order.get_or_init(|| order)))
    }
}

fn complete(policy: Policy) -> Vec<ChoiceId> {
    policy.into_iter().map(|choice| choice.expect("every node can reach the end of a run")).collect()
}

fn graph_of(mdp: &Mdp, choices: &[ChoiceId]) -> Lists<u32> {
    mdp.graph(|choice| choices[mdp.source(choice)] == choice)
}

/// Floats need short laps, so the home should be a node that is visited often. This is the one that a pseudo-random run
/// of so many `steps` visits most.
fn busy_node(mut node: Node, steps: usize, mdp: &Mdp, choices: &[ChoiceId]) -> Node {
    let (mut visits, mut busiest, mut random) = (vec![0u32; mdp.len()], node, 1u64);
    for _ in 0..steps {
        // Knuth's linear congruential generator.
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let mut left = random as f64 / u64::MAX as f64;
        for &(next, probability) in mdp.branches(choices[node]) {
            (node, left) = (next, left - mdp.floats[probability]);
            if left < 0.0 {
                break;
            }
        }
        visits[node] += 1;
        if visits[node] > visits[busiest] {
            busiest = node;
        }
    }
    busiest
}
