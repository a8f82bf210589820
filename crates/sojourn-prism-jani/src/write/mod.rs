//! Writes a network as JANI or in PRISM's language, with an automaton or a module for each component.

mod identifiers;
mod jani;
mod outline;
mod prism;

pub use jani::write as jani;
pub use prism::write as prism;
