//! The model language: text → tokens → syntax → terms → networks, with a diagnostic for each error.

// Text to syntax
mod errors;
mod expect;
mod expression;
mod item;
mod lexer;
mod parser;
mod process;
mod survey;
mod syntax;

// Syntax to a checked program
mod answer;
mod arithmetic;
mod constants;
mod excerpt;
mod lint;
mod parse;
mod program;
mod rewrite;

// A program to networks
mod build;
mod clocks;
mod component;
mod demand;
mod growth;
mod instance;
mod misplaced;
mod term;
mod term_names;
mod unfold;
mod written;

pub(crate) use answer::{ANSWER, Given};
pub(crate) use build::{Built, Hiding, build};
pub(crate) use clocks::Clocks;
pub(crate) use constants::NOT_FOR_TIMED;
pub(crate) use lexer::spelt;
pub(crate) use parse::{parse, parse_given, parse_with};
pub(crate) use program::{LABELS_ARE_FACTS, Program};
pub(crate) use syntax::{Body, Constant, Item, Query};
