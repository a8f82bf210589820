//! Comparing spans up to a horizon that moves out.

use super::{Forest, Method};
use crate::weak::compare_roots;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::question::Claim;

/// Iterative deepening of the horizon. Each increment is chosen to about double the work.
#[derive(Default)]
pub struct Deepening {
    /// No difference shows up to this duration.
    pub(super) agreed: Option<Q>,
    pub(super) has_choice: bool,
    next: Q,
    increment: Q,
    last_cost: u64,
}

impl Deepening {
    /// Goes on from where it was stopped, until a horizon shows a verdict.
    pub fn run(&mut self, forest: &mut Forest, meter: &mut Meter) -> Work<(Claim, Method)> {
        let enough = forest.conclusive_horizon();
        loop {
            let (method, before) = (Method::Spans(Some(self.next.clone())), meter.used());
            let (arena, survey) = forest.arena(&method, u64::MAX, meter)?;
            self.has_choice |= survey.has_choice;
            let claim = compare_roots(&arena.automaton, meter)?;
            let is_conclusive = claim == Claim::Different || !survey.has_choice && self.next >= enough;
            let Some(first_cut) = survey.first_cut.filter(|_| !is_conclusive) else {
                return Ok((claim, method));
            };
            let cost = meter.used() - before;
            if cost < 2 * self.last_cost {
                self.increment = (&self.increment * &Q::integer(2)).max(&first_cut - &self.next);
            } else if cost > 8 * self.last_cost {
                self.increment = &self.increment / &Q::integer(2);
            }
            let mut next = &self.next + &self.increment;
            if !survey.has_choice {
                next = next.min(enough.clone());
            }
            self.agreed = Some(std::mem::replace(&mut self.next, next.max(first_cut)));
            self.last_cost = cost;
        }
    }
}
