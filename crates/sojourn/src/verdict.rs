//! Verdicts as users get them.

use crate::{Diagnostic, Evaluation, Evidence, Explanation, Source};
use serde::Serialize;
use sojourn_base::number::Q;
use sojourn_base::question::{Claim, Relation};
use sojourn_base::text::{Place, quoted};
use sojourn_relations::eds::Impasse;
use sojourn_relations::timed::Obstacle;
use sojourn_relations::{Decision, Reason};

/// In a reason, a fraction of more characters is rounded.
const LONGEST_DURATION: usize = 12;

/// All that a run has found.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Report {
    /// One for each `assert` and four for each `check`, in the file's order. A query that an error spoils has none.
    pub results: Vec<Comparison>,
    /// One for each `check P |= φ` and `assert P |= φ`, in the file's order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Evaluation>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Two processes under one relation.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Comparison {
    /// The name of the source that has the query, if it has a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line on which the query starts; 0 for two models compared directly.
    pub line: usize,
    /// The left process, as written.
    pub left: String,
    /// The right process, as written.
    pub right: String,
    /// The relation.
    pub relation: Relation,
    /// The textbook's name for the relation on this pair: without any time, `timed` is Milner's weak bisimilarity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub known_as: Option<String>,
    /// The parameters (the manual's "symbols") of a query that ends in `for all`. The verdict covers all their values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub for_all: Option<Vec<String>>,
    /// If such a query's verdict is "different": a valuation of the parameters that shows it. The explanation uses it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Vec<Assignment>>,
    /// Whether it holds.
    pub verdict: Verdict,
    /// What an `assert` claims.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Verdict>,
    /// Why the verdict is undecided or not applicable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Why the two differ. Absent if beyond the budget, or slow to find for an `assert` that expects a difference.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// Why the two are equivalent, if the option `evidence` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
    /// Whether the verifier accepted the evidence, if the option `verify` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
}

/// A value for a constant.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Assignment {
    /// The constant.
    pub name: String,
    /// A fraction.
    pub value: String,
}

/// Whether two processes are related.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, serde::Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The relation holds.
    Equivalent,
    /// The relation does not hold.
    Different,
    /// A budget or a limit ran out first.
    Undecided,
    /// The relation is not defined for these models.
    NotApplicable,
}

impl Verdict {
    pub(crate) fn of(claim: Claim) -> Verdict {
        match claim {
            Claim::Equivalent => Verdict::Equivalent,
            Claim::Different => Verdict::Different,
        }
    }

    /// `None` unless the verdict is exact.
    #[doc(hidden)]
    pub fn claim(self) -> Option<Claim> {
        match self {
            Verdict::Equivalent => Some(Claim::Equivalent),
            Verdict::Different => Some(Claim::Different),
            Verdict::Undecided | Verdict::NotApplicable => None,
        }
    }
}

impl Comparison {
    #[doc(hidden)]
    pub fn new([left, right]: [String; 2], relation: Relation, decision: &Decision) -> Comparison {
        let (verdict, reason) = match decision {
            Decision::Equivalent => (Verdict::Equivalent, None),
            Decision::Different => (Verdict::Different, None),
            Decision::Undecided(reason) => (Verdict::Undecided, Some(why_undecided(reason))),
            Decision::NotApplicable(side, obstacle) => {
                (Verdict::NotApplicable, Some(why_not_timed([&left, &right][*side], *obstacle)))
            }
        };
        Comparison {
            file: None,
            line: 0,
            left,
            right,
            relation,
            verdict,
            reason,
            known_as: None,
            for_all: None,
            values: None,
            expected: None,
            explanation: None,
            evidence: None,
            verified: None,
        }
    }

    #[doc(hidden)]
    pub fn not_applicable(titles: [String; 2], relation: Relation, why: &str) -> Comparison {
        let blank = Comparison::new(titles, relation, &Decision::Different);
        Comparison { verdict: Verdict::NotApplicable, reason: Some(why.into()), ..blank }
    }

    /// The result of the query at this place.
    #[doc(hidden)]
    pub fn placed(self, place: Place, source: &Source) -> Comparison {
        let line = source.locate(place).map_or(0, |location| location.line);
        Comparison { file: source.file(), line, ..self }
    }

    /// Whether this is an `assert` whose exact verdict is not the one that it claims.
    pub fn fails(&self) -> bool {
        self.verdict.claim().is_some() && self.expected.is_some_and(|expected| expected != self.verdict)
    }
}

pub(crate) fn why_not_timed(title: &str, obstacle: Obstacle) -> String {
    let what = if obstacle == Obstacle::Rate { "a rate" } else { "a step with several outcomes" };
    format!("`timed` is for fixed delays without chance, but {} has {what}", quoted(title))
}

pub(crate) fn endless_loop(state: &str) -> String {
    format!("the loop of delays through {} has endlessly many durations", quoted(state))
}

fn why_undecided(reason: &Reason) -> String {
    let mut parts = vec![reason.halt().cause()];
    if let Reason::Impasse(impasse) = reason
        && impasse.halt == sojourn_base::budget::Halt::Budget
    {
        let Impasse { looping, has_choice, agreed, .. } = &**impasse;
        parts.extend(match (looping, has_choice) {
            (Some(state), true) => Some(format!("{}, and a choice lies on or after a loop", endless_loop(state))),
            (Some(state), false) => Some(endless_loop(state)),
            (None, _) => agreed.as_ref().map(|_| "the runs of delays have too many different durations".into()),
        });
        let briefly = |it: &Q| {
            if it.to_string().len() > LONGEST_DURATION { format!("about {}", it.rounded(3)) } else { it.to_string() }
        };
        parts.extend(agreed.iter().map(|it| format!("the two sides agree up to expected duration {}", briefly(it))));
        parts.extend((agreed.is_none() && looping.is_some()).then(|| "no duration above 0 has been compared".into()));
    }
    parts.join("; ")
}
