//! The parameters that rational functions are made of, and what has been assumed of them.

use super::{Polynomial, Quotient, RationalFunction};
use crate::collections::Interner;
use crate::number::Q;
use std::cell::RefCell;
use std::rc::Rc;

/// What a piece of work needs of a rational function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Need {
    /// The function is a rate, a delay or a weight of a model, and so bounds the domain.
    Positive,
    /// The function is the weight of a mixture, so the result holds only where it is not negative.
    NotNegative,
    /// The function decides the shape of a model, so its parameters would have to be numbers.
    Fixed,
}

pub struct Parameters {
    /// The names as the source text spells them.
    pub(super) names: Vec<Rc<str>>,
    /// Rational functions are ordered by their values here.
    pub(super) valuation: Vec<Q>,
    needs: RefCell<Interner<(Need, Quotient)>>,
}

impl Parameters {
    /// There are at most [`MOST_PARAMETERS`](super::MOST_PARAMETERS), and each has a value in the valuation.
    pub fn new(names: &[Rc<str>], valuation: &[Q]) -> Rc<Parameters> {
        Rc::new(Parameters { names: names.to_vec(), valuation: valuation.to_vec(), needs: RefCell::default() })
    }

    /// Each parameter as a number.
    pub fn each(self: &Rc<Self>) -> Vec<Q> {
        (0..self.names.len()).map(|parameter| self.number((&Polynomial::parameter(parameter)).into())).collect()
    }

    pub fn number(self: &Rc<Self>, quotient: Quotient) -> Q {
        match quotient.as_number() {
            Some(number) => number.clone(),
            None => Q::of_function(RationalFunction::new(quotient, self)),
        }
    }

    /// The rational functions for which `need` has been recorded so far.
    pub fn needed(&self, need: Need) -> Vec<Quotient> {
        self.needs.borrow().iter().filter(|(own, _)| *own == need).map(|(_, quotient)| quotient.clone()).collect()
    }

    /// Whether a polynomial is positive at the valuation. A zero is resolved by symbolic perturbation: the first
    /// parameter grows infinitesimally, and each further one infinitely less. So distinct functions never tie.
    pub(super) fn is_positive(&self, polynomial: &Polynomial) -> bool {
        let mut rest = polynomial.clone();
        for parameter in polynomial.parameters() {
            let mut here = rest.with(parameter, &self.valuation[parameter]);
            while here.is_zero() && !rest.is_zero() {
                rest = rest.derivative(parameter);
                here = rest.with(parameter, &self.valuation[parameter]);
            }
            rest = here;
        }
        rest.terms().iter().all(|(_, value)| value.is_positive())
    }
}

impl Q {
    /// Records `need` in the function's [`Parameters`], if this is a rational function.
    pub fn need(&self, need: Need) {
        if let Some(function) = self.function() {
            function.parameters.needs.borrow_mut().insert((need, function.quotient.clone()));
        }
    }
}
