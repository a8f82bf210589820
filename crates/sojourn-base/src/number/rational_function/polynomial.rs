//! Sparse polynomials in a few parameters.
//!
//! No operation fails. One that passes a limit tells the budget so, and gives a result that means nothing.

use super::MOST_PARAMETERS;
use crate::budget::{cost, has_outgrown, outgrow, owe};
use crate::number::{Q, Vector};
use std::ops::{Add, Mul, Neg, Sub};

/// A product of two polynomials may have so many terms before like ones are added up.
const MOST_PRODUCTS: usize = 1_000_000;

/// The exponents of all parameters, in one byte each, with the first parameter in the highest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(u128);

/// The highest bit of each byte. It is never part of an exponent, so it catches what carries or borrows.
const GUARDS: u128 = u128::from_ne_bytes([0x80; MOST_PARAMETERS]);

impl Monomial {
    pub const ONE: Monomial = Monomial(0);

    /// The exponent is at most [`MOST_DEGREE`](crate::budget::MOST_DEGREE).
    pub fn power(parameter: usize, exponent: usize) -> Monomial {
        Monomial((exponent as u128) << (8 * (MOST_PARAMETERS - 1 - parameter)))
    }

    pub fn exponent(self, parameter: usize) -> usize {
        self.0.to_be_bytes()[parameter].into()
    }

    pub fn times(self, other: Monomial) -> Monomial {
        let product = self.0 + other.0;
        if product & GUARDS != 0 {
            outgrow();
        }
        Monomial(product & !GUARDS)
    }

    pub fn over(self, other: Monomial) -> Option<Monomial> {
        (((self.0 | GUARDS) - other.0) & GUARDS == GUARDS).then(|| Monomial(self.0 - other.0))
    }

    pub fn gcd(self, other: Monomial) -> Monomial {
        let (own, theirs) = (self.0.to_be_bytes(), other.0.to_be_bytes());
        Monomial(u128::from_be_bytes(std::array::from_fn(|parameter| own[parameter].min(theirs[parameter]))))
    }

    fn without(self, parameter: usize) -> Monomial {
        Monomial(self.0 - Monomial::power(parameter, self.exponent(parameter)).0)
    }
}

/// The coefficient of each monomial. The last term is the *leading* one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vector<Monomial>);

impl Polynomial {
    pub fn term(coefficient: Q, monomial: Monomial) -> Polynomial {
        Polynomial(Vector::single(monomial, coefficient))
    }

    pub fn constant(value: Q) -> Polynomial {
        Polynomial::term(value, Monomial::ONE)
    }

    pub fn one() -> Polynomial {
        Polynomial::constant(Q::ONE)
    }

    pub fn parameter(parameter: usize) -> Polynomial {
        Polynomial::term(Q::ONE, Monomial::power(parameter, 1))
    }

    /// Like terms are added up.
    pub fn of_terms(terms: impl Iterator<Item = (Monomial, Q)>) -> Polynomial {
        let terms: Vec<_> = terms.collect();
        owe(cost::POLYNOMIAL, terms.len());
        Polynomial(terms.into_iter().collect())
    }

    pub fn terms(&self) -> &[(Monomial, Q)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.last().is_none_or(|(monomial, _)| *monomial == Monomial::ONE)
    }

    /// The highest power of each parameter.
    fn degrees(&self) -> Monomial {
        self.0.keys().fold(Monomial::ONE, |all, monomial| Monomial(all.0 + monomial.0 - all.gcd(monomial).0))
    }

    pub fn degree(&self, parameter: usize) -> usize {
        self.degrees().exponent(parameter)
    }

    /// The parameters that it mentions.
    pub fn parameters(&self) -> Vec<usize> {
        let degrees = self.degrees();
        (0..MOST_PARAMETERS).filter(|&parameter| degrees.exponent(parameter) > 0).collect()
    }

    pub fn scaled(&self, factor: &Q) -> Polynomial {
        Polynomial::of_terms(self.0.scaled(factor))
    }

    /// As a polynomial in one parameter: the coefficients of its powers, from the 0th on.
    pub fn coefficients(&self, parameter: usize) -> Vec<Polynomial> {
        let coefficient = |power| {
            let terms = self.0.iter().filter(|(monomial, _)| monomial.exponent(parameter) == power);
            Polynomial::of_terms(terms.map(|(monomial, it)| (monomial.without(parameter), it.clone())))
        };
        (0..=self.degree(parameter)).map(coefficient).collect()
    }

    pub fn derivative(&self, parameter: usize) -> Polynomial {
        Polynomial::of_terms(self.0.iter().filter_map(|(monomial, coefficient)| {
            let power = Q::integer(monomial.exponent(parameter) as i32);
            Some((monomial.over(Monomial::power(parameter, 1))?, coefficient * &power))
        }))
    }

    /// Substitutes `value` for one parameter.
    pub fn with(&self, parameter: usize, value: &Q) -> Polynomial {
        let mut powers = vec![Q::ONE];
        for power in 0..self.degree(parameter) {
            powers.push(&powers[power] * value);
        }
        let term =
            |(monomial, it): &(Monomial, Q)| (monomial.without(parameter), it * &powers[monomial.exponent(parameter)]);
        Polynomial::of_terms(self.0.iter().map(term))
    }

    /// The value at a valuation, whose values may be rational functions in turn.
    pub fn at(&self, valuation: &[Q]) -> Q {
        let rest = self
            .parameters()
            .into_iter()
            .fold(self.clone(), |rest, parameter| rest.with(parameter, &valuation[parameter]));
        rest.0.at(&Monomial::ONE)
    }

    /// Substitutes `top / bottom` for one parameter, and multiplies by a power of `bottom` to clear the denominator.
    pub fn substituted(&self, parameter: usize, top: &Polynomial, bottom: &Polynomial) -> Polynomial {
        let (mut sum, mut power) = (Polynomial::default(), Polynomial::one());
        for (position, coefficient) in self.coefficients(parameter).iter().rev().enumerate() {
            if position > 0 {
                power = &power * bottom;
            }
            sum = &(&sum * top) + &(coefficient * &power);
        }
        sum
    }

    /// Exact division. `None` if there is a remainder, or a coefficient that is not an integer.
    pub fn over(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let leading = divisor.0.last()?;
        let divided = |(monomial, coefficient): &(Monomial, Q)| {
            Some((monomial.over(leading.0)?, coefficient / &leading.1)).filter(|(_, it)| it.denominator().is_one())
        };
        if divisor.0.len() == 1 {
            let terms: Vec<_> = self.0.iter().map(divided).collect::<Option<_>>()?;
            return Some(Polynomial::of_terms(terms.into_iter()));
        }
        // Every term of a quotient divides this.
        let bound = self.degrees().over(divisor.degrees());
        let (mut rest, mut quotient) = (self.clone(), Vec::new());
        while let Some(last) = rest.0.last() {
            let (monomial, coefficient) = divided(last)?;
            if has_outgrown() || bound?.over(monomial).is_none() {
                return None;
            }
            rest = &rest + &(&Polynomial::term(-&coefficient, monomial) * divisor);
            quotient.push((monomial, coefficient));
        }
        Some(Polynomial::of_terms(quotient.into_iter()))
    }

    /// The content and the *primitive* part, whose coefficients are coprime integers with a positive leading one.
    pub fn primitive(&self) -> (Q, Polynomial) {
        let Some((_, leading)) = self.0.last() else { return (Q::ZERO, Polynomial::one()) };
        let size = self.0.iter().fold(Q::ZERO, |common, (_, coefficient)| common.gcd(coefficient));
        let content = if leading.is_negative() { -&size } else { size };
        let primitive = if content.is_one() { self.clone() } else { self.scaled(&content.inverse()) };
        (content, primitive)
    }

    /// The greatest monomial that divides it, and the quotient.
    pub fn without_monomial(&self) -> (Monomial, Polynomial) {
        let common = self.0.keys().reduce(Monomial::gcd).unwrap_or_default();
        let lowered = self.0.iter().map(|(monomial, it)| (Monomial(monomial.0 - common.0), it.clone()));
        (common, Polynomial::of_terms(lowered))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: &Polynomial) -> Polynomial {
        Polynomial::of_terms(self.0.iter().chain(other.0.iter()).cloned())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.scaled(&Q::integer(-1))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: &Polynomial) -> Polynomial {
        if self.0.len().saturating_mul(other.0.len()) > MOST_PRODUCTS {
            outgrow();
        }
        if has_outgrown() {
            return Polynomial::one();
        }
        let row = |(a, x): &(Monomial, Q)| -> Vec<_> { other.0.iter().map(|(b, y)| (a.times(*b), x * y)).collect() };
        Polynomial::of_terms(self.0.iter().flat_map(row))
    }
}
