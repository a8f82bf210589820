//! Interval arithmetic on expressions: what an expression can be while each variable lies in a range.

use crate::expression::{Comparator, Expression, Rounding};
use crate::real::NumericOperator;
use sojourn_base::number::Q;

/// The least and the greatest value. A truth value lies between 0 and 1.
pub(crate) type Bounds = [i64; 2];

const EITHER: Bounds = [0, 1];

fn truth(may_fail: bool, may_hold: bool) -> Bounds {
    [(!may_fail).into(), may_hold.into()]
}

impl Comparator {
    fn on_bounds<T: PartialOrd>(self, [low, high]: [T; 2], [least, most]: [T; 2]) -> Bounds {
        let (may_differ, may_meet) = (low < most || high > least, low <= most && high >= least);
        match self {
            Comparator::Equal => truth(may_differ, may_meet),
            Comparator::Unequal => truth(may_meet, may_differ),
            Comparator::Less => truth(high >= least, low < most),
            Comparator::AtMost => truth(high > least, low <= most),
            Comparator::Greater | Comparator::AtLeast => self.mirrored().on_bounds([least, most], [low, high]),
        }
    }
}

impl NumericOperator {
    /// `None` if the result may be an error.
    fn on_bounds(self, [low, high]: Bounds, [least, most]: Bounds) -> Option<Bounds> {
        Some(match self {
            NumericOperator::Add => [low.checked_add(least)?, high.checked_add(most)?],
            NumericOperator::Subtract => [low.checked_sub(most)?, high.checked_sub(least)?],
            NumericOperator::Multiply => {
                let [a, b, c, d] =
                    [(low, least), (low, most), (high, least), (high, most)].map(|(x, y)| x.checked_mul(y));
                [a?.min(b?).min(c?).min(d?), a?.max(b?).max(c?).max(d?)]
            }
            NumericOperator::Min => [low.min(least), high.min(most)],
            NumericOperator::Max => [low.max(least), high.max(most)],
            NumericOperator::Modulo
                if least == most && least >= 1 && low.div_euclid(least) == high.div_euclid(least) =>
            {
                [low.rem_euclid(least), high.rem_euclid(least)]
            }
            NumericOperator::Modulo if least >= 1 => [0, most - 1],
            NumericOperator::Power if low >= 0 && least == most => {
                [low.checked_pow(least.try_into().ok()?)?, high.checked_pow(least.try_into().ok()?)?]
            }
            _ => return None,
        })
    }
}

impl Expression {
    /// Bounds on a whole number or a truth value. `None` if none are known, or if its evaluation may be an error.
    pub fn bounds(&self, ranges: &[Bounds]) -> Option<Bounds> {
        Some(match self {
            Expression::Int(value) => [*value; 2],
            Expression::Slot(slot) => ranges[*slot],
            Expression::Between(slot, least, most) => {
                let [low, high] = ranges[*slot];
                truth(low < *least || high > *most, low <= *most && high >= *least)
            }
            Expression::Among(slot, values) => {
                let [low, high] = ranges[*slot];
                let inside = values.partition_point(|&it| it <= high) - values.partition_point(|&it| it < low);
                truth(inside as u64 <= high.abs_diff(low), inside > 0)
            }
            Expression::Not(inner) => inner.bounds(ranges).map(|[low, high]| [1 - high, 1 - low])?,
            Expression::All(parts) => settled_by(0, parts, ranges)?,
            Expression::Any(parts) => settled_by(1, parts, ranges)?,
            Expression::CompareInts(how, sides) => how.on_bounds(sides[0].bounds(ranges)?, sides[1].bounds(ranges)?),
            Expression::CompareReals(how, sides) => {
                how.on_bounds(sides[0].real_bounds(ranges)?, sides[1].real_bounds(ranges)?)
            }
            Expression::Ints(operation, operands, _) => {
                let first = operands[0].bounds(ranges)?;
                operands[1..].iter().try_fold(first, |left, right| operation.on_bounds(left, right.bounds(ranges)?))?
            }
            Expression::Rounded(way, number, place) if *way != Rounding::Refused => {
                let [low, high] = number.real_bounds(ranges)?.map(|end| way.of(&end, *place).ok());
                [low?, high?]
            }
            Expression::First(conditions) => {
                let all = conditions.iter().map(|it| it.bounds(ranges)).collect::<Option<Vec<_>>>()?;
                [1, 0].map(|end| all.iter().position(|bounds| bounds[end] == 1).unwrap_or(all.len()) as i64)
            }
            Expression::Select(position, items, _) => {
                let [first, last] = position.bounds(ranges)?.map(|end| usize::try_from(end).ok());
                let mut hull = [i64::MAX, i64::MIN];
                for item in items.get(first?..=last?)? {
                    let [low, high] = item.bounds(ranges)?;
                    hull = [hull[0].min(low), hull[1].max(high)];
                }
                hull
            }
            _ => return None,
        })
    }

    /// The same for sums, products and quotients of any numbers.
    fn real_bounds(&self, ranges: &[Bounds]) -> Option<[Q; 2]> {
        let Expression::Reals(operation, operands, _) = self else {
            return match self {
                Expression::Real(value) => Some([value.clone(), value.clone()]),
                _ => Some(self.bounds(ranges)?.map(|end| Q::ratio(end, 1))),
            };
        };
        let mut bounds = operands[0].real_bounds(ranges)?;
        for operand in &operands[1..] {
            let other = operand.real_bounds(ranges)?;
            let combine: fn(&Q, &Q) -> Q = match operation {
                NumericOperator::Add => |x, y| x + y,
                NumericOperator::Subtract => |x, y| x - y,
                NumericOperator::Multiply => |x, y| x * y,
                NumericOperator::Divide if other[0].is_positive() || other[1].is_negative() => |x, y| x / y,
                _ => return None,
            };
            let corners: Vec<Q> = bounds.iter().flat_map(|x| other.iter().map(move |y| combine(x, y))).collect();
            bounds = [corners.iter().min()?.clone(), corners.iter().max()?.clone()];
        }
        Some(bounds)
    }
}

/// A conjunction is settled by a part that is 0, and a disjunction by one that is 1, whatever errors the others have.
fn settled_by(value: i64, parts: &[Expression], ranges: &[Bounds]) -> Option<Bounds> {
    let mut so_far = Some([1 - value; 2]);
    for part in parts {
        match part.bounds(ranges) {
            Some(bounds) if bounds == [value; 2] => return Some(bounds),
            Some(EITHER) => so_far = so_far.and(Some(EITHER)),
            Some(_) => {}
            None => so_far = None,
        }
    }
    so_far
}
