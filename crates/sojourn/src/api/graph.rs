//! A state space as data.

use crate::automaton::{Automaton, Label, State, Step};
use crate::number::Q;
use serde::Serialize;

/// The reachable states of a model, after maximal progress. Numbers are exact fractions in strings.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Graph {
    /// A state's number is its position here.
    pub states: Vec<GraphState>,
    /// One for each action step and fixed delay, and one for each target of a rate.
    pub transitions: Vec<GraphTransition>,
    /// The sequential components, from left to right.
    pub components: Vec<GraphComponent>,
    /// The initial distributions: usually one, with one state.
    pub initial: Vec<Vec<GraphTarget>>,
}

/// A global state.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GraphState {
    /// Its definition, or the start of its term.
    pub name: String,
    /// For each component, the number of its local state.
    pub locals: Vec<u32>,
}

/// A sequential component.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GraphComponent {
    /// The names of its local states.
    pub states: Vec<String>,
}

/// An arrow.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GraphTransition {
    /// The number of the state that has it.
    pub source: u32,
    /// What the label means.
    pub kind: TransitionKind,
    /// The action, the rate or the delay.
    pub label: String,
    /// A distribution.
    pub targets: Vec<GraphTarget>,
}

/// What a transition is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TransitionKind {
    /// A visible action, or a state label, which starts with `@`.
    Action,
    /// A hidden step.
    Tau,
    /// An exponential delay.
    Rate,
    /// A fixed delay.
    Delay,
}

/// One outcome.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GraphTarget {
    /// The state's number.
    pub state: u32,
    /// A fraction.
    pub probability: String,
}

impl GraphTarget {
    pub(crate) fn new((state, probability): (State, &Q)) -> GraphTarget {
        GraphTarget { state: state.0, probability: probability.to_string() }
    }
}

impl GraphTransition {
    /// The arrows of one step.
    pub(crate) fn of(automaton: &Automaton, source: State, step: Step) -> Vec<GraphTransition> {
        let arrow = |kind, label: &dyn ToString, targets| GraphTransition {
            source: source.0,
            kind,
            label: label.to_string(),
            targets,
        };
        let targets = || automaton.outcomes(step).map(GraphTarget::new).collect();
        match automaton.label(step) {
            Label::Rate(rate) => {
                let outcomes = automaton.outcomes(step);
                outcomes
                    .map(|(to, p)| arrow(TransitionKind::Rate, &(rate * p), vec![GraphTarget::new((to, &Q::ONE))]))
                    .collect()
            }
            Label::Delay(length) => vec![arrow(TransitionKind::Delay, length, targets())],
            Label::Tau => vec![arrow(TransitionKind::Tau, &Label::Tau, targets())],
            label => vec![arrow(TransitionKind::Action, label, targets())],
        }
    }
}
