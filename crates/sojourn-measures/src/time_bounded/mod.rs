//! Time-bounded reachability. Over all bounds it is the *curve*, or the *staircase* if each delay takes its mean.
//!
//! Schedulers may depend on the time. So all methods work backwards, from the values with no time left.

mod fox_glynn;
mod graph;
mod slice;
mod squaring;
mod staircase;
mod state_elimination;
mod step_bounded;
mod uniformisation;

pub use graph::TimedGraph;
pub(super) use step_bounded::{with_clocks, within_steps};

use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort};

/// The widest that an interval for `within` should be.
pub const WITHIN_WIDTH: f64 = 1e-4;

/// The probability of the goal by `deadline`. Within the budget, it is exact for fixed delays, no delays or deadline 0.
pub(super) fn within(graph: &TimedGraph, deadline: &Q, effort: &mut Effort, meter: &mut Meter) -> Work<Amount> {
    let is_staircase = graph.has_fixed_delays || deadline.is_zero() || !graph.has_delays();
    if !is_staircase {
        let band = meter.within(effort.floats, |meter| graph.curve(deadline.float(), 1, WITHIN_WIDTH, meter))?;
        return Ok(Amount::Between(band[1]));
    }
    // Unrolling keeps every (node, time left) in memory, so it gets no more steps than reading a model does.
    if let Some(amount) = meter.attempt(allowance::VERDICT, |meter| graph.staircase_at(deadline, effort, meter))? {
        return Ok(amount);
    }
    Ok(Amount::Between(meter.within(effort.floats, |meter| graph.stairs(deadline, meter))?.last_bounds()))
}
