//! Expected-delay-summing weak bisimilarity.
//!
//! [`projected`] and [`reducible`] hold the paper's trees, and [`conditions`] the relation itself. A *span* is the target
//! of a reducible tree: a distribution over pairs of an expected duration and a state. [`search`] picks a way to compare
//! spans, of which there may be endlessly many.

mod conditions;
mod exits;
mod forest;
mod horizon;
mod laws;
mod merge;
mod method;
mod period;
mod probe;
mod projected;
mod reduce;
mod reducible;
mod search;
mod spans;
mod stepwise;
mod track;

pub(crate) use forest::Forest;
pub(crate) use horizon::Deepening;
pub(crate) use merge::{Absorbing, merge_delays};
pub(crate) use method::{Merging, Method};
pub(crate) use probe::{Probe, Reading, find_probe};
pub(crate) use reduce::reduce;
pub(crate) use reducible::Trees;
pub(crate) use search::{Finding, Impasse, search};
pub(crate) use track::Track;
