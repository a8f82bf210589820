//! Answering checks, asserts and comparisons, with their evidence.

use super::{Comparison, Evidence, Explanation, Model, Run, Source, Verdict};
use crate::automaton::Network;
use crate::budget::{Halt, allowance};
use crate::evidence::{Study, prove, verify};
use crate::formats::{FileKind, recognise};
use crate::language::{self, Clocks, Program, Query};
use crate::question::{Claim, Relation};
use crate::relations::{Decision, Pair, decide};
use crate::text::{Place, RawDiagnostic, quoted};
use std::rc::Rc;

impl Run<'_> {
    /// Runs the checks and asserts of a source in the model language.
    pub fn check(&mut self, source: &Source) -> Vec<Comparison> {
        let (mut diagnostics, mut results) = (Vec::new(), Vec::new());
        match recognise(source.text()) {
            Ok(FileKind::Soj) => {
                let program = Program::parse(source.text(), &[], &mut diagnostics);
                if program.syntax.queries.is_empty() && !diagnostics.iter().any(RawDiagnostic::is_error) {
                    let warning = RawDiagnostic::warning(None, "there is nothing to check");
                    diagnostics.push(warning.hint("add a line such as `check P, Q` or `assert P ~eds Q`"));
                }
                if self.options.closed || self.options.labels.is_some() {
                    let refusal =
                        RawDiagnostic::error(None, "`--closed` and `--labels` do not apply to checks and asserts");
                    diagnostics.push(refusal.hint("use `hide` in the text, or `compare`"));
                } else {
                    results = self.run_queries(&program, &program.syntax.queries, source, &mut diagnostics);
                }
            }
            Ok(FileKind::Foreign(_)) => diagnostics.push(
                RawDiagnostic::error(None, "this is another tool's model, which has no checks or asserts")
                    .hint("use `compare`, `compose` or `minimize`"),
            ),
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
        self.note(diagnostics, source);
        results
    }

    pub(crate) fn run_queries(
        &mut self,
        program: &Rc<Program>,
        queries: &[Query],
        source: &Source,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Vec<Comparison> {
        // Neighbouring queries tend to be about the same processes.
        let (mut results, mut previous) = (Vec::new(), Vec::<(&str, Option<language::Built>)>::new());
        for query @ Query { place, sides, .. } in queries {
            let texts = sides.map(|side| side.place.text(&program.text));
            previous.retain(|(text, _)| texts.contains(text));
            let models = [0, 1].map(|side| {
                let known = previous.iter().position(|(text, _)| *text == texts[side]).unwrap_or_else(|| {
                    previous.push((texts[side], self.build(program, sides[side], diagnostics)));
                    previous.len() - 1
                });
                previous[known].1.clone()
            });
            let [Some(left), Some(right)] = models else { continue };
            if let Some(clash) = Clocks::clash([&left, &right].map(|built| (&built.network, built.clocks))) {
                diagnostics.push(clash);
                continue;
            }
            let line = source.locate(*place).map_or(0, |location| location.line);
            let file = Some(source.name().to_owned()).filter(|name| !name.is_empty());
            let question = Question {
                sides: [&left.network, &right.network],
                titles: texts.map(String::from),
                place: Some(*place),
            };
            let (relation, holds) = query.claim.unzip();
            let answers = self.answer(&question, relation, holds.map(Verdict::of), diagnostics);
            results.extend(answers.into_iter().map(|result| Comparison { file: file.clone(), line, ..result }));
        }
        results
    }

    /// Compares two models under one relation, or under all four.
    pub fn compare(&mut self, left: &Model, right: &Model, relation: Option<Relation>) -> Vec<Comparison> {
        let (mut diagnostics, mut results) = (Vec::new(), Vec::new());
        for model in [left, right].into_iter().filter(|model| model.network.automata().any(|a| a.initial.len() > 1)) {
            diagnostics.push(RawDiagnostic::error(
                None,
                format!("{} has several initial states, and a comparison needs one", quoted(&model.title)),
            ));
        }
        if (left.is_flattened || right.is_flattened) && relation.is_none_or(|named| named == Relation::Eds) {
            let warning = RawDiagnostic::warning(
                None,
                "a network that is made one automaton loses its components, which changes `eds`",
            );
            diagnostics.push(warning.hint("`--closed` does that, as `hide` does"));
        }
        let sides = [&left.network, &right.network];
        diagnostics.extend(Clocks::clash(sides.map(|network| (network, Clocks::default()))));
        if !diagnostics.iter().any(RawDiagnostic::is_error) {
            let question = Question { sides, titles: [left.title.clone(), right.title.clone()], place: None };
            results = self.answer(&question, relation, None, &mut diagnostics);
        }
        self.note(diagnostics, &Source::new("", ""));
        results
    }

    fn answer(
        &mut self,
        question: &Question,
        named: Option<Relation>,
        expected: Option<Verdict>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Vec<Comparison> {
        let relations = Relation::ALL.into_iter().filter(|&relation| named.is_none_or(|named| named == relation));
        let one = |relation| {
            let decision = self.meter.within(self.options.budget, |meter| decide(question.sides, relation, meter));
            let mut result = Comparison { expected, ..Comparison::new(question.titles.clone(), relation, &decision) };
            match decision {
                Decision::NotApplicable(..) if named.is_some() => {
                    diagnostics.extend(result.reason.clone().map(|why| RawDiagnostic::error(question.place, why)))
                }
                Decision::Undecided(reason) if matches!(reason.halt(), Halt::States(_) | Halt::Transitions(_)) => {
                    diagnostics.push(RawDiagnostic::from(reason.halt()).or_at(question.place));
                }
                Decision::Equivalent | Decision::Different => {
                    self.attach.into_iter().for_each(|attach| attach(self, question, &mut result, diagnostics))
                }
                _ => {}
            }
            result
        };
        relations.map(one).collect()
    }

    pub(crate) fn add_evidence(
        run: &mut Run,
        question: &Question,
        result: &mut Comparison,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) {
        let Question { sides, titles, place } = question;
        let (relation, differ, budget) = (result.relation, result.verdict == Verdict::Different, run.options.budget);
        let claim = if differ { Claim::Different } else { Claim::Equivalent };
        let effort = match result.expected {
            _ if run.options.evidence => budget,
            Some(Verdict::Different) => allowance::EXPECTED_STORY,
            _ => allowance::WANTED_STORY,
        };
        let mut beyond = |what: &str, halt: Halt| {
            let cause = halt.cause();
            let warning =
                RawDiagnostic::warning(*place, format!("the `{relation}` verdict stands, but {what}: {cause}"));
            diagnostics.push(warning.hint_if_any(halt.remedy()));
        };
        if run.options.evidence || differ {
            let told = run.meter.within(effort.min(budget), |meter| {
                let mut study = Study::new(*sides, relation, claim, Default::default(), meter)?;
                if differ {
                    result.explanation = Some(Explanation::new(&mut study, titles, meter)?);
                } else {
                    result.evidence = Some(Evidence::new(&mut study, titles, meter)?);
                }
                Ok(())
            });
            told.err().filter(|_| run.options.evidence).into_iter().for_each(|halt| beyond("has no evidence", halt));
        }
        if run.options.verify {
            let pair = Pair::new(*sides);
            let checked =
                run.meter.within(budget, |meter| verify(pair, relation, claim, &prove(pair, relation, meter)?, meter));
            result.verified = Some(checked == Ok(Ok(())));
            match checked {
                Ok(Ok(())) => {}
                Ok(Err(objection)) => diagnostics.push(
                    RawDiagnostic::error(*place, format!("the verifier rejects the `{relation}` verdict: {objection}"))
                        .hint("this is a fault in Sojourn; please report it with the model"),
                ),
                Err(halt) => beyond("is not verified", halt),
            }
        }
    }
}

pub(crate) type Attach = fn(&mut Run, &Question, &mut Comparison, &mut Vec<RawDiagnostic>);

pub(crate) struct Question<'a> {
    sides: [&'a Network; 2],
    titles: [String; 2],
    place: Option<Place>,
}
