//! Deciding `eds` from both sides: spans cut at a horizon refute, and trees matched step by step confirm.

use super::{Forest, Merging, Method};
use crate::automaton::State;
use crate::budget::{Halt, Meter, Work, allowance, share};
use crate::number::Q;
use crate::relations::weak::roots_agree;

/// A verdict, and the arena that shows it.
pub(crate) struct Finding {
    pub equivalent: bool,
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
    let found = run(forest, looping.is_some(), &mut deepening, meter);
    found.map_err(|halt| Impasse {
        halt,
        looping,
        has_choice: deepening.has_choice,
        agreed: deepening.agreed.filter(Q::is_positive),
    })
}

fn looping_state(forest: &Forest) -> Option<String> {
    let states: Vec<Option<State>> = forest.trees.iter().map(|trees| trees.looping_state()).collect();
    let mut components =
        forest.pair.sides.iter().zip(&forest.indices).flat_map(|(side, indices)| side.components.iter().zip(indices));
    components.find_map(|(component, &index)| Some(component.names.name(states[index]?)))
}

fn run(forest: &mut Forest, has_loops: bool, deepening: &mut Deepening, meter: &mut Meter) -> Work<Finding> {
    let glance = if has_loops {
        meter.attempt(allowance::FIRST_HORIZONS, |meter| deepening.run(forest, meter))?
    } else {
        let size: usize = forest.trees.iter().map(|trees| trees.automaton.size()).sum();
        let allowance = allowance::ALL_SPANS.of(size);
        meter.attempt(meter.left(), |meter| judge(forest, Method::Spans(None), allowance, meter))?
    };
    if let Some(finding) = glance {
        return Ok(finding);
    }
    for merging in [Merging::Early, Merging::Late, Merging::BetweenChoices, Merging::None] {
        let found =
            meter.attempt(meter.share(share::STEPWISE), |meter| judge(forest, Method::Stepwise(merging), 0, meter))?;
        if let Some(finding) = found.filter(|finding| finding.equivalent) {
            return Ok(finding);
        }
    }

    meter.within(meter.share(share::HORIZON), |meter| deepening.run(forest, meter))
}

fn judge(forest: &mut Forest, method: Method, allowance: u64, meter: &mut Meter) -> Work<Finding> {
    let (arena, _) = forest.arena(&method, allowance, meter)?;
    Ok(Finding { equivalent: roots_agree(&arena.automaton, meter)?, method })
}

impl Deepening {
    fn run(&mut self, forest: &mut Forest, meter: &mut Meter) -> Work<Finding> {
        let enough = forest.conclusive_horizon();
        loop {
            let (method, before) = (Method::Spans(Some(self.next.clone())), meter.used());
            let (arena, survey) = forest.arena(&method, u64::MAX, meter)?;
            self.has_choice |= survey.has_choice;
            let equivalent = roots_agree(&arena.automaton, meter)?;
            let is_conclusive = !equivalent || !survey.has_choice && self.next >= enough;
            let Some(first_cut) = survey.first_cut.filter(|_| !is_conclusive) else {
                return Ok(Finding { equivalent, method });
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
