//! One step of the multifrontal method: a dense matrix in which a few unknowns are eliminated together.

use crate::field::Field;

/// So many pivot rows are added to a row in one pass over it.
const AT_ONCE: usize = 4;

/// The rows and columns of some unknowns. Each row ends with its leak. The diagonal means nothing.
pub(crate) struct Front<T> {
    /// Their positions in the order of elimination, ascending.
    pub positions: Vec<u32>,
    entries: Vec<T>,
}

impl<T: Field> Front<T> {
    pub fn new(positions: Vec<u32>) -> Front<T> {
        Front { entries: vec![T::default(); positions.len() * (positions.len() + 1)], positions }
    }

    pub fn row(&self, row: usize) -> &[T] {
        let width = self.positions.len() + 1;
        &self.entries[row * width..][..width]
    }

    #[inline(always)]
    pub fn add(&mut self, row: usize, column: usize, weight: T) {
        let entry = &mut self.entries[row * (self.positions.len() + 1) + column];
        *entry = *entry + weight;
    }

    /// Adds what is left of an earlier front (extend-add). `local` says where each position is in this one.
    pub fn absorb(&mut self, earlier: &Front<T>, local: &[u32]) {
        let width = self.positions.len() + 1;
        for (at, &row) in earlier.positions.iter().enumerate() {
            let (row, weights) = (&mut self.entries[local[row as usize] as usize * width..][..width], earlier.row(at));
            for (&column, &weight) in earlier.positions.iter().zip(weights) {
                let entry = &mut row[local[column as usize] as usize];
                *entry = *entry + weight;
            }
            row[width - 1] = row[width - 1] + weights[earlier.positions.len()];
        }
    }

    /// Eliminates the first `pivots` unknowns. Each of their rows is divided by its pivot from the diagonal on, where
    /// the inverse of the pivot is put. `None` if a pivot has no inverse.
    pub fn eliminate(&mut self, pivots: usize) -> Option<()> {
        let width = self.positions.len() + 1;
        for at in 0..self.positions.len() {
            let (above, row) = self.entries[..(at + 1) * width].split_at_mut(at * width);
            substitute(row, &above[..at.min(pivots) * width]);
            if at < pivots {
                let inverse = row[at + 1..].iter().fold(T::default(), |sum, &weight| sum + weight).inverse()?;
                row[at + 1..].iter_mut().for_each(|weight| *weight = *weight * inverse);
                row[at] = inverse;
            }
        }
        Some(())
    }

    /// What is left once the first `pivots` unknowns are eliminated (the Schur complement).
    pub fn without(mut self, pivots: usize) -> Front<T> {
        let (width, mut end) = (self.positions.len() + 1, 0);
        for row in pivots..self.positions.len() {
            self.entries.copy_within(row * width + pivots..(row + 1) * width, end);
            end += width - pivots;
        }
        self.entries.truncate(end);
        self.positions.drain(..pivots);
        self
    }
}

/// Replaces the first unknowns of `row` by their own `pivot_rows`.
fn substitute<T: Field>(row: &mut [T], pivot_rows: &[T]) {
    let width = row.len();
    let pivots = pivot_rows.len() / width;
    let pivot_row = |at: usize| &pivot_rows[at * width..][..width];
    for first in (0..pivots).step_by(AT_ONCE) {
        // A full group is added in one pass, past its own columns.
        let end = if first + AT_ONCE <= pivots { first + AT_ONCE } else { width };
        for at in first..pivots.min(end) {
            let weight = row[at];
            for (entry, &share) in row[at + 1..end].iter_mut().zip(&pivot_row(at)[at + 1..]) {
                *entry = *entry + weight * share;
            }
        }
        if end < width && row[first..end] != [T::default(); AT_ONCE] {
            let weights: [T; AT_ONCE] = std::array::from_fn(|at| row[first + at]);
            let [a, b, c, d] = std::array::from_fn(|at| &pivot_row(first + at)[end..]);
            for ((((entry, &a), &b), &c), &d) in row[end..].iter_mut().zip(a).zip(b).zip(c).zip(d) {
                *entry = entry.plus_dot(&weights, &[a, b, c, d]);
            }
        }
    }
}
