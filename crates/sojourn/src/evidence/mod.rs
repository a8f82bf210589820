//! Why a verdict holds: answers and stories for readers, and proofs for the verifier.
//!
//! Evidence is worked out apart from the verdict, on the user's own states and without any shortcut. So asking for it
//! never changes a verdict, and it can run out of budget on a model whose verdict was quick.

mod duel;
mod nearby;
mod paths;
mod proof;
mod prover;
mod rules;
mod span_arena;
mod story;
mod study;
mod verifier;
mod wording;

pub(crate) use duel::{Duel, Play};
pub(crate) use paths::{Passage, Path};
#[cfg(test)]
pub(crate) use proof::{Argument, Payoff, Proof};
pub(crate) use prover::{prove, refute};
pub(crate) use study::Study;
pub(crate) use verifier::verify;
pub(crate) use wording::Narrator;
