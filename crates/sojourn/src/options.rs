//! The settings of a run.

use serde::Deserialize;
use sojourn_base::automaton::Network;
use sojourn_base::budget::allowance;
use sojourn_base::number::Decimals;
use sojourn_formats::Conventions;
use sojourn_measures::Exactness;

/// The settings of a [`Run`](crate::Run). Start from `Options::default()`.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Options {
    /// The steps of work that one verdict may take before it is undecided. Unless it is the default, it is also the
    /// steps that one value of a measure may take to become exact.
    pub budget: u64,
    /// The most states that an automaton may have.
    pub max_states: usize,
    /// Replay the evidence for each verdict in the verifier.
    pub verify: bool,
    /// Give the classes and matches behind each "equivalent", and spare no effort to explain each "different".
    pub evidence: bool,
    /// Values for constants, as names and texts such as `2`, `1/3` or `true`. They take the place of a file's own.
    #[cfg_attr(feature = "binding", tsify(type = "[string, string][]"))]
    pub constants: Vec<(String, String)>,
    /// The state labels and rewards to keep; all if absent. For PRISM and JANI, a condition on the variables is a label too.
    pub labels: Option<Vec<String>>,
    /// Turn every action, but no state label, into `tau`.
    pub closed: bool,
    /// The silent action of another tool's file, instead of the format's own.
    pub tau: Option<String>,
    /// Read each long decimal of another tool's file as the simplest fraction that rounds to it.
    pub snap: bool,
    /// Read each decimal of another tool's file literally, even `0.16666666666666666`, which is otherwise 1/6.
    pub exact_decimals: bool,
    /// Take state labels as facts about states, as a model checker does: in each reduction of a model that has some,
    /// and in each comparison with such a model of another tool. Without this, they are actions on offer, and rewards
    /// are dropped.
    pub labels_are_facts: bool,
    /// Reduce and compare every model with labels as facts, even one without labels, and two in the model language.
    pub for_checker: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            budget: allowance::VERDICT,
            // Wasm has less memory.
            max_states: if cfg!(target_family = "wasm") { 1_000_000 } else { 20_000_000 },
            verify: false,
            evidence: false,
            constants: Vec::new(),
            labels: None,
            closed: false,
            tau: None,
            snap: false,
            exact_decimals: false,
            labels_are_facts: true,
            for_checker: false,
        }
    }
}

impl Options {
    pub(crate) fn conventions(&self) -> Conventions<'_> {
        Conventions {
            labels: self.labels.as_deref(),
            keeps_rewards: self.labels_are_facts,
            closed: self.closed,
            tau: self.tau.as_deref(),
            decimals: self.decimals(),
        }
    }

    pub(crate) fn decimals(&self) -> Decimals {
        match (self.snap, self.exact_decimals) {
            (true, _) => Decimals::Rounded,
            (false, true) => Decimals::Exact,
            (false, false) => Decimals::Doubles,
        }
    }

    /// Whether this network's state labels are facts, if it is reduced or comes from another tool.
    #[doc(hidden)]
    pub fn takes_facts(&self, network: &Network) -> bool {
        self.for_checker || self.labels_are_facts && network.has_facts()
    }

    /// With another `budget` than the default, a value may take all of that to become exact.
    pub(crate) fn exactness(&self) -> Exactness {
        if self.budget == allowance::VERDICT { Exactness::InProportion } else { Exactness::UpTo(self.budget) }
    }

    pub(crate) fn max_unpacked_bytes(&self) -> usize {
        self.max_states.saturating_mul(25).clamp(100_000_000, 2_000_000_000)
    }

    /// The budget for reading and composing. A low `budget` is meant for verdicts, so this is never below the default.
    #[doc(hidden)]
    pub fn building_budget(&self) -> u64 {
        self.budget.max(allowance::VERDICT)
    }
}
