//! Sparse LU factorisation by the multifrontal method, without subtraction (GTH: Grassmann, Taksar and Heyman).
//!
//! Each pivot is the sum of its node's outgoing weights. So floats stay accurate even if a chain takes 2¹⁰⁰ steps.

use crate::equations::Equations;
use crate::field::Field;
use crate::front::Front;
use crate::minimum_degree::Order;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Lists, Map};
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

/// The factors take 8 bytes for each entry.
const MOST_ENTRIES: u64 = 100_000_000;
/// The pivot rows of a front should fit into the cache.
const MOST_PIVOTS: usize = 48;
/// No product of two floats in this range overflows or loses digits.
const SAFE: RangeInclusive<f64> = 1e-150..=1e150;

/// Rows and columns are numbered by their position in `order`.
pub struct LuFactors<T> {
    order: Rc<Order>,
    /// The terms of each row in earlier blocks.
    outer: Lists<(u32, T)>,
    /// For each front: its positions, how many of them are pivots, and their whole rows and then their columns.
    positions: Lists<u32>,
    pivots: Vec<u32>,
    entries: Lists<T>,
    /// The number of multiplications that the factorisation took.
    products: u64,
    /// The leak of each row after its elimination, divided by the pivot.
    leaks: Vec<T>,
}

/// The equations on their way into fronts.
struct Assembly<T> {
    /// Each term within a block as (row, column, weight), under the earlier of the two.
    terms: Lists<(u32, u32, T)>,
    leaks: Vec<T>,
    /// What is left of earlier fronts, under its first position.
    waiting: Map<u32, Vec<Front<T>>>,
    /// Where each position is in the current front. Other entries are stale.
    local: Vec<u32>,
}

impl<T: Field> Assembly<T> {
    /// The positions that the row and the column of a pivot have, with repeats.
    fn neighbours(&self, pivot: u32) -> impl Iterator<Item = u32> {
        let own = self.terms.get(pivot as usize).iter().map(|&(row, column, _)| row.max(column));
        own.chain(self.waiting.get(&pivot).into_iter().flatten().flat_map(|front| front.positions.iter().copied()))
    }

    /// The front of this pivot, and the number of its pivots. The next ones join it if they bring no new positions.
    fn front(&mut self, first: u32) -> (Front<T>, usize) {
        let mut positions: Vec<u32> = self.neighbours(first).chain([first]).collect();
        positions.sort_unstable();
        positions.dedup();
        for (at, &position) in (0..).zip(&positions) {
            self.local[position as usize] = at;
        }
        let is_inside = |position: u32| positions.get(self.local[position as usize] as usize) == Some(&position);
        let joins =
            |&next: &u32| self.local.len() > next as usize && self.neighbours(next).chain([next]).all(is_inside);
        let pivots = 1 + (first + 1..).take(MOST_PIVOTS.min(positions.len()) - 1).take_while(joins).count();

        let (mut front, local) = (Front::new(positions), |position: u32| self.local[position as usize] as usize);
        for pivot in (first..).take(pivots) {
            front.add(local(pivot), front.positions.len(), self.leaks[pivot as usize]);
            for &(row, column, weight) in self.terms.get(pivot as usize) {
                front.add(local(row), local(column), weight);
            }
            for earlier in self.waiting.remove(&pivot).into_iter().flatten() {
                front.absorb(&earlier, &self.local);
            }
        }
        (front, pivots)
    }
}

impl<T: Field> LuFactors<T> {
    /// `None` if a pivot has no inverse, or if the factors would take too much memory or too many steps.
    pub fn new(equations: &Equations<T>, order: Rc<Order>, meter: &mut Meter) -> Work<Option<LuFactors<T>>> {
        if order.fill > MOST_ENTRIES || order.products / T::PRODUCTS_IN_A_STEP > meter.left() {
            return Ok(None);
        }
        meter.pay(cost::MDP_PASS, equations.terms.items().len())?;
        let (mut outer, mut inner, mut leaks) = (Lists::default(), Vec::new(), Vec::new());
        for block in order.blocks.iter() {
            let first = leaks.len() as u32;
            for (row, &unknown) in (first..).zip(block) {
                let terms = equations.terms.get(unknown as usize).iter();
                let terms = terms.map(|&(other, weight)| (order.positions[other as usize], weight));
                inner.extend(terms.clone().filter(|&(at, _)| at >= first).map(|(at, weight)| (row, at, weight)));
                outer.push(terms.filter(|&(at, _)| at < first));
                let own = equations.leaks[unknown as usize];
                leaks.push(outer.get(row as usize).iter().fold(own, |leak, &(_, weight)| leak + weight));
            }
        }
        let count = leaks.len();
        let terms = Lists::grouped(count, || inner.iter().map(|&term| (term.0.min(term.1) as usize, term)));
        drop(inner);
        let mut assembly = Assembly { terms, leaks, waiting: Map::default(), local: vec![0; count] };
        let (positions, pivots, entries, leaks) = Default::default();
        let mut factors = LuFactors { order, outer, positions, pivots, entries, products: 0, leaks };
        while factors.leaks.len() < count {
            let (mut front, pivots) = assembly.front(factors.leaks.len() as u32);
            let size = front.positions.len();
            let products = (size - pivots..size).map(|later| later * (later + 1)).sum::<usize>();
            meter.pay(cost::FRONT, size * size + products / T::PRODUCTS_IN_A_STEP as usize)?;
            if front.eliminate(pivots).is_none() {
                return Ok(None);
            }
            factors.keep(&front, pivots);
            factors.products += products as u64;
            if let Some(&next) = front.positions.get(pivots) {
                assembly.waiting.entry(next).or_default().push(front.without(pivots));
            }
        }
        Ok(Some(factors))
    }

    fn keep(&mut self, front: &Front<T>, pivots: usize) {
        let size = front.positions.len();
        self.entries.push_joined((0..size).map(|row| &front.row(row)[..if row < pivots { size } else { pivots }]));
        self.positions.push_slice(&front.positions);
        self.pivots.push(pivots as u32);
        self.leaks.extend((0..pivots).map(|row| front.row(row)[size]));
    }

    /// The positions of a front, the rows of its pivots, and the rows of the others in the columns of its pivots.
    #[inline(always)]
    fn front(&self, front: usize) -> (&[u32], &[T], &[T]) {
        let positions = self.positions.get(front);
        let (upper, lower) = self.entries.get(front).split_at(self.pivots[front] as usize * positions.len());
        (positions, upper, lower)
    }

    /// The positions and the fronts of each block.
    fn blocks(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let (mut position, mut front) = (0, 0);
        self.order.blocks.iter().map(move |block| {
            let (first, first_front) = (position, front);
            while position < first + block.len() {
                (position, front) = (position + self.pivots[front] as usize, front + 1);
            }
            (first..position, first_front..front)
        })
    }

    /// The number of multiplications that one solve takes.
    pub fn size(&self) -> usize {
        self.outer.items().len() + self.entries.items().len() + 4 * self.pivots.len()
    }

    /// Forward and back substitution. The constants and the solution are indexed by unknown.
    pub fn solve(&self, constants: &[T]) -> Vec<T> {
        self.solve_watching(constants, |_| ())
    }

    /// Solves, and calls `watch` on each value that is multiplied with another.
    fn solve_watching(&self, constants: &[T], mut watch: impl FnMut(T)) -> Vec<T> {
        let mut values: Vec<T> = self.order.blocks.items().iter().map(|&it| constants[it as usize]).collect();
        let mut gathered = Vec::new();
        for (block, fronts) in self.blocks() {
            if block.len() == 1 {
                let sum = values[block.start].plus_products(self.outer.get(block.start), &values);
                values[block.start] = sum * self.entries.get(fronts.start)[0];
                watch(sum);
                watch(values[block.start]);
                continue;
            }
            for row in block.filter(|&row| !self.outer.get(row).is_empty()) {
                values[row] = values[row].plus_products(self.outer.get(row), &values);
            }
            for front in fronts.clone() {
                let (positions, upper, lower) = self.front(front);
                let (first, pivots) = (positions[0] as usize, self.pivots[front] as usize);
                for at in 0..pivots {
                    let row = &upper[at * positions.len()..];
                    let sum = values[first + at].plus_dot(&row[..at], &values[first..first + at]);
                    values[first + at] = sum * row[at];
                    watch(sum);
                    watch(values[first + at]);
                }
                for (at, &position) in positions[pivots..].iter().enumerate() {
                    let (position, row) = (position as usize, &lower[at * pivots..][..pivots]);
                    values[position] = values[position].plus_dot(row, &values[first..first + pivots]);
                }
            }
            for front in fronts.rev().filter(|&front| self.positions.get(front).len() > 1) {
                let (positions, upper, _) = self.front(front);
                gathered.clear();
                gathered.extend(positions.iter().map(|&position| values[position as usize]));
                for at in (0..self.pivots[front] as usize).rev() {
                    let row = &upper[at * positions.len()..][at + 1..positions.len()];
                    gathered[at] = gathered[at].plus_dot(row, &gathered[at + 1..]);
                    values[positions[at] as usize] = gathered[at];
                    watch(gathered[at]);
                }
            }
        }
        self.order.positions.iter().map(|&at| values[at as usize]).collect()
    }
}

impl LuFactors<f64> {
    /// How often a run from `start` visits each unknown, on average. That solves the transposed equations.
    pub(crate) fn visits(&self, start: usize) -> Vec<f64> {
        let mut visits = vec![0.0; self.leaks.len()];
        visits[self.order.positions[start] as usize] = 1.0;
        let spread = |visits: &mut [f64], from: u32, weights: &[f64], to: &[u32]| {
            for (weight, &to) in weights.iter().zip(to) {
                visits[to as usize] += weight * visits[from as usize];
            }
        };
        for (block, fronts) in self.blocks().collect::<Vec<_>>().into_iter().rev() {
            for (positions, upper, _) in fronts.clone().map(|front| self.front(front)) {
                for (at, row) in upper.chunks(positions.len()).enumerate() {
                    spread(&mut visits, positions[at], &row[at + 1..], &positions[at + 1..]);
                }
            }
            for front in fronts.rev() {
                let ((positions, upper, lower), pivots) = (self.front(front), self.pivots[front] as usize);
                for (row, &position) in lower.chunks(pivots).zip(&positions[pivots..]) {
                    spread(&mut visits, position, row, positions);
                }
                for (at, row) in upper.chunks(positions.len()).enumerate().rev() {
                    visits[positions[at] as usize] *= row[at];
                    spread(&mut visits, positions[at], &row[..at], positions);
                }
            }
            for row in block {
                for &(at, weight) in self.outer.get(row) {
                    visits[at as usize] += weight * visits[row];
                }
            }
        }
        self.order.positions.iter().map(|&at| visits[at as usize]).collect()
    }

    /// A bound on the relative error of each unknown, for constants that are not negative, if no float underflows.
    /// `terms` bounds the size of the equations, each of whose numbers is within three roundings.
    ///
    /// An unknown is a ratio of two sums of products, and each product has one number from each row. So a relative
    /// error in a row moves it by at most twice that, however stiff the chain is (O'Cinneide). Eliminating an entry is
    /// exact, but for an error in its row of one rounding for each product that it takes, and a few more.
    pub fn error(&self, terms: usize) -> f64 {
        1.01 * f64::EPSILON * (self.products as f64 + 8.0 * (self.size() + terms) as f64)
    }

    /// The unknowns, which are within [`LuFactors::error`]. `None` if a float came near overflow or underflow.
    pub(crate) fn solve_soundly(&self, constants: &[f64]) -> Option<Vec<f64>> {
        let is_safe = |value: f64| value == 0.0 || SAFE.contains(&value);
        let outer = self.outer.items().iter().map(|(_, weight)| weight);
        let mut is_sound = outer.chain(self.entries.items()).chain(&self.leaks).all(|&entry| is_safe(entry));
        let values = self.solve_watching(constants, |value| is_sound &= is_safe(value));
        is_sound.then_some(values)
    }
}
