//! What the compiler knows where a term stands: its names, its scope, and the choices that have been made.

use super::Value;
use crate::description::{Constant, Definition, Variable};
use sojourn_base::automaton::Name;
use sojourn_base::text::Place;
use std::ops::RangeInclusive;

/// A name, with the module to which alone it is known.
pub(super) type Key = (Option<usize>, Name);

#[derive(Clone)]
pub(super) enum Entry<'d> {
    /// With its value, once that has been needed.
    Constant(&'d Constant, Option<Value>),
    Definition(&'d Definition),
    /// With its slots, unless it has none or they are still to be made.
    Variable {
        declared: &'d Variable,
        owner: Option<usize>,
        slots: Option<Value>,
    },
}

/// When a term is evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moment {
    /// Before there is a state, so it must be constant.
    Start,
    /// In a state, where locations give transient variables their values.
    State,
    /// The same, for a goal or a label to keep. It may name labels, and the variables of any module.
    Question,
    /// During a step, where earlier assignments give transient variables their values.
    Step,
}

pub(super) struct Scope {
    pub module: Option<usize>,
    pub moment: Moment,
    /// Parameters and indices, the innermost last.
    pub bound: Vec<(Name, Value)>,
}

impl Scope {
    pub fn new(module: Option<usize>, moment: Moment) -> Scope {
        Scope { module, moment, bound: Vec::new() }
    }

    pub fn with<T>(&mut self, name: &Name, value: Value, work: impl FnOnce(&mut Scope) -> T) -> T {
        self.bound.push((name.clone(), value));
        let result = work(self);
        self.bound.pop();
        result
    }
}

impl Entry<'_> {
    pub fn place(&self) -> Place {
        match self {
            Entry::Constant(constant, _) => constant.word.place,
            Entry::Definition(definition) => definition.word.place,
            Entry::Variable { declared, .. } => declared.word.place,
        }
    }
}

/// The choices of one command, in the order in which compiling meets them.
#[derive(Default)]
pub(super) struct Choices {
    /// Each starts at the value that is being tried.
    pub ranges: Vec<RangeInclusive<i64>>,
    pub met: usize,
    pub place: Option<Place>,
}

impl Choices {
    /// Moves to the next way to choose. False, and ready for another command, if there is none.
    pub fn advance(&mut self) -> bool {
        self.met = 0;
        while let Some(range) = self.ranges.pop() {
            if range.start() < range.end() {
                self.ranges.push(range.start() + 1..=*range.end());
                return true;
            }
        }
        self.place = None;
        false
    }
}
