//! Numbers the global states of a network, packed into as few words as their local states need.

use super::{Distribution, State};
use crate::collections::{ListInterner, index_type};
use crate::number::Q;

index_type! {
    /// Sets apart states that a relation adds to a product for its own use. What each tag means is up to that relation.
    Tag
}

impl Tag {
    /// The tag of the network's own states.
    pub const NONE: Tag = Tag(0);
}

/// Where one number lies in a row of words.
#[derive(Clone, Copy)]
struct BitField {
    word: usize,
    shift: u32,
    mask: u64,
}

impl BitField {
    #[inline(always)]
    fn read(self, row: &[u64]) -> u32 {
        ((row[self.word] >> self.shift) & self.mask) as u32
    }

    #[inline(always)]
    fn write(self, row: &mut [u64], number: u32) {
        row[self.word] |= u64::from(number) << self.shift;
    }
}

pub struct Tuples {
    locals: Vec<BitField>,
    tag: BitField,
    rows: ListInterner<u64>,
    row: Vec<u64>,
}

impl Tuples {
    /// A table for components of these sizes, and so many tags.
    pub fn new(sizes: impl IntoIterator<Item = usize>, tags: usize) -> Tuples {
        let (mut word, mut used) = (0, 0);
        let mut field = |bound: usize| {
            let bits = bound.max(2).next_power_of_two().trailing_zeros();
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            BitField { word, shift: used - bits, mask: (1 << bits) - 1 }
        };
        let locals = sizes.into_iter().map(&mut field).collect();
        let tag = field(tags);
        Tuples { locals, tag, rows: ListInterner::default(), row: vec![0; tag.word + 1] }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    fn pack(fields: &[BitField], tuple: &[State], row: &mut [u64]) {
        row.fill(0);
        for (field, local) in fields.iter().zip(tuple) {
            field.write(row, local.0);
        }
    }

    pub fn intern(&mut self, tuple: &[State], tag: Tag) -> State {
        Self::pack(&self.locals, tuple, &mut self.row);
        self.tag.write(&mut self.row, tag.0);
        State(self.rows.intern(&self.row))
    }

    /// The state that has these local states, and no tag.
    pub fn find(&self, tuple: &[State]) -> Option<State> {
        let mut row = self.row.clone();
        Self::pack(&self.locals, tuple, &mut row);
        self.rows.find(&row).map(State)
    }

    /// The local states of a global one.
    pub fn get(&self, state: State) -> impl Iterator<Item = State> {
        let row = self.rows.get(state.0);
        self.locals.iter().map(|field| State(field.read(row)))
    }

    /// The distribution with each global state replaced by its tuple of local states.
    pub fn spelt_out(&self, distribution: &Distribution) -> Vec<(Vec<State>, Q)> {
        distribution.iter().map(|(state, mass)| (self.get(*state).collect(), mass.clone())).collect()
    }

    pub fn tag(&self, state: State) -> Tag {
        Tag(self.tag.read(self.rows.get(state.0)))
    }
}
