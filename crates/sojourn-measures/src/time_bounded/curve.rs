//! Bounds on time-bounded reachability at equally spaced times: by uniformisation, or by long steps if the model is stiff.

use super::error_bound::{ErrorBound, Estimate};
use super::geometric_tail::GeometricTail;
use super::graph::TimedGraph;
use super::laguerre::Resolvent;
use super::uniformisation::{SPARE_RATE, Slice};
use sojourn_base::budget::{Halt, Meter, Work, cost, share};

/// The expected number of ticks in a slice: without choices, and with them at first and at the finest.
const MOST_TICKS: f64 = 16_384.0;
const FIRST_TICKS: f64 = 256.0;
const FEWEST_TICKS: f64 = 12.0;
/// One refinement aims to make the band this much narrower than it must be, and at most `MOST_GAIN` times narrower.
const SPARE_GAIN: f64 = 1.5;
const MOST_GAIN: f64 = 400.0;
/// From this many ticks on, it is worth knowing the limit of the curve.
const LATE: f64 = 2000.0;
/// A model is stiff if uniformisation needs this many ticks. Long steps may then take a part of what those would.
const STIFF: f64 = 20_000.0;
const PART_FOR_STEPS: f64 = 0.5;
/// No more ticks than this are looked at. A later time has the same lower bound.
const LAST_TICK: f64 = 1e30;
/// A step is no shorter than this fraction of the time so far, so that their sum is exact.
const SHORTEST_STEP: f64 = 1e-14;
/// The fraction of the absolute width that truncating the Poisson weights may cost, and that one long step may.
const NEGLECTED: f64 = 1e-2;
const TO_A_STEP: f64 = 1e-5;
/// Longer Poisson tails cost little. So while nothing is known of a value, they are good for one this much smaller.
const UNKNOWN: f64 = 1e-20;
/// The relative error of one long step. Each digit costs just a term or two more.
const STEP_ERROR: f64 = 1e-13;
/// The computation stops once the curve is this near the unbounded probability, relative to that.
const AT_THE_LIMIT: f64 = 5e-10;

/// A lower and an upper bound at each of some equally spaced times, from 0 on.
pub type Band = Vec<[f64; 2]>;

/// The uniformisation rate and the length of a slice, which together set the precision.
#[derive(Clone, Copy)]
struct Fineness {
    rate: f64,
    ticks_in_a_slice: f64,
}

/// The greatest that is no more than `number`.
fn power_of_two(number: f64) -> f64 {
    f64::from_bits(number.to_bits() >> (f64::MANTISSA_DIGITS - 1) << (f64::MANTISSA_DIGITS - 1))
}

impl Fineness {
    /// For a band that is narrower by this factor. Its width goes with the ticks in a slice over the square of the rate,
    /// and shorter slices cost less than a higher rate.
    fn finer(self, gain: f64) -> Fineness {
        let ticks_in_a_slice = (self.ticks_in_a_slice / gain).max(FEWEST_TICKS);
        Fineness {
            rate: self.rate * (gain * ticks_in_a_slice / self.ticks_in_a_slice).sqrt().max(1.0),
            ticks_in_a_slice,
        }
    }
}

/// A band that is being narrowed.
struct Curve<'g> {
    graph: &'g TimedGraph,
    /// The time from one point to the next. If it `is_cut`, the real one is longer.
    spacing: f64,
    is_cut: bool,
    width: ErrorBound,
    limit: f64,
    band: Band,
    /// If present, the aim is bounds on each wanted slot at the one time `spacing`, and values need not grow with time.
    at_end: Option<Band>,
}

impl Curve<'_> {
    /// Narrows the band at `point` to the range of the estimates, and says whether the curve has reached its limit.
    /// Estimates for an earlier time (`is_at_point` is false) give only a lower bound.
    fn note(&mut self, point: usize, estimates: &mut [Estimate], is_at_point: bool, meter: &mut Meter) -> Work<bool> {
        let mut errors = Vec::new();
        for Estimate { values, error } in &mut *estimates {
            errors.push(*error + self.graph.choose(values, meter)?);
        }
        let range = |slot: usize| {
            let each = estimates.iter().zip(&errors).map(|(estimate, error)| error.around(estimate.values[slot]));
            each.fold([1f64, 0f64], |[low, high], [least, most]| [low.min(least), high.max(most)])
        };
        if let Some(bounds) = &mut self.at_end {
            for ([low, high], &(_, slot)) in bounds.iter_mut().zip(&self.graph.wanted) {
                let [least, most] = if point == 1 && is_at_point && !self.is_cut { range(slot) } else { break };
                (*low, *high) = (low.max(least), high.min(most));
            }
            return Ok(false);
        }
        let [low, high] = range(self.graph.start);
        let [known_low, known_high] = &mut self.band[point];
        // Near the limit, more time may add more error than probability.
        let has_peaked = low <= *known_low && self.limit - *known_low <= self.width.of(*known_low);
        *known_low = known_low.max(low);
        if is_at_point && !self.is_cut {
            *known_high = known_high.min(high);
        }
        Ok(has_peaked || self.limit - low <= AT_THE_LIMIT * low + NEGLECTED * self.width.absolute)
    }

    /// With choices, each slice has two bounds (Unif+, by Butkova, Hatefi, Hermanns and Krčál). A scheduler that only
    /// counts the ticks so far does no better than the optimum, and a prophetic one, which knows how many will come, does
    /// no worse. The bounds converge as the rate grows and the slices shrink.
    fn by_slices(&mut self, fineness: Fineness, meter: &mut Meter) -> Work<()> {
        let (graph, points) = (self.graph, self.band.len() - 1);
        let slices = (fineness.rate * self.spacing / fineness.ticks_in_a_slice).ceil().max(1.0);
        let is_unknown = self.band[1][0] == 0.0 && self.width.relative > 0.0;
        let width = if is_unknown { UNKNOWN * self.width.absolute } else { self.width.of(self.band[1][0]) };
        let neglected = NEGLECTED * width / slices / points as f64;
        let slice = Slice::new(graph, fineness.rate, self.spacing / slices, neglected);
        let mut estimates = vec![graph.at_deadline(); if graph.has_choice() { 2 } else { 1 }];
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

    fn by_tail(&mut self, rate: f64, meter: &mut Meter) -> Work<()> {
        let Some(tail) = GeometricTail::new(self.graph, rate, rate * self.spacing, meter)? else { return Ok(()) };
        for (point, [low, high]) in self.band.iter_mut().enumerate().skip(1) {
            let [least, most] = tail.bounds(rate * self.spacing * point as f64);
            (*low, *high) = (low.max(least), if self.is_cut { *high } else { high.min(most) });
        }
        Ok(())
    }

    /// Steps double while they are easy, and halve where they fail, as they do where the best choice changes.
    fn by_long_steps(&mut self, meter: &mut Meter) -> Work<()> {
        let (graph, spacing) = (self.graph, self.spacing);
        let tolerance = ErrorBound { relative: STEP_ERROR, absolute: TO_A_STEP * self.width.absolute };
        let (mut estimate, mut last, mut longest) =
            ([graph.at_deadline()], None::<Resolvent>, graph.fastest_rate().recip());
        // Steps are powers of two at first, so that a later deadline repeats the steps, and the bounds, of an earlier one.
        let (first, mut begun) = (power_of_two(spacing), 0.0);
        // Values that grow from zero need many short steps. Without choices, uniformisation gets past that sooner.
        if !graph.has_choice() {
            let rate = SPARE_RATE * graph.fastest_rate();
            begun = power_of_two(STIFF / 2.0 / rate).min(first / 2.0);
            estimate[0] = Slice::new(graph, rate, begun, tolerance.absolute).prophetic(&estimate[0], meter)?;
            longest = begun / 8.0;
        }
        graph.choose(&mut estimate[0].values, meter)?;
        let later = (2..self.band.len()).map(|point| (spacing, point, true));
        let legs = [(first, 1, first == spacing), (spacing - first, 1, true)].into_iter().chain(later);
        for (leg, point, ends_at_point) in legs.filter(|&(leg, ..)| leg > 0.0) {
            // Both count in legs, and a step is a power of two.
            let (mut time, mut step) = (std::mem::take(&mut begun) / leg, 1.0);
            while time < 1.0 {
                while step * leg > longest {
                    step /= 2.0;
                }
                let (length, policy) = (step * leg, graph.best_rows(&estimate[0].values));
                if step <= SHORTEST_STEP * time || !length.is_normal() {
                    return Err(Halt::Budget);
                }
                let resolvent = match last.take() {
                    Some(same) if same.length == length && same.policy == policy => same,
                    other => Resolvent::new(graph, length, policy, other, meter)?,
                };
                let Some(mut stepped) = last.insert(resolvent).step(&estimate[0], tolerance, meter)? else {
                    longest = length / 2.0;
                    continue;
                };
                // The error of a step is relative to the values before it, which may have fallen since.
                if !graph.finals.is_empty() {
                    let added = stepped.estimate.error.relative - estimate[0].error.relative;
                    stepped.estimate.error.absolute += added;
                }
                (estimate, time) = ([stepped.estimate], time + step);
                if self.note(point, &mut estimate, ends_at_point && time == 1.0, meter)? {
                    return Ok(());
                }
                if stepped.was_easy && (time == 1.0 || (time / step / 2.0).fract() == 0.0) {
                    (step, longest) = (2.0 * step, longest.max(2.0 * length));
                }
            }
        }
        Ok(())
    }

    /// Makes both bounds monotone in time, as the probability is. Says how many times too wide the band then is.
    fn make_monotone(&mut self) -> f64 {
        let too_wide = |&[low, high]: &[f64; 2]| (high - low) / self.width.of(low);
        if let Some(bounds) = &self.at_end {
            return bounds.iter().map(too_wide).fold(0.0, f64::max);
        }
        let last = self.band.len() - 1;
        for point in 1..=last {
            self.band[point][0] = self.band[point][0].max(self.band[point - 1][0]);
            self.band[last - point][1] = self.band[last - point][1].min(self.band[last - point + 1][1]);
        }
        self.band[1..].iter().map(too_wide).fold(0.0, f64::max)
    }

    fn narrow(&mut self, meter: &mut Meter) -> Work<()> {
        let (graph, rate) = (self.graph, SPARE_RATE * self.graph.fastest_rate());
        self.note(0, &mut [graph.at_deadline()], true, meter)?;
        if rate * self.spacing > LAST_TICK {
            (self.spacing, self.is_cut) = (LAST_TICK / rate, true);
        }
        let ticks = rate * self.spacing * (self.band.len() - 1) as f64;
        if self.at_end.is_some() && !ticks.is_normal() {
            self.note(1, &mut [graph.at_deadline()], true, meter)?;
        } else if self.at_end.is_none() && (ticks > LATE || !ticks.is_normal()) {
            self.limit = if graph.has_delays() { graph.limit(meter)? } else { self.band[0][1] };
            self.band[1..].fill([0.0, self.limit]);
        }
        if !ticks.is_normal() {
            return Ok(());
        }
        if graph.is_stiff(ticks) {
            if !graph.has_choice() && self.at_end.is_none() {
                meter.attempt(meter.share(share::GEOMETRIC_TAIL), |meter| self.by_tail(rate, meter))?;
                if self.make_monotone() <= 1.0 {
                    return Ok(());
                }
            }
            let by_ticks = graph.cost_of(ticks);
            let steps = meter.share(share::LONG_STEPS).min((PART_FOR_STEPS * by_ticks) as u64);
            let has_ended = meter.attempt(steps, |meter| self.by_long_steps(meter))?.is_some();
            if self.make_monotone() <= 1.0 || has_ended && by_ticks > meter.left() as f64 {
                return Ok(());
            }
        }
        let most = if graph.has_choice() { FIRST_TICKS } else { MOST_TICKS };
        let mut fineness = Fineness { rate, ticks_in_a_slice: (rate * self.spacing).clamp(FEWEST_TICKS, most) };
        loop {
            self.by_slices(fineness, meter)?;
            let excess = self.make_monotone();
            if excess <= 1.0 || !graph.has_choice() {
                return Ok(());
            }
            fineness = fineness.finer((SPARE_GAIN * excess).clamp(2.0, MOST_GAIN));
        }
    }
}

impl TimedGraph {
    fn is_stiff(&self, ticks: f64) -> bool {
        ticks > STIFF && !self.has_cycles()
    }

    /// The least steps that uniformisation takes.
    fn cost_of(&self, ticks: f64) -> f64 {
        ticks * cost::FLOAT_PASS.of(self.size() / 2) as f64 * if self.has_choice() { 2.0 } else { 1.0 }
    }

    /// Estimates whether the curve up to `horizon` can be computed on a budget of `steps`.
    pub fn can_afford(&self, horizon: f64, steps: u64) -> bool {
        let ticks = self.fastest_rate() * horizon;
        self.has_fixed_delays || self.cost_of(if self.is_stiff(ticks) { STIFF } else { ticks }) <= steps as f64
    }

    /// Bounds on the probability at time 0 and at `points` further times up to `horizon`. They are at most `width`
    /// apart, unless the budget runs out.
    pub fn curve(&self, horizon: f64, points: usize, width: f64, meter: &mut Meter) -> Work<Band> {
        Ok(self.narrowed(horizon, points, ErrorBound { relative: 0.0, absolute: width }, None, meter)?.band)
    }

    /// Bounds on the value of each wanted slot at one time.
    pub(super) fn bounds_at(&self, time: f64, width: ErrorBound, meter: &mut Meter) -> Work<Band> {
        let is_curve = self.wanted.len() == 1 && self.finals.is_empty();
        let at_end = (!is_curve).then(|| vec![[0.0, 1.0]; self.wanted.len()]);
        let curve = self.narrowed(time, 1, width, at_end, meter)?;
        Ok(curve.at_end.unwrap_or_else(|| vec![curve.band[1]]))
    }

    fn narrowed(
        &self,
        horizon: f64,
        points: usize,
        width: ErrorBound,
        at_end: Option<Band>,
        meter: &mut Meter,
    ) -> Work<Curve<'_>> {
        let (spacing, band) = (horizon / points as f64, vec![[0.0, 1.0]; points + 1]);
        let mut curve = Curve { graph: self, spacing, is_cut: false, width, limit: 1.0, band, at_end };
        meter.attempt(meter.left(), |meter| curve.narrow(meter))?;
        curve.make_monotone();
        Ok(curve)
    }
}
