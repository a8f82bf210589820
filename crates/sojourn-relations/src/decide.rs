//! Decides one relation for two networks. The cheap shortcuts come first, and the whole product last.

use crate::eds::{self, Forest, Impasse};
use crate::nearby::differs_at_once;
use crate::strong::strong_classes;
use crate::timed::{self, Obstacle};
use crate::weak::{compare_roots, has_many_coins, weak_quotient};
use crate::{Arena, Pair, Symmetry, marked};
use sojourn_base::automaton::{Component, Network, Rest, ShapeNode};
use sojourn_base::budget::{Halt, Meter, Work, share};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::question::{Claim, Delays, Matching, Relation, Side};
use sojourn_base::refine::strong_quotient;
use std::cell::RefCell;

#[derive(Debug)]
pub enum Decision {
    Equivalent,
    Different,
    Undecided(Reason),
    /// With the side at fault.
    NotApplicable(Side, Obstacle),
}

#[derive(Debug)]
pub enum Reason {
    Halt(Halt),
    Impasse(Box<Impasse>),
}

impl Reason {
    pub fn halt(&self) -> Halt {
        match self {
            Reason::Halt(halt) => *halt,
            Reason::Impasse(impasse) => impasse.halt,
        }
    }
}

impl From<Halt> for Reason {
    fn from(halt: Halt) -> Reason {
        Reason::Halt(halt)
    }
}

/// Comparing components in pairs is quadratic in their number, so past this many distinct ones it is not tried.
const MOST_TO_PAIR: usize = 24;

pub fn decide(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Decision {
    match settled(sides, relation, meter) {
        Ok(None) => {}
        Ok(Some(sides)) => return decide(sides.each_ref(), relation, meter),
        Err(halt) => return Decision::Undecided(halt.into()),
    }
    if relation.needs_fixed_delays() {
        for side in Side::BOTH {
            match timed::obstacle(sides[side], meter) {
                Ok(None) => {}
                Ok(Some(obstacle)) => return Decision::NotApplicable(side, obstacle),
                Err(halt) => return Decision::Undecided(halt.into()),
            }
        }
    }
    match compare_networks(Pair::new(sides), relation, meter) {
        Ok(Claim::Equivalent) => Decision::Equivalent,
        Ok(Claim::Different) => Decision::Different,
        Err(reason) => Decision::Undecided(reason),
    }
}

/// Both networks with their marks, or for `eds` with an outer `hide` carried out. `None` if neither is needed.
pub fn settled([left, right]: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<Option<[Network; 2]>> {
    if let Some(sides) = marked([left, right], relation, meter)? {
        return Ok(Some(sides));
    }
    if !relation.sums_delays() || left.hidden.is_empty() && right.hidden.is_empty() {
        return Ok(None);
    }
    Ok(Some([left.settled(meter)?, right.settled(meter)?]))
}

fn compare_networks(pair: Pair, relation: Relation, meter: &mut Meter) -> Result<Claim, Reason> {
    let mut shrink = |network: &Network| match network.as_sequential() {
        Some(_) => Ok(network.clone()),
        None => network.map_components(|component| shrink_component(component, relation, meter)),
    };
    let [left, right] = [shrink(pair.sides[Side::Left])?, shrink(pair.sides[Side::Right])?];
    let pair = Pair { sides: [&left, &right], symmetry: Symmetry::Merge, ..pair };
    // A component may have a rate that its network never reaches, and `timed` could not compare it.
    if !relation.needs_fixed_delays() && left.components.len() > 1 && left.components.len() == right.components.len() {
        let allowance = meter.share(share::CONGRUENCE);
        if meter.attempt(allowance, |meter| is_congruent(pair, relation, meter))? == Some(true) {
            return Ok(Claim::Equivalent);
        }
    }
    let differs = |beginning, meter: &mut Meter| matches!(compare(beginning, relation, meter), Ok(Claim::Different));
    if !relation.needs_fixed_delays() && differs_at_once(pair, meter, &differs) {
        return Ok(Claim::Different);
    }
    compare(pair, relation, meter)
}

/// `strong` is a congruence, and so is `weak` in a network, which has no delays. Only `strong` is safe for `eds`.
fn shrink_component(component: &Component, relation: Relation, meter: &mut Meter) -> Work<Component> {
    let reduction = match (relation.matching(), relation.delays()) {
        (Matching::Weak, Delays::OneByOne) => weak_quotient(&component.automaton, Rest::Loops, meter)?,
        (Matching::Weak, Delays::Summed | Delays::Fixed) | (Matching::Strong, _) => {
            strong_quotient(&component.automaton, meter)?
        }
    };
    Ok(component.reduced(reduction).0)
}

/// **Theorem 3.9, congruence.** Replacing a component by an equivalent one gives an equivalent network. So two networks
/// of the same shape whose components are equivalent in pairs are equivalent, and no product is needed.
fn is_congruent(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<bool> {
    // One component of each class that has been met.
    let mut representatives: Vec<Network> = Vec::new();
    let mut classes = [Vec::new(), Vec::new()];
    for side in Side::BOTH {
        let (network, classes) = (pair.sides[side], &mut classes[side]);
        for (position, first) in network.first_copies().into_iter().enumerate() {
            if first < position {
                classes.push(classes[first]);
                continue;
            }
            let own = Network::sequential(network.components[position].clone());
            let is_like = |other: &Network| {
                let (pair, allowance) = (Pair { sides: [&own, other], ..pair }, meter.share(share::COMPONENT_PAIR));
                matches!(meter.within(allowance, |meter| compare(pair, relation, meter)), Ok(Claim::Equivalent))
            };
            match representatives.iter().position(is_like) {
                Some(class) => classes.push(class),
                None if side == Side::Right || representatives.len() == MOST_TO_PAIR => return Ok(false),
                None => {
                    classes.push(representatives.len());
                    representatives.push(own);
                }
            }
        }
    }
    // Hash-consing: equal shapes get equal numbers, in any order of operands. Numbers below `MOST_TO_PAIR` are classes.
    let shapes = RefCell::new(Interner::default());
    let number =
        |node: ShapeNode, operands: Vec<usize>| MOST_TO_PAIR + shapes.borrow_mut().insert_full((node, operands)).0;
    let [left, right] = Side::BOTH.map(|side| {
        pair.sides[side].fold(
            |position| classes[side][position],
            |sync, mut operands| {
                operands.order();
                number(ShapeNode::Parallel { sync: sync.clone(), operands: operands.len() }, operands)
            },
            |relabelling, operand| number(ShapeNode::Relabel(relabelling.clone()), vec![operand]),
        )
    });
    Ok(left == right && pair.sides[Side::Left].hidden == pair.sides[Side::Right].hidden)
}

/// The arena of a relation that has just one. `None` where delays are summed, since the arena then depends on the
/// [method](eds::Method) by which spans are compared.
pub(crate) fn only_arena(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<Option<Arena>> {
    match relation.delays() {
        Delays::OneByOne => Arena::of_transitions(pair, meter).map(Some),
        Delays::Fixed => timed::arena(pair, meter).map(Some),
        Delays::Summed => Ok(None),
    }
}

/// Whether the sides are strongly bisimilar, which implies each other relation. That is tried only where it is far
/// cheaper: without a product, and where many hidden coins would make long fractions.
fn is_plainly_equivalent(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<bool> {
    let is_hard = |side: &Network| side.as_sequential().is_some_and(|only| has_many_coins(&only.automaton));
    if !relation.abstracts_from_tau() || pair.reach.is_some() || !pair.sides.into_iter().all(is_hard) {
        return Ok(false);
    }
    let arena = Arena::of_transitions(pair, meter)?;
    Ok(!strong_classes(&arena.automaton, Some(arena.roots()), meter)?.are_apart(arena.roots()))
}

fn compare(pair: Pair, relation: Relation, meter: &mut Meter) -> Result<Claim, Reason> {
    if is_plainly_equivalent(pair, relation, meter)? {
        return Ok(Claim::Equivalent);
    }
    let Some(arena) = only_arena(pair, relation, meter)? else {
        let found = eds::search(&mut Forest::new(pair, meter)?, meter);
        return Ok(found.map_err(|impasse| Reason::Impasse(Box::new(impasse)))?.claim);
    };
    Ok(match relation.matching() {
        Matching::Strong => strong_classes(&arena.automaton, Some(arena.roots()), meter)?.claim(arena.roots()),
        Matching::Weak => compare_roots(&arena.automaton, meter)?,
    })
}
