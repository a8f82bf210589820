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
    /// Rounds of challenges; each splits the states that have an equal transition from those that do not.
    StrongRefutation(Vec<Vec<Challenge>>),
    /// ν, and the answers that make it a bisimulation.
    Bisimulation { classes: Vec<Mixture>, answers: Vec<Answer> },
    /// Rounds of tests. A test refers to earlier ones by their position in all rounds together.
    Refutation(Vec<Vec<Test>>),
    /// Labels, each with its duration, that one root can show in a row, with `tau` transitions between, and the other cannot.
    Trace(Vec<(LabelId, DurationId)>),
    /// For `eds`: a word that the roots do not show alike.
    Probe(Probe),
}

impl Argument {
    /// What it would show, if the verifier accepts it.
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

/// How a state earns in a test.
#[derive(Clone)]
pub enum Payoff {
    /// By kept steps, where the closed block of this state pays 1.
    Settling(State),
    /// By `tau` steps, where a state pays these multiples of its values in earlier tests.
    Silent(Vec<(usize, Q)>),
    /// By `tau` steps and a step with this label, after which an earlier silent test pays.
    Visible(LabelId, usize),
    /// By kept steps and a span, where each duration pays multiples of earlier tests.
    Spanning(Vec<(DurationId, usize, Q)>),
}
