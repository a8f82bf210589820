//! From a description to a system: names are resolved, types checked, and formulas, functions and arrays written out.

mod choices;
mod commands;
mod conditions;
mod constants;
mod earned;
mod labels;
mod names;
mod properties;
mod renaming;
mod rewards;
mod scope;
mod terms;
mod transients;
mod value;
mod variables;

pub(crate) use constants::GivenConstant;
pub(crate) use labels::Wish;
use value::Compiled;

use crate::Read;
use crate::description::{Description, NamedTerm, RewardSyntax};
use crate::system::{System, SystemRewards, Variable};
use scope::{Key, Meaning, NondetChoices};
use sojourn_base::automaton::Name;
use sojourn_base::budget::Meter;
use sojourn_base::collections::{Map, Set};
use sojourn_base::number::Decimals;
use sojourn_base::text::{Place, RawDiagnostic};

/// Compilation stops after this many faulty commands.
const MOST_MISTAKES: usize = 20;

#[derive(Clone, Copy)]
pub(crate) enum KeptRewards {
    None,
    /// Those among the labels to keep.
    Listed,
    All,
}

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
    rewards: SystemRewards,
    /// The positions of the rewards that are JANI's variables.
    reward_variables: Map<Name, usize>,
    /// For properties: the labels of their file, and a test for those that only the model's automaton has.
    more_labels: &'d [NamedTerm],
    is_outer_label: &'d dyn Fn(&str) -> bool,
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
        let (names, variables, open, used, choices, missing, rewards, reward_variables, more_labels, depth, terms) =
            Default::default();
        Compiler {
            model,
            given,
            decimals,
            meter,
            names,
            variables,
            open,
            used,
            depth,
            terms,
            choices,
            rewards,
            reward_variables,
            more_labels,
            is_outer_label: &|_| false,
            missing,
        }
    }

    /// Compiles the model. Errors after which it can carry on go to `diagnostics`, and the system must then not be
    /// used. `labels` are those to keep; all of the model's if `None`.
    pub fn system(
        &mut self,
        labels: Option<&[Wish]>,
        rewards: KeptRewards,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Read<System> {
        self.declare_names(diagnostics)?;
        self.check_renamings(diagnostics)?;
        self.declare_variables()?;
        let initial = self.initial_condition()?;
        let is_kept = |reward: &&RewardSyntax| match (rewards, labels) {
            (KeptRewards::None, _) => false,
            (KeptRewards::Listed, Some(wishes)) => {
                wishes.iter().filter_map(|it| self.reward_for(it)).any(|it| std::ptr::eq(it, *reward))
            }
            (KeptRewards::Listed | KeptRewards::All, _) => true,
        };
        self.rewards(&Vec::from_iter(self.model.rewards.iter().filter(is_kept)))?;
        let (modules, ports) = self.modules(diagnostics)?;
        let vectors = self.vectors(&ports)?;
        let labels = self.labels(labels)?;
        self.check_unused(diagnostics);
        let (variables, rewards) = (std::mem::take(&mut self.variables), std::mem::take(&mut self.rewards));
        Ok(System { model_type: self.model.model_type, variables, modules, ports, vectors, labels, rewards, initial })
    }
}
