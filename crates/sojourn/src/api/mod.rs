//! The public interface: what `check`, `compare`, `compose`, `minimize`, `measure` and `solve` take and return.
//!
//! The command and the npm package are built on it, and all that is `pub` here must keep working in later releases.

mod case;
mod claims;
mod diagnostic;
mod explanation;
mod graph;
mod guarded;
mod loading;
mod measuring;
mod minimization;
mod model;
mod options;
mod questions;
mod run;
mod solving;
mod source;
mod support;
mod value;
mod verdict;

pub use diagnostic::{Diagnostic, Fix, Related};
pub use explanation::{DurationRow, Evidence, Explanation, Membership, Share, Statement};
pub use graph::{Graph, GraphComponent, GraphState, GraphTarget, GraphTransition, TransitionKind};
pub use measuring::{MeasureQuery, Measures};
pub use minimization::{Minimization, StateMapping};
pub use model::{Format, Model};
pub use options::Options;
pub use run::{Run, check};
pub use solving::{Solution, Solutions};
pub use source::{Location, Source};
pub use value::{Extremes, Value};
pub use verdict::{Assignment, Comparison, Report, Verdict};

pub(crate) use case::{Case, NOTHING_SHOWS, Operands};
pub(crate) use claims::family_of;
