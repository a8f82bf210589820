//! From questions to their results: the queries of a text, and two models compared directly.

use crate::{
    Case, Comparison, Evaluation, Model, Operands, Options, Report, Run, Source, Verdict, family_of, file_kind,
};
use sojourn_base::automaton::StateLabels;
use sojourn_base::budget::Halt;
use sojourn_base::question::{Question, Relation};
use sojourn_base::text::RawDiagnostic;
use sojourn_formats::FileKind;
use sojourn_language::{Hiding, Program, Query};
use sojourn_relations::{Decision, decide, settled};
use std::rc::Rc;

/// Runs the checks and asserts of a text in the model language, with the default options.
///
/// ```
/// let report = sojourn::check("assert rate(2) . rate(3) . 0 ~eds rate(6/5) . 0");
/// assert_eq!(report.results[0].verdict, sojourn::Verdict::Equivalent);
/// ```
pub fn check(text: &str) -> Report {
    let mut run = Run::new(Options::default());
    let results = run.check(&Source::new("", text));
    run.report(results)
}

impl Run<'_> {
    /// Runs the checks and asserts of a source in the model language. The values of its properties go to [`Run::report`].
    pub fn check(&mut self, source: &Source) -> Vec<Comparison> {
        let (mut diagnostics, mut results) = (Vec::new(), Vec::new());
        if let Some(program) = self.program_to_check(source, &mut diagnostics) {
            let mut operands = Operands::new(&program, Hiding::Later);
            for query in &program.syntax.queries {
                if let Question::Property { .. } = query.question {
                    let evaluation = self.check_property(&program, query, source, &mut diagnostics);
                    self.values.extend(evaluation);
                    continue;
                }
                let Some(question) = operands.build(query, self, &mut diagnostics) else { continue };
                let family = family_of(&program, query);
                for case in Case::of_query(&question, query.place, &mut diagnostics) {
                    let result = match &family {
                        None => Some(self.decide_and_explain(&case, &mut diagnostics)),
                        Some(family) => self.claim_and_support(&case, family, &mut diagnostics),
                    };
                    let Some(result) = result else { break };
                    results.push(result.placed(query.place, source));
                }
            }
        }
        self.note(diagnostics, source);
        results
    }

    /// The value of a line `check P |= φ` or `assert P |= φ`. `None` for another query, or after an error in the process.
    #[doc(hidden)]
    pub fn check_property(
        &mut self,
        program: &Rc<Program>,
        query: &Query,
        source: &Source,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Option<Evaluation> {
        let Question::Property { process, is_assert } = query.question else { return None };
        let network = self.build(program, process, Hiding::Now, diagnostics)?.network;
        let mut model = Model::new(process.place.text(&program.text).into(), network);
        model.process = Some((Rc::clone(program), process));
        self.evaluate_line(&model, source, query.formula?, is_assert)
    }

    fn program_to_check(&mut self, source: &Source, diagnostics: &mut Vec<RawDiagnostic>) -> Option<Rc<Program>> {
        let refusal = match file_kind(source.text()) {
            Ok(FileKind::Soj) => {
                let program = self.parse(source, &[], diagnostics);
                if program.syntax.queries.is_empty() && !diagnostics.iter().any(RawDiagnostic::is_error) {
                    let warning = RawDiagnostic::warning(None, "there is nothing to check");
                    diagnostics.push(warning.hint("add a line such as `check P, Q` or `assert P ~eds Q`"));
                }
                if !self.options.closed && self.options.labels.is_none() {
                    return Some(program);
                }
                RawDiagnostic::error(None, "`--closed` and `--labels` do not apply to checks and asserts")
                    .hint("use `hide` in the text, or `compare`")
            }
            Ok(FileKind::Foreign(_) | FileKind::Guarded) => {
                RawDiagnostic::error(None, "this is another tool's model, which has no checks or asserts")
                    .hint("use `compare`, `compose` or `minimize`")
            }
            Err(error) => error,
        };
        diagnostics.push(refusal);
        None
    }

    /// Compares two models under one relation, or under all four.
    pub fn compare(&mut self, left: &Model, right: &Model, relation: Option<Relation>) -> Vec<Comparison> {
        let mut diagnostics = Vec::new();
        if self.check_rewards(left).and(self.check_rewards(right)).is_none() {
            return Vec::new();
        }
        let [left, right] = &[(left, right), (right, left)].map(|(own, other)| {
            let mut own = own.clone();
            own.face(other.format, &self.options);
            own
        });
        let rooted = Model::rooted([left, right]);
        let cases =
            Case::of_models(rooted.as_ref().map_or([left, right], |pair| pair.each_ref()), relation, &mut diagnostics);
        let results: Vec<_> = cases.iter().map(|case| self.decide_and_explain(case, &mut diagnostics)).collect();
        self.note(diagnostics, &Source::new("", ""));
        results
    }

    /// The verdict alone.
    #[doc(hidden)]
    pub fn decide(&mut self, case: &Case, diagnostics: &mut Vec<RawDiagnostic>) -> Comparison {
        let decision = self.meter.within(self.options.budget, |meter| decide(case.sides, case.relation, meter));
        self.result(case, decision, diagnostics)
    }

    pub(crate) fn result(&self, case: &Case, decision: Decision, diagnostics: &mut Vec<RawDiagnostic>) -> Comparison {
        let mut result = Comparison::new(case.titles.clone(), case.relation, &decision);
        result.expected = case.claim.map(Verdict::of);
        if case.relation.needs_fixed_delays()
            && result.verdict.claim().is_some()
            && case.sides.iter().all(|side| side.is_milners())
        {
            result.known_as = Some("Milner's weak bisimilarity".into());
        }
        if let (Decision::Undecided(why), Some(reason)) = (&decision, &mut result.reason) {
            reason.extend(why.halt().remedy().filter(|_| self.has_options).map(|remedy| format!("; {remedy}")));
        }
        match decision {
            Decision::NotApplicable(..) if case.is_named => {
                diagnostics.extend(result.reason.clone().map(|why| RawDiagnostic::error(case.place, why)));
            }
            Decision::Undecided(reason)
                if matches!(reason.halt(), Halt::States(_) | Halt::Transitions(_) | Halt::Memory) =>
            {
                diagnostics.push(RawDiagnostic::from(reason.halt()).or_at(case.place));
            }
            _ => {}
        }
        result
    }

    fn decide_and_explain(&mut self, case: &Case, diagnostics: &mut Vec<RawDiagnostic>) -> Comparison {
        // The evidence and the verifier need the same networks as the verdict.
        match self.meter.within(self.options.building_budget(), |meter| settled(case.sides, case.relation, meter)) {
            Ok(None) => {}
            Ok(Some(sides)) => {
                let has_facts = case.sides.iter().any(|side| side.state_labels == StateLabels::Facts);
                let unmarked = case.unmarked.or(has_facts.then_some(case.sides));
                return self
                    .decide_and_explain(&Case { sides: sides.each_ref(), unmarked, ..case.clone() }, diagnostics);
            }
            Err(halt) => return self.result(case, Decision::Undecided(halt.into()), diagnostics),
        }
        let mut result = self.decide(case, diagnostics);
        if let Some(claim) = result.verdict.claim() {
            self.support(case, claim, &mut result, diagnostics);
        }
        result
    }
}
