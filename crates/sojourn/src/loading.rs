//! From bytes and text to models.

use crate::{Format, Model, Run, Source};
use sojourn_base::automaton::{Label, Network, StateLabels};
use sojourn_base::text::RawDiagnostic;
use sojourn_formats::{self as formats, Contents, FileKind, Foreign, Reader, recognise};
use sojourn_language::{self as language, Body, Distinctions, Hiding, Program};
use sojourn_prism_jani::{ReadingPurpose, is_guarded};
use std::rc::Rc;

/// The format of a text, told by its content.
pub fn file_kind(text: &str) -> Result<FileKind, RawDiagnostic> {
    recognise(text, is_guarded)
}

impl Run<'_> {
    /// Unpacks gzip, xz or tar, and decodes the file from UTF-8, Windows-1252, or UTF-16 with a byte-order mark.
    pub fn decode(&mut self, name: &str, bytes: Vec<u8>) -> Option<Source> {
        let text = formats::unpack(bytes, self.options.max_unpacked_bytes()).and_then(formats::decode);
        text.map(|text| Source::new(name, text)).map_err(|error| self.note(vec![error], &Source::new(name, ""))).ok()
    }

    /// The model of a source. In the model language, `process` picks it, and may be any process, such as `P ||| Q`.
    /// Without `process`, the source needs a process `Main`, or just one that no other calls. In a PRISM or JANI source
    /// with several models, `process` is the name of one.
    pub fn load(&mut self, source: &Source, process: Option<&str>) -> Option<Model> {
        self.load_for(source, process, ReadingPurpose::Anything)
    }

    /// As [`Run::load`]. For a goal or for properties alone, most states may not have to be explored.
    #[doc(hidden)]
    pub fn load_for(&mut self, source: &Source, process: Option<&str>, purpose: ReadingPurpose) -> Option<Model> {
        self.loading(source, |run, diagnostics| match file_kind(source.text())? {
            _ if process.is_none() && source.text().trim_start().is_empty() => {
                Err(Some(RawDiagnostic::error(None, "the file is empty")))
            }
            FileKind::Soj => run.load_process(source, process, diagnostics),
            FileKind::Guarded => run.load_guarded(source, process, purpose, diagnostics),
            FileKind::Foreign(_) if process.is_some() => {
                Err(Some(RawDiagnostic::error(None, "only a `.soj` file has processes to pick from")))
            }
            FileKind::Foreign(kind) => run.load_foreign(source, kind, diagnostics),
        })
    }

    /// Runs `load` and records its diagnostics. `load` gives `Err(None)` if it has already added its error to them.
    #[doc(hidden)]
    pub fn loading(
        &mut self,
        source: &Source,
        load: impl FnOnce(&mut Self, &mut Vec<RawDiagnostic>) -> Result<Model, Option<RawDiagnostic>>,
    ) -> Option<Model> {
        let mut diagnostics = Vec::new();
        let model = load(self, &mut diagnostics).map_err(|diagnostic| diagnostics.extend(diagnostic)).ok();
        self.note(diagnostics, source);
        model
    }

    #[doc(hidden)]
    pub fn load_foreign(
        &mut self,
        source: &Source,
        kind: Foreign,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<Model, Option<RawDiagnostic>> {
        self.take_constants(std::iter::empty());
        self.meter.within(self.options.building_budget(), |meter| {
            let reader = Reader::new(source.text(), self.options.conventions(), diagnostics, meter);
            let Contents { component, tau_search, model_type } = formats::read(kind, reader)?;
            self.tau_search.add(tau_search);
            let format = if kind == Foreign::Aut { Format::Aut } else { Format::Drn };
            let model = Model::new(source.title().into(), Network::sequential(component));
            Ok(model.of_another_tool(format, model_type, &self.options))
        })
    }

    /// A text in the model language, with the constants of the options.
    pub(crate) fn parse(
        &mut self,
        source: &Source,
        extras: &[&str],
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Rc<Program> {
        let program = language::parse_with(source.text(), extras, &self.options.constants, diagnostics);
        self.take_constants(program.syntax.constants.iter().map(|constant| &*constant.word.name));
        program
    }

    fn load_process(
        &mut self,
        source: &Source,
        process: Option<&str>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<Model, Option<RawDiagnostic>> {
        let program = self.parse(source, process.as_slice(), diagnostics);
        let (title, body) = match process {
            Some(process) => (process.trim().into(), program.extras[0]),
            None if diagnostics.iter().any(RawDiagnostic::is_error) && program.main().is_err() => return Err(None),
            None => program.main()?,
        };
        let body = body.ok_or(None)?;
        let network = self.build(&program, body, Hiding::Now, diagnostics).ok_or(None)?.network;
        let conventions = self.options.conventions();
        conventions.check_names(&network)?;
        let network =
            network.keeping_rewards(&|name| conventions.keeps_reward(name, &network)).map_err(RawDiagnostic::from)?;
        let has_actions = network
            .automata()
            .any(|a| a.uses(|label| matches!(label, Label::Action(_)) && label.state_label().is_none()));
        let mut model = Model::new(title, network);
        if self.options.for_checker {
            model.network.state_labels = StateLabels::Facts;
        }
        model.written_actions = program.actions.iter().filter(|name| &***name != "tau").cloned().collect();
        model.process = Some((program, body));
        if !conventions.closed && conventions.labels.is_none() {
            return Ok(model);
        }
        // Components synchronise by their actions, so those can be hidden only in the product.
        if conventions.closed && has_actions {
            model = self.compose(&model).ok_or(None)?;
        }
        let seen = model.network.map_components(|component| Ok(self.options.conventions().apply(component)));
        Ok(model.successor(seen.map_err(RawDiagnostic::from)?))
    }

    /// The model with a label for each of these names of states. It is built anew, since those may tell states apart.
    #[doc(hidden)]
    pub fn with_state_labels(&mut self, model: &Model, names: &[&str]) -> Option<Model> {
        if names.is_empty() { Some(model.clone()) } else { self.rebuilt(model, names, model.has_names_apart) }
    }

    /// The model in which each named state is one of its own, even if another is written alike.
    #[doc(hidden)]
    pub fn with_names_apart(&mut self, model: &Model) -> Option<Model> {
        if model.has_names_apart { Some(model.clone()) } else { self.rebuilt(model, &[], true) }
    }

    fn rebuilt(&mut self, model: &Model, labels: &[&str], names: bool) -> Option<Model> {
        let Some((program, body)) = &model.process else { return Some(model.clone()) };
        let patterns = labels.iter().filter_map(|name| program.state_pattern(name)).collect();
        let (distinctions, mut diagnostics) = (Distinctions { patterns, names }, Vec::new());
        let build = |meter: &mut _| language::build_with(program, *body, distinctions, &mut diagnostics, meter);
        let built = self.meter.within(self.options.building_budget(), build);
        // The warnings have been given, and the places are in a source that is not at hand.
        diagnostics.iter().filter(|it| it.is_error()).for_each(|error| self.note_unplaced(error));
        let mut rebuilt = model.successor(built?.network);
        (rebuilt.process, rebuilt.has_names_apart) = (model.process.clone(), names);
        Some(rebuilt)
    }

    #[doc(hidden)]
    pub fn build(
        &mut self,
        program: &Rc<Program>,
        body: Body,
        hiding: Hiding,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Option<language::Built> {
        self.meter.within(self.options.building_budget(), |meter| {
            language::build(program, &program.values, body, hiding, diagnostics, meter)
        })
    }
}
