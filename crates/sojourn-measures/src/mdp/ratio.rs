//! The best reward for each unit of time, in the long run, over the schedulers that let time pass for ever.

use super::amount::{Amount, Sense};
use super::optimum::{Effort, Optimum, optimum};
use super::problem::{ChoiceId, Policy, Problem};
use super::strategy::Aim;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;

/// A policy that ends up among the choices that pass `among`, and takes one that passes `often` again and again.
fn circling(
    problem: &Problem,
    among: impl Fn(ChoiceId) -> bool,
    often: impl Fn(ChoiceId) -> bool,
    meter: &mut Meter,
) -> Work<Option<Policy>> {
    let components = problem.end_components(among, meter)?;
    let Some(&choice) = components.one_of_each(problem, often).first() else { return Ok(None) };
    let mut policy = problem.policy_of([choice]);
    problem.attract(&mut policy, |choice| components.inside[choice]);
    problem.attract(&mut policy, |_| true);
    Ok(Some(policy))
}

/// The problem must be one end component, in which some choice takes time.
pub fn best_ratio(problem: &Problem, sense: Sense, effort: &mut Effort, meter: &mut Meter) -> Work<Optimum> {
    let (earns, takes_time) = (|choice| problem.earns(choice), |choice| problem.takes_time(choice));
    // Longer and longer bursts, with a wait between them, beat any ratio.
    if sense == Sense::Greatest
        && let Some(policy) = circling(problem, |choice| !takes_time(choice), earns, meter)?
    {
        return Ok(Optimum { amount: Amount::Infinite, policy });
    }
    let earns_its_time = |choice| problem.terms(choice).reward == problem.terms(choice).time;
    let is_share = problem.all_choices().all(|choice| !earns(choice) || earns_its_time(choice));
    if (sense == Sense::Least || !problem.all_choices().any(earns))
        && let Some(policy) = circling(problem, |choice| !earns(choice), takes_time, meter)?
    {
        return Ok(Optimum { amount: Amount::Exact(Q::ZERO), policy });
    }
    if (sense == Sense::Greatest && is_share || problem.all_choices().all(earns_its_time))
        && let Some(policy) = circling(problem, earns_its_time, takes_time, meter)?
    {
        return Ok(Optimum { amount: Amount::Exact(Q::ONE), policy });
    }

    // Moving about in an end component that neither earns nor takes time is free, so each is one node.
    let free = problem.end_components(|choice| !earns(choice) && !takes_time(choice), meter)?;
    let open = problem.merged(&free.leaders(), &problem.select(|choice| !free.inside[choice]), &[]);
    let range = [0.0, if is_share { 1.0 } else { f64::INFINITY }];
    let found = optimum(&open.problem, Aim::Ratio, sense, range, effort, meter)?;
    let mut policy = vec![None; problem.len()];
    open.hand_back(&found.policy, problem, &mut policy);
    problem.attract(&mut policy, |choice| free.inside[choice]);
    Ok(Optimum { amount: found.amount, policy })
}
