//! The name of a rate as the goal of a measure.

use crate::expression::{Expression, Slot};
use crate::system::{
    Alternative, Command, Module, Port, PortOf, SyncVector, System, Update, ValueSpelling, Variable, VariableRole,
    WeightKind,
};
use crate::term::Identifier;
use sojourn_base::automaton::Name;

impl System {
    /// The names that rates have, and that a Markov automaton has no place for.
    pub fn rate_names(&self) -> impl Iterator<Item = &Name> {
        self.vectors.iter().filter(|vector| self.ports[vector.ports[0]].has_rates).filter_map(|it| it.result.as_ref())
    }

    /// Lets an action of this name follow each rate of this name at once. A new module notes the rate in a flag, and
    /// while that is set only its action is enabled.
    pub fn follow_rate_by_action(&mut self, name: &Name) {
        let is_it = |vector: &SyncVector| vector.result.as_ref() == Some(name);
        let Some(place) = self.vectors.iter().find(|vector| is_it(vector)).map(|vector| vector.place) else { return };
        let (word, flag, module) =
            (Identifier { name: name.clone(), place }, Slot::new(self.variables.len()), self.modules.len());
        let (spelling, role) = (ValueSpelling::Truth, VariableRole::State);
        self.variables.push(Variable {
            word: word.clone(),
            spelling,
            low: 0,
            high: 1,
            start: Some(0),
            role,
            owner: Some(module),
        });
        for command in self.modules.iter_mut().flat_map(|module| &mut module.commands) {
            command.guard = Expression::All([command.guard.conjuncts(), &[Expression::Between(flag, 0, 0)]].concat());
        }
        let mut command = |has_rates: bool| {
            self.ports.push(PortOf { module, action: word.clone(), has_rates });
            let set =
                Update { target: Expression::Slot(flag), value: Expression::Int(has_rates.into()), level: 0, place };
            Command {
                place,
                port: Some(Port::new(self.ports.len() - 1)),
                guard: Expression::Between(flag, (!has_rates).into(), (!has_rates).into()),
                timing: if has_rates { WeightKind::Rates } else { WeightKind::Probabilities },
                outcomes: vec![Alternative { weight: Expression::Int(1), place, assignments: vec![set] }],
                fixed: None,
            }
        };
        let (noting, acting) = (command(true), command(false));
        for vector in self.vectors.iter_mut().filter(|vector| is_it(vector) && self.ports[vector.ports[0]].has_rates) {
            vector.ports.extend(noting.port);
            vector.result = None;
        }
        self.vectors.push(SyncVector {
            ports: Vec::from_iter(acting.port),
            result: Some(name.clone()),
            written: None,
            place,
        });
        self.modules.push(Module { word, commands: vec![noting, acting] });
    }
}
