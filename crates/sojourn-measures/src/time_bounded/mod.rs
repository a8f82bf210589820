//! Time-bounded reachability. Over all bounds it is the *curve*, or the *staircase* if each delay takes its mean.
//!
//! Schedulers may depend on the time. So all methods work backwards, from the values with no time left.

mod curve;
mod error_bound;
mod fox_glynn;
mod geometric_tail;
mod graph;
mod laguerre;
mod staircase;
mod state_elimination;
mod step_bounded;
mod transient;
mod uniformisation;

pub use graph::TimedGraph;
pub use staircase::Cutoff;
pub(super) use staircase::unrolled;
pub(super) use step_bounded::{after_steps, with_clocks, within_steps};
pub(super) use transient::{at_time, cumulative};

use error_bound::{ErrorBound, UNDERFLOW};
use graph::{ENDS, MET, MISSED};
use sojourn_base::budget::{Halt, Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort, Node};

/// The widest that an interval should be, relative to its value: in general, and for `within` where there are choices.
pub const WIDTH: f64 = 1e-6;
pub const WIDTH_WITH_CHOICE: f64 = 1e-4;
/// The first try is good for a probability of at least this. A less likely goal takes a second.
const RARE: f64 = 1e-12;
/// A lower bound keeps this many digits. The errors of the methods lie beyond, so they do not make it fall with time.
const DIGITS: i32 = 9;

/// The probabilities of the goal by `deadline`. Within the budget, they are exact for fixed delays, no delays or deadline 0.
pub(super) fn within(graph: &TimedGraph, deadline: &Q, effort: &mut Effort, meter: &mut Meter) -> Work<Vec<Amount>> {
    let is_staircase = graph.has_fixed_delays || deadline.is_zero() || !graph.has_delays();
    if !is_staircase {
        return with_rates(graph, deadline, 1.0, 1.0, effort, meter);
    }
    // Unrolling keeps every (node, time left) in memory, so it gets no more steps than reading a model does.
    let cutoff = Cutoff { deadline, is_strict: false };
    match meter.attempt(allowance::VERDICT, |meter| graph.staircase_at(cutoff, effort, meter))? {
        Some(amounts) => Ok(amounts),
        None if graph.wanted.len() > 1 => Err(Halt::Budget),
        None => {
            Ok(vec![Amount::Between(meter.within(effort.floats, |meter| graph.stairs(deadline, meter))?.last_bounds())])
        }
    }
}

/// Intervals for the wanted values, none of which is above `most`. They get this `part` of the usual width.
fn with_rates(
    graph: &TimedGraph,
    deadline: &Q,
    most: f64,
    part: f64,
    effort: &Effort,
    meter: &mut Meter,
) -> Work<Vec<Amount>> {
    // A little is left for rounding.
    let relative = 0.98 * part * if graph.has_choice() { WIDTH_WITH_CHOICE } else { WIDTH };
    let bounds = |least: f64, meter: &mut Meter| {
        let width = ErrorBound { relative: 0.9 * relative, absolute: (0.1 * relative * least).max(10.0 * UNDERFLOW) };
        graph.bounds_at(deadline.float(), width, meter)
    };
    let found = meter.within(effort.floats, |meter| {
        let mut found = bounds(RARE * most, meter)?;
        let slots = graph.wanted.iter().zip(&found).filter(|((_, slot), _)| *slot >= ENDS);
        let rare =
            slots.map(|(_, bounds)| bounds).filter(|&&[low, high]| low < RARE * most && high - low > relative * low);
        if let Some(least) = rare.map(|[low, _]| *low).reduce(f64::min) {
            for ([low, high], [finer_low, finer_high]) in found.iter_mut().zip(bounds(least, meter)?) {
                (*low, *high) = (low.max(finer_low), high.min(finer_high));
            }
        }
        Work::Ok(found)
    })?;
    let amount = |(&(_, slot), [low, high]): (&(Node, usize), [f64; 2])| {
        let scale = 10f64.powi(DIGITS - 1 - low.max(UNDERFLOW).log10().floor() as i32);
        match slot {
            MISSED => Amount::Exact(Q::ZERO),
            MET => Amount::Exact(Q::ONE),
            _ => Amount::Between([low.min((low * scale).floor() / scale), high]),
        }
    };
    Ok(graph.wanted.iter().zip(found).map(amount).collect())
}
