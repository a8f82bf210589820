//! Deciding the four relations, and minimising by them.
//!
//! Each relation turns two networks into one [`Arena`], whose transitions are its challenges. `strong` is decided by
//! signature-based partition refinement; the other three share the engine in [`weak`].

mod arena;
mod decide;
pub mod eds;
pub mod evidence;
mod minimize;
mod nearby;
mod quotient;
mod state_labels;
pub mod strong;
pub mod timed;
mod unroll;
pub mod weak;

pub use arena::{Arena, Moment, Origin, Pair, Symmetry};
use decide::only_arena;
pub use decide::{Decision, Reason, decide, settled};
pub use minimize::{MinimizedNetwork, minimize};
pub use nearby::near_the_roots;
pub use state_labels::{RewardMarks, marked};
