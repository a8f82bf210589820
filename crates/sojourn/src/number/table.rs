//! Interned rationals: automata store four-byte ids, and compare them instead of numbers.

use super::Q;
use crate::collections::{Interner, index_type};

index_type! {
    /// A number of a [`Numbers`] table.
    NumberId
}

impl NumberId {
    pub const ZERO: NumberId = NumberId(0);
    pub const ONE: NumberId = NumberId(1);
}

#[derive(Clone, Debug)]
pub(crate) struct Numbers(Interner<Q>);

impl Default for Numbers {
    fn default() -> Self {
        Numbers([Q::ZERO, Q::ONE].into_iter().collect())
    }
}

impl Numbers {
    pub fn intern(&mut self, number: Q) -> NumberId {
        if number.is_one() { NumberId::ONE } else { NumberId::new(self.0.insert_full(number).0) }
    }

    /// Interns all numbers of another table, and gives their ids here.
    pub fn adopt(&mut self, other: &Numbers) -> Vec<NumberId> {
        other.0.iter().map(|number| self.intern(number.clone())).collect()
    }
}

impl std::ops::Index<NumberId> for Numbers {
    type Output = Q;
    fn index(&self, id: NumberId) -> &Q {
        &self.0[id.index()]
    }
}
