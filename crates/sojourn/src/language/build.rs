//! Builds the network of a process: its components, and the flattened networks inside them.

use super::component::Partial;
use super::program::Program;
use super::syntax::{Body, Process};
use super::term::{Term, TermId, Terms};
use super::unfold::{Piece, Unfolder};
use super::{MAX_NESTING, Spoiled, too_deep};
use crate::automaton::{Actions, Automaton, Component, Label, Network, Product};
use crate::budget::{Halt, Meter, Work};
use crate::collections::{Map, Set};
use crate::text::{Place, RawDiagnostic, quoted};
use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

/// A network, and where its text first speaks of each kind of time.
#[derive(Clone)]
pub(crate) struct Built {
    pub network: Network,
    pub clocks: Clocks,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Clocks {
    pub rate: Option<Place>,
    pub delay: Option<Place>,
}

impl Clocks {
    /// The error of mixing rates and fixed delays, if these networks do.
    pub fn clash<const N: usize>(models: [(&Network, Clocks); N]) -> Option<RawDiagnostic> {
        let (_, rated) = models.iter().find(|(network, _)| network.automata().any(Automaton::has_rates))?;
        let (_, delayed) = models.iter().find(|(network, _)| network.automata().any(Automaton::has_delays))?;
        Some(Clocks { rate: rated.rate, delay: delayed.delay }.mixed())
    }

    pub(super) fn mixed(self) -> RawDiagnostic {
        let diagnostic = RawDiagnostic::error(self.delay, "a fixed `delay` and a `rate` cannot meet in one comparison")
            .hint("use one kind of time throughout: `rate(1/t)` has the same mean as `delay(t)`");
        self.rate.into_iter().fold(diagnostic, |diagnostic, rate| diagnostic.related(rate, "the rate"))
    }
}

pub(super) struct Construction<'a, 'm> {
    pub unfolder: Unfolder<'a, 'm>,
    pub clocks: Clocks,
    /// The finished components and `flat`s.
    pub finished: Map<TermId, Component>,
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
    pub fn within_limits<T>(&mut self, work: Work<T>) -> Result<T, Spoiled> {
        work.or_else(|halt| self.unfolder.fail(RawDiagnostic::from(halt).or_at(self.place)))
    }

    /// A component may be infinite on its own, like a counter, and be kept finite by its partners. So where there is
    /// synchronisation, components are built up to a growing bound, until they end or the product stays inside it.
    fn network(&mut self, root: TermId) -> Result<Network, Spoiled> {
        let pieces = self.unfolder.pieces(root)?;
        let synchronises =
            pieces.iter().any(|&piece| matches!(piece, Piece::Parallel(term) if !self.sync(term).is_empty()));
        let mut bound = if synchronises { (self.unfolder.meter.max_states() / 4).clamp(1, 4096) } else { usize::MAX };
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
                        self.check_operands(term, [&left, &right], built.values().all(Partial::is_whole))?;
                        left.parallel(self.sync(term), right)
                    }
                };
                operands.push(network);
            }
            let network = operands.pop().ok_or(Spoiled)?;
            if built.values().all(Partial::is_whole) || self.stays_inside(&network, &expanded, bound)? {
                return Ok(network);
            }
            bound = bound.saturating_mul(8);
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
            if outside || product.found() > bound.saturating_mul(8) {
                return Ok(false);
            }
            match product.expand(self.unfolder.meter) {
                Err(Halt::States(_) | Halt::Transitions(_)) => return Ok(false),
                other => self.within_limits(other)?,
            }
        }
        Ok(true)
    }

    fn check_operands(&mut self, term: TermId, sides: [&Network; 2], are_whole: bool) -> Result<(), Spoiled> {
        let place = self.unfolder.place(term);
        if sides.iter().filter_map(|side| side.as_sequential()).any(|only| only.automaton.has_delays()) {
            let diagnostic = RawDiagnostic::error(self.clocks.delay, "a fixed `delay` cannot stand inside a network");
            return self.unfolder.fail(diagnostic.related(place, "the network").hint("only rates run in parallel"));
        }
        let terms = self.unfolder.terms.borrow();
        let Process::Parallel(_, sync, _) = &terms.program.syntax.nodes[terms.notes[term].node].kind else {
            return Ok(());
        };
        for (side, name) in sides.into_iter().zip(["left", "right"]).filter(|_| are_whole && !sync.is_empty()) {
            let offered: Set<&Label> = side.automata().flat_map(|a| a.all_steps().map(|step| a.label(step))).collect();
            for action in sync.iter().filter(|action| !offered.contains(&Label::Action(action.name.clone()))) {
                let message = format!("the {name} side never offers {}, so it is blocked", quoted(&action.name));
                self.unfolder.diagnostics.push(RawDiagnostic::warning(action.place, message));
            }
        }
        Ok(())
    }

    /// The state space of a `flat` or `hide`.
    pub fn flat(&mut self, term: TermId, hidden: u32, body: TermId) -> Result<Component, Spoiled> {
        if let Some(component) = self.finished.get(&term) {
            return Ok(component.clone());
        }
        if self.open.contains(&term) || self.open.len() == MAX_NESTING {
            let diagnostic = too_deep(self.unfolder.place(term), "`flat` and `hide`");
            return self
                .unfolder
                .fail(diagnostic.hint("recursion through them adds a level each time; apply them outside it"));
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
