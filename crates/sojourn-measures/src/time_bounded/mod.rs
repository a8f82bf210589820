//! The chance of meeting the goal within a time: the *curve*, and the *staircase*, in which each delay takes exactly its mean.
//!
//! A scheduler may look at the clock here. So all methods go backwards: from what each node is worth with no time left,
//! to what it is worth with more and more.

mod cycles;
mod graph;
mod poisson;
mod slice;
mod squaring;
mod staircase;
mod steps;
mod uniformisation;

pub use graph::TimedGraph;
pub(super) use steps::{with_clocks, within_steps};

use crate::mdp::{Amount, Effort};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;

/// The widest that an interval for `within` should be.
pub const WITHIN_WIDTH: f64 = 1e-4;

/// It is exact for fixed delays, and where the deadline leaves no time or none is needed.
pub(super) fn within(graph: &TimedGraph, deadline: &Q, effort: &mut Effort, meter: &mut Meter) -> Work<Amount> {
    let is_staircase = graph.has_fixed_delays || deadline.is_zero() || !graph.has_delays();
    if !is_staircase {
        let band = meter.within(effort.floats, |meter| graph.curve(deadline.float(), 1, WITHIN_WIDTH, meter))?;
        return Ok(Amount::Between(band[1]));
    }
    // Unrolling holds all moments in memory, so it gets no more steps than reading a model does.
    if let Some(amount) = meter.attempt(allowance::VERDICT, |meter| graph.staircase_at(deadline, effort, meter))? {
        return Ok(amount);
    }
    Ok(Amount::Between(meter.within(effort.floats, |meter| graph.stairs(deadline, meter))?.last_bounds()))
}
