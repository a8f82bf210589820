//! Partial factorisation of polynomials, by gcds and the quadratic formula. A factor may still be reducible.

use super::{Monomial, Polynomial};
use crate::number::Q;

/// `number · monomial · ∏ factor^power`, where each factor is primitive and has several terms.
pub struct Factored {
    pub number: Q,
    pub monomial: Monomial,
    pub factors: Vec<(Polynomial, usize)>,
}

impl Polynomial {
    pub fn factored(&self) -> Factored {
        let (number, primitive) = self.primitive();
        let (monomial, rest) = primitive.without_monomial();
        let (mut factors, mut open) = (Vec::<(Polynomial, usize)>::new(), vec![rest]);
        while let Some(next) = open.pop() {
            if let Some(parts) = next.split() {
                open.extend(parts);
            } else if let Some((_, power)) = factors.iter_mut().find(|(known, _)| *known == next) {
                *power += 1;
            } else if !next.is_constant() {
                factors.push((next, 1));
            }
        }
        Factored { number, monomial, factors }
    }

    /// Two factors of a primitive polynomial, neither of which is a number.
    fn split(&self) -> Option<[Polynomial; 2]> {
        let shared_with = |other: Polynomial| {
            let divisor = Some(self.gcd(&other)).filter(|divisor| !divisor.is_constant())?;
            Some([self.over(&divisor).filter(|rest| !rest.is_constant())?, divisor])
        };
        let parameters = self.parameters();
        // The gcd with a derivative has the repeated factors, and those that are free of the parameter.
        parameters.iter().find_map(|&parameter| shared_with(self.derivative(parameter))).or_else(|| {
            let parameter = parameters.into_iter().find(|&parameter| self.degree(parameter) == 2)?;
            let [c, b, a] = &self.coefficients(parameter)[..] else { return None };
            let discriminant = &(b * b) - &(a * c).scaled(&Q::integer(4));
            shared_with(&self.derivative(parameter) + &discriminant.square_root()?)
        })
    }

    fn square_root(&self) -> Option<Polynomial> {
        let Factored { number, monomial, factors } = self.factored();
        let whole = number.big().numer().clone();
        let mut root = Polynomial::constant(Q::from_big(number.is_positive().then(|| whole.sqrt())?, 1.into()));
        let parameters = self.parameters().into_iter().map(|it| (Polynomial::parameter(it), monomial.exponent(it)));
        for (factor, power) in parameters.chain(factors) {
            for _ in 0..power / 2 {
                root = &root * &factor;
            }
        }
        (&root * &root == *self).then_some(root)
    }
}
