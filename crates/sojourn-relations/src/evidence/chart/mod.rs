//! The duration chart: when, and in which classes, the waits of the two sides end.
//!
//! [`wait`] makes a Markov chain of each. [`listing`] gives its durations exactly, and [`bins`] in floats. No verdict
//! rests on anything here.

mod bins;
mod drafting;
mod flow;
mod listing;
mod rounds;
mod schedule;
mod wait;

pub use rounds::Rounds;
pub use wait::{TakenBranch, Wait};

use super::Disagreement;
use sojourn_base::automaton::State;
use sojourn_base::number::{Q, Vector};
use sojourn_base::question::Side;
use sojourn_base::refine::{Class, Mixture};

/// A chart goes on until this share of each side's probability is in sight.
pub const IN_SIGHT: f64 = 0.95;

/// The classes of a global state of one side, if they are known.
pub type Classifier<'a> = &'a dyn Fn(Side, &[State]) -> Option<Mixture>;

/// Each pair in it is left and right.
#[derive(Default)]
pub struct Chart {
    /// The durations from the first on. There are none if there are bins.
    pub columns: Vec<ChartColumn>,
    pub bins: Option<Bins>,
    /// A few durations: those around the first at which the sides part, or else the first ones.
    pub close_up: Vec<ChartColumn>,
    /// The probability that lies past the last column or bin.
    pub rest: [f64; 2],
    pub means: [Option<Mean>; 2],
    /// The branches of the models that the waits take.
    pub branches: [Vec<TakenBranch>; 2],
    /// Whether it shows one of several ways to make some hidden choices.
    pub has_open_choice: bool,
}

/// One duration.
#[derive(Clone)]
pub struct ChartColumn {
    pub duration: Q,
    /// The durations before and after it, if there are any.
    pub neighbours: [Option<Q>; 2],
    pub bars: [Bar; 2],
    /// Present for the first duration at which the sides part.
    pub parting: Option<Disagreement>,
}

/// What one side has at one duration.
#[derive(Clone, Default)]
pub struct Bar {
    /// The probability of each class. That of all unclassified states is under `None`.
    pub stack: Vector<Option<Class>>,
    /// The global states in which it ends.
    pub ends: Vec<(Vec<State>, Q)>,
    /// The delays on one of its paths.
    pub sum: Vec<Q>,
    /// The branches on all of its paths, by their positions in [`Chart::branches`].
    pub paths: Vec<usize>,
}

/// Bins of one width, from the duration 0 on.
pub struct Bins {
    pub width: f64,
    pub stacks: Vec<[FloatStack; 2]>,
}

/// As [`Bar::stack`].
pub type FloatStack = Vec<(Option<Class>, f64)>;

#[derive(Clone)]
pub enum Mean {
    Exact(Q),
    Rounded(f64),
}
