//! The exact values of a strategy, by Dixon's method. The equations are eliminated once, modulo a prime. Each solution
//! then gives one more digit of all unknowns, in the base of that prime.
//!
//! The digits of a fraction never end, but enough of them betray its denominator. With all rewards multiplied by that,
//! the unknowns are whole numbers, and their digits do end. The advantages of the strategy's own choices are then zero,
//! in whole numbers, which proves the solution however it was found. Those of the other choices come with it.

use super::factors::LuFactors;
use super::model::{ChoiceId, Mdp};
use super::rows::{Digits, Rows, Sums};
use super::strategy::Strategy;
use num_bigint::BigInt;
use num_traits::Zero;
use sojourn_base::budget::{Meter, Work, cost, owe, share};
use sojourn_base::number::{Modular, Q, denominator_behind};

const DIGIT_BITS: u64 = 61;
/// A fraction counts as found if it explains so many bits more than it has.
const SPARE_BITS: u64 = 40;
/// The denominator is read off one weighted sum of the unknowns, in which small primes may cancel. This restores them.
const SMALL_PRIMES: u64 = (1 << 10) * 729 * 625 * 343 * 121 * 13 * 17 * 19 * 23;
/// So many digits are tried even where the equations look as if they had far more.
const FREE_DIGITS: usize = 48;

pub(super) struct Lifting<'a> {
    mdp: &'a Mdp,
    rows: &'a Rows<'a>,
    strategy: &'a Strategy,
    factors: LuFactors<Modular>,
    /// For a ratio: each node's time until it is home, and the inverse of the home's own.
    times: Option<(Vec<Modular>, Modular)>,
    /// How many digits it is likely to take in all.
    forecast: u64,
}

enum Lifted {
    /// The wanted value times the multiplier, and the advantages.
    Whole(BigInt, Sums),
    /// The unknowns still have this denominator, or most of it.
    Fraction(BigInt),
    TooLong,
}

/// The number with these digits, the lowest first.
fn number_of(digits: &[i128]) -> BigInt {
    owe(cost::BIG_RESULT, digits.len().saturating_mul(digits.len()));
    digits.iter().rev().fold(BigInt::ZERO, |number, &digit| number * Modular::PRIME + digit)
}

/// A fixed scramble of a node and a round, of 20 bits.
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
        // A denominator divides the determinant. Finding it takes twice its digits, and the proof takes them once more.
        let bits = |block: &[u32]| block.iter().map(|&node| rows.scale_bits(strategy.choices[node as usize])).sum();
        let forecast = 3 * order.blocks.iter().map(bits).max().unwrap_or(0u64) / DIGIT_BITS;
        let looks_too_long = forecast.saturating_mul(order.fill) > meter.left();
        if order.products > if looks_too_long { meter.share(share::LONG_SHOT) } else { meter.left() } {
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

    /// The total from the start, or the ratio, and the advantages of all choices. `None` if it would take too long.
    pub fn evaluate(&self, meter: &mut Meter) -> Work<Option<(Q, Sums)>> {
        let (mut multiplier, mut round) = (BigInt::from(1), 0);
        loop {
            match self.lift(&multiplier, round, meter)? {
                Lifted::Whole(value, sums) => return Ok(Some((Q::from_big(value, multiplier), sums))),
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

    fn lift(&self, multiplier: &BigInt, round: u64, meter: &mut Meter) -> Work<Lifted> {
        let (mut sums, mut unread, before) = (self.rows.zero_sums(), multiplier.clone(), meter.used());
        let (mut wanted, mut mixture, mut next_look) = (Vec::new(), Vec::new(), 3);
        loop {
            meter.pay(cost::LIFTING, self.factors.size())?;
            let is_past_multiplier = unread.is_zero();
            let (higher, lowest) = Modular::divide_big(&unread);
            unread = higher + u8::from(lowest.balanced() < 0);
            let digits = self.next_digits(&sums, lowest.balanced());
            self.rows.add_digits(&mut sums, &digits, meter)?;
            wanted.push(if self.times.is_some() { digits.ratio } else { digits.of_nodes[self.mdp.start] }.into());
            if unread.is_zero() && self.strategy.choices.iter().all(|&it: &ChoiceId| sums.sign(it).is_eq()) {
                return Ok(Lifted::Whole(number_of(&wanted), sums));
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
            let steps_for_a_digit = (meter.used() - before) / wanted.len() as u64;
            if round == 0 && mixture.len() == FREE_DIGITS && steps_for_a_digit * self.forecast > meter.left() {
                return Ok(Lifted::TooLong);
            }
        }
    }
}
