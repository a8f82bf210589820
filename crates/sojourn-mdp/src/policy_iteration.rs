//! Policy iteration on an MDP, with floats. It finds an optimal strategy, or one that is very nearly so.

use crate::amount::Sense;
use crate::bicgstab::Bicgstab;
use crate::lu::LuFactors;
use crate::model::{ChoiceId, ChoiceTerms, Mdp, Node};
use crate::strategy::Strategy;
use sojourn_base::budget::{Meter, Work, cost, share};
use sojourn_base::number::NumberId;
use sojourn_base::solve::Sccs;

/// A choice must be better by more than this, relative to the values around it. Less may be a rounding error.
const NOISE: f64 = 1e-12;
/// Gauss-Seidel sweeps of value iteration between two policy evaluations. They are cheap and spread improvements far.
const SWEEPS: usize = 6;
/// Rounding errors could make two strategies alternate for ever.
const MOST_ROUNDS: usize = 200;

enum Solver {
    Direct(LuFactors<f64>),
    Iterative(Bicgstab),
}

/// What a strategy earns.
pub(crate) struct StrategyValues {
    /// For a total, each node's value. For a ratio, its bias: the expected reward − ratio · time until the home node.
    pub of_nodes: Vec<f64>,
    /// For each node, the magnitude of the numbers behind its value, to which rounding errors are relative.
    pub scales: Vec<f64>,
    /// Zero for a total.
    pub ratio: f64,
}

pub(crate) struct PolicyIteration<'p> {
    pub mdp: &'p Mdp,
    pub sense: Sense,
    pub strategy: Strategy,
    /// The solver for the strategy's equations. For a ratio, also each node's expected time to the home node.
    solver: Option<(Solver, Vec<f64>)>,
    /// The order of a sweep: reverse topological, by SCC.
    sweep: Vec<u32>,
}

impl<'p> PolicyIteration<'p> {
    pub fn new(mdp: &'p Mdp, sense: Sense, strategy: Strategy) -> PolicyIteration<'p> {
        PolicyIteration { mdp, sense, strategy, solver: None, sweep: Vec::new() }
    }

    /// The number as a float, or NaN if it overflows or underflows, so that nothing computed from it is trusted.
    #[inline(always)]
    pub fn float(&self, number: NumberId) -> f64 {
        let float = self.mdp.floats[number];
        if float.is_normal() || number == NumberId::ZERO { float } else { f64::NAN }
    }

    pub fn rewards(&self) -> Vec<f64> {
        self.mdp.all_choices().map(|choice| self.float(self.mdp.terms(choice).reward)).collect()
    }

    pub fn optimise_rewards(&mut self, meter: &mut Meter) -> Work<StrategyValues> {
        self.optimise(&self.rewards(), &vec![0.0; self.mdp.len()], meter)
    }

    /// Policy iteration for these `rewards` of the choices. An improvement below a node's `slack` is ignored.
    pub fn optimise(&mut self, rewards: &[f64], slack: &[f64], meter: &mut Meter) -> Work<StrategyValues> {
        let tolerance = slack.iter().copied().fold(f64::INFINITY, f64::min);
        let mut values = self.evaluate(rewards, tolerance, meter)?;
        for _ in 0..MOST_ROUNDS {
            let Some(choices) = self.better_choices(rewards, slack, &values, meter)? else { break };
            let Some(strategy) = self.strategy.improved(self.mdp, choices, meter)? else { break };
            (self.strategy, self.solver) = (strategy, None);
            values = self.evaluate(rewards, tolerance, meter)?;
        }
        Ok(values)
    }

    pub fn is_iterating(&self) -> bool {
        matches!(self.solver, Some((Solver::Iterative(_), _)))
    }

    /// Sound bounds on the value of the current strategy. `None` unless LU factorisation has evaluated it.
    pub fn own_bounds(&self) -> Option<[f64; 2]> {
        let Some((Solver::Direct(factors), _)) = &self.solver else { return None };
        let from = self.strategy.home.unwrap_or(self.mdp.start);
        let bounds = |number: fn(ChoiceTerms) -> NumberId| {
            let constants = self.strategy.choices.iter().map(|&choice| self.float(number(self.mdp.terms(choice))));
            factors.bounds(&constants.collect::<Vec<_>>(), from.index(), self.mdp.size())
        };
        let [least, most] = bounds(|terms| terms.reward)?;
        let [shortest, longest] = if self.strategy.home.is_some() { bounds(|terms| terms.time)? } else { [1.0; 2] };
        Some([(least / longest).next_down(), (most / shortest).next_up()])
    }

    fn new_solver(&self, meter: &mut Meter) -> Work<Solver> {
        let mdp = self.mdp;
        let weight = |choice, at: Option<usize>| at.map_or(1.0, |at| self.float(mdp.branches(choice)[at].1));
        let equations = self.strategy.equations(mdp, weight);
        let (order, steps) = (self.strategy.order(&equations, meter)?, meter.share(share::FACTORS));
        // AMD's forecast is for the symmetrised matrix, and is often twice too high.
        if order.products / 2 <= steps
            && let Some(factors) = meter.attempt(steps, |meter| LuFactors::new(&equations, order, meter))?.flatten()
        {
            return Ok(Solver::Direct(factors));
        }
        Ok(Solver::Iterative(Bicgstab::new(equations)))
    }

    fn evaluate(&mut self, rewards: &[f64], tolerance: f64, meter: &mut Meter) -> Work<StrategyValues> {
        let choices = &self.strategy.choices;
        let (solver, times) = match self.solver.take() {
            Some(known) => known,
            None => {
                let solver = self.new_solver(meter)?;
                let own_times: Vec<f64> = choices.iter().map(|&it| self.float(self.mdp.terms(it).time)).collect();
                let times =
                    if self.strategy.home.is_some() { solver.solve(&own_times, 0.0, meter)? } else { Vec::new() };
                (solver, times)
            }
        };
        let earned =
            solver.solve(&choices.iter().map(|&choice| rewards[choice]).collect::<Vec<_>>(), tolerance, meter)?;
        let mut values =
            StrategyValues { scales: earned.iter().map(|it| it.abs()).collect(), of_nodes: earned, ratio: 0.0 };
        if let Some(home) = self.strategy.home {
            values.ratio = values.of_nodes[home] / times[home];
            for (node, time) in times.iter().enumerate() {
                values.of_nodes[node] -= values.ratio * time;
                values.scales[node] += values.ratio.abs() * time;
            }
        }
        self.solver = Some((solver, times));
        Ok(values)
    }

    /// How much a node's value would rise if it repeated `choice` until it leaves, and the rounding noise in that.
    #[inline(always)]
    fn gain(&self, choice: ChoiceId, reward: f64, of_nodes: &[f64], values: &StrategyValues) -> (f64, f64) {
        let (mdp, source) = (self.mdp, self.mdp.source(choice));
        let mut gain = reward - values.ratio * mdp.floats[mdp.terms(choice).time];
        if mdp.stops(choice) {
            return (gain - of_nodes[source], NOISE * values.scales[source]);
        }
        let (mut leaving, mut scale) = (0.0, values.scales[source]);
        for &(next, probability) in mdp.branches(choice).iter().filter(|&&(next, _)| next != source) {
            let probability = mdp.floats[probability];
            gain += probability * (of_nodes[next] - of_nodes[source]);
            scale += probability * values.scales[next];
            leaving += probability;
        }
        (if leaving > 0.0 { gain / leaving } else { gain }, NOISE * scale)
    }

    /// Policy improvement. `None` if no node has a better choice.
    fn better_choices(
        &mut self,
        rewards: &[f64],
        slack: &[f64],
        values: &StrategyValues,
        meter: &mut Meter,
    ) -> Work<Option<Vec<ChoiceId>>> {
        let (mdp, sign) = (self.mdp, self.sense.sign());
        if !mdp.has_choice() {
            return Ok(None);
        }
        if self.sweep.is_empty() {
            self.sweep = Sccs::new(&mdp.graph(|_| true)).members.items().to_vec();
        }
        let (mut choices, mut of_nodes) = (self.strategy.choices.clone(), values.of_nodes.clone());
        for _ in 0..SWEEPS {
            meter.pay(cost::FLOAT_PASS, 2 * mdp.size())?;
            let mut has_changed = false;
            for node in self.sweep.iter().map(|&node| Node(node)) {
                let (mut best, own_noise) = self.gain(choices[node], rewards[choices[node]], &of_nodes, values);
                for choice in mdp.choices(node).filter(|_| mdp.choices(node).len() > 1) {
                    let (gain, noise) = self.gain(choice, rewards[choice], &of_nodes, values);
                    if sign * (gain - best) > noise + own_noise + slack[node] {
                        (best, choices[node], has_changed) = (gain, choice, true);
                    }
                }
                if sign * best > own_noise {
                    of_nodes[node] += best;
                }
            }
            if !has_changed {
                break;
            }
        }
        Ok((choices != self.strategy.choices).then_some(choices))
    }
}

impl Solver {
    /// An iteration may stop once the equations hold within the tolerance.
    fn solve(&self, constants: &[f64], tolerance: f64, meter: &mut Meter) -> Work<Vec<f64>> {
        match self {
            Solver::Direct(factors) => meter.pay(cost::FLOAT_PASS, factors.size()).map(|()| factors.solve(constants)),
            Solver::Iterative(bicgstab) => bicgstab.solve(constants, tolerance, meter),
        }
    }
}
