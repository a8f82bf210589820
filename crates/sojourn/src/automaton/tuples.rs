//! Numbers the global states of a network, packed into as few words as their local states need.

use super::State;
use crate::collections::ListInterner;

pub(crate) struct Tuples {
    /// For each position: its word, its shift and its mask.
    fields: Vec<(usize, u32, u64)>,
    rows: ListInterner<u64>,
    row: Vec<u64>,
}

impl Tuples {
    /// A table for tuples whose entries stay below these bounds.
    pub fn new(bounds: impl IntoIterator<Item = usize>) -> Tuples {
        let (mut word, mut shift) = (0, 0);
        let field = |bound: usize| {
            let bits = bound.max(2).next_power_of_two().trailing_zeros();
            if shift + bits > u64::BITS {
                (word, shift) = (word + 1, 0);
            }
            shift += bits;
            (word, shift - bits, (1 << bits) - 1)
        };
        let fields = bounds.into_iter().map(field).collect();
        Tuples { fields, rows: ListInterner::default(), row: vec![0; word + 1] }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Entries that the tuple lacks are zero.
    fn pack(fields: &[(usize, u32, u64)], tuple: &[State], row: &mut [u64]) {
        row.fill(0);
        for (&(word, shift, _), local) in fields.iter().zip(tuple) {
            row[word] |= u64::from(local.0) << shift;
        }
    }

    pub fn intern(&mut self, tuple: &[State]) -> State {
        Self::pack(&self.fields, tuple, &mut self.row);
        State(self.rows.intern(&self.row))
    }

    pub fn find(&self, tuple: &[State]) -> Option<State> {
        let mut row = self.row.clone();
        Self::pack(&self.fields, tuple, &mut row);
        self.rows.find(&row).map(State)
    }

    pub fn get(&self, state: State) -> impl Iterator<Item = State> {
        let row = self.rows.get(state.0);
        self.fields.iter().map(|&(word, shift, mask)| State(((row[word] >> shift) & mask) as u32))
    }
}
