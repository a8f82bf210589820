//! Arithmetic and comparisons on amounts. They are exact on fractions, and rounded outwards on intervals.

use crate::no_value::{Valued, refused, straddled};
use sojourn_base::number::Q;
use sojourn_measures::Amount;
use sojourn_prism_jani::property::{Comparator, NumericOperator};
use std::cmp::Ordering;

/// A bound on the relative error of `powf` and `log`, with much to spare.
const LIBRARY_ERROR: f64 = 1e-14;

/// A number, or with `true` infinity. The derived order is the right one.
type IntervalEnd = (bool, Q);

fn ends(amount: &Amount) -> [IntervalEnd; 2] {
    match amount {
        Amount::Exact(value) => [(false, value.clone()), (false, value.clone())],
        _ => amount.bounds().map(|bound| Q::of_float(bound.max(f64::MIN)).map_or((true, Q::ZERO), |it| (false, it))),
    }
}

fn described(amount: &Amount) -> String {
    match amount {
        Amount::Exact(value) => value.rounded(12),
        Amount::Between([low, high]) => format!("a value between {low:e} and {high:e}"),
        Amount::Infinite => "infinity".into(),
    }
}

/// Fails unless all numbers in the two amounts compare alike.
pub(crate) fn compare(left: &Amount, how: Comparator, right: &Amount) -> Valued<bool> {
    let ([low, high], [other_low, other_high]) = (ends(left), ends(right));
    let possible = [
        (Ordering::Less, low < other_high),
        (Ordering::Equal, low <= other_high && other_low <= high),
        (Ordering::Greater, high > other_low),
    ];
    let mut truths = possible.into_iter().filter(|(_, is_possible)| *is_possible).map(|(order, _)| how.holds(order));
    match truths.next() {
        Some(first) if truths.all(|other| other == first) => Ok(first),
        _ => straddled(format!("{} cannot be compared with {}", described(left), described(right))),
    }
}

pub(crate) fn floor(amount: &Amount) -> Valued<Amount> {
    match ends(amount).map(|(is_infinite, value)| (is_infinite, value.floor())) {
        [(true, _), _] => Ok(Amount::Infinite),
        [low, high] if low == high => Ok(Amount::Exact(low.1)),
        _ => straddled(format!("{} cannot be rounded", described(amount))),
    }
}

pub(crate) fn combine(left: &Amount, operator: NumericOperator, right: &Amount) -> Valued<Amount> {
    use NumericOperator::{Add, Divide, Log, Max, Min, Modulo, Multiply, Power, Subtract};
    let zero = Amount::Exact(Q::ZERO);
    match (left, operator, right) {
        (_, Divide, _) if compare(right, Comparator::Equal, &zero)? => return refused("this divides by zero"),
        (_, Power, _) if *left == zero && compare(right, Comparator::Less, &zero)? => {
            return refused("this divides by zero");
        }
        (_, Log, _) if compare(left, Comparator::AtMost, &zero)? || compare(right, Comparator::AtMost, &zero)? => {
            return refused("a logarithm needs positive numbers");
        }
        (_, Log, _) if compare(right, Comparator::Equal, &Amount::Exact(Q::ONE))? => {
            return refused("1 is no base of a logarithm");
        }
        (Amount::Exact(number), Modulo, Amount::Exact(divisor)) if divisor.is_positive() => {
            return Ok(Amount::Exact(number - &(divisor * &(number / divisor).floor())));
        }
        (_, Modulo, _) => return refused("a remainder needs exact numbers, and a positive divisor"),
        (Amount::Exact(left), _, Amount::Exact(right)) => {
            if let Some(result) = operator.of_fractions(left, right) {
                return Ok(Amount::Exact(result));
            }
        }
        (_, Min | Max, _) => {
            let is_first = |one, other| {
                compare(one, if operator == Min { Comparator::AtMost } else { Comparator::AtLeast }, other)
            };
            if let Some((kept, _)) =
                [(left, right), (right, left)].into_iter().find(|(one, other)| is_first(one, other).is_ok_and(|it| it))
            {
                return Ok(kept.clone());
            }
        }
        (finite, Multiply | Divide, Amount::Between([_, high])) | (Amount::Between([_, high]), Multiply, finite)
            if *finite == zero && high.is_finite() =>
        {
            return Ok(zero);
        }
        (Amount::Exact(_) | Amount::Between(_), Divide, Amount::Infinite) if left.bounds()[1].is_finite() => {
            return Ok(zero);
        }
        _ => {}
    }
    let (function, error): (fn(f64, f64) -> f64, f64) = match operator {
        Add => (|x, y| x + y, 0.0),
        Subtract => (|x, y| x - y, 0.0),
        Multiply => (|x, y| x * y, 0.0),
        Divide | Modulo => (|x, y| x / y, 0.0),
        Min => (f64::min, 0.0),
        Max => (f64::max, 0.0),
        Power => (f64::powf, LIBRARY_ERROR),
        Log => (f64::log, LIBRARY_ERROR),
    };
    // Each is monotone in each operand on either side of 0, so its extremes lie at the corners or there.
    let [low, high] = left.bounds();
    // A negative number has only whole powers, so those must stay whole.
    let others = match right {
        Amount::Exact(whole) if Q::of_float(whole.float()).as_ref() == Some(whole) => [whole.float(); 2],
        _ => right.bounds(),
    };
    let mut bounds = [f64::INFINITY, f64::NEG_INFINITY];
    for x in [low, high, 0f64.clamp(low, high)] {
        for value in others.map(|y| function(x, y)) {
            if value.is_nan() || value == f64::NEG_INFINITY {
                return refused("this has no value");
            }
            bounds = [bounds[0].min(value), bounds[1].max(value)];
        }
    }
    let [low, high] = bounds;
    if low == f64::INFINITY {
        let is_infinite = [left, right].contains(&&Amount::Infinite);
        return if is_infinite { Ok(Amount::Infinite) } else { refused("this has no value, or a vast one") };
    }
    let spare = |bound: f64| if bound.is_finite() { error * bound.abs() } else { 0.0 };
    Ok(Amount::Between([(low - spare(low)).next_down(), (high + spare(high)).next_up()]))
}
