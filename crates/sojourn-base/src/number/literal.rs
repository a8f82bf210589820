//! Numbers as they are written: `2`, `0.25`, `2.5e-1`, `1/4`.

use super::Q;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::fmt;

/// The most digits that a numerator or denominator of the input may have.
const MAX_DIGITS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BadNumber {
    Malformed,
    TooLong,
    DivisionByZero,
}

impl fmt::Display for BadNumber {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            BadNumber::Malformed => write!(f, "is not a number"),
            BadNumber::TooLong => write!(f, "has more than {MAX_DIGITS} digits, which is the limit for a number"),
            BadNumber::DivisionByZero => write!(f, "divides by zero"),
        }
    }
}

impl Q {
    /// A number as this crate writes it: a fraction of any length, or a rounded decimal. Anything else is zero.
    pub fn parse(text: &str) -> Q {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        if let (Ok(top), Ok(bottom)) = (top.parse(), bottom.parse::<BigInt>())
            && bottom.is_positive()
        {
            return Q::from_big(top, bottom);
        }
        Decimal::parse(text).map(|decimal| decimal.value()).unwrap_or_default()
    }

    /// Whether numerator and denominator keep within [`MAX_DIGITS`].
    pub fn is_within_limit(&self) -> bool {
        let fits = |n: &BigInt| n.bits() < 3 * MAX_DIGITS as u64 || n.abs() < power_of_ten(MAX_DIGITS as u32);
        let number = self.function().map_or(self, |function| &function.quotient.scale);
        number.is_small() || (fits(number.big().numer()) && fits(number.big().denom()))
    }
}

fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

/// Reads an integer, a decimal or a fraction of two of them, exactly.
pub fn parse_number(text: &str) -> Result<Q, BadNumber> {
    let value = match text.split_once('/') {
        None => Decimal::parse(text)?.value(),
        Some((above, below)) => {
            let (above, below) = (Decimal::parse(above.trim())?.value(), Decimal::parse(below.trim())?.value());
            if below.is_zero() {
                return Err(BadNumber::DivisionByZero);
            }
            &above / &below
        }
    };
    if value.is_within_limit() { Ok(value) } else { Err(BadNumber::TooLong) }
}

/// What a long decimal in another tool's file stands for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Decimals {
    /// Exactly the number that is written.
    Exact,
    /// A decimal of 15 digits or more is a printed double. It stands for a small fraction with that double, if any.
    #[default]
    Doubles,
    /// As `Doubles`, and a decimal of six digits or more stands for the simplest fraction that rounds to it.
    Rounded,
}

impl Decimals {
    /// Reads a number as [`parse_number`] does, and replaces a long decimal by the fraction that it stands for.
    pub fn parse(self, text: &str) -> Result<Q, BadNumber> {
        let value = parse_number(text)?;
        let Some(decimal) = Decimal::parse(text).ok().filter(|it| it.exponent < 0) else { return Ok(value) };
        let meant = match self {
            Decimals::Exact => None,
            Decimals::Doubles => decimal.fraction_of_double(),
            Decimals::Rounded => decimal.fraction_of_double().or_else(|| decimal.simplest_rounding()),
        };
        Ok(meant.map_or(value, |size| if decimal.negative { -&size } else { size }))
    }
}

/// The fraction with the least denominator between two positive numbers.
fn simplest_between(mut low: Q, mut high: Q) -> Q {
    // The two ends share the start of their continued fractions; the first integer between them ends it.
    let mut terms = Vec::new();
    let last = loop {
        let floor = low.floor();
        let ceiling = if floor == low { floor.clone() } else { &floor + &Q::ONE };
        if ceiling <= high {
            break ceiling;
        }
        (low, high) = ((&high - &floor).inverse(), (&low - &floor).inverse());
        terms.push(floor);
    };
    terms.iter().rev().fold(last, |rest, term| term + &rest.inverse())
}

/// `±digits × 10^exponent`, where the digits have no leading zero.
struct Decimal {
    negative: bool,
    digits: Vec<u8>,
    exponent: i32,
}

impl Decimal {
    fn parse(text: &str) -> Result<Decimal, BadNumber> {
        fn signed(text: &str) -> (bool, &str) {
            (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
        }
        let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let (negative, text) = signed(text);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let magnitude = signed(exponent).1;
        if whole.len() + fraction.len() == 0
            || magnitude.is_empty()
            || ![whole, fraction, magnitude].into_iter().all(all_digits)
        {
            return Err(BadNumber::Malformed);
        }
        let digits: Vec<u8> = whole.bytes().chain(fraction.bytes()).skip_while(|&digit| digit == b'0').collect();
        // Twice the limit leaves room for what cancels, and still refuses `1e999999999` before computing it.
        let exponent = exponent.parse::<i32>().ok().and_then(|e| e.checked_sub(i32::try_from(fraction.len()).ok()?));
        match exponent {
            Some(exponent) if digits.len().max(exponent.unsigned_abs() as usize) <= 2 * MAX_DIGITS => {
                Ok(Decimal { negative, digits, exponent })
            }
            _ => Err(BadNumber::TooLong),
        }
    }

    /// Whether it has `count` digits. At most two may be leading zeros, since `0.000001` is hardly a rounded 1/666667.
    fn has_digits(&self, count: usize) -> bool {
        self.digits.len() >= count || self.digits.len() + 2 >= count && self.exponent <= -(count as i32)
    }

    /// The least and the greatest absolute value that round to this decimal.
    fn roundings(&self) -> [Q; 2] {
        let half_unit = Q::from_big(1.into(), power_of_ten(self.exponent.unsigned_abs()) * 2);
        let size = self.value().abs();
        [&size - &half_unit, &size + &half_unit]
    }

    fn simplest_rounding(&self) -> Option<Q> {
        self.has_digits(6).then(|| self.roundings()).map(|[low, high]| simplest_between(low, high))
    }

    /// The small fraction whose double this decimal is. Small means that numerator times denominator has three digits
    /// fewer than the decimal, and at most 12. Fewer than one in a thousand random decimals lie that close to one.
    fn fraction_of_double(&self) -> Option<Q> {
        const DIGITS: usize = 15;
        if !self.has_digits(DIGITS) {
            return None;
        }
        let double = self.value().abs().big().to_f64().filter(|double| double.is_normal())?;
        let midway = |other: f64| Some(&(&Q::of_float(double)? + &Q::of_float(other)?) * &Q::ratio(1, 2));
        let [low, high] = self.roundings();
        let fraction = simplest_between(low.min(midway(double.next_down())?), high.max(midway(double.next_up())?));
        let [above, below] = fraction.as_small()?;
        (above.checked_mul(below)? <= 10i64.pow(self.digits.len().min(DIGITS) as u32 - 3)).then_some(fraction)
    }

    fn value(&self) -> Q {
        let (up, down) = (self.exponent.max(0).unsigned_abs(), self.exponent.min(0).unsigned_abs());
        let size = if self.digits.len() + up as usize <= 18 && down <= 18 {
            let digits = self.digits.iter().fold(0, |n, digit| n * 10 + i64::from(digit - b'0'));
            Q::ratio(digits * 10i64.pow(up), 10i64.pow(down))
        } else {
            let digits = BigInt::parse_bytes(&self.digits, 10).unwrap_or_default();
            Q::from_big(digits * power_of_ten(up), power_of_ten(down))
        };
        if self.negative { -&size } else { size }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_exact() {
        for text in ["0.25", "2.5e-1", "1/4", "25E-2", ".25", "+0.2500000000000000000000000", "2 / 8"] {
            assert_eq!(parse_number(text), Ok(Q::ratio(1, 4)), "{text}");
        }
        for text in ["", ".", "1e", "e5", "1,5", "0x10", "--1", "1/2/3", "inf"] {
            assert_eq!(parse_number(text), Err(BadNumber::Malformed), "{text}");
        }
    }

    #[test]
    fn the_limit_is_a_thousand_digits() {
        assert!(parse_number("9e999").is_ok());
        for text in ["1e1000", "1e-1000", "1e999999999", "1e-99999999999999999999"] {
            assert_eq!(parse_number(text), Err(BadNumber::TooLong), "{text}");
        }
    }

    #[test]
    fn snapping_needs_six_digits() {
        let snapped = |text| Decimals::Rounded.parse(text).unwrap().to_string();
        assert_eq!(["0.666667", "0.1428571429", "0.033333"].map(snapped), ["2/3", "1/7", "1/30"]);
        assert_eq!(["0.33333", "0.000001"].map(snapped), ["33333/100000", "1/1000000"]);
    }

    #[test]
    fn a_double_is_its_small_fraction_however_it_is_printed() {
        for (above, below) in [(1, 6), (2, 3), (-5, 7), (1000, 3), (1, 8760), (1, 31_536_000), (123_457, 999_983)] {
            let (double, fraction) = (above as f64 / below as f64, Ok(Q::ratio(above, below)));
            for text in
                [format!("{double}"), format!("{double:.14e}"), format!("{double:.16e}"), format!("{double:.40}")]
            {
                assert_eq!(Decimals::Doubles.parse(&text), fraction, "{text}");
                assert_eq!(Decimals::Rounded.parse(&text), fraction, "{text}");
                assert_ne!(Decimals::Exact.parse(&text), fraction, "{text}");
            }
        }
    }

    #[test]
    fn other_decimals_stay_as_they_are() {
        for text in [
            "0.33333333333333",
            "0.30000000000000004",
            "3.141592653589793",
            "0.000000000000001",
            "1.234567890123456e-400",
        ] {
            assert_eq!(Decimals::Doubles.parse(text), parse_number(text), "{text}");
        }
    }
}
