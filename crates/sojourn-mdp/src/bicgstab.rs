//! BiCGSTAB (van der Vorst) with a symmetric Gauss-Seidel preconditioner, for systems too large for LU factorisation.
//!
//! It gives no error bound, so its results are verified afterwards.

use crate::lu::Field;
use crate::strategy::Equations;
use sojourn_base::budget::{Meter, Work, cost};

/// The iteration has converged when a sweep changes no value by more than this, relative to the largest value.
const SETTLED: f64 = 1e-14;
/// BiCGSTAB restarts from the true residual after this many iterations, and gives up after a few fruitless restarts.
const STEPS_IN_A_ROUND: usize = 150;
const FRUITLESS_ROUNDS: usize = 5;

pub(crate) struct Bicgstab {
    equations: Equations<f64>,
    inverse_totals: Vec<f64>,
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

fn add_multiple(values: &mut [f64], factor: f64, other: &[f64]) {
    for (value, other) in values.iter_mut().zip(other) {
        *value += factor * other;
    }
}

impl Bicgstab {
    pub fn new(equations: Equations<f64>) -> Bicgstab {
        let total = |(terms, leak): (&[(u32, f64)], &f64)| terms.iter().map(|(_, weight)| weight).sum::<f64>() + leak;
        let inverse_totals = equations.terms.iter().zip(&equations.leaks).map(|row| total(row).recip()).collect();
        Bicgstab { equations, inverse_totals }
    }

    /// The preconditioned residual: what one backward and one forward Gauss-Seidel sweep add to the values.
    fn change(&self, values: &[f64], constant: impl Fn(usize) -> f64, meter: &mut Meter) -> Work<Vec<f64>> {
        meter.pay(cost::FLOAT_PASS, self.equations.terms.items().len() + 4 * values.len())?;
        let mut swept = values.to_vec();
        for node in (0..values.len()).rev().chain(0..values.len()) {
            let sum = constant(node).plus_products(self.equations.terms.get(node), &swept);
            swept[node] = sum * self.inverse_totals[node];
        }
        add_multiple(&mut swept, -1.0, values);
        Ok(swept)
    }

    pub fn solve(&self, constants: &[f64], tolerance: f64, meter: &mut Meter) -> Work<Vec<f64>> {
        let mut values = vec![0.0; constants.len()];
        let (mut best, mut least_residual, mut fruitless) = (values.clone(), f64::INFINITY, 0);
        while fruitless < FRUITLESS_ROUNDS {
            let residual = self.change(&values, |node| constants[node], meter)?;
            let relative = largest(&residual) / largest(&values).max(largest(&residual)).max(f64::MIN_POSITIVE);
            fruitless = if relative < 0.9 * least_residual { 0 } else { fruitless + 1 };
            if relative < least_residual {
                (best, least_residual) = (values.clone(), relative);
            }
            if relative <= SETTLED || largest(&residual) <= tolerance {
                break;
            }
            add_multiple(&mut values, 1.0, &residual);
            let residual = self.change(&values, |node| constants[node], meter)?;
            self.round(&mut values, residual, tolerance, meter)?;
        }
        Ok(best)
    }

    /// Runs BiCGSTAB up to its next restart, from `values` and their preconditioned `residual`.
    fn round(&self, values: &mut [f64], mut residual: Vec<f64>, tolerance: f64, meter: &mut Meter) -> Work<()> {
        // The vectors are scaled, so that their products neither overflow nor vanish.
        let unit = largest(&residual).max(f64::MIN_POSITIVE);
        residual.iter_mut().for_each(|part| *part /= unit);
        let (shadow, mut direction) = (residual.clone(), residual.clone());
        let mut rho = dot(&shadow, &residual);
        for _ in 0..STEPS_IN_A_ROUND {
            let effect = self.change(&direction, |_| 0.0, meter)?;
            let alpha = -rho / dot(&shadow, &effect);
            if !alpha.is_finite() {
                break;
            }
            add_multiple(values, alpha * unit, &direction);
            add_multiple(&mut residual, alpha, &effect);
            let second_effect = self.change(&residual, |_| 0.0, meter)?;
            let omega = -dot(&second_effect, &residual) / dot(&second_effect, &second_effect);
            if !omega.is_normal() {
                break;
            }
            add_multiple(values, omega * unit, &residual);
            add_multiple(&mut residual, omega, &second_effect);
            if largest(&residual) * unit <= tolerance.max(SETTLED * largest(values)) / 4.0 {
                break;
            }
            let next_rho = dot(&shadow, &residual);
            let beta = next_rho / rho * alpha / omega;
            for ((direction, residual), effect) in direction.iter_mut().zip(&residual).zip(&effect) {
                *direction = residual + beta * (*direction + omega * effect);
            }
            rho = next_rho;
        }
        Ok(())
    }
}
