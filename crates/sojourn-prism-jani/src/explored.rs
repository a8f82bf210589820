//! A model that has been explored.

use crate::explore::{ExploredGroup, Valuations};
use crate::system::System;
use sojourn_base::automaton::{Actions, Automaton, Component, ModelType, Name, Network, ShapeNode};
use sojourn_base::budget::{Meter, Work};

pub struct ExploredModel {
    pub(crate) components: Vec<(Automaton, Valuations)>,
    pub(crate) shape: Vec<ShapeNode>,
    pub(crate) hidden: Vec<Name>,
    pub model_type: ModelType,
    /// The actions of a DTMC that became `tau` somewhere, since another was enabled beside them.
    pub lost_actions: Vec<Name>,
    /// Whether the labels to keep were listed, even if as none.
    pub lists_labels: bool,
    /// Whether the model is one automaton only because closing it hides the actions that synchronise its components.
    pub is_flattened: bool,
}

impl ExploredModel {
    /// Each operator of the shape has two operands.
    pub(crate) fn new(
        system: &System,
        parts: Vec<ExploredGroup>,
        shape: Vec<ShapeNode>,
        hidden: Vec<Name>,
    ) -> ExploredModel {
        let lost_actions = parts.iter().flat_map(|part| part.lost_actions.clone()).collect();
        let components = parts.into_iter().map(|part| (part.automaton, part.valuations)).collect();
        ExploredModel {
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
                ShapeNode::Relabel(how) => networks.pop().map(|inner| inner.relabelled(how, meter)).transpose()?,
            };
            networks.extend(network);
        }
        Network { hidden: Actions::new(self.hidden), ..networks.remove(0) }.settled(meter)
    }
}
