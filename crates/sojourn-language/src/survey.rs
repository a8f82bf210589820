//! What a whole text shows of its author's intent: which processes it is about, and how it writes its numbers.

use crate::program::Program;
use crate::syntax::{Arithmetic, ExpressionSyntax, Process};
use sojourn_base::collections::{Interner, Lists};
use sojourn_base::number::Q;
use sojourn_base::solve::Sccs;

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

    pub fn spellings(&self) -> Spellings {
        let constants = self.syntax.constants.iter().filter_map(|constant| constant.expression.as_ref());
        let mut open: Vec<&ExpressionSyntax> =
            self.syntax.nodes.iter().flat_map(|node| node.kind.expressions()).chain(constants).collect();
        let mut spellings = Spellings::default();
        while let Some(expression) = open.pop() {
            match &expression.kind {
                Arithmetic::Literal(value) if expression.place.text(&self.text).contains(['.', 'e', 'E']) => {
                    spellings.decimals.insert(value.clone());
                }
                Arithmetic::Literal(_) | Arithmetic::Name(_) => {}
                Arithmetic::Negated(inner) => open.push(inner),
                Arithmetic::Chain(first, rest) => {
                    if let (Arithmetic::Literal(top), [("/", bottom)]) = (&first.kind, &rest[..])
                        && let Arithmetic::Literal(bottom) = &bottom.kind
                        && bottom.is_positive()
                    {
                        spellings.fractions.insert(top / bottom);
                    }
                    open.extend(rest.iter().map(|(_, operand)| operand).chain([&**first]));
                }
            }
        }
        spellings
    }
}
