//! The product of components that are explored on demand. It follows the same rules as `automaton::Product`.

use super::Explored;
use super::node::{Node, Offer, Origin, node_of, with_maximal_progress};
use super::sequential::Sequential;
use crate::automaton::{Actions, Builder, Component, Distribution, Label, Network, State, Tag, Tuples};
use crate::budget::{Meter, Work, cost};
use crate::collections::ListInterner;
use crate::language::build::Construction;
use crate::language::errors::Spoiled;
use crate::language::unfold::Piece;
use crate::number::Q;

pub(super) struct Joint {
    pieces: Vec<Piece>,
    hidden: Actions,
    /// Copies of one term share a node.
    nodes: Vec<Node>,
    /// For each position that has been asked so far, its node.
    owners: Vec<usize>,
    tuples: ListInterner<State>,
}

impl Joint {
    pub fn new(pieces: Vec<Piece>, hidden: Actions) -> Joint {
        let mut tuples = ListInterner::default();
        tuples.intern(&vec![State(0); pieces.len().div_ceil(2)]);
        Joint { pieces, hidden, nodes: Vec::new(), owners: Vec::new(), tuples }
    }

    pub fn len(&self) -> usize {
        self.tuples.len()
    }

    pub fn sequentials(&self) -> Vec<&Sequential> {
        self.nodes.iter().flat_map(Node::sequentials).collect()
    }

    pub fn offers(&mut self, state: State, construction: &mut Construction) -> Explored<Vec<Offer>> {
        let (mut operands, mut position) = (Vec::<Vec<Offer>>::new(), 0);
        for &piece in &self.pieces {
            let offers = match piece {
                Piece::Sequential(term) => {
                    if self.owners.len() == position {
                        self.owners.push(node_of(term, &mut self.nodes, construction)?);
                    }
                    let own =
                        self.nodes[self.owners[position]].offers(self.tuples.get(state.0)[position], construction)?;
                    let origin = |index| Origin { parts: [(position, index)][..].into(), ..Origin::default() };
                    let own = own.iter().enumerate().map(|(at, it)| Offer::new(it.label.clone(), origin(at))).collect();
                    position += 1;
                    own
                }
                Piece::Parallel(term) => {
                    let (right, left) = (operands.pop().ok_or(Spoiled)?, operands.pop().ok_or(Spoiled)?);
                    side_by_side(left, &construction.actions(term), right, construction.unfolder.meter)?
                }
            };
            operands.push(offers);
        }
        let mut offers = operands.pop().ok_or(Spoiled)?;
        for offer in offers.iter_mut().filter(|offer| self.hidden.contains(&offer.label)) {
            offer.label = Label::Tau;
        }
        construction.unfolder.meter.pay(cost::DEMANDED_OFFER, offers.len())?;
        Ok(with_maximal_progress(offers))
    }

    pub fn target(&mut self, state: State, origin: &Origin, construction: &mut Construction) -> Explored<Distribution> {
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

    /// The product as one component. `offers` has those of each state.
    pub fn finish(mut self, offers: &[Vec<Offer>], construction: &mut Construction) -> Result<Component, Spoiled> {
        let network = self.network(construction)?;
        let (mut builder, mut tuples) = (Builder::default(), Tuples::new(network.automata().map(|it| it.len()), 1));
        for offers in offers {
            let (state, mut rates) = (builder.current(), Vec::new());
            tuples.intern(self.tuples.get(state.0), Tag::NONE);
            for offer in offers {
                if let Label::Rate(rate) = &offer.label {
                    rates.extend(offer.target_from(state).scaled(rate));
                } else {
                    let label = builder.labels.intern(offer.label.clone());
                    builder.step_to(label, &offer.target_from(state));
                }
            }
            builder.race(&rates.into_iter().collect());
            builder.end_state();
        }
        Ok(network.as_component(&self.hidden, builder.finish_rooted(), tuples))
    }
}

/// The offers of two operands: together for an action of `sync`, and otherwise each alone.
fn side_by_side(mut left: Vec<Offer>, sync: &Actions, right: Vec<Offer>, meter: &mut Meter) -> Work<Vec<Offer>> {
    let mut together = Vec::new();
    for first in left.iter().filter(|offer| sync.contains(&offer.label)) {
        for second in right.iter().filter(|offer| offer.label == first.label) {
            let mut origin = first.origin.clone();
            origin.parts.extend_from_slice(&second.origin.parts);
            together.push(Offer::new(first.label.clone(), origin));
        }
        meter.pay(cost::DEMANDED_OFFER, right.len())?;
        meter.admit(0, together.len().saturating_mul(8 * first.origin.parts.len()))?;
    }
    left.extend(right);
    left.retain(|offer| !sync.contains(&offer.label));
    left.extend(together);
    Ok(left)
}
