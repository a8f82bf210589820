//! Sound bounds on the optimal value of an MDP, by checking a floating-point solution against the Bellman inequalities.
//!
//! Given values x and a ratio g, the *advantage* of a choice of node i is
//!
//! ```text
//! reward − g · time + Σ probability · xⱼ − xᵢ
//! ```
//!
//! If no node's best advantage is above zero, then x and g are upper bounds, and if none is below zero, lower bounds.
//! Floats from policy iteration pass neither test, because of rounding. So they are corrected by iterative refinement:
//! the same MDP is solved with their advantages, plus a margin, as rewards. The test is made with outward rounding.

use crate::amount::Sense;
use crate::model::ChoiceId;
use crate::policy_iteration::{LinearSolver, PolicyIteration, StrategyValues};
use sojourn_base::budget::{Meter, Work, cost};

/// The first margin, relative to a node's value. Each failed test multiplies it by `WIDENING`.
const FIRST_MARGIN: f64 = 1e-22;
const WIDENING: f64 = 300.0;
const TESTS: usize = 8;
/// Each further digit costs BiCGSTAB more iterations, so its first margin is larger.
const ITERATED_MARGIN: f64 = 1e-13;
/// Bounds from the LU factorisation need no test if they are this close, relative to their value.
const CLOSE: f64 = 1e-9;
/// An upper bound on the error that underflow in products can cause.
const UNDERFLOW: f64 = 1e-300;

/// Narrows `bounds`. The current strategy's value bounds the optimum on one side, and on both if there is no choice.
pub(crate) fn enclose(
    iteration: &mut PolicyIteration,
    guess: &StrategyValues,
    bounds: &mut [f64; 2],
    meter: &mut Meter,
) -> Work<()> {
    let own = iteration.own_bounds();
    let is_close = own.is_some_and(|[low, high]| high - low <= CLOSE * low);
    for (at, end) in Sense::BOTH.into_iter().enumerate() {
        let tighter = if end == Sense::Least { f64::max } else { f64::min };
        let achieved = own.filter(|_| end != iteration.sense || !iteration.mdp.has_choice());
        if let Some(achieved) = achieved {
            bounds[at] = tighter(bounds[at], achieved[at]);
        }
        if !(achieved.is_some() && is_close)
            && let Some(correction) = correction(iteration, guess, end, meter)?
        {
            let own = |it: &StrategyValues| match iteration.strategy.home {
                Some(_) => it.ratio,
                None => it.of_nodes[iteration.mdp.start],
            };
            bounds[at] = tighter(bounds[at], outwards(own(guess) + own(&correction), end));
        }
    }
    Ok(())
}

/// Bounds on the optimal total from each node. `None` if the test fails.
pub(crate) fn bounds_of_all(iteration: &mut PolicyIteration, meter: &mut Meter) -> Work<Option<Vec<[f64; 2]>>> {
    let guess = iteration.optimise_rewards(meter)?;
    let mut bounds: Vec<[f64; 2]> = guess.of_nodes.iter().map(|&value| [value; 2]).collect();
    for (at, end) in Sense::BOTH.into_iter().enumerate() {
        let Some(correction) = correction(iteration, &guess, end, meter)? else { return Ok(None) };
        for (bounds, added) in bounds.iter_mut().zip(correction.of_nodes) {
            bounds[at] = outwards(bounds[at] + added, end);
        }
    }
    Ok(Some(bounds))
}

fn outwards(value: f64, end: Sense) -> f64 {
    match end {
        Sense::Least => value.next_down(),
        Sense::Greatest => value.next_up(),
    }
}

/// A lower or an upper bound, as `end` says, on the advantage of a choice.
fn advantage(iteration: &PolicyIteration, choice: ChoiceId, reward: f64, values: &StrategyValues, end: Sense) -> f64 {
    let (mdp, own) = (iteration.mdp, values.of_nodes[iteration.mdp.source(choice)]);
    let charge = values.ratio * iteration.float(mdp.terms(choice).time);
    let forgone = if mdp.stops(choice) { own } else { 0.0 };
    let (mut sum, mut size) = (reward - charge - forgone, reward.abs() + charge.abs() + forgone.abs());
    for &(next, probability) in mdp.branches(choice) {
        let term = iteration.float(probability) * (values.of_nodes[next] - own);
        (sum, size) = (sum + term, size + term.abs());
    }
    // A term has up to five roundings, and the sum one for each term. `EPSILON` is two roundings.
    let error = (mdp.branches(choice).len() + 8) as f64 * f64::EPSILON * size + UNDERFLOW;
    outwards(sum + end.sign() * error, end)
}

/// What to add to the guess so that it passes the test for this `end`.
fn correction(
    iteration: &mut PolicyIteration,
    guess: &StrategyValues,
    end: Sense,
    meter: &mut Meter,
) -> Work<Option<StrategyValues>> {
    let (mdp, sign, rewards) = (iteration.mdp, end.sign(), iteration.rewards());
    let advantages: Vec<f64> = mdp.all_choices().map(|it| advantage(iteration, it, rewards[it], guess, end)).collect();
    if !advantages.iter().all(|advantage| advantage.is_finite()) {
        return Ok(None);
    }
    let margin = if iteration.method == LinearSolver::Iteration { ITERATED_MARGIN } else { FIRST_MARGIN };
    // A node that reaches home without reward or time has scale 0, so it takes the scale of the home node.
    let lap = iteration.strategy.home.map_or(0.0, |home| guess.scales[home]);
    let first_margin = |&scale: &f64| margin * if scale > 0.0 { scale } else { lap } + WIDENING * UNDERFLOW;
    let mut margins: Vec<f64> = guess.scales.iter().map(first_margin).collect();
    for test in 0..TESTS {
        meter.pay(cost::FLOAT_PASS, 4 * mdp.size())?;
        let padded = mdp.all_choices().map(|choice| advantages[choice] + sign * margins[mdp.source(choice)]);
        let slack: Vec<f64> = margins.iter().map(|margin| margin / 4.0).collect();
        let correction = iteration.optimise(&padded.collect::<Vec<_>>(), Some(&slack), meter)?;
        let left: Vec<f64> =
            mdp.all_choices().map(|it| advantage(iteration, it, advantages[it], &correction, end)).collect();
        if !left.iter().all(|advantage| advantage.is_finite()) {
            return Ok(None);
        }
        let better = if iteration.sense == Sense::Least { f64::min } else { f64::max };
        let excess = |node| sign * mdp.choices(node).map(|choice| left[choice]).fold(f64::NAN, better);
        let worst = mdp.nodes().map(excess).fold(0.0, f64::max);
        if worst == 0.0 {
            return Ok(Some(correction));
        }
        // Widening every margin by the worst excess would swamp the nodes with tiny values, so it is the last resort.
        for node in mdp.nodes() {
            margins[node] =
                WIDENING * margins[node] + 4.0 * if test < TESTS / 2 { excess(node).max(0.0) } else { worst };
        }
    }
    Ok(None)
}
