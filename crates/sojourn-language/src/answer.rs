//! The rules for the text of an answer to an exercise. It may use the exercise's constants, but none of its processes.

use crate::given::Given;
use crate::program::Program;
use crate::syntax::{Definition, Head, Item, Process};
use sojourn_base::collections::Set;
use sojourn_base::text::{RawDiagnostic, quoted};

/// The name of the process that an answer must define.
pub const ANSWER: &str = "Answer";

impl Program {
    pub fn answer(&self) -> Option<(Item, &Definition)> {
        let position = *self.processes.get(ANSWER)?;
        Some((Item::Definition(position), &self.syntax.definitions[position]))
    }

    pub(crate) fn check_answer(&self, given: &Given, diagnostics: &mut Vec<RawDiagnostic>) {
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
