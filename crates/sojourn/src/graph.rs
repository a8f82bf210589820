//! A state space as data.

use serde::Serialize;
use sojourn_base::automaton::{Automaton, Distribution, Earning, Label, Rewards, STATE_LABEL_MARK, State, Transition};

/// The reachable states of a model, after maximal progress. Numbers are exact fractions in strings.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Graph {
    /// A state's number is its position here.
    pub states: Vec<GraphState>,
    /// One for each action transition and fixed delay, and one for each target of a rate.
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
    /// The `label`s of a `.soj` text that hold in it. The state labels of another tool's file are loops.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<String>,
    /// What it earns for each unit of time.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rewards: Vec<GraphReward>,
}

/// What a state or a transition earns of one reward.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GraphReward {
    /// The reward's name.
    pub name: String,
    /// A fraction.
    pub amount: String,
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
    /// The number of the state that it leaves.
    pub source: u32,
    /// What the label means.
    pub kind: TransitionKind,
    /// The action, the rate or the delay.
    pub label: String,
    /// A distribution.
    pub targets: Vec<GraphTarget>,
    /// What it earns each time. The rates of one state all have the mean of what they earn.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rewards: Vec<GraphReward>,
}

/// What a transition is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TransitionKind {
    /// A visible action, or a state label, which starts with `@`.
    Action,
    /// The hidden action, `tau`.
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

impl TransitionKind {
    #[doc(hidden)]
    pub fn of(label: &Label) -> TransitionKind {
        match label {
            Label::Tau => TransitionKind::Tau,
            Label::Rate(_) => TransitionKind::Rate,
            Label::Delay(_) | Label::Countdown(_) => TransitionKind::Delay,
            Label::Action(_) | Label::Span | Label::Law(_) | Label::Marker(_) | Label::Priced(..) => {
                TransitionKind::Action
            }
        }
    }
}

impl GraphReward {
    /// The labels and the rewards in an earning.
    pub(crate) fn all(table: &Rewards, earning: &Earning) -> (Vec<String>, Vec<GraphReward>) {
        let (mut labels, mut rewards) = (Vec::new(), Vec::new());
        for (at, amount) in earning.iter() {
            match table.names[*at].strip_prefix(STATE_LABEL_MARK) {
                Some(label) => labels.push(label.into()),
                None => rewards.push(GraphReward { name: table.names[*at].to_string(), amount: amount.to_string() }),
            }
        }
        (labels, rewards)
    }
}

impl GraphTarget {
    pub(crate) fn all(distribution: &Distribution) -> Vec<GraphTarget> {
        distribution.iter().map(|(state, mass)| GraphTarget { state: state.0, probability: mass.to_string() }).collect()
    }
}

impl GraphTransition {
    /// The arrows of one transition.
    pub(crate) fn all(automaton: &Automaton, source: State, transition: Transition) -> Vec<GraphTransition> {
        let kind = TransitionKind::of(automaton.label(transition));
        let (_, rewards) = GraphReward::all(&automaton.rewards, automaton.rewards.of_transition(transition));
        let arrow = |(label, target)| GraphTransition {
            source: source.0,
            kind,
            label,
            targets: GraphTarget::all(&target),
            rewards: rewards.clone(),
        };
        automaton.arrows(transition).into_iter().map(arrow).collect()
    }
}
