//! The text of the logic's formulas, and those that a file gives a name: `formula Name = φ`.

mod grammar;
mod notation;

pub use notation::{FormulaPiece, PieceKind, formula_pieces, formula_text, opening_text};

use crate::answer::ANSWER;
use crate::arithmetic::Values;
use crate::lexer::{TokenKind, tokens};
use crate::parser::{Parsed, Parser};
use crate::program::{Program, index};
use crate::syntax::{Head, Process, Syntax};
use grammar::{FormulaReader, plain_sign};
use sojourn_base::automaton::Name;
use sojourn_base::collections::{Interner, Map, Set};
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic};
use sojourn_logic::ModalFormula;
use std::cmp::Ordering;
use std::rc::Rc;

/// The names that a formula may use.
#[derive(Clone, Default)]
pub struct FormulaScope {
    constants: Rc<Values>,
    /// `None` for one that has a mistake, or is still to be read.
    formulas: Map<Name, Option<ModalFormula>>,
    /// Any other action gets a warning. `put(` stands for `put` with any data.
    actions: Interner<Name>,
}

/// A formula, and the comparison such as `== 1/3` that it may end in.
pub struct FormulaQuestion {
    pub formula: ModalFormula,
    pub comparison: Option<(&'static [Ordering], Q)>,
}

impl FormulaScope {
    /// For another tool's model.
    pub fn of_actions(actions: impl Iterator<Item = Name>) -> FormulaScope {
        FormulaScope { actions: actions.collect(), ..FormulaScope::default() }
    }

    pub fn named(&self, name: &str) -> Option<&ModalFormula> {
        self.formulas.get(name)?.as_ref()
    }

    fn is_spoiled(&self, name: &str, read: &Set<&str>) -> bool {
        read.contains(name) && self.named(name).is_none()
    }

    /// Whether a text is a formula, and no property in PRISM's notation. A word that `is_taken` by the model, such as a
    /// label `tt`, starts a property.
    pub fn is_formula(&self, text: &str, is_taken: &dyn Fn(&str) -> bool) -> bool {
        let tokens = tokens(text, 0);
        let mut words = tokens.iter().skip_while(|token| ["(", "!"].contains(&token.place.text(text)));
        let Some(first) = words.next() else { return false };
        let word = first.place.text(text);
        match plain_sign(word) {
            "<" | "<<" | "[" | "[[" | "{" => true,
            _ if matches!(&first.kind, TokenKind::Word(name) if self.formulas.contains_key(name)) => true,
            sign @ ("not" | "true" | "false") if sign != word || sign == "not" => !is_taken(word),
            sign if first.kind == TokenKind::Number
                || ["true", "false"].contains(&sign)
                || self.constants.contains_key(word) =>
            {
                let signs = words.map(|token| plain_sign(token.place.text(text)));
                signs.take_while(|&sign| sign != "[").any(|sign| ["and", "or"].contains(&sign) && !is_taken(sign))
            }
            _ => false,
        }
    }

    /// The place of the formula in a text that holds nothing else, as an answer to an exercise may.
    pub(crate) fn lone_formula(&self, text: &str) -> Option<Place> {
        let tokens = tokens(text, 0);
        let [first, .., last, _] = &tokens[..] else { return None };
        let is_item = first.kind == TokenKind::Word(ANSWER.into());
        (!is_item && self.is_formula(text, &|_| false)).then(|| first.place.to(last.place))
    }

    /// Reads what stands at a place of a text. Warnings go to `diagnostics`.
    pub fn read(&self, text: &str, place: Place, diagnostics: &mut Vec<RawDiagnostic>) -> Parsed<FormulaQuestion> {
        let mut syntax = Syntax::default();
        let parser = Parser::new(&text[..place.end], place.start, &mut syntax);
        FormulaReader { parser, scope: self, warnings: diagnostics }.question()
    }
}

impl Program {
    /// Reads the named formulas. Each may use those before it.
    pub(crate) fn read_formulas(&self, diagnostics: &mut Vec<RawDiagnostic>) -> FormulaScope {
        let mut scope = FormulaScope { constants: Rc::clone(&self.values), ..FormulaScope::default() };
        scope.actions = match self.given.as_ref().and_then(|given| given.formula_scope.as_ref()) {
            Some(exercise) => exercise.actions.clone(),
            None => self.actions_for_formulas(),
        };
        let named = &self.syntax.formulas;
        let (_, is_ambiguous) = index(named.iter().map(|(word, _)| word).collect(), diagnostics);
        scope.formulas = named.iter().map(|(word, _)| (word.name.clone(), None)).collect();
        let mut earlier = Set::default();
        for ((word, place), is_ambiguous) in named.iter().zip(is_ambiguous) {
            match scope.read(&self.text, *place, diagnostics) {
                Ok(FormulaQuestion { comparison: Some(_), .. }) => diagnostics.push(
                    RawDiagnostic::error(*place, "a named formula cannot end in a comparison")
                        .hint(format!("compare it where it is used, as in `assert P |= {} == 1/3`", word.name)),
                ),
                Ok(_) if is_ambiguous => {}
                Ok(question) => drop(scope.formulas.insert(word.name.clone(), Some(question.formula))),
                // An earlier formula that cannot be used has its own error.
                Err(error) if error.place.is_some_and(|it| scope.is_spoiled(it.text(&self.text), &earlier)) => {}
                Err(error) => diagnostics.push(error),
            }
            earlier.insert(&*word.name);
        }
        scope
    }

    fn actions_for_formulas(&self) -> Interner<Name> {
        let mut actions = Interner::default();
        let with_any_data = |stem: &Name| Name::from(format!("{stem}("));
        for node in &self.syntax.nodes {
            match &node.kind {
                Process::Prefix(Head::Action(action), _) if action.data.is_empty() => {
                    actions.insert(action.word.name.clone());
                }
                Process::Prefix(Head::Action(action), _) => drop(actions.insert(with_any_data(&action.word.name))),
                Process::Rename(pairs, _) => actions
                    .extend(pairs.iter().flat_map(|[_, new]| [new.word.name.clone(), with_any_data(&new.word.name)])),
                _ => {}
            }
        }
        actions
    }
}
