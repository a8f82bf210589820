//! Builds the network of a process: its components, and the flattened networks inside them.

use crate::actions::ActionList;
use crate::annotations::Distinctions;
use crate::arithmetic::Values;
use crate::clocks::Clocks;
use crate::component::PartialComponent;
use crate::errors::{MAX_NESTING, Spoiled, too_deep};
use crate::growth::endless_alone;
use crate::program::Program;
use crate::syntax::Body;
use crate::term::{ProcessTerm, TermId, Terms};
use crate::unfold::{ShapePiece, Unfolder};
use sojourn_base::automaton::{Actions, Automaton, Component, Network};
use sojourn_base::budget::{Meter, Outlook, Work};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::text::{Place, RawDiagnostic};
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
    /// In the answer to an exercise with a context: the calls that start the reader's part.
    pub entries: Vec<String>,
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
    /// The actions that each `||` synchronises on, once its components are known.
    pub shared: Map<TermId, ActionList>,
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
    build_from(Terms::new(program, values), body, hiding, diagnostics, meter)
}

/// As [`build`], with further distinctions between states.
pub fn build_with(
    program: &Rc<Program>,
    body: Body,
    distinctions: Distinctions,
    diagnostics: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Option<Built> {
    let mut terms = Terms::new(program, &program.values);
    let labels = distinctions.patterns.iter().map(|pattern| &pattern.label);
    terms.reward_names = terms.reward_names.iter().chain(labels).cloned().collect();
    terms.distinctions = distinctions;
    build_from(terms, body, Hiding::Now, diagnostics, meter)
}

fn build_from(
    mut terms: Terms,
    body: Body,
    hiding: Hiding,
    diagnostics: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Option<Built> {
    let program = Rc::clone(&terms.program);
    let mut root = terms.instantiate(body, None, diagnostics).ok()?;
    // A label or a reward may name the definition itself.
    if terms.minds_calls() {
        root = terms.call_for(body).unwrap_or(root);
    }
    terms.name_after_definition(root, body);
    let unfolder = Unfolder::new(terms, diagnostics, meter);
    let (clocks, finished, failed, shared, open) = Default::default();
    let mut construction = Construction { unfolder, clocks, finished, failed, shared, open, place: body.place };
    let network = construction.process(root, hiding);
    construction.unfolder.meter.outlook = Outlook::Usual;
    let mut network = Network { state_labels: program.state_labels(), ..network.ok()? };
    if network.has_rewards() {
        network.prices = construction.unfolder.prices(&mut network.alphabet(Automaton::known_actions).iter()).ok()?;
    }
    if !construction.shared.is_empty() {
        construction.unfolder.diagnostics.extend(program.unshared_value(&network));
    }
    let entries = construction.unfolder.terms.borrow().entries();
    let model = Built { network, clocks: construction.clocks, entries };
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
            let (network, hidden) = self.inside(term, body, Extent::Needed)?;
            if !hidden.is_empty() && network.components.len() > 1 && network.most_states() > LARGE_PRODUCT {
                return Ok(Network { hidden, ..network });
            }
            let flattened = network.flatten(&hidden, self.unfolder.meter);
            return self.within_limits(flattened).map(Network::sequential);
        }
        self.network(root, &ActionList::default(), Extent::Needed)
    }

    /// The network of `root`, in which the caller will hide the actions `hidden`.
    fn network(&mut self, root: TermId, hidden: &ActionList, extent: Extent) -> Result<Network, Spoiled> {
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
                built => components.push(built),
            }
        }
        self.assemble(pieces, components.into_iter().collect::<Result<_, _>>()?)
    }

    /// The state space of a sequential term, a `flat` or a `hide`.
    fn component(&mut self, term: TermId, extent: Extent) -> Result<Component, Spoiled> {
        if let Some(component) = self.finished.get(&term) {
            return Ok(component.clone());
        }
        if extent != Extent::Needed && self.failed.get(&term) == Some(&extent) {
            return Err(Spoiled);
        }
        let built = match self.unfolder.flat_body(term) {
            Some(body) => self.flat(term, body, extent),
            None => self.sequential(term, extent),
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
                        let earning = self.unfolder.terms.borrow().earning_by(term, &label);
                        exploration.offer_prefix(summand, label, earning, branches);
                    }
                    _ => exploration.offer_flat(summand, &self.component(summand, extent)?.automaton),
                }
            }
            exploration.add_transitions(&mut self.unfolder, &mut self.clocks)?;
            exploration.add_state_earning(&self.unfolder, &self.finished);
            exploration.end_state(self.unfolder.meter).or_else(|halt| self.unfolder.outgrown(halt, self.place))?;
            if exploration.expanded() == SUSPICIOUS_STATES && extent == Extent::Needed {
                let endless = endless_alone(&self.unfolder.terms.borrow(), &mut exploration.recent());
                endless.map_or(Ok(()), |diagnostic| self.unfolder.fail_by_size(diagnostic))?;
            }
        }
        Ok(exploration.finish(&self.unfolder, &self.finished))
    }

    fn flat(&mut self, term: TermId, body: TermId, extent: Extent) -> Result<Component, Spoiled> {
        let (network, hidden) = self.inside(term, body, extent)?;
        let meter = &mut *self.unfolder.meter;
        if let Extent::Trial(bound) = extent {
            let flatten = |meter: &mut Meter| network.flatten(&hidden, meter);
            return meter.up_to_states(bound.saturating_mul(PRODUCT_ALLOWANCE), flatten).map_err(|_| Spoiled);
        }
        let flattened = network.flatten(&hidden, meter);
        self.within_limits(flattened)
    }

    /// The network that is the body of a `flat`, and its actions that are hidden.
    fn inside(&mut self, flat: TermId, body: TermId, extent: Extent) -> Result<(Network, Actions), Spoiled> {
        self.enter(flat, body)?;
        let hidden = self.list(flat);
        let network = self.network(body, &hidden, extent);
        self.leave();
        let network = network?;
        let hidden = hidden.among(&network.alphabet(Automaton::known_actions));
        let prices = self.unfolder.prices(&mut hidden.iter())?;
        Ok((Network { prices, ..network }, hidden))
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
                true => RawDiagnostic::error(place, "this `flat`, `hide` or `rename` has itself inside it"),
                false => too_deep(place, "`flat`, `hide` and `rename`"),
            };
            diagnostic.hint("recursion through them adds a level each time; apply them outside it")
        })
    }
}
