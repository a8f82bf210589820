//! Between rationals and floats. In a verdict, floats only tell states apart, by intervals that are rounded outwards.

use super::Q;
use num_rational::BigRational;
use num_traits::ToPrimitive;

impl Q {
    /// A float within three roundings of the number, unless the number lies outside the range of floats.
    pub fn float(&self) -> f64 {
        match self.as_small() {
            Some([top, bottom]) => top as f64 / bottom as f64,
            None => self.big().to_f64().unwrap_or(f64::NAN),
        }
    }

    /// A lower and an upper bound. The lower one is negative only if the number is.
    pub fn float_bounds(&self) -> [f64; 2] {
        let nearest = self.big().to_f64().unwrap_or(f64::INFINITY);
        [if self.is_negative() { nearest.next_down() } else { nearest.next_down().max(0.0) }, nearest.next_up()]
    }

    /// The exact value of a float. `None` unless it is finite.
    pub fn of_float(float: f64) -> Option<Q> {
        let (top, bottom) = BigRational::from_float(float)?.into_raw();
        Some(Q::from_big(top, bottom))
    }
}
