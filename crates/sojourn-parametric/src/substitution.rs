//! Substitutions that map the positive orthant onto a region of the parameter space: p = u/(1 + u) for 0 < p < 1, and μ
//! = λ + u for λ < μ. The only condition on the new coordinates is that they are positive.

use crate::signs::{Sign, SignFactors, plain_sign, still_open};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{Polynomial, Q};

/// A substitution has at most so many changes of coordinates, and a region is cut in two at most so often.
const MOST_CHANGES: usize = 24;
const MOST_CUTS: usize = 8;

/// Replaces `parameter` by `top / bottom`, in the new coordinates. Neither polynomial has a negative coefficient.
#[derive(Clone)]
struct Change {
    parameter: usize,
    top: Polynomial,
    bottom: Polynomial,
}

/// Maps the positive coordinates onto a piece of a region, or onto a superset if some condition has no [`Change`].
#[derive(Clone, Default)]
pub(crate) struct Substitution(Vec<Change>);

impl Substitution {
    /// The values of the parameters at these coordinates.
    pub fn valuation(&self, mut coordinates: Vec<Q>) -> Option<Vec<Q>> {
        for Change { parameter, top, bottom } in self.0.iter().rev() {
            let below = Some(bottom.at(&coordinates)).filter(Q::is_positive)?;
            coordinates[*parameter] = &top.at(&coordinates) / &below;
        }
        Some(coordinates)
    }
}

/// Substitutions whose images cover, up to boundaries, the region where all `conditions` are positive. The result is
/// empty only if that region is.
pub(crate) fn substitutions(conditions: Vec<Polynomial>, meter: &mut Meter) -> Work<Vec<Substitution>> {
    let (mut done, mut open, mut cuts) = (Vec::new(), vec![(Substitution::default(), conditions)], 0);
    while let Some((mut substitution, conditions)) = open.pop() {
        let Some(remaining) = still_open(&conditions, meter)? else { continue };
        let conditions: Vec<Polynomial> = remaining.iter().map(SignFactors::product).collect();
        let product = remaining.iter().find(|reduced| reduced.factors.len() > 1);
        if let Some(change) = conditions.iter().find_map(change_for).filter(|_| substitution.0.len() < MOST_CHANGES) {
            let changed = conditions.iter().map(|it| it.substituted(change.parameter, &change.top, &change.bottom));
            let changed = changed.collect();
            substitution.0.push(change);
            open.push((substitution, changed));
        } else if let Some(SignFactors { factors, .. }) = product.filter(|_| cuts < MOST_CUTS) {
            cuts += 1;
            for side in [factors[0].clone(), -&factors[0]] {
                open.push((substitution.clone(), [&[side], &conditions[..]].concat()));
            }
        } else {
            done.push(substitution);
        }
    }
    Ok(done)
}

/// A change of coordinates that makes `slope · x + rest > 0` hold everywhere, or else a condition that this implies.
fn change_for(condition: &Polynomial) -> Option<Change> {
    let mut implied = None;
    for parameter in condition.parameters() {
        let [rest, slope] = &condition.coefficients(parameter)[..] else { continue };
        let x = Polynomial::parameter(parameter);
        match [plain_sign(slope), plain_sign(rest)] {
            // x becomes its lower bound plus u.
            [Some(Sign::Positive), Some(Sign::Negative)] => {
                return Some(Change { parameter, top: &(slope * &x) - rest, bottom: slope.clone() });
            }
            // x becomes its upper bound times u/(1 + u).
            [Some(Sign::Negative), Some(Sign::Positive)] => {
                return Some(Change { parameter, top: rest * &x, bottom: -&(slope * &(&x + &Polynomial::one())) });
            }
            [Some(Sign::Negative), None] => implied = Some(rest.clone()),
            [None, Some(Sign::Negative)] => implied = Some(slope.clone()),
            _ => {}
        }
    }
    change_for(&implied?)
}
