//! From bytes and text to models.

use super::{Model, Run, Source};
use crate::automaton::Label;
use crate::formats::{self, Contents, FileKind, Reader, recognise};
use crate::language::{self, Body, Hiding, Program};
use crate::text::RawDiagnostic;
use std::rc::Rc;

impl Run<'_> {
    /// Unpacks a file if it is gzip, xz or tar, and decodes it from UTF-8, UTF-16, UTF-32 or Windows-1252.
    pub fn decode(&mut self, name: &str, bytes: Vec<u8>) -> Option<Source> {
        let bytes = self.unpack(name, bytes)?;
        self.decode_unpacked(name, bytes)
    }

    pub(crate) fn unpack(&mut self, name: &str, bytes: Vec<u8>) -> Option<Vec<u8>> {
        let unpacked = formats::unpack(bytes, self.options.max_unpacked_bytes());
        unpacked.map_err(|diagnostic| self.note(vec![diagnostic], &Source::new(name, ""))).ok()
    }

    pub(crate) fn decode_unpacked(&mut self, name: &str, bytes: Vec<u8>) -> Option<Source> {
        let source = formats::decode(bytes).map(|text| Source::new(name, text));
        source.map_err(|diagnostic| self.note(vec![diagnostic], &Source::new(name, ""))).ok()
    }

    /// The model of a source. In the model language, `process` picks it, and may be any process, such as `P ||| Q`.
    /// Without it the source needs a process `Main`, or just one definition.
    pub fn load(&mut self, source: &Source, process: Option<&str>) -> Option<Model> {
        let mut diagnostics = Vec::new();
        let loaded = match recognise(source.text()) {
            _ if process.is_none() && source.text().trim_start().is_empty() => {
                Err(Some(RawDiagnostic::error(None, "the file is empty")))
            }
            Ok(FileKind::Soj) => self.load_process(source, process, &mut diagnostics),
            Ok(FileKind::Foreign(_)) if process.is_some() => {
                Err(Some(RawDiagnostic::error(None, "only a `.soj` file has processes to pick from")))
            }
            Ok(FileKind::Foreign(kind)) => self.meter.within(self.options.building_budget(), |meter| {
                let Contents { component, tau_search, is_continuous } = formats::read(
                    kind,
                    Reader::new(source.text(), self.options.conventions(), &mut diagnostics, meter),
                )?;
                self.tau_search.add(tau_search);
                let title =
                    source.name().rsplit(['/', '\\']).next().filter(|name| !name.is_empty()).unwrap_or("the model");
                Ok(Model::from_file(title.into(), component, is_continuous))
            }),
            Err(diagnostic) => Err(Some(diagnostic)),
        };
        let model = loaded.map_err(|diagnostic| diagnostics.extend(diagnostic)).ok();
        self.note(diagnostics, source);
        model
    }

    fn load_process(
        &mut self,
        source: &Source,
        process: Option<&str>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<Model, Option<RawDiagnostic>> {
        let program = language::parse(source.text(), process.as_slice(), diagnostics);
        let (title, body) = match process {
            Some(process) => (process.trim().into(), program.extras[0]),
            None if diagnostics.iter().any(RawDiagnostic::is_error) && program.main().is_err() => return Err(None),
            None => program.main()?,
        };
        let body = body.ok_or(None)?;
        let network = self.build(&program, body, Hiding::Now, diagnostics).ok_or(None)?.network;
        let conventions = self.options.conventions();
        conventions.check_labels(network.automata().flat_map(|automaton| automaton.labels.iter()))?;
        let has_actions = network
            .automata()
            .any(|a| a.uses(|label| matches!(label, Label::Action(_)) && label.state_label().is_none()));
        let mut model = Model::new(title, network);
        model.written_actions = program.actions_of(body);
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

    pub(crate) fn build(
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
