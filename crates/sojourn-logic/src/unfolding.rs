//! All ways to take one step from some states, as a Markov decision process, and the best score that a scheduler gets.

use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Lists};
use sojourn_base::number::Q;
use sojourn_base::solve::{Sccs, fixpoint};

/// Where a step ends: in a state, and for a span in a row of the formula's list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct StepEnd {
    pub row: usize,
    pub state: State,
}

/// A node or an end, by its number.
#[derive(Clone, Copy)]
pub(crate) enum Successor {
    Node(usize),
    End(usize),
}

/// One choice of a node. Its probabilities may add up to less than 1, and the rest scores 0.
pub(crate) type NodeChoice = Vec<(Successor, Q)>;

pub(crate) struct UnfoldedSteps {
    pub ends: Interner<StepEnd>,
    /// The choices of each node. The first `starts` nodes are the states that the step starts from.
    nodes: Vec<Vec<NodeChoice>>,
    starts: usize,
    sccs: Sccs,
    branches: usize,
}

fn inner_nodes(choice: &NodeChoice) -> impl Iterator<Item = (usize, &Q)> {
    choice.iter().filter_map(|(next, p)| if let Successor::Node(node) = next { Some((*node, p)) } else { None })
}

fn mean(choice: &NodeChoice, values: &[Q], scores: &[Q]) -> Q {
    let value = |next: &Successor| match *next {
        Successor::Node(node) => &values[node],
        Successor::End(end) => &scores[end],
    };
    choice.iter().map(|(next, probability)| probability * value(next)).sum()
}

impl UnfoldedSteps {
    pub fn new(nodes: Vec<Vec<NodeChoice>>, starts: usize, ends: Interner<StepEnd>) -> UnfoldedSteps {
        let mut graph = Lists::default();
        for choices in &nodes {
            graph.push(choices.iter().flat_map(inner_nodes).map(|(node, _)| node as u32));
        }
        let branches = nodes.len() + nodes.iter().flatten().map(Vec::len).sum::<usize>();
        UnfoldedSteps { ends, nodes, starts, sccs: Sccs::new(&graph), branches }
    }

    /// The states in which the step ends, in the order of `ends`.
    pub fn end_states(&self) -> Vec<State> {
        self.ends.iter().map(|end| end.state).collect()
    }

    /// For a step of one transition: the mean score of each transition of each start.
    pub fn means(&self, scores: &[Q], meter: &mut Meter) -> Work<Vec<Vec<Q>>> {
        meter.pay(cost::FORMULA_PASS, self.branches)?;
        Ok(self.nodes.iter().map(|choices| choices.iter().map(|choice| mean(choice, &[], scores)).collect()).collect())
    }

    /// For each start, the greatest expected score. `scores` has one for each end, and a run that never ends gets 0.
    pub fn best(&self, scores: &[Q], meter: &mut Meter) -> Work<Vec<Q>> {
        meter.pay(cost::FORMULA_PASS, self.branches)?;
        let mut values = vec![Q::ZERO; self.nodes.len()];
        for (scc, members) in self.sccs.members.iter().enumerate() {
            // Fractions can grow along the nodes, and are paid for as they do.
            meter.pay(cost::FORMULA_SCC, 1)?;
            let choices = members.iter().flat_map(|&member| &self.nodes[member as usize]);
            let stays = |choice: &NodeChoice| inner_nodes(choice).any(|(node, _)| self.sccs.of[node] as usize == scc);
            if choices.clone().any(|choice| !choice[0].1.is_one() && stays(choice)) {
                self.iterate_policies(members, scores, &mut values, meter)?;
                continue;
            }
            // Without chance inside it, each node of an SCC can get to its best way out.
            let best = choices.map(|choice| mean(choice, &values, scores)).max().unwrap_or_default();
            for &member in members {
                values[member as usize] = best.clone();
            }
        }
        values.truncate(self.starts);
        Ok(values)
    }

    /// Policy iteration on one SCC. A node changes its choice only for a better one, so no policy circles for ever.
    fn iterate_policies(&self, members: &[u32], scores: &[Q], values: &mut [Q], meter: &mut Meter) -> Work<()> {
        let members: Interner<usize> = members.iter().map(|&member| member as usize).collect();
        let giving_up = NodeChoice::new();
        let mut policy = vec![&giving_up; members.len()];
        loop {
            let mut is_stable = true;
            for (&member, chosen) in members.iter().zip(&mut policy) {
                for choice in &self.nodes[member] {
                    meter.pay(cost::FORMULA_PASS, choice.len())?;
                    let value = mean(choice, values, scores);
                    if value > values[member] {
                        (values[member], *chosen, is_stable) = (value, choice, false);
                    }
                }
            }
            if is_stable {
                return Ok(());
            }
            members.iter().for_each(|&member| values[member] = Q::ZERO);
            let within = |(node, p): (usize, &Q)| Some((members.get_index_of(&node)? as u32, p.clone()));
            let rows = Vec::from_iter(policy.iter().map(|choice| inner_nodes(choice).filter_map(within).collect()));
            let leaving = policy.iter().map(|choice| mean(choice, values, scores)).collect();
            for (&member, value) in members.iter().zip(fixpoint(&rows, leaving, meter)?) {
                values[member] = value;
            }
        }
    }
}
