//! Expected durations.

use super::{Numeral, Q};
use std::fmt;

/// When a path of a reducible tree ends. `Later` comes after every number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Duration {
    At(Q),
    /// Past the horizon, where durations are no longer told apart.
    Later,
}

impl Duration {
    /// `None` for `Later`.
    pub fn numeral(&self) -> Option<Numeral> {
        if let Duration::At(duration) = self { Some(duration.numeral()) } else { None }
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Duration::At(duration) => duration.fmt(f),
            Duration::Later => f.write_str("later"),
        }
    }
}
