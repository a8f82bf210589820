//! Decides whether two Markov automata behave the same, exactly, and says why.
//!
//! The relations are strong, weak and timed weak bisimilarity, and *eds*, the expected-delay-summing weak bisimilarity
//! of [Aldini and Bernardo](https://arxiv.org/abs/1509.08559). Under eds, a run of `tau`s and exponential delays
//! equals one delay of the same mean.
//!
//! # A worked example
//!
//! A parcel is packed at rate 2, handed on by a hidden action, and driven at rate 3. On average that takes
//! 1/2 + 1/3 = 5/6. A courier who works at rate 6/5 takes as long. Can a customer tell them apart?
//!
//! ```
//! use sojourn::{Options, Relation, Run, Source, Verdict};
//!
//! let source = Source::new(
//!     "parcel.soj",
//!     "Depot   = rate(2) . tau . rate(3) . deliver . 0
//!      Courier = rate(6/5) . deliver . 0
//!      Slower  = rate(1) . deliver . 0",
//! );
//! let mut run = Run::new(Options::default());
//! let depot = run.load(&source, Some("Depot")).unwrap();
//! let courier = run.load(&source, Some("Courier")).unwrap();
//!
//! // Weak bisimilarity overlooks the hidden step, but sees two delays against one.
//! assert_eq!(run.compare(&depot, &courier, Some(Relation::Weak))[0].verdict, Verdict::Different);
//!
//! // Eds adds the delays up.
//! assert_eq!(run.compare(&depot, &courier, Some(Relation::Eds))[0].verdict, Verdict::Equivalent);
//!
//! // A difference comes with its reason: here the expected durations 5/6 and 1, as exact fractions.
//! let slower = run.load(&source, Some("Slower")).unwrap();
//! let result = run.compare(&depot, &slower, Some(Relation::Eds)).remove(0);
//! let explanation = result.explanation.unwrap();
//! let durations: Vec<_> = explanation.steps[0].durations.iter().map(|row| &row.duration).collect();
//! assert_eq!(durations, ["5/6", "1"]);
//! println!("{}", explanation.summary);
//!
//! // Minimising under eds finds the courier's rate.
//! let reduction = run.minimize(&depot, Relation::Eds).unwrap();
//! let graph = run.graph(reduction.after()).unwrap();
//! let labels: Vec<_> = graph.transitions.iter().map(|transition| &transition.label).collect();
//! assert_eq!(labels, ["6/5", "deliver"]);
//!
//! // A method that fails gives `None` or no results, and the run's report says why.
//! assert!(run.load(&source, Some("Depott")).is_none());
//! assert!(run.report(Vec::new()).diagnostics[0].message.contains("Depott"));
//! ```
//!
//! # Where to go next
//!
//! - [`check`] runs the `check` and `assert` lines of a text in one call.
//! - A [`Run`] does the rest: it reads other tools' files, composes, measures, evaluates properties, solves for constants, and writes.
//! - [`Options`] sets the limits, and asks for evidence and for its verification.
//!
//! This crate is the whole interface: the crates `sojourn-…` behind it may change in any release.
//! It uses no clocks or threads, and asks the system only how much memory is left. In its source, each numbered
//! definition of the paper stands above its code: search for "Definition 3.6", for example.

#![warn(missing_docs)]

mod asking;
mod case;
mod claims;
mod closed;
mod diagnostic;
mod distinction;
mod evaluating;
mod evaluation;
mod explanation;
mod formulas;
mod graph;
mod guarded;
mod loading;
mod measuring;
mod minimization;
mod model;
mod operands;
mod options;
mod questions;
mod run;
mod solving;
mod source;
mod state_space;
mod support;
mod value;
mod verdict;

pub use diagnostic::{Diagnostic, Fix, Related};
pub use distinction::DistinguishingFormula;
pub use evaluation::{EvalQuery, Evaluation, PropertyValue, StateEvaluation};
pub use explanation::{DurationRow, Evidence, Explanation, Membership, Share, Statement};
pub use graph::{Graph, GraphComponent, GraphReward, GraphState, GraphTarget, GraphTransition, TransitionKind};
pub use measuring::{MeasureQuery, Measures};
pub use minimization::{Minimization, StateMapping};
pub use model::{Format, Model};
pub use options::Options;
pub use questions::check;
pub use run::Run;
pub use sojourn_base::question::Relation;
pub use sojourn_base::text::Severity;
pub use sojourn_measures::{Measure, Schedulers};
pub use solving::{Solution, Solutions};
pub use source::{Location, Source};
pub use value::{Extremes, Value};
pub use verdict::{Assignment, Comparison, Report, Verdict};

// All that is `#[doc(hidden)]` is for the page and for exercises, and may change in any release.
#[doc(hidden)]
pub use {
    case::{Case, NOTHING_SHOWS},
    claims::family_of,
    closed::Closed,
    distinction::distinction,
    formulas::{for_formulas, misfit},
    loading::file_kind,
    operands::Operands,
    sojourn_prism_jani::ReadingPurpose,
};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/interfaces.md")]
struct Manual;
