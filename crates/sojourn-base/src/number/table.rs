//! Interned rationals: automata store four-byte ids, and compare them instead of numbers.

use super::{Duration, Q};
use crate::collections::{Interner, index_type};

index_type! {
    /// A number of a [`Numbers`] table.
    NumberId
}

index_type! {
    /// A [`Duration`] of a [`Numbers`] table.
    DurationId
}

impl NumberId {
    pub const ZERO: NumberId = NumberId(0);
    pub const ONE: NumberId = NumberId(1);
}

impl DurationId {
    pub const ZERO: DurationId = DurationId(0);
    pub const ONE: DurationId = DurationId(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum NumberEntry {
    Number(Q),
    Later,
}

/// Weights and durations are numbered together. Transitions are sorted by these ids, and stored links refer to a
/// transition by its position, so the numbering must not change.
#[derive(Clone, Debug)]
pub struct Numbers(Interner<NumberEntry>);

/// The ids that the entries of one table have in another.
pub struct Translation(Vec<u32>);

impl Default for Numbers {
    fn default() -> Self {
        Numbers([Q::ZERO, Q::ONE].map(NumberEntry::Number).into_iter().collect())
    }
}

impl Numbers {
    fn insert(&mut self, entry: NumberEntry) -> u32 {
        self.0.insert_full(entry).0 as u32
    }

    pub fn intern(&mut self, number: Q) -> NumberId {
        if number.is_one() { NumberId::ONE } else { NumberId(self.insert(NumberEntry::Number(number))) }
    }

    pub fn intern_duration(&mut self, duration: Duration) -> DurationId {
        DurationId(self.insert(match duration {
            Duration::At(number) => NumberEntry::Number(number),
            Duration::Later => NumberEntry::Later,
        }))
    }

    pub fn duration(&self, id: DurationId) -> Duration {
        match &self.0[id.index()] {
            NumberEntry::Number(number) => Duration::At(number.clone()),
            NumberEntry::Later => Duration::Later,
        }
    }

    pub fn is_later(&self, id: DurationId) -> bool {
        self.0[id.index()] == NumberEntry::Later
    }

    /// For each id, its number modulo the prime. `None` unless all have a residue.
    pub fn residues(&self) -> Option<Vec<u32>> {
        self.0
            .iter()
            .map(|entry| if let NumberEntry::Number(number) = entry { number.residue() } else { None })
            .collect()
    }

    /// Whether some number depends on a parameter.
    pub fn has_functions(&self) -> bool {
        self.0.iter().any(|entry| matches!(entry, NumberEntry::Number(number) if number.function().is_some()))
    }

    /// For each id, its number as a float.
    pub fn floats(&self) -> Vec<f64> {
        self.0
            .iter()
            .map(|entry| if let NumberEntry::Number(number) = entry { number.float() } else { f64::NAN })
            .collect()
    }

    /// Interns all entries of another table.
    pub fn adopt(&mut self, other: &Numbers) -> Translation {
        Translation(other.0.iter().map(|entry| self.insert(entry.clone())).collect())
    }
}

impl Translation {
    pub fn number(&self, id: NumberId) -> NumberId {
        NumberId(self.0[id])
    }

    pub fn duration(&self, id: DurationId) -> DurationId {
        DurationId(self.0[id])
    }
}

impl std::ops::Index<NumberId> for Numbers {
    type Output = Q;
    fn index(&self, id: NumberId) -> &Q {
        match &self.0[id.index()] {
            NumberEntry::Number(number) => number,
            NumberEntry::Later => unreachable!("only a `DurationId` can stand for `Later`"),
        }
    }
}
