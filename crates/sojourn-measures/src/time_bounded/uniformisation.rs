//! Time-bounded reachability by uniformisation: all clocks *tick* at one rate, and a slower one gets a self-loop.
//!
//! Time is cut into slices. With nondeterminism, each slice has two bounds (Unif+, by Butkova, Hatefi, Hermanns and
//! Krčál). A scheduler that only counts the ticks so far does no better than the optimum, and a prophetic one, which
//! knows how many will come, does no worse. The bounds converge as the rate grows and the slices shrink.

use super::graph::TimedGraph;
use super::slice::{Estimate, Slice};
use super::squaring::Matrix;
use sojourn_base::budget::{Halt, Meter, Work, cost};

/// The range of the expected number of ticks in a slice. Each refinement halves that number.
const MOST_TICKS: f64 = 2048.0;
const FEWEST_TICKS: f64 = 24.0;
/// The fraction of the wanted width that truncating the Poisson weights may cost, with and without choices.
const NEGLECTED_WITH_CHOICE: f64 = 1e-3;
const NEGLECTED: f64 = 1e-7;
/// The computation stops once the curve is within this fraction of the width of the unbounded probability.
const AT_THE_LIMIT: f64 = 1e-2;

/// A lower and an upper bound at each of some equally spaced times, from 0 on.
pub type Band = Vec<[f64; 2]>;

/// The uniformisation rate and the length of a slice, which together set the precision.
#[derive(Clone, Copy)]
struct Fineness {
    rate: f64,
    ticks_in_a_slice: f64,
}

/// A band that is being narrowed.
struct Curve<'g> {
    graph: &'g TimedGraph,
    /// The time from one point to the next.
    spacing: f64,
    width: f64,
    limit: f64,
    band: Band,
}

impl Curve<'_> {
    /// Narrows the band at `point` to the range of the estimates, and says whether the curve has reached its limit.
    /// Estimates for an earlier time (`is_at_point` is false) give only a lower bound.
    fn note(&mut self, point: usize, estimates: &mut [Estimate], is_at_point: bool, meter: &mut Meter) -> Work<bool> {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for Estimate { values, error } in estimates {
            let error = *error + self.graph.choose(values, meter)? + self.graph.rounding;
            (low, high) = (low.min(values[self.graph.start] - error), high.max(values[self.graph.start] + error));
        }
        if !(low.is_finite() && high.is_finite()) {
            return Err(Halt::Budget);
        }
        let [known_low, known_high] = &mut self.band[point];
        *known_low = known_low.max(low);
        if is_at_point {
            *known_high = known_high.min(high);
        }
        Ok(low >= self.limit - AT_THE_LIMIT * self.width)
    }

    fn by_slices(&mut self, fineness: Fineness, meter: &mut Meter) -> Work<()> {
        let (graph, points) = (self.graph, self.band.len() - 1);
        let slices = (fineness.rate * self.spacing / fineness.ticks_in_a_slice).ceil().max(1.0);
        let neglected = self.width * if graph.has_choice() { NEGLECTED_WITH_CHOICE } else { NEGLECTED };
        let slice = Slice::new(
            graph,
            fineness.rate,
            self.spacing / slices,
            (neglected / slices / points as f64).max(f64::EPSILON),
        );
        let start = Estimate { values: graph.at_deadline(), error: 0.0 };
        let mut estimates = vec![start; if graph.has_choice() { 2 } else { 1 }];
        for point in 1..=points {
            for done in 1..=slices as u64 {
                meter.pay(cost::FLOAT_PASS, slice.ticks.weights.len())?;
                estimates[0] = slice.prophetic(&estimates[0], meter)?;
                if let Some(counted) = estimates.get_mut(1) {
                    *counted = slice.counting(counted, meter)?;
                }
                if self.note(point, &mut estimates, done as f64 == slices, meter)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn by_squaring(&mut self, meter: &mut Meter) -> Work<()> {
        let matrix = Matrix::of_time(self.graph, self.spacing, meter)?;
        let mut estimate = [Estimate { values: self.graph.at_deadline(), error: 0.0 }];
        for point in 1..self.band.len() {
            estimate[0] = matrix.apply(&estimate[0], meter)?;
            self.note(point, &mut estimate, true, meter)?;
        }
        Ok(())
    }

    /// Makes both bounds monotone in time, as the probability is. Returns the greatest width of the band.
    fn make_monotone(&mut self) -> f64 {
        let last = self.band.len() - 1;
        for point in 1..=last {
            self.band[point][0] = self.band[point][0].max(self.band[point - 1][0]);
            self.band[last - point][1] = self.band[last - point][1].min(self.band[last - point + 1][1]);
        }
        self.band.iter().map(|[low, high]| high - low).fold(0.0, f64::max)
    }

    fn narrow(&mut self, meter: &mut Meter) -> Work<()> {
        let (graph, rate) = (self.graph, self.graph.fastest_rate());
        self.note(0, &mut [Estimate { values: graph.at_deadline(), error: 0.0 }], true, meter)?;
        let ticks = rate * self.spacing * (self.band.len() - 1) as f64;
        if !graph.has_delays() || !ticks.is_finite() {
            self.limit = if !graph.has_delays() { self.band[0][1] } else { graph.limit(meter)? };
            self.band[1..].fill([0.0, self.limit]);
            return Ok(());
        }
        if ticks > MOST_TICKS {
            self.limit = graph.limit(meter)?;
            self.band[1..].fill([0.0, self.limit]);
        }
        if Matrix::is_quicker(graph, ticks) {
            self.by_squaring(meter)?;
            if self.make_monotone() <= self.width || ticks * graph.size() as f64 > meter.left() as f64 {
                return Ok(());
            }
        }
        let mut fineness = Fineness { rate, ticks_in_a_slice: (rate * self.spacing).clamp(FEWEST_TICKS, MOST_TICKS) };
        loop {
            self.by_slices(fineness, meter)?;
            if self.make_monotone() <= self.width || !graph.has_choice() {
                return Ok(());
            }
            fineness = Fineness {
                rate: 2.0 * fineness.rate,
                ticks_in_a_slice: (fineness.ticks_in_a_slice / 2.0).max(FEWEST_TICKS),
            };
        }
    }
}

impl TimedGraph {
    /// Estimates whether the curve up to `horizon` can be computed on a budget of `steps`.
    pub fn can_afford(&self, horizon: f64, steps: u64) -> bool {
        let ticks = self.fastest_rate() * horizon;
        self.has_fixed_delays || Matrix::is_quicker(self, ticks) || ticks * (self.size() / 2) as f64 <= steps as f64
    }

    /// Bounds on the probability at time 0 and at `points` further times up to `horizon`. They are at most `width`
    /// apart, unless the budget runs out.
    pub fn curve(&self, horizon: f64, points: usize, width: f64, meter: &mut Meter) -> Work<Band> {
        let band = vec![[0.0, 1.0]; points + 1];
        let mut curve = Curve { graph: self, spacing: horizon / points as f64, width, limit: 1.0, band };
        meter.attempt(meter.left(), |meter| curve.narrow(meter))?;
        curve.make_monotone();
        Ok(curve.band)
    }
}
