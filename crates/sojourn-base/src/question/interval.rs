//! The interval of time in a property such as `F[1,2] "full"`.

use crate::number::Q;

#[derive(Clone, Default)]
pub struct Bound {
    pub time: Q,
    /// Whether that very time is left out.
    pub is_strict: bool,
}

/// The default is all of time.
#[derive(Clone, Default)]
pub struct Interval {
    pub lower: Bound,
    pub upper: Option<Bound>,
}

impl Interval {
    /// The whole numbers in it, with no strict bound.
    pub fn in_steps(&self) -> Interval {
        let last_within =
            |time: &Q, is_strict: bool| if is_strict { &-&(-time).floor() - &Q::ONE } else { time.floor() };
        let at = |time| Bound { time, is_strict: false };
        let lower = at(-&last_within(&-&self.lower.time, self.lower.is_strict));
        Interval { lower, upper: self.upper.as_ref().map(|upper| at(last_within(&upper.time, upper.is_strict))) }
    }
}
