//! Prices for outcomes. Whatever they are, the most that a state can earn by a weak step is a valid test.

use crate::collections::Map;
use crate::number::{Q, Vector};

/// A coordinate of a test's value.
///
/// For an outcome it is `(duration, class)`, where the duration is a `NumberId`, zero except after a span. A pricing
/// turns outcomes into coordinates of its own. For visible steps, the first half is then replaced by the label.
pub(crate) type Key = (u32, u32);

#[derive(Clone)]
pub(crate) enum Pricing {
    /// One coordinate, with pseudo-random prices from this seed. It splits much at once, but explains nothing.
    Scattered(u64),
    /// A coordinate for each outcome: its probability.
    Apart,
    /// Coordinate `(0, i)` has the prices that the `i`-th failed match taught. They are listed by outcome.
    Learnt(Map<Key, Vec<(u32, Q)>>),
}

impl Pricing {
    pub(super) fn learnt(lessons: Vec<Vector<Key>>) -> Pricing {
        let mut prices: Map<Key, Vec<(u32, Q)>> = Map::default();
        for (lesson, number) in lessons.iter().zip(0..) {
            lesson
                .iter()
                .for_each(|(outcome, price)| prices.entry(*outcome).or_default().push((number, price.clone())));
        }
        Pricing::Learnt(prices)
    }

    pub(super) fn appraise(&self, outcomes: &Vector<Key>) -> Vector<Key> {
        match self {
            Pricing::Scattered(seed) => {
                Vector::single((0, 0), outcomes.iter().map(|(outcome, mass)| mass * &scatter(*seed, *outcome)).sum())
            }
            Pricing::Apart => outcomes.clone(),
            Pricing::Learnt(prices) => {
                let priced = outcomes.iter().filter_map(|(outcome, mass)| Some((prices.get(outcome)?, mass)));
                priced
                    .flat_map(|(prices, mass)| prices.iter().map(move |(lesson, price)| ((0, *lesson), price * mass)))
                    .collect()
            }
        }
    }

    /// The prices of outcomes under one coordinate. Scattered prices are never shown, and give none.
    pub fn prices(&self, coordinate: Key) -> Vector<Key> {
        match self {
            Pricing::Scattered(_) => Vector::default(),
            Pricing::Apart => Vector::unit(coordinate),
            Pricing::Learnt(prices) => {
                let all = prices.iter().flat_map(|(outcome, prices)| prices.iter().map(move |price| (*outcome, price)));
                all.filter(|(_, (lesson, _))| *lesson == coordinate.1)
                    .map(|(outcome, (_, price))| (outcome, price.clone()))
                    .collect()
            }
        }
    }
}

/// A positive price of 24 bits, so that sums of them tend to stay in machine words.
fn scatter(seed: u64, (duration, class): Key) -> Q {
    let mut x =
        (u64::from(duration) << 32 | u64::from(class)).wrapping_add((seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    for multiplier in [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb] {
        x = (x ^ x >> 29).wrapping_mul(multiplier);
    }
    Q::integer(1 + (x >> 40) as i32)
}
