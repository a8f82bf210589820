//! What the text of an answer knows of its exercise.

use crate::actions::spelt;
use crate::context::FixedContext;
use crate::formula::FormulaScope;
use crate::syntax::Word;
use sojourn_base::automaton::Name;
use sojourn_base::collections::{Map, Set};
use sojourn_base::number::Q;
use sojourn_base::text::{RawDiagnostic, quoted};

const MOST_ACTIONS_TO_TRY: usize = 200;

pub struct Given {
    pub values: Map<Name, Q>,
    pub processes: Set<Name>,
    /// The processes that the target calls directly, such as `P` and `Q` for `P ||| Q`.
    pub targets: Set<Name>,
    pub actions: Set<Name>,
    /// Present if the reader writes only a part of `Answer`.
    pub context: Option<FixedContext>,
    /// Present if the reader writes a formula: the scope of the exercise.
    pub formula_scope: Option<FormulaScope>,
}

impl Given {
    /// The error for calling one of the exercise's processes, if the word names one.
    pub(crate) fn refusal(&self, Word { name, place }: &Word) -> Option<RawDiagnostic> {
        let what = if self.targets.contains(name) { "the target" } else { "part of the exercise" };
        let message = format!("{} is {what}, which an answer cannot call", quoted(name));
        self.processes.contains(name).then(|| RawDiagnostic::error(*place, message))
    }

    /// The warning for an action that differs from one of the exercise's only in letter case.
    pub(crate) fn misspelling(&self, Word { name, place }: &Word) -> Option<RawDiagnostic> {
        if self.actions.contains(name) {
            return None;
        }
        let meant = self.actions.iter().take(MOST_ACTIONS_TO_TRY).find(|action| action.eq_ignore_ascii_case(name))?;
        let message = format!("{} is not the action {}, since capitals count", quoted(name), quoted(meant));
        Some(RawDiagnostic::warning(*place, message).fix(*place, spelt(meant)))
    }
}
