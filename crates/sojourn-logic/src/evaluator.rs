//! The value of a formula. It works from the outside in: a part is evaluated only in the states that lead up to it.

use crate::space::Space;
use crate::{Form, ModalFormula, Modality, Quantifier};
use sojourn_base::automaton::{Distribution, Label, Network, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;

/// Evaluates formulas on one model. If a formula [minds components](ModalFormula::minds_components), the model must be
/// [settled](Network::settled).
pub struct ModelChecker<'n>(Space<'n>);

/// Where a formula is evaluated.
#[derive(Clone, Copy)]
enum Standpoint<'a> {
    /// In each of some distinct states.
    States(&'a [State]),
    /// In an initial distribution. Each modality has its mean there, so that `or` cannot see the coin fall.
    Start(&'a Distribution),
}

impl<'n> ModelChecker<'n> {
    pub fn new(network: &'n Network) -> ModelChecker<'n> {
        ModelChecker(Space::new(&[network]))
    }

    /// The value from each of the model's starts.
    pub fn at_starts(&mut self, formula: &ModalFormula, meter: &mut Meter) -> Work<Vec<Q>> {
        self.0.starts(0).iter().map(|start| self.0.value(formula, start, meter)).collect()
    }

    /// The value in each of these global states, which must be distinct.
    pub fn in_states(&mut self, formula: &ModalFormula, tuples: &[Vec<State>], meter: &mut Meter) -> Work<Vec<Q>> {
        let states: Vec<State> = tuples.iter().map(|tuple| self.0.state(0, tuple)).collect();
        self.0.values(formula, false, Standpoint::States(&states), meter)
    }
}

/// `φ and ψ`: the chance of passing both that is sure, however the two depend on each other.
pub(crate) fn both(one: &Q, other: &Q) -> Q {
    (&(one + other) - &Q::ONE).max(Q::ZERO)
}

pub(crate) fn either(one: &Q, other: &Q) -> Q {
    one.max(other).clone()
}

pub(crate) fn pointwise(one: &[Q], other: &[Q], combine: &dyn Fn(&Q, &Q) -> Q) -> Vec<Q> {
    one.iter().zip(other).map(|(one, other)| combine(one, other)).collect()
}

pub(crate) fn complements(values: &[Q]) -> Vec<Q> {
    values.iter().map(|value| &Q::ONE - value).collect()
}

/// For each state, 1 if one of its means is `wanted`, and else 0.
pub(crate) fn having_mean(means: &[Vec<Q>], wanted: &Q) -> Vec<Q> {
    means.iter().map(|own| Q::integer(own.contains(wanted).into())).collect()
}

impl Space<'_> {
    pub(crate) fn value(&mut self, formula: &ModalFormula, start: &Distribution, meter: &mut Meter) -> Work<Q> {
        Ok(self.values(formula, false, Standpoint::Start(start), meter)?.remove(0))
    }

    /// The values of the formula, or of its negation. That is 1 − φ only for a number or a modality.
    fn values(
        &mut self,
        formula: &ModalFormula,
        is_negated: bool,
        site: Standpoint,
        meter: &mut Meter,
    ) -> Work<Vec<Q>> {
        let count = if let Standpoint::States(states) = site { states.len() } else { 1 };
        meter.pay(cost::FORMULA_PASS, count)?;
        let mut values = vec![Q::ZERO; count];
        match formula.form() {
            _ if count == 0 => {}
            Form::Number(value) => values.fill(if is_negated { &Q::ONE - value } else { value.clone() }),
            Form::Not(body) => values = self.values(body, !is_negated, site, meter)?,
            form @ (Form::And(operands) | Form::Or(operands)) => {
                let combine = if matches!(form, Form::And(_)) == is_negated { either } else { both };
                values = self.values(&operands[0], is_negated, site, meter)?;
                for operand in &operands[1..] {
                    values = pointwise(&values, &self.values(operand, is_negated, site, meter)?, &combine);
                }
            }
            Form::Coin(outcomes) => {
                for (probability, outcome) in outcomes {
                    let own = self.values(outcome, is_negated, site, meter)?;
                    values = pointwise(&values, &own, &|sum, value| sum + &(probability * value));
                }
            }
            modal => {
                values = match site {
                    Standpoint::States(states) => self.modal_values(modal, states, meter)?,
                    Standpoint::Start(start) => {
                        let each = self.modal_values(modal, &Vec::from_iter(start.keys()), meter)?;
                        vec![start.iter().zip(&each).map(|((_, probability), value)| probability * value).sum()]
                    }
                };
                if is_negated {
                    values = complements(&values);
                }
            }
        }
        Ok(values)
    }

    fn modal_values(&mut self, form: &Form, states: &[State], meter: &mut Meter) -> Work<Vec<Q>> {
        let is_box = matches!(form, Form::Step(Quantifier::Box, ..) | Form::Wait { quantifier: Quantifier::Box, .. });
        let best = match form {
            Form::Step(_, modality, body) => {
                let steps = self.steps(modality, states, meter)?;
                steps.best(&self.values(body, is_box, Standpoint::States(&steps.end_states()), meter)?, meter)?
            }
            Form::Exactly(label, wanted, body) => {
                let steps = self.steps(&Modality::Strong(label.clone()), states, meter)?;
                let scores = self.values(body, false, Standpoint::States(&steps.end_states()), meter)?;
                having_mean(&steps.means(&scores, meter)?, wanted)
            }
            Form::Wait { guard, rows, .. } => {
                let hidden = self.steps(&Modality::Weak(Label::Tau), states, meter)?;
                let roots = hidden.end_states();
                let mut scores = self.span_values(rows, is_box, &roots, meter)?;
                if let Some(guard) = guard {
                    scores = pointwise(&scores, &self.values(guard, false, Standpoint::States(&roots), meter)?, &both);
                }
                hidden.best(&scores, meter)?
            }
            Form::Number(_) | Form::Not(_) | Form::And(_) | Form::Or(_) | Form::Coin(_) => {
                unreachable!("it starts with a modality")
            }
        };
        Ok(if is_box { complements(&best) } else { best })
    }

    /// For each root, the greatest mean over its spans of the formula that is listed for the duration.
    fn span_values(
        &mut self,
        rows: &[(Option<Q>, ModalFormula)],
        is_negated: bool,
        roots: &[State],
        meter: &mut Meter,
    ) -> Work<Vec<Q>> {
        let spans = self.spans(&Vec::from_iter(rows.iter().map(|(duration, _)| duration.clone())), roots, meter)?;
        let mut leaves = vec![Interner::default(); rows.len()];
        let places = Vec::from_iter(spans.ends.iter().map(|end| (end.row, leaves[end.row].insert_full(end.state).0)));
        let mut by_row = Vec::new();
        for ((_, formula), leaves) in rows.iter().zip(leaves) {
            by_row.push(self.values(formula, is_negated, Standpoint::States(&Vec::from_iter(leaves)), meter)?);
        }
        spans.best(&Vec::from_iter(places.into_iter().map(|(row, at)| by_row[row][at].clone())), meter)
    }
}
