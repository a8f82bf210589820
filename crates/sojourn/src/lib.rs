//! Decides whether two Markov automata behave the same, exactly, and says why.
//!
//! The relations are strong, weak and timed weak bisimilarity, and the expected-delay-summing weak bisimilarity of
//! Aldini and Bernardo (QAPL 2015, arXiv 1509.08559), whose definitions the comments cite by number.
//!
//! [`check`] runs the queries of a text. A [`Run`] does everything else. The crate uses no files, clocks or threads.

#![warn(missing_docs)]

// Each module imports only from the groups above it.
mod budget;
mod collections;
mod number;
mod question;

mod text;

mod automaton;

mod language;

mod formats;

mod solve;

mod relations;

mod evidence;

mod api;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod playground;
#[cfg(not(feature = "internals"))]
mod playground;

#[cfg(test)]
mod tests;

pub use api::{
    Comparison, Diagnostic, DurationRow, Evidence, Explanation, Fix, Format, Graph, GraphComponent, GraphState,
    GraphTarget, GraphTransition, Location, Membership, Minimization, Model, Options, Related, Report, Run, Share,
    Source, StateMapping, Statement, TransitionKind, Verdict, check,
};
pub use question::Relation;
pub use text::Severity;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/interfaces.md")]
struct Manual;
