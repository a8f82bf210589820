//! A model that has been explored. It can be packed into bytes, in which it passes from one wasm module to another.

use crate::explore::{Exploration, Valuations};
use crate::system::System;
use serde::{Deserialize, Serialize};
use sojourn_base::automaton::{
    Actions, Automaton, Branch, Builder, Component, Distribution, Label, LabelId, ModelType, Name, Network, ShapeNode,
    State,
};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{NumberId, Q};

pub struct Explored {
    pub(crate) components: Vec<(Automaton, Valuations)>,
    pub(crate) shape: Vec<ShapeNode>,
    pub(crate) hidden: Vec<Name>,
    pub model_type: ModelType,
    /// The actions of a DTMC that became `tau` somewhere, since another was enabled beside them.
    pub lost_actions: Vec<Name>,
    /// Whether the labels to keep were listed, even if as none.
    pub lists_labels: bool,
    /// Whether it would have been a network, but for closing it.
    pub is_flattened: bool,
}

#[derive(Serialize, Deserialize)]
enum PackedLabel {
    Tau,
    Action(String),
    Rate(String),
}

#[derive(Serialize, Deserialize)]
struct PackedComponent {
    labels: Vec<PackedLabel>,
    numbers: Vec<String>,
    /// The initial states come first.
    initial_count: usize,
    /// For each state, how many steps it has.
    step_counts: Vec<u32>,
    /// For each step, its label and how many branches it has.
    steps: Vec<(u32, u32)>,
    /// For each branch, its state and its weight.
    branches: Vec<(u32, u32)>,
    valuations: Valuations,
}

/// These bytes are never stored, so their form may change.
#[derive(Serialize, Deserialize)]
struct Packed {
    components: Vec<PackedComponent>,
    /// The set of each operator, and `None` for a component.
    shape: Vec<Option<Vec<String>>>,
    hidden: Vec<String>,
    model_type: ModelType,
    lost_actions: Vec<String>,
    lists_labels: bool,
}

impl Explored {
    /// Each operator of the shape has two operands.
    pub(crate) fn new(system: &System, parts: Vec<Exploration>, shape: Vec<ShapeNode>, hidden: Vec<Name>) -> Explored {
        let lost_actions = parts.iter().flat_map(|part| part.lost_actions.clone()).collect();
        let components = parts.into_iter().map(|part| (part.automaton, part.valuations)).collect();
        Explored {
            components,
            shape,
            hidden,
            model_type: system.model_type,
            lost_actions,
            lists_labels: false,
            is_flattened: false,
        }
    }

    pub fn into_network(self, meter: &mut Meter) -> Work<Network> {
        let (mut components, mut networks) = (self.components.into_iter(), Vec::<Network>::new());
        for node in self.shape {
            let network = match node {
                ShapeNode::Component => {
                    components.next().map(|(automaton, names)| Network::sequential(Component::new(automaton, names)))
                }
                ShapeNode::Parallel { sync, .. } => {
                    networks.pop().zip(networks.pop()).map(|(right, left)| left.parallel(sync, right))
                }
            };
            networks.extend(network);
        }
        Network { hidden: Actions::new(self.hidden), ..networks.remove(0) }.settled(meter)
    }

    pub fn into_bytes(self) -> Vec<u8> {
        let node = |node: &ShapeNode| match node {
            ShapeNode::Component => None,
            ShapeNode::Parallel { sync, .. } => Some(sync.iter().map(|name| name.to_string()).collect()),
        };
        let packed = Packed {
            components: self
                .components
                .into_iter()
                .map(|(automaton, names)| PackedComponent::new(&automaton, names))
                .collect(),
            shape: self.shape.iter().map(node).collect(),
            hidden: self.hidden.iter().map(|name| name.to_string()).collect(),
            model_type: self.model_type,
            lost_actions: self.lost_actions.iter().map(|name| name.to_string()).collect(),
            lists_labels: self.lists_labels,
        };
        postcard::to_allocvec(&packed).expect("a model is plain data")
    }

    /// From what [`Explored::into_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Option<Explored> {
        let Packed { components, shape, hidden, model_type, lost_actions, lists_labels } =
            postcard::from_bytes(bytes).ok()?;
        let names = |names: Vec<String>| names.into_iter().map(Name::from).collect();
        let node = |sync: Option<_>| {
            sync.map_or(ShapeNode::Component, |sync| ShapeNode::Parallel {
                sync: Actions::new(names(sync)),
                operands: 2,
            })
        };
        let (components, shape) =
            (components.into_iter().map(PackedComponent::unpack).collect(), shape.into_iter().map(node).collect());
        Some(Explored {
            components,
            shape,
            hidden: names(hidden),
            model_type,
            lost_actions: names(lost_actions),
            lists_labels,
            is_flattened: false,
        })
    }
}

impl PackedComponent {
    fn new(automaton: &Automaton, valuations: Valuations) -> PackedComponent {
        let label = |label: &Label| match label {
            Label::Action(name) => PackedLabel::Action(name.to_string()),
            Label::Rate(rate) => PackedLabel::Rate(rate.to_string()),
            _ => PackedLabel::Tau,
        };
        PackedComponent {
            labels: automaton.labels.iter().map(label).collect(),
            numbers: automaton.numbers.texts(),
            initial_count: automaton.initial.len(),
            step_counts: automaton.states().map(|state| automaton.steps(state).len() as u32).collect(),
            steps: automaton
                .all_steps()
                .map(|step| (automaton.label_id(step).0, automaton.branches(step).len() as u32))
                .collect(),
            branches: automaton
                .all_steps()
                .flat_map(|step| automaton.branches(step))
                .map(|it| (it.state.0, it.weight.0))
                .collect(),
            valuations,
        }
    }

    /// Labels and numbers are interned in their old order, so they keep their ids.
    fn unpack(self) -> (Automaton, Valuations) {
        let mut builder = Builder::default();
        for label in self.labels {
            builder.labels.intern(match label {
                PackedLabel::Tau => Label::Tau,
                PackedLabel::Action(name) => Label::Action(name.into()),
                PackedLabel::Rate(rate) => Label::Rate(Q::parse(&rate)),
            });
        }
        for number in &self.numbers {
            builder.numbers.intern(Q::parse(number));
        }
        let (mut steps, mut branches) = (self.steps.into_iter(), self.branches.into_iter());
        for count in self.step_counts {
            for (label, count) in steps.by_ref().take(count as usize) {
                let own = branches.by_ref().take(count as usize);
                builder.step(LabelId(label), own.map(|(state, weight)| Branch::new(State(state), NumberId(weight))));
            }
            builder.end_state();
        }
        let initial = (0..self.initial_count).map(|state| Distribution::unit(State::new(state))).collect();
        (builder.finish(initial), self.valuations)
    }
}
