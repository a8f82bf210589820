//! Loaded models: their state spaces, and the files that they can be written as.

use crate::{Graph, GraphComponent, GraphReward, GraphState, GraphTarget, GraphTransition, Options, Source};
use serde::Deserialize;
use sojourn_base::automaton::{Actions, Component, ModelType, Name, Network, Product, State, StateLabels};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::text::RawDiagnostic;
use sojourn_language::{Body, Program};
use sojourn_parametric::ModelSource;
use sojourn_prism_jani::property::Vocabulary;
use std::cell::OnceCell;
use std::rc::Rc;

/// A Markov automaton, or a network of them. [`Run::load`](crate::Run::load) makes one.
#[derive(Clone)]
pub struct Model {
    #[doc(hidden)]
    pub title: String,
    #[doc(hidden)]
    pub network: Network,
    /// Whether this is the product of a network that is no longer known.
    pub(crate) is_flattened: bool,
    /// The type that its file declares. A `.soj` or `.aut` file declares none.
    #[doc(hidden)]
    pub model_type: Option<ModelType>,
    /// Whether it is a PRISM or JANI model without labels or visible actions, in which a comparison would see nothing.
    #[doc(hidden)]
    pub is_mute: bool,
    pub(crate) format: Format,
    /// The actions that its text names, though the model may never get to them.
    pub(crate) written_actions: Vec<Name>,
    /// The actions of a DTMC that became `tau` in some state, where another was enabled too. They cannot be measured.
    #[doc(hidden)]
    pub lost_actions: Vec<Name>,
    /// The rewards of its text that it lacks, each with its mistake.
    pub(crate) lost_rewards: Vec<(Name, RawDiagnostic)>,
    /// The process that it was built from, unless it has been changed since.
    #[doc(hidden)]
    pub process: Option<(Rc<Program>, Body)>,
    /// Whether states that are written alike are told apart by their names.
    pub(crate) has_names_apart: bool,
    /// The PRISM or JANI text that it was built from, unless it has been changed since.
    pub(crate) guarded: Option<Rc<GuardedText>>,
    product: OnceCell<Component>,
}

/// The text of a model, from which it is explored anew for a goal that is a condition on its variables.
pub(crate) struct GuardedText {
    pub source: Source,
    /// The model's name in the text.
    pub name: String,
    pub vocabulary: Rc<Vocabulary>,
    /// The names of its rates, each of which can be a goal.
    pub rate_names: Vec<Name>,
}

/// A format to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// The model language.
    Soj,
    /// Storm's direct encoding.
    Drn,
    /// Aldebaran, with mCRL2's distributions and CADP's rates and probabilities.
    Aut,
    /// Graphviz.
    Dot,
    /// A standalone TikZ picture.
    Tex,
    /// A [`Graph`].
    Json,
    /// JANI, with an automaton for each component.
    Jani,
    /// PRISM's language, with a module for each component.
    Prism,
}

impl Format {
    /// The format of files with this extension, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Format> {
        use Format::{Aut, Dot, Drn, Jani, Json, Prism, Soj, Tex};
        [Soj, Drn, Aut, Dot, Tex, Json, Jani, Prism]
            .into_iter()
            .find(|format| format!("{format:?}").eq_ignore_ascii_case(extension))
    }
}

impl Model {
    #[doc(hidden)]
    pub fn new(title: String, network: Network) -> Model {
        Model {
            title,
            network,
            is_flattened: false,
            model_type: None,
            is_mute: false,
            format: Format::Soj,
            written_actions: Vec::new(),
            lost_actions: Vec::new(),
            lost_rewards: Vec::new(),
            process: None,
            has_names_apart: false,
            guarded: None,
            product: OnceCell::new(),
        }
    }

    /// The format that it was read from, or the nearest that can be written.
    pub fn format(&self) -> Format {
        self.format
    }

    pub(crate) fn of_another_tool(mut self, format: Format, model_type: Option<ModelType>, options: &Options) -> Model {
        if options.takes_facts(&self.network) {
            self.network.state_labels = StateLabels::Facts;
        }
        Model { format, model_type, ..self }
    }

    /// A model for `network`, which is derived from this model and inherits its title, format and other attributes.
    pub(crate) fn successor(&self, network: Network) -> Model {
        Model {
            is_flattened: self.is_flattened || network.shape.len() < self.network.shape.len(),
            model_type: self.model_type,
            format: self.format,
            written_actions: self.written_actions.clone(),
            lost_actions: self.lost_actions.clone(),
            lost_rewards: self.lost_rewards.clone(),
            ..Model::new(self.title.clone(), Network { state_labels: self.network.state_labels, ..network })
        }
    }

    /// Gives both models a new root that chooses among their initial states, so that each of those must be equivalent
    /// to one of the other model's. `None` if neither has several, or if one is a network.
    #[doc(hidden)]
    pub fn rooted(pair: [&Model; 2]) -> Option<[Model; 2]> {
        let [Some(left), Some(right)] = pair.map(|model| model.network.as_sequential()) else { return None };
        let labels = pair
            .iter()
            .map(|model| model.network.state_labels)
            .find(|&it| it == StateLabels::Facts)
            .unwrap_or_default();
        let rooted = |model: &Model, component: &Component| Model {
            is_mute: model.is_mute,
            ..model.successor(Network {
                prices: Rc::clone(&model.network.prices),
                ..Network::sequential(component.rooted(labels))
            })
        };
        (left.automaton.initial.len() + right.automaton.initial.len() > 2)
            .then(|| [rooted(pair[0], left), rooted(pair[1], right)])
    }

    /// Lets the relations see the labels and rewards of a text, if the other model is from another tool's file.
    #[doc(hidden)]
    pub fn face(&mut self, other: Format, options: &Options) {
        if other == Format::Soj || self.network.rewards().is_empty() {
            return;
        }
        if options.labels_are_facts {
            self.network.state_labels = StateLabels::Facts;
        } else if let Ok(network) = self.network.with_label_loops() {
            *self = self.successor(network);
        }
    }

    /// Whether its text has a definition that this name, such as `Queue(3)`, could stand for as a label.
    #[doc(hidden)]
    pub fn has_state(&self, name: &str) -> bool {
        self.process.as_ref().is_some_and(|(program, _)| program.state_pattern(name).is_some())
    }

    /// The names of the rates in a model in PRISM's language or JANI.
    #[doc(hidden)]
    pub fn rate_names(&self) -> &[Name] {
        self.guarded.as_ref().map_or(&[], |text| &text.rate_names)
    }

    /// The names of a JANI model's properties.
    #[doc(hidden)]
    pub fn own_properties(&self) -> impl Iterator<Item = &Name> {
        self.guarded.iter().flat_map(|text| text.vocabulary.own_properties())
    }

    /// Whether each step takes one unit of time.
    #[doc(hidden)]
    pub fn counts_steps(&self) -> bool {
        self.model_type.is_some_and(|own| !own.is_continuous())
    }

    #[doc(hidden)]
    pub fn origin(&self) -> ModelSource {
        match &self.process {
            Some((program, body)) => ModelSource::Text(Rc::clone(program), *body),
            None => ModelSource::Fixed(self.network.clone()),
        }
    }

    pub(crate) fn product(&self, meter: &mut Meter) -> Work<&Component> {
        if let Some(known) = self.product.get() {
            return Ok(known);
        }
        let product = self.network.flatten(&Actions::default(), meter)?;
        Ok(self.product.get_or_init(|| product))
    }

    pub(crate) fn graph(&self, meter: &mut Meter) -> Work<Graph> {
        let mut product = Product::new(&self.network);
        product.start();
        let (automaton, tuples) = product.complete(meter)?;
        let mut graph = Graph { initial: automaton.initial.iter().map(GraphTarget::all).collect(), ..Graph::default() };
        for state in automaton.states() {
            meter.pay(cost::GRAPH_STATE, automaton.transitions(state).len())?;
            let tuple: Vec<State> = tuples.get(state).collect();
            let (labels, rewards) = GraphReward::all(&automaton.rewards, automaton.rewards.of_state(state));
            graph.states.push(GraphState {
                labels,
                rewards,
                name: self.network.name(&tuple),
                locals: tuple.iter().map(|local| local.0).collect(),
            });
            graph.transitions.extend(
                automaton.transitions(state).flat_map(|transition| GraphTransition::all(&automaton, state, transition)),
            );
        }
        let component =
            |c: &Component| GraphComponent { states: c.automaton.states().map(|state| c.names.name(state)).collect() };
        graph.components = self.network.components.iter().map(component).collect();
        Ok(graph)
    }
}
