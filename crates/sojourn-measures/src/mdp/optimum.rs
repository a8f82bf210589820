//! The order in which the methods are tried, and what they find.

use super::amount::{Amount, Sense};
use super::enclosure::enclose;
use super::exact::confirm;
use super::guess::Guesser;
use super::model::{Mdp, Policy};
use super::strategy::{Aim, Strategy};
use sojourn_base::budget::{Meter, Work};

pub struct Optimum {
    pub amount: Amount,
    /// It has a choice for each node that it reaches. Beside an interval, it is only the best that floats can tell.
    pub policy: Policy,
}

/// The steps that are left for one value: for exact arithmetic, and for floats.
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
    /// Does work for which an interval will do.
    pub fn roughly<T>(&mut self, work: impl FnOnce(&mut Effort) -> T) -> T {
        let exact = std::mem::take(&mut self.exact);
        let result = work(self);
        self.exact = exact;
        result
    }
}

/// For an MDP whose every end component is worse than leaving it, or takes time. The value is known to lie in `range`.
pub(super) fn optimum(
    mdp: &Mdp,
    aim: Aim,
    sense: Sense,
    range: [f64; 2],
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Optimum> {
    let mut guesser = Guesser::new(mdp, sense, Strategy::first(mdp, aim, meter)?);
    let mut guess = None;
    if mdp.has_choice() {
        guess = spending(&mut effort.floats, meter, |meter| guesser.optimise_rewards(meter))?;
    }
    let confirmed = spending(&mut effort.exact, meter, |meter| confirm(mdp, sense, &guesser.strategy, meter))?;
    if let Some((value, policy)) = confirmed.flatten() {
        return Ok(Optimum { amount: Amount::Exact(value), policy });
    }
    let mut bounds = range;
    spending(&mut effort.floats, meter, |meter| {
        let guess = guess.map_or_else(|| guesser.optimise_rewards(meter), Ok)?;
        enclose(&mut guesser, &guess, &mut bounds, meter)
    })?;
    Ok(Optimum { amount: Amount::Between(bounds), policy: guesser.strategy.policy() })
}
