//! One verdict, by the shortest safe route.

use super::eds::{self, Forest, Impasse};
use super::signature::{strong_classes, strong_quotient};
use super::timed::{self, Obstacle};
use super::weak::{roots_agree, weak_quotient};
use super::{Arena, Pair};
use crate::automaton::{Component, Network};
use crate::budget::{Halt, Meter, Work, share};
use crate::collections::Interner;
use crate::question::Relation;

#[derive(Debug)]
pub(crate) enum Decision {
    Equivalent,
    Different,
    Undecided(Reason),
    /// With the side at fault.
    NotApplicable(usize, Obstacle),
}

#[derive(Debug)]
pub(crate) enum Reason {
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

pub(crate) fn decide(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Decision {
    for (side, network) in sides.into_iter().enumerate().filter(|_| relation == Relation::Timed) {
        match timed::obstacle(network, meter) {
            Ok(None) => {}
            Ok(Some(obstacle)) => return Decision::NotApplicable(side, obstacle),
            Err(halt) => return Decision::Undecided(halt.into()),
        }
    }
    match compare_networks(Pair::new(sides), relation, meter) {
        Ok(true) => Decision::Equivalent,
        Ok(false) => Decision::Different,
        Err(reason) => Decision::Undecided(reason),
    }
}

fn compare_networks(pair: Pair, relation: Relation, meter: &mut Meter) -> Result<bool, Reason> {
    let mut shrink = |network: &Network| match network.as_sequential() {
        Some(_) => Ok(network.clone()),
        None => network.map_components(|component| shrink_component(component, relation, meter)),
    };
    let [left, right] = [shrink(pair.sides[0])?, shrink(pair.sides[1])?];
    let pair = Pair { sides: [&left, &right], nameless: true, ..pair };
    // A component may have a rate that its network never reaches, and `timed` could not compare it.
    if relation != Relation::Timed && left.components.len() > 1 && left.components.len() == right.components.len() {
        let allowance = meter.share(share::CONGRUENCE);
        if meter.attempt(allowance, |meter| is_congruent(pair, relation, meter))? == Some(true) {
            return Ok(true);
        }
    }
    compare(pair, relation, meter)
}

/// `strong` is a congruence, and so is `weak` in a network, which has no delays. Only `strong` is safe for `eds`.
fn shrink_component(component: &Component, relation: Relation, meter: &mut Meter) -> Work<Component> {
    let reduction = match relation {
        Relation::Weak => weak_quotient(&component.automaton, true, meter)?,
        _ => strong_quotient(&component.automaton, meter)?,
    };
    Ok(component.reduced(reduction).0)
}

/// Theorem 3.9: networks of the same shape whose components are equivalent in pairs are equivalent, with no product.
fn is_congruent(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<bool> {
    let (mut representatives, mut shapes) = (Vec::<Network>::new(), Interner::default());
    let mut shape_numbers = Vec::new();
    for network in pair.sides {
        let mut classes = Vec::new();
        for (position, first) in network.first_copies().into_iter().enumerate() {
            if first < position {
                classes.push(classes[first]);
                continue;
            }
            let own = Network::sequential(network.components[position].clone());
            let is_like = |other: &Network| {
                let pair = Pair { sides: [&own, other], ..pair };
                meter
                    .within(meter.share(share::COMPONENT_PAIR), |meter| compare(pair, relation, meter))
                    .unwrap_or(false)
            };
            let known = representatives.iter().position(is_like);
            classes.push(known.unwrap_or(representatives.len()));
            if known.is_none() && (representatives.len() == MOST_TO_PAIR || !shape_numbers.is_empty()) {
                return Ok(false);
            }
            representatives.extend(known.is_none().then_some(own));
        }
        shape_numbers.push(network.fold(
            |position| classes[position],
            |sync, mut operands| {
                operands.sort_unstable();
                MOST_TO_PAIR + shapes.insert_full((sync.clone(), operands)).0
            },
        ));
    }
    Ok(shape_numbers[0] == shape_numbers[1])
}

fn compare(pair: Pair, relation: Relation, meter: &mut Meter) -> Result<bool, Reason> {
    Ok(match relation {
        Relation::Strong => {
            let arena = Arena::of_steps(pair, meter)?;
            !strong_classes(&arena.automaton, Some(arena.roots()), meter)?.are_apart(arena.roots())
        }
        Relation::Weak => roots_agree(&Arena::of_steps(pair, meter)?.automaton, meter)?,
        Relation::Timed => roots_agree(&timed::arena(pair, meter)?.automaton, meter)?,
        Relation::Eds => {
            let found = eds::search(&mut Forest::new(pair, meter)?, meter);
            found.map_err(|impasse| Reason::Impasse(Box::new(impasse)))?.equivalent
        }
    })
}
