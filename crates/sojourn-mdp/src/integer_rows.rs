//! The advantage (Bellman residual) of each choice as a row of integers, which p-adic lifting evaluates digit by digit.

use crate::model::{ChoiceId, Mdp};
use crate::strategy::Aim;
use num_bigint::BigInt;
use num_traits::Signed;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Lists, Map};
use sojourn_base::number::{Modular, NumberId, Q, words};
use std::cmp::Ordering;

/// While a row's scale, reward and time are below this, its sums of products with digits fit into 127 bits.
const SHORT: i64 = 1 << 62;

/// The positions of the coefficients in a row. The weights of the branches start at `BRANCHES`.
const REWARD: usize = 0;
const TIME: usize = 1;
const SCALE: usize = 2;
const BRANCHES: usize = 3;

pub(crate) struct Rows<'p> {
    mdp: &'p Mdp,
    /// Empty for a row that is among the `long` ones.
    short: Lists<i64>,
    long: Map<ChoiceId, Vec<BigInt>>,
}

/// One digit of each unknown.
pub(crate) struct Digits {
    /// The digit of the multiplier, the integer by which all rewards are multiplied.
    pub multiplier: i64,
    pub ratio: i64,
    pub of_nodes: Vec<i64>,
}

/// Each choice's advantage under the digits so far, as a signed carry and whether any lower digit is non-zero.
pub(crate) struct Sums {
    short: Vec<i128>,
    long: Map<ChoiceId, BigInt>,
    has_nonzero_digit: Vec<bool>,
}

impl<'p> Rows<'p> {
    pub fn new(mdp: &'p Mdp, aim: Aim, meter: &mut Meter) -> Work<Rows<'p>> {
        let (mut rows, mut row) = (Rows { mdp, short: Lists::default(), long: Map::default() }, Vec::new());
        for choice in mdp.all_choices() {
            meter.pay(cost::WHOLE_ROW, mdp.branches(choice).len())?;
            let (terms, numbers) = (mdp.terms(choice), &*mdp.numbers);
            row.clear();
            let time = if aim == Aim::Ratio { terms.time } else { NumberId::ZERO };
            row.extend([terms.reward, time, NumberId::ONE].map(|id| &numbers[id]));
            row.extend(mdp.branches(choice).iter().map(|&(_, probability)| &numbers[probability]));
            let scale = row.iter().fold(Q::ONE, |scale, &number| &scale * &(number * &scale).denominator());
            let whole = row.iter().map(|&number| number * &scale);
            let short = |number: Q| number.as_small().map(|[whole, _]| whole).filter(|&whole| whole < SHORT);
            match whole.clone().map(short).collect::<Option<smallvec::SmallVec<[i64; 16]>>>() {
                Some(short) => rows.short.push_slice(&short),
                None => {
                    rows.short.push_slice(&[]);
                    rows.long.insert(choice, whole.map(|number| number.big().numer().clone()).collect());
                }
            }
        }
        Ok(rows)
    }

    fn residue(&self, choice: ChoiceId, at: usize) -> Modular {
        match self.short.get(choice) {
            [] => Modular::divide_big(&self.long[&choice][at]).1,
            row => Modular::of(row[at].into()),
        }
    }

    /// The weight of a branch by its position, and for `None` that of stopping.
    pub fn weight(&self, choice: ChoiceId, branch: Option<usize>) -> Modular {
        self.residue(choice, branch.map_or(SCALE, |at| BRANCHES + at))
    }

    pub fn time(&self, choice: ChoiceId) -> Modular {
        self.residue(choice, TIME)
    }

    /// The bit length of the number that a row was scaled by.
    pub fn scale_bits(&self, choice: ChoiceId) -> u64 {
        match self.short.get(choice) {
            [] => self.long[&choice][SCALE].bits(),
            row => row[SCALE].ilog2().into(),
        }
    }

    pub fn zero_sums(&self) -> Sums {
        let long = self.long.keys().map(|&choice| (choice, BigInt::ZERO)).collect();
        Sums { short: vec![0; self.short.len()], long, has_nonzero_digit: vec![false; self.short.len()] }
    }

    /// A row's right-hand side for the next digit: its carry plus its reward times the `multiplier`'s digit, modulo p.
    #[inline(always)]
    pub fn owed(&self, choice: ChoiceId, sums: &Sums, multiplier: i64) -> Modular {
        match self.short.get(choice) {
            [] => Modular::divide_big(&(&sums.long[&choice] + &self.long[&choice][REWARD] * multiplier)).1,
            row => Modular::of(sums.short[choice] + i128::from(row[REWARD]) * i128::from(multiplier)),
        }
    }

    /// The digit that each coefficient of a row is multiplied by, in the order of the row.
    #[inline(always)]
    fn factors(&self, choice: ChoiceId, digits: &Digits) -> impl Iterator<Item = i64> {
        let own = digits.of_nodes[self.mdp.source(choice)];
        let branches = self.mdp.successors(choice).map(|next| digits.of_nodes[next]);
        [digits.multiplier, -digits.ratio, -own].into_iter().chain(branches)
    }

    pub fn add_digits(&self, sums: &mut Sums, digits: &Digits, meter: &mut Meter) -> Work<()> {
        meter.pay(cost::LIFTING, 2 * self.short.items().len())?;
        for choice in self.mdp.all_choices() {
            let (row, rest) = (self.short.get(choice), &mut Modular::default());
            if row.is_empty() {
                let (row, sum) = (&self.long[&choice], sums.long.entry(choice).or_default());
                meter.pay(cost::LONG_ROW, row.iter().map(words).sum())?;
                *sum += self.factors(choice, digits).zip(row).map(|(digit, weight)| weight * digit).sum::<BigInt>();
                (*sum, *rest) = Modular::divide_big(sum);
            } else {
                let (mut sum, mut weights) = (sums.short[choice], row.iter());
                // `for_each` runs a chain as two plain loops.
                self.factors(choice, digits).for_each(|digit| {
                    sum += i128::from(digit) * i128::from(*weights.next().expect("each factor has a coefficient"));
                });
                (sums.short[choice], *rest) = Modular::divide(sum);
            }
            sums.has_nonzero_digit[choice] |= *rest != Modular::default();
        }
        Ok(())
    }
}

impl Sums {
    /// The sign of a choice's advantage, if no more digits follow.
    pub fn sign(&self, choice: ChoiceId) -> Ordering {
        let carry = match self.long.get(&choice) {
            Some(long) if long.is_negative() => Ordering::Less,
            Some(long) => long.bits().cmp(&0),
            None => self.short[choice].cmp(&0),
        };
        carry.then(self.has_nonzero_digit[choice].cmp(&false))
    }
}
