//! Filters, which sum up the values of a formula in several states.

use crate::arithmetic::{combine, compare};
use crate::evaluator::{Evaluator, StateValue, range_of};
use crate::no_value::{Valued, refused};
use sojourn_base::automaton::State;
use sojourn_base::collections::Map;
use sojourn_base::number::Q;
use sojourn_measures::Amount;
use sojourn_prism_jani::property::{Comparator, FilterOperator, Formula, NumericOperator};

fn folded(amounts: &[Amount], operator: NumericOperator) -> Valued<Amount> {
    let mut all = amounts.iter();
    let first = all.next().cloned().unwrap_or(Amount::Exact(Q::ZERO));
    all.try_fold(first, |so_far, next| combine(&so_far, operator, next))
}

impl Evaluator<'_, '_> {
    pub(crate) fn filter(
        &mut self,
        operator: FilterOperator,
        values: &Formula,
        condition: &Formula,
        states: &[State],
    ) -> Valued<Vec<StateValue>> {
        use FilterOperator::{
            ArgMax, ArgMin, Average, Count, Exists, First, ForAll, Max, Min, Print, Range, State, Sum,
        };
        let holds = self.everywhere(condition)?;
        let members: Vec<_> = self.checker.closed.states().filter(|&state| holds[state]).collect();
        let count = |count: usize| Amount::Exact(Q::ratio(count as i64, 1));
        let number = |amount| StateValue::Number(Some(amount));
        let extreme = if matches!(operator, Min | ArgMin) { NumericOperator::Min } else { NumericOperator::Max };
        let value = match operator {
            Print => return self.values(values, states),
            ForAll => StateValue::Truth(!self.truths(values, &members)?.contains(&false)),
            Exists => StateValue::Truth(self.truths(values, &members)?.contains(&true)),
            Count => number(count(self.truths(values, &members)?.into_iter().filter(|&holds| holds).count())),
            Sum => number(folded(&self.numbers(values, &members)?, NumericOperator::Add)?),
            _ if members.is_empty() => return refused("no state satisfies the condition of this filter"),
            State if members.len() > 1 => {
                return refused(format!("this filter needs one state, but {} satisfy its condition", members.len()));
            }
            State | Range => range_of(self.values(values, &members)?)?,
            First => {
                let first = members.iter().copied().min_by_key(|&state| self.variables(state));
                self.values(values, first.as_slice())?.remove(0)
            }
            Min | Max => number(folded(&self.numbers(values, &members)?, extreme)?),
            Average => {
                let sum = folded(&self.numbers(values, &members)?, NumericOperator::Add)?;
                number(combine(&sum, NumericOperator::Divide, &count(members.len()))?)
            }
            ArgMin | ArgMax => {
                let best = winners(&self.numbers(values, &members)?, extreme)?;
                let best: Map<_, bool> = members.into_iter().zip(best).collect();
                return Ok(states.iter().map(|state| StateValue::Truth(best.get(state) == Some(&true))).collect());
            }
        };
        Ok(vec![value; states.len()])
    }

    fn variables(&self, state: State) -> Vec<i64> {
        let mut slots = vec![0; self.properties.slot_count];
        (self.assign)(state, &mut slots);
        slots
    }
}

/// Which of the amounts are the `extreme` one. An interval is so only if no other can be.
fn winners(amounts: &[Amount], extreme: NumericOperator) -> Valued<Vec<bool>> {
    let best = folded(amounts, extreme)?;
    let is_best: Vec<_> = amounts.iter().map(|amount| compare(amount, Comparator::Equal, &best)).collect();
    let candidates = is_best.iter().filter(|it| !matches!(it, Ok(false))).count();
    is_best.into_iter().map(|it| if candidates == 1 { Ok(it.unwrap_or(true)) } else { it }).collect()
}
