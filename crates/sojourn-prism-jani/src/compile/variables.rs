//! Gives variables and locations their slots, and says where they start.

use super::conditions::all;
use super::constants::fixed;
use super::scope::{EvaluatedAt, Meaning, Scope};
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::{self, Start, Type, Visibility};
use crate::expression::{Expression, Slot};
use crate::limits::SLOTS;
use crate::system::{ValueSpelling, Variable, VariableRole};
use crate::term::{Identifier, Term};
use sojourn_base::collections::Sorting;

use sojourn_base::text::{Place, RawDiagnostic, quoted};

impl<'d> Compiler<'d, '_> {
    pub(super) fn declare_variables(&mut self) -> Read<()> {
        let (model, carriers) = (self.model, self.model.carriers());
        let has_slots = |declared: &&description::VariableSyntax| {
            !declared.is_transient || declared.domain.base != Type::Real && carriers.contains(&declared.word.name)
        };
        for declared in model.globals.iter().filter(has_slots) {
            self.declare_variable(declared, None)?;
        }
        for (at, module) in model.modules.iter().enumerate() {
            let body = &module.body;
            if body.locations.len() > 1 {
                self.count(body.locations.len(), module.word.place)?;
                self.add_slot(Variable {
                    word: module.word.clone(),
                    spelling: ValueSpelling::Location(
                        body.locations.iter().map(|it| it.word.name.to_string()).collect(),
                    ),
                    low: 0,
                    high: body.locations.len() as i64 - 1,
                    start: if let [only] = body.initial_locations[..] { Some(only as i64) } else { None },
                    role: VariableRole::State,
                    owner: Some(at),
                })?;
            }
            for declared in body.variables.iter().filter(has_slots) {
                self.declare_variable(declared, Some(at))?;
            }
        }
        Ok(())
    }

    pub(super) fn add_slot(&mut self, variable: Variable) -> Read<Slot> {
        SLOTS.admit(self.variables.len() + 1, variable.word.place)?;
        self.variables.push(variable);
        Ok(Slot::new(self.variables.len() - 1))
    }

    fn declare_variable(&mut self, declared: &'d description::VariableSyntax, owner: Option<usize>) -> Read<()> {
        let word = owner.map_or(&declared.word, |at| self.model.modules[at].renamed(&declared.word));
        let (domain, error) =
            (&declared.domain, |what: &str| RawDiagnostic::error(word.place, format!("{} {what}", quoted(&word.name))));
        if domain.base == Type::Real {
            return Err(error("is a real variable of the state, which is not supported"));
        }
        let mut bound = |term: &Option<Term>, otherwise| match term {
            Some(term) => self.typed(term, Type::Int, &mut Scope::new(owner, EvaluatedAt::Start))?.int(&[]),
            None => Ok(otherwise),
        };
        let (spelling, low, high) = match domain.base {
            Type::Bool => (ValueSpelling::Truth, 0, 1),
            _ => (ValueSpelling::Number, bound(&domain.low, i64::MIN)?, bound(&domain.high, i64::MAX)?),
        };
        if low > high {
            return Err(error(&format!("has the empty range [{low}..{high}]")));
        }
        let (start, place) = match &declared.start {
            Start::At(term) => (Some(self.start_of(declared, owner, term)?), term.place),
            Start::Lowest => (Some(Compiled::int(if low == i64::MIN { 0 } else { low })), word.place),
            Start::Anywhere if domain.is_array => {
                return Err(error("needs an initial value, which gives it its length"));
            }
            Start::Anywhere => (None, word.place),
        };
        let role = if declared.is_transient { VariableRole::Transient } else { VariableRole::State };
        let variable = |name: String, start| Variable {
            word: Identifier { name: name.into(), place: word.place },
            spelling: spelling.clone(),
            low,
            high,
            start,
            role,
            owner,
        };
        let slots = self.add_slots(self.shown_name(word, owner), start.as_ref(), domain.base, place, &variable)?;
        self.names
            .insert((self.home(owner), word.name.clone()), Meaning::Variable { declared, owner, slots: Some(slots) });
        Ok(())
    }

    pub(super) fn start_of(
        &mut self,
        declared: &description::VariableSyntax,
        owner: Option<usize>,
        term: &Term,
    ) -> Read<Compiled> {
        fixed(self.value(term, &mut Scope::new(owner, EvaluatedAt::Start))?, &declared.domain, term.place)
    }

    /// `Station.queue` where `queue` alone would be ambiguous.
    fn shown_name(&self, word: &Identifier, owner: Option<usize>) -> String {
        let others = (0..self.model.modules.len()).map(Some).chain([None]).filter(|&other| other != owner);
        match owner.filter(|_| self.model.visibility == Visibility::Owner) {
            Some(at) if others.into_iter().any(|other| self.names.contains_key(&(other, word.name.clone()))) => {
                format!("{}.{}", self.model.modules[at].word.name, word.name)
            }
            _ => word.name.to_string(),
        }
    }

    /// One slot, or an array of them in the shape of the initial value, which is written at `place`.
    fn add_slots(
        &mut self,
        name: String,
        start: Option<&Compiled>,
        base: Type,
        place: Place,
        variable: &dyn Fn(String, Option<i64>) -> Variable,
    ) -> Read<Compiled> {
        let start = match start {
            Some(Compiled::Array(items)) => {
                let element = |(at, item)| self.add_slots(format!("{name}[{at}]"), Some(item), base, place, variable);
                return items.iter().enumerate().map(element).collect::<Read<_>>().map(Compiled::Array);
            }
            Some(Compiled::One(number, _)) => Some(number.int(&[])?),
            None => None,
        };
        let variable = variable(name, start);
        if let Some(start) = start.filter(|&start| !variable.admits(start)) {
            return Err(variable.outside(start, place, "starts at"));
        }
        Ok(Compiled::One(Expression::Slot(self.add_slot(variable)?), base))
    }

    /// `None` if the module has at most one location.
    pub(super) fn location_slot(&self, module: usize) -> Option<Slot> {
        let is_it = |it: &Variable| it.owner == Some(module) && matches!(it.spelling, ValueSpelling::Location(_));
        self.variables.iter().position(is_it).map(Slot::new)
    }

    /// The condition on initial states, with the place of its first conjunct.
    pub(super) fn initial_condition(&mut self) -> Read<(Expression, Option<Place>)> {
        let (model, mut parts) = (self.model, Vec::new());
        let own = model.modules.iter().enumerate().map(|(at, module)| (Some(at), &module.body.initial));
        let written: Vec<_> = [(None, &model.initial)]
            .into_iter()
            .chain(own)
            .filter_map(|(at, term)| Some((at, term.as_ref()?)))
            .collect();
        for &(module, term) in &written {
            let part = self.typed(term, Type::Bool, &mut Scope::new(module, EvaluatedAt::State))?;
            let is_free_global =
                |&slot: &Slot| self.variables[slot].owner.is_none() && self.variables[slot].start.is_none();
            if module.is_some() && part.slots().iter().any(is_free_global) {
                let message = "an automaton's condition on a global variable that may start anywhere is not supported";
                return Err(RawDiagnostic::error(term.place, message));
            }
            parts.push(part);
        }
        for (at, module) in model.modules.iter().enumerate() {
            let mut locations: Vec<i64> =
                module.body.initial_locations.iter().map(|&location| location as i64).collect();
            locations.order();
            parts.extend(self.location_slot(at).map(|slot| Expression::Among(slot, locations)));
            for (word, _) in module.body.locations.iter().flat_map(|location| &location.values) {
                let key = self.key(word, &Scope::new(Some(at), EvaluatedAt::State))?;
                if !matches!(self.names[&key], Meaning::Variable { declared, .. } if declared.is_transient) {
                    return Err(RawDiagnostic::error(
                        word.place,
                        format!("{} is no transient variable", quoted(&word.name)),
                    ));
                }
            }
        }
        Ok((all(parts), written.first().map(|(_, term)| term.place)))
    }
}
