//! Regions of the parameter space, given by strict inequalities: the domain of a claim, and its pieces.

use crate::signs::{plain_sign, still_open};
use crate::substitution::substitutions;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{Polynomial, Q, Quotient};

/// The most samples for each substitution, and a bound on the power of ten over which their coordinates spread.
const MOST_TRIES: usize = 300;
const WIDEST_POWER: usize = 15;

/// The positive valuations at which some rational functions are positive.
#[derive(Clone, Default)]
pub struct Region {
    conditions: Vec<Quotient>,
}

impl Region {
    /// The subregion in which the functions in `more` are positive too.
    pub fn with(&self, more: impl IntoIterator<Item = Quotient>) -> Region {
        let mut conditions = self.conditions.clone();
        // Most rates are positive anyway.
        for condition in more.into_iter().filter(|it| !holds_everywhere(it)) {
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        Region { conditions }
    }

    /// The conditions for display: polynomials that must be positive, without the factors of known sign.
    pub fn bounds(&self, meter: &mut Meter) -> Work<Vec<Quotient>> {
        let mut conditions = self.polynomials();
        conditions.order_by_key(|condition| condition.terms().len());
        let open = still_open(&conditions, meter)?.unwrap_or_default();
        Ok(open.iter().map(|reduced| Quotient::from(&reduced.product())).collect())
    }

    pub fn contains(&self, valuation: &[Q]) -> bool {
        valuation.iter().all(Q::is_positive)
            && self.conditions.iter().all(|it| it.at(valuation).is_some_and(|it| it.is_positive()))
    }

    fn polynomials(&self) -> Vec<Polynomial> {
        self.conditions.iter().map(Quotient::signed_alike).collect()
    }

    /// Whether `function` is provably non-negative on the whole region. False says only that no proof was found.
    pub fn keeps_sign(&self, function: &Quotient, meter: &mut Meter) -> Work<bool> {
        if holds_everywhere(function) {
            return Ok(true);
        }
        // A condition on other parameters seldom helps, and its change of coordinates may be costly.
        let (mut parameters, mut linked) = (function.parameters(), Vec::new());
        let mut others: Vec<&Quotient> = self.conditions.iter().collect();
        while let Some(at) = others.iter().position(|it| it.parameters().iter().any(|own| parameters.contains(own))) {
            parameters.extend(others[at].parameters());
            linked.push(others.remove(at).signed_alike());
        }
        linked.push(-&function.signed_alike());
        Ok(substitutions(linked, meter)?.is_empty())
    }

    /// A generic valuation in the region, at which distinct rational functions are unlikely to agree. It lies close to
    /// `near` if it can, and varies with `seed`. `None` if none was found, though there may be one.
    pub fn sample(&self, near: &[Q], seed: usize, meter: &mut Meter) -> Work<Option<Vec<Q>>> {
        let wobble = |parameter: usize| Q::ratio(997 + ((37 * parameter + 11 * seed + 5) % 97) as i64, 1031);
        let close: Vec<Q> = near.iter().enumerate().map(|(parameter, value)| value * &wobble(parameter)).collect();
        if self.contains(&close) {
            return Ok(Some(close));
        }
        let (substitutions, mut random) = (substitutions(self.polynomials(), meter)?, seed as u64);
        let mut below = |bound: usize| {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (random >> 33) as usize % bound
        };
        for attempt in 0..MOST_TRIES {
            let spread = (attempt / 10).min(WIDEST_POWER);
            let mut coordinate = |parameter| {
                let [up, down] =
                    [(); 2].map(|()| (1 + below(1 + attempt.min(9))) * 10usize.pow(below(1 + spread / 2) as u32));
                &Q::ratio(up as i64, down as i64) * &wobble(parameter)
            };
            let coordinates: Vec<Q> = (0..near.len()).map(&mut coordinate).collect();
            for substitution in &substitutions {
                meter.pay(cost::SAMPLE, near.len())?;
                if let Some(valuation) =
                    substitution.valuation(coordinates.clone()).filter(|valuation| self.contains(valuation))
                {
                    return Ok(Some(valuation));
                }
            }
        }
        Ok(None)
    }
}

fn holds_everywhere(function: &Quotient) -> bool {
    function.parts().into_iter().all(|part| plain_sign(part).is_some()) && function.leads_positive()
}
