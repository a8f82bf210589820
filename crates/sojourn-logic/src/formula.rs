//! The formulas of the logic.

use sojourn_base::automaton::Label;
use sojourn_base::number::Q;
use std::rc::Rc;

/// A formula. Its parts are shared, so a copy is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct ModalFormula(Rc<MeasuredForm>);

#[derive(Debug, PartialEq)]
struct MeasuredForm {
    form: Form,
    size: usize,
    length: usize,
    depth: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// `true` is 1, and `false` is 0.
    Number(Q),
    Not(ModalFormula),
    And(Vec<ModalFormula>),
    Or(Vec<ModalFormula>),
    /// `{1/3: φ, 2/3: ψ}`
    Coin(Vec<(Q, ModalFormula)>),
    Step(Quantifier, Modality, ModalFormula),
    /// `<a == 1/2> φ`
    Exactly(Label, Q, ModalFormula),
    /// `<<wait from γ>> {at 1: φ, else: ψ}`. A row without a duration is the `else`.
    Wait {
        quantifier: Quantifier,
        guard: Option<ModalFormula>,
        rows: Vec<(Option<Q>, ModalFormula)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantifier {
    /// `<a> φ`: some way to take the step.
    Diamond,
    /// `[a] φ`: all ways to take it. This is `not <a> not φ`.
    Box,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Modality {
    /// `<a>`: one transition.
    Strong(Label),
    /// `<<a>>`: a weak transition.
    Weak(Label),
    /// `<<single rate(2)>>`: likewise, for the delay of one component that has no span.
    Single(Label),
    /// `<<after(2)>>`: fixed delays of this length in all, of which the last may be cut short.
    After(Q),
}

impl Quantifier {
    fn dual(self) -> Quantifier {
        match self {
            Quantifier::Diamond => Quantifier::Box,
            Quantifier::Box => Quantifier::Diamond,
        }
    }
}

impl Form {
    /// The formulas directly inside it, in the order of its text.
    pub fn operands(&self) -> Vec<&ModalFormula> {
        match self {
            Form::Number(_) => Vec::new(),
            Form::Not(body) | Form::Step(.., body) | Form::Exactly(.., body) => vec![body],
            Form::And(operands) | Form::Or(operands) => operands.iter().collect(),
            Form::Coin(outcomes) => outcomes.iter().map(|(_, outcome)| outcome).collect(),
            Form::Wait { guard, rows, .. } => guard.iter().chain(rows.iter().map(|(_, row)| row)).collect(),
        }
    }

    /// The label of its step, if it has one.
    pub fn label(&self) -> Option<&Label> {
        match self {
            Form::Step(_, Modality::Strong(label) | Modality::Weak(label) | Modality::Single(label), _)
            | Form::Exactly(label, ..) => Some(label),
            _ => None,
        }
    }
}

impl From<Form> for ModalFormula {
    fn from(form: Form) -> ModalFormula {
        let mut size = match &form {
            Form::Number(_) | Form::Not(_) => 0,
            Form::And(operands) | Form::Or(operands) => operands.len() - 1,
            Form::Coin(_) | Form::Step(..) | Form::Exactly(..) | Form::Wait { .. } => 1,
        };
        let (mut length, mut depth) = (1usize, 0);
        for ModalFormula(operand) in form.operands() {
            size = operand.size.saturating_add(size);
            length = length.saturating_add(operand.length);
            depth = depth.max(operand.depth + 1);
        }
        ModalFormula(Rc::new(MeasuredForm { form, size, length, depth }))
    }
}

impl ModalFormula {
    /// The limits on [`ModalFormula::depth`] and [`ModalFormula::length`].
    pub const MOST_DEPTH: usize = 256;
    pub const MOST_PARTS: usize = 10_000;

    pub fn truth() -> ModalFormula {
        Form::Number(Q::ONE).into()
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    /// The number of its modalities and connectives. `not`, `true` and numbers are free.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The number of its parts, itself included.
    pub fn length(&self) -> usize {
        self.0.length
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// The formula and all formulas inside it, in the order in which they start in its text.
    pub fn parts(&self) -> Vec<&ModalFormula> {
        let (mut parts, mut open) = (Vec::new(), vec![self]);
        while let Some(part) = open.pop() {
            parts.push(part);
            open.extend(part.form().operands().into_iter().rev());
        }
        parts
    }

    /// Whether it has a part whose value depends on the components of a network.
    pub fn minds_components(&self) -> bool {
        let is_of_eds = |form: &Form| matches!(form, Form::Wait { .. } | Form::Step(_, Modality::Single(_), _));
        self.parts().iter().any(|part| is_of_eds(part.form()))
    }

    /// `not φ`, with the `not` moved inwards as far as it goes: `[a] false` for `<a> true`.
    pub fn negated(&self) -> ModalFormula {
        let all = |operands: &[ModalFormula]| operands.iter().map(ModalFormula::negated).collect();
        let form = match self.form() {
            Form::Number(value) => Form::Number(&Q::ONE - value),
            Form::Not(body) => return body.clone(),
            Form::And(operands) => Form::Or(all(operands)),
            Form::Or(operands) => Form::And(all(operands)),
            Form::Coin(outcomes) => Form::Coin(outcomes.iter().map(|(p, it)| (p.clone(), it.negated())).collect()),
            Form::Step(quantifier, modality, body) => Form::Step(quantifier.dual(), modality.clone(), body.negated()),
            Form::Exactly(..) => Form::Not(self.clone()),
            Form::Wait { quantifier, guard, rows } => Form::Wait {
                quantifier: quantifier.dual(),
                guard: guard.clone(),
                rows: rows.iter().map(|(duration, row)| (duration.clone(), row.negated())).collect(),
            },
        };
        form.into()
    }
}
