//! Grades one answer. No state is kept between answers, so one cannot affect another.

use crate::bypass::bypass;
use crate::setting::{Exercise, require_language};
use serde::Serialize;
use sojourn::{Case, Comparison, Diagnostic, Explanation, Model, Options, Run, Source, Verdict};
use sojourn_base::automaton::{Component, Name, Names, Network, Product, State};
use sojourn_base::budget::{allowance, grouped};
use sojourn_base::text::{RawDiagnostic, Severity, quoted};
use sojourn_language::{self as language, ANSWER, Hiding};
use sojourn_relations::evidence::Counterexample;
use std::rc::Rc;

/// Building an answer stops at this many states, or at the exercise's own bound if that is larger.
const MOST_STATES: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum GradeOutcome {
    Correct,
    /// It does not behave like the target.
    Different,
    /// It is a formula that has one value on both models.
    Alike,
    /// It has more states than the exercise allows, however it behaves. Or it is a right formula, but too long.
    TooLarge,
    /// It is no model that can be compared with the target, or no formula of the relation.
    Mistake,
    Undecided,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Grade {
    pub outcome: GradeOutcome,
    /// Those of the reader's part, if there is a context. Absent after a mistake, and where counting was given up.
    pub states: Option<usize>,
    /// The verdict or the bound, in a sentence. Names stand in backticks.
    pub feedback: String,
    /// Why the two differ, if they do.
    pub explanation: Option<String>,
    /// If the answer is a formula: its size, and its text with all names spelt out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
}

impl Grade {
    pub(crate) fn new(outcome: GradeOutcome, feedback: String) -> Grade {
        Grade { outcome, states: None, feedback, explanation: None, size: None, formula: None }
    }

    /// What the feedback on a wrong answer adds, if its text has a warning.
    pub(crate) fn clue(warning: Option<&Diagnostic>) -> String {
        warning.map_or(String::new(), |warning| format!(" {}", told("There is a warning", warning)))
    }

    /// The grade of an answer that these diagnostics reject.
    pub fn mistake(diagnostics: &[Diagnostic]) -> Grade {
        let error = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        let feedback = error.map_or("The answer has a mistake.".into(), |error| told("There is a mistake", error));
        Grade::new(GradeOutcome::Mistake, feedback)
    }
}

/// A diagnostic as a sentence.
fn told(opening: &str, diagnostic: &Diagnostic) -> String {
    let line = diagnostic.location.map_or(String::new(), |location| format!(" in line {}", location.line));
    let hint = diagnostic.hint.as_ref().map_or(String::new(), |hint| format!("; {hint}"));
    let stop = if hint.ends_with('?') { "" } else { "." };
    format!("{opening}{line}: {}{hint}{stop}", diagnostic.message)
}

/// Numbers states instead of naming them, since a state's name is its term and would reveal a secret target.
struct Nameless(Rc<dyn Names>);

impl Names for Nameless {
    fn name(&self, state: State) -> String {
        format!("state {}", state.0)
    }

    fn writes_delay(&self, state: State) -> bool {
        self.0.writes_delay(state)
    }
}

impl Exercise {
    /// `budget` is for the verdict, and `progress` as for [`Run::with_progress`].
    pub fn grade(&self, answer: &Source, budget: u64, progress: &dyn Fn(u64) -> bool) -> Grade {
        if let Some(against) = &self.against {
            return self.grade_formula(against, answer, budget, progress);
        }
        let most = MOST_STATES.max(self.view.max_states.unwrap_or(0));
        let mut run = Run::with_fixed_options(options(|it| it.max_states = most), progress);
        let Some((model, entries)) = self.load_answer(answer, &mut run) else {
            return Grade::mistake(&run.report(Vec::new()).diagnostics);
        };
        let counted = match self.view.fill {
            Some(_) => self.count_part(answer, &entries, most, &mut run),
            None => Some(count(&model.network, most, &mut run)),
        };
        // Without a bound, a part may be endless by itself.
        let Some((found, is_whole)) = counted.or(self.view.max_states.is_none().then_some((0, false))) else {
            return Grade::mistake(&run.report(Vec::new()).diagnostics);
        };
        let own = quoted(self.view.fill.as_deref().unwrap_or(ANSWER));
        if let Some([shown, hidden]) =
            self.bypass(&model, &mut Run::with_fixed_options(options(|it| it.max_states = most), progress))
        {
            let feedback = format!(
                "{own} gets round its context: it joins in {}, but in none of the hidden actions, such as {}.",
                quoted(&shown),
                quoted(&hidden)
            );
            return Grade::new(GradeOutcome::Mistake, feedback);
        }
        let passed = self.view.max_states.filter(|&bound| found > bound);
        if let Some(bound) = passed.filter(|_| !is_whole) {
            let feedback = format!("{own} has far more than the {} allowed.", states(bound));
            return Grade::new(GradeOutcome::TooLarge, feedback);
        }

        let warning = run.report(Vec::new()).diagnostics.into_iter().find(|it| it.severity == Severity::Warning);

        let mut run = Run::with_fixed_options(options(|it| it.budget = budget), progress);
        let Some((result, explanation)) = self.compare(&model, &mut run) else {
            if self.is_silent {
                let feedback = format!("`{ANSWER}` cannot be compared with {}.", quoted(&self.view.title));
                return Grade::new(GradeOutcome::Mistake, feedback);
            }
            return Grade::mistake(&run.report(Vec::new()).diagnostics);
        };
        let (outcome, feedback) = match (result.verdict, passed) {
            (_, Some(bound)) => {
                let size = format!("{own} has {}, but may have at most {}.", states(found), grouped(bound as u64));
                let subject = if self.view.fill.is_some() { quoted(ANSWER) } else { "It".into() };
                (GradeOutcome::TooLarge, format!("{size} {}", self.standing(&result, &subject)))
            }
            (Verdict::Equivalent, None) if !is_whole && self.view.max_states.is_some() => {
                (GradeOutcome::Undecided, format!("The states of {own} could not all be counted."))
            }
            (Verdict::Equivalent, None) => (GradeOutcome::Correct, self.standing(&result, &quoted(ANSWER))),
            (Verdict::Different, None) => {
                (GradeOutcome::Different, self.standing(&result, &quoted(ANSWER)) + &Grade::clue(warning.as_ref()))
            }
            _ => (GradeOutcome::Undecided, self.standing(&result, &quoted(ANSWER))),
        };
        Grade { states: is_whole.then_some(found), explanation, ..Grade::new(outcome, feedback) }
    }

    /// The whole answer, and the calls by which its context starts the reader's part.
    fn load_answer(&self, answer: &Source, run: &mut Run) -> Option<(Model, Vec<String>)> {
        let mut diagnostics = Vec::from_iter(require_language(answer.text(), "an answer").err());
        let mut built = None;
        if diagnostics.is_empty() {
            let program = language::parse_given(answer.text(), &[], Some(&self.given), &mut diagnostics);
            if let Some(body) = program.definition(ANSWER).and_then(|(_, definition)| definition.body)
                && !diagnostics.iter().any(RawDiagnostic::is_error)
            {
                built = run.build(&program, body, Hiding::Now, &mut diagnostics);
            }
        }
        run.note(diagnostics, answer);
        built.map(|built| (Model::new(ANSWER.into(), built.network), built.entries))
    }

    /// See [`bypass`].
    fn bypass(&self, answer: &Model, run: &mut Run) -> Option<[Name; 2]> {
        let idle = Source::new("", format!("{} = 0", self.given.context.as_ref()?.head));
        let (context, _) = self.load_answer(&idle, run)?;
        bypass(&answer.network, &context.network, &self.target.network)
    }

    /// As [`count`], for the reader's part by itself. If the context starts it in several ways, the largest counts.
    fn count_part(&self, answer: &Source, entries: &[String], most: usize, run: &mut Run) -> Option<(usize, bool)> {
        let entries: Vec<&str> = entries.iter().map(String::as_str).collect();
        let program = language::parse_given(answer.text(), &entries, Some(&self.given), &mut Vec::new());
        let mut largest = 0;
        for &body in &program.extras {
            let mut diagnostics = Vec::new();
            let built = run.build(&program, body?, Hiding::Now, &mut diagnostics);
            run.note(diagnostics, answer);
            match count(&built?.network, most, run) {
                (found, true) => largest = largest.max(found),
                unfinished => return Some(unfinished),
            }
        }
        Some((largest, true))
    }

    /// The verdict, and the counterexample of a difference.
    fn compare(&self, answer: &Model, run: &mut Run) -> Option<(Comparison, Option<String>)> {
        let (target, mut diagnostics) = (self.target_to_tell_of(), Vec::new());
        let case = Case::of_models([&target, answer], Some(self.view.relation), &mut diagnostics).pop();
        let result = case.as_ref().map(|case| run.decide(case, &mut diagnostics));
        run.note(diagnostics, &Source::new("", ""));
        let (case, result) = case.zip(result).filter(|(_, result)| result.verdict != Verdict::NotApplicable)?;
        let mut counterexample = None;
        if result.verdict == Verdict::Different && !self.is_silent {
            let steps = allowance::WANTED_COUNTEREXAMPLE.min(run.options.budget);
            counterexample = run
                .meter
                .within(steps, |meter| Counterexample::of_roots(case.sides, case.relation, meter))
                .ok()
                .flatten();
        }
        Some((result, counterexample.map(|counterexample| Explanation::summary(&counterexample, &case.titles))))
    }

    fn target_to_tell_of(&self) -> Model {
        let mut network = self.target.network.clone();
        if self.view.secret {
            for Component { names, .. } in &mut network.components {
                *names = Rc::new(Nameless(Rc::clone(names)));
            }
        }
        Model::new(self.view.title.clone(), network)
    }

    fn standing(&self, result: &Comparison, subject: &str) -> String {
        let likeness = if result.known_as.is_some() {
            "weakly bisimilar, in Milner's sense,"
        } else {
            self.view.relation.adjective()
        };
        let target = quoted(&self.view.title);
        match (result.verdict, &result.reason) {
            (_, Some(_)) if self.is_silent => {
                format!("{subject} could not be compared with {target} within the budget.")
            }
            (_, Some(reason)) => format!("{subject} could not be compared with {target}: {reason}."),
            (Verdict::Equivalent, None) => format!("{subject} is {likeness} to {target}."),
            _ => format!("{subject} is not {likeness} to {target}."),
        }
    }
}

/// How many states were found among the first `most`, and whether those are all.
fn count(network: &Network, most: usize, run: &mut Run) -> (usize, bool) {
    let mut product = Product::new(network);
    product.start();
    let counted = run.meter.within(run.options.building_budget(), |meter| product.explore(most, meter));
    (product.found(), counted == Ok(true))
}

pub(crate) fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn states(count: usize) -> String {
    format!("{} state{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
