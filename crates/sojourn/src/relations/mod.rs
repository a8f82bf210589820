//! Deciding the four relations, and minimising by them.
//!
//! Each relation turns two networks into one [`Arena`], whose steps are its challenges. `strong` refines the arena by
//! signatures; the other three share the engine in [`weak`].

mod arena;
mod checker;
mod class;
mod colours;
mod decide;
pub(crate) mod eds;
mod minimize;
mod nearby;
mod partition;
mod signature;
pub(crate) mod strong;
pub(crate) mod timed;
mod unroll;
pub(crate) mod weak;

pub(crate) use arena::{Arena, Moment, Origin, Pair, Symmetry};
pub(crate) use checker::marked;
pub(crate) use decide::{Decision, Reason, decide, plain_arena, settled};
pub(crate) use minimize::{Minimized, minimize};
pub(crate) use nearby::near_the_roots;
pub(crate) use partition::{Block, Partition, Round};

pub(crate) use class::{Class, Mixture, Outcome};
