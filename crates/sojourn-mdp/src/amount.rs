//! The direction of optimisation (min or max), and a result: exact, a sound interval, or infinite.

use sojourn_base::number::Q;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sense {
    Least,
    Greatest,
}

impl Sense {
    pub const BOTH: [Sense; 2] = [Sense::Least, Sense::Greatest];

    pub fn opposite(self) -> Sense {
        match self {
            Sense::Least => Sense::Greatest,
            Sense::Greatest => Sense::Least,
        }
    }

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

    /// Whether it is exact, or no wider than this fraction of its value.
    pub fn is_within(&self, width: f64) -> bool {
        let Amount::Between([low, high]) = self else { return true };
        high - low <= width * low.abs().min(high.abs())
    }

    /// The least amount that holds both.
    pub fn hull(&self, other: &Amount) -> Amount {
        let ([low, high], [other_low, other_high]) = (self.bounds(), other.bounds());
        if self == other { self.clone() } else { Amount::Between([low.min(other_low), high.max(other_high)]) }
    }

    /// The difference, rounded outwards. `other` must be finite.
    pub fn minus(&self, other: &Amount) -> Amount {
        let ([low, high], [other_low, other_high]) = (self.bounds(), other.bounds());
        match (self, other) {
            (Amount::Exact(own), Amount::Exact(other)) => Amount::Exact(own - other),
            (Amount::Infinite, _) => Amount::Infinite,
            (_, Amount::Exact(zero)) if zero.is_zero() => self.clone(),
            _ => Amount::Between([(low - other_high).next_down(), (high - other_low).next_up()]),
        }
    }
}
