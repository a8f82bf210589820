//! Reads the text of an exercise, and splits it into what is given and what the reader starts from.

use crate::rules::{ExerciseRules, without_options};
use serde::Serialize;
use sojourn::{Case, Model, Run, Source, Verdict, file_kind};
use sojourn_base::collections::Set;
use sojourn_base::question::Relation;
use sojourn_base::text::{RawDiagnostic, quoted};
use sojourn_formats::FileKind;
use sojourn_language::{self as language, ANSWER, Body, Given, Hiding, Item, Program};
use std::rc::Rc;

pub struct Exercise {
    pub view: ExerciseView,
    pub target: Model,
    pub program: Rc<Program>,
    pub given: Rc<Given>,
    /// Whether feedback is only right or wrong: the target is secret, and the author has not asked for explanations.
    pub is_silent: bool,
}

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ExerciseView {
    pub target: String,
    /// The target's name as shown to the reader. A secret target such as `a . b . 0` is called `Target`.
    pub title: String,
    pub relation: Relation,
    pub max_states: Option<usize>,
    pub secret: bool,
    /// The text that the reader sees, and cannot change.
    given: String,
    /// The text that the reader starts from.
    starter: String,
}

impl Exercise {
    /// `None` if the run has got an error that says why.
    pub fn new(source: &Source, rules: ExerciseRules, run: &mut Run) -> Option<Exercise> {
        let mut diagnostics = Vec::new();
        let read = Exercise::read(source.text(), rules, run, &mut diagnostics);
        let exercise = read.map_err(|error| diagnostics.extend(error)).ok();
        run.note(diagnostics, source);
        exercise
    }

    fn read(
        text: &str,
        rules: ExerciseRules,
        run: &mut Run,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<Exercise, Option<RawDiagnostic>> {
        require_language(text, "an exercise")?;
        let ExerciseRules { target, relation, max_states, secret, explains } = rules.completed_from(text, diagnostics);
        if max_states == Some(0) {
            return Err(Some(RawDiagnostic::error(None, "`max-states` must be at least 1")));
        }
        let title = match target {
            Some(target) => target.trim().to_owned(),
            None => only_model(text, diagnostics).ok_or_else(|| {
                let error = RawDiagnostic::error(None, "the exercise does not say which process is its target");
                error.hint("add a line such as `#| target: Spec`")
            })?,
        };
        let mut found = Vec::new();
        let program = language::parse(text, &[&title], &mut found);
        // The text to start from may have gaps to fill in, as in `Answer = rate(?) . 0`.
        let answer = program.answer().map(|(item, _)| item);
        found.retain(|it| answer.is_none() || it.place.and_then(|place| program.item_at(place)) != answer);
        diagnostics.append(&mut found);
        let body = program.extras[0].filter(|_| !diagnostics.iter().any(RawDiagnostic::is_error)).ok_or(None)?;

        let (given, starter) = parts(&program, body)?;
        let target =
            Model::new(title.clone(), run.build(&program, body, Hiding::Now, diagnostics).ok_or(None)?.network);
        let relation = relation.unwrap_or(Relation::Eds);
        if relation.needs_fixed_delays()
            && let Some(case) = Case::of_models([&target; 2], Some(relation), diagnostics).pop()
            && run.decide(&case, diagnostics).verdict == Verdict::NotApplicable
        {
            return Err(None);
        }
        let (secret, is_name) = (secret == Some(true), program.called_by(body).contains(&*title));
        let shown = if secret && !is_name { "Target".into() } else { title.clone() };
        let view = ExerciseView { target: title, title: shown, relation, max_states, secret, given, starter };
        let processes = program.syntax.definitions.iter().map(|definition| definition.word.name.clone());
        let is_silent = secret && explains != Some(true);
        // Withhold a silent exercise's constants: an answer that guessed a name would show the value in its graph.
        let starts_with = program.needs(answer, &program.called_by(body));
        let mut values = (*program.values).clone();
        for (at, constant) in program.syntax.constants.iter().enumerate() {
            if is_silent && !starts_with.contains(&Item::Constant(at)) {
                values.remove(&constant.word.name);
            }
        }
        let given = Given {
            values,
            processes: processes.filter(|name| &**name != ANSWER).collect(),
            targets: program.called_by(body),
            actions: program.syntax.actions().filter(|_| !is_silent).cloned().collect(),
        };
        Ok(Exercise { view, target, program, given: Rc::new(given), is_silent })
    }
}

pub fn require_language(text: &str, what: &str) -> Result<(), RawDiagnostic> {
    if text.contains("</sojourn-exercise>") {
        let error = RawDiagnostic::error(None, format!("this is HTML, but {what} is a `.soj` text"));
        return Err(error.hint("save the text between the tags, and write each attribute as in `#| target: Spec`"));
    }
    match file_kind(text)? {
        FileKind::Soj => Ok(()),
        FileKind::Foreign(_) | FileKind::Guarded => {
            Err(RawDiagnostic::error(None, format!("this is another tool's model, but {what} is a `.soj` text")))
        }
    }
}

/// The only outermost process other than `Answer`. Failing that, the text's errors are reported as a likely cause.
fn only_model(text: &str, diagnostics: &mut Vec<RawDiagnostic>) -> Option<String> {
    let mut mistakes = Vec::new();
    let program = language::parse(text, &[], &mut mistakes);
    let definitions = program.syntax.definitions.iter().zip(program.outermost_definitions());
    let mut models = definitions.filter(|(definition, is_model)| *is_model && &*definition.word.name != ANSWER);
    match (models.next(), models.next()) {
        (Some((only, _)), None) => Some(only.word.name.to_string()),
        _ => {
            diagnostics.append(&mut mistakes);
            None
        }
    }
}

/// The given text, and the one to start from. A process that both sides use stands in both.
fn parts(program: &Program, target: Body) -> Result<(String, String), RawDiagnostic> {
    let (of_target, answer) = (program.needs_of(target), program.answer());
    if let Some((item, definition)) = answer
        && of_target.contains(&item)
    {
        let message = format!("the target uses {}, which is the reader's to define", quoted(ANSWER));
        return Err(RawDiagnostic::error(definition.word.place, message).hint("give this process another name"));
    }
    let of_answer = program.needs(answer.map(|(item, _)| item), &program.called_by(target));
    let others = program.items().filter(|item| *item != Item::Other && !of_answer.contains(item));
    let shown = program.needs(others.chain(of_target), &Set::from_iter([ANSWER.into()]));
    let given = program.excerpt(|item| shown.contains(&item));
    let is_given_constant = |item| matches!(item, Item::Constant(_)) && shown.contains(&item);
    let starter = match answer {
        Some(_) => program.excerpt(|item| of_answer.contains(&item) && !is_given_constant(item)),
        None => format!("{ANSWER} = 0"),
    };
    Ok((without_options(&given), without_options(&starter)))
}

/// What a process needs of a text, and nothing else. `None` if the process has a mistake.
pub fn excerpt(text: &str, process: &str) -> Option<String> {
    let program = language::parse(text, &[process], &mut Vec::new());
    let needed = program.needs_of(program.extras[0]?);
    Some(without_options(&program.excerpt(|item| needed.contains(&item))))
}
