//! All formulas without coins, in order of size. Of those with the same values in all states, only the first is kept.

use super::moves::OperatorTable;
use super::operator::{ValuedFormula, floors};
use super::{FormulaSearch, OFF_THE_STORY};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Set;
use sojourn_base::number::Q;

const MOST_SIZE: usize = 12;

impl FormulaSearch<'_> {
    pub fn by_size(&mut self, table: &OperatorTable, meter: &mut Meter) -> Work<()> {
        let OperatorTable { states, operators } = table;
        let truth = ValuedFormula::truth(states.len());
        let mut seen: Set<Vec<Q>> = Set::from_iter([truth.values.clone(), truth.negated().values]);
        // For each size, the formulas that start with a modality, and their negations.
        let mut literals = vec![vec![truth.clone(), truth.negated()]];
        let mut seen_bodies = Set::default();
        for size in 1..=MOST_SIZE {
            if !self.can_improve(size) {
                break;
            }
            let mut new = Vec::new();
            let mut put_before = |body: &ValuedFormula, guard: Option<&ValuedFormula>, meter: &mut Meter| -> Work<()> {
                for operator in operators.iter().filter(|operator| guard.is_none() || operator.is_wait()) {
                    for candidate in operator.before(body, guard, states, meter)? {
                        if seen.insert(candidate.values.clone()) {
                            self.offer(&candidate, states, OFF_THE_STORY, meter)?;
                            new.push(candidate);
                        }
                    }
                }
                Ok(())
            };
            for body in &literals[size - 1] {
                put_before(body, None, meter)?;
            }
            for (guard, body) in (1..size).flat_map(|first| pairs(&literals[first], &literals[size - 1 - first])) {
                meter.pay(cost::FORMULA_PASS, operators.len())?;
                put_before(body, Some(guard), meter)?;
            }
            let couples = (1..size / 2).flat_map(|first| pairs(&literals[first], &literals[size - 2 - first]));
            let couples = couples.filter(|(one, other)| one.values != other.values);
            let joined = couples.flat_map(|(one, other)| [one.and(other), one.or(other)]);
            let floored = size.checked_sub(2).into_iter().flat_map(|inner| literals[inner].iter().flat_map(floors));
            for body in joined.chain(floored) {
                meter.pay(cost::FORMULA_CANDIDATE, states.len())?;
                if seen_bodies.insert(body.values.clone()) {
                    put_before(&body, None, meter)?;
                }
            }
            let mut negations: Vec<ValuedFormula> = new.iter().map(ValuedFormula::negated).collect();
            negations.retain(|negation| seen.insert(negation.values.clone()));
            new.append(&mut negations);
            literals.push(new);
        }
        Ok(())
    }
}

fn pairs<'a>(
    first: &'a [ValuedFormula],
    second: &'a [ValuedFormula],
) -> impl Iterator<Item = (&'a ValuedFormula, &'a ValuedFormula)> {
    first.iter().flat_map(move |one| second.iter().map(move |other| (one, other)))
}
