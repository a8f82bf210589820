//! A modality that is unfolded once, and then put before many formulas.

use super::FormulaSearch;
use crate::evaluator::{both, complements, either, having_mean, pointwise};
use crate::unfolding::UnfoldedSteps;
use crate::{Form, ModalFormula, Modality, Quantifier};
use sojourn_base::automaton::{Label, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;

/// `<a == p>` and `φ or p` are tried for so many numbers p, and only for those with so few characters.
const MOST_NUMBERS: usize = 4;
const LONGEST_NUMBER: usize = 7;

/// A formula with its value in each of some states.
#[derive(Clone)]
pub(super) struct ValuedFormula {
    pub formula: ModalFormula,
    pub values: Vec<Q>,
}

impl ValuedFormula {
    pub fn truth(states: usize) -> ValuedFormula {
        ValuedFormula { formula: ModalFormula::truth(), values: vec![Q::ONE; states] }
    }

    /// The formula must be a number, or start with a modality.
    pub fn negated(&self) -> ValuedFormula {
        ValuedFormula { formula: self.formula.negated(), values: complements(&self.values) }
    }

    pub fn and(&self, other: &ValuedFormula) -> ValuedFormula {
        let formula = Form::And(vec![self.formula.clone(), other.formula.clone()]).into();
        ValuedFormula { formula, values: pointwise(&self.values, &other.values, &both) }
    }

    pub fn or(&self, other: &ValuedFormula) -> ValuedFormula {
        let formula = Form::Or(vec![self.formula.clone(), other.formula.clone()]).into();
        ValuedFormula { formula, values: pointwise(&self.values, &other.values, &either) }
    }
}

/// The formulas `φ or p`, for some values p of φ other than its extremes. They show whether a coin has fallen yet.
pub(super) fn floors(literal: &ValuedFormula) -> Vec<ValuedFormula> {
    let (least, greatest) = (literal.values.iter().min(), literal.values.iter().max());
    let inner: Interner<&Q> = literal.values.iter().filter(|&it| least < Some(it) && Some(it) < greatest).collect();
    let number = |value: &Q| ValuedFormula {
        formula: Form::Number(value.clone()).into(),
        values: vec![value.clone(); literal.values.len()],
    };
    inner.into_iter().filter(is_short).take(MOST_NUMBERS).map(|value| literal.or(&number(value))).collect()
}

fn is_short(number: &&Q) -> bool {
    number.as_small().is_some() && number.to_string().len() <= LONGEST_NUMBER
}

/// What may stand before a formula.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Diamond {
    Step(Modality),
    /// `<<wait(t)>>`, or `<<wait>>` for any duration.
    Wait(Option<Q>),
}

impl Diamond {
    /// Only a wait heeds the `guard`.
    pub fn before(&self, guard: Option<ModalFormula>, body: ModalFormula) -> ModalFormula {
        let quantifier = Quantifier::Diamond;
        match self {
            Diamond::Step(modality) => Form::Step(quantifier, modality.clone(), body).into(),
            Diamond::Wait(duration) => Form::Wait { quantifier, guard, rows: vec![(duration.clone(), body)] }.into(),
        }
    }
}

pub(super) struct ModalOperator {
    diamond: Diamond,
    /// For a wait: the hidden steps that lead to the roots of its spans.
    hidden: Option<UnfoldedSteps>,
    steps: UnfoldedSteps,
    plain_guard: Option<ModalFormula>,
}

impl FormulaSearch<'_> {
    pub fn operator(&mut self, diamond: &Diamond, states: &Interner<State>, meter: &mut Meter) -> Work<ModalOperator> {
        let states = Vec::from_iter(states.iter().copied());
        let (steps, hidden) = match diamond {
            Diamond::Step(modality) => (self.space.steps(modality, &states, meter)?, None),
            Diamond::Wait(duration) => {
                let hidden = self.space.steps(&Modality::Weak(Label::Tau), &states, meter)?;
                (self.space.spans(std::slice::from_ref(duration), &hidden.end_states(), meter)?, Some(hidden))
            }
        };
        Ok(ModalOperator { diamond: diamond.clone(), hidden, steps, plain_guard: self.plain_guard.clone() })
    }
}

/// A candidate's values at the ends of some steps. A state that is not among its `states` scores 0.
fn scores(steps: &UnfoldedSteps, candidate: &ValuedFormula, states: &Interner<State>) -> Vec<Q> {
    let score = |state: &State| states.get_index_of(state).map_or(Q::ZERO, |at| candidate.values[at].clone());
    steps.ends.iter().map(|end| score(&end.state)).collect()
}

impl ModalOperator {
    pub fn end_states(&self) -> Vec<State> {
        self.steps.end_states()
    }

    pub fn is_silent(&self) -> bool {
        self.diamond == Diamond::Step(Modality::Weak(Label::Tau))
    }

    pub fn is_wait(&self) -> bool {
        self.hidden.is_some()
    }

    /// The formulas that put this step before `body`, whose values are those in `states`.
    pub fn before(
        &self,
        body: &ValuedFormula,
        guard: Option<&ValuedFormula>,
        states: &Interner<State>,
        meter: &mut Meter,
    ) -> Work<Vec<ValuedFormula>> {
        if self.is_wait() && body.formula.connective().is_some() {
            return Ok(Vec::new());
        }
        meter.pay(cost::FORMULA_CANDIDATE, states.len())?;
        let at_ends = scores(&self.steps, body, states);
        let mut values = self.steps.best(&at_ends, meter)?;
        if let Some(hidden) = &self.hidden {
            if let Some(guard) = guard {
                values = pointwise(&values, &scores(hidden, guard, states), &both);
            }
            values = hidden.best(&values, meter)?;
        }
        let guard = guard.map(|guard| guard.formula.clone()).or_else(|| self.plain_guard.clone());
        let mut all = vec![ValuedFormula { formula: self.diamond.before(guard, body.formula.clone()), values }];
        if let Diamond::Step(Modality::Strong(label)) = &self.diamond {
            let means = self.steps.means(&at_ends, meter)?;
            for mean in telling_means(&means) {
                let formula = Form::Exactly(label.clone(), mean.clone(), body.formula.clone()).into();
                all.push(ValuedFormula { formula, values: having_mean(&means, mean) });
            }
        }
        Ok(all)
    }
}

/// The means for which `<a == p>` is worth a try. If all are 0 or 1, `<a>` and `[a]` say as much.
fn telling_means(means: &[Vec<Q>]) -> Vec<&Q> {
    let distinct: Interner<&Q> = means.iter().flatten().filter(|mean| !mean.is_zero()).collect();
    if distinct.iter().all(|mean| mean.is_one()) {
        return Vec::new();
    }
    distinct.into_iter().filter(is_short).take(MOST_NUMBERS).collect()
}
