//! Rates and fixed delays, which cannot meet in one comparison.

use sojourn_base::automaton::{Automaton, Network};
use sojourn_base::text::{Place, RawDiagnostic};

/// Where a model's text first has a rate, and a fixed delay.
#[derive(Clone, Copy, Default)]
pub struct Clocks {
    pub rate: Option<Place>,
    pub delay: Option<Place>,
}

impl Clocks {
    /// The error for mixing rates and fixed delays, if these networks contain both.
    pub fn clash<const N: usize>(models: [(&Network, Clocks); N]) -> Option<RawDiagnostic> {
        let (_, rated) = models.iter().find(|(network, _)| network.automata().any(Automaton::has_rates))?;
        let (_, delayed) = models.iter().find(|(network, _)| network.automata().any(Automaton::has_delays))?;
        Some(Clocks { rate: rated.rate, delay: delayed.delay }.mixed())
    }

    pub(crate) fn mixed(self) -> RawDiagnostic {
        let diagnostic = RawDiagnostic::error(self.delay, "a fixed `delay` and a `rate` cannot meet in one comparison")
            .hint("use one kind of time throughout: `rate(1/t)` has the same mean as `delay(t)`");
        match self.rate {
            Some(rate) => diagnostic.related(rate, "the rate"),
            None => diagnostic,
        }
    }
}
