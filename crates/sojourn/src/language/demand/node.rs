//! A component that remembers what each of its states offers, and which of those offers have been taken.

use super::Explored;
use super::joint::Joint;
use super::sequential::Sequential;
use crate::automaton::{Component, Distribution, Label, State};
use crate::language::build::Construction;
use crate::language::errors::Spoiled;
use crate::language::term::{Term, TermId};
use smallvec::SmallVec;

pub(super) struct Offer {
    pub label: Label,
    pub origin: Origin,
    /// Known once it has been taken.
    pub target: Option<Distribution>,
}

#[derive(Clone, Default)]
pub(super) struct Origin {
    /// In a sequential term: the prefix or `flat` that makes the offer.
    pub summand: TermId,
    /// The offers that it is made of: each as the position of a component, and its index there.
    pub parts: SmallVec<[(usize, usize); 2]>,
}

impl Offer {
    pub fn new(label: Label, origin: Origin) -> Offer {
        Offer { label, origin, target: None }
    }

    /// An offer that is never taken stays in its state. It cannot be dropped, since `eds` asks what a component offers,
    /// whether or not its partners agree.
    pub fn target_from(&self, state: State) -> Distribution {
        self.target.clone().unwrap_or_else(|| Distribution::unit(state))
    }
}

pub(super) struct Node {
    pub term: TermId,
    kind: Kind,
    /// `None` for a state that has not been asked yet.
    offers: Vec<Option<Vec<Offer>>>,
}

enum Kind {
    Whole(Component),
    Sequential(Sequential),
    /// With the body of the `flat`.
    Flat(Joint, TermId),
}

impl Node {
    pub fn new(term: TermId, construction: &mut Construction) -> Result<Node, Spoiled> {
        let kind = match (construction.finished.get(&term), construction.unfolder.get(term)) {
            (Some(whole), _) => Kind::Whole(whole.clone()),
            (None, Term::Flat { body, .. }) => {
                Kind::Flat(Joint::new(construction.unfolder.pieces(body)?, construction.actions(term)), body)
            }
            (None, _) => Kind::Sequential(Sequential::new(term)),
        };
        Ok(Node { term, kind, offers: Vec::new() })
    }

    /// After maximal progress.
    pub fn offers(&mut self, state: State, construction: &mut Construction) -> Explored<&[Offer]> {
        if self.offers.len() <= state.index() {
            self.offers.resize_with(state.index() + 1, || None);
        }
        if self.offers[state].is_none() {
            self.offers[state] = Some(match &mut self.kind {
                Kind::Whole(Component { automaton, .. }) => {
                    let offer = |step| Offer::new(automaton.label(step).clone(), Origin::default());
                    automaton
                        .steps(state)
                        .map(|step| Offer { target: Some(automaton.target(step)), ..offer(step) })
                        .collect()
                }
                Kind::Sequential(sequential) => sequential.offers(state, construction)?,
                Kind::Flat(joint, body) => {
                    construction.enter(self.term, *body)?;
                    let offers = joint.offers(state, construction);
                    construction.leave();
                    offers?
                }
            });
        }
        Ok(self.offers[state].as_deref().unwrap_or_default())
    }

    /// Where the offer with this index leads.
    pub fn take(&mut self, state: State, index: usize, construction: &mut Construction) -> Explored<&Distribution> {
        let Offer { label, origin, target } = &mut self.offers[state].as_mut().ok_or(Spoiled)?[index];
        match &mut self.kind {
            Kind::Sequential(it) if target.is_none() => {
                *target = Some(it.target(state, label, origin, construction)?)
            }
            Kind::Flat(it, _) if target.is_none() => *target = Some(it.target(state, origin, construction)?),
            _ => {}
        }
        Ok(target.as_ref().ok_or(Spoiled)?)
    }

    /// All the sequential terms in it that are explored on demand.
    pub fn sequentials(&self) -> Vec<&Sequential> {
        match &self.kind {
            Kind::Whole(_) => Vec::new(),
            Kind::Sequential(it) => it.flats.iter().flat_map(Node::sequentials).chain([it]).collect(),
            Kind::Flat(joint, _) => joint.sequentials(),
        }
    }

    /// The states that were reached.
    pub fn finish(self, construction: &mut Construction) -> Result<Component, Spoiled> {
        let offers: Vec<Vec<Offer>> = self.offers.into_iter().map(Option::unwrap_or_default).collect();
        match self.kind {
            Kind::Whole(component) => Ok(component),
            Kind::Sequential(sequential) => sequential.finish(&offers, construction),
            Kind::Flat(joint, _) => joint.finish(&offers, construction),
        }
    }
}

/// Drops the delays of a state that has `tau`.
pub(super) fn with_maximal_progress(mut offers: Vec<Offer>) -> Vec<Offer> {
    if offers.iter().any(|offer| offer.label == Label::Tau) {
        offers.retain(|offer| !offer.label.is_timed());
    }
    offers.shrink_to_fit();
    offers
}

/// The position of the node for this term, which is added if there is none.
pub(super) fn node_of(term: TermId, nodes: &mut Vec<Node>, construction: &mut Construction) -> Result<usize, Spoiled> {
    if let Some(known) = nodes.iter().rposition(|node| node.term == term) {
        return Ok(known);
    }
    nodes.push(Node::new(term, construction)?);
    Ok(nodes.len() - 1)
}
