//! Generating functions of durations: Σ probability · z^duration, as quotients of sparse polynomials.
//!
//! They are kept as products, and a sum multiplies out only the factors that its terms do not share. So the cost
//! follows the number of terms, whatever the exponents are, and `n` independent coins take `n` factors instead of `2ⁿ`
//! terms.

use super::{Q, Vector};
use crate::budget::{Meter, Work, cost};
use crate::collections::Interner;

/// The coefficient of each rational exponent.
type GeneralisedPolynomial = Vector<Q>;

/// `scale · z^shift · ∏ factor^power`. Each factor has the constant term 1, so the first two make the lowest term.
#[derive(Clone)]
pub struct Series {
    pub scale: Q,
    pub shift: Q,
    /// The power of each of the [`Factors`], a whole number.
    powers: Vector<u32>,
}

/// The polynomials that series are made of.
#[derive(Default)]
pub struct Factors(Interner<GeneralisedPolynomial>);

impl Series {
    pub fn term(scale: Q, shift: Q) -> Series {
        Series { scale, shift, powers: Vector::default() }
    }

    pub fn is_term(&self) -> bool {
        self.powers.is_empty()
    }

    pub fn scaled(&self, factor: &Q) -> Series {
        Series { scale: &self.scale * factor, ..self.clone() }
    }

    pub fn times(&self, other: &Series) -> Series {
        let powers = self.powers.iter().chain(other.powers.iter()).cloned().collect();
        Series { scale: &self.scale * &other.scale, shift: &self.shift + &other.shift, powers }
    }

    /// The series must not be zero.
    pub fn inverse(&self) -> Series {
        Series { scale: self.scale.inverse(), shift: -&self.shift, powers: self.powers.scaled(&-&Q::ONE).collect() }
    }
}

impl Factors {
    pub fn sum(&mut self, one: &Series, other: &Series, meter: &mut Meter) -> Work<Series> {
        let keys: Interner<u32> = one.powers.keys().chain(other.powers.keys()).collect();
        let shared: Vector<u32> = keys.iter().map(|key| (*key, one.powers.at(key).min(other.powers.at(key)))).collect();
        let mut terms = Vec::new();
        for series in [one, other] {
            let mut product = GeneralisedPolynomial::single(series.shift.clone(), series.scale.clone());
            for key in &keys {
                let (mut power, wanted) = (shared.at(key), series.powers.at(key));
                while power < wanted {
                    product = times(&product, &self.0[*key as usize], meter)?;
                    power += &Q::ONE;
                }
            }
            terms.extend(product);
        }
        meter.pay(cost::SERIES_TERM, keys.len() + terms.len())?;
        let sum: GeneralisedPolynomial = terms.into_iter().collect();
        let Some((shift, scale)) = sum.first().cloned() else { return Ok(Series::term(Q::ZERO, Q::ZERO)) };
        let factor: GeneralisedPolynomial = sum.iter().map(|(exponent, it)| (exponent - &shift, it / &scale)).collect();
        let own = (factor.len() > 1).then(|| (self.0.insert_full(factor).0 as u32, Q::ONE));
        Ok(Series { scale, shift, powers: shared.into_iter().chain(own).collect() })
    }

    pub fn difference(&mut self, one: &Series, other: &Series, meter: &mut Meter) -> Work<Series> {
        self.sum(one, &other.scaled(&-&Q::ONE), meter)
    }

    /// The value at z = 1, which is the probability of all durations together. No factor may be zero there.
    pub fn mass(&self, series: &Series) -> Q {
        let mut mass = series.scale.clone();
        for (key, power) in series.powers.iter() {
            let value = self.0[*key as usize].mass();
            let (value, mut left) = (if power.is_negative() { value.inverse() } else { value }, power.abs());
            while left.is_positive() {
                (mass, left) = (&mass * &value, &left - &Q::ONE);
            }
        }
        mass
    }
}

fn times(one: &GeneralisedPolynomial, other: &GeneralisedPolynomial, meter: &mut Meter) -> Work<GeneralisedPolynomial> {
    meter.pay(cost::SERIES_TERM, one.len().saturating_mul(other.len()))?;
    Ok(one.iter().flat_map(|(a, x)| other.iter().map(move |(b, y)| (a + b, x * y))).collect())
}
