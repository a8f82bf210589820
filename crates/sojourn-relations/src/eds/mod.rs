//! Expected-delay-summing weak bisimilarity.
//!
//! [`projected`] and [`reducible`] hold the paper's trees, and [`conditions`] the relation itself. A *span* is the
//! target of a reducible tree: a distribution over pairs of an expected duration and a state. [`search`] picks a way to
//! compare spans, of which there may be infinitely many.

mod conditions;
mod duration_laws;
mod exits;
mod forest;
mod horizon;
mod merge;
mod method;
mod period;
mod preservation;
mod probe;
mod projected;
mod reduce;
mod reducible;
mod search;
mod spans;
mod stepwise;
mod trace_product;

pub use forest::Forest;
pub use horizon::Deepening;
pub use merge::{Absorbing, merge_delays};
pub use method::{Merging, Method};
pub use preservation::{EdsCondition, Violation, violation};
pub use probe::{Probe, Reading, find_probe};
pub use reduce::reduce;
pub use reducible::Trees;
pub use search::{Impasse, SearchResult, by_turns, search};
pub use trace_product::TraceProduct;
