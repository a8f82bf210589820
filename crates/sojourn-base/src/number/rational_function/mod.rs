//! Rational functions, such as (λ + μ)/(λ·μ). They form an ordered field, so the engine uses them as numbers.

mod factors;
mod gcd;
mod notation;
mod parameters;
mod polynomial;
mod quotient;

pub use factors::Factored;
pub use notation::{Binding, GREEK, Notation, bracketed};
pub use parameters::{Need, Parameters};
pub use polynomial::{Monomial, Polynomial};
pub use quotient::Quotient;

use super::Q;
use crate::budget::{MOST_TERMS, cost, has_outgrown, outgrow, owe};
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

pub const MOST_PARAMETERS: usize = 16;

/// A number that has a parameter in it. Two are equal if their quotients are.
#[derive(Clone)]
pub struct RationalFunction {
    pub quotient: Quotient,
    parameters: Rc<Parameters>,
    /// The value at the parameters' valuation. `None` if it would divide by zero there.
    value: OnceCell<Option<Q>>,
    /// The expression that the reader gave for it, as it is shown.
    written: Option<Rc<str>>,
}

impl RationalFunction {
    fn new(quotient: Quotient, parameters: &Rc<Parameters>) -> RationalFunction {
        owe(cost::FUNCTION, 1);
        RationalFunction { quotient, parameters: Rc::clone(parameters), value: OnceCell::new(), written: None }
    }

    pub fn value(&self) -> Option<&Q> {
        self.value.get_or_init(|| self.quotient.at(&self.parameters.valuation)).as_ref()
    }

    pub(super) fn is_negative(&self) -> bool {
        if let Some(value) = self.value().filter(|value| !value.is_zero()) {
            return value.is_negative();
        }
        let Quotient { scale, top, bottom } = &self.quotient;
        scale.is_negative() == (self.parameters.is_positive(top) == self.parameters.is_positive(bottom))
    }

    pub(super) fn inverse(&self) -> Q {
        self.parameters.number(self.quotient.inverse())
    }

    pub(super) fn times(&self, other: &Q) -> Q {
        let exact = || match other.function() {
            Some(other) => self.quotient.times(&other.quotient),
            None => self.quotient.scaled(other),
        };
        self.within_limits(exact).unwrap_or_else(|| &self.stand_in() * &other.at_valuation())
    }

    pub(super) fn plus(&self, other: &Q) -> Q {
        let exact = || match other.function() {
            Some(other) => self.quotient.plus(&other.quotient),
            None => self.quotient.plus(&(&Polynomial::constant(other.clone())).into()),
        };
        self.within_limits(exact).unwrap_or_else(|| &self.stand_in() + &other.at_valuation())
    }

    pub(super) fn compare(one: &Q, other: &Q) -> Ordering {
        let value = |number: &Q| number.function().map_or(Some(number.clone()), |function| function.value().cloned());
        match [value(one), value(other)] {
            _ if one == other => Ordering::Equal,
            [Some(own), Some(theirs)] if own != theirs => own.cmp(&theirs),
            _ if (one - other).is_negative() => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    /// `None` once any rational function has passed a limit.
    fn within_limits(&self, exact: impl FnOnce() -> Quotient) -> Option<Q> {
        let quotient = (!has_outgrown()).then(exact)?;
        if quotient.top.terms().len().max(quotient.bottom.terms().len()) > MOST_TERMS {
            outgrow();
        }
        (!has_outgrown()).then(|| self.parameters.number(quotient))
    }

    /// The number that replaces this function past a limit, until the meter ends the work and discards the result.
    fn stand_in(&self) -> Q {
        self.value().cloned().unwrap_or(Q::ONE)
    }
}

impl Q {
    /// The number itself, or the value of a rational function at the valuation of its parameters.
    pub fn at_valuation(&self) -> Q {
        self.function().map_or_else(|| self.clone(), RationalFunction::stand_in)
    }
}
