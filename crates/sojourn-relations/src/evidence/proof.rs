//! What the prover hands to the verifier.

use crate::eds::{Method, Probe};
use crate::weak::Scheduler;
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::number::{DurationId, Q, Vector};
use sojourn_base::question::Claim;
use sojourn_base::refine::{Class, Mixture, Outcome};

#[derive(Clone)]
pub struct Proof {
    /// For `eds`: how reducible trees enter the arena.
    pub method: Option<Method>,
    /// For a refutation near the roots: how many states of each side the arena explores.
    pub reach: Option<usize>,
    pub argument: Argument,
}

#[derive(Clone)]
pub enum Argument {
    /// Each state's class in a strong bisimulation.
    StrongBisimulation(Vec<Class>),
    /// Rounds of partition refinement. Each challenge is a splitter: a state has that transition or has not.
    StrongRefutation(Vec<Vec<Challenge>>),
    /// ν, and the answers that make it a bisimulation.
    Bisimulation { classes: Vec<Mixture>, answers: Vec<Answer> },
    /// Rounds of tests. A test refers to earlier ones by their position in all rounds together.
    Refutation(Vec<Vec<Test>>),
    /// A weak trace, of labels with their durations, that only one root has.
    Trace(Vec<(LabelId, DurationId)>),
    /// For `eds`: a word, and a statistic of it in which the roots differ.
    Probe(Probe),
}

impl Argument {
    /// The verdict that this argument proves, if the verifier accepts it.
    pub fn claim(&self) -> Claim {
        match self {
            Argument::StrongBisimulation(_) | Argument::Bisimulation { .. } => Claim::Equivalent,
            Argument::StrongRefutation(_) | Argument::Refutation(_) | Argument::Trace(_) | Argument::Probe(_) => {
                Claim::Different
            }
        }
    }

    pub fn is_strong(&self) -> bool {
        matches!(self, Argument::StrongBisimulation(_) | Argument::StrongRefutation(_))
    }
}

/// A label, and a distribution over classes, each named by a state in it.
#[derive(Clone)]
pub struct Challenge {
    pub label: LabelId,
    pub target: Vector<State>,
}

#[derive(Clone)]
pub struct Answer {
    pub answerer: State,
    pub label: LabelId,
    pub outcomes: Vector<Outcome>,
    pub scheduler: Scheduler,
}

/// The claim that `values` is the most that each state can earn.
#[derive(Clone)]
pub struct Test {
    pub payoff: Payoff,
    pub values: Vector<State>,
}

/// The reward that a test maximises: which transitions a scheduler may take, and what it is paid at the end.
#[derive(Clone)]
pub enum Payoff {
    /// Kept transitions; reaching the closed block of this state pays 1.
    Settling(State),
    /// `tau` transitions; a state pays a weighted sum of its values in earlier tests, listed as (test, weight).
    Silent(Vec<(usize, Q)>),
    /// `tau` transitions and one with this label; the target pays its value in this earlier silent test.
    Visible(LabelId, usize),
    /// Kept transitions and a span; each end pays as in `Silent`, by the entries that have its duration.
    Spanning(Vec<(DurationId, usize, Q)>),
}
