//! The model language: text → tokens → syntax → terms → networks, with a diagnostic for each error.

// Text to syntax
mod errors;
mod expect;
mod expression;
mod foreign;
mod item;
mod lexer;
mod operators;
mod parser;
mod process;
mod survey;
mod syntax;

// Syntax to a checked program
mod annotations;
mod answer;
mod arithmetic;
mod constants;
mod context;
mod cure;
mod excerpt;
mod given;
mod lint;
mod parse;
mod program;
mod pumping;
mod rewrite;
mod slips;

// A program to networks
mod actions;
mod assembly;
mod build;
mod clocks;
mod component;
mod demand;
mod family;
mod growth;
mod instance;
mod misplaced;
mod rate_spelling;
mod term;
mod term_names;
mod term_text;
mod unfold;
mod unshared;

// Formulas of the logic, from text and to text
mod formula;

// Networks to text
mod write;

pub use annotations::{Distinctions, StatePattern};
pub use answer::ANSWER;
pub use build::{Built, Hiding, build, build_with};
pub use clocks::Clocks;
pub use constants::NOT_FOR_TIMED;
pub use context::FixedContext;
pub use formula::{FormulaPiece, FormulaQuestion, FormulaScope, PieceKind, formula_pieces, formula_text, opening_text};
pub use given::Given;
pub use parse::{parse, parse_given, parse_with};
pub use program::Program;
pub use syntax::{Body, Constant, Item, Query};
pub use write::{write, write_beside};
