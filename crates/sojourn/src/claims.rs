//! Queries that end in `for all`.

use crate::support::{rejection, stands_but};
use crate::verdict::endless_loop;
use crate::{Assignment, Case, Comparison, Evidence, Run};
use sojourn_base::automaton::{Name, Network};
use sojourn_base::budget::{Halt, Meter};
use sojourn_base::number::{Need, Q};
use sojourn_base::question::{Claim, Question};
use sojourn_base::text::{RawDiagnostic, shortened};
use sojourn_language::{Hiding, NOT_FOR_TIMED, Program, Query};
use sojourn_parametric::{Doubt, Failure, Family, Generality, ModelSource, cover, for_all};
use sojourn_relations::evidence::{prove, verify};
use sojourn_relations::{Decision, Pair, Reason};
use std::rc::Rc;

const LONGEST_CONDITION: usize = 400;

/// The pair of a query for all values of its parameters. `None` unless it ends in `for all`.
pub fn family_of(program: &Rc<Program>, query: &Query) -> Option<Family> {
    let (Question::Check { pair } | Question::Assert { pair, .. }) = query.question else { return None };
    let parameters = query.for_all.as_ref()?.parameters.iter();
    let parameters =
        parameters.map(|word| (word.name.clone(), program.values.get(&word.name).cloned().unwrap_or(Q::ONE)));
    Some(Family::new(pair.map(|body| ModelSource::Text(Rc::clone(program), body)), Hiding::Later, parameters.collect()))
}

impl Run<'_> {
    /// Decides a `for all` claim, without evidence. `case` has the values in the text. `None` after an error.
    #[doc(hidden)]
    pub fn claim(
        &mut self,
        case: &Case,
        family: &Family,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Option<(Comparison, Option<Generality>)> {
        let decide = |meter: &mut Meter| for_all(family, case.relation, meter);
        let found = (!case.relation.needs_fixed_delays()).then(|| self.meter.within(self.options.budget, decide));
        let (mut result, generality) = match found {
            None => (Comparison::not_applicable(case.titles.clone(), case.relation, NOT_FOR_TIMED), None),
            Some(Ok(proved @ Generality::Proved(_))) => {
                (self.result(case, Decision::Equivalent, diagnostics), Some(proved))
            }
            Some(Ok(Generality::Fails(valuation))) => {
                let assignment =
                    |(name, value): (&Name, &Q)| Assignment { name: name.to_string(), value: value.to_string() };
                let values = Some(family.names.iter().zip(&valuation).map(assignment).collect());
                (
                    Comparison { values, ..self.result(case, Decision::Different, diagnostics) },
                    Some(Generality::Fails(valuation)),
                )
            }
            Some(Ok(Generality::Open { conditions, doubt })) => {
                (self.open(case, &conditions, doubt, diagnostics), None)
            }
            Some(Err(Failure::Halt(halt))) => (self.result(case, Decision::Undecided(halt.into()), diagnostics), None),
            Some(Err(Failure::Mistakes(errors))) => {
                diagnostics.extend(errors.into_iter().map(|error| error.or_at(case.place)));
                return None;
            }
        };
        result.for_all = Some(family.names.iter().map(|name| name.to_string()).collect());
        Some((result, generality))
    }

    /// As [`Run::claim`], with the explanation and all else that the options ask for.
    pub(crate) fn claim_and_support(
        &mut self,
        case: &Case,
        family: &Family,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Option<Comparison> {
        let (mut result, generality) = self.claim(case, family, diagnostics)?;
        // Evidence needs the whole product, so hiding cannot be put off.
        let family = Family { hiding: Hiding::Now, ..family.clone() };
        match generality {
            Some(Generality::Fails(valuation)) => {
                let sides = self.meter.within(self.options.building_budget(), |meter| family.plain(&valuation, meter));
                if let Ok(Some(sides)) = sides {
                    let case = Case { sides: sides.each_ref(), ..case.clone() };
                    self.support(&case, Claim::Different, &mut result, diagnostics);
                } else if self.options.verify {
                    result.verified = Some(false);
                }
            }
            Some(Generality::Proved(_)) => {
                if self.options.evidence {
                    result.evidence = self.general_evidence(case, &family, diagnostics);
                }
                if self.options.verify {
                    result.verified = Some(self.verify_for_all(case, &family, diagnostics));
                }
            }
            Some(Generality::Open { .. }) | None => {}
        }
        Some(result)
    }

    fn open(&self, case: &Case, conditions: &[Q], doubt: Doubt, diagnostics: &mut Vec<RawDiagnostic>) -> Comparison {
        let conditions: Vec<String> =
            conditions.iter().map(|it| format!("`{} > 0`", shortened(&it.expression(), LONGEST_CONDITION))).collect();
        let known = (!conditions.is_empty()).then(|| format!("they are equivalent where {}", conditions.join(" and ")));
        let (halt, remark) = match doubt {
            // The duration up to which the sides agree holds near one valuation only, so it is not reported.
            Doubt::Undecided(Reason::Impasse(impasse)) => {
                (Some(impasse.halt), impasse.looping.as_deref().map(endless_loop))
            }
            Doubt::Undecided(Reason::Halt(halt)) => (Some(halt), None),
            Doubt::Sign if known.is_some() => {
                (None, Some("for other values, neither a proof nor a difference was found".into()))
            }
            Doubt::Sign => (None, Some("they differ as formulas, but no values were found that show it".into())),
        };
        let mut result = self.result(case, Decision::Undecided(halt.unwrap_or(Halt::Budget).into()), diagnostics);
        let clauses = [known, remark, result.reason.filter(|_| halt.is_some())];
        result.reason = Some(clauses.into_iter().flatten().collect::<Vec<_>>().join("; "));
        result
    }

    /// The evidence with rational functions, if the same answers serve for all values.
    fn general_evidence(
        &mut self,
        case: &Case,
        family: &Family,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Option<Evidence> {
        let evidence = |meter: &mut Meter| {
            let (domain, _, general) = family.domain(meter).ok()?;
            let evidence = Evidence::new(&Case { sides: general.sides.each_ref(), ..case.clone() }, meter).ok()?;
            let weights = general.parameters.needed(Need::NotNegative);
            weights.iter().all(|weight| domain.keeps_sign(weight, meter) == Ok(true)).then_some(evidence)
        };
        let found = self.meter.within(self.options.budget, |meter| meter.with_functions(evidence)).ok().flatten();
        if found.is_none() {
            let warning = stands_but(case, "no one list of answers was found for all values");
            diagnostics.push(warning.hint("without `for all`, it is given for those in the text"));
        }
        found
    }

    /// Covers the parameters' domain again, this time with proofs that the verifier checks as identities.
    fn verify_for_all(&mut self, case: &Case, family: &Family, diagnostics: &mut Vec<RawDiagnostic>) -> bool {
        let (relation, mut objection) = (case.relation, None);
        let mut replay = |sides: [&Network; 2], meter: &mut Meter| {
            let pair = Pair::new(sides);
            match prove(pair, relation, meter)
                .and_then(|proof| verify(pair, relation, Claim::Equivalent, &proof, meter))
            {
                Ok(Ok(())) => Decision::Equivalent,
                Ok(Err(own)) => {
                    objection = Some(own);
                    Decision::Different
                }
                Err(halt) => Decision::Undecided(halt.into()),
            }
        };
        let covered = self.meter.within(self.options.budget, |meter| cover(family, relation, &mut replay, meter));
        let unverified = |why: &str| stands_but(case, &format!("is not verified: {why}"));
        diagnostics.push(match (covered, objection) {
            (_, Some(objection)) => rejection(case, objection),
            (Ok(Generality::Proved(_)), _) => return true,
            (Ok(Generality::Fails(_)) | Err(Failure::Mistakes(_)), _) => rejection(case, "it fails at some values"),
            (Ok(Generality::Open { doubt: Doubt::Sign, .. }), _) => {
                unverified("the sign of a weight could not be shown")
            }
            (Ok(Generality::Open { doubt: Doubt::Undecided(reason), .. }), _) => unverified(&reason.halt().cause()),
            (Err(Failure::Halt(halt)), _) => unverified(&halt.cause()),
        });
        false
    }
}
