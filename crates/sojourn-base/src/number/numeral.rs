//! A number as the page gets it. The page picks which of these forms to show, and rounds none itself.

use super::Q;
use serde::Serialize;
use std::fmt;

/// The significant digits of a rounded number: where it is one of many, and where it stands in for the exact one.
const ROUGH: usize = 3;
const FINE: usize = 6;
/// A number close to 1 gets up to this many digits, so that it does not look like 1.
const MOST_DIGITS: usize = 13;

/// In lowest terms, as digits, since either part may be too large for a float.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Fraction {
    pub numerator: String,
    pub denominator: String,
}

/// The forms in which the page can show a number. For a rational function, they are of its value in the text.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Numeral {
    pub exact: Fraction,
    /// The nearest finite float, for drawing.
    pub size: f64,
    pub rough: String,
    pub fine: String,
    /// A rational function, typeset as the reader wrote it: `λ/(λ + μ)`.
    pub function: Option<String>,
}

impl Q {
    pub fn fraction(&self) -> Fraction {
        let big = self.big();
        Fraction { numerator: big.numer().to_string(), denominator: big.denom().to_string() }
    }

    pub fn numeral(&self) -> Numeral {
        let function = self.function().map(|_| self.as_written());
        let value = if function.is_some() { self.at_valuation() } else { self.clone() };
        let [rough, fine] = [ROUGH, FINE].map(|digits| value.rounded_apart_from_one(digits..MOST_DIGITS));
        Numeral { exact: value.fraction(), size: value.float().min(f64::MAX), rough, fine, function }
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &*self.denominator {
            "1" => f.write_str(&self.numerator),
            denominator => write!(f, "{}/{denominator}", self.numerator),
        }
    }
}

#[test]
fn a_numeral_is_rounded_but_never_to_one() {
    let forms = |text| {
        let Numeral { exact, rough, fine, .. } = Q::parse(text).numeral();
        format!("{exact} {rough} {fine}")
    };
    assert_eq!(forms("1234/567"), "1234/567 2.18 2.17637");
    assert_eq!(forms("9999999/10000019"), "9999999/10000019 0.999998 0.999998");
    assert_eq!(forms("1"), "1 1 1");
    let huge = Q::parse(&"3".repeat(400));
    assert_eq!((huge.numeral().size, &*huge.inverse().numeral().fine), (f64::MAX, "3e-400"));
}
