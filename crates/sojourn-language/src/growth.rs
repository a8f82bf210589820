//! Names the process parameter that makes a component too large, since the usual cause is a forgotten bound.

use crate::pumping::{Partners, pump};
use crate::term::{ProcessTerm, TermId, Terms};
use sojourn_base::budget::Halt;
use sojourn_base::collections::Set;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::text::{RawDiagnostic, quoted};

/// A process parameter counts as growing if it takes `MANY_VALUES` values among the latest `RECENT_TERMS` terms.
const RECENT_TERMS: usize = 20_000;
const MANY_VALUES: usize = 50;
/// So many of the latest calls are tried as the start of an endless loop.
const MOST_STARTS: usize = 8;

/// Terms, the latest first.
type Recent<'a> = &'a mut dyn Iterator<Item = TermId>;

/// The error for a model that has outgrown a limit. It names the parameter that takes the most values of late.
pub(crate) fn suspicion(terms: &Terms, recent: Recent, halt: Halt) -> RawDiagnostic {
    let calls = recent_calls(terms, recent);
    let Some(&(definition, arguments)) = calls.first().filter(|_| halt != Halt::Stopped) else { return halt.into() };
    let count = |&position: &usize| {
        let own = calls.iter().filter(|&&(other, _)| other == definition);
        own.map(|(_, arguments)| arguments[position].0).collect::<Set<u32>>().len()
    };
    let growing = (0..arguments.len()).rev().max_by_key(count).filter(|position| count(position) >= MANY_VALUES);
    let Some(position) = growing else { return halt.into() };
    let cause = format!("may have no bound, and {}", halt.cause());
    blame(terms, definition, position, &terms.numbers[arguments[position]], &cause).option_hint(halt.remedy())
}

/// The error for a component without partners, if its text proves that it has infinitely many states.
pub(crate) fn endless_alone(terms: &Terms, recent: Recent) -> Option<RawDiagnostic> {
    recent_calls(terms, recent).into_iter().take(MOST_STARTS).find_map(|call| endless(terms, call, Partners::None))
}

/// As [`endless_alone`], for a component whose network lets time pass while it is in `state`.
pub(crate) fn endless_in_network(terms: &Terms, state: TermId) -> Option<RawDiagnostic> {
    endless(terms, call_of(terms, state)?, Partners::Some)
}

/// The definition and the arguments of a call, or of the call that a term is the body of.
pub(crate) fn call_of(terms: &Terms, term: TermId) -> Option<(usize, &[NumberId])> {
    [Some(term), terms.notes[term].twin].into_iter().flatten().find_map(|term| match terms.get(term) {
        ProcessTerm::Call { definition, arguments } => Some((definition as usize, terms.arguments.get(arguments))),
        _ => None,
    })
}

/// Those with arguments.
fn recent_calls<'t>(terms: &'t Terms, recent: Recent) -> Vec<(usize, &'t [NumberId])> {
    let calls = recent.take(RECENT_TERMS).filter_map(|term| call_of(terms, term));
    calls.filter(|(_, arguments)| !arguments.is_empty()).collect()
}

fn endless(terms: &Terms, (definition, arguments): (usize, &[NumberId]), partners: Partners) -> Option<RawDiagnostic> {
    let arguments: Vec<Q> = arguments.iter().map(|&argument| terms.numbers[argument].clone()).collect();
    let steps = pump(terms, definition, &arguments, partners)?;
    let position = steps.iter().position(|step| !step.is_zero())?;
    let cause = "has no bound, so there are endlessly many states, past any state limit";
    Some(blame(terms, definition, position, &steps[position], cause))
}

/// An error at a parameter that moves in the direction of `trend`. `cause` ends "the parameter `n` of `Queue` …".
fn blame(terms: &Terms, definition: usize, position: usize, trend: &Q, cause: &str) -> RawDiagnostic {
    let definition = &terms.program.syntax.definitions[definition];
    let parameter = &definition.parameters[position];
    let message = format!("the parameter {} of {} {cause}", quoted(&parameter.name), quoted(&definition.word.name));
    let bound = if trend.is_negative() { "> 0" } else { "< 10" };
    RawDiagnostic::error(parameter.place, message)
        .hint(format!("put a bound before the step that changes it, as in `when({} {bound})`", parameter.name))
}
