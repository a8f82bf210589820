//! Names the process parameter that makes a component too large, since the usual cause is a forgotten bound.

use crate::arithmetic::Environment;
use crate::syntax::{Arithmetic, Definition, ExpressionSyntax, Head, NodeId, Process};
use crate::term::{ProcessTerm, TermId, Terms};
use sojourn_base::budget::Halt;
use sojourn_base::collections::Set;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::text::{RawDiagnostic, quoted};

/// A process parameter counts as growing if it takes `MANY_VALUES` values among the latest `RECENT_TERMS` terms.
const RECENT_TERMS: usize = 20_000;
const MANY_VALUES: usize = 50;

/// Terms, the latest first.
type Recent<'a> = &'a mut dyn Iterator<Item = TermId>;

/// The error for a model that has outgrown a limit.
pub(crate) fn suspicion(terms: &Terms, recent: Recent, halt: Halt) -> RawDiagnostic {
    let Some(growth) = Growth::find(terms, recent).filter(|_| halt != Halt::Stopped) else { return halt.into() };
    growth.diagnostic(&format!("may have no bound, and {}", halt.cause())).option_hint(halt.remedy())
}

/// The error for a component without partners, if its text proves that it has infinitely many states.
pub(crate) fn endless_alone(terms: &Terms, recent: Recent) -> Option<RawDiagnostic> {
    Growth::find(terms, recent)?.certainty(Partners::None)
}

/// As [`endless_alone`], for a component whose network lets time pass while it is in `state`. Delays need no partner,
/// and time keeps passing as long as the component's offers stay the same.
pub(crate) fn endless_in_network(terms: &Terms, state: TermId) -> Option<RawDiagnostic> {
    let (index, arguments) = call_of(terms, state)?;
    let growths = (0..arguments.len()).map(|position| Growth::new(terms, index, arguments, position));
    growths.filter(Growth::is_past_all_guards).find_map(|growth| growth.certainty(Partners::Some))
}

/// The definition and the arguments of a call, or of the call that a term is the body of.
pub(crate) fn call_of(terms: &Terms, term: TermId) -> Option<(usize, &[NumberId])> {
    [Some(term), terms.notes[term].twin].into_iter().flatten().find_map(|term| match terms.get(term) {
        ProcessTerm::Call { definition, arguments } => Some((definition as usize, terms.arguments.get(arguments))),
        _ => None,
    })
}

/// A process parameter that is suspected of growing without bound.
struct Growth<'a> {
    terms: &'a Terms,
    definition: &'a Definition,
    /// The arguments of the definition's latest call.
    arguments: Vec<Q>,
    position: usize,
    is_falling: bool,
}

impl<'a> Growth<'a> {
    fn new(terms: &'a Terms, index: usize, arguments: &[NumberId], position: usize) -> Growth<'a> {
        let arguments: Vec<Q> = arguments.iter().map(|&argument| terms.numbers[argument].clone()).collect();
        let (definition, is_falling) = (&terms.program.syntax.definitions[index], arguments[position].is_negative());
        Growth { terms, definition, arguments, position, is_falling }
    }

    /// The process parameter that takes the most values in the recent terms, if it takes at least `MANY_VALUES`.
    fn find(terms: &'a Terms, recent: Recent) -> Option<Growth<'a>> {
        let calls: Vec<_> = recent.take(RECENT_TERMS).filter_map(|term| call_of(terms, term)).collect();
        let &(index, arguments) = calls.iter().find(|(_, arguments)| !arguments.is_empty())?;
        let count = |&position: &usize| {
            let own = calls.iter().filter(|&&(other, _)| other == index);
            own.map(|(_, arguments)| arguments[position].0).collect::<Set<u32>>().len()
        };
        let position =
            (0..arguments.len()).rev().max_by_key(count).filter(|position| count(position) >= MANY_VALUES)?;
        Some(Growth::new(terms, index, arguments, position))
    }

    /// An error at the parameter. `cause` ends the sentence "the parameter `n` of `Queue` …".
    fn diagnostic(&self, cause: &str) -> RawDiagnostic {
        let (parameter, name) = (&self.definition.parameters[self.position], &self.definition.word.name);
        let message = format!("the parameter {} of {} {cause}", quoted(&parameter.name), quoted(name));
        let bound = if self.is_falling { "> 0" } else { "< 10" };
        RawDiagnostic::error(parameter.place, message)
            .hint(format!("put a bound before the step that changes it, as in `when({} {bound})`", parameter.name))
    }

    /// The error, if a summand such as `a . rate(1) . Queue(n + 1)` proves unbounded growth: only prefixes, with no
    /// `when` and no coin, and then a recursive call. Partners may refuse an action, so with them only delays count.
    fn certainty(&self, partners: Partners) -> Option<RawDiagnostic> {
        let (nodes, summands) = (&self.terms.program.syntax.nodes, self.summands());
        let is_delay_safe = summands.iter().all(|&summand| self.starts_steadily(summand));
        let grows = |&summand: &NodeId| {
            let mut node = summand;
            while let Process::Prefix(head, next) = &nodes[node].kind {
                let is_free = match head {
                    Head::Action(_) => partners == Partners::None,
                    Head::Rate(time) | Head::Delay(time) => is_delay_safe && self.is_fixed_and_positive(time),
                };
                if !is_free {
                    return false;
                }
                node = *next;
            }
            self.is_next_call(&nodes[node].kind)
        };
        summands
            .iter()
            .any(grows)
            .then(|| self.diagnostic("has no bound, so there are endlessly many states, past any state limit"))
    }

    fn summands(&self) -> Vec<NodeId> {
        let Some(body) = self.definition.body else { return Vec::new() };
        match &self.terms.program.syntax.nodes[body.root].kind {
            Process::Choice(summands) => summands.clone(),
            _ => vec![body.root],
        }
    }

    /// Whether every `when` of the summands keeps its truth value as the parameter moves further from 0.
    fn is_past_all_guards(&self) -> bool {
        let (program, parameters) = (&self.terms.program, &self.definition.parameters);
        let scope = Environment::new(&self.terms.values, parameters, &self.arguments);
        let is_fixed =
            |side: &ExpressionSyntax| side.words().iter().all(|word| word.name != parameters[self.position].name);
        let is_passed = |parameter: &ExpressionSyntax, bound: &ExpressionSyntax| {
            let is_behind = |value: Q| value.abs() < self.arguments[self.position].abs();
            self.is_parameter(parameter, self.position) && is_fixed(bound) && scope.value(bound).is_ok_and(is_behind)
        };
        let is_settled = |it: &[&ExpressionSyntax]| {
            it.iter().all(|side| is_fixed(side)) || is_passed(it[0], it[1]) || is_passed(it[1], it[0])
        };
        let guards = self.summands().into_iter().map(|summand| &program.syntax.nodes[summand].kind);
        guards.filter(|it| matches!(it, Process::When(..))).all(|guard| guard.expressions().chunks(2).all(is_settled))
    }

    fn is_parameter(&self, expression: &ExpressionSyntax, position: usize) -> bool {
        matches!(&expression.kind, Arithmetic::Name(name) if *name == self.definition.parameters[position].name)
    }

    /// Whether a summand is a prefix other than `tau`, which offers the same action whatever the parameter is.
    fn starts_steadily(&self, mut node: NodeId) -> bool {
        let (nodes, parameter) = (&self.terms.program.syntax.nodes, &self.definition.parameters[self.position]);
        if let Process::When(_, inner) = nodes[node].kind {
            node = inner;
        }
        match &nodes[node].kind {
            Process::Prefix(Head::Action(action), _) => {
                let mut words = action.data.iter().flat_map(ExpressionSyntax::words);
                !action.is_tau() && words.all(|word| word.name != parameter.name)
            }
            other => matches!(other, Process::Prefix(..)),
        }
    }

    fn is_fixed_and_positive(&self, expression: &ExpressionSyntax) -> bool {
        let is_parameter = |name: &str| self.definition.parameters.iter().any(|parameter| *parameter.name == *name);
        let value = self.terms.program.constant_value(expression);
        !expression.words().iter().any(|word| is_parameter(&word.name))
            && value.is_some_and(|value| value.is_positive())
    }

    /// Whether `process` is a recursive call that only moves this parameter a fixed amount further from 0.
    fn is_next_call(&self, process: &Process) -> bool {
        let Process::Call(word, arguments) = process else { return false };
        let outwards = if self.is_falling { "-" } else { "+" };
        let fits = |(position, argument): (usize, &ExpressionSyntax)| match &argument.kind {
            Arithmetic::Chain(first, rest) if position == self.position => {
                self.is_parameter(first, position)
                    && matches!(&rest[..], [(sign, amount)] if *sign == outwards && self.is_fixed_and_positive(amount))
            }
            _ => position != self.position && self.is_parameter(argument, position),
        };
        word.name == self.definition.word.name && arguments.iter().enumerate().all(fits)
    }
}

/// Whether others can refuse a component's actions.
#[derive(Clone, Copy, PartialEq)]
enum Partners {
    None,
    Some,
}
