//! All formulas without coins, in order of size. Of those with the same values in all states, only the first is kept.

use super::moves::OperatorTable;
use super::operator::Candidate;
use super::{FormulaSearch, OFF_THE_STORY};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Set;
use sojourn_base::number::Q;

const MOST_SIZE: usize = 12;

impl FormulaSearch<'_> {
    pub fn by_size(&mut self, table: &OperatorTable, meter: &mut Meter) -> Work<()> {
        let OperatorTable { states, operators } = table;
        let truth = Candidate::truth(states.len());
        let mut seen: Set<Vec<Q>> = Set::from_iter([truth.values.clone(), truth.negated().values]);
        // For each size, the formulas that start with a modality, and their negations.
        let mut literals = vec![vec![truth.clone(), truth.negated()]];
        let mut seen_pairs = Set::default();
        for size in 1..=MOST_SIZE {
            if !self.can_improve(size) {
                break;
            }
            let mut new = Vec::new();
            let mut put_before = |body: &Candidate, guard: Option<&Candidate>, meter: &mut Meter| -> Work<()> {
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
            for (one, other) in (1..size / 2).flat_map(|first| pairs(&literals[first], &literals[size - 2 - first])) {
                for body in [one.and(other), one.or(other)] {
                    meter.pay(cost::FORMULA_CANDIDATE, states.len())?;
                    let is_idle = body.values == one.values || body.values == other.values;
                    if !is_idle && seen_pairs.insert(body.values.clone()) {
                        put_before(&body, None, meter)?;
                    }
                }
            }
            let mut negations: Vec<Candidate> = new.iter().map(Candidate::negated).collect();
            negations.retain(|negation| seen.insert(negation.values.clone()));
            new.append(&mut negations);
            literals.push(new);
        }
        Ok(())
    }
}

fn pairs<'a>(first: &'a [Candidate], second: &'a [Candidate]) -> impl Iterator<Item = (&'a Candidate, &'a Candidate)> {
    first.iter().flat_map(move |one| second.iter().map(move |other| (one, other)))
}
