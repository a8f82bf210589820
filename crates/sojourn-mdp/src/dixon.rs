//! Exact policy evaluation by Dixon's p-adic lifting. The equations are LU-factorised once, modulo a prime p. Each
//! solve with those factors then gives one more base-p digit of all unknowns.
//!
//! Rational reconstruction finds the common denominator from enough digits. With all rewards multiplied by it, the
//! unknowns are integers, so lifting ends. The advantages (Bellman residuals) of the strategy's own choices are then
//! exactly zero, which proves the solution. The advantages of the other choices show whether the strategy is optimal.

use crate::integer_rows::{Digits, Rows, Sums};
use crate::lu::LuFactors;
use crate::model::{ChoiceId, Mdp};
use crate::strategy::Strategy;
use num_bigint::BigInt;
use num_traits::Zero;
use sojourn_base::budget::{Meter, Work, cost, owe, share};
use sojourn_base::number::{Modular, Q, denominator_behind};

const DIGIT_BITS: u64 = 61;
/// Rational reconstruction accepts a fraction that is at least this many bits shorter than the modulus.
const SPARE_BITS: u64 = 40;
/// Small primes may cancel in the one weighted sum of unknowns that is reconstructed. This factor restores them.
const SMALL_PRIMES: u64 = (1 << 10) * 729 * 625 * 343 * 121 * 13 * 17 * 19 * 23;
/// This many digits are lifted even if the forecast says that the solution is too long for the budget.
const FREE_DIGITS: usize = 48;

/// The unknowns whose values are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// The total from the start, or the ratio.
    Value,
    EveryNode,
}

pub(crate) struct Lifting<'a> {
    mdp: &'a Mdp,
    rows: &'a Rows<'a>,
    strategy: &'a Strategy,
    factors: LuFactors<Modular>,
    /// For a ratio: each node's expected time to the home node, and the inverse of the home node's return time.
    times: Option<(Vec<Modular>, Modular)>,
    /// The number of digits that lifting is expected to need in all.
    forecast: u64,
}

enum Lifted {
    /// The digits of each wanted value times the multiplier, and the advantages.
    Whole(Vec<Vec<i128>>, Sums),
    /// The unknowns are not integers yet. This is their common denominator, or most of its factors.
    Fraction(BigInt),
    TooLong,
}

/// The number with these digits, the lowest first.
fn number_of(digits: &[i128]) -> BigInt {
    owe(cost::BIG_RESULT, digits.len().saturating_mul(digits.len()));
    digits.iter().rev().fold(BigInt::ZERO, |number, &digit| number * Modular::PRIME + digit)
}

/// A pseudo-random weight of 20 bits, fixed by the node and the round.
fn scramble(node: usize, round: u64) -> i128 {
    let mixed = (node as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ round.wrapping_mul(0xd1b5_4a32_d192_ed03);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 44).into()
}

impl<'a> Lifting<'a> {
    /// `None` if the factors are too large, or in the rare case that the prime divides a pivot.
    pub fn new(
        mdp: &'a Mdp,
        rows: &'a Rows<'a>,
        strategy: &'a Strategy,
        meter: &mut Meter,
    ) -> Work<Option<Lifting<'a>>> {
        let equations = strategy.equations(mdp, |choice, branch| rows.weight(choice, branch));
        let order = strategy.order(&equations, meter)?;
        // Denominators divide the determinant. Reconstruction takes twice its digits, and the proof once more.
        let mut bits = vec![0; mdp.len()];
        for block in order.blocks.iter() {
            let own: u64 = block.iter().map(|&node| rows.scale_bits(strategy.choices[node as usize])).sum();
            let terms = block.iter().flat_map(|&node| equations.terms.get(node as usize));
            let all = own + terms.map(|&(next, _)| bits[next as usize]).max().unwrap_or(0);
            block.iter().for_each(|&node| bits[node as usize] = all);
        }
        let forecast = 3 * bits.into_iter().max().unwrap_or(0) / DIGIT_BITS;
        if forecast.saturating_mul(order.fill) > meter.left() && order.products > meter.share(share::LONG_SHOT) {
            return Ok(None);
        }
        let Some(factors) = LuFactors::new(&equations, order, meter)? else { return Ok(None) };
        let mut times = None;
        if let Some(home) = strategy.home {
            let until_home = factors.solve(&strategy.choices.iter().map(|&it| rows.time(it)).collect::<Vec<_>>());
            let Some(inverse) = until_home[home].inverse() else { return Ok(None) };
            times = Some((until_home, inverse));
        }
        Ok(Some(Lifting { mdp, rows, strategy, factors, times, forecast }))
    }

    /// The wanted values, and the advantages of all choices. `None` if it would take too long.
    pub fn evaluate(&self, wanted: Wanted, meter: &mut Meter) -> Work<Option<(Vec<Q>, Sums)>> {
        let (mut multiplier, mut round) = (BigInt::from(1), 0);
        loop {
            match self.lift(wanted, &multiplier, round, meter)? {
                Lifted::Whole(digits, sums) => {
                    let mut values = Vec::new();
                    for own in digits {
                        values.push(Q::from_big(number_of(&own), multiplier.clone()));
                        meter.pay(cost::LIFTING, 0)?;
                    }
                    return Ok(Some((values, sums)));
                }
                Lifted::Fraction(denominator) => multiplier *= denominator * SMALL_PRIMES,
                Lifted::TooLong => return Ok(None),
            }
            round += 1;
        }
    }

    fn next_digits(&self, sums: &Sums, multiplier: i64) -> Digits {
        let owed: Vec<Modular> = self.strategy.choices.iter().map(|&it| self.rows.owed(it, sums, multiplier)).collect();
        let (mut values, mut ratio) = (self.factors.solve(&owed), Modular::default());
        if let (Some(home), Some((times, inverse))) = (self.strategy.home, &self.times) {
            ratio = values[home] * *inverse;
            for (value, &time) in values.iter_mut().zip(times) {
                *value = *value + -ratio * time;
            }
        }
        Digits { multiplier, ratio: ratio.balanced(), of_nodes: values.into_iter().map(Modular::balanced).collect() }
    }

    fn lift(&self, wanted: Wanted, multiplier: &BigInt, round: u64, meter: &mut Meter) -> Work<Lifted> {
        let (mut sums, mut unread, before) = (self.rows.zero_sums(), multiplier.clone(), meter.used());
        let mut kept = vec![Vec::new(); if wanted == Wanted::Value { 1 } else { self.mdp.len() }];
        let (mut mixture, mut next_look) = (Vec::new(), 3);
        loop {
            meter.pay(cost::LIFTING, self.factors.size())?;
            let is_past_multiplier = unread.is_zero();
            let (higher, lowest) = Modular::divide_big(&unread);
            unread = higher + u8::from(lowest.balanced() < 0);
            let digits = self.next_digits(&sums, lowest.balanced());
            self.rows.add_digits(&mut sums, &digits, meter)?;
            match wanted {
                Wanted::Value if self.times.is_some() => kept[0].push(digits.ratio.into()),
                Wanted::Value => kept[0].push(digits.of_nodes[self.mdp.start].into()),
                Wanted::EveryNode => kept.iter_mut().zip(&digits.of_nodes).for_each(|(own, &it)| own.push(it.into())),
            }
            if unread.is_zero() && self.strategy.choices.iter().all(|&it: &ChoiceId| sums.sign(it).is_eq()) {
                return Ok(Lifted::Whole(kept, sums));
            }
            if !is_past_multiplier {
                continue;
            }
            let unknowns = digits.of_nodes.iter().chain([&digits.ratio]).enumerate();
            mixture.push(unknowns.map(|(node, &digit)| scramble(node, round) * i128::from(digit)).sum());
            if mixture.len() == next_look {
                next_look += 1 + next_look / 5;
                let modulus = BigInt::from(Modular::PRIME).pow(mixture.len() as u32);
                if let Some(denominator) = denominator_behind(&number_of(&mixture), &modulus, SPARE_BITS) {
                    return Ok(Lifted::Fraction(denominator));
                }
            }
            let steps_for_a_digit = (meter.used() - before) / kept[0].len() as u64;
            if round == 0 && mixture.len() == FREE_DIGITS && steps_for_a_digit * self.forecast > meter.left() {
                return Ok(Lifted::TooLong);
            }
        }
    }
}
