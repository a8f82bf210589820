//! What may be wrong with the renaming of a module.

use super::Compiler;
use super::names::FUNCTIONS;
use super::scope::Meaning;
use crate::Read;
use sojourn_base::automaton::Name;
use sojourn_base::collections::Set;
use sojourn_base::text::{RawDiagnostic, quoted};

impl Compiler<'_, '_> {
    /// Warns of a renaming entry that replaces nothing, which would silently leave the copy tied to its original.
    pub(super) fn check_renamings(&self, warnings: &mut Vec<RawDiagnostic>) -> Read<()> {
        let mut actions: Set<&Name> = Set::default();
        for module in &self.model.modules {
            let written = module.body.commands.iter().filter_map(|command| command.action.as_ref());
            actions.extend(written.flat_map(|action| [&action.name, &module.renamed(action).name]));
        }
        for (old, new) in self.model.modules.iter().flat_map(|module| &module.renaming) {
            let why = match self.names.get(&(None, old.clone())) {
                _ if actions.contains(old) => continue,
                Some(Meaning::Definition(_)) => "formulas are written out before a module is renamed",
                Some(_) => continue,
                None if FUNCTIONS.contains(&&**old) => {
                    return Err(RawDiagnostic::error(
                        new.place,
                        format!("renaming the function `{old}` is not supported"),
                    ));
                }
                None => "the model has no such variable, constant or action",
            };
            warnings.push(RawDiagnostic::warning(new.place, format!("renaming {} does nothing: {why}", quoted(old))));
        }
        Ok(())
    }
}
