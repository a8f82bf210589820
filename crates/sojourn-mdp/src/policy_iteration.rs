//! Policy iteration on an MDP, with floats. It finds an optimal strategy, or one that is very nearly so.

use crate::amount::Sense;
use crate::equations::Equations;
use crate::lu::LuFactors;
use crate::model::{ChoiceId, ChoiceTerms, Mdp, Node};
use crate::strategy::Strategy;
use sojourn_base::budget::{Halt, Meter, Work, cost};
use sojourn_base::collections::Lists;
use sojourn_base::number::NumberId;
use sojourn_base::solve::Sccs;

/// A choice must be better by more than this, relative to the values around it. Less may be a rounding error.
const NOISE: f64 = 1e-12;
/// Gauss-Seidel sweeps of value iteration between two policy evaluations. They spread improvements far, and so save
/// rounds. They may take half the steps that the evaluation did, and are at least this many.
const SWEEPS: u64 = 6;
/// Rounding errors could make two strategies alternate for ever.
const MOST_ROUNDS: usize = 200;
/// The home moves to a node that a lap visits this many times.
const BUSIER: f64 = 1e4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LinearSolver {
    Elimination,
    Iteration,
}

enum Solver {
    Direct(LuFactors<f64>),
    Iterative(Equations<f64>),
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
    pub method: LinearSolver,
    /// The solver for the strategy's equations. For a ratio, also each node's expected time to the home node.
    solver: Option<(Solver, Vec<f64>)>,
    /// The order of every other sweep: reverse topological by SCC, and backwards through memory within each.
    sweep: Vec<Node>,
    evaluation_steps: u64,
}

impl<'p> PolicyIteration<'p> {
    pub fn new(mdp: &'p Mdp, sense: Sense, strategy: Strategy, method: LinearSolver) -> PolicyIteration<'p> {
        PolicyIteration { mdp, sense, strategy, method, solver: None, sweep: Vec::new(), evaluation_steps: 0 }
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
        self.optimise(&self.rewards(), None, meter)
    }

    /// Policy iteration for these `rewards` of the choices. An improvement below a node's `slack` is ignored.
    pub fn optimise(&mut self, rewards: &[f64], slack: Option<&[f64]>, meter: &mut Meter) -> Work<StrategyValues> {
        let mut values = self.evaluate(rewards, slack, meter)?;
        for _ in 0..MOST_ROUNDS {
            let Some(choices) = self.better_choices(rewards, slack, &values, meter)? else { break };
            let Some(strategy) = self.strategy.improved(self.mdp, choices, meter)? else { break };
            (self.strategy, self.solver) = (strategy, None);
            values = self.evaluate(rewards, slack, meter)?;
        }
        Ok(values)
    }

    /// Sound bounds on the value of the current strategy. `None` unless LU factorisation has evaluated it.
    pub fn own_bounds(&self) -> Option<[f64; 2]> {
        let Some((Solver::Direct(factors), _)) = &self.solver else { return None };
        let from = self.strategy.home.unwrap_or(self.mdp.start);
        let bounds = |number: fn(ChoiceTerms) -> NumberId| {
            let constants = self.strategy.choices.iter().map(|&choice| self.float(number(self.mdp.terms(choice))));
            let (value, error) =
                (factors.solve_soundly(&constants.collect::<Vec<_>>())?[from], factors.error(self.mdp.size()));
            Some([value * (1.0 - error), value * (1.0 + error)])
        };
        let [least, most] = bounds(|terms| terms.reward)?;
        let [shortest, longest] = if self.strategy.home.is_some() { bounds(|terms| terms.time)? } else { [1.0; 2] };
        Some([(least / longest).next_down(), (most / shortest).next_up()])
    }

    /// Fails as if the budget had run out where elimination is not possible.
    fn new_solver(&mut self, meter: &mut Meter) -> Work<Solver> {
        let mdp = self.mdp;
        let weight = |choice, at: Option<usize>| at.map_or(1.0, |at| self.float(mdp.branches(choice)[at].1));
        let equations = self.strategy.equations(mdp, weight);
        if self.method == LinearSolver::Iteration {
            return Ok(Solver::Iterative(equations));
        }
        let factors =
            LuFactors::new(&equations, self.strategy.order(&equations, meter)?, meter)?.ok_or(Halt::Budget)?;
        if let Some(home) = self.strategy.home {
            meter.pay(cost::FLOAT_PASS, factors.size())?;
            let visits = factors.visits(home.index());
            let busiest = mdp.nodes().max_by(|&one, &other| f64::total_cmp(&visits[one], &visits[other]));
            if busiest.is_some_and(|node| visits[node] > BUSIER * visits[home]) {
                self.strategy = Strategy::new(self.strategy.choices.clone(), busiest);
                return self.new_solver(meter);
            }
        }
        Ok(Solver::Direct(factors))
    }

    fn evaluate(&mut self, rewards: &[f64], slack: Option<&[f64]>, meter: &mut Meter) -> Work<StrategyValues> {
        let before = meter.used();
        let (solver, times) = match self.solver.take() {
            Some(known) => known,
            None => {
                let solver = self.new_solver(meter)?;
                let own_times: Vec<f64> =
                    self.strategy.choices.iter().map(|&it| self.float(self.mdp.terms(it).time)).collect();
                let times =
                    if self.strategy.home.is_some() { solver.solve(&own_times, None, meter)? } else { Vec::new() };
                (solver, times)
            }
        };
        let choices = &self.strategy.choices;
        let earned = solver.solve(&choices.iter().map(|&choice| rewards[choice]).collect::<Vec<_>>(), slack, meter)?;
        let mut values =
            StrategyValues { scales: earned.iter().map(|it| it.abs()).collect(), of_nodes: earned, ratio: 0.0 };
        if let Some(home) = self.strategy.home {
            values.ratio = values.of_nodes[home] / times[home];
            for (node, time) in times.iter().enumerate() {
                values.of_nodes[node] -= values.ratio * time;
                values.scales[node] += values.ratio.abs() * time;
            }
        }
        (self.solver, self.evaluation_steps) = (Some((solver, times)), meter.used() - before);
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
        slack: Option<&[f64]>,
        values: &StrategyValues,
        meter: &mut Meter,
    ) -> Work<Option<Vec<ChoiceId>>> {
        let (mdp, sign) = (self.mdp, self.sense.sign());
        if !mdp.has_choice() {
            return Ok(None);
        }
        if self.sweep.is_empty() {
            let sccs = Sccs::new(&mdp.graph(|_| true));
            let nodes = || (0..mdp.len()).rev().map(|node| (sccs.of[node] as usize, Node::new(node)));
            self.sweep = Lists::grouped(sccs.members.len(), nodes).items().to_vec();
        }
        let (mut choices, mut of_nodes) = (self.strategy.choices.clone(), values.of_nodes.clone());
        let most = self.evaluation_steps / 2 / cost::FLOAT_PASS.of(2 * mdp.size());
        for turn in 0..most.max(SWEEPS) {
            meter.pay(cost::FLOAT_PASS, 2 * mdp.size())?;
            let mut has_changed = false;
            for at in 0..mdp.len() {
                let node = self.sweep[if turn % 2 == 0 { at } else { mdp.len() - 1 - at }];
                let (mut best, own_noise) = self.gain(choices[node], rewards[choices[node]], &of_nodes, values);
                for choice in mdp.choices(node).filter(|_| mdp.choices(node).len() > 1) {
                    let (gain, noise) = self.gain(choice, rewards[choice], &of_nodes, values);
                    if sign * (gain - best) > noise + own_noise + slack.map_or(0.0, |slack| slack[node]) {
                        (best, choices[node], has_changed) = (gain, choice, true);
                    }
                }
                if sign * best > own_noise {
                    of_nodes[node] += best;
                    has_changed |= turn > 0;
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
    /// An iteration may stop once each equation holds within its `slack`.
    fn solve(&self, constants: &[f64], slack: Option<&[f64]>, meter: &mut Meter) -> Work<Vec<f64>> {
        match (self, slack) {
            (Solver::Direct(factors), _) => {
                meter.pay(cost::FLOAT_PASS, factors.size()).map(|()| factors.solve(constants))
            }
            (Solver::Iterative(equations), Some(slack)) => equations.iterate_within(constants, slack, meter),
            (Solver::Iterative(equations), None) => equations.iterate(constants, meter),
        }
    }
}
