//! Partition refinement in which each splitter is a formula. Without chance it is sure to find one, though not the shortest.

use super::moves::OperatorTable;
use super::operator::{ModalOperator, ValuedFormula, floors};
use super::{FormulaSearch, OFF_THE_STORY};
use crate::evaluator::{both, pointwise};
use crate::{Form, ModalFormula};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Set, Sorting};
use sojourn_base::number::Q;

/// The formulas so far, and the blocks of states that agree on all of them.
struct Splitters {
    /// With their negations.
    literals: Vec<ValuedFormula>,
    blocks: Vec<usize>,
    count: usize,
}

impl Splitters {
    /// The blocks, if a formula with these values splits one.
    fn split_by(&self, values: &[Q]) -> Option<(Vec<usize>, usize)> {
        let mut numbers = Interner::default();
        let blocks = self.blocks.iter().zip(values).map(|key| numbers.insert_full(key).0).collect();
        (numbers.len() > self.count).then_some((blocks, numbers.len()))
    }

    /// Short literals whose conjunction is 1 in this state, and as low as can be in all others.
    fn characteristic(&self, state: usize, meter: &mut Meter) -> Work<Vec<&ValuedFormula>> {
        let mut passed = Vec::from_iter(self.literals.iter().filter(|literal| literal.values[state].is_one()));
        passed.order_by_key(|literal| literal.formula.size());
        let (mut conjuncts, mut values) = (Vec::new(), vec![Q::ONE; self.blocks.len()]);
        for literal in passed {
            meter.pay(cost::FORMULA_PASS, values.len())?;
            let lower = pointwise(&values, &literal.values, &both);
            if lower != values {
                conjuncts.push(literal);
                values = lower;
            }
        }
        Ok(conjuncts)
    }

    /// A formula that puts a step before as few of the `conjuncts` as it takes to split a block.
    fn splitter(
        &self,
        operator: &ModalOperator,
        mut conjuncts: Vec<&ValuedFormula>,
        table: &OperatorTable,
        meter: &mut Meter,
    ) -> Work<Option<ValuedFormula>> {
        let mut attempt = |conjuncts: &[&ValuedFormula]| -> Work<Option<ValuedFormula>> {
            let Some(body) = conjunction(conjuncts) else { return Ok(None) };
            meter.pay(cost::FORMULA_PASS, conjuncts.len() * self.blocks.len())?;
            let candidates = operator.before(&body, None, &table.states, meter)?;
            Ok(candidates.into_iter().find(|candidate| self.split_by(&candidate.values).is_some()))
        };
        let Some(mut found) = attempt(&conjuncts)? else { return Ok(None) };
        for at in (0..conjuncts.len()).rev() {
            let dropped = conjuncts.remove(at);
            match attempt(&conjuncts)? {
                Some(shorter) => found = shorter,
                None => conjuncts.insert(at, dropped),
            }
        }
        Ok(Some(found))
    }
}

fn conjunction(conjuncts: &[&ValuedFormula]) -> Option<ValuedFormula> {
    let (&first, others) = conjuncts.split_first()?;
    let values = others.iter().fold(first.values.clone(), |values, other| pointwise(&values, &other.values, &both));
    let all = || Form::And(conjuncts.iter().map(|conjunct| conjunct.formula.clone()).collect()).into();
    Some(ValuedFormula { formula: if others.is_empty() { first.formula.clone() } else { all() }, values })
}

impl OperatorTable {
    /// The [`floors`] of some literals. Each comes behind `<<tau>>` too, so that it can follow a wait.
    fn floors(&self, literals: &[ValuedFormula], meter: &mut Meter) -> Work<Vec<ValuedFormula>> {
        let mut bodies = Vec::new();
        for floor in literals.iter().flat_map(floors) {
            if let Some(silent) = self.operators.iter().find(|operator| operator.is_silent()) {
                bodies.extend(silent.before(&floor, None, &self.states, meter)?);
            }
            bodies.push(floor);
        }
        Ok(bodies)
    }
}

impl FormulaSearch<'_> {
    pub fn by_refinement(&mut self, table: &OperatorTable, meter: &mut Meter) -> Work<()> {
        let count = table.states.len();
        let mut splitters = Splitters { literals: vec![ValuedFormula::truth(count)], blocks: vec![0; count], count: 1 };
        let (mut done, mut floored) = (0, 0);
        // Each kind of body is tried only when the plainer ones split no more.
        while self.best.is_none() && done < splitters.literals.len() {
            let bodies = splitters.literals[done..].to_vec();
            done = splitters.literals.len();
            self.split_by_steps(&mut splitters, &bodies, table, meter)?;
            if self.best.is_none() && done == splitters.literals.len() {
                self.split_by_conjunctions(&mut splitters, table, meter)?;
            }
            if self.best.is_none() && done == splitters.literals.len() {
                let bodies = table.floors(&splitters.literals[floored..], meter)?;
                floored = done;
                self.split_by_steps(&mut splitters, &bodies, table, meter)?;
            }
        }
        Ok(())
    }

    fn split_by_steps(
        &mut self,
        splitters: &mut Splitters,
        bodies: &[ValuedFormula],
        table: &OperatorTable,
        meter: &mut Meter,
    ) -> Work<()> {
        for body in bodies {
            for operator in &table.operators {
                for candidate in operator.before(body, None, &table.states, meter)? {
                    self.split(splitters, candidate, table, meter)?;
                }
            }
        }
        Ok(())
    }

    fn split_by_conjunctions(
        &mut self,
        splitters: &mut Splitters,
        table: &OperatorTable,
        meter: &mut Meter,
    ) -> Work<()> {
        let (mut seen, mut found) = (Set::default(), Vec::new());
        for state in (0..splitters.blocks.len()).filter(|&state| seen.insert(splitters.blocks[state])) {
            let conjuncts = splitters.characteristic(state, meter)?;
            for operator in &table.operators {
                found.extend(splitters.splitter(operator, conjuncts.clone(), table, meter)?);
            }
        }
        found.order_by_key(|candidate| candidate.formula.size());
        found.into_iter().try_for_each(|candidate| self.split(splitters, candidate, table, meter))
    }

    fn split(
        &mut self,
        splitters: &mut Splitters,
        candidate: ValuedFormula,
        table: &OperatorTable,
        meter: &mut Meter,
    ) -> Work<()> {
        let formula = &candidate.formula;
        if formula.depth() >= ModalFormula::MOST_DEPTH || formula.length() > ModalFormula::MOST_PARTS {
            return Ok(());
        }
        self.offer(&candidate, &table.states, OFF_THE_STORY, meter)?;
        if let Some(finer) = splitters.split_by(&candidate.values) {
            meter.pay(cost::FORMULA_CANDIDATE, formula.length())?;
            (splitters.blocks, splitters.count) = finer;
            let negation = candidate.negated();
            splitters.literals.extend([candidate, negation]);
        }
        Ok(())
    }
}
