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

pub use formula::{Binding, Factored, GREEK, MOST_SYMBOLS, Need, Notation, Polynomial, Quotient, Symbols, bracketed};
pub use gcd::{denominator_behind, words};
pub use literal::{BadNumber, Decimals, parse_number};
pub use modular::Modular;
pub use rational::Q;
pub use residue::PRIME;
pub use table::{DurationId, NumberId, Numbers, Translation};
pub use vector::Vector;

pub use duration::Duration;
pub use series::{Factors, Series};
