//! The values of constants, which are worked out when they are first needed.

use super::scope::{EvaluatedAt, Meaning, Scope};
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::{ConstantSyntax, DeclaredType, Type};
use crate::expression::Expression;
use crate::real::brief;
use crate::term::{Term, TermKind};
use sojourn_base::automaton::Name;
use sojourn_base::collections::Set;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

/// A value for a constant, from an option or an option line. Of two for one name, the later one counts.
#[derive(Clone)]
pub(crate) struct GivenConstant {
    pub name: Name,
    pub value: Term,
}

impl<'d> Compiler<'d, '_> {
    /// The term that gives a constant its value.
    pub fn term_of<'c>(&'c self, constant: &'c ConstantSyntax) -> Option<&'c Term> {
        self.given
            .iter()
            .rfind(|given| given.name == constant.word.name)
            .map(|given| &given.value)
            .or(constant.value.as_ref())
    }

    /// A constant's value, if it has been evaluated.
    pub fn known(&self, constant: &ConstantSyntax) -> Option<&Compiled> {
        match self.names.get(&(None, constant.word.name.clone()))? {
            Meaning::Constant(_, value) => value.as_ref(),
            _ => None,
        }
    }

    /// Evaluates a constant after those it depends on, with an explicit stack so that a long chain does not recurse.
    pub(super) fn constant(&mut self, wanted: &'d ConstantSyntax) -> Read<Compiled> {
        let (mut open, mut entered) = (vec![wanted], Set::default());
        loop {
            let constant = open[open.len() - 1];
            if entered.insert(&constant.word.name) {
                open.extend(self.unknown_in(constant).into_iter().rev().filter(|it| !entered.contains(&it.word.name)));
                continue;
            }
            let value = self.known(constant).cloned().map_or_else(|| self.work_out(constant), Ok)?;
            self.names.insert((None, constant.word.name.clone()), Meaning::Constant(constant, Some(value.clone())));
            open.pop();
            if open.is_empty() {
                return Ok(value);
            }
        }
    }

    /// The constants that this one names, and whose values are not known yet.
    fn unknown_in(&self, constant: &ConstantSyntax) -> Vec<&'d ConstantSyntax> {
        let mut unknown = Vec::new();
        if let Some(term) = self.term_of(constant) {
            term.visit(&mut |inner| {
                if let TermKind::Name(name) = &inner.kind
                    && let Some(Meaning::Constant(named, None)) = self.names.get(&(None, name.clone()))
                {
                    unknown.push(*named);
                }
            });
        }
        unknown
    }

    fn work_out(&mut self, constant: &ConstantSyntax) -> Read<Compiled> {
        let Some(term) = self.term_of(constant).cloned() else { return Err(self.lacking(constant)) };
        self.inside(&constant.word, |compiler| {
            let value = compiler.value(&term, &mut Scope::new(None, EvaluatedAt::Start))?;
            let value = typed(value, &constant.domain, term.place)?;
            let DeclaredType { low, high, .. } = &constant.domain;
            let mut bound = |term: &Option<Term>| {
                let mut real =
                    |term| compiler.typed(term, Type::Real, &mut Scope::new(None, EvaluatedAt::Start))?.real(&[]);
                term.as_ref().map(&mut real).transpose()
            };
            let (low, high) = (bound(low)?, bound(high)?);
            for number in value.leaves().into_iter().filter_map(|leaf| leaf.real(&[]).ok()) {
                if low.as_ref().is_some_and(|low| number < *low) || high.as_ref().is_some_and(|high| number > *high) {
                    let message = format!("{} is outside the range of {}", brief(&number), quoted(&constant.word.name));
                    return Err(RawDiagnostic::error(term.place, message));
                }
            }
            Ok(value)
        })
    }

    /// The error for a constant without a value. It lists all such constants, so that they can be set at once.
    fn lacking(&mut self, needed: &ConstantSyntax) -> RawDiagnostic {
        let mut mentioned: Set<&Name> = Set::from_iter([&needed.word.name]);
        mentioned.extend(self.model.modules.iter().flat_map(|module| module.renaming.values()).map(|word| &word.name));
        self.model.visit(&mut |term| {
            if let TermKind::Name(name) = &term.kind {
                mentioned.insert(name);
            }
        });
        let is_missing =
            |constant: &&ConstantSyntax| self.term_of(constant).is_none() && mentioned.contains(&constant.word.name);
        let mut missing: Vec<&ConstantSyntax> = self.model.constants.iter().filter(is_missing).collect();
        // One of a property file is not among the model's.
        if !missing.iter().any(|constant| constant.word.name == needed.word.name) {
            missing = vec![needed];
        }
        let names: Vec<String> = missing.iter().take(8).map(|constant| quoted(&constant.word.name)).collect();
        let message = match (&names[..], missing.len() - names.len()) {
            ([only], _) => format!("the constant {only} has no value"),
            ([first @ .., last], 0) => format!("the constants {} and {last} have no value", first.join(", ")),
            (some, more) => format!("the constants {} and {more} more have no value", some.join(", ")),
        };
        let place = missing[0].word.place;
        self.missing = missing.iter().map(|constant| constant.word.name.clone()).collect();
        RawDiagnostic::error(place, message)
    }
}

/// As [`typed`], but fails unless each element evaluates to a rational number.
pub(super) fn fixed(value: Compiled, domain: &DeclaredType, place: Place) -> Read<Compiled> {
    let value = typed(value, domain, place)?;
    for leaf in value.leaves() {
        leaf.real(&[])?;
    }
    Ok(value)
}

/// Converts a value to its declared type. A number such as `1/0` or `log(3, 2)` stays unevaluated: it may go unused.
fn typed(value: Compiled, domain: &DeclaredType, place: Place) -> Read<Compiled> {
    fn leaves(value: Compiled, base: Type, place: Place) -> Read<Compiled> {
        let expression = match value {
            Compiled::Array(items) => {
                return items
                    .into_iter()
                    .map(|item| leaves(item, base, place))
                    .collect::<Read<_>>()
                    .map(Compiled::Array);
            }
            one => one.of_type(base, place)?,
        };
        let constant = if base == Type::Real {
            expression.real(&[]).map_or(expression, Expression::Real)
        } else {
            expression.int(&[]).map_or(expression, Expression::Int)
        };
        Ok(Compiled::One(constant, base))
    }
    if domain.is_array != matches!(value, Compiled::Array(_)) {
        return Err(value.is_not(if domain.is_array { "an array" } else { "a single value" }, place));
    }
    leaves(value, domain.base, place)
}
