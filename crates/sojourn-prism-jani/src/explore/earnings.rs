//! Adds up what a state or a transition earns.

use crate::expression::Expression;
use crate::system::{RewardItem, SystemRewards};
use sojourn_base::automaton::Earning;
use sojourn_base::collections::Map;
use sojourn_base::number::Q;
use sojourn_base::text::RawDiagnostic;

#[derive(Default)]
pub(super) struct Earnings {
    amounts: Vec<(usize, Q)>,
    /// What the outcome that is being taken assigns to JANI's rewards, with the levels of those assignments.
    assigned: Vec<(usize, i64, Q)>,
    /// The rewards that have no value in some state, each with the first reason.
    pub lost: Map<usize, RawDiagnostic>,
}

impl Earnings {
    fn amount(&mut self, reward: usize, amount: impl FnOnce() -> crate::Read<Q>) -> Q {
        amount().unwrap_or_else(|mistake| {
            self.lost.entry(reward).or_insert(mistake);
            Q::ZERO
        })
    }

    /// Adds `weight` times the items whose guards hold.
    pub fn add(&mut self, items: &[RewardItem], weight: &Q, state: &[i64]) {
        for &RewardItem { reward, ref guard, ref amount } in items {
            let amount = self.amount(reward, || if guard.holds(state)? { amount.real(state) } else { Ok(Q::ZERO) });
            self.amounts.extend((!amount.is_zero()).then(|| (reward, &amount * weight)));
        }
    }

    /// Assignments of one level add up, as in Storm, and take the place of earlier levels.
    pub fn assign(&mut self, reward: usize, level: i64, value: &Expression, state: &[i64]) {
        let amount = self.amount(reward, || value.real(state));
        self.assigned.retain(|&(own, earlier, _)| own != reward || earlier == level);
        self.assigned.push((reward, level, amount));
    }

    /// Adds `weight` times what has been assigned, and the initial values of the other rewards.
    pub fn end_outcome(&mut self, rewards: &SystemRewards, weight: &Q) {
        for (reward, amount) in rewards.unassigned.iter().filter(|(it, _)| self.assigned.iter().all(|own| own.0 != *it))
        {
            self.amounts.push((*reward, amount * weight));
        }
        self.amounts.extend(self.assigned.drain(..).map(|(reward, _, amount)| (reward, &amount * weight)));
    }

    /// All that has been added since the last call.
    pub fn take(&mut self) -> Earning {
        if self.amounts.is_empty() { Earning::default() } else { self.amounts.drain(..).collect() }
    }
}
