//! The curve, by uniformisation: all clocks tick at one rate, and a slower one often stays where it is.
//!
//! Time is cut into slices. With choices, each slice has two bounds (Unif+, by Butkova, Hatefi, Hermanns and Krčál). A
//! scheduler that only counts the ticks so far does no better than the best, and one that knows how many are to come does
//! no worse. They come closer as the rate grows and the slices shrink.

use super::graph::TimedGraph;
use super::slice::{Estimate, Slice};
use super::squaring::Matrix;
use sojourn_base::budget::{Halt, Meter, Work, cost};

/// A slice has about this many ticks at first, and no fewer than this in the end.
const MOST_TICKS: f64 = 2048.0;
const FEWEST_TICKS: f64 = 24.0;
/// The shares of the wanted width that cut-off Poisson weights may take, with and without choices.
const NEGLECTED_WITH_CHOICE: f64 = 1e-3;
const NEGLECTED: f64 = 1e-7;
/// The curve ends once it is this share of the width below its limit.
const AT_THE_LIMIT: f64 = 1e-2;

/// A lower and an upper bound at each of some equally spaced times, from 0 on.
pub type Band = Vec<[f64; 2]>;

/// How finely a curve is worked out.
#[derive(Clone, Copy)]
struct Grain {
    rate: f64,
    ticks_in_a_slice: f64,
}

/// A band that is being narrowed.
struct Curve<'g> {
    graph: &'g TimedGraph,
    /// The time from one point to the next.
    stride: f64,
    width: f64,
    limit: f64,
    band: Band,
}

impl Curve<'_> {
    /// Narrows the band at one point, and says whether it is now at its limit. The true value lies between the estimates.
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

    fn by_slices(&mut self, grain: Grain, meter: &mut Meter) -> Work<()> {
        let (graph, points) = (self.graph, self.band.len() - 1);
        let slices = (grain.rate * self.stride / grain.ticks_in_a_slice).ceil().max(1.0);
        let neglected = self.width * if graph.has_choice() { NEGLECTED_WITH_CHOICE } else { NEGLECTED };
        let slice =
            Slice::new(graph, grain.rate, self.stride / slices, (neglected / slices / points as f64).max(f64::EPSILON));
        let start = Estimate { values: graph.at_deadline(), error: 0.0 };
        let mut estimates = vec![start; if graph.has_choice() { 2 } else { 1 }];
        for point in 1..=points {
            for done in 1..=slices as u64 {
                meter.pay(cost::FLOAT_PASS, slice.ticks.weights.len())?;
                estimates[0] = slice.foreseeing(&estimates[0], meter)?;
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
        let matrix = Matrix::of_time(self.graph, self.stride, meter)?;
        let mut estimate = [Estimate { values: self.graph.at_deadline(), error: 0.0 }];
        for point in 1..self.band.len() {
            estimate[0] = matrix.apply(&estimate[0], meter)?;
            self.note(point, &mut estimate, true, meter)?;
        }
        Ok(())
    }

    /// A chance only grows with time.
    fn tidy(&mut self) -> f64 {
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
        let ticks = rate * self.stride * (self.band.len() - 1) as f64;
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
            if self.tidy() <= self.width || ticks * graph.size() as f64 > meter.left() as f64 {
                return Ok(());
            }
        }
        let mut grain = Grain { rate, ticks_in_a_slice: (rate * self.stride).clamp(FEWEST_TICKS, MOST_TICKS) };
        loop {
            self.by_slices(grain, meter)?;
            if self.tidy() <= self.width || !graph.has_choice() {
                return Ok(());
            }
            grain =
                Grain { rate: 2.0 * grain.rate, ticks_in_a_slice: (grain.ticks_in_a_slice / 2.0).max(FEWEST_TICKS) };
        }
    }
}

impl TimedGraph {
    /// Whether the curve up to the horizon may take no more than so many steps.
    pub fn can_afford(&self, horizon: f64, steps: u64) -> bool {
        let ticks = self.fastest_rate() * horizon;
        self.has_fixed_delays || Matrix::is_quicker(self, ticks) || ticks * (self.size() / 2) as f64 <= steps as f64
    }

    /// The chance at time 0 and at so many further `points` up to the horizon. The band is at most this wide, unless the
    /// steps run out.
    pub fn curve(&self, horizon: f64, points: usize, width: f64, meter: &mut Meter) -> Work<Band> {
        let band = vec![[0.0, 1.0]; points + 1];
        let mut curve = Curve { graph: self, stride: horizon / points as f64, width, limit: 1.0, band };
        meter.attempt(meter.left(), |meter| curve.narrow(meter))?;
        curve.tidy();
        Ok(curve.band)
    }
}
