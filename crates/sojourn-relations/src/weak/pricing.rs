//! Prices for outcomes. Whatever they are, the most that a state can earn by a weak transition is a valid test.

use sojourn_base::automaton::LabelId;
use sojourn_base::collections::Map;
use sojourn_base::number::{Q, Vector};
use sojourn_base::refine::Outcome;

/// One entry of a test's value: the most that a state can earn by a weak transition with this label, at these prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Coordinate {
    pub label: LabelId,
    pub prices: PriceList,
}

/// Names one list of prices of a [`Pricing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PriceList {
    Scattered,
    /// This outcome pays 1, and no other pays anything. What is earned is its probability.
    Only(Outcome),
    /// The Farkas certificate of the failed match with this number.
    Certificate(u32),
}

/// The lists of prices that are tried together.
#[derive(Clone)]
pub enum Pricing {
    /// One list, of pseudo-random prices from this seed. It splits much at once, but explains nothing.
    Scattered(u64),
    /// A list for each outcome.
    Apart,
    /// A list for each certificate of a failed match, stored by outcome.
    Learnt(Map<Outcome, Vec<(PriceList, Q)>>),
}

impl Pricing {
    pub(super) fn learnt(certificates: Vec<Vector<Outcome>>) -> Pricing {
        let mut prices: Map<Outcome, Vec<(PriceList, Q)>> = Map::default();
        for (number, certificate) in (0..).zip(certificates) {
            for (outcome, price) in certificate {
                prices.entry(outcome).or_default().push((PriceList::Certificate(number), price));
            }
        }
        Pricing::Learnt(prices)
    }

    /// What these outcomes of a transition with this label earn, under each list.
    pub(super) fn appraise<'a>(
        &self,
        label: LabelId,
        outcomes: impl Iterator<Item = (Outcome, &'a Q)>,
    ) -> Vector<Coordinate> {
        let under = |prices| Coordinate { label, prices };
        match self {
            Pricing::Scattered(seed) => {
                let earned = outcomes.map(|(outcome, mass)| mass * &scatter(*seed, outcome)).sum();
                Vector::single(under(PriceList::Scattered), earned)
            }
            Pricing::Apart => outcomes.map(|(outcome, mass)| (under(PriceList::Only(outcome)), mass.clone())).collect(),
            Pricing::Learnt(prices) => {
                let mut earned = Vec::new();
                for (outcome, mass) in outcomes {
                    for (list, price) in prices.get(&outcome).into_iter().flatten() {
                        earned.push((under(*list), price * mass));
                    }
                }
                earned.into_iter().collect()
            }
        }
    }

    /// The prices of one list. Scattered prices are never shown, and give none.
    pub fn prices(&self, list: PriceList) -> Vector<Outcome> {
        match (self, list) {
            (_, PriceList::Only(outcome)) => Vector::unit(outcome),
            (Pricing::Learnt(prices), _) => {
                let in_list = |(outcome, prices): (&Outcome, &Vec<(PriceList, Q)>)| {
                    prices.iter().find(|(own, _)| *own == list).map(|(_, price)| (*outcome, price.clone()))
                };
                prices.iter().filter_map(in_list).collect()
            }
            _ => Vector::default(),
        }
    }
}

/// A positive price of 24 bits, so that sums of them tend to stay in machine words.
fn scatter(seed: u64, Outcome { duration, class }: Outcome) -> Q {
    let outcome = u64::from(duration.0) << 32 | u64::from(class.0);
    let mut x = outcome.wrapping_add((seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    for multiplier in [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb] {
        x = (x ^ x >> 29).wrapping_mul(multiplier);
    }
    Q::integer(1 + (x >> 40) as i32)
}
