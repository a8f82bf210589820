//! Replaces names by their definitions until a term shows its first transitions, or its components.

use crate::errors::{MAX_NESTING, Spoiled, fixed_components, too_deep, two_delays};
use crate::growth::suspicion;
use crate::term::{ProcessTerm, TermId, Terms};
use sojourn_base::automaton::Label;
use sojourn_base::budget::{Halt, Meter, Outlook, cost, grouped};
use sojourn_base::text::{Place, RawDiagnostic};
use std::cell::RefCell;
use std::rc::Rc;

const MAX_SUMMANDS: usize = 200_000;
const MAX_COMPONENTS: usize = 1000;
const MAX_EXPLAINED: usize = 100;
/// A process whose definitions are called with more than a million different arguments has often lost a bound.
const DOUBTFUL_INSTANCES: usize = 1_020_000;

pub(crate) struct Unfolder<'a, 'm> {
    /// Shared with the finished components, which name their states by it.
    pub terms: Rc<RefCell<Terms>>,
    pub diagnostics: &'a mut Vec<RawDiagnostic>,
    pub meter: &'a mut Meter<'m>,
}

/// An entry of a network's shape, which is listed in postfix order.
#[derive(Clone, Copy)]
pub(crate) enum ShapePiece {
    Sequential(TermId),
    Parallel(TermId),
}

impl Unfolder<'_, '_> {
    pub fn fail<T>(&mut self, diagnostic: RawDiagnostic) -> Result<T, Spoiled> {
        self.diagnostics.push(diagnostic);
        Err(Spoiled)
    }

    pub fn get(&self, term: TermId) -> ProcessTerm {
        self.terms.borrow().get(term)
    }

    pub fn place(&self, term: TermId) -> Place {
        self.terms.borrow().place(term)
    }

    /// Follows calls until the term is something else. `path` holds the unguarded calls that led here.
    fn follow(&mut self, mut term: TermId, path: &mut Vec<TermId>) -> Result<TermId, Spoiled> {
        while let ProcessTerm::Call { definition, .. } = self.get(term) {
            if let Some(start) = path.iter().position(|&earlier| earlier == term) {
                return self.unguarded(&path[start..]);
            }
            if path.len() > MAX_NESTING {
                return self.fail(too_deep(self.place(term), "calls without a prefix between them"));
            }
            path.push(term);
            let mut terms = self.terms.borrow_mut();
            let mut new_nodes = 0;
            if terms.notes[term].twin.is_none() {
                let body = terms.program.syntax.definitions[definition as usize].body.ok_or(Spoiled)?;
                new_nodes = body.nodes().len();
                terms.instances += 1;
                if terms.instances == DOUBTFUL_INSTANCES {
                    self.meter.outlook = Outlook::Doubtful;
                }
                terms.notes[term].twin = Some(terms.instantiate(body, Some(term), self.diagnostics)?);
            }
            let (call, place) = (term, terms.place(term));
            term = terms.notes[call].twin.ok_or(Spoiled)?;
            if !matches!(terms.get(term), ProcessTerm::Call { .. }) {
                terms.notes[term].twin.get_or_insert(call);
            }
            drop(terms);
            let paid =
                self.meter.pay(cost::CALL_PATH, path.len()).and_then(|()| self.meter.pay(cost::INSTANCE, new_nodes));
            paid.or_else(|halt| self.outgrown(halt, place))?;
        }
        if let ProcessTerm::Broken { errors } = self.get(term) {
            self.diagnostics.extend_from_slice(&self.terms.borrow().errors[errors as usize]);
            return Err(Spoiled);
        }
        Ok(term)
    }

    fn unguarded<T>(&mut self, cycle: &[TermId]) -> Result<T, Spoiled> {
        let terms = self.terms.borrow();
        let definition = |&call: &TermId| match terms.get(call) {
            ProcessTerm::Call { definition, .. } => definition as usize,
            _ => 0,
        };
        // Starting at the earliest definition gives one message for the cycle, wherever it was entered.
        let start = (0..cycle.len()).min_by_key(|&at| definition(&cycle[at])).unwrap_or(0);
        let names: Vec<_> =
            cycle.iter().cycle().skip(start).take(cycle.len() + 1).map(|&call| terms.name(call)).collect();
        let place = terms.program.syntax.definitions[definition(&cycle[start])].word.place;
        let unguarded = RawDiagnostic::error(place, format!("unguarded recursion: {}", names.join(" → ")))
            .hint("put an action, `tau` or a delay before one of these calls");
        // If the cycle passes through a network, a prefix would not help, so report the endless copies instead.
        let mut bodies = cycle.iter().filter_map(|&call| terms.notes[call].twin);
        let network = bodies.find(|&body| matches!(terms.get(body), ProcessTerm::Parallel { .. }));
        let copies = network.and_then(|network| terms.program.endless_copies(terms.notes[network].node));
        drop(terms);
        self.fail(copies.unwrap_or(unguarded))
    }

    /// The state that a sequential term stands for.
    pub fn state(&mut self, term: TermId) -> Result<TermId, Spoiled> {
        self.sequential(term, &mut Vec::new())
    }

    fn sequential(&mut self, term: TermId, path: &mut Vec<TermId>) -> Result<TermId, Spoiled> {
        let state = self.follow(term, path)?;
        if !matches!(self.get(state), ProcessTerm::Parallel { .. }) {
            return Ok(state);
        }
        let terms = self.terms.borrow();
        // Finding the cause takes a pass over the text, so after many errors it is left out.
        let diagnostic = match self.diagnostics.len() {
            ..MAX_EXPLAINED => terms.program.misplaced(terms.notes[term].node, terms.notes[state].node),
            _ => fixed_components(terms.place(term)),
        };
        drop(terms);
        self.fail(diagnostic)
    }

    /// The error for a limit that the process at `place` has outgrown.
    pub fn outgrown<T>(&mut self, halt: Halt, place: Place) -> Result<T, Spoiled> {
        let terms = self.terms.borrow();
        let diagnostic = suspicion(&terms, &mut (0..terms.notes.len()).rev().map(TermId::new), halt).or_at(place);
        drop(terms);
        self.fail(diagnostic)
    }

    /// The prefixes and `flat`s among which a state chooses, each as often as it occurs.
    pub fn summands(&mut self, state: TermId, summands: &mut Vec<TermId>) -> Result<(), Spoiled> {
        summands.clear();
        if matches!(self.get(state), ProcessTerm::Prefix { .. }) {
            summands.push(state);
            return Ok(());
        }
        let (mut open, mut path, mut visited) = (vec![(state, 0)], Vec::new(), 0);
        while let Some((term, depth)) = open.pop() {
            path.truncate(depth);
            let term = self.sequential(term, &mut path)?;
            match self.get(term) {
                ProcessTerm::Choice { summands: list } => {
                    open.extend(self.terms.borrow().summands.get(list).iter().rev().map(|&inner| (inner, path.len())));
                    continue;
                }
                ProcessTerm::Nil => {}
                _ => summands.push(term),
            }
            visited += 1;
            if visited > MAX_SUMMANDS {
                let message = format!("this state has more than {} summands, the limit", grouped(MAX_SUMMANDS as u64));
                return self.fail(RawDiagnostic::error(self.place(state), message));
            }
        }
        let is_delay = |&&summand: &&TermId| matches!(self.terms.borrow().prefix_label(summand), Some(Label::Delay(_)));
        match summands.iter().filter(is_delay).take(2).collect::<Vec<_>>()[..] {
            [&first, &second] => self.fail(two_delays(self.place(first), self.place(second))),
            _ => Ok(()),
        }
    }

    /// The components of a process, and the operators between them.
    pub fn pieces(&mut self, root: TermId) -> Result<Vec<ShapePiece>, Spoiled> {
        let (mut pieces, mut open, mut path) = (Vec::new(), vec![(root, 0)], Vec::new());
        while let Some((term, depth)) = open.pop() {
            path.truncate(depth);
            let term = self.follow(term, &mut path)?;
            pieces.push(match self.get(term) {
                ProcessTerm::Parallel { left, right, .. } => {
                    open.extend([(left, path.len()), (right, path.len())]);
                    ShapePiece::Parallel(term)
                }
                _ => ShapePiece::Sequential(term),
            });
            if pieces.len() >= 2 * MAX_COMPONENTS {
                let message =
                    format!("this network has more than {} components, the limit", grouped(MAX_COMPONENTS as u64));
                return self.fail(RawDiagnostic::error(self.place(root), message));
            }
        }
        pieces.reverse();
        Ok(pieces)
    }
}
