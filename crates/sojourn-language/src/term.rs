//! Hash-consed terms: processes whose numbers are evaluated and whose `when`s are resolved.

use crate::arithmetic::Values;
use crate::lexer::spelt;
use crate::program::Program;
use crate::syntax::{Body, NodeId};
use sojourn_base::automaton::{Actions, Label, LabelId, Labels};
use sojourn_base::collections::{Interner, ListInterner, Map, index_type};
use sojourn_base::number::{NumberId, Numbers, Q};
use sojourn_base::text::{Place, RawDiagnostic, shortened};
use std::fmt::Write;
use std::rc::Rc;

index_type! {
    /// A term of a [`Terms`] store.
    TermId
}

/// A term. Each `u32` is an index into a table of [`Terms`], or, for `definition`, of the program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ProcessTerm {
    Nil,
    Call {
        definition: u32,
        arguments: u32,
    },
    Prefix {
        label: LabelId,
        branches: u32,
    },
    Choice {
        summands: u32,
    },
    Parallel {
        left: TermId,
        sync: u32,
        right: TermId,
    },
    Flat {
        hidden: u32,
        body: TermId,
    },
    /// A subterm whose evaluation failed. Its errors are reported only if exploration reaches it.
    Broken {
        errors: u32,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Notes {
    /// The syntax that first gave this term.
    pub node: NodeId,
    /// For a call, its body once it is evaluated. For any other term, the first call that it is the body of.
    pub twin: Option<TermId>,
}

/// The label of a prefix, and the weights of its branches, as they were written.
pub(crate) struct WrittenPrefix {
    pub label: Label,
    pub weights: Vec<Q>,
}

pub(crate) struct Terms {
    pub program: Rc<Program>,
    /// The constants' values, which may differ from those in the text.
    pub values: Rc<Values>,
    /// Empty unless some value is a rational function.
    pub written: Map<TermId, WrittenPrefix>,
    pub has_functions: bool,
    pub labels: Labels,
    pub numbers: Numbers,
    pub arguments: ListInterner<NumberId>,
    pub branches: ListInterner<(NumberId, TermId)>,
    pub summands: ListInterner<TermId>,
    pub sets: Interner<Actions>,
    pub errors: Vec<Vec<RawDiagnostic>>,
    pub notes: Vec<Notes>,
    /// For a state that several calls lead to, such as `Queue(0)` and `Queue(2)` of a small queue: the first few others.
    pub aliases: Map<TermId, Vec<TermId>>,
    /// How many calls have had their bodies evaluated.
    pub instances: usize,
    terms: Interner<ProcessTerm>,
}

/// A state without a name of its own is called by this many characters of its term.
const NAME_LENGTH: usize = 44;
/// A state is called by up to this many calls beside its first.
const MOST_ALIASES: usize = 2;

impl Terms {
    pub fn new(program: &Rc<Program>, values: &Rc<Values>) -> Terms {
        let (labels, numbers, arguments, branches, summands, sets, errors, notes, instances, terms) =
            Default::default();
        Terms {
            program: Rc::clone(program),
            values: Rc::clone(values),
            written: Map::default(),
            aliases: Map::default(),
            has_functions: values.values().any(|value| value.function().is_some()),
            labels,
            numbers,
            arguments,
            branches,
            summands,
            sets,
            errors,
            notes,
            instances,
            terms,
        }
    }

    pub fn intern(&mut self, term: ProcessTerm, node: NodeId) -> TermId {
        let (index, is_new) = self.terms.insert_full(term);
        if is_new {
            self.notes.push(Notes { node, twin: None });
        }
        TermId::new(index)
    }

    /// If `body` is a definition's, names its term after that definition, even though no call leads to the term.
    pub fn name_after_definition(&mut self, term: TermId, body: Body) {
        if let Some(definition) =
            self.program.owner(body.root).filter(|_| !matches!(self.get(term), ProcessTerm::Call { .. }))
        {
            let call = ProcessTerm::Call { definition: definition as u32, arguments: self.arguments.intern(&[]) };
            self.notes[term].twin = Some(self.intern(call, body.root));
        }
    }

    pub fn get(&self, term: TermId) -> ProcessTerm {
        self.terms[term.index()]
    }

    pub fn place(&self, term: TermId) -> Place {
        self.program.syntax.nodes[self.notes[term].node].place
    }

    /// The last call on the way from `term` to its body. `None` if the term is no call.
    pub fn last_call(&self, term: TermId) -> Option<TermId> {
        let is_call = |term: &TermId| matches!(self.get(*term), ProcessTerm::Call { .. });
        std::iter::successors(Some(term), |&call| self.notes[call].twin).take_while(is_call).last()
    }

    /// Notes that a transition leads to `target`, which stands for this state.
    pub fn note_alias(&mut self, state: TermId, target: TermId) {
        let is_other = |call: &TermId| self.notes[state].twin != Some(*call) && self.get(state) != ProcessTerm::Nil;
        let Some(call) = self.last_call(target).filter(is_other) else { return };
        let aliases = self.aliases.entry(state).or_default();
        if aliases.len() <= MOST_ALIASES && !aliases.contains(&call) {
            aliases.push(call);
        }
    }

    /// All that a state is called, as in `Queue(0) = Queue(2)`.
    pub fn state_name(&self, state: TermId) -> String {
        let mut name = self.name(state);
        for (at, &alias) in self.aliases.get(&state).into_iter().flatten().enumerate() {
            name += &format!(" = {}", if at < MOST_ALIASES { self.name(alias) } else { "…".into() });
        }
        name
    }

    /// The call that defines the term, such as `Queue(2)`, or else the start of its text.
    pub fn name(&self, term: TermId) -> String {
        let call =
            self.notes[term].twin.filter(|_| !matches!(self.get(term), ProcessTerm::Call { .. } | ProcessTerm::Nil));
        let mut text = String::new();
        self.write(call.unwrap_or(term), &mut text);
        shortened(&text, NAME_LENGTH)
    }

    /// Appends a term's text, cut off when it gets long. The cut-off also keeps the recursion shallow.
    fn write(&self, term: TermId, text: &mut String) {
        if text.len() > 4 * NAME_LENGTH {
            return;
        }
        let separator = |index: usize, between: &'static str| if index == 0 { "" } else { between };
        match self.get(term) {
            ProcessTerm::Nil => text.push('0'),
            ProcessTerm::Broken { .. } => text.push('…'),
            ProcessTerm::Call { definition, arguments } => {
                *text += &self.program.syntax.definitions[definition as usize].word.name;
                let values: Vec<_> =
                    self.arguments.get(arguments).iter().map(|&a| self.numbers[a].to_string()).collect();
                if !values.is_empty() {
                    let _ = write!(text, "({})", values.join(", "));
                }
            }
            ProcessTerm::Prefix { label, branches } => {
                let _ = match self.written_label(term, label) {
                    Label::Action(name) => write!(text, "{} . ", spelt(name)),
                    label => write!(text, "{label} . "),
                };
                match self.branches.get(branches) {
                    [(_, only)] => self.write_operand(*only, text),
                    _ => {
                        text.push('{');
                        for (index, (weight, branch)) in
                            self.written_branches(term, branches).take(NAME_LENGTH).enumerate()
                        {
                            let _ = write!(text, "{}{}: ", separator(index, ", "), weight.as_written());
                            self.write(branch, text);
                        }
                        text.push('}');
                    }
                }
            }
            ProcessTerm::Choice { summands } => {
                for (index, &summand) in self.summands.get(summands).iter().take(NAME_LENGTH).enumerate() {
                    *text += separator(index, " + ");
                    self.write_operand(summand, text);
                }
            }
            ProcessTerm::Parallel { left, sync, right } => {
                self.write_operand(left, text);
                *text += &if self.set_text(sync).is_empty() {
                    " ||| ".into()
                } else {
                    format!(" |[{}]| ", self.set_text(sync))
                };
                self.write_operand(right, text);
            }
            ProcessTerm::Flat { hidden, body } => {
                let hidden = self.set_text(hidden);
                *text += &if hidden.is_empty() { "flat(".into() } else { format!("(hide {{{hidden}}} in ") };
                self.write(body, text);
                text.push(')');
            }
        }
    }

    fn write_operand(&self, term: TermId, text: &mut String) {
        let brackets = matches!(self.get(term), ProcessTerm::Choice { .. } | ProcessTerm::Parallel { .. });
        text.extend(brackets.then_some('('));
        self.write(term, text);
        text.extend(brackets.then_some(')'));
    }

    fn set_text(&self, set: u32) -> String {
        self.sets[set as usize].iter().map(|name| &**name).collect::<Vec<_>>().join(", ")
    }

    pub fn prefix_label(&self, term: TermId) -> Option<&Label> {
        match self.get(term) {
            ProcessTerm::Prefix { label, .. } => Some(&self.labels[label]),
            _ => None,
        }
    }
}
