//! The models that the page can name: the processes of its text, and the files that it has opened.

use crate::api::{Case, Comparison, Model, Run, Source};
use crate::automaton::{Network, Product, Tuples};
use crate::budget::{Meter, Work};
use crate::collections::Map;
use crate::language::{self, Program};
use crate::question::Relation;
use crate::text::Severity;
use serde::Serialize;
use std::rc::Rc;

/// Counting states stops here.
const MOST_TO_COUNT: usize = 250_000;

/// Why the core cannot give what the page asked for, as a clause for the reader.
pub type Refusal = String;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Size {
    /// Absent if it is huge.
    pub(super) states: Option<usize>,
    pub(super) components: usize,
}

pub(super) struct Loaded {
    pub model: Model,
    pub size: Size,
}

/// One text, and what has been worked out from it.
pub(super) struct Models {
    pub source: Source,
    pub program: Rc<Program>,
    /// The verdicts so far.
    pub results: Vec<Comparison>,
}

impl Models {
    pub fn new(text: &str, program: Rc<Program>) -> Models {
        Models { source: Source::new("", text), program, results: Vec::new() }
    }

    /// The model of a process, or of one of the `files`.
    pub fn load(&self, title: &str, files: &Map<String, Model>, run: &mut Run) -> Option<Loaded> {
        let model = files.get(title).cloned().or_else(|| self.build(title, run))?;
        Some(Loaded { size: size(&model.network, &mut run.meter), model })
    }

    /// A process that a query spells out is built from there, so that its states have places in the text.
    fn build(&self, title: &str, run: &mut Run) -> Option<Model> {
        let mut diagnostics = Vec::new();
        let built = match self.program.syntax.queried().find(|body| body.place.text(&self.program.text) == title) {
            Some(body) => run.build(&self.program, body, &mut diagnostics),
            None => {
                let program = language::parse(self.source.text(), &[title], &mut diagnostics);
                diagnostics.reverse();
                program.extras[0].and_then(|body| run.build(&program, body, &mut diagnostics))
            }
        };
        run.note(diagnostics, &self.source);
        Some(Model::new(title.into(), built?.network))
    }

    /// `None` if the two cannot be compared.
    pub fn verdict(&mut self, pair: [&Model; 2], relation: Relation, run: &mut Run) -> Option<Comparison> {
        let titles = pair.map(|model| &model.title);
        let is_it = |result: &&Comparison| [&result.left, &result.right] == titles && result.relation == relation;
        if let Some(known) = self.results.iter().find(is_it) {
            return Some(known.clone());
        }
        let mut diagnostics = Vec::new();
        let case = Case::of_models(pair, Some(relation), &mut diagnostics).pop();
        let result = case.map(|case| run.decide(&case, &mut diagnostics));
        run.note(diagnostics, &Source::new("", ""));
        self.results.extend(result.clone());
        result
    }
}

fn size(network: &Network, meter: &mut Meter) -> Size {
    let tuples = global_states(network, MOST_TO_COUNT, meter).ok().flatten();
    Size { states: tuples.map(|tuples| tuples.len()), components: network.components.len() }
}

/// All global states, unless there are more than `most`.
pub(super) fn global_states(network: &Network, most: usize, meter: &mut Meter) -> Work<Option<Tuples>> {
    let mut product = Product::new(network);
    product.start();
    Ok(product.explore(most, meter)?.then(|| product.finish().1))
}

/// The first error of a run in which something has failed.
pub(super) fn refusal(run: Run) -> Refusal {
    let diagnostics = run.report(Vec::new()).diagnostics;
    let error = diagnostics.into_iter().find(|diagnostic| diagnostic.severity == Severity::Error);
    error.map_or_else(|| "the process has a mistake".into(), |error| error.message)
}
