//! What both writers need to know of a network: its type, its vectors, its labels and its commands.

use super::identifiers::Identifiers;
use crate::Read;
use crate::limits::VECTORS;
use sojourn_base::automaton::{
    Actions, Automaton, Component, Label, ModelType, Name, Network, Relabelling, State, Transition,
};
use sojourn_base::budget::Meter;
use sojourn_base::collections::{Interner, Set};
use sojourn_base::number::Q;
use sojourn_base::text::{RawDiagnostic, quoted};

/// An action, with the positions of the components that take it together.
pub(super) type Synchronisation = (Name, Vec<usize>);

pub(super) struct ModelOutline {
    pub network: Network,
    pub model_type: ModelType,
    pub vectors: Vec<Synchronisation>,
    /// Each state label, with the one component that has it.
    pub labels: Vec<(String, usize)>,
}

/// A network with rewards is one automaton. This gives what each of its states earns of one reward.
pub(super) fn state_amounts(automaton: &Automaton, reward: usize) -> impl Iterator<Item = (State, &Q)> {
    automaton.states().filter_map(move |state| Some((state, automaton.rewards.of_state(state).get(&reward)?)))
}

pub(super) fn actions(automaton: &Automaton) -> Interner<Name> {
    let transitions = automaton.states().flat_map(|state| automaton.choices(state));
    let labels: Interner<_> = transitions.map(|transition| automaton.label_id(transition)).collect();
    labels.into_iter().filter_map(|label| automaton.labels[label].action().cloned()).collect()
}

pub(super) fn initial_states(automaton: &Automaton) -> impl Iterator<Item = State> {
    automaton.initial.iter().filter_map(|start| start.as_dirac())
}

/// The synchronisation vectors of a network. `None` if there are too many, or if they would have to rename.
fn vectors(network: &Network) -> Option<Vec<Synchronisation>> {
    let own =
        |at: usize| Some(actions(&network.components[at].automaton).into_iter().map(|name| (name, vec![at])).collect());
    let join = |sync: &Actions, left: Option<Vec<Synchronisation>>, right: Option<Vec<Synchronisation>>| {
        let is_shared = |(name, _): &Synchronisation| sync.contains(&Label::Action(name.clone()));
        let ((waiting, mut all), (partners, alone)): ((Vec<_>, Vec<_>), (Vec<_>, Vec<_>)) =
            (left?.into_iter().partition(is_shared), right?.into_iter().partition(is_shared));
        all.extend(alone);
        for (name, some) in waiting {
            all.extend(
                partners
                    .iter()
                    .filter(|(own, _)| *own == name)
                    .map(|(_, more)| (name.clone(), [&some[..], more].concat())),
            );
            VECTORS.admit(all.len(), None).ok()?;
        }
        Some(all)
    };
    let parallel =
        |sync: &Actions, operands: Vec<_>| operands.into_iter().reduce(|left, right| join(sync, left, right))?;
    // An action without a vector is blocked.
    let relabel = |relabelling: &Relabelling, inner: Option<Vec<Synchronisation>>| {
        let mut all = inner.filter(|_| relabelling.blocks())?;
        all.retain(|(name, _)| relabelling.image(name).is_some());
        Some(all)
    };
    network.fold(own, parallel, relabel)
}

/// Each state label with its component. `None` if components share a label or synchronise on one.
fn labels(network: &Network) -> Option<Vec<(String, usize)>> {
    let (mut all, mut seen) = (Vec::new(), Set::default());
    for (at, automaton) in network.automata().enumerate() {
        for label in automaton.labels.iter() {
            let Some(name) = label.state_label() else { continue };
            if network.held_actions().any(|held| Some(held) == label.action()) || !seen.insert(name) {
                return None;
            }
            all.push((name.to_string(), at));
        }
    }
    Some(all)
}

impl ModelOutline {
    /// `fits` says whether the format can synchronise components by these vectors. If not, the product is written.
    pub fn new(
        extension: &str,
        network: &Network,
        declared: Option<ModelType>,
        fits: impl Fn(&Network, &[Synchronisation]) -> bool,
        warnings: &mut Vec<RawDiagnostic>,
        meter: &mut Meter,
    ) -> Read<ModelOutline> {
        let cannot = |what: &str| Err(RawDiagnostic::error(None, format!("a `.{extension}` file cannot hold {what}")));
        for automaton in network.automata() {
            if automaton.has_delays() {
                return cannot("fixed delays").map_err(|error| error.hint("write `.soj`"));
            } else if initial_states(automaton).count() < automaton.initial.len() {
                return cannot("an initial distribution").map_err(|error| error.hint("write `.aut` or `.json`"));
            } else if let Some(name) = actions(automaton).iter().find(|name| matches!(&***name, "tau" | "τ")) {
                return cannot(&format!("a visible action called {}", quoted(name)));
            }
        }
        let (Some(vectors), Some(labels)) =
            (vectors(network).filter(|vectors| fits(network, vectors)), labels(network))
        else {
            if network.as_sequential().is_some() {
                return Err(VECTORS.passed(None));
            }
            let message = format!(
                "a `.{extension}` file cannot synchronise or label these components as they are, so it holds their product, which changes `eds`"
            );
            warnings.extend(network.minds_components().then(|| RawDiagnostic::warning(None, message)));
            let product = Network::sequential(network.flatten(&Actions::default(), meter)?);
            return ModelOutline::new(extension, &product, declared, fits, warnings, meter);
        };
        // PRISM itself has no Markov automata, so one that is really a CTMC is written as a CTMC.
        let declared = declared.map(|own| if own.is_continuous() { ModelType::Ctmc } else { own });
        let model_type = ModelType::fitting(declared, network);
        Ok(ModelOutline { network: network.clone(), model_type, vectors, labels })
    }

    /// The names of the labels, and then those of the rewards.
    pub fn fact_names(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().map(|(name, _)| name.as_str()).chain(self.network.rewards().names.iter().map(|name| &**name))
    }

    pub fn type_name(&self) -> String {
        format!("{:?}", self.model_type).to_lowercase()
    }

    /// A component that was read from one module keeps its name.
    pub fn module_names(&self) -> Vec<String> {
        let mut identifiers = Identifiers::default();
        let name =
            |(at, component): (usize, &Component)| match component.names.title().filter(|title| !title.contains(',')) {
                Some(title) => identifiers.fresh(title),
                None => identifiers.fresh(&format!("M{}", at + 1)),
            };
        self.network.components.iter().enumerate().map(name).collect()
    }
}

pub(super) fn rate_of(automaton: &Automaton, transition: Transition) -> Option<&Q> {
    if let Label::Rate(rate) = automaton.label(transition) { Some(rate) } else { None }
}

/// The action of a transition, unless it is silent or timed.
pub(super) fn action_of(automaton: &Automaton, transition: Transition) -> Option<&Name> {
    automaton.label(transition).action()
}

pub(super) fn string(text: &str) -> String {
    serde_json::to_string(text).expect("a string is plain data")
}

/// PRISM's whole numbers have 32 bits, and Storm's 64. A longer one is written as a real number.
pub(super) fn whole(digits: &str) -> String {
    if digits.parse::<i32>().is_ok() { digits.into() } else { format!("{digits}.0") }
}
