//! Replaces names by their definitions until a term shows its first transitions, or its components.

use crate::annotations::StateEarnings;
use crate::errors::{MAX_COMPONENTS, MAX_NESTING, MAX_SUMMANDS, Spoiled, fixed_components, too_deep, two_delays};
use crate::growth::suspicion;
use crate::term::{ProcessTerm, TermId, Terms};
use sojourn_base::automaton::{Earning, Label, Name, Prices};
use sojourn_base::budget::{Halt, Meter, Outlook, cost, grouped};
use sojourn_base::collections::Map;
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::cell::RefCell;
use std::rc::Rc;

const MAX_EXPLAINED: usize = 100;
/// A process whose definitions are called with more than a million different arguments has often lost a bound.
const DOUBTFUL_INSTANCES: usize = 1_020_000;

pub(crate) struct Unfolder<'a, 'm> {
    /// Shared with the finished components, which name their states by it.
    pub terms: Rc<RefCell<Terms>>,
    pub diagnostics: &'a mut Vec<RawDiagnostic>,
    pub meter: &'a mut Meter<'m>,
    /// The `||` for which components are being explored by themselves, if any.
    pub alone_for: Option<Place>,
}

/// An entry of a network's shape, which is listed in postfix order.
#[derive(Clone, Copy)]
pub(crate) enum ShapePiece {
    Sequential(TermId),
    Parallel(TermId),
    /// A `rename` or a `block`.
    Relabel(TermId),
}

impl<'a, 'm> Unfolder<'a, 'm> {
    pub fn new(terms: Terms, diagnostics: &'a mut Vec<RawDiagnostic>, meter: &'a mut Meter<'m>) -> Self {
        Unfolder { terms: Rc::new(RefCell::new(terms)), diagnostics, meter, alone_for: None }
    }

    pub fn fail<T>(&mut self, diagnostic: RawDiagnostic) -> Result<T, Spoiled> {
        self.diagnostics.push(diagnostic);
        Err(Spoiled)
    }

    /// Fails for a model that is endless or too large. A partner might have held it back, had it been asked.
    pub fn fail_by_size<T>(&mut self, diagnostic: RawDiagnostic) -> Result<T, Spoiled> {
        let Some(operator) = self.alone_for else { return self.fail(diagnostic) };
        let remedy = "`||` explores each component by itself, so if a partner holds it back, list their actions, as in `P |[a, b]| Q`";
        let hint = diagnostic.hint.as_ref().map_or(remedy.into(), |hint| format!("{remedy}; or {hint}"));
        self.fail(diagnostic.hint(hint).related(operator, "needs a list of actions"))
    }

    pub fn flat_body(&self, term: TermId) -> Option<TermId> {
        self.terms.borrow().flat_body(term)
    }

    pub fn get(&self, term: TermId) -> ProcessTerm {
        self.terms.borrow().get(term)
    }

    pub fn place(&self, term: TermId) -> Place {
        self.terms.borrow().place(term)
    }

    /// Follows calls until the term is something else. `path` holds the unguarded calls that led here.
    fn follow(&mut self, mut term: TermId, path: &mut Vec<TermId>) -> Result<TermId, Spoiled> {
        let earlier = path.len();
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
                terms.instances += 1;
                if terms.instances == DOUBTFUL_INSTANCES {
                    self.meter.outlook = Outlook::Doubtful;
                }
                terms.notes[term].twin = Some(terms.instantiate(body, Some(term), self.diagnostics)?);
                new_nodes = body.nodes().len() + std::mem::take(&mut terms.spelt_out);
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
        if self.terms.borrow().minds_calls() { self.earner(&path[earlier..], term) } else { Ok(term) }
    }

    /// The state that a chain of `calls` stands for, which ends in `body`. It has the labels and rewards of them all.
    fn earner(&mut self, calls: &[TermId], body: TermId) -> Result<TermId, Spoiled> {
        let (shared, mut earnings) = (Rc::clone(&self.terms), StateEarnings::default());
        let mut terms = shared.borrow_mut();
        let (Some(&first), Some(&last)) = (calls.first(), calls.last()) else { return Ok(body) };
        if let Some(&known) = terms.earners.get(&first) {
            return Ok(known);
        }
        let is_state =
            matches!(terms.get(body), ProcessTerm::Nil | ProcessTerm::Prefix { .. } | ProcessTerm::Choice { .. });
        for &call in calls {
            let ProcessTerm::Call { definition, arguments } = terms.get(call) else { continue };
            let arguments: Vec<Q> =
                terms.arguments.get(arguments).iter().map(|&it| terms.numbers[it].clone()).collect();
            let word = &terms.program.syntax.definitions[definition as usize].word;
            let patterns = &terms.distinctions.patterns;
            for (pattern, position) in patterns.iter().zip(terms.reward_names.len() - patterns.len()..) {
                if pattern.definition == definition as usize
                    && pattern.arguments.as_ref().is_none_or(|it| *it == arguments)
                {
                    earnings.add_label(position);
                }
            }
            if let Err(error) = terms.program.add_earnings(&word.name, &arguments, &terms.values, &mut earnings) {
                return self.fail(error.ok_or(Spoiled)?.continued(&format!(", in {}", quoted(&terms.name(call)))));
            } else if !is_state && earnings != StateEarnings::default() {
                let message =
                    format!("{} is made of components, so it is no state for a label or a reward", quoted(&word.name));
                return self.fail(RawDiagnostic::error(word.place, message).hint("name the states of its components"));
            }
        }
        earnings.name = Some(last).filter(|_| is_state && terms.distinctions.names);
        if earnings == StateEarnings::default() {
            return Ok(body);
        }
        let (earnings, node) = (terms.earnings.insert_full(earnings).0 as u32, terms.notes[body].node);
        let state = terms.intern(ProcessTerm::Earning { earnings, body }, node);
        terms.notes[state].twin.get_or_insert(last);
        terms.earners.insert(first, state);
        Ok(state)
    }

    /// What an action earns each time that it happens.
    pub fn price(&mut self, action: &str) -> Result<Earning, Spoiled> {
        let terms = self.terms.borrow();
        let price = if terms.reward_names.is_empty() {
            Ok(Earning::default())
        } else {
            terms.program.price(action, &terms.values)
        };
        drop(terms);
        price.or_else(|error| self.fail(error.ok_or(Spoiled)?.continued(&format!(", for {}", quoted(action)))))
    }

    /// The prices of those of the `actions` that earn.
    pub fn prices(&mut self, actions: &mut dyn Iterator<Item = &Name>) -> Result<Prices, Spoiled> {
        let mut prices = Map::default();
        for action in actions {
            prices.extend(Some((action.clone(), self.price(action)?)).filter(|(_, price)| !price.is_empty()));
        }
        Ok(Rc::new(prices))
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
        let mut inner = state;
        while let ProcessTerm::Rename { body, .. } = self.get(inner) {
            inner = self.follow(body, path)?;
        }
        if !matches!(self.get(inner), ProcessTerm::Parallel { .. } | ProcessTerm::Block { .. }) {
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
        self.fail_by_size(diagnostic)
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
                ProcessTerm::Earning { body, .. } => {
                    open.push((body, path.len()));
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
        let (mut pieces, mut path, mut components) = (Vec::new(), Vec::new(), 1);
        // Each open term has the length of its path, and the number of `rename`s and `block`s around it.
        let mut open = vec![(root, 0, 0)];
        while let Some((term, depth, scopes)) = open.pop() {
            path.truncate(depth);
            let term = self.follow(term, &mut path)?;
            match self.get(term) {
                ProcessTerm::Parallel { left, sync, right } => {
                    let may_drop = self.terms.borrow().lists_nothing(sync);
                    if may_drop && self.ends_recursion(right, &mut path)? {
                        open.push((left, path.len(), scopes));
                    } else if may_drop && self.ends_recursion(left, &mut path)? {
                        open.push((right, path.len(), scopes));
                    } else {
                        open.extend([(left, path.len(), scopes), (right, path.len(), scopes)]);
                        pieces.push(ShapePiece::Parallel(term));
                        components += 1;
                    }
                }
                ProcessTerm::Rename { .. } | ProcessTerm::Block { .. } if scopes == MAX_NESTING => {
                    return self.fail(too_deep(self.place(term), "`rename` and `block`"));
                }
                ProcessTerm::Rename { body, .. } | ProcessTerm::Block { body, .. } => {
                    open.push((body, path.len(), scopes + 1));
                    pieces.push(ShapePiece::Relabel(term));
                }
                _ => pieces.push(ShapePiece::Sequential(term)),
            }
            if components > MAX_COMPONENTS {
                let message =
                    format!("this network has more than {} components, the limit", grouped(MAX_COMPONENTS as u64));
                return self.fail(RawDiagnostic::error(self.place(root), message));
            }
        }
        pieces.reverse();
        Ok(pieces)
    }

    /// Whether an operand is the `0` in which a recursion ends, as `Pool(0)` is in `Pool(1)`. That is no component.
    fn ends_recursion(&mut self, operand: TermId, path: &mut Vec<TermId>) -> Result<bool, Spoiled> {
        let callee = |term: TermId| match self.get(term) {
            ProcessTerm::Call { definition, .. } => Some(definition),
            _ => None,
        };
        let (own, depth) = (callee(operand), path.len());
        if !path.iter().any(|&call| callee(call) == own) {
            return Ok(false);
        }
        let body = self.follow(operand, path)?;
        path.truncate(depth);
        let is_bare = self.terms.borrow().earnings_of(body).is_some_and(|earnings| earnings.own.is_empty());
        Ok(match self.get(body) {
            ProcessTerm::Earning { body, .. } if is_bare => self.get(body) == ProcessTerm::Nil,
            term => term == ProcessTerm::Nil,
        })
    }
}
