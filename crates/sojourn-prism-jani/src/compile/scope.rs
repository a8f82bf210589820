//! What the compiler knows where a term stands: its names, its scope, and the choices that have been made.

use super::Compiled;
use crate::description::{ConstantSyntax, NamedTerm, VariableSyntax};
use sojourn_base::automaton::Name;
use sojourn_base::text::Place;
use std::ops::RangeInclusive;

/// A name, with its module if it is local.
pub(super) type Key = (Option<usize>, Name);

#[derive(Clone)]
pub(super) enum Meaning<'d> {
    /// A constant, with its value once it has been evaluated.
    Constant(&'d ConstantSyntax, Option<Compiled>),
    Definition(&'d NamedTerm),
    /// A variable, with its slots once they are allocated. A reward or a label never gets any.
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
    /// As `State`, but for a goal or a label to keep, which may name labels and the variables of any module.
    Question,
    /// During a transition, where earlier assignments give transient variables their values.
    Transition,
}

pub(super) struct Scope {
    pub module: Option<usize>,
    pub moment: EvaluatedAt,
    /// Function parameters and array indices, the innermost last.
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

/// The `nondet` choices of one command, in the order in which the compiler meets them.
#[derive(Default)]
pub(super) struct NondetChoices {
    /// The remaining values of each choice. The first value of each range is the current one.
    pub ranges: Vec<RangeInclusive<i64>>,
    pub met: usize,
    pub place: Option<Place>,
}

impl NondetChoices {
    /// Moves to the next combination of choices, like an odometer. After the last it resets, and gives false.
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
