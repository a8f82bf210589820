//! Greatest common divisors of polynomials, by the heuristic method GCDHEU of Char, Geddes and Gonnet (1989).
//!
//! The crates that offer these can be neither paid for in steps nor stopped, which a budget needs.

use super::{Monomial, Polynomial};
use crate::budget::{MOST_DEGREE, has_outgrown};
use crate::number::Q;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

impl Polynomial {
    /// The gcd of two polynomials with integer coefficients. Its leading coefficient is positive.
    pub fn gcd(&self, other: &Polynomial) -> Polynomial {
        let [(own_content, own), (their_content, theirs)] = [self, other].map(Polynomial::primitive);
        let content = own_content.gcd(&their_content);
        if self.is_zero() || other.is_zero() {
            return (if self.is_zero() { theirs } else { own }).scaled(&content);
        }
        let [(own_monomial, own), (their_monomial, theirs)] = [&own, &theirs].map(Polynomial::without_monomial);
        &Polynomial::term(content, own_monomial.gcd(their_monomial)) * &of_primitive(&own, &theirs)
    }
}

/// The gcd of two polynomials, neither of which has a number or a parameter as a factor.
fn of_primitive(one: &Polynomial, other: &Polynomial) -> Polynomial {
    if one.is_constant() || other.is_constant() || has_outgrown() {
        return Polynomial::one();
    }
    for [divisor, multiple] in [[one, other], [other, one]] {
        if multiple.over(divisor).is_some() {
            return divisor.clone();
        }
    }
    let parameters = one.parameters();
    let alone = |[own, theirs]: [&Polynomial; 2]| own.parameters().into_iter().find(|&it| theirs.degree(it) == 0);
    let missing = alone([one, other]).or_else(|| alone([other, one]));
    let Some(missing) = missing.or_else(|| parameters.iter().copied().find(|&it| cannot_share([one, other], it)))
    else {
        return heuristic(one, other, parameters[0]);
    };
    // A divisor without that parameter divides each of its coefficients.
    let mut common = Polynomial::default();
    for coefficient in [one, other].into_iter().flat_map(|each| each.coefficients(missing)) {
        common = common.gcd(&coefficient);
        if common == Polynomial::one() {
            break;
        }
    }
    common
}

/// Whether substituting values for the other parameters proves that the gcd is free of `parameter`. That spares most
/// pairs the heuristic, whose numbers grow with each parameter.
fn cannot_share(pair: [&Polynomial; 2], parameter: usize) -> bool {
    let others: Vec<usize> = pair[0].parameters().into_iter().filter(|&other| other != parameter).collect();
    let value = |other: usize| Q::integer(2 + (other * other + 3 * other) as i32 % 29);
    let [one, other] = pair.map(|each| others.iter().fold(each.clone(), |rest, &it| rest.with(it, &value(it))));
    !others.is_empty() && one.degree(parameter) == pair[0].degree(parameter) && one.gcd(&other).is_constant()
}

/// Substitutes a large integer, the base, for a parameter, and reads the digits of the resulting gcd as coefficients.
/// If that polynomial divides both, it is their gcd. All but a few large bases succeed.
fn heuristic(one: &Polynomial, other: &Polynomial, parameter: usize) -> Polynomial {
    let height = |each: &Polynomial| each.terms().iter().map(|(_, it)| it.abs()).max().unwrap_or_default();
    let mut base = &(&height(one).min(height(other)) * &Q::integer(2)) + &Q::integer(29);
    while !has_outgrown() {
        let image = one.with(parameter, &base).gcd(&other.with(parameter, &base));
        if let Some((_, guess)) = from_digits(&image, parameter, base.big().numer()).map(|guess| guess.primitive())
            && one.over(&guess).is_some()
            && other.over(&guess).is_some()
        {
            return guess;
        }
        base = &(&base * &Q::integer(1021)) + &Q::ONE;
    }
    Polynomial::one()
}

/// Reads balanced digits, from -base/2 to base/2, as coefficients. `None` if the degree would pass its limit.
fn from_digits(image: &Polynomial, parameter: usize, base: &BigInt) -> Option<Polynomial> {
    let (mut terms, half) = (Vec::new(), base / BigInt::from(2));
    for (monomial, coefficient) in image.terms() {
        let (mut rest, mut power) = (coefficient.big().numer().clone(), 0);
        while !rest.is_zero() {
            if power > MOST_DEGREE {
                return None;
            }
            let (higher, raised_digit) = (rest + &half).div_mod_floor(base);
            terms
                .push((monomial.times(Monomial::power(parameter, power)), Q::from_big(raised_digit - &half, 1.into())));
            (rest, power) = (higher, power + 1);
        }
    }
    Some(Polynomial::of_terms(terms.into_iter()))
}
