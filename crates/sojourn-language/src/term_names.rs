//! The names, places and moves of states that are terms.

use crate::term::{ProcessTerm, TermId, Terms};
use crate::term_text::TermWriter;
use sojourn_base::automaton::{Component, Label, LabelId, Move, Names, Relabelling, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Map;
use sojourn_base::text::Place;
use std::cell::RefCell;
use std::rc::Rc;

/// A local state: a term and, if the term is a `flat`, the state inside it.
pub(crate) type Local = (TermId, Option<State>);

pub(crate) struct TermNames {
    pub terms: Rc<RefCell<Terms>>,
    pub locals: Rc<[Local]>,
    /// The state space of each `flat` that a state lies in.
    pub flats: Map<TermId, Component>,
    /// Those that were applied to the component, in their order.
    pub renamings: Vec<Relabelling>,
}

/// The term behind a call. `None` if building the model never followed it.
fn followed(terms: &Terms, mut term: TermId) -> Option<TermId> {
    if let Some(&state) = terms.earners.get(&term) {
        return Some(state);
    }
    while let ProcessTerm::Call { .. } = terms.get(term) {
        term = terms.notes[term].twin?;
    }
    Some(term)
}

/// The move of a prefix. `None` for a rate of 0, and where a target was never built.
fn prefix_move(writer: TermWriter, prefix: TermId, label: LabelId, branches: u32) -> Option<Move<Local>> {
    let (terms, mut targets, mut calls) = (writer.terms, Vec::new(), Vec::new());
    for (weight, written) in terms.written_branches(prefix, branches) {
        let next = followed(terms, written)?;
        if let Some(call) = terms.last_call(written).filter(|_| terms.aliases.contains_key(&next)) {
            calls.push((writer.state_name(next), writer.name(call)));
        }
        let inside = terms.flat_body(next).map(|_| State(0));
        targets.push(((next, inside), weight.clone()));
    }
    let label = writer.label(prefix, label);
    (label != Label::REST).then(|| Move { calls, ..Move::new(label, targets) })
}

/// The prefixes and `flat`s among which a term chooses.
fn summands(terms: &Terms, term: TermId) -> Vec<TermId> {
    let (mut summands, mut open) = (Vec::new(), vec![term]);
    while let Some(next) = open.pop() {
        let Some(next) = followed(terms, next) else { continue };
        match terms.get(next) {
            ProcessTerm::Choice { summands } => open.extend(terms.summands.get(summands).iter().rev()),
            ProcessTerm::Earning { body, .. } => open.push(body),
            _ => summands.push(next),
        }
    }
    summands
}

impl Names for TermNames {
    fn name(&self, state: State) -> String {
        match self.locals[state] {
            (flat, Some(inside)) => self.flats[&flat].names.name(inside),
            (term, None) => TermWriter { terms: &self.terms.borrow(), renamings: &self.renamings }.state_name(term),
        }
    }

    fn places(&self, state: State) -> Vec<Place> {
        match self.locals[state] {
            (flat, Some(inside)) => self.flats[&flat].names.places(inside),
            (term, None) => vec![self.terms.borrow().place(term)],
        }
    }

    fn renamed(&self, renaming: &Relabelling, meter: &mut Meter) -> Work<Option<Rc<dyn Names>>> {
        let mut flats = self.flats.clone();
        for flat in flats.values_mut() {
            *flat = flat.renamed(renaming, meter)?;
        }
        let (terms, locals) = (Rc::clone(&self.terms), Rc::clone(&self.locals));
        let renamings = [&self.renamings[..], std::slice::from_ref(renaming)].concat();
        Ok(Some(Rc::new(TermNames { terms, locals, flats, renamings })))
    }

    fn writes_delay(&self, state: State) -> bool {
        let (terms, (term, inside)) = (self.terms.borrow(), self.locals[state]);
        match inside {
            Some(inside) => self.flats[&term].names.writes_delay(inside),
            None => summands(&terms, term)
                .into_iter()
                .any(|summand| terms.prefix_label(summand).is_some_and(|label| label.mean_duration().is_some())),
        }
    }

    fn moves(&self, state: State, successors: &[State], meter: &mut Meter) -> Work<Option<Vec<Move<State>>>> {
        let (terms, (term, inside)) = (self.terms.borrow(), self.locals[state]);
        let (writer, mut moves) = (TermWriter { terms: &terms, renamings: &self.renamings }, Vec::new());
        for summand in summands(&terms, term) {
            match terms.get(summand) {
                ProcessTerm::Prefix { label, branches } => moves.extend(prefix_move(writer, summand, label, branches)),
                _ if self.flats.contains_key(&summand) => {
                    let inner = self.flats[&summand].moves(inside.unwrap_or_default(), meter)?;
                    moves.extend(inner.into_iter().filter_map(|each| each.renamed(|&to| Some((summand, Some(to))))));
                }
                _ => {}
            }
        }
        let numbers: Map<Local, State> = successors.iter().map(|&next| (self.locals[next], next)).collect();
        Ok(Some(moves.into_iter().filter_map(|each| each.renamed(|local| numbers.get(local).copied())).collect()))
    }
}
