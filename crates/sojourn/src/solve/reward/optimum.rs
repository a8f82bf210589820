//! The order in which the methods are tried, and what they find.

use super::enclosure::enclose;
use super::exact::confirm;
use super::guess::Guesser;
use super::problem::{Policy, Problem};
use super::strategy::{Aim, Strategy};
use crate::budget::{Meter, Work, share};
use crate::number::Q;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sense {
    Least,
    Greatest,
}

impl Sense {
    pub const BOTH: [Sense; 2] = [Sense::Least, Sense::Greatest];

    /// Makes "better" mean "greater".
    pub fn sign(self) -> f64 {
        match self {
            Sense::Least => -1.0,
            Sense::Greatest => 1.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Amount {
    Exact(Q),
    /// The value surely lies here. The upper end is infinite if no other is known.
    Between([f64; 2]),
    Infinite,
}

impl Amount {
    pub fn bounds(&self) -> [f64; 2] {
        match self {
            Amount::Exact(value) => value.float_bounds(),
            Amount::Between(bounds) => *bounds,
            Amount::Infinite => [f64::INFINITY; 2],
        }
    }
}

pub(crate) struct Optimum {
    pub amount: Amount,
    /// It has a choice for each node that it reaches. Beside an interval, it is only the best that floats can tell.
    pub policy: Policy,
}

/// The steps that are left for exact arithmetic.
pub(crate) struct ExactBudget(pub u64);

impl ExactBudget {
    /// `None` if the steps have run out.
    pub fn attempt<T>(&mut self, meter: &mut Meter, work: impl FnOnce(&mut Meter) -> Work<T>) -> Work<Option<T>> {
        if self.0 == 0 {
            return Ok(None);
        }
        let before = meter.used();
        let result = meter.attempt(self.0, work);
        self.0 = self.0.saturating_sub(meter.used() - before);
        result
    }
}

/// For a problem whose every end component is worse than leaving it, or takes time. The value is known to lie in `range`.
pub(super) fn optimum(
    problem: &Problem,
    aim: Aim,
    sense: Sense,
    range: [f64; 2],
    exact: &mut ExactBudget,
    meter: &mut Meter,
) -> Work<Optimum> {
    let mut guesser = Guesser::new(problem, sense, Strategy::first(problem, aim, meter)?);
    if problem.has_choice() {
        meter.attempt(meter.share(share::GUESS), |meter| guesser.optimise_rewards(meter))?;
    }
    let confirmed = exact.attempt(meter, |meter| confirm(problem, sense, guesser.strategy.clone(), meter))?;
    if let Some((value, strategy)) = confirmed.flatten() {
        return Ok(Optimum { amount: Amount::Exact(value), policy: strategy.policy() });
    }
    let enclosed = meter.attempt(meter.share(share::GUESS), |meter| enclose(&mut guesser, meter))?;
    let [low, high] = enclosed.unwrap_or(range);
    Ok(Optimum { amount: Amount::Between([low.max(range[0]), high.min(range[1])]), policy: guesser.strategy.policy() })
}
