//! The two kinds of number that equations are solved in: floats, and integers modulo a prime.

use sojourn_base::number::Modular;
use std::ops::{Add, Mul};

pub trait Field: Copy + Default + PartialEq + Add<Output = Self> + Mul<Output = Self> {
    /// How many products of a dense matrix count as one step of the budget.
    const PRODUCTS_IN_A_STEP: u64;

    fn inverse(self) -> Option<Self>;
    /// `self` plus the dot product.
    fn plus_dot(self, weights: &[Self], values: &[Self]) -> Self;
    /// `self + Σ weight · values[at]`.
    fn plus_products(self, terms: &[(u32, Self)], values: &[Self]) -> Self;
}

impl Field for f64 {
    const PRODUCTS_IN_A_STEP: u64 = 6;

    fn inverse(self) -> Option<f64> {
        self.is_normal().then(|| self.recip())
    }

    #[inline(always)]
    fn plus_dot(self, weights: &[f64], values: &[f64]) -> f64 {
        weights.iter().zip(values).fold(self, |sum, (weight, value)| sum + weight * value)
    }

    #[inline(always)]
    fn plus_products(self, terms: &[(u32, f64)], values: &[f64]) -> f64 {
        terms.iter().fold(self, |sum, &(at, weight)| sum + weight * values[at as usize])
    }
}

impl Field for Modular {
    const PRODUCTS_IN_A_STEP: u64 = 1;

    fn inverse(self) -> Option<Modular> {
        Modular::inverse(self)
    }

    #[inline(always)]
    fn plus_dot(self, weights: &[Modular], values: &[Modular]) -> Modular {
        self.plus_sum(weights.iter().zip(values).map(|(&weight, &value)| (weight, value)))
    }

    #[inline(always)]
    fn plus_products(self, terms: &[(u32, Modular)], values: &[Modular]) -> Modular {
        self.plus_sum(terms.iter().map(|&(at, weight)| (weight, values[at as usize])))
    }
}
