//! Models in PRISM's language and in JANI. The crate `sojourn-prism-jani` reads them.

use crate::model::GuardedText;
use crate::{Format, Model, Run, Source};
use sojourn_base::automaton::Automaton;
use sojourn_base::text::{RawDiagnostic, closest, quoted};
use sojourn_formats::TauSearch;
use sojourn_prism_jani::{ExploredModel, Request, Section, SectionReading, read, sections};
use std::rc::Rc;

fn pick<'t>(mut sections: Vec<Section<'t>>, name: Option<&str>) -> Result<Section<'t>, RawDiagnostic> {
    let names = || sections.iter().map(|section| section.name);
    let Some(name) = name.map(str::trim) else {
        let several = RawDiagnostic::error(None, "the file has several models")
            .hint(format!("name one after the file's name, as in `model.prism:{}`", sections[0].name));
        return if sections.len() == 1 { Ok(sections.remove(0)) } else { Err(several) };
    };
    let Some(at) = names().position(|own| own == name) else {
        let error = RawDiagnostic::error(None, format!("the file has no model {}", quoted(name)));
        return Err(match closest(name, names()) {
            Some(near) => error.hint(format!("did you mean {}?", quoted(near))),
            None => error.hint("a line such as `//| model: Name` starts one"),
        });
    };
    Ok(sections.swap_remove(at))
}

impl Run<'_> {
    /// Loads a PRISM or JANI model. With a `goal`, the result is fit only for measuring that goal.
    pub(crate) fn load_guarded(
        &mut self,
        source: &Source,
        name: Option<&str>,
        goal: Option<&str>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<Model, Option<RawDiagnostic>> {
        let section = pick(sections(source.text(), diagnostics)?, name)?;
        let reading = self.read_section(source, &section, goal, diagnostics);
        self.take_constants(reading.constants.iter().map(|constant| &*constant.name));
        if let Some(tau) = self.options.tau.as_deref().filter(|&tau| tau != "tau" && !self.options.closed) {
            self.tau_search.add(TauSearch::of(tau, reading.has_tau));
        }
        let missing: Vec<String> =
            reading.constants.iter().filter(|it| it.is_missing).map(|it| format!("{}=…", it.name)).collect();
        if !missing.is_empty() {
            let hint = format!("give values as in `--const {}` (`constants` in JavaScript)", missing.join(","));
            let error = diagnostics.pop().map(|error| error.hint(hint));
            diagnostics.extend(error);
        }
        let title = if section.is_named() { section.name } else { source.title() };
        let mut model = self.model_of(title, reading.explored.ok_or(None)?)?;
        model.format = if section.is_jani() { Format::Jani } else { Format::Prism };
        model.guarded = Some(Rc::new(GuardedText { source: source.clone(), name: name.map(String::from) }));
        Ok(model)
    }

    #[doc(hidden)]
    pub fn read_section(
        &mut self,
        source: &Source,
        section: &Section,
        goal: Option<&str>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> SectionReading {
        let options = &self.options;
        let request = Request {
            constants: &options.constants,
            labels: options.labels.as_deref(),
            goal,
            closed: options.closed,
            tau: options.tau.as_deref(),
            decimals: options.decimals(),
            labels_are_facts: options.labels_are_facts,
        };
        self.meter.within(options.building_budget(), |meter| read(source.text(), section, &request, diagnostics, meter))
    }

    #[doc(hidden)]
    pub fn model_of(&mut self, title: &str, explored: ExploredModel) -> Result<Model, RawDiagnostic> {
        let ExploredModel { model_type, is_flattened, lists_labels, .. } = explored;
        let lost_actions = explored.lost_actions.clone();
        let network = self.meter.within(self.options.building_budget(), |meter| explored.into_network(meter))?;
        let is_mute = !lists_labels && !network.has_state_labels() && !network.automata().any(Automaton::has_actions);
        let mut model =
            Model::new(title.into(), network).of_another_tool(Format::Prism, Some(model_type), &self.options);
        (model.is_flattened, model.is_mute, model.lost_actions) = (is_flattened, is_mute, lost_actions);
        Ok(model)
    }
}
