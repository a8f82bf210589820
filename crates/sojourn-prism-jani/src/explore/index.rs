//! Finds the commands of a module that may be enabled, without trying every guard.
//!
//! Most guards test a program counter or a location for one value, as in `pc=3 & x>0`. So commands are indexed by the
//! value that they require of the most often tested slot.

use crate::expression::{Expression, Slot};
use crate::system::Command;
use sojourn_base::collections::Map;

/// A command, with the cost in terms of evaluating its guard and its effects.
#[derive(Clone, Copy)]
pub(super) struct Priced<'s> {
    pub command: &'s Command,
    pub guard_work: usize,
    pub effect_work: usize,
}

#[derive(Default)]
pub(super) struct Index<'s> {
    slot: Option<Slot>,
    filed: Map<i64, Vec<Priced<'s>>>,
    others: Vec<Priced<'s>>,
}

/// The conjuncts `slot = value` of a command's guard.
fn demands(command: &Command) -> impl Iterator<Item = (Slot, i64)> {
    command.guard.conjuncts().iter().filter_map(|part| match *part {
        Expression::Between(slot, low, high) if low == high => Some((slot, low)),
        _ => None,
    })
}

impl<'s> Index<'s> {
    pub fn new(commands: impl Iterator<Item = &'s Command> + Clone) -> Index<'s> {
        let mut counts = Map::<Slot, usize>::default();
        for (slot, _) in commands.clone().flat_map(demands) {
            *counts.entry(slot).or_default() += 1;
        }
        let slot =
            counts.into_iter().max_by_key(|&(slot, count)| (count, std::cmp::Reverse(slot))).map(|(slot, _)| slot);
        let mut index = Index { slot, ..Index::default() };
        for command in commands {
            let priced = Priced {
                command,
                guard_work: command.guard.work(),
                effect_work: command.effects().map(Expression::work).sum(),
            };
            match demands(command).find(|(own, _)| Some(*own) == slot) {
                Some((_, value)) => index.filed.entry(value).or_default().push(priced),
                None => index.others.push(priced),
            }
        }
        index
    }

    pub fn candidates(&self, state: &[i64]) -> impl Iterator<Item = &Priced<'s>> + use<'_, 's> {
        let filed = self.slot.and_then(|slot| self.filed.get(&state[slot]));
        filed.map_or(&[][..], Vec::as_slice).iter().chain(&self.others)
    }
}
