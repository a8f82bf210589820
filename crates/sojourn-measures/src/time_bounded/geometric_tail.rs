//! Extrapolates the curve of a chain that forgets its start long before it meets the goal, as a repairable system does.
//!
//! Let uₖ be the chances of meeting the goal at just the k-th tick. Once α · uₖ ≤ uₖ₊₁ ≤ β · uₖ holds in every state, it
//! holds for all later k too (Collatz and Wielandt). The rest of the curve then lies between two geometric series.

use super::error_bound::{ErrorBound, UNDERFLOW};
use super::graph::{MET, TimedGraph};
use super::uniformisation::Slice;
use sojourn_base::budget::{Meter, Work};

/// The ratios are looked at once in so many ticks, up to `MOST_TICKS`.
const TICKS_TO_A_LOOK: usize = 32;
const MOST_TICKS: f64 = 20_000.0;
/// The series stand for the curve at times with this many times more ticks. The chance of fewer is then below 10⁻¹⁰⁰.
const FAR_AHEAD: f64 = 16.0;
/// The ratios have converged once they differ by no more than this many times their rounding error.
const CONVERGED: f64 = 4.0;
/// A smaller chance is dropped, since its ratios would be noise. It could not add up to more than underflow does.
const NEGLIGIBLE: f64 = 1e-35 * UNDERFLOW;

pub(super) struct GeometricTail {
    ticks: f64,
    /// The chance of the goal in fewer ticks than that.
    so_far: f64,
    /// The first term and the ratio of the lower and of the upper series.
    series: [(f64, f64); 2],
    error: ErrorBound,
}

impl GeometricTail {
    /// For times with at least this `mean` of ticks. The graph must have no choices. `None` if it does not converge.
    pub fn new(graph: &TimedGraph, rate: f64, mean: f64, meter: &mut Meter) -> Work<Option<GeometricTail>> {
        let (slice, mut later) = (Slice::new(graph, rate, 0.0, 0.0), graph.at_deadline().values);
        let (mut earlier, mut so_far, mut error) = (later.clone(), 0.0, ErrorBound::default());
        for ticks in 0..(mean / FAR_AHEAD).min(MOST_TICKS) as usize {
            let rounding = slice.tick(&mut later, &mut earlier, meter)?;
            (earlier[MET], error) = (0.0, error + rounding + ErrorBound::relative(f64::EPSILON));
            if ticks > 0 && ticks % TICKS_TO_A_LOOK == 0 {
                earlier.iter_mut().filter(|chance| **chance < NEGLIGIBLE).for_each(|chance| *chance = 0.0);
                let greatest = ratios(graph, &later, &earlier).fold(0.0, f64::max);
                let is_slow =
                    |(now, next): (&f64, &f64)| *next >= now * greatest * (1.0 - CONVERGED * rounding.relative);
                // States that decay faster, as on a last stretch to the goal, are left out of the lower series.
                let mut slow: Vec<f64> =
                    later.iter().zip(&earlier).map(|it| if is_slow(it) { *it.0 } else { 0.0 }).collect();
                let mut next = slow.clone();
                slice.tick(&mut slow, &mut next, meter)?;
                let least = ratios(graph, &slow, &next).fold(f64::INFINITY, f64::min);
                let [first, whole] = [&slow, &later].map(|chances| chances[graph.start]);
                let is_near = |low: f64, high: f64| low >= high * (1.0 - 2.0 * CONVERGED * rounding.relative);
                if first > 0.0 && greatest < 2.0 && is_near(least, greatest) && is_near(first, whole) {
                    let margin = 1.1 * rounding.relative;
                    let series = [(first, least * (1.0 - margin)), (whole, greatest * (1.0 + margin))];
                    return Ok(Some(GeometricTail { ticks: ticks as f64, so_far, series, error }));
                }
            }
            so_far += later[graph.start];
            std::mem::swap(&mut later, &mut earlier);
        }
        Ok(None)
    }

    /// Bounds on the chance of the goal in a time with this `mean` of ticks.
    pub fn bounds(&self, mean: f64) -> [f64; 2] {
        // The mean of (1 − ratioⁿ) / (1 − ratio), where n is the number of terms, which has a Poisson distribution.
        let sum = |(first, ratio): (f64, f64)| {
            let decay = 1.0 - ratio;
            let exponent = (1.0 - self.ticks) * (-decay).ln_1p() - mean * decay;
            self.so_far + first * if decay == 0.0 { mean + 1.0 - self.ticks } else { -exponent.exp_m1() / decay }
        };
        let error = self.error + ErrorBound::relative(1000.0 * f64::EPSILON);
        [0, 1].map(|end| error.around(sum(self.series[end]))[end])
    }
}

/// For each clock that has a chance: the next chance over that. It is infinite where a chance begins.
fn ratios(graph: &TimedGraph, now: &[f64], next: &[f64]) -> impl Iterator<Item = f64> {
    now.iter()
        .zip(next)
        .take(graph.lasting())
        .filter(|&(&now, &next)| now > 0.0 || next > 0.0)
        .map(|(now, next)| next / now)
}
