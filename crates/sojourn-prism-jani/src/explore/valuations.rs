//! States as the values of their variables, packed into as few words as their ranges need.

use crate::expression::Slot;
use crate::system::{System, ValueSpelling};
use sojourn_base::automaton::{Names, State};

/// A state with thousands of variables is named by its first ones.
const MOST_IN_NAME: usize = 200;

#[derive(Clone)]
pub(super) struct Column {
    slot: u32,
    name: String,
    spelling: ValueSpelling,
    low: i64,
    word: usize,
    shift: u32,
    mask: u64,
}

impl Column {
    #[inline(always)]
    fn read(&self, row: &[u64]) -> i64 {
        self.low.wrapping_add(((row[self.word] >> self.shift) & self.mask) as i64)
    }

    #[inline(always)]
    pub fn write(&self, row: &mut [u64], value: i64) {
        let word = &mut row[self.word];
        *word = *word & !(self.mask << self.shift) | (value.wrapping_sub(self.low) as u64) << self.shift;
    }

    fn spelt(&self, row: &[u64]) -> String {
        self.spelling.of(self.read(row))
    }
}

/// The states of one component.
#[derive(Clone)]
pub(crate) struct Valuations {
    title: String,
    pub(super) columns: Vec<Column>,
    /// The number of 64-bit words in one state.
    pub(super) width: usize,
    pub(super) rows: Vec<u64>,
}

impl Valuations {
    /// The bit layout for these slots, with no states yet.
    pub(super) fn new(title: String, system: &System, slots: &[Slot]) -> Valuations {
        let (mut word, mut used, mut columns) = (0, 0, Vec::new());
        for &slot in slots {
            let variable = &system.variables[slot];
            let bits = (u64::BITS - variable.high.abs_diff(variable.low).leading_zeros()).max(1);
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            let (name, spelling, mask) =
                (variable.word.name.to_string(), variable.spelling.clone(), u64::MAX >> (u64::BITS - bits));
            columns.push(Column { slot: slot.0, name, spelling, low: variable.low, word, shift: used, mask });
            used += bits;
        }
        Valuations { title, columns, width: word + 1, rows: Vec::new() }
    }

    pub(super) fn pack(&self, values: &[i64], row: &mut [u64]) {
        for column in &self.columns {
            column.write(row, values[Slot(column.slot)]);
        }
    }

    /// Leaves the slots of other components as they are.
    pub(super) fn unpack(&self, row: &[u64], values: &mut [i64]) {
        for column in &self.columns {
            values[Slot(column.slot)] = column.read(row);
        }
    }

    /// As in `x=1, done=false`. A component that has only locations goes by those.
    pub(super) fn name_of(&self, row: &[u64]) -> String {
        match &self.columns[..] {
            [] => self.title.clone(),
            [only] if matches!(only.spelling, ValueSpelling::Location(_)) => only.spelt(row),
            columns => {
                let each =
                    columns.iter().take(MOST_IN_NAME).map(|column| format!("{}={}", column.name, column.spelt(row)));
                each.chain((columns.len() > MOST_IN_NAME).then(|| "…".into())).collect::<Vec<_>>().join(", ")
            }
        }
    }
}

impl Names for Valuations {
    fn name(&self, state: State) -> String {
        self.name_of(&self.rows[state.index() * self.width..][..self.width])
    }

    fn assign(&self, state: State, slots: &mut [i64]) {
        self.unpack(&self.rows[state.index() * self.width..][..self.width], slots);
    }

    fn title(&self) -> Option<&str> {
        Some(&self.title)
    }
}
