//! The optimal long-run average (reward per unit of time) within one end component, over non-Zeno schedulers.

use crate::amount::{Amount, Sense};
use crate::effort::Effort;
use crate::model::{ChoiceId, Mdp, Policy};
use crate::optimum::{Optimum, optimum};
use crate::strategy::Aim;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;

/// A policy that ends up in an end component of `among` choices, and takes an `often` choice infinitely often.
fn recurrent_policy(
    mdp: &Mdp,
    among: impl Fn(ChoiceId) -> bool,
    often: impl Fn(ChoiceId) -> bool,
    meter: &mut Meter,
) -> Work<Option<Policy>> {
    let components = mdp.end_components(among, meter)?;
    let Some(&choice) = components.one_of_each(mdp, often).first() else { return Ok(None) };
    let mut policy = mdp.policy_of([choice]);
    mdp.attract(&mut policy, |choice| components.inside[choice]);
    mdp.attract(&mut policy, |_| true);
    Ok(Some(policy))
}

/// The MDP must be one end component, in which some choice takes time.
pub fn best_ratio(mdp: &Mdp, sense: Sense, effort: &mut Effort, meter: &mut Meter) -> Work<Optimum> {
    let (earns, takes_time) = (|choice| mdp.earns(choice), |choice| mdp.takes_time(choice));
    // With a zero-time cycle that earns, a scheduler can earn arbitrarily much between two delays.
    if sense == Sense::Greatest
        && let Some(policy) = recurrent_policy(mdp, |choice| !takes_time(choice), earns, meter)?
    {
        return Ok(Optimum { amount: Amount::Infinite, policy });
    }
    let earns_its_time = |choice| mdp.terms(choice).reward == mdp.terms(choice).time;
    let is_share = mdp.all_choices().all(|choice| !earns(choice) || earns_its_time(choice));
    if (sense == Sense::Least || !mdp.all_choices().any(earns))
        && let Some(policy) = recurrent_policy(mdp, |choice| !earns(choice), takes_time, meter)?
    {
        return Ok(Optimum { amount: Amount::Exact(Q::ZERO), policy });
    }
    if (sense == Sense::Greatest && is_share || mdp.all_choices().all(earns_its_time))
        && let Some(policy) = recurrent_policy(mdp, earns_its_time, takes_time, meter)?
    {
        return Ok(Optimum { amount: Amount::Exact(Q::ONE), policy });
    }

    // Collapse each end component that neither earns nor takes time, since moving inside it is free.
    let free = mdp.end_components(|choice| !earns(choice) && !takes_time(choice), meter)?;
    let open = mdp.merged(&free.leaders(), &mdp.select(|choice| !free.inside[choice]), &[]);
    let range = [0.0, if is_share { 1.0 } else { f64::INFINITY }];
    let found = optimum(&open.mdp, Aim::Ratio, sense, range, effort, meter)?;
    let mut policy = vec![None; mdp.len()];
    open.copy_policy(&found.policy, mdp, &mut policy);
    mdp.attract(&mut policy, |choice| free.inside[choice]);
    Ok(Optimum { amount: found.amount, policy })
}
