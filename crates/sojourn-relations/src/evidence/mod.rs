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
mod diagnose;
mod fact;
mod history;
mod measured;
mod observer;
mod search;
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

pub use cause::Cause;
pub use duel::{Disagreement, Duel, End, Play};
pub use fact::{Fact, Gauge, Point};
pub use game::{Ending, Game, Move, Role, Turn};
pub use measured::measured_story;
pub use observer::{Hop, Sight};
pub use paths::{Passage, Path};
pub use proof::{Argument, Payoff, Proof};
pub use prover::{prove, refute};
pub use story::Story;
pub use study::Study;
pub use verifier::verify;
pub use way::Stride;
pub use wording::{Narrator, Prose};
