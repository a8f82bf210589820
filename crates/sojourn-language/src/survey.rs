//! What a whole text shows of its author's intent: which processes it is about, and how it uses its numbers.

use crate::program::Program;
use crate::syntax::{Arithmetic, Body, ExpressionSyntax, Head, Item, Process};
use sojourn_base::automaton::Name;
use sojourn_base::collections::{Interner, Lists, Set};
use sojourn_base::number::Q;
use sojourn_base::solve::Sccs;
use sojourn_base::text::Place;

/// The number literals of a text, sorted by notation.
#[derive(Default)]
pub struct Spellings {
    /// As `0.7` or `1e-5`.
    pub decimals: Interner<Q>,
    /// As `7/10`.
    pub fractions: Interner<Q>,
}

impl Program {
    /// For each definition, whether it is a model of its own: the first one without process parameters in a source SCC
    /// of the call graph. Of `Idle = a . Busy` and `Busy = b . Idle`, that is `Idle`.
    pub fn outermost_definitions(&self) -> Vec<bool> {
        let (definitions, mut calls) = (&self.syntax.definitions, Lists::default());
        for definition in definitions {
            let nodes = definition.body.into_iter().flat_map(|body| body.nodes());
            calls.push(nodes.filter_map(|node| match &self.syntax.nodes[node].kind {
                Process::Call(word, _) => self.processes.get(&word.name).map(|&callee| callee as u32),
                _ => None,
            }));
        }
        let sccs = Sccs::new(&calls);
        let mut is_taken = vec![false; sccs.members.len()];
        for caller in 0..definitions.len() {
            for &callee in calls.get(caller) {
                let scc = sccs.of[callee as usize];
                is_taken[scc as usize] |= scc != sccs.of[caller];
            }
        }
        let mut outermost = Vec::new();
        for (definition, &scc) in definitions.iter().zip(&sccs.of) {
            let is_first = definition.parameters.is_empty() && !is_taken[scc as usize];
            is_taken[scc as usize] |= is_first;
            outermost.push(is_first);
        }
        outermost
    }

    /// The names of the constants and process parameters that stand for probabilities: as a weight, as the `p` of
    /// `1 - p`, or as the argument for such a parameter. The `b` of `ack(1 - b)` is none, since it is data, and nor is a bound.
    pub fn probabilities(&self) -> Set<Name> {
        let name_of = |expression: &ExpressionSyntax| match &expression.kind {
            Arithmetic::Name(name) => Some(name.clone()),
            _ => None,
        };
        let mut names = Set::default();
        for expression in self.subexpressions() {
            if let Arithmetic::Chain(first, rest) = &expression.kind
                && matches!(&first.kind, Arithmetic::Literal(one) if one.is_one())
            {
                names.extend(rest.iter().filter(|(operator, _)| *operator == "-").filter_map(|(_, it)| name_of(it)));
            }
        }
        for node in self
            .syntax
            .nodes
            .iter()
            .filter(|it| matches!(it.kind, Process::Indexed(_)) || !it.kind.actions().is_empty())
        {
            for word in node.kind.expressions().into_iter().flat_map(ExpressionSyntax::words) {
                names.remove(&word.name);
            }
        }
        for node in &self.syntax.nodes {
            if let Process::Coin(branches) = &node.kind {
                names.extend(branches.iter().filter_map(|(weight, _)| name_of(weight)));
            }
        }
        for node in &self.syntax.nodes {
            let Process::Call(word, arguments) = &node.kind else { continue };
            let Some(&callee) = self.processes.get(&word.name) else { continue };
            for (parameter, argument) in self.syntax.definitions[callee].parameters.iter().zip(arguments) {
                if names.contains(&parameter.name) {
                    names.extend(name_of(argument));
                }
            }
        }
        names
    }

    /// The rates that a process uses and that no process parameter changes: their places and their values.
    pub fn fixed_rates(&self, body: Body) -> Vec<(Place, Q)> {
        let (needed, definitions) = (self.needs_of(body), self.syntax.definitions.iter().enumerate());
        let called = definitions.filter(|&(at, _)| needed.contains(&Item::Definition(at)));
        let called = called.filter_map(|(_, definition)| Some((definition.body?, &definition.parameters[..])));
        let mut rates = Vec::new();
        for (body, parameters) in called.chain([(body, &[][..])]) {
            for node in body.nodes() {
                let Process::Prefix(Head::Rate(rate), _) = &self.syntax.nodes[node].kind else { continue };
                if rate.words().iter().all(|word| parameters.iter().all(|parameter| parameter.name != word.name)) {
                    rates.extend(self.constant_value(rate).map(|value| (rate.place, value)));
                }
            }
        }
        rates
    }

    /// All expressions of the text, and all their operands.
    fn subexpressions(&self) -> impl Iterator<Item = &ExpressionSyntax> {
        let constants = self.syntax.constants.iter().filter_map(|constant| constant.expression.as_ref());
        let outermost = self.syntax.nodes.iter().flat_map(|node| node.kind.expressions()).chain(constants);
        outermost.flat_map(ExpressionSyntax::subexpressions)
    }

    pub fn spellings(&self) -> Spellings {
        let mut spellings = Spellings::default();
        for expression in self.subexpressions() {
            match &expression.kind {
                Arithmetic::Literal(value) if expression.place.text(&self.text).contains(['.', 'e', 'E']) => {
                    spellings.decimals.insert(value.clone());
                }
                Arithmetic::Chain(first, rest) => {
                    if let (Arithmetic::Literal(top), [("/", bottom)]) = (&first.kind, &rest[..])
                        && let Arithmetic::Literal(bottom) = &bottom.kind
                        && bottom.is_positive()
                    {
                        spellings.fractions.insert(top / bottom);
                    }
                }
                _ => {}
            }
        }
        spellings
    }
}
