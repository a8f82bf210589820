//! Solves an MDP: first a sound interval, by elimination or by iteration, and then, if it is worth it, the exact value.

use crate::amount::{Amount, Sense};
use crate::dixon::Wanted;
use crate::effort::Effort;
use crate::exact_policy_iteration::confirm;
use crate::forecast::Forecast;
use crate::model::{Mdp, Node, Policy};
use crate::policy_iteration::{LinearSolver, PolicyIteration};
use crate::sound_bounds::{bounds_of_all, enclose};
use crate::strategy::{Aim, Strategy};
use sojourn_base::budget::{Meter, Work};

/// An interval is narrow enough if it is this wide, relative to its value.
const NARROW: f64 = 1e-7;
/// Iteration may take this many times its forecast before elimination gets its turn.
const PATIENCE: u64 = 30;
/// Even the shortest exact value takes this many steps for each part of the MDP. If its factors are forecast to be
/// dense, it takes this many just to find out, since ordering them is slow too.
const LEAST_FOR_EXACT: u64 = 50;
const LEAST_IF_DENSE: u64 = 200;

pub struct Optimum {
    pub amount: Amount,
    /// It has a choice for each node that it reaches. If `amount` is an interval, it may be only nearly optimal.
    pub policy: Policy,
}

/// An interval on its way to being narrow, with the best strategy so far.
struct Enclosure<'m> {
    mdp: &'m Mdp,
    sense: Sense,
    strategy: Strategy,
    bounds: [f64; 2],
}

impl Enclosure<'_> {
    fn is_narrow(&self) -> bool {
        self.bounds[1] - self.bounds[0] <= NARROW * self.bounds[0]
    }

    fn narrow(&mut self, solver: LinearSolver, meter: &mut Meter) -> Work<()> {
        // A long run makes equations nearly singular, which iteration cannot bear. But it is made of short laps.
        let restarting =
            (solver == LinearSolver::Iteration && self.strategy.home.is_none()).then(|| self.mdp.restarting());
        let strategy = match &restarting {
            Some(mdp) => Strategy::unichain(mdp, &self.strategy.choices, meter)?,
            None => self.strategy.clone(),
        };
        let mut iteration = PolicyIteration::new(restarting.as_ref().unwrap_or(self.mdp), self.sense, strategy, solver);
        let outcome = iteration
            .optimise_rewards(meter)
            .and_then(|guess| enclose(&mut iteration, &guess, &mut self.bounds, meter));
        self.strategy = match restarting {
            Some(_) => Strategy::new(iteration.strategy.choices, None),
            None => iteration.strategy,
        };
        outcome
    }
}

/// Staying in an end component must be worse than leaving it, or take time. The value is known to lie in `range`.
pub(crate) fn optimum(
    mdp: &Mdp,
    aim: Aim,
    sense: Sense,
    range: [f64; 2],
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Optimum> {
    let forecast = Forecast::new(mdp, meter)?;
    let is_dense = forecast.iteration < forecast.elimination;
    let mut enclosure = Enclosure { mdp, sense, strategy: Strategy::first(mdp, aim, meter)?, bounds: range };
    let mut has_iterated = false;
    if is_dense {
        let patience = forecast.iteration.saturating_mul(PATIENCE);
        let iterate = |meter: &mut Meter| meter.within(patience, |it| enclosure.narrow(LinearSolver::Iteration, it));
        has_iterated = effort.on_floats(meter, iterate)?.is_some();
    }
    if !enclosure.is_narrow()
        && effort.on_floats(meter, |meter| enclosure.narrow(LinearSolver::Elimination, meter))?.is_none()
        && !has_iterated
    {
        effort.on_floats(meter, |meter| enclosure.narrow(LinearSolver::Iteration, meter))?;
    }

    let confirmed = effort.on_fractions(enclosure.is_narrow(), meter, |meter| {
        let least = if is_dense { LEAST_IF_DENSE } else { LEAST_FOR_EXACT };
        if least * mdp.size() as u64 > meter.left() {
            Ok(None)
        } else {
            confirm(mdp, sense, &enclosure.strategy, Wanted::Value, meter)
        }
    })?;
    Ok(match confirmed.flatten() {
        Some((mut values, policy)) => Optimum { amount: Amount::Exact(values.remove(0)), policy },
        None => Optimum { amount: Amount::Between(enclosure.bounds), policy: enclosure.strategy.policy() },
    })
}

/// As [`optimum`], for the total from each node.
pub(crate) fn optima(
    mdp: &Mdp,
    sense: Sense,
    range: [f64; 2],
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<(Vec<Amount>, Policy)> {
    let (forecast, mut strategy) = (Forecast::new(mdp, meter)?, Strategy::first(mdp, Aim::Total, meter)?);
    let mut solvers = vec![(LinearSolver::Elimination, u64::MAX), (LinearSolver::Iteration, u64::MAX)];
    if forecast.iteration < forecast.elimination {
        solvers.insert(0, (LinearSolver::Iteration, forecast.iteration.saturating_mul(PATIENCE)));
    }
    let (mut bounds, mut is_narrow) = (vec![range; mdp.len()], false);
    for (solver, patience) in solvers {
        let mut iteration = PolicyIteration::new(mdp, sense, strategy, solver);
        let found = effort.on_floats(meter, |meter| meter.within(patience, |it| bounds_of_all(&mut iteration, it)))?;
        for ([low, high], [least, most]) in bounds.iter_mut().zip(found.flatten().unwrap_or_default()) {
            (*low, *high) = (low.max(least), high.min(most));
        }
        // A node that can only stop has that reward, which may be 0.
        let only_stops = |node: Node| mdp.choices(node).all(|choice| mdp.stops(choice));
        is_narrow = mdp.nodes().all(|node| only_stops(node) || Amount::Between(bounds[node]).is_within(NARROW));
        strategy = iteration.strategy;
        if is_narrow {
            break;
        }
    }
    let confirmed =
        effort.on_fractions(is_narrow, meter, |meter| confirm(mdp, sense, &strategy, Wanted::EveryNode, meter))?;
    Ok(match confirmed.flatten() {
        Some((values, policy)) => (values.into_iter().map(Amount::Exact).collect(), policy),
        None => (bounds.into_iter().map(Amount::Between).collect(), strategy.policy()),
    })
}
