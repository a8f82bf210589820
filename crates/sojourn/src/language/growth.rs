//! Names the parameter that makes a component too large, since the usual cause is a forgotten bound.

use super::syntax::{Arithmetic, Definition, Expression, Head, NodeId, Process};
use super::term::{Term, TermId, Terms};
use crate::budget::Halt;
use crate::collections::Set;
use crate::text::{RawDiagnostic, quoted};

/// The latest so many terms are looked at, and a parameter with at least `MANY_VALUES` values among them grows.
const RECENT_TERMS: usize = 20_000;
const MANY_VALUES: usize = 50;

pub(super) struct Growth<'a> {
    terms: &'a Terms,
    definition: &'a Definition,
    position: usize,
    is_falling: bool,
}

impl<'a> Growth<'a> {
    /// The parameter that has lately taken most values, if those are many.
    pub fn find(terms: &'a Terms) -> Option<Growth<'a>> {
        let recent = (0..terms.notes.len()).rev().take(RECENT_TERMS).map(TermId::new);
        let calls = recent.filter_map(|term| match terms.get(term) {
            Term::Call { definition, arguments } => Some((definition as usize, terms.arguments.get(arguments))),
            _ => None,
        });
        let (index, arguments) = calls.clone().find(|(_, arguments)| !arguments.is_empty())?;
        let count = |&position: &usize| {
            let own = calls.clone().filter(|&(other, _)| other == index);
            own.map(|(_, arguments)| arguments[position].0).collect::<Set<u32>>().len()
        };
        let position =
            (0..arguments.len()).rev().max_by_key(count).filter(|position| count(position) >= MANY_VALUES)?;
        let is_falling = terms.numbers[arguments[position]].is_negative();
        Some(Growth { terms, definition: &terms.program.syntax.definitions[index], position, is_falling })
    }

    /// `cause` says what has gone wrong.
    fn diagnostic(&self, cause: &str) -> RawDiagnostic {
        let (parameter, name) = (&self.definition.parameters[self.position], &self.definition.word.name);
        let message = format!("the parameter {} of {} {cause}", quoted(&parameter.name), quoted(name));
        let bound = if self.is_falling { "> 0" } else { "< 10" };
        RawDiagnostic::error(parameter.place, message)
            .hint(format!("put a bound before the step that changes it, as in `when({} {bound})`", parameter.name))
    }

    /// For a component that has outgrown a limit.
    pub fn suspicion(&self, halt: Halt) -> RawDiagnostic {
        let cause = format!("may have no bound, and {}", halt.cause());
        self.diagnostic(&cause).option_hint(halt.remedy())
    }

    /// If the text shows that it never ends: a row of prefixes, with no `when` and no coin, changes it by a fixed amount and
    /// leads back to the definition. With `partners`, who might refuse an action, those must all be delays.
    pub fn certainty(&self, partners: Partners) -> Option<RawDiagnostic> {
        let (nodes, body) = (&self.terms.program.syntax.nodes, self.definition.body?);
        let summands = match &nodes[body.root].kind {
            Process::Choice(summands) => summands.clone(),
            _ => vec![body.root],
        };
        let is_delay_safe = summands.iter().all(|&summand| self.starts_without_tau(summand));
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
        summands.iter().any(grows).then(|| self.diagnostic("has no bound, so there are endlessly many states"))
    }

    fn starts_without_tau(&self, node: NodeId) -> bool {
        match &self.terms.program.syntax.nodes[node].kind {
            Process::When(_, inner) => matches!(&self.terms.program.syntax.nodes[*inner].kind,
                Process::Prefix(head, _) if !head.is_tau()),
            Process::Prefix(head, _) => !head.is_tau(),
            _ => false,
        }
    }

    fn is_fixed_and_positive(&self, expression: &Expression) -> bool {
        let is_parameter = |name: &str| self.definition.parameters.iter().any(|parameter| *parameter.name == *name);
        let value = self.terms.program.constant_value(expression);
        !expression.words().iter().any(|word| is_parameter(&word.name))
            && value.is_some_and(|value| value.is_positive())
    }

    /// Whether it calls the definition again, with this parameter a fixed amount on and all others as they are.
    fn is_next_call(&self, process: &Process) -> bool {
        let Process::Call(word, arguments) = process else { return false };
        let fits = |(position, argument): (usize, &Expression)| {
            let is_own = |it: &Expression| matches!(&it.kind, Arithmetic::Name(name) if *name == self.definition.parameters[position].name);
            match &argument.kind {
                Arithmetic::Chain(first, rest) if position == self.position => {
                    is_own(first) && matches!(&rest[..], [("+" | "-", amount)] if self.is_fixed_and_positive(amount))
                }
                _ => position != self.position && is_own(argument),
            }
        };
        word.name == self.definition.word.name && arguments.iter().enumerate().all(fits)
    }
}

/// Whether a component synchronises with others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Partners {
    None,
    Some,
}
