//! The rules for the text of an answer to an exercise. It may use the exercise's constants, but none of its processes.

use super::lexer::spelt;
use super::program::Program;
use super::syntax::{Definition, Head, Item, Process, Word};
use crate::automaton::Name;
use crate::collections::{Map, Set};
use crate::number::Q;
use crate::text::{RawDiagnostic, quoted};

/// The process that a reader defines.
pub(crate) const ANSWER: &str = "Answer";

const MOST_ACTIONS_TO_TRY: usize = 200;

/// What an answer knows of its exercise.
pub(crate) struct Given {
    pub values: Map<Name, Q>,
    pub processes: Set<Name>,
    /// The processes that the target names itself, such as `P` and `Q` for `P ||| Q`.
    pub targets: Set<Name>,
    pub actions: Set<Name>,
}

impl Given {
    /// For a call of a process that the answer does not define.
    pub(super) fn refusal(&self, Word { name, place }: &Word) -> Option<RawDiagnostic> {
        let what = if self.targets.contains(name) { "the target" } else { "part of the exercise" };
        let message = format!("{} is {what}, which an answer cannot call", quoted(name));
        self.processes.contains(name).then(|| RawDiagnostic::error(*place, message))
    }

    /// For an action that is one of the exercise's but for its capitals.
    fn misspelling(&self, Word { name, place }: &Word) -> Option<RawDiagnostic> {
        if self.actions.contains(name) {
            return None;
        }
        let meant = self.actions.iter().take(MOST_ACTIONS_TO_TRY).find(|action| action.eq_ignore_ascii_case(name))?;
        let message = format!("{} is not the action {}, since capitals count", quoted(name), quoted(meant));
        Some(RawDiagnostic::warning(*place, message).fix(*place, spelt(meant)))
    }
}

impl Program {
    pub fn answer(&self) -> Option<(Item, &Definition)> {
        let position = *self.processes.get(ANSWER)?;
        Some((Item::Definition(position), &self.syntax.definitions[position]))
    }

    pub(super) fn check_answer(&self, given: &Given, diagnostics: &mut Vec<RawDiagnostic>) {
        let Some((item, answer)) = self.answer() else {
            let missing = RawDiagnostic::error(None, format!("the text does not define `{ANSWER}`"));
            let near = self.processes.keys().find(|name| name.eq_ignore_ascii_case(ANSWER));
            return diagnostics.push(missing.hint(match near {
                Some(near) => format!("{} is another name, since capitals count", quoted(near)),
                None => format!("add a line such as `{ANSWER} = a . 0`"),
            }));
        };
        if let Some(parameter) = answer.parameters.first() {
            let error = RawDiagnostic::error(parameter.place, format!("`{ANSWER}` can have no parameters"));
            diagnostics.push(error.hint(format!("give them to another process, as in `{ANSWER} = Queue(0)`")));
        }
        for node in &self.syntax.nodes {
            if let Process::Prefix(Head::Action(word), _) = &node.kind {
                diagnostics.extend(given.misspelling(word));
            }
        }
        // A file that is handed in may hold a copy of the whole exercise, with the target.
        let needed = self.needs([item], &Set::default());
        for extent in self.syntax.extents.iter().filter(|extent| needed.contains(&extent.item)) {
            for word in self.syntax.calls(extent.nodes.clone()) {
                if given.targets.contains(&word.name) && self.processes.contains_key(&word.name) {
                    let hint = "give a process of your own another name";
                    diagnostics.extend(given.refusal(word).map(|error| error.hint(hint)));
                }
            }
        }
    }
}
