//! The model types of PRISM, JANI and Storm: DTMC, CTMC, MDP and Markov automaton.

use super::{Automaton, Network};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ModelType {
    Dtmc,
    Ctmc,
    #[default]
    Mdp,
    Ma,
}

impl ModelType {
    /// Whether time is continuous. In the other types, each step takes one unit of time.
    pub fn is_continuous(self) -> bool {
        matches!(self, ModelType::Ctmc | ModelType::Ma)
    }

    /// The type to write a network as: the `declared` one if that can hold it, and otherwise the narrowest that can.
    pub fn fitting(declared: Option<ModelType>, network: &Network) -> ModelType {
        let only_waits = |it: &Automaton| {
            it.states().flat_map(|state| it.choices(state)).all(|transition| it.label(transition).is_timed())
        };
        let never_chooses = |it: &Automaton| it.states().all(|state| it.choices(state).count() <= 1);
        if declared.is_some_and(ModelType::is_continuous) || network.automata().any(Automaton::has_rates) {
            let is_chain = declared != Some(ModelType::Ma) && network.automata().all(only_waits);
            return if is_chain { ModelType::Ctmc } else { ModelType::Ma };
        }
        let is_chain = network.as_sequential().is_some_and(|only| never_chooses(&only.automaton));
        if is_chain && declared != Some(ModelType::Mdp) { ModelType::Dtmc } else { ModelType::Mdp }
    }
}
