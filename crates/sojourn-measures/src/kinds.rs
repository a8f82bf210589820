//! The measures (reachability, expected time, long-run averages, time-bounded reachability) and scheduler classes.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// One figure about a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// The probability of ever reaching the goal.
    Probability,
    /// The expected time until the goal. It is infinite if the goal may be missed.
    Time,
    /// How often an action is done for each unit of time, in the long run.
    Throughput,
    /// The share of time that is spent in states with a label, in the long run.
    Share,
    /// The probability of reaching the goal within a given time.
    Within,
}

/// The schedulers over which least and greatest values are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Schedulers {
    /// All schedulers for PRISM, JANI, `.drn` and IMCA's files, as in those tools, and otherwise the fair ones.
    #[default]
    Auto,
    /// The schedulers that almost never take `tau` transitions for ever while something else could happen.
    Fair,
    /// All schedulers, as in Storm.
    All,
}

impl Measure {
    #[doc(hidden)]
    pub const ALL: [Measure; 5] =
        [Measure::Probability, Measure::Time, Measure::Throughput, Measure::Share, Measure::Within];
}

impl Schedulers {
    /// Resolves `Auto` to `Fair` or `All`. `has_type` says that the model is from another tool's file, such as PRISM's.
    #[doc(hidden)]
    pub fn chosen(self, has_type: bool) -> Schedulers {
        match self {
            Schedulers::Auto if has_type => Schedulers::All,
            Schedulers::Auto => Schedulers::Fair,
            named => named,
        }
    }

    #[doc(hidden)]
    pub fn other(self) -> Schedulers {
        if self == Schedulers::Fair { Schedulers::All } else { Schedulers::Fair }
    }
}

/// What takes time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    /// Rates and fixed delays.
    Delays,
    /// Each step takes one unit, as in a DTMC or an MDP.
    Steps,
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Measure::Probability => "probability",
            Measure::Time => "time",
            Measure::Throughput => "throughput",
            Measure::Share => "share",
            Measure::Within => "within",
        })
    }
}

impl fmt::Display for Schedulers {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Schedulers::Auto => "auto",
            Schedulers::Fair => "fair",
            Schedulers::All => "all",
        })
    }
}

impl FromStr for Measure {
    type Err = &'static str;
    fn from_str(name: &str) -> Result<Measure, Self::Err> {
        let name = if name == "steps" { "time" } else { name };
        let found = Measure::ALL.into_iter().find(|measure| measure.to_string() == name);
        found.ok_or("the measures are `probability`, `time`, `throughput`, `share` and `within`")
    }
}

impl FromStr for Schedulers {
    type Err = &'static str;
    fn from_str(name: &str) -> Result<Schedulers, Self::Err> {
        let found = [Schedulers::Auto, Schedulers::Fair, Schedulers::All]
            .into_iter()
            .find(|schedulers| schedulers.to_string() == name);
        found.ok_or("the schedulers are `fair` or `all`")
    }
}
