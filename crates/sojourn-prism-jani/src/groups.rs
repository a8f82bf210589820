//! Which modules can be components of their own, as `eds` needs, and why the others cannot.

use crate::expression::{Expression, Slot};
use crate::system::{System, VariableRole};
use sojourn_base::automaton::ModelType;
use sojourn_base::collections::Interner;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

/// The *groups* of a system's modules. Each becomes one component.
pub(crate) struct Groups<'s> {
    system: &'s System,
    /// For each module, the first module of its group.
    leaders: Vec<usize>,
    /// For each slot that can change, a module that mentions it.
    users: Vec<Option<usize>>,
    /// One warning for each kind of cause that joined modules.
    pub warnings: Vec<RawDiagnostic>,
}

const MATTERS: &str = "which matters to `eds`";

impl<'s> Groups<'s> {
    pub fn new(system: &'s System, has_one_start: bool) -> Groups<'s> {
        let (leaders, users) = ((0..system.modules.len()).collect(), vec![None; system.variables.len()]);
        let mut groups = Groups { system, leaders, users, warnings: Vec::new() };
        if system.model_type == ModelType::Dtmc {
            // A DTMC picks at random among the commands of all modules, so they cannot be separate components.
            groups.leaders.fill(0);
        } else if !has_one_start {
            groups.join_all(system.initial.1, "there are several initial states");
        } else if system.slot_with(VariableRole::IsInitial).or(system.slot_with(VariableRole::IsDeadlock)).is_some() {
            groups.join_all(None, "the labels `init` and `deadlock` are about all modules");
        }
        groups.join_by_variables();
        groups.join_by_rates();
        groups.join_by_labels();
        groups
    }

    /// Puts all modules in one group, with a warning that starts with the clause `cause`.
    pub fn join_all(&mut self, place: Option<Place>, cause: &str) {
        if self.count() > 1 {
            let place = place.unwrap_or(self.system.modules[0].word.place);
            self.warnings
                .push(RawDiagnostic::warning(place, format!("{cause}, so the model is one component, {MATTERS}")));
            self.leaders.fill(0);
        }
    }

    /// Merges the groups of each pair. The warning is about the first merge: "`A` and `B` {cause}, so …".
    fn join<T>(
        &mut self,
        pairs: Vec<([usize; 2], T)>,
        cause: impl Fn(T) -> (Option<Place>, String),
    ) -> Option<RawDiagnostic> {
        let (mut first, mut joins) = (None, 0);
        for (pair, detail) in pairs {
            let [one, other] = pair.map(|module| self.leaders[module]);
            if one != other {
                self.leaders
                    .iter_mut()
                    .filter(|leader| **leader == one.max(other))
                    .for_each(|leader| *leader = one.min(other));
                first.get_or_insert((pair, detail));
                joins += 1;
            }
        }
        let (pair, detail) = first?;
        let ([one, other], (place, cause)) =
            (pair.map(|module| quoted(&self.system.modules[module].word.name)), cause(detail));
        let more = if joins > 1 { ". Other modules are joined in the same way" } else { "" };
        Some(RawDiagnostic::warning(
            place,
            format!("{one} and {other} {cause}, so they are one component, {MATTERS}{more}"),
        ))
    }

    /// Joins modules that share a variable. One that is never assigned does not count.
    fn join_by_variables(&mut self) {
        let (system, mut pairs) = (self.system, Vec::new());
        let mut changes = vec![false; system.variables.len()];
        for assignment in
            system.modules.iter().flat_map(|module| &module.commands).flat_map(|command| command.assignments())
        {
            mark_targets(&assignment.target, &mut changes);
        }
        for (at, module) in system.modules.iter().enumerate() {
            let mut slots = Vec::new();
            for command in &module.commands {
                command.effects().chain([&command.guard]).for_each(|expression| expression.add_slots(&mut slots));
            }
            for slot in slots.into_iter().filter(|&slot| changes[slot]) {
                let first = *self.users[slot].get_or_insert(at);
                pairs.extend((first != at).then_some(([first, at], &system.variables[slot].word)));
            }
        }
        let warning = self.join(pairs, |word| (Some(word.place), format!("share the variable {}", quoted(&word.name))));
        self.warnings.extend(warning);
    }

    fn join_by_rates(&mut self) {
        let (system, mut pairs) = (self.system, Vec::new());
        for vector in system.vectors.iter().filter(|vector| system.ports[vector.ports[0]].has_rates) {
            let first = &system.ports[vector.ports[0]];
            pairs.extend(vector.ports.iter().map(|&port| ([first.module, system.ports[port].module], &first.action)));
        }
        let warning = self
            .join(pairs, |action| (Some(action.place), format!("multiply their rates on {}", quoted(&action.name))));
        self.warnings.extend(warning);
    }

    fn join_by_labels(&mut self) {
        let mut pairs = Vec::new();
        for label in &self.system.labels {
            let users = self.users_of(&label.condition);
            pairs.extend(users.iter().map(|&user| ([users[0], user], label)));
        }
        let warning =
            self.join(pairs, |label| (label.place, format!("are both read by the label {}", quoted(&label.name))));
        self.warnings
            .extend(warning.map(|warning| warning.hint("a line `//| labels:` keeps only the labels that it lists")));
    }

    fn users_of(&self, expression: &Expression) -> Vec<usize> {
        expression.slots().into_iter().filter_map(|slot| self.users[slot]).collect()
    }

    pub fn count(&self) -> usize {
        self.leaders.iter().enumerate().filter(|(at, leader)| at == *leader).count()
    }

    /// For each module, the number of its group.
    pub fn numbers(&self) -> Vec<usize> {
        let mut leaders = Interner::default();
        self.leaders.iter().map(|&leader| leaders.insert_full(leader).0).collect()
    }

    /// A module of the group that the slot belongs to.
    pub fn home_of_slot(&self, slot: Slot) -> usize {
        self.users[slot].or(self.system.variables[slot].owner).unwrap_or(0)
    }

    /// A module of the group that can evaluate the condition.
    pub fn home_of(&self, condition: &Expression) -> usize {
        self.users_of(condition).first().copied().unwrap_or(0)
    }
}

fn mark_targets(target: &Expression, changes: &mut [bool]) {
    match target {
        Expression::Slot(slot) => changes[*slot] = true,
        Expression::Select(_, targets, _) => targets.iter().for_each(|target| mark_targets(target, changes)),
        _ => {}
    }
}
