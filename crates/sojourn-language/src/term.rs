//! Hash-consed terms: processes whose numbers are evaluated and whose `when`s are resolved.

use crate::actions::{ActionList, Renaming};
use crate::annotations::{Distinctions, StateEarnings};
use crate::arithmetic::Values;
use crate::program::Program;
use crate::syntax::{Body, NodeId};
use sojourn_base::automaton::{Earning, Label, LabelId, Labels, Name};
use sojourn_base::collections::{Interner, ListInterner, Map, index_type};
use sojourn_base::number::{NumberId, Numbers, Q};
use sojourn_base::text::{Place, RawDiagnostic};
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
        /// `None` for `||`.
        sync: Option<u32>,
        right: TermId,
    },
    Flat {
        hidden: u32,
        body: TermId,
    },
    Block {
        blocked: u32,
        body: TermId,
    },
    Rename {
        renaming: u32,
        body: TermId,
    },
    /// A state that has a label or earns something. So it differs from a `body` that is only written alike.
    Earning {
        earnings: u32,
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
    pub lists: Interner<ActionList>,
    pub renamings: Interner<Renaming>,
    /// The labels and rewards of the text. A model with symbols has none, since only relations are asked of it.
    pub reward_names: Rc<[Name]>,
    /// The last of those names are for these.
    pub distinctions: Distinctions,
    pub earnings: Interner<StateEarnings>,
    /// For a call that stands for a [`ProcessTerm::Earning`]: that term.
    pub earners: Map<TermId, TermId>,
    pub errors: Vec<Vec<RawDiagnostic>>,
    pub notes: Vec<Notes>,
    /// For a state that several calls lead to, such as `Queue(0)` and `Queue(2)` of a small queue: the first few others.
    pub aliases: Map<TermId, Vec<TermId>>,
    /// How many calls have had their bodies evaluated.
    pub instances: usize,
    /// How many nodes of syntax have been evaluated for the values of ranges, and not yet paid for.
    pub spelt_out: usize,
    terms: Interner<ProcessTerm>,
}

/// A state is called by up to this many calls beside its first.
pub(crate) const MOST_ALIASES: usize = 2;

impl Terms {
    pub fn new(program: &Rc<Program>, values: &Rc<Values>) -> Terms {
        let (labels, numbers, arguments, branches, summands, lists, renamings, errors, notes, instances, terms) =
            Default::default();
        let has_functions = values.values().any(|value| value.function().is_some());
        Terms {
            program: Rc::clone(program),
            values: Rc::clone(values),
            written: Map::default(),
            aliases: Map::default(),
            has_functions,
            reward_names: if has_functions { Rc::default() } else { Rc::clone(&program.annotations.names) },
            distinctions: Distinctions::default(),
            earnings: Interner::default(),
            earners: Map::default(),
            labels,
            numbers,
            arguments,
            branches,
            summands,
            lists,
            renamings,
            spelt_out: 0,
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

    /// Whether it matters by which calls a state is reached.
    pub fn minds_calls(&self) -> bool {
        self.distinctions.names || !self.reward_names.is_empty()
    }

    /// The call of the definition whose body this is, if it is one.
    pub fn call_for(&mut self, body: Body) -> Option<TermId> {
        let definition = self.program.owner(body.root)? as u32;
        let call = ProcessTerm::Call { definition, arguments: self.arguments.intern(&[]) };
        Some(self.intern(call, body.root))
    }

    /// If `body` is a definition's, names its term after that definition, even though no call leads to the term.
    pub fn name_after_definition(&mut self, term: TermId, body: Body) {
        if !matches!(self.get(term), ProcessTerm::Call { .. })
            && let Some(call) = self.call_for(body)
        {
            self.notes[term].twin = Some(call);
        }
    }

    pub fn earnings_of(&self, state: TermId) -> Option<&StateEarnings> {
        let ProcessTerm::Earning { earnings, .. } = self.get(state) else { return None };
        Some(&self.earnings[earnings as usize])
    }

    /// What a state earns by a prefix with this label.
    pub fn earning_by(&self, state: TermId, label: &Label) -> Earning {
        self.earnings_of(state).map(|earnings| earnings.of_prefix(label)).unwrap_or_default()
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

    pub fn list(&mut self, list: ActionList) -> u32 {
        self.lists.insert_full(list).0 as u32
    }

    /// Whether the operator with this list is `||` or `|||`, so that an operand `0` makes no difference.
    pub fn lists_nothing(&self, sync: Option<u32>) -> bool {
        sync.is_none_or(|list| self.lists[list as usize].is_empty())
    }

    /// If a term in the place of a state is built apart, as a `flat` is: the process to build.
    pub fn flat_body(&self, term: TermId) -> Option<TermId> {
        match self.get(term) {
            ProcessTerm::Flat { body, .. } => Some(body),
            ProcessTerm::Rename { .. } => Some(term),
            _ => None,
        }
    }

    pub fn prefix_label(&self, term: TermId) -> Option<&Label> {
        match self.get(term) {
            ProcessTerm::Prefix { label, .. } => Some(&self.labels[label]),
            _ => None,
        }
    }
}
