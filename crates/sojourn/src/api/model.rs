//! Loaded models: their state spaces, and the files that they can be written as.

use super::guarded::GuardedText;
use super::{Graph, GraphComponent, GraphState, GraphTarget, GraphTransition, Options, Run};
use crate::automaton::{Actions, Component, ModelType, Name, Network, Product, State, StateLabels};
use crate::budget::{Meter, Work, cost};
use crate::formats::{Figure, write};
use crate::language::{Body, Program};
use crate::symbolic::Origin;
use crate::text::RawDiagnostic;
use serde::Deserialize;
use std::cell::OnceCell;
use std::rc::Rc;

/// A Markov automaton, or a network of them. [`Run::load`] makes one.
#[derive(Clone)]
pub struct Model {
    pub(crate) title: String,
    pub(crate) network: Network,
    /// Whether this is the product of a network that is no longer known.
    pub(crate) is_flattened: bool,
    /// What its file says that it is. A `.soj` or `.aut` file does not.
    pub(crate) model_type: Option<ModelType>,
    /// Whether it is in PRISM's language or in JANI, and shows a comparison nothing of its variables.
    pub(crate) is_mute: bool,
    pub(crate) format: Format,
    /// The actions that its text names, though the model may never get to them.
    pub(crate) written_actions: Vec<Name>,
    /// The actions that a DTMC takes in some states as a part of one `tau` step, and that cannot be counted.
    pub(crate) lost_actions: Vec<Name>,
    /// The process that it was built from, unless it has been changed since.
    pub(crate) process: Option<(Rc<Program>, Body)>,
    /// Likewise, the text in PRISM's language or in JANI.
    pub(crate) guarded: Option<Rc<GuardedText>>,
    product: OnceCell<Component>,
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
    pub(crate) fn new(title: String, network: Network) -> Model {
        Model {
            title,
            network,
            is_flattened: false,
            model_type: None,
            is_mute: false,
            format: Format::Soj,
            written_actions: Vec::new(),
            lost_actions: Vec::new(),
            process: None,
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

    /// The model after one that `network` comes from.
    pub(crate) fn successor(&self, network: Network) -> Model {
        Model {
            is_flattened: self.is_flattened || network.components.len() < self.network.components.len(),
            model_type: self.model_type,
            format: self.format,
            written_actions: self.written_actions.clone(),
            lost_actions: self.lost_actions.clone(),
            ..Model::new(self.title.clone(), Network { state_labels: self.network.state_labels, ..network })
        }
    }

    /// Where one of two models has several initial states, each of those must be equivalent to one of the other. So both
    /// get a first step that chooses among theirs. `None` if neither has several, or if one is a network.
    pub(crate) fn rooted(pair: [&Model; 2]) -> Option<[Model; 2]> {
        let [Some(left), Some(right)] = pair.map(|model| model.network.as_sequential()) else { return None };
        let labels = pair
            .iter()
            .map(|model| model.network.state_labels)
            .find(|&it| it == StateLabels::Facts)
            .unwrap_or_default();
        let rooted = |model: &Model, component: &Component| Model {
            is_mute: model.is_mute,
            ..model.successor(Network::sequential(component.rooted(labels)))
        };
        (left.automaton.initial.len() + right.automaton.initial.len() > 2)
            .then(|| [rooted(pair[0], left), rooted(pair[1], right)])
    }

    /// Whether each step takes one unit of time.
    pub(crate) fn counts_steps(&self) -> bool {
        self.model_type.is_some_and(|own| !own.is_continuous())
    }

    pub(crate) fn origin(&self) -> Origin {
        match &self.process {
            Some((program, body)) => Origin::Text(Rc::clone(program), *body),
            None => Origin::Fixed(self.network.clone()),
        }
    }

    pub(super) fn product(&self, meter: &mut Meter) -> Work<&Component> {
        if let Some(known) = self.product.get() {
            return Ok(known);
        }
        let product = self.network.flatten(&Actions::default(), meter)?;
        Ok(self.product.get_or_init(|| product))
    }

    fn graph(&self, meter: &mut Meter) -> Work<Graph> {
        let mut product = Product::new(&self.network);
        product.start();
        let (automaton, tuples) = product.complete(meter)?;
        let mut graph = Graph { initial: automaton.initial.iter().map(GraphTarget::all).collect(), ..Graph::default() };
        for state in automaton.states() {
            meter.pay(cost::GRAPH_STATE, automaton.steps(state).len())?;
            let tuple: Vec<State> = tuples.get(state).collect();
            graph.states.push(GraphState {
                name: self.network.name(&tuple),
                locals: tuple.iter().map(|local| local.0).collect(),
            });
            graph
                .transitions
                .extend(automaton.steps(state).flat_map(|step| GraphTransition::all(&automaton, state, step)));
        }
        let component =
            |c: &Component| GraphComponent { states: c.automaton.states().map(|state| c.names.name(state)).collect() };
        graph.components = self.network.components.iter().map(component).collect();
        Ok(graph)
    }
}

impl Run<'_> {
    /// The state space as one automaton.
    pub fn compose(&mut self, model: &Model) -> Option<Model> {
        let product = self.building(|meter| Ok(model.product(meter)?.clone()))?;
        Some(model.successor(Network::sequential(product)))
    }

    /// The numbers of states and of transitions, as [`Run::graph`] would list them.
    pub fn size(&mut self, model: &Model) -> Option<(usize, usize)> {
        let automaton = &self.building(|meter| Ok(model.product(meter)?))?.automaton;
        Some((automaton.len(), automaton.transition_count()))
    }

    /// The state space as data.
    pub fn graph(&mut self, model: &Model) -> Option<Graph> {
        self.building(|meter| Ok(model.graph(meter)?))
    }

    /// The text of a file that means the same as the model, or a diagnostic if the format has none.
    pub fn write(&mut self, model: &Model, format: Format) -> Option<String> {
        let (options, mut warnings) = (self.options.clone(), Vec::new());
        let text = self.building(|meter| match format {
            Format::Soj => write::soj(&model.network, "Main", "S"),
            Format::Drn => write::drn(model.product(meter)?, model.model_type, options.conventions()),
            Format::Aut => write::aut(&model.product(meter)?.automaton, options.tau.as_deref(), &mut warnings),
            Format::Dot => Ok(write::dot(&Figure::of(model.product(meter)?))),
            Format::Tex => write::tikz(&Figure::of(model.product(meter)?)),
            Format::Json => Ok(serde_json::to_string(&model.graph(meter)?).expect("a graph is plain data") + "\n"),
            Format::Jani => {
                sojourn_guarded::write::jani(&model.title, &model.network, model.model_type, &mut warnings, meter)
            }
            Format::Prism => sojourn_guarded::write::prism(&model.network, model.model_type, &mut warnings, meter),
        })?;
        let loses_components = match format {
            Format::Soj | Format::Jani | Format::Prism => model.is_flattened,
            Format::Drn | Format::Aut => model.is_flattened || model.network.components.len() > 1,
            Format::Dot | Format::Tex | Format::Json => false,
        };
        if loses_components && model.network.minds_components() {
            let warning = RawDiagnostic::warning(
                None,
                "a network written as one automaton loses its components, which changes `eds`",
            );
            warnings.push(
                warning
                    .hint("a network that is minimised modulo `eds` keeps them in a `.soj`, `.jani` or `.prism` file"),
            );
        }
        for warning in &warnings {
            self.note_unplaced(warning);
        }
        Some(text)
    }
}
