//! How far floats may be from the probabilities that they stand for.
//!
//! Nothing is subtracted in a sum of probabilities, so its rounding errors are relative, and a rare event is as
//! accurate as a likely one. Only what is cut off or underflows is an absolute error.

use std::ops::{Add, AddAssign};

/// More than underflow can add to any result.
pub(super) const UNDERFLOW: f64 = 1e-250;
/// Up to this relative error, the products of errors are less than the errors themselves.
const FIRST_ORDER: f64 = 0.01;

/// `relative` times the value, plus `absolute`.
#[derive(Clone, Copy, Default)]
pub(super) struct ErrorBound {
    pub relative: f64,
    pub absolute: f64,
}

/// Values of all slots, and how far each may be off.
#[derive(Clone)]
pub(super) struct Estimate {
    pub values: Vec<f64>,
    pub error: ErrorBound,
}

impl ErrorBound {
    pub fn relative(relative: f64) -> ErrorBound {
        ErrorBound { relative, absolute: 0.0 }
    }

    pub fn of(self, value: f64) -> f64 {
        self.relative * value + self.absolute
    }

    /// A lower and an upper bound on the probability, given errors that have simply been added up.
    pub fn around(self, value: f64) -> [f64; 2] {
        self.around_any(value).map(|bound| bound.min(1.0))
    }

    /// The same for a value that may be above 1.
    pub fn around_any(self, value: f64) -> [f64; 2] {
        let error = 1.25 * self.of(value) + f64::EPSILON * value + UNDERFLOW;
        if self.relative <= FIRST_ORDER && error.is_finite() {
            [(value - error).max(0.0), value + error]
        } else {
            [0.0, f64::INFINITY]
        }
    }
}

impl Add for ErrorBound {
    type Output = ErrorBound;
    fn add(self, other: ErrorBound) -> ErrorBound {
        ErrorBound { relative: self.relative + other.relative, absolute: self.absolute + other.absolute }
    }
}

impl AddAssign for ErrorBound {
    fn add_assign(&mut self, other: ErrorBound) {
        *self = *self + other;
    }
}
