//! The operators `P`, `S` and `R`.

use crate::arithmetic::compare;
use crate::evaluator::{Evaluator, StateValue, defined};
use crate::no_value::{Valued, refused};
use sojourn_base::automaton::{Name, State};
use sojourn_base::budget::cost;
use sojourn_base::number::Q;
use sojourn_base::text::quoted;
use sojourn_measures::{Amount, CheckedQuantity, RewardExtent, Sense};
use sojourn_prism_jani::property::{Asked, Comparator, Earned, RewardSpan, Summand};

impl Evaluator<'_, '_> {
    /// A threshold must hold for all schedulers, unless its operator says `min` or `max`.
    pub(crate) fn threshold(
        &mut self,
        asked: &Asked,
        sense: Option<Sense>,
        how: Comparator,
        bound: &Q,
        states: &[State],
    ) -> Valued<Vec<StateValue>> {
        let worst = if matches!(how, Comparator::Less | Comparator::AtMost) { Sense::Greatest } else { Sense::Least };
        let (sense, limit) = (sense.unwrap_or(worst), Amount::Exact(bound.clone()));
        let amounts = |values: Vec<StateValue>| values.into_iter().map(|value| defined(value.ends()[0].take()));
        let holds = |amount: Valued<Amount>| compare(&amount?, how, &limit).map(StateValue::Truth);
        let truths: Valued<_> = amounts(self.query(asked, Some(sense), states)?).map(holds).collect();
        let (Err(_), true, Asked::Until { left, right, interval, is_negated }) = (&truths, bound.is_one(), asked)
        else {
            return truths;
        };
        // A chance near 1 has lost its digits, but that of the opposite has not.
        let (left, right) = (&self.everywhere(left)?, &self.everywhere(right)?);
        let opposite = CheckedQuantity::Until { left, right, interval, is_negated: !is_negated };
        let Ok(rests) = self.solve(&opposite, Some(sense.opposite()), states) else { return truths };
        amounts(rests).map(|rest| compare(&Amount::Exact(Q::ZERO), how, &rest?).map(StateValue::Truth)).collect()
    }

    pub(crate) fn query(&mut self, asked: &Asked, sense: Option<Sense>, states: &[State]) -> Valued<Vec<StateValue>> {
        match asked {
            Asked::Next(next) => {
                let holds = self.everywhere(next)?;
                self.solve(&CheckedQuantity::Next(&holds), sense, states)
            }
            Asked::Until { left, right, interval, is_negated } => {
                let (left, right) = (&self.everywhere(left)?, &self.everywhere(right)?);
                self.solve(&CheckedQuantity::Until { left, right, interval, is_negated: *is_negated }, sense, states)
            }
            Asked::Share(condition) => {
                let rates =
                    &Vec::from_iter(self.everywhere(condition)?.into_iter().map(|holds| Q::integer(holds.into())));
                self.solve(
                    &CheckedQuantity::Reward { rates, earnings: &[], extent: RewardExtent::LongRun },
                    sense,
                    states,
                )
            }
            Asked::Reward(earned, span) => {
                let goal = if let RewardSpan::Until(goal) = span { self.everywhere(goal)? } else { Vec::new() };
                let extent = match span {
                    RewardSpan::Until(_) => RewardExtent::Until(&goal),
                    RewardSpan::Within(time) => RewardExtent::Within(time),
                    RewardSpan::At(time) => RewardExtent::At(time),
                    RewardSpan::Whole => RewardExtent::Whole,
                    RewardSpan::LongRun => RewardExtent::LongRun,
                };
                let [rates, earnings] = &self.amounts(earned)?;
                self.solve(&CheckedQuantity::Reward { rates, earnings, extent }, sense, states)
            }
        }
    }

    fn solve(&mut self, quantity: &CheckedQuantity, sense: Option<Sense>, states: &[State]) -> Valued<Vec<StateValue>> {
        let first = self.checker.optima(quantity, states, sense.unwrap_or(Sense::Least), self.meter)?;
        self.width = self.width.max(first.width);
        if sense.is_some() || !first.has_choice {
            return Ok(first.amounts.into_iter().map(StateValue::Number).collect());
        }
        let greatest = self.checker.optima(quantity, states, Sense::Greatest, self.meter)?.amounts;
        Ok(first.amounts.into_iter().zip(greatest).map(|ends| StateValue::Range(ends.into())).collect())
    }

    /// What each state and each transition earns.
    fn amounts(&mut self, earned: &Earned) -> Valued<[Vec<Q>; 2]> {
        let (closed, all) = (self.checker.closed, Vec::from_iter(self.checker.closed.states()));
        let (mut rates, mut earnings) = (vec![Q::ZERO; closed.len()], Vec::new());
        for Summand { factor, reward } in &earned.by_states {
            let (position, factors) = (self.position(reward)?, self.atom(factor, &all)?);
            for (&state, factor) in all.iter().zip(factors) {
                rates[state] +=
                    &position.map_or(factor.clone(), |at| &factor * &closed.rewards.of_state(state).at(&at));
            }
        }
        for Summand { factor, reward } in &earned.by_transitions {
            let (position, factors) = (self.position(reward)?, self.atom(factor, &all)?);
            self.meter.pay(cost::MDP_PASS, closed.transition_count())?;
            earnings.resize(closed.transition_count(), Q::ZERO);
            for (state, transition) in all.iter().flat_map(|&state| closed.choices(state).map(move |it| (state, it))) {
                let own = position.map_or(Q::ONE, |at| closed.rewards.of_transition(transition).at(&at));
                earnings[transition] += &(&factors[state] * &own);
            }
        }
        Ok([rates, earnings])
    }

    fn position(&self, reward: &Option<Name>) -> Valued<Option<usize>> {
        let Some(name) = reward else { return Ok(None) };
        if let Some((_, mistake)) = self.lost_rewards.iter().find(|(lost, _)| lost == name) {
            return Err(mistake.clone().continued(&format!(", which the reward {} needs", quoted(name))).into());
        }
        let position = self.checker.closed.rewards.position(name);
        if position.is_some() {
            Ok(position)
        } else {
            refused(format!("the reward {} has been left out", quoted(name)))
        }
    }
}
