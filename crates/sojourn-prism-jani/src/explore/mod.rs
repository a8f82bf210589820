//! The explorer of guarded commands, which builds the automaton of some modules or of all.

mod earnings;
mod explorer;
mod index;
mod initial;
mod transition;
mod valuations;

pub(crate) use explorer::{ExploredGroup, Explorer, ModuleGroup, Urgency};
pub(crate) use initial::initial_states;
pub(crate) use valuations::Valuations;
