//! The rules for the text of an answer to an exercise. It may use the exercise's constants, but none of its processes
//! other than those of a context.

use crate::context::FixedContext;
use crate::given::Given;
use crate::program::Program;
use crate::syntax::{Definition, Head, Item, Process};
use sojourn_base::text::{RawDiagnostic, quoted};

/// The name of the process that is compared with the target, or of the formula that tells it from another.
pub const ANSWER: &str = "Answer";

impl Program {
    /// A definition, and its position among all.
    pub fn definition(&self, name: &str) -> Option<(usize, &Definition)> {
        let position = *self.processes.get(name)?;
        Some((position, &self.syntax.definitions[position]))
    }

    pub(crate) fn check_answer(&self, given: &Given, diagnostics: &mut Vec<RawDiagnostic>) {
        if given.formula_scope.is_some() {
            if !self.syntax.formulas.iter().any(|(word, _)| &*word.name == ANSWER) {
                let missing = RawDiagnostic::error(None, format!("the text has no formula `{ANSWER}`"));
                diagnostics.push(missing.hint(format!("add a line such as `formula {ANSWER} = <<a>> true`")));
            }
            return;
        }
        let context = given.context.as_ref();
        let (wanted, head) = context.map_or((ANSWER, ANSWER), |context| (&context.fill, &context.head));
        let Some((position, own)) = self.definition(wanted) else {
            let missing = RawDiagnostic::error(None, format!("the text does not define `{wanted}`"));
            let near = self.processes.keys().find(|name| name.eq_ignore_ascii_case(wanted));
            return diagnostics.push(missing.hint(match near {
                Some(near) => format!("{} is another name, since capitals count", quoted(near)),
                None => format!("add a line such as `{head} = a . 0`"),
            }));
        };
        match (context.map_or(0, |context| context.parameters), own.parameters.first()) {
            (0, Some(parameter)) => {
                let error = RawDiagnostic::error(parameter.place, format!("`{wanted}` can have no parameters"));
                diagnostics.push(error.hint(format!("give them to another process, as in `{wanted} = Queue(0)`")));
            }
            (count, _) if count != own.parameters.len() => {
                let message = format!("`{wanted}` must keep its parameters, as in `{head} = …`");
                diagnostics.push(RawDiagnostic::error(own.word.place, message));
            }
            _ => {}
        }
        for node in &self.syntax.nodes {
            if let Process::Prefix(Head::Action(action), _) = &node.kind {
                diagnostics.extend(given.misspelling(&action.word));
            }
        }
        self.check_fixed_constants(given, diagnostics);
        // A file that is handed in may hold a copy of the whole exercise, with the target.
        let needed =
            self.needs([Item::Definition(position)], &context.map(FixedContext::processes).unwrap_or_default());
        for extent in self.syntax.extents.iter().filter(|extent| needed.contains(&extent.item)) {
            for word in self.syntax.calls(extent.nodes.clone()) {
                if given.targets.contains(&word.name) && self.processes.contains_key(&word.name) {
                    let hint = "give a process of your own another name";
                    diagnostics.extend(given.refusal(word).map(|error| error.hint(hint)));
                }
            }
        }
    }

    fn check_fixed_constants(&self, given: &Given, diagnostics: &mut Vec<RawDiagnostic>) {
        for word in self.syntax.constants.iter().map(|constant| &constant.word) {
            let is_fixed = given.context.as_ref().is_some_and(|context| context.constants.contains(&word.name));
            if is_fixed && self.values.get(&word.name) != given.values.get(&word.name) {
                let error =
                    RawDiagnostic::error(word.place, format!("{} is fixed by the exercise", quoted(&word.name)));
                diagnostics.push(error.hint("give a constant of your own another name"));
            }
        }
    }
}
