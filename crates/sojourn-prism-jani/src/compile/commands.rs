//! Compiles the commands of each module, and the synchronisation vectors.

use super::conditions::all;
use super::scope::{EvaluatedAt, Meaning, Scope};
use super::{Compiled, Compiler, MOST_MISTAKES};
use crate::Read;
use crate::description::{self, Type};
use crate::expression::{Expression, Slot};
use crate::limits::TERMS;
use crate::system::{Alternative, Command, Module, Port, PortOf, SyncVector, Update, WeightKind};
use crate::term::Identifier;
use sojourn_base::automaton::ModelType;
use sojourn_base::collections::Map;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

/// Where a command stands.
#[derive(Clone, Copy)]
struct Home {
    module: usize,
    location: Option<Slot>,
    port: Option<Port>,
}

impl Compiler<'_, '_> {
    pub(super) fn modules(&mut self, mistakes: &mut Vec<RawDiagnostic>) -> Read<(Vec<Module>, Vec<PortOf>)> {
        let (mut modules, mut ports) = (Vec::new(), Vec::new());
        for (at, module) in self.model.modules.iter().enumerate() {
            let (mut commands, mut own_ports, location) = (Vec::new(), Map::default(), self.location_slot(at));
            for written in &module.body.commands {
                let port = written.action.as_ref().map(|action| {
                    let action = module.renamed(action);
                    *own_ports.entry(&action.name).or_insert_with(|| {
                        ports.push(PortOf { module: at, action: action.clone(), has_rates: false });
                        Port::new(ports.len() - 1)
                    })
                });
                if let Some(port) = port.filter(|_| self.model.model_type.is_continuous()) {
                    ports[port].has_rates |= !matches!(written.timing, description::TimingSyntax::Probabilities);
                }
                if let Err(mistake) = self.add_command(written, Home { module: at, location, port }, &mut commands) {
                    let is_limit = mistake.place.is_none() || TERMS.admit(self.terms, None).is_err();
                    if !self.missing.is_empty() || is_limit || mistakes.len() >= MOST_MISTAKES {
                        return Err(mistake);
                    }
                    mistakes.push(mistake);
                }
            }
            modules.push(Module { word: module.word.clone(), commands });
        }
        Ok((modules, ports))
    }

    /// Compiles a command once for each combination of its `nondet` choices.
    fn add_command(
        &mut self,
        written: &description::CommandSyntax,
        home: Home,
        commands: &mut Vec<Command>,
    ) -> Read<()> {
        self.choices = Default::default();
        loop {
            let command = self.command(written, home)?;
            if let Some(place) =
                self.choices.place.filter(|_| command.is_timed() || self.model.model_type == ModelType::Dtmc)
            {
                return Err(RawDiagnostic::error(place, "`nondet` is supported neither in a `dtmc` nor behind a rate"));
            }
            commands.push(command);
            if !self.choices.advance() {
                return Ok(());
            }
        }
    }

    fn command(&mut self, written: &description::CommandSyntax, home: Home) -> Read<Command> {
        let scope = &mut Scope::new(Some(home.module), EvaluatedAt::State);
        let is_there =
            home.location.map(|slot| Expression::Between(slot, written.location as i64, written.location as i64));
        let guard = all(is_there.into_iter().chain([self.typed(&written.guard, Type::Bool, scope)?]));
        let timing = match &written.timing {
            description::TimingSyntax::Probabilities => WeightKind::Probabilities,
            description::TimingSyntax::Rates => WeightKind::Rates,
            description::TimingSyntax::Shares(rate) => {
                WeightKind::Shares(self.typed(rate, Type::Real, scope)?, rate.place)
            }
        };
        let mut outcomes = Vec::new();
        for outcome in &written.outcomes {
            self.count(1 + outcome.assignments.len(), written.place)?;
            let (weight, place) = match &outcome.weight {
                Some(weight) => (self.typed(weight, Type::Real, scope)?, weight.place),
                None => (Expression::Int(1), written.place),
            };
            let mut assignments = Vec::new();
            for assignment in &outcome.assignments {
                self.add_assignment(assignment, home.module, &mut assignments)?;
            }
            assignments.extend(home.location.filter(|_| outcome.location != written.location).map(|slot| Update {
                target: Expression::Slot(slot),
                value: Expression::Int(outcome.location as i64),
                level: 0,
                place,
            }));
            outcomes.push(Alternative { weight, place, assignments });
        }
        let mut command = Command { place: written.place, port: home.port, guard, timing, outcomes, fixed: None };
        let rate_varies = matches!(&command.timing, WeightKind::Shares(rate, _) if !rate.is_constant());
        if !rate_varies && command.outcomes.iter().all(|outcome| outcome.weight.is_constant()) {
            command.fixed = command.weights(&[]).ok().filter(|weights| !weights.were_rounded);
        }
        Ok(command)
    }

    fn add_assignment(
        &mut self,
        written: &description::AssignmentSyntax,
        module: usize,
        assignments: &mut Vec<Update>,
    ) -> Read<()> {
        let (scope, place) = (&mut Scope::new(Some(module), EvaluatedAt::Transition), written.target.place);
        let name = written.target.root().ok_or_else(|| RawDiagnostic::error(place, "this is no variable"))?;
        let key = self.key(&Identifier { name: name.clone(), place }, scope)?;
        match &self.names[&key] {
            Meaning::Variable { owner: Some(owner), declared, .. } if *owner != module => {
                let message = format!(
                    "only the module {} can change {}",
                    quoted(&self.model.modules[*owner].word.name),
                    quoted(&key.1)
                );
                let hint = "a variable that is declared with `global`, outside all modules, can be changed by each";
                Err(RawDiagnostic::error(place, message).related(declared.word.place, "the variable").hint(hint))
            }
            // A variable without slots is read by no assignment: it is a reward or a label.
            Meaning::Variable { slots: None, owner: None, .. } => self.add_earning(written, scope, assignments),
            Meaning::Variable { slots: None, .. } => Ok(()),
            Meaning::Variable { .. } => {
                let (target, value) = (self.value(&written.target, scope)?, self.value(&written.value, scope)?);
                add_pairs(target, value, written, assignments)
            }
            _ => Err(RawDiagnostic::error(place, format!("{} is no variable, so it cannot change", quoted(&key.1)))),
        }
    }

    /// The synchronisation vectors, except those that can never fire because a module lacks the action.
    pub(super) fn vectors(&self, ports: &[PortOf]) -> Read<Vec<SyncVector>> {
        let numbers: Map<_, _> =
            ports.iter().enumerate().map(|(at, port)| ((port.module, &port.action.name), Port::new(at))).collect();
        let mut vectors = Vec::new();
        for written in &self.model.vectors {
            let own = written.parts.iter().map(|(module, action)| numbers.get(&(*module, action)).copied());
            let Some(own) = own.collect::<Option<Vec<Port>>>() else { continue };
            let timed = own.iter().map(|&port| &ports[port]).find(|port| port.has_rates);
            if let Some(port) = timed.filter(|_| own.len() > 1 && self.model.model_type == ModelType::Ma) {
                return Err(rate_synchronises(&port.action, written.place));
            }
            vectors.push(SyncVector {
                ports: own,
                result: self.model.action_of(written).cloned(),
                written: written.result.clone(),
                place: written.place,
            });
        }
        Ok(vectors)
    }
}

fn rate_synchronises(action: &Identifier, vector: Place) -> RawDiagnostic {
    let message = format!("a rate synchronises on {}, which it cannot in a Markov automaton", quoted(&action.name));
    let error = RawDiagnostic::error(action.place, message).hint("let the rate lead to a state that takes the action");
    if vector == action.place { error } else { error.related(vector, "its partner") }
}

/// An array is assigned element by element.
fn add_pairs(
    target: Compiled,
    value: Compiled,
    written: &description::AssignmentSyntax,
    assignments: &mut Vec<Update>,
) -> Read<()> {
    let at = written.value.place;
    match (target, value) {
        (Compiled::One(target, wanted), value) => {
            let (value, place) = (value.of_type(wanted, at)?, written.target.place.to(at));
            assignments.push(Update { target, value, level: written.level, place });
            Ok(())
        }
        (Compiled::Array(targets), Compiled::Array(values)) if targets.len() == values.len() => targets
            .into_iter()
            .zip(values)
            .try_for_each(|(target, value)| add_pairs(target, value, written, assignments)),
        (Compiled::Array(targets), Compiled::Array(values)) => {
            let message =
                format!("an array of {} elements would get {}, which is not supported", targets.len(), values.len());
            Err(RawDiagnostic::error(at, message))
        }
        (Compiled::Array(_), value) => Err(value.is_not("an array", at)),
    }
}
