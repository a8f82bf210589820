//! The direction of optimisation (min or max), and a result: exact, a sound interval, or infinite.

use sojourn_base::number::Q;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sense {
    Least,
    Greatest,
}

impl Sense {
    pub const BOTH: [Sense; 2] = [Sense::Least, Sense::Greatest];

    /// The factor that turns minimising into maximising.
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
    /// A sound interval. Its upper end is infinite if no finite bound is known.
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
