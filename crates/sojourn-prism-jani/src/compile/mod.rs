//! From a description to a system: names are resolved, types checked, and formulas, functions and arrays written out.

mod choices;
mod commands;
mod conditions;
mod constants;
mod labels;
mod names;
mod renaming;
mod scope;
mod terms;
mod transients;
mod value;
mod variables;

pub(crate) use constants::GivenConstant;
pub(crate) use labels::Wish;
use value::Compiled;

use crate::Read;
use crate::description::Description;
use crate::system::{System, Variable};
use scope::{Key, Meaning, NondetChoices};
use sojourn_base::automaton::Name;
use sojourn_base::budget::Meter;
use sojourn_base::collections::{Map, Set};
use sojourn_base::number::Decimals;
use sojourn_base::text::{Place, RawDiagnostic};

/// Compilation stops after this many faulty commands.
const MOST_MISTAKES: usize = 20;

pub(crate) struct Compiler<'d, 'm> {
    model: &'d Description,
    given: &'d [GivenConstant],
    decimals: Decimals,
    meter: &'d mut Meter<'m>,
    names: Map<Key, Meaning<'d>>,
    variables: Vec<Variable>,
    /// The definitions that are being expanded, the outermost first.
    open: Vec<Place>,
    /// All definitions whose expansion has begun.
    used: Set<Place>,
    depth: usize,
    terms: usize,
    choices: NondetChoices,
    /// The constants that the model needs, and that have no value.
    pub missing: Vec<Name>,
}

impl<'d, 'm> Compiler<'d, 'm> {
    pub fn new(
        model: &'d Description,
        given: &'d [GivenConstant],
        decimals: Decimals,
        meter: &'d mut Meter<'m>,
    ) -> Self {
        let (names, variables, open, used, choices, missing) = Default::default();
        Compiler { model, given, decimals, meter, names, variables, open, used, depth: 0, terms: 0, choices, missing }
    }

    /// Compiles the model. Errors after which it can carry on go to `diagnostics`, and the system must then not be
    /// used. `labels` are those to keep; all of the model's if `None`.
    pub fn system(&mut self, labels: Option<&[Wish]>, diagnostics: &mut Vec<RawDiagnostic>) -> Read<System> {
        self.declare_names(diagnostics)?;
        self.check_renamings(diagnostics)?;
        self.declare_variables()?;
        let initial = self.initial_condition()?;
        let (modules, ports) = self.modules(diagnostics)?;
        let vectors = self.vectors(&ports)?;
        let labels = self.labels(labels)?;
        self.check_unused(diagnostics);
        let variables = std::mem::take(&mut self.variables);
        Ok(System { model_type: self.model.model_type, variables, modules, ports, vectors, labels, initial })
    }
}
