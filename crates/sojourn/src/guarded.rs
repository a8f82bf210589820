//! Models in PRISM's language and in JANI. The crate `sojourn-prism-jani` reads them.

use crate::model::GuardedText;
use crate::{Format, Model, Run, Source};
use sojourn_base::automaton::Automaton;
use sojourn_base::text::{RawDiagnostic, closest, quoted};
use sojourn_formats::TauSearch;
use sojourn_prism_jani::{ExploredModel, ReadingPurpose, Request, Section, SectionReading, read, sections};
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
    /// Loads a PRISM or JANI model. The result is fit only for its `purpose`.
    pub(crate) fn load_guarded(
        &mut self,
        source: &Source,
        name: Option<&str>,
        purpose: ReadingPurpose,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<Model, Option<RawDiagnostic>> {
        let section = pick(sections(source.text(), diagnostics)?, name)?;
        let mut reading = self.read_section(source, &section, purpose, diagnostics);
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
        let mut model = self.model_of(source, &section, &mut reading)?;
        if !section.is_named() {
            model.title = source.title().into();
        }
        Ok(model)
    }

    #[doc(hidden)]
    pub fn read_section(
        &mut self,
        source: &Source,
        section: &Section,
        purpose: ReadingPurpose,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> SectionReading {
        let options = &self.options;
        let request = Request {
            constants: &options.constants,
            labels: options.labels.as_deref(),
            purpose,
            closed: options.closed,
            tau: options.tau.as_deref(),
            decimals: options.decimals(),
            labels_are_facts: options.labels_are_facts,
        };
        self.meter.within(options.building_budget(), |meter| read(source.text(), section, &request, diagnostics, meter))
    }

    /// Takes the model out of a reading. `Err(None)` if it has none.
    #[doc(hidden)]
    pub fn model_of(
        &mut self,
        source: &Source,
        section: &Section,
        reading: &mut SectionReading,
    ) -> Result<Model, Option<RawDiagnostic>> {
        let (explored, vocabulary) = reading.explored.take().zip(reading.vocabulary.take()).ok_or(None)?;
        let ExploredModel { model_type, is_flattened, lists_labels, .. } = explored;
        let (lost_actions, lost_rewards) = (explored.lost_actions.clone(), explored.lost_rewards.clone());
        let text = GuardedText {
            source: source.clone(),
            name: section.name.into(),
            vocabulary,
            rate_names: explored.rate_names.clone(),
        };
        let network = self.meter.within(self.options.building_budget(), |meter| explored.into_network(meter));
        let network = network.map_err(RawDiagnostic::from)?;
        let is_mute = !lists_labels && !network.has_facts() && !network.automata().any(Automaton::has_actions);
        let format = if section.is_jani() { Format::Jani } else { Format::Prism };
        let mut model =
            Model::new(section.name.into(), network).of_another_tool(format, Some(model_type), &self.options);
        (model.is_flattened, model.is_mute, model.guarded) = (is_flattened, is_mute, Some(Rc::new(text)));
        (model.lost_actions, model.lost_rewards) = (lost_actions, lost_rewards);
        Ok(model)
    }

    /// Refuses a model that has lost a reward, if the user can leave that out. Otherwise a warning has said that it is.
    pub(crate) fn check_rewards(&mut self, model: &Model) -> Option<()> {
        let Some((name, _)) = model.lost_rewards.first().filter(|_| self.has_options) else { return Some(()) };
        let error = RawDiagnostic::error(None, format!("the reward {} would be lost", quoted(name)));
        self.note_unplaced(&error.hint("mend it, or list what to keep with `--labels` (`labels` in JavaScript)"));
        None
    }
}
