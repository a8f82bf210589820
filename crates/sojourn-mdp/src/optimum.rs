//! Solves an MDP: policy iteration with floats, then exactly, and if that takes too long, a sound interval.

use crate::amount::{Amount, Sense};
use crate::exact_policy_iteration::confirm;
use crate::model::{Mdp, Policy};
use crate::policy_iteration::PolicyIteration;
use crate::sound_bounds::enclose;
use crate::strategy::{Aim, Strategy};
use sojourn_base::budget::{Meter, Work};

pub struct Optimum {
    pub amount: Amount,
    /// It has a choice for each node that it reaches. If `amount` is an interval, it may be only nearly optimal.
    pub policy: Policy,
}

/// The budget that is left for one value, in steps: for exact arithmetic, and for floats.
pub struct Effort {
    pub exact: u64,
    pub floats: u64,
}

/// Does work that may be given up, and takes its steps from `left`.
fn spending<T>(left: &mut u64, meter: &mut Meter, work: impl FnOnce(&mut Meter) -> Work<T>) -> Work<Option<T>> {
    if *left == 0 {
        return Ok(None);
    }
    let before = meter.used();
    let result = meter.attempt(*left, work);
    *left = left.saturating_sub(meter.used() - before);
    result
}

impl Effort {
    /// Runs `work` without a budget for exact arithmetic, because an interval will do.
    pub fn roughly<T>(&mut self, work: impl FnOnce(&mut Effort) -> T) -> T {
        let exact = std::mem::take(&mut self.exact);
        let result = work(self);
        self.exact = exact;
        result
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
    let mut iteration = PolicyIteration::new(mdp, sense, Strategy::first(mdp, aim, meter)?);
    let mut guess = None;
    if mdp.has_choice() {
        guess = spending(&mut effort.floats, meter, |meter| iteration.optimise_rewards(meter))?;
    }
    let confirmed = spending(&mut effort.exact, meter, |meter| confirm(mdp, sense, &iteration.strategy, meter))?;
    if let Some((value, policy)) = confirmed.flatten() {
        return Ok(Optimum { amount: Amount::Exact(value), policy });
    }
    let mut bounds = range;
    spending(&mut effort.floats, meter, |meter| {
        let guess = guess.map_or_else(|| iteration.optimise_rewards(meter), Ok)?;
        enclose(&mut iteration, &guess, &mut bounds, meter)
    })?;
    Ok(Optimum { amount: Amount::Between(bounds), policy: iteration.strategy.policy() })
}
