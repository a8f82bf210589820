//! Exercises in which the reader writes a formula that tells two models apart.

use crate::grade::{Grade, GradeOutcome, options};
use crate::setting::{Exercise, require_language};
use sojourn::{Model, Run, Source, for_formulas, misfit};
use sojourn_base::automaton::StateLabels;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::question::{Delays, Relation};
use sojourn_base::text::{RawDiagnostic, Severity, quoted, shortened};
use sojourn_language::{self as language, ANSWER, formula_text, opening_text};
use sojourn_logic::{Form, ModalFormula, Modality, ModelChecker, Unkept};
use sojourn_relations::evidence::Prose;

/// Feedback quotes so much of a formula.
const LONGEST_PART: usize = 60;

fn modalities_of(relation: Relation) -> &'static str {
    match relation.delays() {
        _ if !relation.abstracts_from_tau() => "`<a>`, `<rate(r)>` and `<a == p>`, and those of `weak`",
        Delays::OneByOne => "`<<a>>`, `<<tau>>` and `<<rate(r)>>`",
        Delays::Summed => "`<<a>>`, `<<tau>>`, `<<wait(t)>>` and `<<single rate(r)>>`",
        Delays::Fixed => "`<<a>>`, `<<tau>>` and `<<after(t)>>`",
    }
}

fn why_unkept(unkept: Unkept, relation: Relation) -> String {
    match unkept {
        Unkept::Modality(part) => {
            let advice = match part.form() {
                Form::Step(_, Modality::Strong(label), _) if !label.is_timed() => "Double its brackets".into(),
                _ => format!("Its modalities are {}, and their boxes", modalities_of(relation)),
            };
            let opening = shortened(&opening_text(part), LONGEST_PART);
            format!("`{relation}` does not keep `{opening}`: that can differ on equivalent models. {advice}.")
        }
        Unkept::Connective(part) => format!(
            "`{relation}` does not keep `{}` directly after a wait. Put `<<tau>>` before it.",
            shortened(&formula_text(part), LONGEST_PART)
        ),
    }
}

fn values(formula: &ModalFormula, [left, right]: [&Model; 2], meter: &mut Meter) -> Work<[Q; 2]> {
    let mut value = |Model { network, .. }: &Model| {
        let has_facts = network.state_labels == StateLabels::Facts;
        let network = for_formulas(network, has_facts, formula.minds_components(), meter)?;
        Ok(ModelChecker::new(&network).at_starts(formula, meter)?.remove(0))
    };
    Ok([value(left)?, value(right)?])
}

impl Exercise {
    pub(crate) fn grade_formula(
        &self,
        against: &Model,
        answer: &Source,
        budget: u64,
        progress: &dyn Fn(u64) -> bool,
    ) -> Grade {
        let (mut run, pair) = (Run::with_fixed_options(options(|_| {}), progress), [&self.target, against]);
        let Some(formula) = self.read_formula(answer, pair, &mut run) else {
            return Grade::mistake(&run.report(Vec::new()).diagnostics);
        };
        let (relation, size) = (self.view.relation, formula.size());
        let grade = |outcome, feedback| Grade {
            size: Some(size),
            formula: Some(formula_text(&formula)),
            ..Grade::new(outcome, feedback)
        };
        if let Some(unkept) = formula.unkept(relation) {
            return grade(GradeOutcome::Mistake, why_unkept(unkept, relation));
        }
        let values = match run.meter.within(budget, |meter| values(&formula, pair, meter)) {
            Ok(values) => values,
            Err(halt) => return grade(GradeOutcome::Undecided, format!("The formula has no value: {}.", halt.cause())),
        };
        let told = Prose::of_two_values(&values, &pair.map(|model| model.title.clone()));
        let diagnostics = run.report(Vec::new()).diagnostics;
        match self.view.max_size.filter(|&bound| size > bound) {
            _ if values[0] == values[1] => {
                let warning = diagnostics.iter().find(|it| it.severity == Severity::Warning);
                let feedback =
                    format!("The formula is {told}, so it does not tell them apart.{}", Grade::clue(warning));
                grade(GradeOutcome::Alike, feedback)
            }
            Some(bound) => grade(
                GradeOutcome::TooLarge,
                format!("The formula is {told}. But its size is {size}, and may be at most {bound}."),
            ),
            None => grade(GradeOutcome::Correct, format!("The formula is {told}.")),
        }
    }

    fn read_formula(&self, answer: &Source, pair: [&Model; 2], run: &mut Run) -> Option<ModalFormula> {
        let mut diagnostics = Vec::from_iter(require_language(answer.text(), "an answer").err());
        let mut formula = None;
        if diagnostics.is_empty() {
            let program = language::parse_given(answer.text(), &[], Some(&self.given), &mut diagnostics);
            formula = program.formulas.named(ANSWER).cloned();
        }
        let misfit = formula.as_ref().and_then(|it| pair.iter().find_map(|model| misfit(it, &model.network)));
        diagnostics.extend(misfit.map(|(message, hint)| RawDiagnostic::error(None, message).hint(hint)));
        let is_sound = !diagnostics.iter().any(RawDiagnostic::is_error);
        run.note(diagnostics, answer);
        formula.filter(|_| is_sound)
    }

    /// An answer of Sojourn's own, for the author of an exercise that asks for a formula.
    pub fn solution(&self, run: &mut Run) -> Option<String> {
        let result = run.compare(&self.target, self.against.as_ref()?, Some(self.view.relation)).pop()?;
        Some(result.explanation?.formula?.text)
    }
}

/// The error for an exercise whose two models no formula can tell apart.
pub(crate) fn no_difference([target, against]: [&Model; 2], relation: Relation) -> RawDiagnostic {
    let (target, against) = (quoted(&target.title), quoted(&against.title));
    RawDiagnostic::error(
        None,
        format!("{target} and {against} are {}, so no formula tells them apart", relation.adjective()),
    )
}
