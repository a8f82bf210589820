//! How often a Markov chain visits its nodes, in floats, for many inflows in turn.
//!
//! This is the elimination of Grassmann, Taksar and Heyman. It never subtracts, so a loop that is left with
//! probability 1e-20 loses no digits.

use sojourn_base::budget::{Meter, Work, cost};
use std::collections::BTreeMap;

/// The branches of one node, and the probability with which mass leaves the chain there.
#[derive(Default)]
pub(super) struct FlowRow {
    pub branches: BTreeMap<usize, f64>,
    pub leak: f64,
}

/// An LU factorisation, as lists of operations `(from, to, factor)`.
#[derive(Default)]
pub(super) struct Visits {
    forward: Vec<(usize, usize, f64)>,
    /// The nodes that lie on loops, with the expected number of rounds.
    rounds: Vec<(usize, f64)>,
    backward: Vec<(usize, usize, f64)>,
}

impl Visits {
    /// Nodes are eliminated in their order, which costs nothing for a branch that leads to a later one.
    pub fn new(mut rows: Vec<FlowRow>, meter: &mut Meter) -> Work<Visits> {
        let mut visits = Visits::default();
        for node in 0..rows.len() {
            let FlowRow { mut branches, mut leak } = std::mem::take(&mut rows[node]);
            while let Some(entry) = branches.first_entry().filter(|entry| *entry.key() < node) {
                let (earlier, weight) = entry.remove_entry();
                meter.pay(cost::FLOAT_ROW, rows[earlier].branches.len())?;
                for (&next, onward) in &rows[earlier].branches {
                    *branches.entry(next).or_default() += weight * onward;
                }
                leak += weight * rows[earlier].leak;
                visits.backward.push((node, earlier, weight));
            }
            let is_on_loop = branches.remove(&node).is_some();
            let leaving = leak + branches.values().sum::<f64>();
            visits.rounds.extend(is_on_loop.then_some((node, 1.0 / leaving)));
            branches.values_mut().for_each(|weight| *weight /= leaving);
            visits.forward.extend(branches.iter().map(|(&next, &weight)| (node, next, weight)));
            meter.pay(cost::FLOAT_ROW, branches.len())?;
            rows[node] = FlowRow { branches, leak: leak / leaving };
        }
        let rounds: BTreeMap<usize, f64> = visits.rounds.iter().copied().collect();
        for (_, earlier, weight) in &mut visits.backward {
            *weight *= rounds.get(earlier).unwrap_or(&1.0);
        }
        visits.backward.reverse();
        Ok(visits)
    }

    /// The work of one call of [`Visits::solve`].
    pub fn size(&self) -> usize {
        self.forward.len() + self.backward.len()
    }

    /// Turns the mass that flows into each node into the expected number of visits to it.
    pub fn solve(&self, mass: &mut [f64]) {
        for &(from, to, factor) in &self.forward {
            mass[to] += factor * mass[from];
        }
        for &(node, rounds) in &self.rounds {
            mass[node] *= rounds;
        }
        for &(from, to, factor) in &self.backward {
            mass[to] += factor * mass[from];
        }
    }
}
