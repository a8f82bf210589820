//! Uniformisation over one slice of time: all clocks *tick* at one rate, and a slower one gets a self-loop.

use super::error_bound::{ErrorBound, Estimate};
use super::fox_glynn::Poisson;
use super::graph::{ENDS, TimedGraph, mean_of};
use sojourn_base::budget::{Meter, Work};

/// The ticks are at least this much faster than any clock. So each self-loop, one minus a share, keeps its digits.
pub(super) const SPARE_RATE: f64 = 17.0 / 16.0;
const ERROR_OF_A_SELF_LOOP: f64 = 48.0 * f64::EPSILON;

/// A time interval, with the Poisson distribution of the number of ticks in it.
pub(super) struct Slice<'g> {
    graph: &'g TimedGraph,
    /// For each clock, the probability that a tick ends its delay.
    shares: Vec<f64>,
    pub ticks: Poisson,
}

impl<'g> Slice<'g> {
    pub fn new(graph: &'g TimedGraph, rate: f64, length: f64, neglected: f64) -> Slice<'g> {
        let shares = graph.clocks.iter().map(|clock| clock.rate / rate).collect();
        Slice { graph, shares, ticks: Poisson::new(rate * length, neglected) }
    }

    /// Computes the values of the lasting slots one tick `earlier`. Returns the error that this adds.
    pub fn tick(&self, later: &mut [f64], earlier: &mut [f64], meter: &mut Meter) -> Work<ErrorBound> {
        let error = self.graph.choose(later, meter)?;
        earlier[..ENDS].copy_from_slice(&later[..ENDS]);
        let own = earlier[ENDS..].iter_mut().zip(&later[ENDS..]).zip(&self.shares);
        for (((earlier, stay), share), row) in own.zip(self.graph.delays.iter()) {
            *earlier = (1.0 - share) * stay + share * mean_of(row, later);
        }
        Ok(error + ErrorBound::relative(ERROR_OF_A_SELF_LOOP))
    }

    fn add(&self, sum: &mut [f64], weight: f64, values: &[f64]) {
        if weight > 0.0 {
            for (sum, value) in sum.iter_mut().zip(&values[..self.graph.lasting()]) {
                *sum += weight * value;
            }
        }
    }

    /// The values before the slice, for a prophetic scheduler: one that knows how many ticks the slice will have.
    pub fn prophetic(&self, after: &Estimate, meter: &mut Meter) -> Work<Estimate> {
        let (mut later, mut earlier) = (after.values.clone(), after.values.clone());
        let mut before = Estimate { values: vec![0.0; later.len()], error: after.error + self.ticks.error };
        for (count, &weight) in self.ticks.weights.iter().enumerate() {
            if count > 0 {
                before.error += self.tick(&mut later, &mut earlier, meter)?;
                std::mem::swap(&mut later, &mut earlier);
            }
            self.add(&mut before.values, weight, &later);
        }
        Ok(before)
    }

    /// The values before the slice, for a scheduler that knows only how many ticks have passed.
    pub fn counting(&self, after: &Estimate, meter: &mut Meter) -> Work<Estimate> {
        let mut before = Estimate { values: vec![0.0; after.values.len()], error: after.error + self.ticks.error };
        let mut later = before.values.clone();
        for (still_to_come, &weight) in self.ticks.weights.iter().rev().enumerate() {
            if still_to_come > 0 {
                std::mem::swap(&mut later, &mut before.values);
                before.error += self.tick(&mut later, &mut before.values, meter)?;
            }
            self.add(&mut before.values, weight, &after.values);
        }
        Ok(before)
    }
}
