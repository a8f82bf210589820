//! The context of an exercise in which the reader writes only one definition. The rest of `Answer` is fixed, and is
//! added to the reader's text.

use crate::lexer::{TokenKind, tokens};
use crate::parser::Parser;
use crate::program::Program;
use crate::syntax::{Item, Syntax};
use crate::term::{ProcessTerm, TermId, Terms};
use sojourn_base::automaton::Name;
use sojourn_base::collections::Set;
use sojourn_base::text::{RawDiagnostic, quoted};

pub struct FixedContext {
    /// The definition that the reader writes.
    pub fill: Name,
    /// The start of that definition, such as `Receiver(b)`.
    pub head: String,
    pub(crate) parameters: usize,
    /// The name and the text of each fixed definition.
    definitions: Vec<(Name, String)>,
    /// The constants that those use.
    pub(crate) constants: Set<Name>,
}

impl FixedContext {
    /// The `fixed` items of an exercise, around its definition at the position `fill`.
    pub fn new(exercise: &Program, fill: usize, fixed: &Set<Item>) -> FixedContext {
        let syntax = &exercise.syntax;
        let (mut definitions, mut constants) = (Vec::new(), Set::default());
        for extent in syntax.extents.iter().filter(|extent| fixed.contains(&extent.item)) {
            match extent.item {
                Item::Definition(at) => {
                    let text = &exercise.text[extent.start..extent.end];
                    definitions.push((syntax.definitions[at].word.name.clone(), text.into()));
                }
                Item::Constant(at) => constants.extend([syntax.constants[at].name()]),
                Item::Formula(_) | Item::Other => {}
            }
        }
        let own = &syntax.definitions[fill];
        FixedContext {
            fill: own.word.name.clone(),
            head: own.head(),
            parameters: own.parameters.len(),
            definitions,
            constants,
        }
    }

    pub(crate) fn processes(&self) -> Set<Name> {
        self.definitions.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Adds the fixed definitions to an answer. A file that is handed in may have them already, but only unchanged.
    pub(crate) fn complete(&self, text: &mut String, syntax: &mut Syntax, diagnostics: &mut Vec<RawDiagnostic>) {
        for (name, fixed) in &self.definitions {
            let Some(copy) = syntax.definitions.iter().position(|definition| definition.word.name == *name) else {
                let from = text.len() + 1;
                text.extend(["\n", fixed]);
                Parser::new(text, from, syntax).file(diagnostics);
                continue;
            };
            let place = syntax.definitions[copy].word.place;
            if spelling(&text[syntax.extent_of(place)]) != spelling(fixed) {
                let hint = format!("write only {}, and give processes of your own other names", quoted(&self.fill));
                diagnostics
                    .push(RawDiagnostic::error(place, format!("{} is fixed by the exercise", quoted(name))).hint(hint));
                syntax.definitions[copy].body = None;
            }
        }
    }
}

/// A text without its spaces and comments.
fn spelling(text: &str) -> Vec<(TokenKind, &str)> {
    let digits = |kind: &TokenKind, written| if *kind == TokenKind::Number { written } else { "" };
    tokens(text, 0).into_iter().map(|token| (token.kind.clone(), digits(&token.kind, token.place.text(text)))).collect()
}

impl Program {
    pub(crate) fn context(&self) -> Option<&FixedContext> {
        self.given.as_ref()?.context.as_ref()
    }

    /// Whether the text has the definition that the context calls, with its parameters.
    pub(crate) fn fits(&self, context: &FixedContext) -> bool {
        self.definition(&context.fill).is_some_and(|(_, own)| own.parameters.len() == context.parameters)
    }
}

impl Terms {
    /// The calls by which the context has started the reader's definition, such as `Receiver(0)`.
    pub fn entries(&self) -> Vec<String> {
        let program = &self.program;
        let Some(context) = program.context() else { return Vec::new() };
        if context.parameters == 0 {
            return vec![context.fill.to_string()];
        }
        let (fixed, name_of) = (context.processes(), |at: usize| &program.syntax.definitions[at].word.name);
        let is_entry = |&term: &TermId| {
            matches!(self.get(term), ProcessTerm::Call { definition, .. } if *name_of(definition as usize) == context.fill)
                && self.notes[term].twin.is_some()
                && program.owner(self.notes[term].node).is_some_and(|caller| fixed.contains(name_of(caller)))
        };
        (0..self.notes.len()).map(TermId::new).filter(is_entry).map(|call| self.text(call)).collect()
    }
}
