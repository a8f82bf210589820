//! The maximal expected reward on leaving a Markov decision process (MDP), by exact policy iteration.

use super::Sccs;
use super::linear::fixpoint;
use crate::budget::{Meter, Work, cost};
use crate::collections::{Lists, Map};
use crate::number::{Q, Vector};

/// A distribution, partly over nodes and partly over exits, which end a run and pay a reward.
#[derive(Default)]
pub struct Choice {
    pub nodes: Vector<u32>,
    pub exits: Vector<u32>,
}

/// The choice of each node; `None` gives up, which pays nothing.
pub type StoppingPolicy = Vec<Option<usize>>;

pub struct StoppingProblem {
    pub choices: Vec<Vec<Choice>>,
    sccs: Sccs,
    cyclic: Vec<bool>,
}

fn expectation(weights: &Vector<u32>, values: &[Q]) -> Q {
    weights.iter().map(|(at, weight)| weight * &values[*at as usize]).sum()
}

impl StoppingProblem {
    pub fn new(choices: Vec<Vec<Choice>>) -> StoppingProblem {
        let mut graph = Lists::default();
        for own in &choices {
            graph.push(own.iter().flat_map(|choice| choice.nodes.keys()));
        }
        let sccs = Sccs::new(&graph);
        let cyclic = sccs.members.iter().map(|members| sccs.is_cyclic(members[0], &graph)).collect();
        StoppingProblem { choices, sccs, cyclic }
    }

    /// Each node's greatest expected reward, and a policy that earns it. No reward may be negative.
    ///
    /// A node changes its choice only for a strictly better one. So the policy never circles for ever, and among
    /// equally good choices it prefers the first.
    pub fn best(&self, rewards: &[Q], meter: &mut Meter) -> Work<(Vec<Q>, StoppingPolicy)> {
        let (mut values, mut policy) = (vec![Q::ZERO; self.choices.len()], vec![None; self.choices.len()]);
        for (members, &cyclic) in self.sccs.members.iter().zip(&self.cyclic) {
            loop {
                let mut improved = false;
                for node in members.iter().map(|&node| node as usize) {
                    for (index, choice) in self.choices[node].iter().enumerate() {
                        meter.pay(cost::POLICY_CHOICE, choice.nodes.len() + choice.exits.len())?;
                        let value = &expectation(&choice.nodes, &values) + &expectation(&choice.exits, rewards);
                        if value > values[node] {
                            (values[node], policy[node], improved) = (value, Some(index), true);
                        }
                    }
                }
                if !(improved && cyclic) {
                    break;
                }
                self.evaluate(members, &policy, rewards, &mut values, meter)?;
            }
        }
        Ok((values, policy))
    }

    /// Sets the values of one SCC to what the policy earns.
    fn evaluate(
        &self,
        members: &[u32],
        policy: &StoppingPolicy,
        rewards: &[Q],
        values: &mut [Q],
        meter: &mut Meter,
    ) -> Work<()> {
        let local: Map<u32, u32> = members.iter().copied().zip(0..).collect();
        for &member in members {
            values[member as usize] = Q::ZERO;
        }
        let (mut rows, mut constants, give_up) = (Vec::new(), Vec::new(), Choice::default());
        for node in members.iter().map(|&node| node as usize) {
            let choice = policy[node].map_or(&give_up, |index| &self.choices[node][index]);
            rows.push(choice.nodes.iter().filter_map(|(next, p)| Some((*local.get(next)?, p.clone()))).collect());
            constants.push(&expectation(&choice.nodes, values) + &expectation(&choice.exits, rewards));
        }
        for (&member, value) in members.iter().zip(fixpoint(&rows, constants, meter)?) {
            values[member as usize] = value;
        }
        Ok(())
    }

    /// How often each node is visited on average, from `source`, under a policy that [`StoppingProblem::best`] gave.
    pub fn visits(&self, policy: &StoppingPolicy, source: &Vector<u32>, meter: &mut Meter) -> Work<Vec<Q>> {
        let mut inflows = vec![Vec::new(); policy.len()];
        let mut seen = vec![false; policy.len()];
        let mut open: Vec<u32> = source.keys().collect();
        while let Some(node) = open.pop() {
            let first_time = !std::mem::replace(&mut seen[node as usize], true);
            if let Some(index) = policy[node as usize].filter(|_| first_time) {
                for (next, weight) in self.choices[node as usize][index].nodes.iter() {
                    inflows[*next as usize].push((node, weight.clone()));
                    open.push(*next);
                }
            }
        }
        let rows: Vec<Vector<u32>> = inflows.into_iter().map(Vector::from_iter).collect();
        fixpoint(&rows, (0..policy.len() as u32).map(|node| source.at(&node)).collect(), meter)
    }
}
