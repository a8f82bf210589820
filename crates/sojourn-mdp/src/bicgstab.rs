//! BiCGSTAB (van der Vorst) with a symmetric Gauss-Seidel preconditioner, for systems whose LU factors would be dense.
//!
//! It gives no error bound, so its results are verified afterwards. It is accurate only relative to the largest
//! unknown, so each unknown is measured in a unit of its own.

use crate::equations::Equations;
use crate::field::Field;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Lists;

/// The iteration has converged when a sweep changes no value by more than this, relative to the largest value.
const SETTLED: f64 = 1e-14;
/// BiCGSTAB restarts from the true residual after this many iterations, and gives up after a few fruitless restarts.
const STEPS_IN_A_ROUND: usize = 150;
const FRUITLESS_ROUNDS: usize = 5;
/// An unknown below `SMALL` of the largest is solved again in a finer unit, but no finer than `KNOWN` of the last.
const SMALL: f64 = 1e-4;
const KNOWN: f64 = 1e-12;

/// The equations `x = rows · x + constants`, with each unknown in its unit.
struct Bicgstab {
    rows: Lists<(u32, f64)>,
    constants: Vec<f64>,
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}

fn add_multiple(values: &mut [f64], factor: f64, other: &[f64]) {
    for (value, other) in values.iter_mut().zip(other) {
        *value += factor * other;
    }
}

fn products(values: &[f64], units: &[f64]) -> Vec<f64> {
    values.iter().zip(units).map(|(value, unit)| value * unit).collect()
}

impl Equations<f64> {
    /// Iterates until the equation of each unknown holds within its `slack`.
    pub(crate) fn iterate_within(&self, constants: &[f64], slack: &[f64], meter: &mut Meter) -> Work<Vec<f64>> {
        let values = Bicgstab::new(self, constants, slack).solve(vec![0.0; slack.len()], 1.0, meter)?;
        Ok(products(&values, slack))
    }

    /// Iterates until each unknown has about ten digits, however small it is.
    pub(crate) fn iterate(&self, constants: &[f64], meter: &mut Meter) -> Work<Vec<f64>> {
        let (mut values, mut units) = (vec![0.0; constants.len()], vec![1.0; constants.len()]);
        loop {
            values = Bicgstab::new(self, constants, &units).solve(values, 0.0, meter)?;
            let most = largest(&values);
            let is_small = |(value, unit): (&f64, &f64)| value.abs() < SMALL * most && (value * unit).is_normal();
            if !values.iter().zip(&units).any(is_small) {
                return Ok(products(&values, &units));
            }
            for (value, unit) in values.iter_mut().zip(&mut units) {
                let finer = value.abs().max(KNOWN * most);
                (*value, *unit) = (*value / finer, (*unit * finer).max(f64::MIN_POSITIVE));
            }
        }
    }
}

impl Bicgstab {
    fn new(equations: &Equations<f64>, constants: &[f64], units: &[f64]) -> Bicgstab {
        let mut scaled = Bicgstab { rows: Lists::default(), constants: Vec::new() };
        for (unknown, terms) in equations.terms.iter().enumerate() {
            let total = terms.iter().map(|(_, weight)| weight).sum::<f64>() + equations.leaks[unknown];
            let factor = (total * units[unknown]).recip();
            scaled.rows.push(terms.iter().map(|&(at, weight)| (at, weight * units[at as usize] * factor)));
            scaled.constants.push(constants[unknown] * factor);
        }
        scaled
    }

    /// The preconditioned residual: what one backward and one forward Gauss-Seidel sweep add to the values. The
    /// constants count with this `weight`, 1 or 0.
    fn change(&self, values: &[f64], weight: f64, meter: &mut Meter) -> Work<Vec<f64>> {
        meter.pay(cost::FLOAT_PASS, 2 * self.rows.items().len() + 6 * values.len())?;
        let mut swept = values.to_vec();
        let mut update = |unknown: usize| {
            swept[unknown] = (weight * self.constants[unknown]).plus_products(self.rows.get(unknown), &swept);
        };
        (0..values.len()).rev().for_each(&mut update);
        (0..values.len()).for_each(update);
        add_multiple(&mut swept, -1.0, values);
        Ok(swept)
    }

    fn solve(&self, mut values: Vec<f64>, tolerance: f64, meter: &mut Meter) -> Work<Vec<f64>> {
        let (mut best, mut least_residual, mut fruitless) = (values.clone(), f64::INFINITY, 0);
        while fruitless < FRUITLESS_ROUNDS {
            let residual = self.change(&values, 1.0, meter)?;
            let relative = largest(&residual) / largest(&values).max(largest(&residual)).max(f64::MIN_POSITIVE);
            fruitless = if relative < 0.9 * least_residual { 0 } else { fruitless + 1 };
            if relative < least_residual {
                (best, least_residual) = (values.clone(), relative);
            }
            if relative <= SETTLED || largest(&residual) <= tolerance {
                break;
            }
            add_multiple(&mut values, 1.0, &residual);
            let residual = self.change(&values, 1.0, meter)?;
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
            let effect = self.change(&direction, 0.0, meter)?;
            let alpha = -rho / dot(&shadow, &effect);
            if !alpha.is_finite() {
                break;
            }
            add_multiple(values, alpha * unit, &direction);
            add_multiple(&mut residual, alpha, &effect);
            let second_effect = self.change(&residual, 0.0, meter)?;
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
