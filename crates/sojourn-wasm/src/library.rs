//! What the npm package exports.

use crate::convert::{Js, to_js, to_json_js};
use crate::progress::throttled;
use js_sys::Function;
use serde::{Deserialize, Serialize};
use sojourn::{
    Diagnostic, EvalQuery, Evaluation, Format, Graph, Measure, MeasureQuery, Measures, Options, ReadingPurpose,
    Relation, Report, Run, Schedulers, Solutions, Source, StateMapping,
};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A state space. After an error it is empty.
#[derive(Serialize, Tsify)]
pub struct Composed {
    #[serde(flatten)]
    graph: Graph,
    /// Errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

/// A reduced model. After an error it has no states.
#[derive(Default, Serialize, Tsify)]
pub struct Minimized {
    /// The number of reachable states, unless it is past the limit.
    states_before: Option<usize>,
    /// Likewise, for the result.
    states_after: Option<usize>,
    /// The number of transitions, where that of states is known.
    transitions_before: Option<usize>,
    /// Likewise, for the result.
    transitions_after: Option<usize>,
    /// What the result keeps of the model's measures, as a phrase.
    keeps: String,
    /// The result as data.
    graph: Graph,
    /// The result in the model language, as the process `Main`, if the language can express it.
    text: Option<String>,
    /// What became of each state.
    map: Vec<StateMapping>,
    /// Errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

/// What to measure, beside the goal.
#[derive(Deserialize, Tsify)]
pub struct Measuring {
    within: Option<String>,
    only: Option<Measure>,
    schedulers: Option<Schedulers>,
    steps: Option<bool>,
}

/// The measures of one goal. After an error there are none.
#[derive(Serialize, Tsify)]
pub struct Measured {
    #[serde(flatten)]
    measures: Measures,
    /// Errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

/// What to evaluate, beside a property file.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Evaluating {
    formulas: Vec<String>,
    per_state: bool,
    schedulers: Option<Schedulers>,
    steps: Option<bool>,
}

/// The values of properties. After an error in the model there are none.
#[derive(Serialize, Tsify)]
pub struct Evaluated {
    /// In the order of the properties.
    values: Vec<Evaluation>,
    /// Errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

/// The solutions for a constant. After an error there are none.
#[derive(Serialize, Tsify)]
pub struct Solved {
    #[serde(flatten)]
    solutions: Solutions,
    /// Errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

/// The input is a string or bytes.
fn decoded(name: &str, input: &JsValue, run: &mut Run) -> Option<Source> {
    match input.as_string() {
        Some(text) => Some(Source::new(name, text)),
        None => run.decode(name, js_sys::Uint8Array::new(input).to_vec()),
    }
}

/// Gives `work` the decoded input. The report holds the diagnostics.
fn with_source<T: Default>(
    input: &JsValue,
    options: Options,
    progress: Option<Function>,
    work: impl FnOnce(&mut Run, &Source) -> Option<T>,
) -> (T, Report) {
    let progress = throttled(progress);
    let mut run = Run::with_progress(options, &progress);
    let found = decoded("", input, &mut run).and_then(|source| work(&mut run, &source));
    (found.unwrap_or_default(), run.report(Vec::new()))
}

#[wasm_bindgen]
pub fn check(input: &JsValue, options: Ts<Options>, progress: Option<Function>) -> Js<Report> {
    let (results, mut report) = with_source(input, options.to_rust()?, progress, |run, source| Some(run.check(source)));
    report.results = results;
    to_json_js(&report)
}

#[wasm_bindgen]
pub fn compose(
    input: &JsValue,
    process: Option<String>,
    options: Ts<Options>,
    progress: Option<Function>,
) -> Js<Composed> {
    let (graph, report) = with_source(input, options.to_rust()?, progress, |run, source| {
        let model = run.load(source, process.as_deref())?;
        run.graph(&model)
    });
    to_js(&Composed { graph, diagnostics: report.diagnostics })
}

#[wasm_bindgen]
pub fn minimize(
    input: &JsValue,
    process: Option<String>,
    relation: Ts<Relation>,
    options: Ts<Options>,
    progress: Option<Function>,
) -> Js<Minimized> {
    let (relation, options) = (relation.to_rust()?, options.to_rust()?);
    // The result stands even if its size or its text cannot be had, so those complaints go to a run of their own.
    let mut extras = Run::new(options.clone());
    let (minimized, report) = with_source(input, options, progress, |run, source| {
        let model = run.load(source, process.as_deref())?;
        let reduction = run.minimize(&model, relation)?;
        let [(states_before, transitions_before), (states_after, transitions_after)] =
            [&model, reduction.after()].map(|model| extras.size(model).unzip());
        let (graph, text) =
            (states_after.and_then(|_| run.graph(reduction.after())), extras.write(reduction.after(), Format::Soj));
        Some(Minimized {
            states_before,
            states_after,
            transitions_before,
            transitions_after,
            keeps: reduction.keeps(),
            graph: graph.unwrap_or_default(),
            text,
            map: run.state_map(&reduction).unwrap_or_default(),
            diagnostics: Vec::new(),
        })
    });
    to_js(&Minimized { diagnostics: report.diagnostics, ..minimized })
}

#[wasm_bindgen]
pub fn measure(
    input: &JsValue,
    process: Option<String>,
    goal: String,
    measuring: Ts<Measuring>,
    options: Ts<Options>,
    progress: Option<Function>,
) -> Js<Measured> {
    let (Measuring { within, only, schedulers, steps }, mut query) = (measuring.to_rust()?, MeasureQuery::new(goal));
    (query.within, query.only, query.schedulers, query.steps) = (within, only, schedulers.unwrap_or_default(), steps);
    let (measures, report) = with_source(input, options.to_rust()?, progress, |run, source| {
        let model = run.load_for(source, process.as_deref(), ReadingPurpose::Goal(&query.goal))?;
        run.measure(&model, &query)
    });
    to_json_js(&Measured { measures, diagnostics: report.diagnostics })
}

#[wasm_bindgen]
pub fn evaluate(
    input: &JsValue,
    process: Option<String>,
    evaluating: Ts<Evaluating>,
    properties: &JsValue,
    options: Ts<Options>,
    progress: Option<Function>,
) -> Js<Evaluated> {
    let Evaluating { formulas, per_state, schedulers, steps } = evaluating.to_rust()?;
    let mut query = EvalQuery::new(formulas);
    (query.per_state, query.schedulers, query.steps) = (per_state, schedulers.unwrap_or_default(), steps);
    let (values, report) = with_source(input, options.to_rust()?, progress, |run, source| {
        if !properties.is_undefined() {
            query.properties = Some(decoded("properties", properties, run)?);
        }
        let model = run.load_for(source, process.as_deref(), ReadingPurpose::Properties)?;
        run.eval(&model, &query)
    });
    to_json_js(&Evaluated { values, diagnostics: report.diagnostics })
}

#[wasm_bindgen]
pub fn solve(
    input: &JsValue,
    left: String,
    right: String,
    unknown: String,
    relation: Ts<Relation>,
    options: Ts<Options>,
    progress: Option<Function>,
) -> Js<Solved> {
    let relation = relation.to_rust()?;
    let (solutions, report) = with_source(input, options.to_rust()?, progress, |run, source| {
        let [left, right] = [left, right].map(|process| run.load(source, Some(&process)));
        run.solve(&left?, &right?, &unknown, relation)
    });
    to_js(&Solved { solutions, diagnostics: report.diagnostics })
}
