//! Solving for a constant.

use crate::{Case, Model, Run, Source};
use serde::Serialize;
use sojourn_base::automaton::Name;
use sojourn_base::collections::Sorting;
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_base::text::{RawDiagnostic, composed, quoted};
use sojourn_parametric::{Failure, ModelSource};

/// What [`Run::solve`] has found.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Solutions {
    /// The values found, each of them confirmed. There may be others.
    pub solutions: Vec<Solution>,
    /// Whether every value will do. The one solution is then the value in the text.
    pub any_value: bool,
    /// Why some value that might be a solution has no verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

/// A value of a constant that makes two models equivalent.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Solution {
    /// A number expression of the model language, such as `lambda * mu / (lambda + mu)`.
    pub value: String,
    /// The constants for all of whose values the solution is proved. Any other keeps its value in the text.
    pub for_all: Vec<String>,
    /// Number expressions that must be positive, beside those constants, for the models to have a meaning.
    pub positive: Vec<String>,
}

impl Run<'_> {
    /// Finds values of the constant `unknown` that make two models equivalent, in terms of their other constants.
    ///
    /// ```
    /// use sojourn::{Options, Relation, Run, Source};
    ///
    /// let text = "const l = 2  const m = 3  const r = 1  Two = rate(l) . rate(m) . 0  One = rate(r) . 0";
    /// let (mut run, source) = (Run::new(Options::default()), Source::new("", text));
    /// let [two, one] = ["Two", "One"].map(|name| run.load(&source, Some(name)).unwrap());
    /// let found = run.solve(&two, &one, "r", Relation::Eds).unwrap();
    /// assert_eq!(found.solutions[0].value, "l * m / (l + m)");
    /// ```
    pub fn solve(&mut self, left: &Model, right: &Model, unknown: &str, relation: Relation) -> Option<Solutions> {
        let mut diagnostics = Vec::new();
        let are_comparable = !Case::of_models([left, right], Some(relation), &mut diagnostics).is_empty();
        let found = are_comparable.then(|| self.solutions([left, right], unknown, relation));
        let found = found.and_then(|found| found.map_err(|error| diagnostics.push(error)).ok());
        self.note(diagnostics, &Source::new("", ""));
        found
    }

    fn solutions(
        &mut self,
        models: [&Model; 2],
        unknown: &str,
        relation: Relation,
    ) -> Result<Solutions, RawDiagnostic> {
        if relation.needs_fixed_delays() {
            return Err(RawDiagnostic::error(None, "`solve` is for `strong`, `weak` and `eds`, and not for `timed`"));
        }
        if self.options.closed || self.options.labels.is_some() {
            let error = RawDiagnostic::error(None, "`--closed` and `--labels` do not apply to `solve`");
            return Err(error.hint("use `hide` in the text"));
        }
        let origins = models.map(Model::origin);
        let (name, guess) = constant_named(&origins, &composed(unknown.trim()))?;
        let solved = self
            .meter
            .within(self.options.budget, |meter| sojourn_parametric::solve(origins, (&name, &guess), relation, meter));
        let found = match solved {
            Ok(found) => found,
            Err(Failure::Halt(halt)) => sojourn_parametric::ExactSolutions { halt: Some(halt), ..Default::default() },
            Err(Failure::Mistakes(errors)) => {
                let message = format!("{} cannot be solved for: {}", quoted(&name), errors[0].message);
                return Err(RawDiagnostic::error(None, message));
            }
        };
        let solution = |found: &sojourn_parametric::ExactSolution| Solution {
            value: found.value.expression(),
            for_all: found.for_all.iter().map(|name| name.to_string()).collect(),
            positive: found.domain.iter().map(Q::expression).collect(),
        };
        let reason = found.halt.map(|halt| [Some(halt.cause()), halt.remedy().map(String::from)]);
        Ok(Solutions {
            solutions: found.found.iter().map(solution).collect(),
            any_value: found.is_free,
            reason: reason.map(|parts| parts.into_iter().flatten().collect::<Vec<_>>().join("; ")),
        })
    }
}

/// The constant with this name, and the value that the text gives it.
fn constant_named(origins: &[ModelSource; 2], name: &str) -> Result<(Name, Q), RawDiagnostic> {
    let used: Vec<_> = origins.iter().flat_map(ModelSource::constants).collect();
    if let Some((constant, value)) = used.iter().find(|(constant, _)| *constant.name() == *name) {
        return Ok((constant.name(), value.clone()));
    }
    let mut names: Vec<String> = used.iter().map(|(constant, _)| quoted(&constant.name())).collect();
    names.order();
    names.dedup();
    let error = RawDiagnostic::error(None, format!("{} is no constant that either side uses", quoted(name)));
    Err(error.hint(match names.len() {
        _ if name.contains(',') => "solve for one constant at a time".into(),
        0 => "give the unknown a name and a guess, as in `const r = 1`".into(),
        _ => format!("they use {}", names[..names.len().min(20)].join(", ")),
    }))
}
