//! The automaton of one sequential term, with maximal progress.

use super::Spoiled;
use super::build::Construction;
use super::term::{Term, TermId, Terms};
use super::unfold::two_delays;
use crate::automaton::{Builder, Component, Distribution, Label, Names, State};
use crate::collections::{Interner, Map};
use crate::number::Q;
use crate::text::Place;
use std::cell::RefCell;
use std::rc::Rc;

/// A state: a term, or a state inside the `flat` that the term is.
type Local = (TermId, Option<State>);

/// A component in which only the first `expanded` states have their steps.
pub(super) struct Partial {
    pub component: Component,
    pub expanded: usize,
}

impl Partial {
    fn whole(component: Component) -> Partial {
        Partial { expanded: component.automaton.len(), component }
    }

    pub fn is_whole(&self) -> bool {
        self.expanded == self.component.automaton.len()
    }
}

/// A step that a state would have, but for maximal progress.
struct Offer {
    label: Label,
    summand: TermId,
    target: Target,
}

enum Target {
    /// A list of branches, which are unfolded only if the step survives.
    Terms(u32),
    Inside(Distribution),
}

impl Construction<'_, '_> {
    pub fn component(&mut self, root: TermId, bound: usize) -> Result<Partial, Spoiled> {
        if let Term::Flat { hidden, body } = self.unfolder.get(root) {
            return self.flat(root, hidden, body).map(Partial::whole);
        }
        if let Some(component) = self.finished.get(&root) {
            return Ok(Partial::whole(component.clone()));
        }
        let (mut builder, mut locals) = (Builder::default(), Interner::from_iter([(root, None)]));
        let (mut summands, mut offers) = (Vec::new(), Vec::new());
        while let Some(&local) =
            locals.get_index(builder.current().index()).filter(|_| builder.current().index() < bound)
        {
            self.collect_offers(local, &mut summands, &mut offers)?;
            self.add_steps(&mut offers, &mut builder, &mut locals)?;
            let ended = builder.end_state_within(locals.len(), self.unfolder.meter);
            self.within_limits(ended)?;
        }
        let expanded = builder.current().index();
        (expanded..locals.len()).for_each(|_| builder.end_state());
        let flats = locals.iter().filter(|(_, inside)| inside.is_some());
        let flats = flats.map(|(flat, _)| (*flat, Rc::clone(&self.finished[flat].names))).collect();
        let names = TermNames { terms: Rc::clone(&self.unfolder.terms), locals: locals.into_iter().collect(), flats };
        let partial = Partial { component: Component::new(builder.finish_rooted(), names), expanded };
        if partial.is_whole() {
            self.finished.insert(root, partial.component.clone());
        }
        Ok(partial)
    }

    fn collect_offers(
        &mut self,
        local: Local,
        summands: &mut Vec<TermId>,
        offers: &mut Vec<Offer>,
    ) -> Result<(), Spoiled> {
        let (term, inside) = local;
        self.unfolder.summands(term, summands)?;
        for &summand in summands.iter() {
            match self.unfolder.get(summand) {
                Term::Prefix { label, branches } => {
                    let label = self.unfolder.terms.borrow().labels[label].clone();
                    offers.push(Offer { label, summand, target: Target::Terms(branches) });
                }
                Term::Flat { hidden, body } => {
                    let automaton = self.flat(summand, hidden, body)?.automaton;
                    offers.extend(automaton.steps(inside.unwrap_or_default()).map(|step| Offer {
                        label: automaton.label(step).clone(),
                        summand,
                        target: Target::Inside(automaton.target(step)),
                    }));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn add_steps(
        &mut self,
        offers: &mut Vec<Offer>,
        builder: &mut Builder,
        locals: &mut Interner<Local>,
    ) -> Result<(), Spoiled> {
        let urgent = offers.iter().any(|offer| offer.label == Label::Tau);
        let (mut rates, mut delay) = (Vec::new(), None);
        for offer in offers.drain(..).filter(|offer| !(offer.label == Label::REST || urgent && offer.label.is_timed()))
        {
            let (target, place) = (self.target(&offer, locals)?, self.unfolder.place(offer.summand));
            match offer.label {
                Label::Rate(rate) => {
                    self.clocks.rate.get_or_insert(place);
                    rates.extend(target.scaled(&rate));
                }
                label => {
                    if label.is_timed() {
                        self.clocks.delay.get_or_insert(place);
                        if let Some(first) = delay.replace(place) {
                            return self.unfolder.fail(two_delays(first, place));
                        }
                    }
                    let label = builder.labels.intern(label);
                    builder.step_to(label, &target);
                }
            }
        }
        if delay.is_some() && !rates.is_empty() {
            return self.unfolder.fail(self.clocks.mixed());
        }
        builder.race(&rates.into_iter().collect());
        Ok(())
    }

    fn target(&mut self, offer: &Offer, locals: &mut Interner<Local>) -> Result<Distribution, Spoiled> {
        let mut number = |local: Local| State::new(locals.insert_full(local).0);
        match &offer.target {
            Target::Inside(target) => {
                Ok(target.iter().map(|(s, p)| (number((offer.summand, Some(*s))), p.clone())).collect())
            }
            Target::Terms(list) => {
                let branches: smallvec::SmallVec<[(Q, TermId); 2]> = {
                    let terms = self.unfolder.terms.borrow();
                    terms
                        .branches
                        .get(*list)
                        .iter()
                        .map(|&(weight, next)| (terms.numbers[weight].clone(), next))
                        .collect()
                };
                let branch = |(weight, next)| {
                    let state = self.unfolder.state(next)?;
                    let inside = matches!(self.unfolder.get(state), Term::Flat { .. }).then_some(State(0));
                    Ok((number((state, inside)), weight))
                };
                branches.into_iter().map(branch).collect()
            }
        }
    }
}

struct TermNames {
    terms: Rc<RefCell<Terms>>,
    locals: Vec<Local>,
    flats: Map<TermId, Rc<dyn Names>>,
}

impl Names for TermNames {
    fn name(&self, state: State) -> String {
        match self.locals[state] {
            (flat, Some(inside)) => self.flats[&flat].name(inside),
            (term, None) => self.terms.borrow().name(term),
        }
    }

    fn places(&self, state: State) -> Vec<Place> {
        match self.locals[state] {
            (flat, Some(inside)) => self.flats[&flat].places(inside),
            (term, None) => vec![self.terms.borrow().place(term)],
        }
    }
}
