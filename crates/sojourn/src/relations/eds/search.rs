//! Deciding `eds` from both sides: spans cut at a horizon refute, and trees matched step by step confirm.

use super::{Forest, Merging, Method};
use crate::budget::{Halt, Meter, Work, allowance, share};
use crate::number::Q;
use crate::question::{Claim, Side};
use crate::relations::weak::compare_roots;

/// A verdict, and the arena that shows it.
pub(crate) struct Finding {
    pub claim: Claim,
    pub method: Method,
}

/// Neither side succeeded.
#[derive(Debug)]
pub(crate) struct Impasse {
    pub halt: Halt,
    /// The name of a state that a tree can pass twice.
    pub looping: Option<String>,
    pub has_choice: bool,
    /// No difference shows up to this duration.
    pub agreed: Option<Q>,
}

/// Moves the horizon out, in strides that about double the work.
#[derive(Default)]
struct Deepening {
    agreed: Option<Q>,
    next: Q,
    stride: Q,
    last_cost: u64,
    has_choice: bool,
}

pub(crate) fn search(forest: &mut Forest, meter: &mut Meter) -> Result<Finding, Impasse> {
    let looping = looping_state(forest);
    let mut deepening = Deepening::default();
    let found = run(forest, &mut deepening, meter);
    found.map_err(|halt| Impasse {
        halt,
        looping,
        has_choice: deepening.has_choice,
        agreed: deepening.agreed.filter(Q::is_positive),
    })
}

fn looping_state(forest: &Forest) -> Option<String> {
    for side in Side::BOTH {
        for (component, trees) in forest.pair.sides[side].components.iter().zip(forest.trees_of(side)) {
            if let Some(state) = trees.looping_state() {
                return Some(component.names.name(state));
            }
        }
    }
    None
}

/// First a look at the spans, which settles most small models. Then matching step by step, and last the horizon.
fn run(forest: &mut Forest, deepening: &mut Deepening, meter: &mut Meter) -> Work<Finding> {
    let glance = if forest.has_loops() {
        meter.attempt(allowance::FIRST_HORIZONS, |meter| deepening.run(forest, meter))?
    } else {
        let allowance = allowance::ALL_SPANS.of(forest.size());
        meter.attempt(meter.left(), |meter| judge(forest, Method::Spans(None), allowance, meter))?
    };
    if let Some(finding) = glance {
        return Ok(finding);
    }
    for merging in [Merging::Early, Merging::Late, Merging::BetweenChoices, Merging::None] {
        let found =
            meter.attempt(meter.share(share::STEPWISE), |meter| judge(forest, Method::Stepwise(merging), 0, meter))?;
        if let Some(finding) = found.filter(|finding| finding.claim == Claim::Equivalent) {
            return Ok(finding);
        }
    }

    meter.within(meter.share(share::HORIZON), |meter| deepening.run(forest, meter))
}

fn judge(forest: &mut Forest, method: Method, allowance: u64, meter: &mut Meter) -> Work<Finding> {
    let (arena, _) = forest.arena(&method, allowance, meter)?;
    Ok(Finding { claim: compare_roots(&arena.automaton, meter)?, method })
}

impl Deepening {
    fn run(&mut self, forest: &mut Forest, meter: &mut Meter) -> Work<Finding> {
        let enough = forest.conclusive_horizon();
        loop {
            let (method, before) = (Method::Spans(Some(self.next.clone())), meter.used());
            let (arena, survey) = forest.arena(&method, u64::MAX, meter)?;
            self.has_choice |= survey.has_choice;
            let claim = compare_roots(&arena.automaton, meter)?;
            let is_conclusive = claim == Claim::Different || !survey.has_choice && self.next >= enough;
            let Some(first_cut) = survey.first_cut.filter(|_| !is_conclusive) else {
                return Ok(Finding { claim, method });
            };
            let cost = meter.used() - before;
            if cost < 2 * self.last_cost {
                self.stride = (&self.stride * &Q::integer(2)).max(&first_cut - &self.next);
            } else if cost > 8 * self.last_cost {
                self.stride = &self.stride / &Q::integer(2);
            }
            let mut next = &self.next + &self.stride;
            if !survey.has_choice {
                next = next.min(enough.clone());
            }
            self.agreed = Some(std::mem::replace(&mut self.next, next.max(first_cut)));
            self.last_cost = cost;
        }
    }
}
