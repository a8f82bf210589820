//! The chance of meeting the goal within a time: the *curve*, and the *staircase*, in which each delay takes exactly its mean.
//!
//! A scheduler may look at the clock here. So all methods go backwards: from what each node is worth with no time left,
//! to what it is worth with more and more.

mod graph;
mod poisson;
mod squaring;
mod staircase;
mod uniformisation;

pub(crate) use graph::TimedGraph;
pub(crate) use staircase::Stairs;
pub(crate) use uniformisation::Band;

use crate::budget::{Meter, Work, share};
use crate::number::Q;
use crate::solve::reward::{Amount, ExactBudget};

/// The widest that an interval for `within` should be.
pub(crate) const WITHIN_WIDTH: f64 = 1e-4;

/// It is exact for fixed delays, and where the deadline leaves no time or none is needed.
pub(super) fn within(graph: &TimedGraph, deadline: &Q, exact: &mut ExactBudget, meter: &mut Meter) -> Work<Amount> {
    if graph.has_fixed_delays || deadline.is_zero() || graph.clocks.is_empty() {
        if let Some(amount) =
            meter.attempt(meter.share(share::GUESS), |meter| graph.staircase_at(deadline, exact, meter))?
        {
            return Ok(amount);
        }
        return Ok(Amount::Between(graph.stairs(deadline, meter)?.last_bounds()));
    }
    Ok(Amount::Between(graph.curve(deadline.float(), 1, WITHIN_WIDTH, meter)?[1]))
}
