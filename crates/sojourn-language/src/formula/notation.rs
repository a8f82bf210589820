//! Writes a formula so that it reads back as the same.

use crate::actions::{in_quotes, spelt};
use sojourn_base::automaton::Label;
use sojourn_base::number::Q;
use sojourn_logic::{Form, ModalFormula, Modality, Quantifier};

pub struct FormulaPiece {
    pub text: String,
    pub kind: PieceKind,
    /// The innermost part that it belongs to, by its position in [`ModalFormula::parts`].
    pub part: usize,
}

pub enum PieceKind {
    /// A bracket, a word of the logic, or punctuation, with its spaces.
    Sign,
    Action,
    Number(Q),
}

pub fn formula_pieces(formula: &ModalFormula) -> Vec<FormulaPiece> {
    let mut writer = FormulaWriter::default();
    writer.formula(formula, Loosest::Or);
    writer.pieces
}

pub fn formula_text(formula: &ModalFormula) -> String {
    formula_pieces(formula).into_iter().map(|piece| piece.text).collect()
}

/// The modality that a formula starts with, such as `<<a>>`.
pub fn opening_text(formula: &ModalFormula) -> String {
    let pieces = formula_pieces(formula);
    let end = pieces.iter().position(|piece| piece.part == 0 && piece.text == " ").unwrap_or(pieces.len());
    pieces[..end].iter().map(|piece| &*piece.text).collect()
}

/// The loosest connective that may stand somewhere without brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Loosest {
    Or,
    And,
    Unary,
}

#[derive(Default)]
struct FormulaWriter {
    pieces: Vec<FormulaPiece>,
    /// The part that is being written, and how many have been begun.
    part: usize,
    begun: usize,
}

fn brackets(quantifier: Quantifier, is_weak: bool) -> [&'static str; 2] {
    match (quantifier, is_weak) {
        (Quantifier::Diamond, false) => ["<", ">"],
        (Quantifier::Diamond, true) => ["<<", ">>"],
        (Quantifier::Box, false) => ["[", "]"],
        (Quantifier::Box, true) => ["[[", "]]"],
    }
}

impl FormulaWriter {
    fn push(&mut self, kind: PieceKind, text: String) {
        self.pieces.push(FormulaPiece { text, kind, part: self.part });
    }

    fn sign(&mut self, text: &str) {
        self.push(PieceKind::Sign, text.into());
    }

    fn number(&mut self, number: &Q) {
        self.push(PieceKind::Number(number.clone()), number.to_string());
    }

    /// Such as `rate(2)`.
    fn applied(&mut self, word: &str, number: &Q) {
        self.sign(&format!("{word}("));
        self.number(number);
        self.sign(")");
    }

    fn label(&mut self, label: &Label) {
        match label {
            Label::Rate(rate) => self.applied("rate", rate),
            Label::Delay(length) => self.applied("delay", length),
            Label::Action(name) if name.split('(').next() == Some("wait") || name.starts_with("after(") => {
                self.push(PieceKind::Action, in_quotes(name))
            }
            Label::Action(name) => self.push(PieceKind::Action, spelt(name)),
            other => self.sign(&other.to_string()),
        }
    }

    fn body(&mut self, closing: &str, body: &ModalFormula) {
        self.sign(closing);
        self.sign(" ");
        self.formula(body, Loosest::Unary);
    }

    fn formula(&mut self, formula: &ModalFormula, binding: Loosest) {
        let outer = std::mem::replace(&mut self.part, self.begun);
        self.begun += 1;
        match formula.form() {
            Form::Number(value) if value.is_one() => self.sign("true"),
            Form::Number(value) if value.is_zero() => self.sign("false"),
            Form::Number(value) => self.number(value),
            Form::Not(body) => self.body("not", body),
            Form::And(operands) => self.joined(operands, " and ", Loosest::Unary, binding > Loosest::And),
            Form::Or(operands) => self.joined(operands, " or ", Loosest::And, binding > Loosest::Or),
            Form::Coin(outcomes) => self.rows(outcomes, Self::number),
            Form::Step(quantifier, modality, body) => {
                let [opening, closing] = brackets(*quantifier, !matches!(modality, Modality::Strong(_)));
                self.sign(opening);
                self.modality(modality);
                self.body(closing, body);
            }
            Form::Exactly(label, mean, body) => {
                self.sign("<");
                self.label(label);
                self.sign(" == ");
                self.number(mean);
                self.body(">", body);
            }
            Form::Wait { quantifier, guard, rows } => self.wait(brackets(*quantifier, true), guard.as_ref(), rows),
        }
        self.part = outer;
    }

    fn modality(&mut self, modality: &Modality) {
        match modality {
            Modality::Strong(label) | Modality::Weak(label) => self.label(label),
            Modality::Single(label) => {
                self.sign("single ");
                self.label(label);
            }
            Modality::After(length) => self.applied("after", length),
        }
    }

    fn joined(&mut self, operands: &[ModalFormula], word: &str, inner: Loosest, is_bracketed: bool) {
        for (at, operand) in operands.iter().enumerate() {
            if at > 0 || is_bracketed {
                self.sign(if at > 0 { word } else { "(" });
            }
            self.formula(operand, inner);
        }
        if is_bracketed {
            self.sign(")");
        }
    }

    fn rows<T>(&mut self, rows: &[(T, ModalFormula)], head: fn(&mut Self, &T)) {
        for (at, (key, formula)) in rows.iter().enumerate() {
            self.sign(if at > 0 { ", " } else { "{" });
            head(self, key);
            self.sign(": ");
            self.formula(formula, Loosest::Or);
        }
        self.sign("}");
    }

    fn wait(
        &mut self,
        [opening, closing]: [&str; 2],
        guard: Option<&ModalFormula>,
        rows: &[(Option<Q>, ModalFormula)],
    ) {
        self.sign(opening);
        match rows {
            [(Some(duration), _)] => self.applied("wait", duration),
            _ => self.sign("wait"),
        }
        if let Some(guard) = guard {
            self.sign(" from ");
            self.formula(guard, Loosest::Unary);
        }
        if let [(_, body)] = rows {
            return self.body(closing, body);
        }
        self.sign(closing);
        self.sign(" ");
        self.rows(rows, |writer, duration| match duration {
            Some(duration) => {
                writer.sign("at ");
                writer.number(duration);
            }
            None => writer.sign("else"),
        });
    }
}
