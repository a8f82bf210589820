//! Rationals that live in two machine words until they outgrow them.

use super::gcd::{big_gcd, gcd, words};
use super::rational_function::{Notation, RationalFunction};
use crate::budget::{cost, owe};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::rc::Rc;

/// An exact rational in lowest terms, or a [`RationalFunction`]. A value that fits `Small` is never `Large`, so
/// equality is structural.
#[derive(Clone)]
pub struct Q(Repr);

#[derive(Clone)]
enum Repr {
    /// The numerator is never `i64::MIN`, and the denominator is positive.
    Small(i64, NonZeroI64),
    Large(Rc<Large>),
}

/// Both kinds share one pointer, so that a number stays two words long.
enum Large {
    Big(BigRational),
    RationalFunction(RationalFunction),
}

/// `checked_mul` with a quick test first, since wasm has no overflow flag.
fn times(a: i64, b: i64) -> Option<i64> {
    if (a.unsigned_abs() | b.unsigned_abs()) >> 31 == 0 { Some(a * b) } else { a.checked_mul(b) }
}

/// Division is slow, and most divisors here are 1.
fn over(n: i64, divisor: i64) -> i64 {
    if divisor == 1 { n } else { n / divisor }
}

impl Q {
    pub const ZERO: Q = Q::integer(0);
    pub const ONE: Q = Q::integer(1);

    pub const fn integer(n: i32) -> Q {
        Q(Repr::Small(n as i64, NonZeroI64::new(1).unwrap()))
    }

    /// `numerator / denominator`, where the denominator is positive.
    pub fn ratio(numerator: i64, denominator: i64) -> Q {
        let common = gcd(numerator, denominator);
        Q::small(numerator / common, denominator / common)
            .unwrap_or_else(|| Q::from_big(numerator.into(), denominator.into()))
    }

    /// `numerator / denominator`, where the denominator is positive.
    pub fn from_big(numerator: BigInt, denominator: BigInt) -> Q {
        let common = big_gcd(&numerator, &denominator);
        Q::reduced(numerator / &common, denominator / &common)
    }

    fn small(numerator: i64, denominator: i64) -> Option<Q> {
        (numerator != i64::MIN).then_some(Q(Repr::Small(numerator, NonZeroI64::new(denominator)?)))
    }

    fn reduced(numerator: BigInt, denominator: BigInt) -> Q {
        owe(cost::BIG_RESULT, words(&numerator).saturating_mul(words(&denominator)));
        let small = numerator.to_i64().zip(denominator.to_i64()).and_then(|(n, d)| Q::small(n, d));
        small.unwrap_or_else(|| Q(Repr::Large(Rc::new(Large::Big(BigRational::new_raw(numerator, denominator))))))
    }

    pub(super) fn of_function(function: RationalFunction) -> Q {
        Q(Repr::Large(Rc::new(Large::RationalFunction(function))))
    }

    pub fn function(&self) -> Option<&RationalFunction> {
        match &self.0 {
            Repr::Large(large) => {
                if let Large::RationalFunction(function) = &**large {
                    Some(function)
                } else {
                    None
                }
            }
            Repr::Small(..) => None,
        }
    }

    /// The number as a big rational. A rational function gives its value at the valuation of its parameters.
    pub fn big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), d.get().into())),
            Repr::Large(large) => match &**large {
                Large::Big(big) => Cow::Borrowed(big),
                Large::RationalFunction(_) => Cow::Owned(self.at_valuation().big().into_owned()),
            },
        }
    }

    pub(super) fn is_small(&self) -> bool {
        matches!(self.0, Repr::Small(..))
    }

    /// The numerator and the denominator.
    pub fn as_small(&self) -> Option<[i64; 2]> {
        if let Repr::Small(n, d) = self.0 { Some([n, d.get()]) } else { None }
    }

    pub fn denominator(&self) -> Q {
        match &self.0 {
            Repr::Small(_, d) => Q(Repr::Small(d.get(), NonZeroI64::new(1).unwrap())),
            Repr::Large(_) => Q::reduced(self.big().denom().clone(), 1.into()),
        }
    }

    /// The greatest rational of which both are whole multiples. Neither is a rational function.
    pub fn gcd(&self, other: &Q) -> Q {
        if let Some([a, 1, c, 1]) = self.both_small(other) {
            return Q::ratio(gcd(a, c), 1);
        }
        let (x, y) = (self.big(), other.big());
        Q::reduced(big_gcd(x.numer(), y.numer()), x.denom() / big_gcd(x.denom(), y.denom()) * y.denom())
    }

    fn both_small(&self, other: &Q) -> Option<[i64; 4]> {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => Some([*a, b.get(), *c, d.get()]),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, d) if d.get() == 1)
    }

    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n, _) => *n < 0,
            Repr::Large(_) => {
                self.function().map_or_else(|| self.big().numer().is_negative(), RationalFunction::is_negative)
            }
        }
    }

    pub fn abs(&self) -> Q {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The root of this degree of a number that is not negative, if that is a fraction.
    pub fn root(&self, degree: u32) -> Option<Q> {
        let number = self.big();
        let root = |whole: &BigInt| Some(whole.nth_root(degree)).filter(|root| root.pow(degree) == *whole);
        Some(Q::from_big(root(number.numer())?, root(number.denom())?))
    }

    /// The greatest integer that is not above the number, which must not be a rational function.
    pub fn floor(&self) -> Q {
        match self.as_small() {
            Some([numerator, denominator]) => Q::ratio(numerator.div_euclid(denominator), 1),
            None => Q::reduced(Integer::div_floor(self.big().numer(), self.big().denom()), 1.into()),
        }
    }

    /// `1 / self`, where `self` is not zero.
    pub fn inverse(&self) -> Q {
        match &self.0 {
            Repr::Small(n, d) => Q::small(d.get() * n.signum(), n.abs()).expect("zero has no inverse"),
            Repr::Large(large) => match &**large {
                Large::Big(big) => Q::reduced(big.denom() * big.numer().signum(), big.numer().abs()),
                Large::RationalFunction(function) => function.inverse(),
            },
        }
    }

    /// If either number is a rational function: that function, and the other number.
    fn with_function<'a>(&'a self, other: &'a Q) -> Option<(&'a RationalFunction, &'a Q)> {
        self.function().map(|own| (own, other)).or_else(|| Some((other.function()?, self)))
    }

    fn small_sum([a, b, c, d]: [i64; 4]) -> Option<Q> {
        let shared = if b == d { b } else { gcd(b, d) };
        let numerator = times(a, over(d, shared))?.checked_add(times(c, over(b, shared))?)?;
        if numerator == 0 {
            return Some(Q::ZERO);
        }
        let common = gcd(numerator, shared);
        Q::small(over(numerator, common), times(over(b, shared), over(d, common))?)
    }

    fn small_product([a, b, c, d]: [i64; 4]) -> Option<Q> {
        let (ad, cb) = (gcd(a, d), gcd(c, b));
        Q::small(times(over(a, ad), over(c, cb))?, times(over(b, cb), over(d, ad))?)
    }
}

impl Add for &Q {
    type Output = Q;
    fn add(self, other: &Q) -> Q {
        if self.is_zero() {
            return other.clone();
        }
        self.both_small(other).and_then(Q::small_sum).unwrap_or_else(|| {
            if let Some((function, other)) = self.with_function(other) {
                return function.plus(other);
            }
            let (x, y) = (self.big(), other.big());
            let shared = big_gcd(x.denom(), y.denom());
            let (b, d) = (x.denom() / &shared, y.denom() / &shared);
            let numerator = x.numer() * d + y.numer() * &b;
            if numerator.is_zero() {
                return Q::ZERO;
            }
            let common = big_gcd(&numerator, &shared);
            Q::reduced(numerator / &common, b * (y.denom() / &common))
        })
    }
}

impl Mul for &Q {
    type Output = Q;
    fn mul(self, other: &Q) -> Q {
        if self.is_one() || other.is_zero() {
            return other.clone();
        }
        if other.is_one() || self.is_zero() {
            return self.clone();
        }
        self.both_small(other).and_then(Q::small_product).unwrap_or_else(|| {
            if let Some((function, other)) = self.with_function(other) {
                return function.times(other);
            }
            let (x, y) = (self.big(), other.big());
            let (ad, cb) = (big_gcd(x.numer(), y.denom()), big_gcd(y.numer(), x.denom()));
            Q::reduced((x.numer() / &ad) * (y.numer() / &cb), (x.denom() / &cb) * (y.denom() / &ad))
        })
    }
}

impl Neg for &Q {
    type Output = Q;
    fn neg(self) -> Q {
        match &self.0 {
            Repr::Small(n, d) => Q(Repr::Small(-n, *d)),
            Repr::Large(large) => match &**large {
                Large::Big(big) => Q::reduced(-big.numer(), big.denom().clone()),
                Large::RationalFunction(function) => function.times(&Q::integer(-1)),
            },
        }
    }
}

impl Sub for &Q {
    type Output = Q;
    fn sub(self, other: &Q) -> Q {
        self + &-other
    }
}

impl Div for &Q {
    type Output = Q;
    fn div(self, other: &Q) -> Q {
        self.mul(&other.inverse())
    }
}

impl AddAssign<&Q> for Q {
    fn add_assign(&mut self, other: &Q) {
        *self = &*self + other;
    }
}

impl<T: std::borrow::Borrow<Q>> std::iter::Sum<T> for Q {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Q {
        terms.fold(Q::ZERO, |sum, term| &sum + term.borrow())
    }
}

// `BigRational` compares and hashes by recursive continued fractions, which is slow and can overflow the stack.
impl PartialEq for Q {
    fn eq(&self, other: &Q) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => a == c && b == d,
            (Repr::Large(x), Repr::Large(y)) => x == y,
            _ => false,
        }
    }
}

impl PartialEq for Large {
    #[inline(never)]
    fn eq(&self, other: &Large) -> bool {
        match (self, other) {
            (Large::Big(x), Large::Big(y)) => x.numer() == y.numer() && x.denom() == y.denom(),
            (Large::RationalFunction(x), Large::RationalFunction(y)) => x.quotient == y.quotient,
            _ => false,
        }
    }
}

impl Eq for Q {}

impl Hash for Q {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match &self.0 {
            Repr::Small(n, d) => (d, n).hash(hasher),
            Repr::Large(large) => large.hash(hasher),
        }
    }
}

impl Hash for Large {
    #[inline(never)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Large::Big(big) => (big.numer(), big.denom()).hash(hasher),
            Large::RationalFunction(function) => function.quotient.hash(hasher),
        }
    }
}

impl Ord for Q {
    fn cmp(&self, other: &Q) -> Ordering {
        match self.both_small(other) {
            Some([a, b, c, d]) if b == d => a.cmp(&c),
            Some([a, b, c, d]) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            None if self.with_function(other).is_some() => RationalFunction::compare(self, other),
            None => {
                let (x, y) = (self.big(), other.big());
                owe(cost::BIG_COMPARISON, words(x.numer()).saturating_mul(words(y.denom())));
                (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
            }
        }
    }
}

impl PartialOrd for Q {
    fn partial_cmp(&self, other: &Q) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Q {
    fn default() -> Q {
        Q::ZERO
    }
}

impl fmt::Display for Q {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Small(n, d) if d.get() == 1 => write!(f, "{n}"),
            Repr::Small(n, d) => write!(f, "{n}/{d}"),
            Repr::Large(large) => match &**large {
                Large::Big(big) => write!(f, "{big}"),
                Large::RationalFunction(function) => f.write_str(&function.text(Notation::Typeset)),
            },
        }
    }
}

impl fmt::Debug for Q {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn edgy() -> impl Strategy<Value = i64> {
        prop_oneof![-6i64..7, any::<i64>(), (0i64..3).prop_map(|k| i64::MAX - k), (0i64..3).prop_map(|k| i64::MIN + k)]
    }

    fn pair() -> impl Strategy<Value = (Q, BigRational)> {
        (edgy(), edgy(), edgy(), 0u32..4).prop_map(|(n, m, d, power)| {
            let (n, d) = (BigInt::from(n) * BigInt::from(m).pow(power), BigInt::from(d).abs().pow(power) + 1u32);
            (Q::from_big(n.clone(), d.clone()), BigRational::new(n, d))
        })
    }

    proptest! {
        #![proptest_config(crate::seed::seeded(3000))]
        #[test]
        fn arithmetic_agrees_with_big_rationals((x, a) in pair(), (y, b) in pair()) {
            let same = |r: BigRational| Q::reduced(r.numer().clone(), r.denom().clone());
            prop_assert_eq!(&x + &y, same(&a + &b));
            prop_assert_eq!(&x - &y, same(&a - &b));
            prop_assert_eq!(&x * &y, same(&a * &b));
            prop_assert_eq!(x.cmp(&y), a.cmp(&b));
            if !y.is_zero() {
                prop_assert_eq!(&x / &y, same(&a / &b));
            }
        }
    }
}
