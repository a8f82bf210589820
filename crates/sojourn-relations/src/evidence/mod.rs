//! Why a verdict holds: answers and counterexamples for readers, and proofs for the verifier.
//!
//! Evidence is worked out apart from the verdict, on the user's own states and without any shortcut. So asking for it
//! never changes a verdict, and it can run out of budget on a model whose verdict was quick.

// Which states are alike, and how a challenge is answered
mod analysis;
mod chart;
mod confirmation;
mod duel;
mod passage;
mod rules;
mod span_arena;

// Why two states differ
mod by_probe;
mod cause;
mod counterexample;
mod diagnose;
mod fact;
mod history;
mod mismatch;
mod observer;
mod prefix;
mod search;
mod soonest;
mod trace;
mod trace_probability;
mod wording;

mod game;

mod proof;
mod prover;
mod verifier;

pub use analysis::Analysis;
pub use by_probe::counterexample_by_probe;
pub use cause::Cause;
pub use chart::{Bar, Bins, Chart, ChartColumn, FloatStack, IN_SIGHT, Mean, Rounds, TakenBranch, Wait};
pub use confirmation::Grounds;
pub use counterexample::Counterexample;
pub use duel::{Disagreement, Duel, End, Play};
pub use fact::{Assertion, Fact, Statistic};
pub use game::{Ending, Game, GameMove, Role, Turn};
pub use observer::{Edge, Observation};
pub use passage::Passage;
pub use prefix::JointMove;
pub use proof::{Argument, Payoff, Proof};
pub use prover::{prove, refute};
pub use verifier::verify;
pub use wording::{Narrator, Prose};
