//! What a state is called: by its definition, or else by the start of its term.

use crate::actions::{in_quotes, spelt, with_data};
use crate::term::{MOST_ALIASES, ProcessTerm, TermId, Terms};
use sojourn_base::automaton::{Label, LabelId, Relabelling, split_data};
use sojourn_base::text::shortened;
use std::fmt::Write;

/// A state without a name of its own is called by this many characters of its term.
const NAME_LENGTH: usize = 44;

/// Writes the terms of a component to which these renamings were applied, one after the other.
#[derive(Clone, Copy)]
pub(crate) struct TermWriter<'a> {
    pub terms: &'a Terms,
    pub renamings: &'a [Relabelling],
}

impl Terms {
    pub fn name(&self, term: TermId) -> String {
        TermWriter { terms: self, renamings: &[] }.name(term)
    }

    /// The text of a call, in full.
    pub fn text(&self, call: TermId) -> String {
        let mut text = String::new();
        TermWriter { terms: self, renamings: &[] }.write(call, &mut text);
        text
    }
}

impl TermWriter<'_> {
    /// All that a state is called, as in `Queue(0) = Queue(2)`.
    pub fn state_name(self, state: TermId) -> String {
        let mut name = self.name(state);
        for (at, &alias) in self.terms.aliases.get(&state).into_iter().flatten().enumerate() {
            name += &format!(" = {}", if at < MOST_ALIASES { self.name(alias) } else { "…".into() });
        }
        name
    }

    /// The call that defines the term, such as `Queue(2)`, or else the start of its text.
    pub fn name(self, term: TermId) -> String {
        let has_own_name = matches!(self.terms.get(term), ProcessTerm::Call { .. } | ProcessTerm::Nil);
        let mut text = String::new();
        self.write(self.terms.notes[term].twin.filter(|_| !has_own_name).unwrap_or(term), &mut text);
        shortened(&text, NAME_LENGTH)
    }

    /// The label of a prefix, as it was written and then renamed.
    pub fn label(self, prefix: TermId, label: LabelId) -> Label {
        let written = self.terms.written_label(prefix, label).clone();
        self.renamings.iter().fold(written, |label, renaming| renaming.label(&label))
    }

    /// Appends a term's text, cut off when it gets long. The cut-off also keeps the recursion shallow.
    fn write(self, term: TermId, text: &mut String) {
        if text.len() > 4 * NAME_LENGTH {
            return;
        }
        let terms = self.terms;
        match terms.get(term) {
            ProcessTerm::Nil => text.push('0'),
            ProcessTerm::Broken { .. } => text.push('…'),
            ProcessTerm::Earning { body, .. } => self.write(body, text),
            ProcessTerm::Call { definition, arguments } => {
                let values: Vec<_> = terms.arguments.get(arguments).iter().map(|&a| terms.numbers[a].clone()).collect();
                *text += &with_data(&terms.program.syntax.definitions[definition as usize].word.name, &values);
            }
            ProcessTerm::Prefix { label, branches } => self.write_prefix(term, label, branches, text),
            ProcessTerm::Choice { summands } => {
                for (index, &summand) in terms.summands.get(summands).iter().take(NAME_LENGTH).enumerate() {
                    *text += if index == 0 { "" } else { " + " };
                    self.write_operand(summand, text);
                }
            }
            ProcessTerm::Parallel { left, sync, right } => {
                self.write_operand(left, text);
                *text += &match sync {
                    None => " || ".into(),
                    Some(list) if terms.lists[list as usize].is_empty() => " ||| ".into(),
                    Some(list) => format!(" |[{}]| ", self.names(list)),
                };
                self.write_operand(right, text);
            }
            ProcessTerm::Flat { hidden, body } if terms.lists[hidden as usize].is_empty() => {
                self.write_scope("flat(", body, text)
            }
            ProcessTerm::Flat { hidden, body } => self.write_scope(&self.opening("hide", hidden), body, text),
            ProcessTerm::Block { blocked, body } => self.write_scope(&self.opening("block", blocked), body, text),
            ProcessTerm::Rename { renaming, body } => {
                let renaming = &terms.renamings[renaming as usize];
                let pairs = renaming.sources.names.iter().zip(renaming.targets.iter());
                let pairs: Vec<String> = pairs.map(|(old, (new, _))| format!("{old} -> {new}")).collect();
                self.write_scope(&format!("(rename {{{}}} in ", pairs.join(", ")), body, text);
            }
        }
    }

    fn write_prefix(self, prefix: TermId, label: LabelId, branches: u32, text: &mut String) {
        let is_mere_text =
            |action| split_data(action).is_some_and(|(stem, _)| !self.terms.program.stems.contains(stem));
        let label = self.label(prefix, label);
        *text += &match &label {
            Label::Action(action) if is_mere_text(action) => in_quotes(action),
            Label::Action(action) => spelt(action),
            other => other.to_string(),
        };
        *text += " . ";
        if let [(_, only)] = self.terms.branches.get(branches) {
            return self.write_operand(*only, text);
        }
        for (index, (weight, branch)) in self.terms.written_branches(prefix, branches).take(NAME_LENGTH).enumerate() {
            let _ = write!(text, "{}{}: ", if index == 0 { "{" } else { ", " }, weight.as_written());
            self.write(branch, text);
        }
        text.push('}');
    }

    fn write_operand(self, term: TermId, text: &mut String) {
        let brackets = matches!(self.terms.get(term), ProcessTerm::Choice { .. } | ProcessTerm::Parallel { .. });
        text.extend(brackets.then_some('('));
        self.write(term, text);
        text.extend(brackets.then_some(')'));
    }

    /// The operator's list has the old names, so its body keeps them too.
    fn write_scope(self, opening: &str, body: TermId, text: &mut String) {
        *text += opening;
        TermWriter { renamings: &[], ..self }.write(body, text);
        text.push(')');
    }

    fn opening(self, keyword: &str, list: u32) -> String {
        let complement = if self.terms.lists[list as usize].is_complement { "all but " } else { "" };
        format!("({keyword} {complement}{{{}}} in ", self.names(list))
    }

    fn names(self, list: u32) -> String {
        self.terms.lists[list as usize].names.iter().map(|name| &**name).collect::<Vec<_>>().join(", ")
    }
}
