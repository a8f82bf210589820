//! Exact rationals, rational functions in their place, and sparse vectors of them.

mod decimal;
mod duration;
mod float;
mod gcd;
mod literal;
mod modular;
mod numeral;
mod rational;
mod rational_function;
mod residue;
mod series;
mod table;
mod vector;

pub use gcd::{denominator_behind, words};
pub use literal::{BadNumber, Decimals, parse_number};
pub use modular::Modular;
pub use numeral::{Fraction, Numeral};
pub use rational::Q;
pub use rational_function::{
    Binding, Factored, GREEK, MOST_PARAMETERS, Need, Notation, Parameters, Polynomial, Quotient, bracketed,
};
pub use residue::PRIME;
pub use table::{DurationId, NumberId, Numbers, Translation};
pub use vector::Vector;

pub use duration::Duration;
pub use series::{Factors, Series};
