//! Quotients of polynomials in lowest terms, so that equality is structural.

use super::Polynomial;
use crate::number::Q;
use std::rc::Rc;

/// `scale · top / bottom`. The two are primitive, and have no common factor. Zero is `0 · 1 / 1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient {
    pub(in crate::number) scale: Q,
    pub(super) top: Rc<Polynomial>,
    pub(super) bottom: Rc<Polynomial>,
}

/// The gcd of two primitive polynomials, and their two cofactors.
fn cancelled(one: &Rc<Polynomial>, other: &Rc<Polynomial>) -> [Rc<Polynomial>; 3] {
    let common = if one.is_constant() || other.is_constant() { Polynomial::one() } else { one.gcd(other) };
    // Division fails only past a limit, where results no longer count.
    let rest = |whole: &Rc<Polynomial>| match common.is_constant() {
        true => Rc::clone(whole),
        false => whole.over(&common).map_or_else(|| Rc::clone(whole), Rc::new),
    };
    let [one, other] = [rest(one), rest(other)];
    [Rc::new(common), one, other]
}

fn product(one: Rc<Polynomial>, other: Rc<Polynomial>) -> Rc<Polynomial> {
    match [one.is_constant(), other.is_constant()] {
        [true, _] => other,
        [_, true] => one,
        _ => Rc::new(&*one * &*other),
    }
}

impl From<&Polynomial> for Quotient {
    fn from(polynomial: &Polynomial) -> Quotient {
        let (scale, top) = polynomial.primitive();
        Quotient { scale, top: Rc::new(top), bottom: Rc::new(Polynomial::one()) }
    }
}

impl Quotient {
    /// The number that it is, if it has no parameter.
    pub fn as_number(&self) -> Option<&Q> {
        (self.scale.is_zero() || self.top.is_constant() && self.bottom.is_constant()).then_some(&self.scale)
    }

    /// The numerator and the denominator, each up to a number.
    pub fn parts(&self) -> [&Polynomial; 2] {
        [&self.top, &self.bottom]
    }

    /// Whether it is positive where the first parameters are far greater than the later ones.
    pub fn leads_positive(&self) -> bool {
        self.scale.is_positive()
    }

    pub fn parameters(&self) -> Vec<usize> {
        [self.top.parameters(), self.bottom.parameters()].concat()
    }

    /// A polynomial that has the same sign everywhere.
    pub fn signed_alike(&self) -> Polynomial {
        let product = &*self.top * &*self.bottom;
        if self.scale.is_negative() { -&product } else { product }
    }

    /// `None` where it would divide by zero. The values may be rational functions in turn.
    pub fn at(&self, valuation: &[Q]) -> Option<Q> {
        let bottom = Some(self.bottom.at(valuation)).filter(|bottom| !bottom.is_zero())?;
        Some(&(&self.scale * &self.top.at(valuation)) / &bottom)
    }

    pub fn scaled(&self, factor: &Q) -> Quotient {
        Quotient { scale: &self.scale * factor, ..self.clone() }
    }

    /// The quotient must not be zero.
    pub fn inverse(&self) -> Quotient {
        Quotient { scale: self.scale.inverse(), top: Rc::clone(&self.bottom), bottom: Rc::clone(&self.top) }
    }

    pub fn times(&self, other: &Quotient) -> Quotient {
        let [_, own_top, their_bottom] = cancelled(&self.top, &other.bottom);
        let [_, their_top, own_bottom] = cancelled(&other.top, &self.bottom);
        let (top, bottom) = (product(own_top, their_top), product(own_bottom, their_bottom));
        Quotient { scale: &self.scale * &other.scale, top, bottom }
    }

    /// Only a factor that both denominators have can cancel in a sum.
    pub fn plus(&self, other: &Quotient) -> Quotient {
        let [shared, own, theirs] = cancelled(&self.bottom, &other.bottom);
        let sum = &(&self.top.scaled(&self.scale) * &theirs) + &(&other.top.scaled(&other.scale) * &own);
        let sum = Quotient::from(&sum);
        if sum.scale.is_zero() {
            return sum;
        }
        let [_, top, shared] = cancelled(&sum.top, &shared);
        Quotient { scale: sum.scale, top, bottom: product(product(own, theirs), shared) }
    }
}
