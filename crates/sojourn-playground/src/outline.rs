//! What the editor shows of a text: verdicts, diagnostics, constants and names.

use crate::measures::FigureView;
use crate::models::{Models, page_run};
use crate::reduction::is_generated;
use serde::{Deserialize, Serialize};
use sojourn::{Case, Comparison, Diagnostic, Location, Operands, Run, Source, family_of};
use sojourn_base::budget::allowance;
use sojourn_base::number::{Fraction, Q};
use sojourn_base::question::{Question, Relation};
use sojourn_base::text::RawDiagnostic;
use sojourn_exercise::Exercise;
use sojourn_language::{Hiding, Program, Query, formula_text};
use tsify::Tsify;

/// Which queries to wait for. Those that end in `for all` are always left pending.
#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Patience {
    /// Those that take only a moment. The others are left pending.
    Quick,
    All,
}

#[derive(Clone, Default, Serialize, Tsify)]
pub struct Outline {
    queries: Vec<QueryView>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) constants: Vec<ConstantView>,
    processes: Vec<ProcessView>,
    /// How many more processes the text defines.
    unlisted: usize,
    actions: Vec<String>,
    /// The numbers that the text writes as `0.7`, and those that it writes as `7/10`.
    pub(crate) decimals: Vec<Fraction>,
    fractions: Vec<Fraction>,
    /// Present if the text is in PRISM's language or in JANI.
    pub(crate) sections: Option<Vec<SectionView>>,
}

#[derive(Clone, Serialize, Tsify)]
pub struct QueryView {
    place: Option<Location>,
    question: Question<String>,
    /// The constants after its `for all`, if it ends in one.
    claim: Option<Vec<String>>,
    /// Absent while the query is pending, and empty if an error spoils it or it is about a property.
    results: Option<Vec<Comparison>>,
    /// Present if it is about a property or a formula. Absent after an error, too.
    value: Option<LineValue>,
}

#[derive(Clone, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LineValue {
    text: String,
    /// For a formula: the number behind a truth value, and the relations whose formula it is.
    compared: Option<String>,
    kept_by: Option<Vec<Relation>>,
    /// For a formula: its text with all names spelt out.
    formula: Option<String>,
}

/// What a query comes to.
#[derive(Default)]
struct QueryAnswer {
    results: Vec<Comparison>,
    value: Option<LineValue>,
}

#[derive(Clone, Serialize, Tsify)]
pub struct ConstantView {
    pub(crate) name: String,
    /// As a text would write it.
    pub(crate) value: String,
    /// Where its value stands, unless that depends on other constants.
    pub(crate) literal: Option<Location>,
    /// Whether the text uses it as a probability.
    pub(crate) probability: bool,
}

#[derive(Clone, Serialize, Tsify)]
pub struct ProcessView {
    name: String,
    parameters: Vec<String>,
    /// Whether it is a model of its own, and not a piece of another.
    outermost: bool,
}

/// What the page needs to add an option line to one model in PRISM's language or in JANI.
#[derive(Clone, Serialize, Tsify)]
pub struct SectionView {
    pub(crate) name: String,
    /// Where its text starts, in UTF-16 units.
    pub(crate) start: usize,
    /// The constants that it cannot do without, and that have no value, each with its type.
    pub(crate) missing: Vec<(String, String)>,
    /// The model's labels, if it has no line `//| labels:` and so keeps them all.
    pub(crate) unlisted: Vec<String>,
}

/// The queries of a text that end in `for all`.
#[derive(Serialize, Tsify)]
pub struct Claims {
    /// The results of each query of the outline; empty for a query without `for all`.
    results: Vec<Vec<Comparison>>,
    /// All diagnostics of these queries, including the errors that show only with parameters.
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn claims(text: &str, mut run: Run) -> Claims {
    let (models, mut diagnostics) = (Models::read(text, None, &mut Vec::new()), Vec::new());
    let mut claim = |query: &Query| {
        let Some(family) = family_of(&models.program, query) else { return Vec::new() };
        let decide =
            |case: &Case, run: &mut Run, diagnostics: &mut Vec<_>| Some(run.claim(case, &family, diagnostics)?.0);
        results_by(decide, &models, query, &mut run, &mut diagnostics)
    };
    let results = models.program.syntax.queries.iter().map(&mut claim).collect();
    run.note(diagnostics, &models.source);
    Claims { results, diagnostics: run.report(Vec::new()).diagnostics }
}

/// Reads a text and runs its queries.
pub(crate) fn outline(text: &str, exercise: Option<&Exercise>, patience: Patience, mut run: Run) -> (Outline, Models) {
    let mut diagnostics = Vec::new();
    let mut models = Models::read(text, exercise, &mut diagnostics);
    let (mut queries, mut quick_steps) = (Vec::new(), allowance::PAGE_QUICK_QUERIES);
    for query in &models.program.syntax.queries {
        let answer = match patience {
            _ if query.for_all.is_some() => None,
            Patience::Quick => quick_answer(&models, query, &mut quick_steps, &mut run, &mut diagnostics),
            Patience::All => Some(answer(&models, query, &mut run, &mut diagnostics)),
        };
        let (results, value) = answer.map(|QueryAnswer { results, value }| (results, value)).unzip();
        models.results.extend(results.iter().flatten().cloned());
        let question = query.question.map(|body| body.place.text(text).to_owned());
        queries.push(QueryView {
            place: models.source.locate(query.place),
            question,
            claim: query.for_all.as_ref().map(|it| it.parameters.iter().map(|word| word.name.to_string()).collect()),
            results,
            value: value.flatten(),
        });
    }
    run.note(diagnostics, &models.source);
    let mut outline = Outline::new(&models.program, &models.source, queries, run.report(Vec::new()).diagnostics);
    outline.add_words(&models.program);
    if let Some(exercise) = exercise.filter(|exercise| !exercise.view.secret) {
        outline.add_words(&exercise.program);
    }
    (outline, models)
}

fn answer(models: &Models, query: &Query, run: &mut Run, diagnostics: &mut Vec<RawDiagnostic>) -> QueryAnswer {
    if let Question::Property { .. } = query.question {
        let evaluation = run.check_property(&models.program, query, &models.source, diagnostics).unwrap_or_default();
        let undecided = evaluation.reason.filter(|reason| reason.starts_with("undecided"));
        let (text, kept_by) = (evaluation.value.as_ref().map(FigureView::in_a_line).or(undecided), evaluation.kept_by);
        let compared = evaluation.compared.as_ref().map(FigureView::in_a_line);
        let read = |place| models.program.formulas.read(&models.program.text, place, &mut Vec::new()).ok();
        let formula = query.formula.filter(|_| kept_by.is_some()).and_then(read).map(|it| formula_text(&it.formula));
        let value = text.map(|text| LineValue { text, compared, kept_by, formula });
        return QueryAnswer { value, results: Vec::new() };
    }
    let decide = |case: &Case, run: &mut Run, diagnostics: &mut Vec<_>| Some(run.decide(case, diagnostics));
    QueryAnswer { results: results_by(decide, models, query, run, diagnostics), ..QueryAnswer::default() }
}

/// `decide` gives the verdict of a case, or `None` after a mistake.
fn results_by(
    decide: impl Fn(&Case, &mut Run, &mut Vec<RawDiagnostic>) -> Option<Comparison>,
    models: &Models,
    query: &Query,
    run: &mut Run,
    diagnostics: &mut Vec<RawDiagnostic>,
) -> Vec<Comparison> {
    let Some(question) = Operands::new(&models.program, Hiding::Now).build(query, run, diagnostics) else {
        return Vec::new();
    };
    let cases = Case::of_query(&question, query.place, diagnostics);
    let results = cases.iter().map_while(|case| decide(case, run, diagnostics));
    results.map(|result| result.placed(query.place, &models.source)).collect()
}

/// The answer to a query, if it is quick. The steps that it takes are deducted from `left`.
fn quick_answer(
    models: &Models,
    query: &Query,
    left: &mut u64,
    whole: &mut Run,
    diagnostics: &mut Vec<RawDiagnostic>,
) -> Option<QueryAnswer> {
    let allowed = allowance::PAGE_QUICK_QUERY.min(*left);
    if allowed == 0 {
        return None;
    }
    let go_on = |steps| steps < allowed;
    let (mut run, mut found) = (page_run(&go_on), Vec::new());
    let answer = answer(models, query, &mut run, &mut found);
    *left = left.saturating_sub(run.meter.used());
    if run.meter.used() >= allowed {
        return None;
    }
    diagnostics.append(&mut found);
    whole.diagnostics.append(&mut run.diagnostics);
    Some(answer)
}

impl Outline {
    /// A generated file may define a hundred thousand names, and no list on a page is of use at that length.
    pub(crate) const MOST_NAMES: usize = 300;

    pub(crate) fn add_model(&mut self, name: &str) {
        self.processes.push(ProcessView { name: name.into(), parameters: Vec::new(), outermost: true });
    }

    fn new(program: &Program, source: &Source, queries: Vec<QueryView>, diagnostics: Vec<Diagnostic>) -> Outline {
        let probabilities = program.probabilities();
        let constants = program.syntax.constants.iter().take(Outline::MOST_NAMES).filter_map(|constant| {
            let (name, expression) = (&constant.word.name, constant.expression.as_ref()?);
            let literal = source.locate(expression.place).filter(|_| expression.words().is_empty());
            let (value, probability) = (program.values.get(name)?.to_string(), probabilities.contains(name));
            Some(ConstantView { name: name.to_string(), value, literal, probability })
        });
        let definitions = program.syntax.definitions.iter().zip(program.outermost_definitions());
        let mut definitions = definitions.filter(|(definition, _)| !is_generated(&definition.word.name));
        let processes = definitions.by_ref().take(Outline::MOST_NAMES).map(|(definition, outermost)| ProcessView {
            outermost,
            name: definition.word.name.to_string(),
            parameters: definition.parameters.iter().map(|parameter| parameter.name.to_string()).collect(),
        });
        Outline {
            queries,
            diagnostics,
            constants: constants.collect(),
            processes: processes.collect(),
            unlisted: definitions.count(),
            ..Outline::default()
        }
    }

    /// Adds the actions of a text, and its ways to write numbers.
    fn add_words(&mut self, program: &Program) {
        self.actions.extend(program.actions.iter().take(Outline::MOST_NAMES).map(|name| name.to_string()));
        let spellings = program.spellings();
        self.decimals.extend(spellings.decimals.iter().take(Outline::MOST_NAMES).map(Q::fraction));
        self.fractions.extend(spellings.fractions.iter().take(Outline::MOST_NAMES).map(Q::fraction));
    }
}
