//! A sequential term, explored on demand.

use super::Explored;
use super::node::{Node, Offer, Origin, with_maximal_progress};
use crate::automaton::{Component, Distribution, Label, State};
use crate::budget::cost;
use crate::collections::{Interner, Map};
use crate::language::build::Construction;
use crate::language::component::{Exploration, number_inside, unfold_branches};
use crate::language::errors::Spoiled;
use crate::language::growth::call_of;
use crate::language::term::{Term, TermId};
use crate::language::term_names::Local;

pub(super) struct Sequential {
    locals: Interner<Local>,
    /// The `flat`s among its summands, each at its position in `flat_terms`.
    pub flats: Vec<Node>,
    flat_terms: Interner<TermId>,
    /// The latest state with a name of its own in which time has passed.
    pub last_waiting: Option<TermId>,
}

impl Sequential {
    pub fn new(root: TermId) -> Sequential {
        let (flats, flat_terms, last_waiting) = Default::default();
        Sequential { locals: Interner::from_iter([(root, None)]), flats, flat_terms, last_waiting }
    }

    pub fn len(&self) -> usize {
        self.locals.len()
    }

    /// The terms of all states, the latest first.
    pub fn recent(&self) -> impl Iterator<Item = TermId> {
        self.locals.iter().rev().map(|&(term, _)| term)
    }

    pub fn offers(&mut self, state: State, construction: &mut Construction) -> Explored<Vec<Offer>> {
        let ((term, inside), mut summands, mut offers) = (self.locals[state.index()], Vec::new(), Vec::new());
        construction.unfolder.summands(term, &mut summands)?;
        for summand in summands {
            if let Some(label) = construction.unfolder.terms.borrow().prefix_label(summand) {
                let origin = Origin { summand, ..Origin::default() };
                offers.extend((*label != Label::REST).then(|| Offer::new(label.clone(), origin)));
                continue;
            }
            let (position, is_new) = self.flat_terms.insert_full(summand);
            if is_new {
                self.flats.push(Node::new(summand, construction)?);
            }
            for (index, inner) in
                self.flats[position].offers(inside.unwrap_or_default(), construction)?.iter().enumerate()
            {
                offers.push(Offer::new(inner.label.clone(), Origin { summand, parts: [(position, index)][..].into() }));
            }
        }
        construction.unfolder.meter.pay(cost::DEMANDED_OFFER, offers.len())?;
        Ok(with_maximal_progress(offers))
    }

    pub fn target(
        &mut self,
        state: State,
        label: &Label,
        origin: &Origin,
        construction: &mut Construction,
    ) -> Explored<Distribution> {
        let (term, inside) = self.locals[state.index()];
        if label.is_timed() && call_of(&construction.unfolder.terms.borrow(), term).is_some() {
            self.last_waiting = Some(term);
        }
        if let Term::Prefix { branches, .. } = construction.unfolder.get(origin.summand) {
            return Ok(unfold_branches(branches, &mut self.locals, &mut construction.unfolder)?);
        }
        let (position, index) = origin.parts[0];
        let target = self.flats[position].take(inside.unwrap_or_default(), index, construction)?;
        Ok(number_inside(origin.summand, target, &mut self.locals))
    }

    /// `offers` has those of each state.
    pub fn finish(self, offers: &[Vec<Offer>], construction: &mut Construction) -> Result<Component, Spoiled> {
        let mut flats = Map::default();
        for flat in self.flats {
            flats.insert(flat.term, flat.finish(construction)?);
        }
        let mut exploration = Exploration::new(self.locals);
        for (state, offers) in offers.iter().enumerate() {
            for offer in offers {
                exploration.offer_known(
                    offer.origin.summand,
                    offer.label.clone(),
                    offer.target_from(State::new(state)),
                );
            }
            exploration.add_steps(&mut construction.unfolder, &mut construction.clocks)?;
            let ended = exploration.end_state(construction.unfolder.meter);
            construction.within_limits(ended)?;
        }
        Ok(exploration.finish(&construction.unfolder, &flats))
    }
}
