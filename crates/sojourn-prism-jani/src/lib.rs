//! Reads and writes PRISM's language and JANI, which both describe a model by variables and guarded commands.
//!
//! | Phase   | From            | To                                                    | In                  |
//! | ------- | --------------- | ----------------------------------------------------- | ------------------- |
//! | Split   | a text          | its *sections*, each one model with its option lines  | `section`           |
//! | Parse   | a section       | a *description*, which still has names                | `prism`, `jani`     |
//! | Compile | a description   | a *system*, whose variables are numbered *slots*      | `compile`           |
//! | Group   | a system        | *groups* of modules, and the shape of their network   | `groups`, `network_shape` |
//! | Explore | each group      | an automaton, with a *valuation* for each state       | `explore`           |
//!
//! `property` reads the properties of both languages, for a model in any format.
//!
//! Use the crate `sojourn`. Nothing here is covered by its promise of compatibility.

mod description;
mod expression;
mod limits;
mod real;
mod system;
mod term;

mod jani;
mod prism;
mod recognise;
mod section;

mod compile;
pub mod property;

mod explore;
mod groups;
mod network_shape;

mod explored;
mod network;
mod ranges;
mod rate_goal;
mod read;
pub mod write;

pub use explored::ExploredModel;
pub use read::{ConstantInfo, ReadingPurpose, Request, SectionReading, read};
pub use recognise::is_guarded;
pub use section::{Section, sections, split_list};

use sojourn_base::text::Read;
