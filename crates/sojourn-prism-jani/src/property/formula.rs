//! A property whose names are resolved and whose types are checked.

use super::{Comparator, NumericOperator};
use crate::Read;
use crate::expression::Expression;
use sojourn_base::automaton::Name;
use sojourn_base::number::Q;
use sojourn_base::question::Interval;
use sojourn_base::text::Place;
use sojourn_mdp::Sense;

/// It has a truth value or a number in each state.
#[derive(Clone)]
pub struct Formula {
    pub place: Place,
    pub is_truth: bool,
    pub kind: FormulaKind,
}

#[derive(Clone)]
pub enum FormulaKind {
    Atom(Atom),
    Apply(Connective, Vec<Formula>),
    /// `P=?`, `S=?` or `R=?`. Without a sense, it is about all schedulers.
    Query(Box<Asked>, Option<Sense>),
    /// The same with a threshold in place of `=?`.
    Threshold(Box<Asked>, Option<Sense>, Comparator, Q),
    /// Over the values of the first formula, in the states that satisfy the second.
    Filter(FilterOperator, Box<[Formula; 2]>),
}

/// An expression over the variables and labels of one state.
#[derive(Clone)]
pub struct Atom(pub(crate) Expression);

#[derive(Clone, Copy, PartialEq)]
pub enum Connective {
    Not,
    And,
    Or,
    /// Conditions and their values in turn, and last the value if none holds.
    Cases,
    Compare(Comparator),
    Negate,
    Floor,
    /// On any number of operands, from the left.
    Arithmetic(NumericOperator),
}

#[derive(Clone, Copy, PartialEq)]
pub enum FilterOperator {
    Min,
    Max,
    Sum,
    Average,
    Count,
    ForAll,
    Exists,
    /// The value in the first state, by the order of the variables, and that in the only one.
    First,
    State,
    /// The least and the greatest.
    Range,
    /// Whether a state is one of those with the least or the greatest value.
    ArgMin,
    ArgMax,
    /// The formula itself. PRISM would also print its values.
    Print,
}

#[derive(Clone)]
pub enum Asked {
    Next(Formula),
    /// The probability of `left U right`, or of its negation.
    Until {
        left: Formula,
        right: Formula,
        interval: Interval,
        is_negated: bool,
    },
    Share(Formula),
    Reward(Earned, RewardSpan),
}

/// What a state earns for each unit of time, and what a transition earns, each as a sum.
#[derive(Clone, Default)]
pub struct Earned {
    pub by_states: Vec<Summand>,
    pub by_transitions: Vec<Summand>,
}

/// The factor, in the state or in the transition's source, times what that earns of the model's reward, if there is one.
#[derive(Clone)]
pub struct Summand {
    pub factor: Atom,
    pub reward: Option<Name>,
}

#[derive(Clone)]
pub enum RewardSpan {
    Until(Formula),
    Within(Q),
    At(Q),
    Whole,
    LongRun,
}

impl Atom {
    /// A truth value is 0 or 1.
    pub fn value(&self, slots: &[i64]) -> Read<Q> {
        self.0.real(slots)
    }

    pub fn constant(&self) -> Option<Q> {
        self.0.is_constant().then(|| self.value(&[]).ok())?
    }

    /// The most terms that one evaluation visits.
    pub fn work(&self) -> usize {
        self.0.work()
    }

    pub fn slots(&self) -> Vec<usize> {
        self.0.slots().into_iter().map(usize::from).collect()
    }
}

impl Formula {
    /// Visits itself and all formulas inside it.
    pub fn visit<'f>(&'f self, visitor: &mut dyn FnMut(&'f Formula)) {
        visitor(self);
        let operands: Vec<&Formula> = match &self.kind {
            FormulaKind::Atom(_) => Vec::new(),
            FormulaKind::Apply(_, operands) => operands.iter().collect(),
            FormulaKind::Filter(_, operands) => operands.iter().collect(),
            FormulaKind::Query(asked, _) | FormulaKind::Threshold(asked, ..) => match &**asked {
                Asked::Next(only) | Asked::Share(only) | Asked::Reward(_, RewardSpan::Until(only)) => vec![only],
                Asked::Until { left, right, .. } => vec![left, right],
                Asked::Reward(..) => Vec::new(),
            },
        };
        operands.into_iter().for_each(|operand| operand.visit(visitor));
    }
}
