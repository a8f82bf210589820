//! The models that the page can name: the processes of its text, and the files that it has opened.

use serde::Serialize;
use sojourn::{Case, Comparison, Model, NOTHING_SHOWS, Options, Run, Source};
use sojourn_base::automaton::{Network, Product};
use sojourn_base::budget::{Meter, allowance};
use sojourn_base::collections::Map;
use sojourn_base::question::Relation;
use sojourn_base::text::{RawDiagnostic, Severity, quoted};
use sojourn_exercise::Exercise;
use sojourn_language::{self as language, Hiding, Program};
use sojourn_prism_jani::is_guarded;
use std::rc::Rc;
use tsify::Tsify;

/// Counting states stops here.
const MOST_TO_COUNT: usize = 250_000;

/// A network of up to `SMALL` states opens on its product, and one of more than `LARGE` on its components.
const SMALL: usize = 16;
const LARGE: usize = 48;

/// Why the core cannot give what the page asked for, as a clause for the reader.
pub type Refusal = String;

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Size {
    /// Absent if counting them was given up.
    pub(crate) states: Option<usize>,
    /// How many states had been found when counting was given up, or else 0.
    found: usize,
    #[serde(skip)]
    arrows: usize,
    /// The number of components, including those under `flat` and `hide`. It saturates, so that JavaScript can hold it.
    pub(crate) components: u32,
}

impl Size {
    /// `counts` are the states and the arrows of the product, unless it is huge.
    pub(crate) fn new(network: &Network, counts: Option<(usize, usize)>) -> Size {
        let components = network.part_count().try_into().unwrap_or(u32::MAX);
        Size {
            states: counts.map(|(states, _)| states),
            arrows: counts.map_or(0, |(_, arrows)| arrows),
            found: 0,
            components,
        }
    }

    pub(crate) fn is_small(self) -> bool {
        self.states.is_some_and(|states| states <= SMALL)
    }

    /// Whether the components are easier to read than the product. Two components make a grid, and a protocol in which
    /// they take turns makes a ring, but three that run freely make a cube.
    pub(crate) fn is_tangled(self) -> bool {
        let is_cube = |states| !self.is_small() && self.components > 2 && 2 * self.arrows > 3 * states;
        self.components > 1 && self.states.is_none_or(|states| states > LARGE || is_cube(states))
    }
}

#[derive(Clone)]
pub(crate) struct Loaded {
    pub model: Model,
    pub size: Size,
    /// Whether its states have their places in the editor's text.
    pub is_of_text: bool,
    /// Whether its numbers may be rational functions.
    pub is_symbolic: bool,
}

/// One text, and what has been worked out from it.
pub(crate) struct Models {
    pub source: Source,
    pub program: Rc<Program>,
    /// Whether it is in PRISM's language or in JANI. Its program is then empty.
    pub is_guarded: bool,
    /// The verdicts so far.
    pub results: Vec<Comparison>,
}

impl Models {
    /// With an `exercise`, the text is an answer to it.
    pub fn read(text: &str, exercise: Option<&Exercise>, diagnostics: &mut Vec<RawDiagnostic>) -> Models {
        let (is_guarded, given) = (exercise.is_none() && is_guarded(text), exercise.map(|exercise| &exercise.given));
        let program = language::parse_given(if is_guarded { "" } else { text }, &[], given, diagnostics);
        Models { source: Source::new("", text), program, is_guarded, results: Vec::new() }
    }

    /// The model of a process, or of one of the `files`, or one that was `explored` from this text.
    pub fn load(
        &self,
        title: &str,
        files: &Map<String, Model>,
        explored: Option<&Map<String, Model>>,
        run: &mut Run,
    ) -> Option<Loaded> {
        let ready = files.get(title).or_else(|| explored?.get(title));
        if ready.is_none() && self.is_guarded {
            run.note_unplaced(&RawDiagnostic::error(None, format!("the text has no model {}", quoted(title))));
            return None;
        }
        let model = ready.cloned().or_else(|| self.build(title, run))?;
        Some(Loaded::new(model, ready.is_none(), &mut run.meter))
    }

    /// A process that the text spells out or defines is built from there, so that its states and errors have places.
    fn build(&self, title: &str, run: &mut Run) -> Option<Model> {
        let (syntax, mut diagnostics) = (&self.program.syntax, Vec::new());
        let queried = syntax.queried().find(|body| body.place.text(&self.program.text) == title);
        let defined = syntax.definitions.iter().find(|it| *it.word.name == *title && it.parameters.is_empty());
        let (program, body) = match queried.or_else(|| defined?.body) {
            Some(body) => (Rc::clone(&self.program), Some(body)),
            None => {
                let program =
                    language::parse_given(self.source.text(), &[title], self.program.given.as_ref(), &mut diagnostics);
                diagnostics.reverse();
                (Rc::clone(&program), program.extras[0])
            }
        };
        let built = body.and_then(|body| run.build(&program, body, Hiding::Now, &mut diagnostics));
        run.note(diagnostics, &self.source);
        let mut model = Model::new(title.into(), built?.network);
        // An answer to an exercise has the exercise's constants, and as parameters they would give the solution away.
        model.process = body.filter(|_| program.given.is_none()).map(|body| (program, body));
        Some(model)
    }

    /// `None` if the two cannot be compared.
    pub fn verdict(&mut self, pair: [&Model; 2], relation: Relation, run: &mut Run) -> Option<Comparison> {
        let titles = pair.map(|model| &model.title);
        let is_it = |result: &&Comparison| [&result.left, &result.right] == titles && result.relation == relation;
        if let Some(known) = self.results.iter().find(is_it) {
            return Some(known.clone());
        }
        if pair.iter().all(|model| model.is_mute) {
            let why = format!("{NOTHING_SHOWS}. To compare one, give both models a label");
            return Some(Comparison::not_applicable(titles.map(String::clone), relation, &why));
        }
        let mut diagnostics = Vec::new();
        let case = Case::of_models(pair, Some(relation), &mut diagnostics).pop();
        let result = case.map(|case| run.decide(&case, &mut diagnostics));
        run.note(diagnostics, &Source::new("", ""));
        self.results.extend(result.clone());
        result
    }
}

impl Loaded {
    pub fn new(model: Model, is_of_text: bool, meter: &mut Meter) -> Loaded {
        // Counting the states of one component takes less than building them did.
        let steps = if model.network.as_sequential().is_some() { u64::MAX } else { allowance::PAGE_QUICK_COUNT };
        Loaded { size: meter.within(steps, |meter| size(&model.network, meter)), model, is_of_text, is_symbolic: false }
    }

    /// Counts the states in full. Loading counts only briefly, so that the picture does not have to wait.
    pub fn count_on(&mut self, meter: &mut Meter) {
        if self.size.states.is_none() && self.size.found <= MOST_TO_COUNT {
            self.size = size(&self.model.network, meter);
        }
    }
}

fn size(network: &Network, meter: &mut Meter) -> Size {
    let mut product = Product::new(network);
    product.start();
    if !product.explore(MOST_TO_COUNT, meter).unwrap_or(false) {
        return Size { found: product.found(), ..Size::new(network, None) };
    }
    let (automaton, _) = product.finish();
    Size::new(network, Some((automaton.len(), automaton.arrow_count())))
}

/// A run with the default options, which the page cannot change.
pub(crate) fn page_run(progress: &dyn Fn(u64) -> bool) -> Run<'_> {
    Run::with_fixed_options(Options::default(), progress)
}

/// The first error of a run in which something has failed.
pub(crate) fn refusal(run: &Run) -> Refusal {
    let error = run.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
    error.map_or_else(|| "the process has a mistake".into(), |error| error.message.clone())
}
