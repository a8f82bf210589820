//! Builds the network of a process: its components, and the flattened networks inside them.

use super::clocks::Clocks;
use super::component::{Exploration, Partial};
use super::errors::{MAX_NESTING, Spoiled, too_deep};
use super::growth::{Growth, Partners};
use super::program::Program;
use super::syntax::{Body, Process};
use super::term::{Term, TermId, Terms};
use super::unfold::{Piece, Unfolder};
use crate::automaton::{Actions, Component, Label, Network, Product};
use crate::budget::{Halt, Meter, Work};
use crate::collections::{Map, Set};
use crate::question::Side;
use crate::text::{Place, RawDiagnostic, quoted};
use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

/// A component that synchronises is first built up to so many states, and then to so many times more in each round.
const FIRST_BOUND: usize = 4096;
const BOUND_GROWTH: usize = 8;
/// When a component has so many states, its text is searched for a parameter that is sure to have no bound.
const SUSPICIOUS_STATES: usize = 30_000;

/// The network of a process.
#[derive(Clone)]
pub(crate) struct Built {
    pub network: Network,
    pub clocks: Clocks,
}

struct Construction<'a, 'm> {
    unfolder: Unfolder<'a, 'm>,
    clocks: Clocks,
    /// The finished components and `flat`s.
    finished: Map<TermId, Component>,
    /// The `flat`s being built, outermost first.
    open: Vec<TermId>,
    /// The whole process, which takes the blame for a limit.
    place: Place,
}

pub(crate) fn build(
    program: &Rc<Program>,
    body: Body,
    diagnostics: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Option<Built> {
    let mut terms = Terms::new(program);
    let root = terms.instantiate(body, None, diagnostics).ok()?;
    terms.name_after_definition(root, body);
    let unfolder = Unfolder { terms: Rc::new(RefCell::new(terms)), diagnostics, meter };
    let (clocks, finished, open) = Default::default();
    let mut construction = Construction { unfolder, clocks, finished, open, place: body.place };
    let model = Built { network: construction.network(root).ok()?, clocks: construction.clocks };
    match Clocks::clash([(&model.network, model.clocks)]) {
        Some(diagnostic) => construction.unfolder.fail(diagnostic).ok(),
        None => Some(model),
    }
}

impl Construction<'_, '_> {
    fn within_limits<T>(&mut self, work: Work<T>) -> Result<T, Spoiled> {
        work.or_else(|halt| self.unfolder.fail(RawDiagnostic::from(halt).or_at(self.place)))
    }

    /// A component may be infinite on its own, like a counter, and be kept finite by its partners. So where there is
    /// synchronisation, components are built up to a growing bound, until they end or the product stays inside it.
    fn network(&mut self, root: TermId) -> Result<Network, Spoiled> {
        let pieces = self.unfolder.pieces(root)?;
        let synchronises =
            pieces.iter().any(|&piece| matches!(piece, Piece::Parallel(term) if !self.sync(term).is_empty()));
        let mut bound =
            if synchronises { (self.unfolder.meter.max_states() / 4).clamp(1, FIRST_BOUND) } else { usize::MAX };
        loop {
            let mut built: Map<TermId, Partial> = Map::default();
            let (mut operands, mut expanded) = (Vec::<Network>::new(), Vec::new());
            for &piece in &pieces {
                let network = match piece {
                    Piece::Sequential(term) => {
                        let partial = match built.entry(term) {
                            Entry::Occupied(known) => known.into_mut(),
                            Entry::Vacant(place) => place.insert(self.component(term, bound)?),
                        };
                        expanded.push(partial.expanded);
                        Network::sequential(partial.component.clone())
                    }
                    Piece::Parallel(term) => {
                        let (right, left) = (operands.pop().ok_or(Spoiled)?, operands.pop().ok_or(Spoiled)?);
                        self.refuse_delays(term, [&left, &right])?;
                        if built.values().all(Partial::is_whole) {
                            self.warn_of_blocking(term, [&left, &right]);
                        }
                        left.parallel(self.sync(term), right)
                    }
                };
                operands.push(network);
            }
            let network = operands.pop().ok_or(Spoiled)?;
            if built.values().all(Partial::is_whole) || self.stays_inside(&network, &expanded, bound)? {
                return Ok(network);
            }
            bound = bound.saturating_mul(BOUND_GROWTH);
        }
    }

    fn sync(&self, term: TermId) -> Actions {
        match self.unfolder.get(term) {
            Term::Parallel { sync, .. } => self.unfolder.terms.borrow().sets[sync as usize].clone(),
            _ => Actions::default(),
        }
    }

    /// Whether the product ends, within a size that suits the bound, and meets only local states that have their steps.
    fn stays_inside(&mut self, network: &Network, expanded: &[usize], bound: usize) -> Result<bool, Spoiled> {
        let mut product = Product::new(network);
        product.start();
        while product.advance() {
            let outside = product.here.iter().zip(expanded).any(|(local, &expanded)| local.index() >= expanded);
            if outside || product.found() > bound.saturating_mul(BOUND_GROWTH) {
                return Ok(false);
            }
            match product.expand(self.unfolder.meter) {
                Err(Halt::States(_) | Halt::Transitions(_)) => return Ok(false),
                other => self.within_limits(other)?,
            }
        }
        Ok(true)
    }

    fn refuse_delays(&mut self, term: TermId, sides: [&Network; 2]) -> Result<(), Spoiled> {
        let place = self.unfolder.place(term);
        if sides.iter().filter_map(|side| side.as_sequential()).any(|only| only.automaton.has_delays()) {
            let diagnostic = RawDiagnostic::error(self.clocks.delay, "a fixed `delay` cannot stand inside a network");
            return self.unfolder.fail(diagnostic.related(place, "the network").hint("only rates run in parallel"));
        }
        Ok(())
    }

    /// Warns of each action that the operands should take together, but that one of them never offers.
    fn warn_of_blocking(&mut self, term: TermId, operands: [&Network; 2]) {
        let terms = self.unfolder.terms.borrow();
        let Process::Parallel(_, sync, _) = &terms.program.syntax.nodes[terms.notes[term].node].kind else { return };
        if sync.is_empty() {
            return;
        }
        for side in Side::BOTH {
            let offered: Set<&Label> =
                operands[side].automata().flat_map(|a| a.all_steps().map(|step| a.label(step))).collect();
            for action in sync.iter().filter(|action| !offered.contains(&Label::Action(action.name.clone()))) {
                let message =
                    format!("the {} side never offers {}, so it is blocked", side.name(), quoted(&action.name));
                self.unfolder.diagnostics.push(RawDiagnostic::warning(action.place, message));
            }
        }
    }

    /// The automaton of a sequential term, in which at most `bound` states get their steps.
    fn component(&mut self, root: TermId, bound: usize) -> Result<Partial, Spoiled> {
        if let Term::Flat { hidden, body } = self.unfolder.get(root) {
            return self.flat(root, hidden, body).map(Partial::whole);
        }
        if let Some(component) = self.finished.get(&root) {
            return Ok(Partial::whole(component.clone()));
        }
        let (mut exploration, mut summands) = (Exploration::new(root), Vec::new());
        while let Some(term) = exploration.next_term(bound) {
            self.unfolder.summands(term, &mut summands)?;
            for &summand in &summands {
                match self.unfolder.get(summand) {
                    Term::Prefix { label, branches } => {
                        let label = self.unfolder.terms.borrow().labels[label].clone();
                        exploration.offer_prefix(summand, label, branches);
                    }
                    Term::Flat { hidden, body } => {
                        exploration.offer_flat(summand, &self.flat(summand, hidden, body)?.automaton)
                    }
                    _ => {}
                }
            }
            exploration.add_steps(&mut self.unfolder, &mut self.clocks)?;
            exploration.end_state(self.unfolder.meter).or_else(|halt| self.unfolder.outgrown(halt, self.place))?;
            if exploration.expanded() == SUSPICIOUS_STATES {
                let partners = if bound == usize::MAX { Partners::None } else { Partners::Some };
                let endless = Growth::find(&self.unfolder.terms.borrow()).and_then(|growth| growth.certainty(partners));
                endless.map_or(Ok(()), |diagnostic| self.unfolder.fail(diagnostic))?;
            }
        }
        let partial = exploration.finish(&self.unfolder, &self.finished);
        if partial.is_whole() {
            self.finished.insert(root, partial.component.clone());
        }
        Ok(partial)
    }

    fn nested_without_end(&self, flat: TermId, body: TermId) -> RawDiagnostic {
        let (terms, place) = (self.unfolder.terms.borrow(), self.unfolder.place(flat));
        let is_network = matches!(terms.get(body), Term::Parallel { .. });
        let copies = is_network.then(|| terms.program.endless_copies(terms.notes[body].node)).flatten();
        copies.unwrap_or_else(|| {
            let diagnostic = match self.open.contains(&flat) {
                true => RawDiagnostic::error(place, "this `flat` or `hide` has itself inside it"),
                false => too_deep(place, "`flat` and `hide`"),
            };
            diagnostic.hint("recursion through them adds a level each time; apply them outside it")
        })
    }

    /// The state space of a `flat` or `hide`.
    fn flat(&mut self, term: TermId, hidden: u32, body: TermId) -> Result<Component, Spoiled> {
        if let Some(component) = self.finished.get(&term) {
            return Ok(component.clone());
        }
        if self.open.contains(&term) || self.open.len() == MAX_NESTING {
            let diagnostic = self.nested_without_end(term, body);
            return self.unfolder.fail(diagnostic);
        }
        self.open.push(term);
        let network = self.network(body)?;
        self.open.pop();
        let hidden = self.unfolder.terms.borrow().sets[hidden as usize].clone();
        let flattened = network.flatten(&hidden, self.unfolder.meter);
        let component = self.within_limits(flattened)?;
        self.finished.insert(term, component.clone());
        Ok(component)
    }
}
