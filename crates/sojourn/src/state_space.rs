//! The state space of a model: as one automaton, as data, and as a file.

use crate::{Format, Graph, Model, Relation, Run};
use sojourn_base::automaton::Network;
use sojourn_base::automaton::writing::cannot_hold;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::text::RawDiagnostic;
use sojourn_formats::{Figure, write};
use sojourn_relations::RewardMarks;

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
        self.check_rewards(model)?;
        let product = |meter: &mut Meter| {
            Work::Ok(Network::sequential(model.product(meter)?.clone()).with_label_loops()?.components.remove(0))
        };
        // A picture shows rewards as the relations see them.
        let figure = |meter: &mut Meter| {
            let product = product(meter)?;
            let (marked, _) = RewardMarks::put_on(&product.automaton, Relation::Strong, meter)?;
            Work::Ok(Figure::of(&product.holding(marked)))
        };
        let text = self.building(|meter| match format {
            Format::Soj => sojourn_language::write(&model.network, "Main", "S"),
            Format::Drn => write::drn(&product(meter)?, model.model_type, options.conventions()),
            Format::Aut if model.network.has_rewards() => Err(cannot_hold("aut", "rewards")
                .hint("write `.drn`, `.jani`, `.prism` or `.soj`")
                .option_hint(Some("list what to keep with `--labels` (`labels` in JavaScript)"))),
            Format::Aut => write::aut(&product(meter)?.automaton, options.tau.as_deref(), &mut warnings),
            Format::Dot => Ok(write::dot(&figure(meter)?)),
            Format::Tex => write::tikz(&figure(meter)?),
            Format::Json => Ok(serde_json::to_string(&model.graph(meter)?).expect("a graph is plain data") + "\n"),
            Format::Jani => {
                let network = model.network.published(meter)?;
                sojourn_prism_jani::write::jani(&model.title, &network, model.model_type, &mut warnings, meter)
            }
            Format::Prism => sojourn_prism_jani::write::prism(
                &model.network.published(meter)?,
                model.model_type,
                &mut warnings,
                meter,
            ),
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
