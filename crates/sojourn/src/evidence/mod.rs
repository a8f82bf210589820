//! Why a verdict holds: answers and stories for readers, and proofs for the verifier.
//!
//! Evidence is worked out apart from the verdict, on the user's own states and without any shortcut. So asking for it
//! never changes a verdict, and it can run out of budget on a model whose verdict was quick.

// Which states are alike, and how a challenge is answered
mod duel;
mod paths;
mod rules;
mod span_arena;
mod study;

// Why two states differ
mod cause;
mod chance;
mod fact;
mod history;
mod measured;
mod observer;
mod soonest;
mod spot;
mod story;
mod trace;
mod way;
mod wording;

mod game;

mod proof;
mod prover;
mod verifier;

pub(crate) use cause::Cause;
pub(crate) use duel::{Disagreement, Duel, End, Play};
pub(crate) use fact::{Fact, Point};
pub(crate) use game::{Ending, Game, Move, Role, Turn};
pub(crate) use observer::{Hop, Sight};
pub(crate) use paths::{Passage, Path};
pub(crate) use prover::{prove, refute};
pub(crate) use story::Story;
pub(crate) use study::Study;
pub(crate) use verifier::verify;
pub(crate) use way::Stride;
pub(crate) use wording::{Narrator, Prose};
#[cfg(test)]
pub(crate) use {
    fact::Gauge,
    measured::measured_story,
    proof::{Argument, Payoff, Proof},
};
