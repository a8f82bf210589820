//! Takes commands together: their weights multiply, and their assignments are carried out level by level.

use super::Valuations;
use super::earnings::Earnings;
use super::index::Priced;
use crate::Read;
use crate::expression::{Expression, Slot};
use crate::system::{System, Update, Weights};
use smallvec::SmallVec;
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::{ListInterner, Sorting};
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::borrow::Cow;

/// The states that have been found, and the one that is being expanded.
pub(super) struct Expander<'s> {
    system: &'s System,
    pub layout: Valuations,
    pub states: ListInterner<u64>,
    /// The value of each slot in the current state.
    pub values: Vec<i64>,
    /// The first command whose probabilities had to be scaled.
    pub rounded: Option<Place>,
    pub earnings: Earnings,
    /// For each slot, its column, unless it is no part of these states.
    columns: Vec<Option<usize>>,
    has_levels: bool,
    here: Vec<u64>,
    there: Vec<u64>,
    /// The assignments of the outcomes that are being combined.
    assignments: Vec<&'s Update>,
    /// The slots that the transition writes, each with its new value until that is applied, and then with its old one.
    writes: Vec<(Slot, i64, Place)>,
    /// For each slot, the value of `levels` when it was last written, to detect two writes in one level.
    written: Vec<u64>,
    levels: u64,
}

type Weighted<'s> = (Priced<'s>, Cow<'s, Weights>);

impl<'s> Expander<'s> {
    pub fn new(system: &'s System, title: String, slots: &[Slot]) -> Expander<'s> {
        let layout = Valuations::new(title, system, slots);
        let mut columns = vec![None; system.variables.len()];
        for (at, &slot) in slots.iter().enumerate() {
            columns[slot] = Some(at);
        }
        let commands = system.modules.iter().flat_map(|module| &module.commands);
        Expander {
            system,
            states: ListInterner::default(),
            values: system.variables.iter().map(|variable| variable.start.unwrap_or(0)).collect(),
            rounded: None,
            earnings: Earnings::default(),
            has_levels: commands.flat_map(|command| command.assignments()).any(|assignment| assignment.level != 0),
            here: vec![0; layout.width],
            there: vec![0; layout.width],
            assignments: Vec::new(),
            writes: Vec::new(),
            written: vec![0; columns.len()],
            levels: 0,
            columns,
            layout,
        }
    }

    /// The state with these values.
    pub fn add(&mut self, values: &[i64]) -> State {
        self.layout.pack(values, &mut self.there);
        State(self.states.intern(&self.there))
    }

    pub fn enter(&mut self, state: State) {
        self.here.copy_from_slice(self.states.get(state.0));
        self.layout.unpack(&self.here, &mut self.values);
    }

    pub fn current_name(&self) -> String {
        self.layout.name_of(&self.here)
    }

    /// Adds the targets of these commands, each with `factor` times its probability or rate.
    pub fn take(
        &mut self,
        commands: &[Priced<'s>],
        factor: &Q,
        targets: &mut Vec<(State, Q)>,
        meter: &mut Meter,
    ) -> Read<()> {
        let mut parts: SmallVec<[Weighted; 4]> = SmallVec::new();
        for &priced in commands {
            meter.pay(cost::EVALUATION, priced.effect_work / 4)?;
            let weights = match &priced.command.fixed {
                Some(fixed) => Cow::Borrowed(fixed),
                None => Cow::Owned(priced.command.weights(&self.values)?),
            };
            if weights.were_rounded {
                self.rounded.get_or_insert(priced.command.place);
            }
            parts.push((priced, weights));
        }
        self.assignments.clear();
        self.combine(&parts, factor, targets, meter)
    }

    fn combine(
        &mut self,
        parts: &[Weighted<'s>],
        so_far: &Q,
        targets: &mut Vec<(State, Q)>,
        meter: &mut Meter,
    ) -> Read<()> {
        let Some(((priced, weights), rest)) = parts.split_first() else {
            meter.pay(cost::UPDATE, self.assignments.len() + self.here.len())?;
            targets.push((self.target()?, so_far.clone()));
            if !self.system.rewards.names.is_empty() {
                self.earnings.end_outcome(&self.system.rewards, so_far);
            }
            return Ok(meter.admit(self.states.len(), targets.len())?);
        };
        let before = self.assignments.len();
        // An outcome of weight 0 is skipped, so its assignments may be out of range.
        for (outcome, weight) in
            priced.command.outcomes.iter().zip(&weights.each).filter(|(_, weight)| !weight.is_zero())
        {
            self.assignments.extend(&outcome.assignments);
            self.combine(rest, &(so_far * weight), targets, meter)?;
            self.assignments.truncate(before);
        }
        Ok(())
    }

    fn target(&mut self) -> Read<State> {
        self.there.copy_from_slice(&self.here);
        let assignments = std::mem::take(&mut self.assignments);
        let done = if self.has_levels {
            let mut sorted = assignments.clone();
            sorted.order_by_key(|assignment| assignment.level);
            sorted.chunk_by(|one, other| one.level == other.level).try_for_each(|level| self.assign(level))
        } else {
            self.assign(&assignments)
        };
        self.assignments = assignments;
        for (slot, old, _) in self.writes.drain(..).rev() {
            self.values[slot] = old;
        }
        done.map(|()| State(self.states.intern(&self.there)))
    }

    /// Carries out the assignments of one level, which all read the values before it.
    fn assign(&mut self, level: &[&Update]) -> Read<()> {
        let first = self.writes.len();
        for assignment in level {
            if let Expression::Int(reward) = assignment.target {
                self.earnings.assign(reward as usize, assignment.level, &assignment.value, &self.values);
                continue;
            }
            match self.evaluate(assignment) {
                Ok((slot, value)) => self.writes.push((slot, value, assignment.place)),
                Err(error) => {
                    self.writes.truncate(first);
                    return Err(error);
                }
            }
        }
        self.levels += 1;
        let mut clash = None;
        for (slot, value, place) in &mut self.writes[first..] {
            if std::mem::replace(&mut self.written[*slot], self.levels) == self.levels && self.values[*slot] != *value {
                clash = Some((*slot, *place));
            }
            if let Some(column) = self.columns[*slot] {
                self.layout.columns[column].write(&mut self.there, *value);
            }
            std::mem::swap(&mut self.values[*slot], value);
        }
        let Some((slot, place)) = clash else { return Ok(()) };
        let error = RawDiagnostic::error(
            place,
            format!("{} gets two values in one step", quoted(&self.system.variables[slot].word.name)),
        );
        let other = self.writes[first..].iter().find(|(own, ..)| *own == slot).map_or(place, |(.., place)| *place);
        Err(error.related(other, "the other one"))
    }

    #[inline(always)]
    fn evaluate(&self, assignment: &Update) -> Read<(Slot, i64)> {
        let &Expression::Slot(slot) = assignment.target.selected(&self.values)? else {
            unreachable!("a target is a slot")
        };
        let (variable, value) = (&self.system.variables[slot], assignment.value.int(&self.values)?);
        if !variable.admits(value) {
            return Err(variable.outside(value, assignment.place, "would become"));
        }
        Ok((slot, value))
    }
}
