//! Decides `eds` by a portfolio of methods, of which some can only refute and others only confirm.

use super::{Deepening, Forest, Merging, Method, Probe, find_probe, reduce};
use crate::weak::compare_roots;
use sojourn_base::automaton::Reduction;
use sojourn_base::budget::{Halt, Meter, Portion, Work, allowance, share};
use sojourn_base::number::Q;
use sojourn_base::question::{Claim, Side};

/// A verdict, and the arena that shows it.
pub struct SearchResult {
    pub claim: Claim,
    pub method: Method,
    /// The probe that shows the difference. `None` if the classes of that arena show the verdict.
    pub probe: Option<Probe>,
}

impl From<(Claim, Method)> for SearchResult {
    fn from((claim, method): (Claim, Method)) -> SearchResult {
        SearchResult { claim, method, probe: None }
    }
}

/// What is known when no method has reached a verdict.
#[derive(Debug)]
pub struct Impasse {
    pub halt: Halt,
    /// The name of a state that a tree can pass twice.
    pub looping: Option<String>,
    pub has_choice: bool,
    /// No difference shows up to this duration.
    pub agreed: Option<Q>,
}

pub fn search(forest: &mut Forest, meter: &mut Meter) -> Result<SearchResult, Impasse> {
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

/// One method of the portfolio. It gives `None` if it finishes without a verdict.
type Attempt = fn(&mut Forest, &mut Meter) -> Work<Option<SearchResult>>;

/// The methods in the order in which they are tried, each with its share of the budget.
const ATTEMPTS: [(Attempt, Portion); 9] = [
    (without_durations, share::HORIZON),
    (|forest, meter| confirm(forest, Method::PLAIN, meter), share::STEPWISE),
    (|forest, meter| confirm(forest, Method::Stepwise(Merging::Early), meter), share::STEPWISE),
    (by_probe, share::PROBES),
    (as_reduced, share::STEPWISE),
    (|forest, meter| confirm(forest, Method::Stepwise(Merging::Late), meter), share::STEPWISE),
    (|forest, meter| confirm(forest, Method::Stepwise(Merging::BetweenChoices), meter), share::STEPWISE),
    (|forest, meter| confirm(forest, Method::Laws, meter), share::LAWS),
    (by_recurrence, share::RECURRENCE),
];

/// First a look at the spans, which settles most small models. Then each of the attempts, and last the horizon.
fn run(forest: &mut Forest, deepening: &mut Deepening, meter: &mut Meter) -> Work<SearchResult> {
    let glance = if forest.has_loops() {
        meter.attempt(allowance::FIRST_HORIZONS, |meter| deepening.run(forest, meter).map(SearchResult::from))?
    } else {
        let allowance = allowance::ALL_SPANS.of(forest.size());
        meter.attempt(meter.left(), |meter| judge(forest, Method::Spans(None), allowance, meter))?
    };
    match glance {
        Some(finding) => Ok(finding),
        None => by_turns(forest, deepening, meter),
    }
}

/// The search after its first look at the spans.
pub fn by_turns(forest: &mut Forest, deepening: &mut Deepening, meter: &mut Meter) -> Work<SearchResult> {
    // All get a short turn before any gets a long one, so that a quick verdict does not wait for a slow failure.
    let mut open = ATTEMPTS.to_vec();
    for most in [allowance::SHORT_TURN.of(forest.size()), u64::MAX] {
        for (attempt, share) in std::mem::take(&mut open) {
            match meter.attempt(most.min(meter.share(share)), |meter| attempt(forest, meter))? {
                Some(Some(finding)) => return Ok(finding),
                Some(None) => {}
                None => open.push((attempt, share)),
            }
        }
        let steps = most.min(meter.share(share::HORIZON));
        match meter.within(steps, |meter| deepening.run(forest, meter)) {
            Err(halt) if halt == Halt::Stopped || most == u64::MAX => return Err(halt),
            Err(_) => {}
            Ok(found) => return Ok(found.into()),
        }
    }
    Err(Halt::Budget)
}

fn judge(forest: &mut Forest, method: Method, allowance: u64, meter: &mut Meter) -> Work<SearchResult> {
    let (arena, _) = forest.arena(&method, allowance, meter)?;
    Ok((compare_roots(&arena.automaton, meter)?, method).into())
}

/// Compares at horizon 0. A large pair with loops does not get that far within the allowance of the first look.
fn without_durations(forest: &mut Forest, meter: &mut Meter) -> Work<Option<SearchResult>> {
    if !forest.has_loops() {
        return Ok(None);
    }
    let finding = judge(forest, Method::Spans(Some(Q::ZERO)), u64::MAX, meter)?;
    Ok(Some(finding).filter(|finding| finding.claim == Claim::Different))
}

/// Accepts only "equivalent", since trees that do not match step by step may still have the same spans.
fn confirm(forest: &mut Forest, method: Method, meter: &mut Meter) -> Work<Option<SearchResult>> {
    Ok(Some(judge(forest, method, 0, meter)?).filter(|finding| finding.claim == Claim::Equivalent))
}

/// Gives each delay the length that it has in its component's reduction, so that a model matches its own reduction. Any
/// lengths would be sound, so the verdict does not rest on the reduction.
fn as_reduced(forest: &mut Forest, meter: &mut Meter) -> Work<Option<SearchResult>> {
    let mut waits = Vec::new();
    for trees in &forest.trees {
        let Reduction { automaton, map } = reduce(&trees.automaton, meter)?;
        let wait = |old| automaton.label(automaton.timed_transition(map.point(old)?)?).mean_duration();
        waits.push(trees.automaton.states().map(|old| wait(old).unwrap_or_default()).collect());
    }
    confirm(forest, Method::Stretched(waits.into()), meter)
}

fn by_probe(forest: &mut Forest, meter: &mut Meter) -> Work<Option<SearchResult>> {
    // Unrolling counts the transitions inside a tree, of which equivalent sides need not have equally many.
    if forest.pair.reach.is_some() {
        return Ok(None);
    }
    let probe = find_probe(&forest.arena(&Method::PLAIN, 0, meter)?.0, meter)?;
    Ok(probe.map(|probe| SearchResult { claim: Claim::Different, method: Method::PLAIN, probe: Some(probe) }))
}

fn by_recurrence(forest: &mut Forest, meter: &mut Meter) -> Work<Option<SearchResult>> {
    let horizon = forest.recurrence(meter)?;
    horizon.map(|horizon| judge(forest, Method::Spans(Some(horizon)), u64::MAX, meter)).transpose()
}
