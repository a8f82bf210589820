//! What all the other crates stand on: a count of work, exact numbers, diagnostics, automata and standard algorithms.
//!
//! Use the crate `sojourn`. Nothing here is covered by its promise of compatibility.

#![allow(clippy::len_without_is_empty, reason = "`pub` here means only that the project's other crates may use it")]

// Each module imports only from the groups above it.
pub mod budget;
pub mod collections;

pub mod number;
pub mod text;

pub mod automaton;
pub mod question;

pub mod solve;

pub mod refine;

#[cfg(test)]
mod seed;
