//! Which optimum is wanted, and what is known of its value.

use sojourn_base::number::Q;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sense {
    Least,
    Greatest,
}

impl Sense {
    pub const BOTH: [Sense; 2] = [Sense::Least, Sense::Greatest];

    /// Makes "better" mean "greater".
    pub fn sign(self) -> f64 {
        match self {
            Sense::Least => -1.0,
            Sense::Greatest => 1.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Amount {
    Exact(Q),
    /// The value surely lies here. The upper end is infinite if no other is known.
    Between([f64; 2]),
    Infinite,
}

impl Amount {
    pub fn bounds(&self) -> [f64; 2] {
        match self {
            Amount::Exact(value) => value.float_bounds(),
            Amount::Between(bounds) => *bounds,
            Amount::Infinite => [f64::INFINITY; 2],
        }
    }
}
