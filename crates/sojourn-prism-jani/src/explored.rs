//! A model that has been explored.

use crate::explore::{ExploredGroup, Valuations};
use crate::system::System;
use sojourn_base::automaton::{Actions, Automaton, Component, ModelType, Name, Network, ShapeNode};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::text::RawDiagnostic;

pub struct ExploredModel {
    pub(crate) components: Vec<(Automaton, Valuations)>,
    pub(crate) shape: Vec<ShapeNode>,
    pub(crate) hidden: Vec<Name>,
    pub model_type: ModelType,
    /// The actions of a DTMC that became `tau` somewhere, since another was enabled beside them.
    pub lost_actions: Vec<Name>,
    /// The rewards that are left out, each with its mistake.
    pub lost_rewards: Vec<(Name, RawDiagnostic)>,
    /// The names that rates have in the text.
    pub rate_names: Vec<Name>,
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
        let mistake = |reward| system.rewards.lost.get(&reward).or_else(|| parts[0].lost_rewards.get(&reward)).cloned();
        let lost_rewards =
            system.rewards.names.iter().zip(0..).filter_map(|(name, at)| Some((name.clone(), mistake(at)?))).collect();
        let components = parts.into_iter().map(|part| (part.automaton, part.valuations)).collect();
        ExploredModel {
            components,
            shape,
            hidden,
            model_type: system.model_type,
            lost_actions,
            lost_rewards,
            rate_names: Vec::from_iter(Interner::from_iter(system.rate_names().cloned())),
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
        let network = Network { hidden: Actions::new(self.hidden), ..networks.remove(0) }.settled(meter)?;
        network.keeping_rewards(&|name| self.lost_rewards.iter().all(|(lost, _)| **lost != *name))
    }
}
