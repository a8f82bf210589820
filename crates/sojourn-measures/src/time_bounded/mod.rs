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
mod uniformisation;

pub use graph::TimedGraph;
pub(super) use step_bounded::{with_clocks, within_steps};

use error_bound::{ErrorBound, UNDERFLOW};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort};

/// The widest that an interval should be, relative to its value: in general, and for `within` where there are choices.
pub const WIDTH: f64 = 1e-6;
pub const WIDTH_WITH_CHOICE: f64 = 1e-4;
/// The first try is good for a probability of at least this. A less likely goal takes a second.
const RARE: f64 = 1e-12;
/// A lower bound keeps this many digits. The errors of the methods lie beyond, so they do not make it fall with time.
const DIGITS: i32 = 9;

/// The probability of the goal by `deadline`. Within the budget, it is exact for fixed delays, no delays or deadline 0.
pub(super) fn within(graph: &TimedGraph, deadline: &Q, effort: &mut Effort, meter: &mut Meter) -> Work<Amount> {
    let is_staircase = graph.has_fixed_delays || deadline.is_zero() || !graph.has_delays();
    if !is_staircase {
        return meter.within(effort.floats, |meter| with_rates(graph, deadline.float(), meter)).map(Amount::Between);
    }
    // Unrolling keeps every (node, time left) in memory, so it gets no more steps than reading a model does.
    if let Some(amount) = meter.attempt(allowance::VERDICT, |meter| graph.staircase_at(deadline, effort, meter))? {
        return Ok(amount);
    }
    Ok(Amount::Between(meter.within(effort.floats, |meter| graph.stairs(deadline, meter))?.last_bounds()))
}

fn with_rates(graph: &TimedGraph, deadline: f64, meter: &mut Meter) -> Work<[f64; 2]> {
    // A little is left for rounding.
    let relative = 0.98 * if graph.has_choice() { WIDTH_WITH_CHOICE } else { WIDTH };
    let mut bounds = |least: f64| {
        let width = ErrorBound { relative: 0.9 * relative, absolute: (0.1 * relative * least).max(10.0 * UNDERFLOW) };
        graph.band(deadline, 1, width, meter).map(|band| band[1])
    };
    let [mut low, mut high] = bounds(RARE)?;
    if low < RARE && high - low > relative * low {
        let [finer_low, finer_high] = bounds(low)?;
        (low, high) = (low.max(finer_low), high.min(finer_high));
    }
    let scale = 10f64.powi(DIGITS - 1 - low.max(UNDERFLOW).log10().floor() as i32);
    Ok([low.min((low * scale).floor() / scale), high])
}
