//! Rounded decimals, for numbers that are too long to read. All rounding of exact numbers for display is done here.

use super::Q;
use num_bigint::BigInt;
use num_traits::Signed;
use std::f64::consts::LOG10_2;
use std::ops::Range;

/// Outside these powers of ten a decimal is written with its exponent.
const PLAIN: Range<i64> = -5..9;

impl Q {
    /// Rounded to so many significant digits: `1.76`, `0.0073` or `2.5e-12`.
    pub fn rounded(&self, digits: usize) -> String {
        let (big, ten) = (self.big(), BigInt::from(10));
        let (top, bottom) = (big.numer().abs(), big.denom());
        // The quotient is made to have a few digits more than are wanted.
        let shift = digits as i64 + 3 + ((bottom.bits() as f64 - top.bits() as f64) * LOG10_2) as i64;
        let power = ten.pow(shift.unsigned_abs() as u32);
        let scaled = if shift >= 0 { top * power / bottom } else { top / (bottom * power) };
        let spare = scaled.to_string().len().saturating_sub(digits);
        let unit = ten.pow(spare as u32);
        let figures = ((scaled + &unit / BigInt::from(2)) / unit).to_string();
        let exponent = (figures.len() + spare) as i64 - 1 - shift;
        let sign = if self.is_negative() { "-" } else { "" };
        match figures.trim_end_matches('0') {
            "" => "0".into(),
            figures if PLAIN.contains(&exponent) => format!("{sign}{}", with_point(figures, exponent)),
            figures => format!("{sign}{}e{exponent}", with_point(figures, 0)),
        }
    }

    /// Rounded to the fewest of these `digits` at which it does not look like 1, as 0.9999 would at three.
    pub fn rounded_apart_from_one(&self, digits: Range<usize>) -> String {
        digits.map(|digits| self.rounded(digits)).find(|text| text != "1" || self.is_one()).unwrap_or("1".into())
    }
}

/// The number whose first figure stands at this power of ten.
fn with_point(figures: &str, exponent: i64) -> String {
    match usize::try_from(exponent) {
        Err(_) => format!("0.{}{figures}", "0".repeat((-exponent - 1) as usize)),
        Ok(power) if figures.len() <= power + 1 => format!("{figures}{}", "0".repeat(power + 1 - figures.len())),
        Ok(power) => format!("{}.{}", &figures[..=power], &figures[power + 1..]),
    }
}

#[test]
fn rounds_to_significant_digits() {
    let cases = [
        (37, 21, "1.76"),
        (17500, 51, "343"),
        (1, 137, "0.0073"),
        (9999, 10000, "1"),
        (123_456, 1, "123000"),
        (-2, 3, "-0.667"),
        (1, 400_000_000_000, "2.5e-12"),
        (i64::MAX, 1, "9.22e18"),
        (0, 1, "0"),
    ];
    for (top, bottom, text) in cases {
        assert_eq!(Q::ratio(top, bottom).rounded(3), text);
    }
}
