//! What a transition is labelled with.

use crate::collections::{Interner, Sorting, index_type};
use crate::number::{NumberId, Q};
use std::fmt;
use std::rc::Rc;

pub type Name = Rc<str>;

/// A state label `goal` of another tool is the visible self-loop `@goal`, which keeps it apart from an action `goal`.
pub const STATE_LABEL_MARK: char = '@';

/// The *stem* and the data of an action such as `put(1, 0)`.
pub fn split_data(action: &str) -> Option<(&str, &str)> {
    action.strip_suffix(')')?.split_once('(')
}

/// A set of visible actions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Actions(Rc<[Name]>);

impl Actions {
    pub fn new(mut names: Vec<Name>) -> Actions {
        names.order();
        names.dedup();
        Actions(names.into())
    }

    pub fn contains(&self, label: &Label) -> bool {
        label.action().is_some_and(|name| self.position(name).is_some())
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.0.binary_search_by(|own| (**own).cmp(name)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Name> {
        self.0.iter()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Tau,
    Action(Name),
    /// χ(λ), where λ is the sum of the state's rates.
    Rate(Q),
    Delay(Q),
    /// In `eds`: the target of a reducible tree.
    Span,
    /// In `eds`: a wait whose duration has the law with this number.
    Law(usize),
    /// In `timed`: time starts to pass, with this long to go until anything can happen; `None` if nothing ever can.
    Countdown(Option<Q>),
    /// A transition that a relation adds for its own use, and that no model has.
    Marker(&'static str),
    /// In a measure: a marker with an amount from the automaton's numbers.
    Priced(&'static str, NumberId),
}

/// Whether each state that has neither `tau` nor a timed transition gets the loop χ(0), which says that time may pass
/// there. It does, unless the comparison can reach a fixed delay.
#[derive(Clone, Copy, PartialEq)]
pub enum Rest {
    Loops,
    NoLoops,
}

impl Label {
    /// The loop of a state that has neither `tau` nor rates.
    pub const REST: Label = Label::Rate(Q::ZERO);

    pub fn is_timed(&self) -> bool {
        matches!(self, Label::Rate(_) | Label::Delay(_))
    }

    /// Whether time passes in it, in a model or in an arena.
    pub fn takes_time(&self) -> bool {
        self.is_timed() || matches!(self, Label::Span | Label::Countdown(_))
    }

    /// Whether it takes time, and is more than the loop of a state at rest.
    pub fn is_delay(&self) -> bool {
        self.takes_time() && *self != Label::REST
    }

    /// The expected duration of a timed transition.
    pub fn mean_duration(&self) -> Option<Q> {
        match self {
            Label::Rate(rate) if rate.is_positive() => Some(rate.inverse()),
            Label::Delay(length) => Some(length.clone()),
            _ => None,
        }
    }

    /// With each symbol replaced by its value.
    pub fn at_valuation(&self) -> Label {
        match self {
            Label::Rate(rate) => Label::Rate(rate.at_valuation()),
            Label::Delay(length) => Label::Delay(length.at_valuation()),
            other => other.clone(),
        }
    }

    pub fn action(&self) -> Option<&Name> {
        if let Label::Action(name) = self { Some(name) } else { None }
    }

    /// The name of the state label that this action stands for.
    pub fn state_label(&self) -> Option<&str> {
        self.action()?.strip_prefix(STATE_LABEL_MARK)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Label::Tau => write!(f, "tau"),
            Label::Action(name) => write!(f, "{name}"),
            Label::Rate(rate) => write!(f, "rate({})", rate.as_written()),
            Label::Delay(length) => write!(f, "delay({})", length.as_written()),
            Label::Span => write!(f, "span"),
            Label::Law(number) => write!(f, "law({number})"),
            Label::Countdown(_) => write!(f, "time"),
            Label::Marker(name) | Label::Priced(name, _) => write!(f, "{name}"),
        }
    }
}

index_type! {
    /// A label of a [`Labels`] table.
    LabelId
}

impl LabelId {
    pub const TAU: LabelId = LabelId(0);
    pub const SPAN: LabelId = LabelId(1);
}

#[derive(Clone, Debug)]
pub struct Labels(Interner<Label>);

impl Default for Labels {
    fn default() -> Self {
        Labels([Label::Tau, Label::Span].into_iter().collect())
    }
}

impl Labels {
    pub fn intern(&mut self, label: Label) -> LabelId {
        LabelId::new(self.0.insert_full(label).0)
    }

    pub fn find(&self, label: &Label) -> Option<LabelId> {
        self.0.get_index_of(label).map(LabelId::new)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Label> {
        self.0.iter()
    }

    /// Interns all labels of another table, and gives their ids here.
    pub fn adopt(&mut self, other: &Labels) -> Vec<LabelId> {
        other.iter().map(|label| self.intern(label.clone())).collect()
    }
}

impl std::ops::Index<LabelId> for Labels {
    type Output = Label;
    fn index(&self, id: LabelId) -> &Label {
        &self.0[id.index()]
    }
}
