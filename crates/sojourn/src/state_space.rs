//! The state space of a model: as one automaton, as data, and as a file.

use crate::{Format, Graph, Model, Run};
use sojourn_base::automaton::Network;
use sojourn_base::text::RawDiagnostic;
use sojourn_formats::{Figure, write};

impl Run<'_> {
    /// The state space as one automaton.
    pub fn compose(&mut self, model: &Model) -> Option<Model> {
        let product = self.building(|meter| Ok(model.product(meter)?.clone()))?;
        Some(model.successor(Network::sequential(product)))
    }

    /// The numbers of states and of transitions, as [`Run::graph`] would list them.
    pub fn size(&mut self, model: &Model) -> Option<(usize, usize)> {
        let automaton = &self.building(|meter| Ok(model.product(meter)?))?.automaton;
        Some((automaton.len(), automaton.arrow_count()))
    }

    /// The state space as data.
    pub fn graph(&mut self, model: &Model) -> Option<Graph> {
        self.building(|meter| Ok(model.graph(meter)?))
    }

    /// The text of a file that means the same as the model, or a diagnostic if the format has none.
    pub fn write(&mut self, model: &Model, format: Format) -> Option<String> {
        let (options, mut warnings) = (self.options.clone(), Vec::new());
        let text = self.building(|meter| match format {
            Format::Soj => sojourn_language::write(&model.network, "Main", "S"),
            Format::Drn => write::drn(model.product(meter)?, model.model_type, options.conventions()),
            Format::Aut => write::aut(&model.product(meter)?.automaton, options.tau.as_deref(), &mut warnings),
            Format::Dot => Ok(write::dot(&Figure::of(model.product(meter)?))),
            Format::Tex => write::tikz(&Figure::of(model.product(meter)?)),
            Format::Json => Ok(serde_json::to_string(&model.graph(meter)?).expect("a graph is plain data") + "\n"),
            Format::Jani => {
                sojourn_prism_jani::write::jani(&model.title, &model.network, model.model_type, &mut warnings, meter)
            }
            Format::Prism => sojourn_prism_jani::write::prism(&model.network, model.model_type, &mut warnings, meter),
        })?;
        let loses_components = match format {
            Format::Soj | Format::Jani | Format::Prism => model.is_flattened,
            Format::Drn | Format::Aut => model.is_flattened || model.network.as_sequential().is_none(),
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
