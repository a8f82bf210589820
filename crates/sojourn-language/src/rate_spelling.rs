//! Rates and weights of a parametric model as the user wrote them: `1/(1/λ + 1/μ)` does not become `λ·μ/(λ + μ)`.

use crate::arithmetic::Environment;
use crate::syntax::{Arithmetic, ExpressionSyntax, Head, Process};
use crate::term::{TermId, Terms, WrittenPrefix};
use sojourn_base::automaton::{Label, LabelId};
use sojourn_base::number::{Binding, Notation, Q, bracketed};

impl Terms {
    /// Records how a prefix's label and weights were first written. `target` is the process after the dot.
    pub fn note_written(&mut self, prefix: TermId, head: &Head, target: &Process, scope: &Environment) {
        let Some(label) = self.prefix_label(prefix).filter(|_| !self.written.contains_key(&prefix)) else { return };
        let as_written = |expression: &ExpressionSyntax| {
            let value = scope.value(expression).unwrap_or_default();
            value.written_as(|| text(expression, scope, &self.program.text))
        };
        let label = match head {
            Head::Action(_) => label.clone(),
            Head::Rate(rate) => Label::Rate(as_written(rate)),
            Head::Delay(length) => Label::Delay(as_written(length)),
        };
        let weights = match target {
            Process::Coin(branches) => branches.iter().map(|(weight, _)| as_written(weight)).collect(),
            _ => vec![Q::ONE],
        };
        self.written
            .insert(prefix, WrittenPrefix { label, weights: weights.into_iter().filter(|it| !it.is_zero()).collect() });
    }

    pub fn written_label(&self, prefix: TermId, label: LabelId) -> &Label {
        self.written.get(&prefix).map_or(&self.labels[label], |it| &it.label)
    }

    pub fn written_branches(&self, prefix: TermId, branches: u32) -> impl Iterator<Item = (&Q, TermId)> {
        let weights = self.written.get(&prefix).map_or(&[][..], |it| &it.weights);
        let all = self.branches.get(branches).iter().enumerate();
        all.map(move |(at, &(weight, next))| (weights.get(at).unwrap_or(&self.numbers[weight]), next))
    }
}

/// Typesets an expression, evaluating each part that has no parameter: `(N - n) * mu` becomes `3·μ`, or just `μ`.
fn text(expression: &ExpressionSyntax, scope: &Environment, source: &str) -> String {
    let value = scope.value(expression).unwrap_or_default();
    match (&expression.kind, value.function()) {
        (Arithmetic::Literal(_), _) if !expression.place.text(source).contains(['e', 'E']) => {
            expression.place.text(source).into()
        }
        (Arithmetic::Name(name), Some(function)) if scope.parameters.iter().all(|it| it.name != *name) => {
            function.name_beside(name)
        }
        (Arithmetic::Negated(inner), Some(_)) => {
            format!("−{}", bracketed(text(inner, scope, source), Binding::Product))
        }
        (Arithmetic::Chain(first, rest), Some(_)) => {
            let is_sum = matches!(rest[0].0, "+" | "-");
            let (opening, neutral) = if is_sum { ("+", Q::ZERO) } else { ("*", Q::ONE) };
            let mut chain = String::new();
            for (operator, operand) in [(opening, &**first)].into_iter().chain(rest.iter().map(|it| (it.0, &it.1))) {
                // Neutral operands are dropped, except later literals such as the 1 in `p * 1 / q`.
                let is_written_out = !chain.is_empty() && matches!(operand.kind, Arithmetic::Literal(_));
                if !is_written_out && scope.value(operand).is_ok_and(|value| value == neutral) {
                    continue;
                }
                if !chain.is_empty() || operator != opening {
                    chain.extend((chain.is_empty() && !is_sum).then_some('1'));
                    chain += Notation::Typeset.operator(operator);
                }
                let binding = if operator == "/" { Binding::Atom } else { Binding::Product };
                chain += &bracketed(text(operand, scope, source), binding);
            }
            chain.trim_start().into()
        }
        _ => value.to_string(),
    }
}
