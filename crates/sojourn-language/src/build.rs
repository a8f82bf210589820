//! Builds the network of a process: its components, and the flattened networks inside them.

use crate::arithmetic::Values;
use crate::clocks::Clocks;
use crate::component::PartialComponent;
use crate::errors::{MAX_NESTING, Spoiled, too_deep};
use crate::growth::endless_alone;
use crate::program::Program;
use crate::syntax::{Body, Process};
use crate::term::{ProcessTerm, TermId, Terms};
use crate::unfold::{ShapePiece, Unfolder};
use sojourn_base::automaton::{Actions, Component, Label, Network};
use sojourn_base::budget::{Meter, Outlook, Work};
use sojourn_base::collections::{Interner, Map, Set};
use sojourn_base::question::Side;
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::cell::RefCell;
use std::rc::Rc;

/// A product's states are cheaper than a component's, so a trial allows a product this many times its bound.
const PRODUCT_ALLOWANCE: usize = 16;
/// At this many states, a component's text is searched for a process parameter that provably grows without bound.
const SUSPICIOUS_STATES: usize = 30_000;

/// [`Hiding::Later`] puts off a `hide` only around a network that may have more states than this.
const LARGE_PRODUCT: usize = 1_000_000;

/// When a `hide` around a whole large network is carried out.
#[derive(Clone, Copy, PartialEq)]
pub enum Hiding {
    Now,
    /// The hidden actions stay in [`Network::hidden`], so that a verdict may be reached without building the product.
    Later,
}

/// The network of a process.
#[derive(Clone)]
pub struct Built {
    pub network: Network,
    pub clocks: Clocks,
}

/// How much of a process is built.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// All states that the process can reach, since no partner restricts it.
    Needed,
    /// A trial, which is abandoned without an error once a component has more than this many states.
    Trial(usize),
}

pub(crate) struct Construction<'a, 'm> {
    pub unfolder: Unfolder<'a, 'm>,
    pub clocks: Clocks,
    /// The components and `flat`s that have been built whole.
    pub finished: Map<TermId, Component>,
    /// The components whose latest build failed, each with the extent that was tried.
    failed: Map<TermId, Extent>,
    /// The `flat`s being built, outermost first.
    open: Vec<TermId>,
    /// The text of the whole process, where an exceeded limit is reported.
    pub place: Place,
}

/// Builds the network of `body`. `values` are the constants' values, which may differ from those in the text.
pub fn build(
    program: &Rc<Program>,
    values: &Rc<Values>,
    body: Body,
    hiding: Hiding,
    diagnostics: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Option<Built> {
    let mut terms = Terms::new(program, values);
    let root = terms.instantiate(body, None, diagnostics).ok()?;
    terms.name_after_definition(root, body);
    let unfolder = Unfolder { terms: Rc::new(RefCell::new(terms)), diagnostics, meter };
    let (clocks, finished, failed, open) = Default::default();
    let mut construction = Construction { unfolder, clocks, finished, failed, open, place: body.place };
    let network = construction.process(root, hiding);
    construction.unfolder.meter.outlook = Outlook::Usual;
    let network = Network { state_labels: program.state_labels(), ..network.ok()? };
    let model = Built { network, clocks: construction.clocks };
    match Clocks::clash([(&model.network, model.clocks)]) {
        Some(diagnostic) => construction.unfolder.fail(diagnostic).ok(),
        None => Some(model),
    }
}

impl Construction<'_, '_> {
    pub fn within_limits<T>(&mut self, work: Work<T>) -> Result<T, Spoiled> {
        work.or_else(|halt| self.unfolder.fail(RawDiagnostic::from(halt).or_at(self.place)))
    }

    fn process(&mut self, root: TermId, hiding: Hiding) -> Result<Network, Spoiled> {
        if hiding == Hiding::Later
            && let [ShapePiece::Sequential(term)] = self.unfolder.pieces(root)?[..]
            && let ProcessTerm::Flat { body, .. } = self.unfolder.get(term)
        {
            let (network, hidden) = (self.inside(term, body, Extent::Needed)?, self.actions(term));
            if !hidden.is_empty() && network.components.len() > 1 && network.most_states() > LARGE_PRODUCT {
                return Ok(Network { hidden, ..network });
            }
            let flattened = network.flatten(&hidden, self.unfolder.meter);
            return self.within_limits(flattened).map(Network::sequential);
        }
        self.network(root, &Actions::default(), Extent::Needed)
    }

    /// The network of `root`, in which the caller will hide the actions `hidden`.
    fn network(&mut self, root: TermId, hidden: &Actions, extent: Extent) -> Result<Network, Spoiled> {
        let pieces = self.unfolder.pieces(root)?;
        if extent == Extent::Needed && (pieces.len() > 1 || !hidden.is_empty()) {
            return self.reached_network(&pieces, hidden);
        }
        self.whole_network(&pieces, extent)
    }

    /// The network in which each component has all the states that it could reach alone.
    pub fn whole_network(&mut self, pieces: &[ShapePiece], extent: Extent) -> Result<Network, Spoiled> {
        let mut components = Vec::new();
        for &piece in pieces {
            let ShapePiece::Sequential(term) = piece else { continue };
            // A trial carries on after a failure, so that the remaining components are still built and cached.
            match self.component(term, extent) {
                Err(Spoiled) if extent == Extent::Needed => return Err(Spoiled),
                built => components.extend(built),
            }
        }
        self.assemble(pieces, components)
    }

    /// Composes the components as `pieces` says. Fails unless there is one for each sequential piece.
    pub fn assemble(&mut self, pieces: &[ShapePiece], components: Vec<Component>) -> Result<Network, Spoiled> {
        if components.len() < pieces.len().div_ceil(2) {
            return Err(Spoiled);
        }
        let (mut operands, mut components, mut are_whole) = (Vec::<Network>::new(), components.into_iter(), true);
        for &piece in pieces {
            let network = match piece {
                ShapePiece::Sequential(term) => {
                    are_whole &= self.finished.contains_key(&term);
                    Network::sequential(components.next().ok_or(Spoiled)?)
                }
                ShapePiece::Parallel(term) => {
                    let (right, left) = (operands.pop().ok_or(Spoiled)?, operands.pop().ok_or(Spoiled)?);
                    self.refuse_delays(term, [&left, &right])?;
                    if are_whole {
                        self.warn_of_blocking(term, [&left, &right]);
                    }
                    left.parallel(self.actions(term), right)
                }
            };
            operands.push(network);
        }
        operands.pop().ok_or(Spoiled)
    }

    /// The actions that a term synchronises on, or hides.
    pub fn actions(&self, term: TermId) -> Actions {
        match self.unfolder.get(term) {
            ProcessTerm::Parallel { sync: set, .. } | ProcessTerm::Flat { hidden: set, .. } => {
                self.unfolder.terms.borrow().sets[set as usize].clone()
            }
            _ => Actions::default(),
        }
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
            let offered: Set<&Label> = operands[side]
                .automata()
                .flat_map(|a| a.all_transitions().map(|transition| a.label(transition)))
                .collect();
            for action in sync.iter().filter(|action| !offered.contains(&Label::Action(action.name.clone()))) {
                let message =
                    format!("the {} side never offers {}, so it is blocked", side.name(), quoted(&action.name));
                self.unfolder.diagnostics.push(RawDiagnostic::warning(action.place, message));
            }
        }
    }

    /// The state space of a sequential term, a `flat` or a `hide`.
    fn component(&mut self, term: TermId, extent: Extent) -> Result<Component, Spoiled> {
        if let Some(component) = self.finished.get(&term) {
            return Ok(component.clone());
        }
        if extent != Extent::Needed && self.failed.get(&term) == Some(&extent) {
            return Err(Spoiled);
        }
        let built = match self.unfolder.get(term) {
            ProcessTerm::Flat { body, .. } => self.flat(term, body, extent),
            _ => self.sequential(term, extent),
        };
        match &built {
            Ok(component) => drop(self.finished.insert(term, component.clone())),
            Err(Spoiled) => drop(self.failed.insert(term, extent)),
        }
        built
    }

    fn sequential(&mut self, root: TermId, extent: Extent) -> Result<Component, Spoiled> {
        let (mut exploration, mut summands) = (PartialComponent::new(Interner::from_iter([(root, None)])), Vec::new());
        while let Some(term) = exploration.next_term() {
            if extent == Extent::Trial(exploration.expanded()) {
                return Err(Spoiled);
            }
            self.unfolder.summands(term, &mut summands)?;
            for &summand in &summands {
                match self.unfolder.get(summand) {
                    ProcessTerm::Prefix { label, branches } => {
                        let label = self.unfolder.terms.borrow().labels[label].clone();
                        exploration.offer_prefix(summand, label, branches);
                    }
                    _ => exploration.offer_flat(summand, &self.component(summand, extent)?.automaton),
                }
            }
            exploration.add_transitions(&mut self.unfolder, &mut self.clocks)?;
            exploration.end_state(self.unfolder.meter).or_else(|halt| self.unfolder.outgrown(halt, self.place))?;
            if exploration.expanded() == SUSPICIOUS_STATES && extent == Extent::Needed {
                let endless = endless_alone(&self.unfolder.terms.borrow(), &mut exploration.recent());
                endless.map_or(Ok(()), |diagnostic| self.unfolder.fail(diagnostic))?;
            }
        }
        Ok(exploration.finish(&self.unfolder, &self.finished))
    }

    fn flat(&mut self, term: TermId, body: TermId, extent: Extent) -> Result<Component, Spoiled> {
        let (network, hidden) = (self.inside(term, body, extent)?, self.actions(term));
        let meter = &mut *self.unfolder.meter;
        if let Extent::Trial(bound) = extent {
            let flatten = |meter: &mut Meter| network.flatten(&hidden, meter);
            return meter.up_to_states(bound.saturating_mul(PRODUCT_ALLOWANCE), flatten).map_err(|_| Spoiled);
        }
        let flattened = network.flatten(&hidden, meter);
        self.within_limits(flattened)
    }

    /// The network that is the body of a `flat`.
    fn inside(&mut self, flat: TermId, body: TermId, extent: Extent) -> Result<Network, Spoiled> {
        self.enter(flat, body)?;
        let network = self.network(body, &self.actions(flat), extent);
        self.leave();
        network
    }

    /// Pushes a `flat` on the stack of open ones. Fails if it contains itself or is nested too deeply.
    pub fn enter(&mut self, flat: TermId, body: TermId) -> Result<(), Spoiled> {
        if self.open.contains(&flat) || self.open.len() == MAX_NESTING {
            let diagnostic = self.nested_without_end(flat, body);
            return self.unfolder.fail(diagnostic);
        }
        self.open.push(flat);
        Ok(())
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    fn nested_without_end(&self, flat: TermId, body: TermId) -> RawDiagnostic {
        let (terms, place) = (self.unfolder.terms.borrow(), self.unfolder.place(flat));
        let is_network = matches!(terms.get(body), ProcessTerm::Parallel { .. });
        let copies = is_network.then(|| terms.program.endless_copies(terms.notes[body].node)).flatten();
        copies.unwrap_or_else(|| {
            let diagnostic = match self.open.contains(&flat) {
                true => RawDiagnostic::error(place, "this `flat` or `hide` has itself inside it"),
                false => too_deep(place, "`flat` and `hide`"),
            };
            diagnostic.hint("recursion through them adds a level each time; apply them outside it")
        })
    }
}
