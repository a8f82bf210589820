//! What is asked of `eval`, and what it answers.

use crate::{Extremes, Relation, Source, Value};
use serde::Serialize;
use sojourn_measures::Schedulers;
use sojourn_properties::StateValue;
use std::fmt;

/// The properties to evaluate. Start from [`EvalQuery::new`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EvalQuery {
    /// Formulas of the logic, or properties in PRISM's notation, where `"name"` is the property of that name. Without
    /// any, all those of the property file are evaluated, or else a JANI model's own.
    pub formulas: Vec<String>,
    /// A property file.
    pub properties: Option<Source>,
    /// Also give the value from each state. With no property at all, give the long-run share of each state in which time passes.
    pub per_state: bool,
    /// The schedulers over which the least and the greatest values are taken.
    pub schedulers: Schedulers,
    /// Whether each step takes one unit of time. By default it does in a model without delays.
    pub steps: Option<bool>,
}

/// One property, with either its value or the reason why it has none.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Evaluation {
    /// As it is written. One of a JANI model goes by its name in quotes.
    pub formula: String,
    /// Its name in its file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The name of the source that it stands in, if that has a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Its line there, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// In a `check` or an `assert`: the process before the `|=`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub process: Option<String>,
    /// In an `assert`: `true`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<bool>,
    /// Its value from the model's start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<PropertyValue>,
    /// For a formula of the logic in an `assert` or before a comparison: the number that was compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compared: Option<PropertyValue>,
    /// For a formula of the logic: the relations whose formula it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kept_by: Option<Vec<Relation>>,
    /// Why it has no value. If it is refused, an error says so too; otherwise it is undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Its value from each state, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<Vec<StateEvaluation>>,
}

/// The value of a property from one state.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StateEvaluation {
    /// The state's name.
    pub state: String,
    /// The value, if the model started there.
    pub value: PropertyValue,
}

/// The value of a property.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(untagged)]
#[non_exhaustive]
pub enum PropertyValue {
    /// Whether it holds.
    Truth(bool),
    /// A probability, a reward, or a number that was worked out from those.
    Number(Value),
    /// Where `=?` meets a choice or several initial states, and for the filter `range`.
    Range(Extremes),
}

impl EvalQuery {
    /// A query for these formulas, with the defaults of the model's format.
    pub fn new<S: Into<String>>(formulas: impl IntoIterator<Item = S>) -> EvalQuery {
        EvalQuery { formulas: formulas.into_iter().map(Into::into).collect(), ..EvalQuery::default() }
    }

    /// What diagnostics call the formulas.
    pub fn sources(&self) -> Vec<Source> {
        let name = |at: usize| if self.formulas.len() == 1 { "formula".into() } else { format!("formula {}", at + 1) };
        self.formulas.iter().enumerate().map(|(at, text)| Source::new(name(at), text)).collect()
    }
}

impl Evaluation {
    /// Whether it is an `assert` that does not hold.
    pub fn fails(&self) -> bool {
        self.expected.is_some() && self.value == Some(PropertyValue::Truth(false))
    }

    /// Whether it has no value, or an interval that is wider than it should be.
    pub fn is_open(&self) -> bool {
        let values = self.value.iter().chain(self.states.iter().flatten().map(|each| &each.value));
        self.reason.is_some() || values.flat_map(PropertyValue::numbers).any(Value::is_wide)
    }
}

impl PropertyValue {
    /// An interval should be no wider than `width` times its value.
    #[doc(hidden)]
    pub fn new(value: StateValue, width: f64) -> PropertyValue {
        match value {
            StateValue::Truth(truth) => PropertyValue::Truth(truth),
            StateValue::Number(amount) => PropertyValue::Number(Value::new(&amount, width)),
            StateValue::Range([least, greatest]) => PropertyValue::Range(Extremes {
                least: Value::new(&least, width),
                greatest: Value::new(&greatest, width),
            }),
        }
    }

    /// None for a truth value, and two for a range.
    pub fn numbers(&self) -> Vec<&Value> {
        match self {
            PropertyValue::Truth(_) => Vec::new(),
            PropertyValue::Number(value) => vec![value],
            PropertyValue::Range(Extremes { least, greatest }) => vec![least, greatest],
        }
    }
}

impl fmt::Display for PropertyValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            PropertyValue::Truth(truth) => truth.fmt(f),
            PropertyValue::Range(Extremes { least, greatest }) if least != greatest => {
                write!(f, "least {least}, greatest {greatest}")
            }
            PropertyValue::Number(value) | PropertyValue::Range(Extremes { least: value, .. }) => value.fmt(f),
        }
    }
}
