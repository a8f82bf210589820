//! Reads the text of an exercise, and builds its target.

use crate::distinguishing::no_difference;
use crate::division::Division;
use crate::rules::ExerciseRules;
use serde::Serialize;
use sojourn::{Case, Model, Run, Source, Verdict, file_kind};
use sojourn_base::question::Relation;
use sojourn_base::text::RawDiagnostic;
use sojourn_formats::FileKind;
use sojourn_language::{self as language, ANSWER, Body, Given, Hiding, Item, Program};
use std::rc::Rc;

pub struct Exercise {
    pub view: ExerciseView,
    pub target: Model,
    /// Present if the reader writes a formula, which must tell the target from this.
    pub against: Option<Model>,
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
    /// The one definition that the reader writes, if that is not all of `Answer`.
    pub fill: Option<String>,
    /// Present if the reader writes a formula: the process to tell the target from.
    pub against: Option<String>,
    pub max_size: Option<usize>,
    pub relation: Relation,
    pub max_states: Option<usize>,
    pub secret: bool,
    /// The text that the reader sees, and cannot change. Of a secret exercise that is only the context.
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
        let rules = rules.completed_from(text, diagnostics);
        if let Some(conflict) = rules.conflict() {
            return Err(Some(RawDiagnostic::error(None, conflict)));
        }
        let ExerciseRules { target, fill, against, max_size, relation, max_states, secret, explains } = rules;
        let against = against.map(|title| title.trim().to_owned());
        let title = match target {
            Some(target) => target.trim().to_owned(),
            None => only_model(text, diagnostics).ok_or_else(|| {
                let error = RawDiagnostic::error(None, "the exercise does not say which process is its target");
                error.hint("add a line such as `#| target: Spec`")
            })?,
        };
        let mut found = Vec::new();
        let program =
            language::parse(text, &Vec::from_iter([&*title].into_iter().chain(against.as_deref())), &mut found);
        // The text to start from may have gaps to fill in, as in `Answer = rate(?) . 0`.
        let own = fill
            .as_deref()
            .and_then(|head| head.split('(').next())
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .unwrap_or(ANSWER);
        let may_have_gaps = |item: Item| match item {
            Item::Formula(_) => against.is_some(),
            _ => against.is_none() && program.definition(own).is_some_and(|(at, _)| item == Item::Definition(at)),
        };
        found.retain(|it| !it.place.and_then(|place| program.item_at(place)).is_some_and(may_have_gaps));
        diagnostics.append(&mut found);
        let bodies: Option<Vec<Body>> = program.extras.iter().copied().collect();
        let bodies = bodies.filter(|_| !diagnostics.iter().any(RawDiagnostic::is_error)).ok_or(None)?;

        let (body, secret, relation) = (bodies[0], secret == Some(true), relation.unwrap_or(Relation::Eds));
        let Division { given, starter, context, open } = match bodies.get(1) {
            Some(&other) => Division::for_formula(&program, [body, other]),
            None => Division::new(&program, body, own, secret)?,
        };
        let mut build = |title: &String, body| {
            run.build(&program, body, Hiding::Now, diagnostics).map(|built| Model::new(title.clone(), built.network))
        };
        let target = build(&title, body).ok_or(None)?;
        let other = against.as_ref().map(|title| build(title, bodies[1]).ok_or(None)).transpose()?;
        check_relation(&target, other.as_ref(), relation, run, diagnostics)?;
        let is_name = program.called_by(body).contains(&*title);
        let shown = if secret && !is_name { "Target".into() } else { title.clone() };
        let fill = context.as_ref().map(|context| context.fill.to_string());
        let view = ExerciseView {
            target: title,
            title: shown,
            fill,
            against,
            max_size,
            relation,
            max_states,
            secret,
            given,
            starter,
        };
        let processes = program.syntax.definitions.iter().map(|definition| definition.word.name.clone());
        let is_silent = secret && explains != Some(true);
        // Withhold a silent exercise's constants: an answer that guessed a name would show the value in its graph.
        let mut values = (*program.values).clone();
        for (at, constant) in program.syntax.constants.iter().enumerate() {
            if is_silent && !open.contains(&Item::Constant(at)) {
                values.remove(&constant.word.name);
            }
        }
        let given = Given {
            values,
            processes: processes.filter(|name| &**name != own).collect(),
            targets: program.called_by(body),
            actions: program.actions.iter().filter(|_| !is_silent).cloned().collect(),
            context,
            formula_scope: other.is_some().then(|| program.formulas.clone()),
        };
        Ok(Exercise { view, target, against: other, program, given: Rc::new(given), is_silent })
    }
}

/// The relation must apply to the target, and must not hold between it and the model that it is held `against`.
fn check_relation(
    target: &Model,
    against: Option<&Model>,
    relation: Relation,
    run: &mut Run,
    diagnostics: &mut Vec<RawDiagnostic>,
) -> Result<(), Option<RawDiagnostic>> {
    if against.is_none() && !relation.needs_fixed_delays() {
        return Ok(());
    }
    let pair = [target, against.unwrap_or(target)];
    let case = Case::of_models(pair, Some(relation), diagnostics).pop().ok_or(None)?;
    match run.decide(&case, diagnostics).verdict {
        Verdict::NotApplicable => Err(None),
        Verdict::Equivalent if against.is_some() => Err(Some(no_difference(pair, relation))),
        _ => Ok(()),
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
