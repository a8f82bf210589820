//! A model that is ready to be explored: slots, and the guarded commands of each module.

use crate::Read;
use crate::expression::{Expression, Slot};
use crate::real::brief;
use crate::term::Identifier;
use sojourn_base::automaton::{ModelType, Name};
use sojourn_base::collections::{Map, index_type};
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic};

index_type! {
    /// An action of one module.
    Port
}

/// How a slot's values are written.
#[derive(Clone)]
pub(crate) enum ValueSpelling {
    Number,
    Truth,
    Location(Vec<String>),
}

pub(crate) struct Variable {
    pub word: Identifier,
    pub spelling: ValueSpelling,
    pub low: i64,
    pub high: i64,
    /// `None` if it may start anywhere.
    pub start: Option<i64>,
    pub role: VariableRole,
    /// The module that declares it.
    pub owner: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VariableRole {
    State,
    /// Carries a value from one level of a transition to a later one, and has its initial value otherwise.
    Transient,
    /// The labels `"init"` and `"deadlock"`, which the explorer sets.
    IsInitial,
    IsDeadlock,
    /// For a property: whether the state has the label of this name in the automaton.
    HasLabel,
}

pub(crate) struct Command {
    pub place: Place,
    /// `None` if it moves alone, and silently.
    pub port: Option<Port>,
    pub guard: Expression,
    pub timing: WeightKind,
    pub outcomes: Vec<Alternative>,
    /// Its weights, if they are the same in every state and need no warning.
    pub fixed: Option<Weights>,
}

/// What the weights of a command's outcomes are.
pub(crate) enum WeightKind {
    Probabilities,
    Rates,
    /// Probabilities, to be multiplied by this rate.
    Shares(Expression, Place),
}

pub(crate) struct Alternative {
    pub weight: Expression,
    pub place: Place,
    pub assignments: Vec<Update>,
}

pub(crate) struct Update {
    /// A slot, or a selection among slots. A whole number is the position of a reward.
    pub target: Expression,
    pub value: Expression,
    pub level: i64,
    pub place: Place,
}

/// The probability or the rate of each outcome of a command.
#[derive(Clone)]
pub(crate) struct Weights {
    pub each: smallvec::SmallVec<[Q; 2]>,
    /// Whether the probabilities had to be scaled.
    pub were_rounded: bool,
}

pub(crate) struct Module {
    pub word: Identifier,
    pub commands: Vec<Command>,
}

/// A synchronisation vector: one command of each of these ports fires, all together.
#[derive(Clone)]
pub(crate) struct SyncVector {
    pub ports: Vec<Port>,
    /// `None` if it is silent.
    pub result: Option<Name>,
    /// The result as the text has it, and so as its rewards name it.
    pub written: Option<Name>,
    pub place: Place,
}

pub(crate) struct PortOf {
    pub module: usize,
    pub action: Identifier,
    pub has_rates: bool,
}

pub(crate) struct StateLabel {
    pub name: Name,
    /// `None` for a label that was asked for from outside the text.
    pub place: Option<Place>,
    pub condition: Expression,
}

pub(crate) struct RewardItem {
    pub reward: usize,
    pub guard: Expression,
    pub amount: Expression,
}

#[derive(Default)]
pub(crate) struct SystemRewards {
    pub names: Vec<Name>,
    pub of_states: Vec<RewardItem>,
    /// By the written name of the action; `None` for a silent one.
    pub of_actions: Map<Option<Name>, Vec<RewardItem>>,
    /// In JANI: the rewards that a transition earns unless it assigns them.
    pub unassigned: Vec<(usize, Q)>,
    /// The rewards with a mistake.
    pub lost: Map<usize, RawDiagnostic>,
}

pub(crate) struct System {
    pub model_type: ModelType,
    /// Indexed by slot.
    pub variables: Vec<Variable>,
    pub modules: Vec<Module>,
    pub ports: Vec<PortOf>,
    pub vectors: Vec<SyncVector>,
    pub labels: Vec<StateLabel>,
    pub rewards: SystemRewards,
    /// What initial states satisfy, and where that is written.
    pub initial: (Expression, Option<Place>),
}

impl ValueSpelling {
    pub fn of(&self, value: i64) -> String {
        match self {
            ValueSpelling::Number => value.to_string(),
            ValueSpelling::Truth => (value != 0).to_string(),
            ValueSpelling::Location(names) => names[value as usize].clone(),
        }
    }
}

impl Variable {
    #[inline(always)]
    pub fn admits(&self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The error for a value outside the variable's range.
    #[cold]
    pub fn outside(&self, value: i64, place: Place, verb: &str) -> RawDiagnostic {
        let bound = |bound: i64| if matches!(bound, i64::MIN | i64::MAX) { String::new() } else { bound.to_string() };
        let (name, range) = (&self.word.name, format!("[{}..{}]", bound(self.low), bound(self.high)));
        let error = RawDiagnostic::error(place, format!("`{name}` {verb} {value}, which is outside its range {range}"));
        error.related(self.word.place, "the variable")
    }
}

/// Probabilities may miss the sum 1 by up to `1 / ROUNDING`, as in PRISM.
const ROUNDING: i64 = 100_000;

fn weight(expression: &Expression, place: Place, state: &[i64]) -> Read<Q> {
    let weight = expression.real(state)?;
    if weight.is_negative() {
        return Err(RawDiagnostic::error(
            place,
            format!("a rate or a probability cannot be negative, as {} is", brief(&weight)),
        ));
    }
    Ok(weight)
}

impl RewardItem {
    pub fn work(&self) -> usize {
        self.guard.work() + self.amount.work()
    }
}

impl Command {
    pub fn is_timed(&self) -> bool {
        !matches!(self.timing, WeightKind::Probabilities)
    }

    pub fn weights(&self, state: &[i64]) -> Read<Weights> {
        let mut factor = match &self.timing {
            WeightKind::Shares(rate, place) => weight(rate, *place, state)?,
            WeightKind::Rates | WeightKind::Probabilities => Q::ONE,
        };
        // Storm writes each probability as a rate over the exit rate, so at exit rate 0 they must not be evaluated.
        let is_off = factor.is_zero();
        let each =
            |outcome: &Alternative| if is_off { Ok(Q::ZERO) } else { weight(&outcome.weight, outcome.place, state) };
        let mut weights = Weights { each: self.outcomes.iter().map(each).collect::<Read<_>>()?, were_rounded: false };
        if is_off || matches!(self.timing, WeightKind::Rates) {
            return Ok(weights);
        }
        let sum: Q = weights.each.iter().sum();
        if !sum.is_one() {
            if (&sum - &Q::ONE).abs() > Q::ratio(1, ROUNDING) {
                return Err(self.wrong_sum(&sum));
            }
            (factor, weights.were_rounded) = (&factor / &sum, true);
        }
        for weight in &mut weights.each {
            *weight = &*weight * &factor;
        }
        Ok(weights)
    }

    fn wrong_sum(&self, sum: &Q) -> RawDiagnostic {
        let error = RawDiagnostic::error(self.place, format!("the probabilities here sum to {}, not 1", brief(sum)));
        if (sum - &Q::ONE).abs() <= Q::ratio(1, 100) {
            error.hint("numbers are exact, so a third is `1/3`")
        } else if self.outcomes.len() == 1 && !self.is_timed() {
            error.hint("a rate needs a model of the type `ctmc`, or a timed command in an `ma`")
        } else {
            error
        }
    }

    /// All expressions of the command except its guard.
    pub fn effects(&self) -> impl Iterator<Item = &Expression> {
        let rate = if let WeightKind::Shares(rate, _) = &self.timing { Some(rate) } else { None };
        let assignments = self.assignments().flat_map(|assignment| [&assignment.target, &assignment.value]);
        rate.into_iter().chain(self.outcomes.iter().map(|outcome| &outcome.weight)).chain(assignments)
    }

    pub fn assignments(&self) -> impl Iterator<Item = &Update> {
        self.outcomes.iter().flat_map(|outcome| &outcome.assignments)
    }
}

impl System {
    pub fn slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.variables.len()).map(Slot::new)
    }

    pub fn slot_with(&self, role: VariableRole) -> Option<Slot> {
        self.slots().find(|&slot| self.variables[slot].role == role)
    }

    /// The visible actions, including the names on which rates synchronise.
    pub fn actions(&self) -> impl Iterator<Item = &Name> {
        self.vectors.iter().filter_map(|vector| vector.result.as_ref())
    }
}
