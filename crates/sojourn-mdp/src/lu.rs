//! Sparse LU factorisation without subtraction (GTH: Grassmann, Taksar and Heyman), with floats or modulo a prime.
//!
//! Each pivot is the sum of its node's outgoing weights. So floats stay accurate even if a chain takes 2¹⁰⁰ steps.

use crate::minimum_degree::Order;
use crate::strategy::Equations;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Lists;
use sojourn_base::number::Modular;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{Add, Mul, RangeInclusive};
use std::rc::Rc;

/// The factors take 16 bytes for each entry, and twice that while they grow.
const MOST_ENTRIES: usize = 16_000_000;
/// No product of two floats in this range overflows or loses digits.
const SAFE: RangeInclusive<f64> = 1e-150..=1e150;

pub(crate) trait Field: Copy + Default + Add<Output = Self> + Mul<Output = Self> {
    fn inverse(self) -> Option<Self>;
    /// `self + Σ weight · values[at]`.
    fn plus_products(self, terms: &[(u32, Self)], values: &[Self]) -> Self;
}

impl Field for f64 {
    fn inverse(self) -> Option<f64> {
        self.is_normal().then(|| self.recip())
    }

    #[inline(always)]
    fn plus_products(self, terms: &[(u32, f64)], values: &[f64]) -> f64 {
        terms.iter().fold(self, |sum, &(at, weight)| sum + weight * values[at as usize])
    }
}

impl Field for Modular {
    fn inverse(self) -> Option<Modular> {
        Modular::inverse(self)
    }

    #[inline(always)]
    fn plus_products(self, terms: &[(u32, Modular)], values: &[Modular]) -> Modular {
        Modular::plus_products(self, terms, values)
    }
}

/// `earlier` is L and `later` is U. Rows and columns are numbered by their position in `order`.
pub(crate) struct LuFactors<T> {
    order: Rc<Order>,
    earlier: Lists<(u32, T)>,
    /// Only entries within the row's block, each divided by the pivot.
    later: Lists<(u32, T)>,
    inverse_pivots: Vec<T>,
    /// The leak of each row after its elimination, divided by the pivot.
    leaks: Vec<T>,
    /// The number of multiplications that the factorisation took.
    products: u64,
}

/// The row that is being eliminated, scattered into a dense array.
struct DenseRow<T> {
    position: u32,
    weights: Vec<T>,
    /// For each position, the last row that has had an entry there.
    owners: Vec<u32>,
    earlier: BinaryHeap<Reverse<u32>>,
    later: Vec<u32>,
}

impl<T: Field> DenseRow<T> {
    #[inline(always)]
    fn add(&mut self, at: u32, weight: T) {
        if self.owners[at as usize] == self.position {
            self.weights[at as usize] = self.weights[at as usize] + weight;
            return;
        }
        (self.owners[at as usize], self.weights[at as usize]) = (self.position, weight);
        if at < self.position {
            self.earlier.push(Reverse(at));
        } else if at > self.position {
            self.later.push(at);
        }
    }
}

impl<T: Field> LuFactors<T> {
    /// `None` if a pivot has no inverse, or if the factors would take too much memory.
    pub fn new(equations: &Equations<T>, order: Rc<Order>, meter: &mut Meter) -> Work<Option<LuFactors<T>>> {
        let count = equations.leaks.len();
        let (weights, owners) = (vec![T::default(); count], vec![u32::MAX; count]);
        let mut row = DenseRow { position: 0, weights, owners, earlier: BinaryHeap::new(), later: Vec::new() };
        let (mut earlier, mut later, mut inverse_pivots) = (Lists::default(), Lists::default(), Vec::new());
        let (mut leaks, mut kept, mut all_products) = (Vec::<T>::new(), Vec::new(), 0);
        for block in order.blocks.iter() {
            let first = row.position;
            for &unknown in block {
                let (mut leak, mut products) = (equations.leaks[unknown as usize], 0);
                for &(other, weight) in equations.terms.get(unknown as usize) {
                    let at = order.positions[other as usize];
                    if at < first {
                        kept.push((at, weight));
                        leak = leak + weight;
                    } else {
                        row.add(at, weight);
                    }
                }
                while let Some(Reverse(at)) = row.earlier.pop() {
                    let (weight, terms): (T, &[(u32, T)]) = (row.weights[at as usize], later.get(at as usize));
                    for &(other, share) in terms {
                        row.add(other, weight * share);
                    }
                    leak = leak + weight * leaks[at as usize];
                    products += terms.len();
                    kept.push((at, weight));
                }
                meter.pay(cost::FACTOR_ROW, products)?;
                all_products += products as u64;
                meter.pay(cost::FACTOR_ENTRY, kept.len() + row.later.len())?;
                let pivot = row.later.iter().fold(leak, |sum, &at| sum + row.weights[at as usize]);
                let Some(inverse) = pivot.inverse() else { return Ok(None) };
                earlier.push(kept.drain(..));
                later.push(row.later.drain(..).map(|at| (at, row.weights[at as usize] * inverse)));
                leaks.push(leak * inverse);
                inverse_pivots.push(inverse);
                row.position += 1;
                if earlier.items().len() + later.items().len() > MOST_ENTRIES {
                    return Ok(None);
                }
            }
        }
        Ok(Some(LuFactors { order, earlier, later, inverse_pivots, leaks, products: all_products }))
    }

    /// The number of multiplications that one solve takes.
    pub fn size(&self) -> usize {
        self.earlier.items().len() + self.later.items().len() + 2 * self.inverse_pivots.len()
    }

    /// Forward and back substitution. The constants and the solution are indexed by node.
    pub fn solve(&self, constants: &[T]) -> Vec<T> {
        self.solve_watching(constants, |_| ())
    }

    /// Solves, and calls `watch` on each intermediate value.
    fn solve_watching(&self, constants: &[T], mut watch: impl FnMut(T)) -> Vec<T> {
        let mut values = Vec::with_capacity(constants.len());
        for block in self.order.blocks.iter() {
            let first = values.len();
            for (at, &unknown) in (first..).zip(block) {
                let sum = constants[unknown as usize].plus_products(self.earlier.get(at), &values);
                values.push(sum * self.inverse_pivots[at]);
                watch(sum);
                watch(values[at]);
            }
            for at in (first..values.len() - 1).rev() {
                values[at] = values[at].plus_products(self.later.get(at), &values);
                watch(values[at]);
            }
        }
        self.order.positions.iter().map(|&at| values[at as usize]).collect()
    }
}

impl LuFactors<f64> {
    /// Sound bounds on one unknown, for constants that are not negative. `terms` bounds the size of the equations, each
    /// of whose numbers is within three roundings. `None` if a float came near overflow or underflow.
    ///
    /// An unknown is a ratio of two sums of products, and each product has one number from each row. So a relative
    /// error in a row moves it by at most twice that, however stiff the chain is (O'Cinneide). Eliminating an entry is
    /// exact, but for an error in its row of one rounding for each product that it takes, and a few more.
    pub fn bounds(&self, constants: &[f64], unknown: usize, terms: usize) -> Option<[f64; 2]> {
        let is_safe = |value: f64| value == 0.0 || SAFE.contains(&value);
        let entries = self.earlier.items().iter().chain(self.later.items()).map(|&(_, weight)| weight);
        let mut is_sound = entries.chain(self.inverse_pivots.iter().chain(&self.leaks).copied()).all(is_safe);
        let value = self.solve_watching(constants, |value| is_sound &= is_safe(value))[unknown];
        let error = 1.01 * f64::EPSILON * (self.products as f64 + 8.0 * (self.size() + terms) as f64);
        is_sound.then_some([value * (1.0 - error), value * (1.0 + error)])
    }
}
