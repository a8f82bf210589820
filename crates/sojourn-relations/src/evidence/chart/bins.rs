//! The durations of a wait in bins, in floats, for when they are too many to list.
//!
//! Time runs on a grid that is far finer than the bins. Each delay is rounded up or down to it at random, with the odds
//! that keep its mean. Loops of delays that are shorter than a tick are solved and not run, so the work does not grow
//! with the number of rounds. Mass near the edge of a bin may land in its neighbour.

use super::flow::{FlowRow, Visits};
use super::wait::Wait;
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Sorting;
use sojourn_base::solve::Sccs;
use std::ops::RangeInclusive;

/// The range has at most about so many bins, and at least 2/5 as many.
const BINS: usize = 50;
/// A bin has as many ticks as `BINNING_WORK` operations allow for the whole range, within these bounds.
const TICKS_OF_BIN: RangeInclusive<usize> = 8..=128;
const BINNING_WORK: usize = 30_000_000;
/// The search for the range looks at grids of `COARSE_TICKS`, until the range takes up `ENOUGH_TICKS` of one.
const COARSE_TICKS: usize = 200;
const ENOUGH_TICKS: usize = 20;

/// A wait in floats. Its nodes are sorted so that only the branches on cycles lead back, and the first is its start.
pub(super) struct FloatChain {
    delays: Vec<f64>,
    branches: Vec<Vec<(usize, f64)>>,
    /// The nodes in which it ends, each with its number in the wait.
    pub ends: Vec<(usize, State)>,
}

impl FloatChain {
    pub fn new(wait: &Wait) -> FloatChain {
        let sccs = Sccs::new(&wait.chain.graph(|_, _| true));
        let mut order: Vec<State> = wait.chain.states().collect();
        order.order_by_key(|&node| std::cmp::Reverse(sccs.of[node]));
        let mut rank = vec![0; order.len()];
        for (at, &node) in order.iter().enumerate() {
            rank[node] = at;
        }
        let branches = |&node: &State| wait.successors(node).map(|(next, mass)| (rank[next], mass.float())).collect();
        FloatChain {
            delays: order.iter().map(|&node| wait.delay(node).map_or(0.0, |delay| delay.float())).collect(),
            branches: order.iter().map(branches).collect(),
            ends: order.iter().copied().enumerate().filter(|&(_, node)| wait.end(node).is_some()).collect(),
        }
    }

    /// The visits within one tick, if each node lets only this share of its mass go on at once.
    fn visits(&self, at_once: impl Fn(f64) -> (f64, f64), meter: &mut Meter) -> Work<Visits> {
        let row = |(&delay, branches): (&f64, &Vec<(usize, f64)>)| {
            let (now, later) = if branches.is_empty() { (0.0, 1.0) } else { at_once(delay) };
            let branches = branches.iter().filter(|_| now > 0.0).map(|&(next, mass)| (next, now * mass));
            FlowRow { branches: branches.collect(), leak: later }
        };
        Visits::new(self.delays.iter().zip(&self.branches).map(row).collect(), meter)
    }

    fn start(&self) -> Vec<f64> {
        (0..self.delays.len()).map(|node| f64::from(node == 0)).collect()
    }

    /// The mean duration.
    pub fn mean(&self, meter: &mut Meter) -> Work<f64> {
        let mut visits = self.start();
        self.visits(|_| (1.0, 0.0), meter)?.solve(&mut visits);
        Ok(visits.iter().zip(&self.delays).map(|(visits, delay)| visits * delay).sum())
    }

    /// The time by which the mass `wanted` has ended, roughly and from above. It must be less than `bound`.
    pub fn quantile(&self, wanted: f64, mut bound: f64, meter: &mut Meter) -> Work<f64> {
        loop {
            let tick = bound / COARSE_TICKS as f64;
            let (mut run, mut ended, mut ticks) = (GridRun::new(self, tick, COARSE_TICKS, meter)?, 0.0, 0);
            while ended < wanted && ticks < COARSE_TICKS {
                ended += run.advance(1, meter)?.iter().sum::<f64>();
                ticks += 1;
            }
            bound = tick * ticks as f64;
            if ticks >= ENOUGH_TICKS || !tick.is_normal() {
                return Ok(bound);
            }
            bound *= 2.0;
        }
    }

    /// Bins of this width, one after the other. Each has the mass of each of the chain's ends.
    pub fn bins(&self, width: f64, meter: &mut Meter) -> Work<impl FnMut(&mut Meter) -> Work<Vec<f64>> + use<'_>> {
        let size = self.branches.iter().map(Vec::len).sum::<usize>() + self.delays.len();
        let ticks = (BINNING_WORK / BINS / size).clamp(*TICKS_OF_BIN.start(), *TICKS_OF_BIN.end());
        let mut run = GridRun::new(self, width / ticks as f64, MOST_BINS * ticks, meter)?;
        Ok(move |meter: &mut Meter| run.advance(ticks, meter))
    }
}

/// No chart has more, even if the range was estimated too low.
pub(super) const MOST_BINS: usize = 2 * BINS;

/// The least of 1, 2 and 5 times a power of ten of which [`BINS`] cover the range.
pub(super) fn bin_width(range: f64) -> f64 {
    let least = range / BINS as f64;
    let power = 10f64.powi(least.log10().floor() as i32);
    [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&width| width >= least).unwrap_or(10.0 * power)
}

/// A chain that runs on a grid.
struct GridRun<'c> {
    chain: &'c FloatChain,
    visits: Visits,
    lines: Vec<DelayLine>,
    /// The mass that comes to each node in the coming tick.
    inflow: Vec<f64>,
    now: usize,
}

/// The mass that waits in one node. It takes `whole` ticks, and with probability `fraction` one more.
struct DelayLine {
    node: usize,
    whole: usize,
    fraction: f64,
    /// A ring, by the tick at which the mass goes on.
    due: Vec<f64>,
}

impl<'c> GridRun<'c> {
    /// It is right for the first `most` ticks.
    fn new(chain: &'c FloatChain, tick: f64, most: usize, meter: &mut Meter) -> Work<GridRun<'c>> {
        let in_ticks = |delay: f64| (delay / tick).min(most as f64 + 1.0);
        let at_once = |delay: f64| (1.0 - in_ticks(delay).min(1.0), in_ticks(delay).min(1.0));
        let mut lines = Vec::new();
        for (node, &delay) in chain.delays.iter().enumerate().filter(|&(_, &delay)| delay > 0.0) {
            let (whole, fraction) = (in_ticks(delay) as usize, in_ticks(delay).fract());
            meter.pay(cost::TICK, whole)?;
            lines.push(DelayLine { node, whole, fraction, due: vec![0.0; whole + 2] });
        }
        Ok(GridRun { chain, visits: chain.visits(at_once, meter)?, lines, inflow: chain.start(), now: 0 })
    }

    /// The mass that each end gets in the next so many ticks.
    fn advance(&mut self, ticks: usize, meter: &mut Meter) -> Work<Vec<f64>> {
        let mut ended = vec![0.0; self.chain.ends.len()];
        for now in self.now..self.now + ticks {
            meter.pay(cost::TICK, self.visits.size() + self.inflow.len() + 4 * self.lines.len())?;
            let mut visits = std::mem::replace(&mut self.inflow, vec![0.0; self.chain.delays.len()]);
            self.visits.solve(&mut visits);
            for (mass, &(node, _)) in ended.iter_mut().zip(&self.chain.ends) {
                *mass += visits[node];
            }
            for DelayLine { node, whole, fraction, due } in &mut self.lines {
                let length = due.len();
                // What waits for no tick at all is among the visits already.
                if *whole > 0 {
                    due[(now + *whole) % length] += visits[*node] * (1.0 - *fraction);
                }
                due[(now + *whole + 1) % length] += visits[*node] * *fraction;
                let going = std::mem::take(&mut due[(now + 1) % length]);
                for &(next, probability) in &self.chain.branches[*node] {
                    self.inflow[next] += going * probability;
                }
            }
        }
        self.now += ticks;
        Ok(ended)
    }
}
