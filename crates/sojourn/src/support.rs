//! What backs an exact verdict: its explanation or evidence, and the verifier's word.

use crate::{Case, Comparison, DistinguishingFormula, Evidence, Explanation, Run, distinction};
use sojourn_base::automaton::Network;
use sojourn_base::budget::{Halt, allowance};
use sojourn_base::question::Claim;
use sojourn_base::text::RawDiagnostic;
use sojourn_relations::Pair;
use sojourn_relations::evidence::{Counterexample, prove, refute, verify};

/// Beyond this many possible states, a counterexample is either found at once or very costly, so it gets few steps.
const VAST: usize = 100_000_000;

impl Run<'_> {
    /// Adds to an exact verdict all that the options ask for.
    pub(crate) fn support(
        &mut self,
        case: &Case,
        found: Claim,
        result: &mut Comparison,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) {
        self.add_evidence(case, found, result, diagnostics);
        if self.options.verify {
            result.verified = Some(self.verify(case, found, diagnostics));
        }
    }

    /// Explains a difference, and gives the evidence for an equivalence if the options ask for it.
    fn add_evidence(
        &mut self,
        case: &Case,
        found: Claim,
        result: &mut Comparison,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) {
        let is_vast = |side: &&Network| side.most_states() > VAST;
        let steps = match (found, case.claim) {
            _ if self.options.evidence => self.options.budget,
            (Claim::Equivalent, _) => return,
            (Claim::Different, Some(Claim::Different)) if case.sides.iter().any(is_vast) => {
                allowance::VAST_COUNTEREXAMPLE
            }
            (Claim::Different, Some(Claim::Different)) => allowance::EXPECTED_COUNTEREXAMPLE,
            (Claim::Different, _) => allowance::WANTED_COUNTEREXAMPLE,
        };
        let mut told = None;
        let added = self.meter.within(steps.min(self.options.budget), |meter| {
            if found == Claim::Equivalent {
                result.evidence = Some(Evidence::new(case, meter)?);
            } else if let Some(counterexample) = Counterexample::of_roots(case.sides, case.relation, meter)? {
                told = Some((Explanation::new(&counterexample, &case.titles, meter)?, counterexample));
            }
            Ok(())
        });
        if let Err(halt) = added
            && self.options.evidence
        {
            diagnostics.push(cut_short(case, "has no evidence", halt));
        }
        result.explanation =
            told.map(|(explanation, counterexample)| self.with_formula(explanation, case, &counterexample));
    }

    fn with_formula(
        &mut self,
        mut explanation: Explanation,
        case: &Case,
        counterexample: &Counterexample,
    ) -> Explanation {
        let is_expected = case.claim == Some(Claim::Different) && !self.options.evidence;
        let steps = if is_expected { allowance::EXPECTED_FORMULA } else { allowance::FORMULA };
        let sides = case.unmarked.unwrap_or(case.sides);
        match distinction(sides, counterexample, steps.min(self.options.budget), &mut self.meter) {
            Ok(Ok(found)) => explanation.formula = Some(DistinguishingFormula::new(&found, &case.titles)),
            Ok(Err(lack)) => explanation.no_formula = Some(lack.into()),
            Err(halt) => explanation.no_formula = Some(format!("There is no formula, since {}.", halt.cause())),
        }
        explanation
    }

    /// Whether a proof was found and accepted.
    fn verify(&mut self, case: &Case, found: Claim, diagnostics: &mut Vec<RawDiagnostic>) -> bool {
        let (pair, relation) = (Pair::new(case.sides), case.relation);
        let replayed = self.meter.within(self.options.budget, |meter| {
            let proof = match found {
                Claim::Equivalent => prove(pair, relation, meter)?,
                Claim::Different => refute(pair, relation, meter)?,
            };
            verify(pair, relation, found, &proof, meter)
        });
        diagnostics.push(match replayed {
            Ok(Ok(())) => return true,
            Ok(Err(objection)) => rejection(case, objection),
            Err(halt) => cut_short(case, "is not verified", halt),
        });
        false
    }
}

pub(crate) fn rejection(case: &Case, objection: &str) -> RawDiagnostic {
    RawDiagnostic::error(case.place, format!("the verifier rejects the `{}` verdict: {objection}", case.relation))
        .hint("this is a fault in Sojourn; please report it with the model")
}

pub(crate) fn stands_but(case: &Case, lack: &str) -> RawDiagnostic {
    RawDiagnostic::warning(case.place, format!("the `{}` verdict stands, but {lack}", case.relation))
}

fn cut_short(case: &Case, lack: &str, halt: Halt) -> RawDiagnostic {
    stands_but(case, &format!("{lack}: {}", halt.cause())).option_hint(halt.remedy())
}
