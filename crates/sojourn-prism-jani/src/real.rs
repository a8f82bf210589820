//! Arithmetic on real numbers: exact for fractions, and interval arithmetic for irrational numbers. An interval is
//! enough to round or compare, as in `ceil(log(10, 2))`. Needing an irrational number's exact value is an error.

use crate::Read;
use sojourn_base::number::{BadNumber, Q};
use sojourn_base::text::{Place, RawDiagnostic, shortened};
use std::cmp::Ordering;

/// Intervals are widened by this relative amount after each operation: thousands of times a float's rounding error.
const SLACK: f64 = 1e-12;
/// A number within the limit on digits has no rational root of a higher degree, unless it is 0 or 1.
const MOST_DEGREE: i64 = 4000;

#[derive(Clone, Copy, PartialEq)]
pub enum NumericOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    /// To the base that is its second operand.
    Log,
    Min,
    Max,
}

impl NumericOperator {
    /// `None` unless the result is a fraction within the limit on digits. It must not be a remainder.
    pub fn of_fractions(self, left: &Q, right: &Q) -> Option<Q> {
        exactly(self, left, right, Place::NOWHERE).ok()?
    }
}

/// A number as text that is short enough for a message.
pub(crate) fn brief(number: &Q) -> String {
    shortened(&number.to_string(), 48)
}

#[derive(Clone)]
pub(crate) enum Real {
    Exact(Q),
    Between([f64; 2], Box<Irrational>),
}

/// The first irrational value that went into a number.
#[derive(Clone)]
pub(crate) struct Irrational {
    site: Site,
    value: f64,
}

/// Where an operation is written.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub place: Place,
    /// Whether its operands are the same in every state.
    pub is_constant: bool,
}

impl Irrational {
    pub fn error(&self) -> RawDiagnostic {
        let Irrational { site: Site { place, is_constant }, value } = *self;
        let error = RawDiagnostic::error(place, "this number is irrational, and Sojourn computes with fractions");
        if is_constant {
            error.hint(format!("write {value:?} in its place")).fix(place, format!("{value:?}"))
        } else {
            error.hint(format!("it is about {value:?} here; list such decimals by cases, or round it with `floor`"))
        }
    }
}

/// A function of one real number that JANI has, such as `exp`, `sin` or `acosh`.
pub(crate) fn elementary(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "exp" => f64::exp,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "cot" => |x| x.tan().recip(),
        "sec" => |x| x.cos().recip(),
        "csc" => |x| x.sin().recip(),
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "acot" => |x| x.recip().atan(),
        "asec" => |x| x.recip().acos(),
        "acsc" => |x| x.recip().asin(),
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "coth" => |x| x.tanh().recip(),
        "sech" => |x| x.cosh().recip(),
        "csch" => |x| x.sinh().recip(),
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        "acoth" => |x| x.recip().atanh(),
        "asech" => |x| x.recip().acosh(),
        "acsch" => |x| x.recip().asinh(),
        _ => return None,
    })
}

fn widened([low, high]: [f64; 2]) -> [f64; 2] {
    [(low - SLACK * low.abs()).next_down(), (high + SLACK * high.abs()).next_up()]
}

impl Real {
    pub fn exact(self) -> Read<Q> {
        match self {
            Real::Exact(number) => Ok(number),
            Real::Between(_, irrational) => Err(irrational.error()),
        }
    }

    fn float(&self) -> f64 {
        match self {
            Real::Exact(number) => number.float(),
            Real::Between([low, high], _) => (low + high) / 2.0,
        }
    }

    fn bounds(&self) -> [f64; 2] {
        match self {
            Real::Exact(number) => widened([number.float(); 2]),
            Real::Between(bounds, _) => *bounds,
        }
    }

    /// Applies a monotone function, such as rounding. Fails if it differs at the two ends of the interval.
    pub fn settled<T: PartialEq>(&self, function: impl Fn(&Q) -> Read<T>) -> Read<T> {
        match self {
            Real::Exact(number) => function(number),
            Real::Between(bounds, irrational) => {
                let [low, high] = bounds.map(|bound| function(&Q::of_float(bound)?).ok());
                low.filter(|low| Some(low) == high.as_ref()).ok_or_else(|| irrational.error())
            }
        }
    }

    pub fn order(&self, other: &Real) -> Read<Ordering> {
        match (self, other) {
            (_, Real::Exact(other)) => self.settled(|own| Ok(own.cmp(other))),
            (_, Real::Between(..)) => other.settled(|other| self.settled(|own| Ok(own.cmp(other)))),
        }
    }

    /// Applies an [`elementary`] function. At a fraction, its value is irrational unless argument and value are 0 or 1.
    pub fn apply(self, function: fn(f64) -> f64, site: Site) -> Read<Real> {
        let value = function(self.float());
        match &self {
            Real::Exact(number) if (number.is_zero() || number.is_one()) && (value == 0.0 || value == 1.0) => {
                Ok(Real::Exact(Q::ratio(value as i64, 1)))
            }
            _ => Real::approximately([self.clone(), self], |x, _| function(x), site),
        }
    }

    pub fn combine(self, operation: NumericOperator, right: Real, site: Site) -> Read<Real> {
        if let (Real::Exact(left), Real::Exact(right)) = (&self, &right)
            && let Some(result) = exactly(operation, left, right, site.place)?
        {
            return Ok(Real::Exact(result));
        }
        let function: fn(f64, f64) -> f64 = match operation {
            NumericOperator::Min => return Ok(if self.order(&right)?.is_le() { self } else { right }),
            NumericOperator::Max => return Ok(if self.order(&right)?.is_ge() { self } else { right }),
            NumericOperator::Add => |x, y| x + y,
            NumericOperator::Subtract => |x, y| x - y,
            NumericOperator::Multiply => |x, y| x * y,
            NumericOperator::Divide if right.order(&Real::Exact(Q::ZERO))?.is_eq() => return Err(by_zero(site.place)),
            NumericOperator::Divide => |x, y| x / y,
            NumericOperator::Power => f64::powf,
            NumericOperator::Log => f64::log,
            NumericOperator::Modulo => unreachable!("a remainder is of whole numbers"),
        };
        Real::approximately([self, right], function, site)
    }

    /// An interval for the result. The operands' intervals are so narrow that the extremes lie at their corners.
    fn approximately(operands: [Real; 2], function: impl Fn(f64, f64) -> f64, site: Site) -> Read<Real> {
        let [left, right] = &operands;
        let value = function(left.float(), right.float());
        if !value.is_finite() {
            return Err(RawDiagnostic::error(site.place, "this has no real value, or a vast one"));
        }
        let corners = left.bounds().into_iter().flat_map(|x| right.bounds().map(|y| function(x, y)));
        let bounds = corners.fold([value; 2], |[low, high], corner| [low.min(corner), high.max(corner)]);
        let earlier =
            operands.into_iter().find_map(|it| if let Real::Between(_, first) = it { Some(first) } else { None });
        Ok(Real::Between(widened(bounds), earlier.unwrap_or(Box::new(Irrational { site, value }))))
    }
}

fn by_zero(place: Place) -> RawDiagnostic {
    RawDiagnostic::error(place, "this divides by zero")
}

/// `None` if the result is no fraction.
fn exactly(operation: NumericOperator, left: &Q, right: &Q, place: Place) -> Read<Option<Q>> {
    let result = match operation {
        NumericOperator::Add => left + right,
        NumericOperator::Subtract => left - right,
        NumericOperator::Multiply => left * right,
        NumericOperator::Divide if right.is_zero() => return Err(by_zero(place)),
        NumericOperator::Divide => left / right,
        NumericOperator::Min => left.min(right).clone(),
        NumericOperator::Max => left.max(right).clone(),
        NumericOperator::Power => return power(left, right, place),
        NumericOperator::Log => return logarithm(left, right, place),
        NumericOperator::Modulo => unreachable!("a remainder is of whole numbers"),
    };
    within_limit(result, place).map(Some)
}

fn within_limit(number: Q, place: Place) -> Read<Q> {
    if number.is_within_limit() {
        Ok(number)
    } else {
        Err(RawDiagnostic::error(place, format!("this number {}", BadNumber::TooLong)))
    }
}

/// Exponentiation by squaring, which fails early on too long a number. `None` if the result is no fraction.
fn power(base: &Q, exponent: &Q, place: Place) -> Read<Option<Q>> {
    let Some([whole, degree]) = exponent.as_small() else { return Ok(None) };
    let root = match degree {
        _ if degree == 1 || base.is_zero() || base.is_one() => Some(base.clone()),
        _ if base.is_negative() || degree > MOST_DEGREE => None,
        _ => base.root(degree as u32),
    };
    let Some(mut square) = root else { return Ok(None) };
    let (mut result, mut left) = (Q::ONE, whole.unsigned_abs());
    while left > 0 {
        if left % 2 == 1 {
            result = within_limit(&result * &square, place)?;
        }
        left /= 2;
        if left > 0 {
            square = within_limit(&square * &square, place)?;
        }
    }
    if whole < 0 { exactly(NumericOperator::Divide, &Q::ONE, &result, place) } else { Ok(Some(result)) }
}

/// A rational logarithm, guessed from floats and confirmed by an exact power. `None` if none is found.
fn logarithm(number: &Q, base: &Q, place: Place) -> Read<Option<Q>> {
    if !number.is_positive() || !base.is_positive() || base.is_one() {
        let message = format!("{} has no logarithm to the base {}", brief(number), brief(base));
        return Err(RawDiagnostic::error(place, message));
    }
    let estimate = number.float().log(base.float());
    let is_whole = |multiple: f64| (multiple - multiple.round()).abs() < 1e-9 && multiple.abs() < 1e9;
    let Some(degree) = (1..=64).find(|&degree| is_whole(estimate * f64::from(degree))) else { return Ok(None) };
    let exponent = Q::ratio((estimate * f64::from(degree)).round() as i64, degree.into());
    Ok(power(base, &exponent, place).is_ok_and(|power| power.as_ref() == Some(number)).then_some(exponent))
}
