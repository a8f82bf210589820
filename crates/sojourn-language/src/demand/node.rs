//! On-the-fly exploration of a term. A [`LazyComponent`] caches the offers of each state. It wraps a finished
//! component, a [`Sequential`] term or a [`Joint`] network, and the last two hold lazy components (*nodes*) in turn.

use super::offer::{Offer, OfferOrigin, Traversed, with_maximal_progress};
use crate::actions::ActionList;
use crate::build::Construction;
use crate::component::{PartialComponent, number_inside, unfold_branches};
use crate::errors::Spoiled;
use crate::growth::call_of;
use crate::term::{ProcessTerm, TermId};
use crate::term_names::Local;
use crate::unfold::ShapePiece;
use sojourn_base::automaton::{Automaton, Builder, Component, Distribution, Label, Name, Network, State, Tag, Tuples};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, ListInterner, Map};
use sojourn_base::number::Q;

pub(super) struct LazyComponent {
    pub term: TermId,
    kind: LazyKind,
    /// The offers of each state; `None` until they are first asked for.
    offers: Vec<Option<Vec<Offer>>>,
}

enum LazyKind {
    Whole(Component),
    Sequential(Sequential),
    /// A `flat` or `hide`: its network, and the term of its body.
    Flat(Joint, TermId),
}

impl LazyComponent {
    pub fn new(term: TermId, construction: &mut Construction) -> Result<LazyComponent, Spoiled> {
        let kind = match (construction.finished.get(&term), construction.unfolder.flat_body(term)) {
            (Some(whole), _) => LazyKind::Whole(whole.clone()),
            (None, Some(body)) => {
                let pieces = construction.unfolder.pieces(body)?;
                LazyKind::Flat(Joint::new(pieces, construction.list(term), construction)?, body)
            }
            (None, None) => LazyKind::Sequential(Sequential::new(term)),
        };
        Ok(LazyComponent { term, kind, offers: Vec::new() })
    }

    /// The offers of a state, after maximal progress.
    pub fn offers(&mut self, state: State, construction: &mut Construction) -> Traversed<&[Offer]> {
        if self.offers.len() <= state.index() {
            self.offers.resize_with(state.index() + 1, || None);
        }
        if self.offers[state].is_none() {
            self.offers[state] = Some(match &mut self.kind {
                LazyKind::Whole(Component { automaton, .. }) => {
                    let offer = |transition| {
                        let earning = automaton.rewards.of_transition(transition).clone();
                        Offer::new(automaton.label(transition).clone(), earning, OfferOrigin::default())
                    };
                    automaton
                        .transitions(state)
                        .map(|transition| Offer { target: Some(automaton.target(transition)), ..offer(transition) })
                        .collect()
                }
                LazyKind::Sequential(sequential) => sequential.offers(state, construction)?,
                LazyKind::Flat(joint, body) => {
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
    pub fn take(&mut self, state: State, index: usize, construction: &mut Construction) -> Traversed<&Distribution> {
        let Offer { label, origin, target, .. } = &mut self.offers[state].as_mut().ok_or(Spoiled)?[index];
        match &mut self.kind {
            LazyKind::Sequential(it) if target.is_none() => {
                *target = Some(it.target(state, label, origin, construction)?)
            }
            LazyKind::Flat(it, _) if target.is_none() => *target = Some(it.target(state, origin, construction)?),
            _ => {}
        }
        Ok(target.as_ref().ok_or(Spoiled)?)
    }

    /// All the sequential terms in it that are explored on demand.
    pub fn sequentials(&self) -> Vec<&Sequential> {
        match &self.kind {
            LazyKind::Whole(_) => Vec::new(),
            LazyKind::Sequential(it) => it.flats.iter().flat_map(LazyComponent::sequentials).chain([it]).collect(),
            LazyKind::Flat(joint, _) => joint.sequentials(),
        }
    }

    /// The component made of the states that were reached.
    pub fn finish(self, construction: &mut Construction) -> Result<Component, Spoiled> {
        let offers: Vec<Vec<Offer>> = self.offers.into_iter().map(Option::unwrap_or_default).collect();
        match self.kind {
            LazyKind::Whole(component) => Ok(component),
            LazyKind::Sequential(sequential) => sequential.finish(&offers, construction),
            LazyKind::Flat(joint, _) => joint.finish(&offers, construction),
        }
    }
}

/// The position of the node for this term, which is added if there is none.
pub(super) fn node_of(
    term: TermId,
    nodes: &mut Vec<LazyComponent>,
    construction: &mut Construction,
) -> Result<usize, Spoiled> {
    if let Some(known) = nodes.iter().rposition(|node| node.term == term) {
        return Ok(known);
    }
    nodes.push(LazyComponent::new(term, construction)?);
    Ok(nodes.len() - 1)
}

pub(super) struct Sequential {
    locals: Interner<Local>,
    /// The `flat`s among its summands, each at its position in `flat_terms`.
    pub flats: Vec<LazyComponent>,
    flat_terms: Interner<TermId>,
    /// The latest state that is a call, such as `Queue(3)`, and from which a timed transition was taken.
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

    pub fn offers(&mut self, state: State, construction: &mut Construction) -> Traversed<Vec<Offer>> {
        let ((term, inside), mut summands, mut offers) = (self.locals[state.index()], Vec::new(), Vec::new());
        construction.unfolder.summands(term, &mut summands)?;
        for summand in summands {
            if let Some(label) = construction.unfolder.terms.borrow().prefix_label(summand) {
                let origin = OfferOrigin { summand, ..OfferOrigin::default() };
                let earning = construction.unfolder.terms.borrow().earning_by(term, label);
                offers.extend((*label != Label::REST).then(|| Offer::new(label.clone(), earning, origin)));
                continue;
            }
            let (position, is_new) = self.flat_terms.insert_full(summand);
            if is_new {
                self.flats.push(LazyComponent::new(summand, construction)?);
            }
            for (index, inner) in
                self.flats[position].offers(inside.unwrap_or_default(), construction)?.iter().enumerate()
            {
                offers.push(inner.lifted(OfferOrigin { summand, parts: [(position, index)][..].into() }));
            }
        }
        construction.unfolder.meter.pay(cost::DEMANDED_OFFER, offers.len())?;
        Ok(with_maximal_progress(offers))
    }

    pub fn target(
        &mut self,
        state: State,
        label: &Label,
        origin: &OfferOrigin,
        construction: &mut Construction,
    ) -> Traversed<Distribution> {
        let (term, inside) = self.locals[state.index()];
        if label.is_timed() && call_of(&construction.unfolder.terms.borrow(), term).is_some() {
            self.last_waiting = Some(term);
        }
        if let ProcessTerm::Prefix { branches, .. } = construction.unfolder.get(origin.summand) {
            return Ok(unfold_branches(branches, &mut self.locals, &mut construction.unfolder)?);
        }
        let (position, index) = origin.parts[0];
        let target = self.flats[position].take(inside.unwrap_or_default(), index, construction)?;
        Ok(number_inside(origin.summand, target, &mut self.locals))
    }

    /// The component made of the states that were reached. `offers` is indexed by state.
    pub fn finish(self, offers: &[Vec<Offer>], construction: &mut Construction) -> Result<Component, Spoiled> {
        let mut flats = Map::default();
        for flat in self.flats {
            flats.insert(flat.term, flat.finish(construction)?);
        }
        let mut exploration = PartialComponent::new(self.locals);
        for (state, offers) in offers.iter().enumerate() {
            for offer in offers {
                exploration.offer_known(
                    offer.origin.summand,
                    offer.label.clone(),
                    offer.earning.clone(),
                    offer.target_from(State::new(state)),
                );
            }
            exploration.add_transitions(&mut construction.unfolder, &mut construction.clocks)?;
            exploration.add_state_earning(&construction.unfolder, &flats);
            let ended = exploration.end_state(construction.unfolder.meter);
            construction.within_limits(ended)?;
        }
        Ok(exploration.finish(&construction.unfolder, &flats))
    }
}

/// The product of lazy components, by the same rules as [`sojourn_base::automaton::Product`].
pub(super) struct Joint {
    pieces: Vec<ShapePiece>,
    hidden: ActionList,
    /// Copies of one term share a node.
    nodes: Vec<LazyComponent>,
    /// For each component position visited so far, its index in `nodes`.
    owners: Vec<usize>,
    tuples: ListInterner<State>,
}

impl Joint {
    pub fn new(pieces: Vec<ShapePiece>, hidden: ActionList, construction: &mut Construction) -> Result<Joint, Spoiled> {
        construction.find_shared(&pieces)?;
        let mut tuples = ListInterner::default();
        tuples.intern(&vec![State(0); pieces.iter().filter(|it| matches!(it, ShapePiece::Sequential(_))).count()]);
        Ok(Joint { pieces, hidden, nodes: Vec::new(), owners: Vec::new(), tuples })
    }

    pub fn len(&self) -> usize {
        self.tuples.len()
    }

    pub fn sequentials(&self) -> Vec<&Sequential> {
        self.nodes.iter().flat_map(LazyComponent::sequentials).collect()
    }

    pub fn offers(&mut self, state: State, construction: &mut Construction) -> Traversed<Vec<Offer>> {
        let (mut operands, mut position) = (Vec::<Vec<Offer>>::new(), 0);
        for &piece in &self.pieces {
            let offers = match piece {
                ShapePiece::Sequential(term) => {
                    if self.owners.len() == position {
                        self.owners.push(node_of(term, &mut self.nodes, construction)?);
                    }
                    let own =
                        self.nodes[self.owners[position]].offers(self.tuples.get(state.0)[position], construction)?;
                    let origin =
                        |index| OfferOrigin { parts: [(position, index)][..].into(), ..OfferOrigin::default() };
                    let own = own.iter().enumerate().map(|(at, it)| it.lifted(origin(at))).collect();
                    position += 1;
                    own
                }
                ShapePiece::Parallel(term) => {
                    let (right, left) = (operands.pop().ok_or(Spoiled)?, operands.pop().ok_or(Spoiled)?);
                    side_by_side(left, &construction.list(term), right, construction.unfolder.meter)?
                }
                ShapePiece::Relabel(term) => relabelled(operands.pop().ok_or(Spoiled)?, &construction.image(term)),
            };
            operands.push(offers);
        }
        let mut offers = operands.pop().ok_or(Spoiled)?;
        for offer in offers.iter_mut().filter(|offer| self.hidden.contains(&offer.label)) {
            if let Label::Action(action) = std::mem::replace(&mut offer.label, Label::Tau) {
                offer.earning = offer.earning.iter().cloned().chain(construction.unfolder.price(&action)?).collect();
            }
        }
        construction.unfolder.meter.pay(cost::DEMANDED_OFFER, offers.len())?;
        Ok(with_maximal_progress(offers))
    }

    pub fn target(
        &mut self,
        state: State,
        origin: &OfferOrigin,
        construction: &mut Construction,
    ) -> Traversed<Distribution> {
        let mut outcomes = vec![(self.tuples.get(state.0).to_vec(), Q::ONE)];
        for &(position, index) in &origin.parts {
            let local = self.nodes[self.owners[position]].take(outcomes[0].0[position], index, construction)?;
            let size = outcomes.len().saturating_mul(local.len()).saturating_mul(self.owners.len());
            construction.unfolder.meter.admit(self.tuples.len(), size)?;
            construction.unfolder.meter.pay(cost::DEMANDED_TARGET, size)?;
            for (mut tuple, weight) in std::mem::take(&mut outcomes) {
                for (next, share) in local.iter() {
                    tuple[position] = *next;
                    outcomes.push((tuple.clone(), &weight * share));
                }
            }
        }
        Ok(outcomes.into_iter().map(|(tuple, weight)| (State(self.tuples.intern(&tuple)), weight)).collect())
    }

    /// The components, each with the states that it has reached.
    pub fn network(&mut self, construction: &mut Construction) -> Result<Network, Spoiled> {
        let distinct: Vec<Component> =
            self.nodes.drain(..).map(|node| node.finish(construction)).collect::<Result<_, _>>()?;
        construction.assemble(&self.pieces, self.owners.iter().map(|&owner| distinct[owner].clone()).collect())
    }

    /// The product as one component. `offers` is indexed by state.
    pub fn finish(mut self, offers: &[Vec<Offer>], construction: &mut Construction) -> Result<Component, Spoiled> {
        let network = self.network(construction)?;
        let (mut builder, mut tuples) = (Builder::default(), Tuples::new(network.automata().map(|it| it.len()), 1));
        builder.rewards.names = network.rewards().names.clone();
        for offers in offers {
            let (state, mut rates, mut flow) = (builder.current(), Vec::new(), Vec::new());
            tuples.intern(self.tuples.get(state.0), Tag::NONE);
            for offer in offers {
                if let Label::Rate(rate) = &offer.label {
                    rates.extend(offer.target_from(state).scaled(rate));
                    flow.extend(offer.earning.scaled(rate));
                } else {
                    let label = builder.labels.intern(offer.label.clone());
                    builder.transition_to(label, &offer.target_from(state));
                    builder.earn(&offer.earning);
                }
            }
            builder.earning_race(&rates.into_iter().collect(), &flow.into_iter().collect());
            builder.earn_in_state(&network.earning_in(self.tuples.get(state.0)));
            builder.end_state();
        }
        let hidden = self.hidden.among(&network.alphabet(Automaton::known_actions));
        Ok(network.as_component(&hidden, builder.finish_rooted(), tuples))
    }
}

/// The offers under a `rename` or a `block`, which makes this `image` of each action.
fn relabelled(mut offers: Vec<Offer>, image: &dyn Fn(&Name) -> Option<Name>) -> Vec<Offer> {
    offers.retain_mut(|offer| match &mut offer.label {
        Label::Action(action) => image(action).map(|new| *action = new).is_some(),
        _ => true,
    });
    offers
}

/// The offers of `left |[sync]| right`: actions in `sync` synchronise, and all other offers interleave.
fn side_by_side(mut left: Vec<Offer>, sync: &ActionList, right: Vec<Offer>, meter: &mut Meter) -> Work<Vec<Offer>> {
    let mut together = Vec::new();
    for first in left.iter().filter(|offer| sync.contains(&offer.label)) {
        for second in right.iter().filter(|offer| offer.label == first.label) {
            let mut origin = first.origin.clone();
            origin.parts.extend_from_slice(&second.origin.parts);
            let earning = first.earning.iter().chain(second.earning.iter()).cloned().collect();
            together.push(Offer::new(first.label.clone(), earning, origin));
        }
        meter.pay(cost::DEMANDED_OFFER, right.len())?;
        meter.admit(0, together.len().saturating_mul(8 * first.origin.parts.len()))?;
    }
    left.extend(right);
    left.retain(|offer| !sync.contains(&offer.label));
    left.extend(together);
    Ok(left)
}
