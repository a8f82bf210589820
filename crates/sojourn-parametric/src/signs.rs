//! Proves the sign of a polynomial for all positive parameter values, by factoring and by Pólya's method.

use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::number::{Factored, Polynomial, Q};

/// Pólya's method is given up after so many rounds, or at so many terms.
const MOST_ROUNDS: usize = 40;
const MOST_TERMS: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Positive,
    /// Negative, or the zero polynomial.
    Negative,
}

/// The common sign of the coefficients, if they have one.
pub(crate) fn plain_sign(polynomial: &Polynomial) -> Option<Sign> {
    let positive = polynomial.terms().iter().filter(|(_, coefficient)| coefficient.is_positive()).count();
    match positive {
        0 => Some(Sign::Negative),
        _ => (positive == polynomial.terms().len()).then_some(Sign::Positive),
    }
}

/// Pólya's method: x² − x + 1 has mixed signs, but times 1 + x it is x³ + 1.
fn sign(polynomial: &Polynomial) -> Option<Sign> {
    let parameters = polynomial.parameters();
    let multiplier =
        parameters.iter().fold(Polynomial::one(), |sum, &parameter| &sum + &Polynomial::parameter(parameter));
    // Multiplying keeps the signs of the first and the last term, so those must agree.
    let (first, last) = (polynomial.terms().first()?, polynomial.terms().last()?);
    let may_help =
        first.1.is_positive() == last.1.is_positive() && parameters.iter().all(|&it| polynomial.degree(it) < 60);
    let mut product = polynomial.clone();
    for _ in 0..MOST_ROUNDS {
        if !may_help || plain_sign(&product).is_some() || product.terms().len() > MOST_TERMS {
            break;
        }
        product = &product * &multiplier;
    }
    plain_sign(&product)
}

/// A polynomial without the factors whose signs are known. It has the same sign, except where a square is zero.
#[derive(Clone, PartialEq)]
pub(crate) struct SignFactors {
    /// The sign of the product of the factors that were left out.
    pub sign: Sign,
    pub factors: Vec<Polynomial>,
}

impl SignFactors {
    pub fn of(polynomial: &Polynomial) -> SignFactors {
        if let Some(sign) = plain_sign(polynomial) {
            return SignFactors { sign, factors: Vec::new() };
        }
        let Factored { number, factors, .. } = polynomial.factored();
        // A factor has a positive leading coefficient, so if its sign is constant, it is positive.
        let is_open = |(factor, power): &(Polynomial, usize)| power % 2 == 1 && sign(factor).is_none();
        let factors = factors.into_iter().filter(is_open).map(|(factor, _)| factor).collect();
        SignFactors { sign: if number.is_positive() { Sign::Positive } else { Sign::Negative }, factors }
    }

    pub fn product(&self) -> Polynomial {
        let sign = Polynomial::constant(Q::integer(if self.sign == Sign::Positive { 1 } else { -1 }));
        self.factors.iter().fold(sign, |product, factor| &product * factor)
    }
}

/// Simplifies conditions `polynomial > 0`, and drops those that always hold. `None` if one is shown never to hold.
pub(crate) fn still_open(conditions: &[Polynomial], meter: &mut Meter) -> Work<Option<Vec<SignFactors>>> {
    let mut open: Vec<SignFactors> = Vec::new();
    for condition in conditions {
        let mut reduced = SignFactors::of(condition);
        meter.pay(cost::SAMPLE, open.len())?;
        // A factor that is a condition by itself has a known sign.
        for known in open.iter().filter(|known| known.factors.len() == 1) {
            if let Some(at) = reduced.factors.iter().position(|factor| *factor == known.factors[0]) {
                reduced.factors.remove(at);
                reduced.sign = if reduced.sign == known.sign { Sign::Positive } else { Sign::Negative };
            }
        }
        match (reduced.factors.is_empty(), reduced.sign) {
            (true, Sign::Positive) => {}
            (true, Sign::Negative) => return Ok(None),
            (false, _) => open.push(reduced),
        }
    }
    Ok(Some(open))
}
