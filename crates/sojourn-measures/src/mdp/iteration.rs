//! Solves equations whose factors would be too large: van der Vorst's BiCGSTAB, on top of Gauss and Seidel's sweeps.
//!
//! It promises nothing. Whatever it finds is checked afterwards.

use super::factors::Field;
use super::strategy::Equations;
use sojourn_base::budget::{Meter, Work, cost};

/// It is done when a sweep changes no value by more than this, relative to the largest.
const SETTLED: f64 = 1e-14;
/// After so many steps it starts afresh from the true remainder, and gives up if that has not shrunk a few times running.
const STEPS_IN_A_ROUND: usize = 150;
const FRUITLESS_ROUNDS: usize = 5;

pub(super) struct Iteration {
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

impl Iteration {
    pub fn new(equations: Equations<f64>) -> Iteration {
        let total = |(terms, leak): (&[(u32, f64)], &f64)| terms.iter().map(|(_, weight)| weight).sum::<f64>() + leak;
        let inverse_totals = equations.terms.iter().zip(&equations.leaks).map(|row| total(row).recip()).collect();
        Iteration { equations, inverse_totals }
    }

    /// What one sweep to and fro adds to the values.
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
        let (mut best, mut least_rest, mut fruitless) = (values.clone(), f64::INFINITY, 0);
        while fruitless < FRUITLESS_ROUNDS {
            let rest = self.change(&values, |node| constants[node], meter)?;
            let relative = largest(&rest) / largest(&values).max(largest(&rest)).max(f64::MIN_POSITIVE);
            fruitless = if relative < 0.9 * least_rest { 0 } else { fruitless + 1 };
            if relative < least_rest {
                (best, least_rest) = (values.clone(), relative);
            }
            if relative <= SETTLED || largest(&rest) <= tolerance {
                break;
            }
            add_multiple(&mut values, 1.0, &rest);
            let rest = self.change(&values, |node| constants[node], meter)?;
            self.round(&mut values, rest, tolerance, meter)?;
        }
        Ok(best)
    }

    /// Moves the values towards those for which `rest`, the change by a sweep, is zero.
    fn round(&self, values: &mut [f64], mut rest: Vec<f64>, tolerance: f64, meter: &mut Meter) -> Work<()> {
        // The vectors are scaled, so that their products neither overflow nor vanish.
        let unit = largest(&rest).max(f64::MIN_POSITIVE);
        rest.iter_mut().for_each(|part| *part /= unit);
        let (shadow, mut direction) = (rest.clone(), rest.clone());
        let mut overlap = dot(&shadow, &rest);
        for _ in 0..STEPS_IN_A_ROUND {
            let effect = self.change(&direction, |_| 0.0, meter)?;
            let stride = -overlap / dot(&shadow, &effect);
            if !stride.is_finite() {
                break;
            }
            add_multiple(values, stride * unit, &direction);
            add_multiple(&mut rest, stride, &effect);
            let second_effect = self.change(&rest, |_| 0.0, meter)?;
            let second_stride = -dot(&second_effect, &rest) / dot(&second_effect, &second_effect);
            if !second_stride.is_normal() {
                break;
            }
            add_multiple(values, second_stride * unit, &rest);
            add_multiple(&mut rest, second_stride, &second_effect);
            if largest(&rest) * unit <= tolerance.max(SETTLED * largest(values)) / 4.0 {
                break;
            }
            let next_overlap = dot(&shadow, &rest);
            let memory = next_overlap / overlap * stride / second_stride;
            for ((direction, rest), effect) in direction.iter_mut().zip(&rest).zip(&effect) {
                *direction = rest + memory * (*direction + second_stride * effect);
            }
            overlap = next_overlap;
        }
        Ok(())
    }
}
