//! What the compiler knows where a term stands: its names, its scope, and the choices that have been made.

use super::Compiled;
use crate::description::{ConstantSyntax, NamedTerm, VariableSyntax};
use sojourn_base::automaton::Name;
use sojourn_base::text::Place;
use std::ops::RangeInclusive;

/// A name, with the module to which alone it is known.
pub(super) type Key = (Option<usize>, Name);

#[derive(Clone)]
pub(super) enum Meaning<'d> {
    /// With its value, once that has been needed.
    Constant(&'d ConstantSyntax, Option<Compiled>),
    Definition(&'d NamedTerm),
    /// With its slots, unless it has none or they are still to be made.
    Variable {
        declared: &'d VariableSyntax,
        owner: Option<usize>,
        slots: Option<Compiled>,
    },
}

/// When a term is evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EvaluatedAt {
    /// Before there is a state, so it must be constant.
    Start,
    /// In a state, where locations give transient variables their values.
    State,
    /// The same, for a goal or a label to keep. It may name labels, and the variables of any module.
    Question,
    /// During a transition, where earlier assignments give transient variables their values.
    Transition,
}

pub(super) struct Scope {
    pub module: Option<usize>,
    pub moment: EvaluatedAt,
    /// Parameters and indices, the innermost last.
    pub bound: Vec<(Name, Compiled)>,
}

impl Scope {
    pub fn new(module: Option<usize>, moment: EvaluatedAt) -> Scope {
        Scope { module, moment, bound: Vec::new() }
    }

    pub fn with<T>(&mut self, name: &Name, value: Compiled, work: impl FnOnce(&mut Scope) -> T) -> T {
        self.bound.push((name.clone(), value));
        let result = work(self);
        self.bound.pop();
        result
    }
}

impl Meaning<'_> {
    pub fn place(&self) -> Place {
        match self {
            Meaning::Constant(constant, _) => constant.word.place,
            Meaning::Definition(definition) => definition.word.place,
            Meaning::Variable { declared, .. } => declared.word.place,
        }
    }
}

/// The choices of one command, in the order in which compiling meets them.
#[derive(Default)]
pub(super) struct NondetChoices {
    /// Each starts at the value that is being tried.
    pub ranges: Vec<RangeInclusive<i64>>,
    pub met: usize,
    pub place: Option<Place>,
}

impl NondetChoices {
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
