//! Exact rationals, formulas in their place, and sparse vectors of them.

mod decimal;
mod duration;
mod float;
mod formula;
mod gcd;
mod literal;
mod modular;
mod rational;
mod residue;
mod series;
mod table;
mod vector;

pub(crate) use formula::{
    Binding, Factored, GREEK, MOST_SYMBOLS, Need, Notation, Polynomial, Quotient, Symbols, bracketed,
};
pub(crate) use gcd::{denominator_behind, words};
pub(crate) use literal::{BadNumber, parse_number, simplest_rounding_to};
pub(crate) use modular::Modular;
pub(crate) use rational::Q;
pub(crate) use residue::PRIME;
pub(crate) use table::{DurationId, NumberId, Numbers, Translation};
pub(crate) use vector::Vector;

pub(crate) use duration::Duration;
pub(crate) use series::{Factors, Series};
