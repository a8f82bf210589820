//! Formulas that take the steps of a counterexample, each as a diamond or as a box.

use super::operator::{Diamond, ModalOperator, ValuedFormula};
use super::{FormulaSearch, Story, StoryStep};
use crate::{ModalFormula, Modality};
use sojourn_base::automaton::{Label, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::{Interner, Set, Sorting};

/// The formulas that are kept from one step to the one before it.
const MOST_CANDIDATES: usize = 40;
/// So many durations of each state are tried for a span whose duration the story leaves open.
const OPEN_DURATIONS: usize = 8;

/// The states that the story has led to, and the ways to take its next step from them.
struct StoryLayer {
    states: Interner<State>,
    operators: Vec<ModalOperator>,
}

impl FormulaSearch<'_> {
    pub fn by_story(&mut self, story: &Story, meter: &mut Meter) -> Work<()> {
        let steps = match story.loose_for {
            Some(side) => self.run_showing(&story.steps, side, meter)?,
            None => story.steps.clone(),
        };
        let diamonds = self.steps_as_diamonds(&steps);
        if diamonds.len() >= ModalFormula::MOST_DEPTH {
            return Ok(());
        }
        let guard = self.plain_guard.clone();
        let row = diamonds.iter().rfold(ModalFormula::truth(), |body, diamond| diamond.before(guard.clone(), body));
        self.try_formula(row, 0, meter)?;
        meter.within(self.allowance(meter), |meter| self.variants(&diamonds, story.loose_for.is_some(), meter))
    }

    /// The row of diamonds with boxes in it, with durations where it has none, cut short, or with one more step.
    fn variants(&mut self, diamonds: &[Diamond], is_loose: bool, meter: &mut Meter) -> Work<()> {
        let (mut layers, mut states) = (Vec::new(), self.roots());
        for diamond in diamonds {
            let mut ways = vec![diamond.clone()];
            if *diamond == Diamond::Wait(None) && !is_loose {
                let roots = self.after_taus(&states, meter)?;
                ways.extend(self.waits(&Vec::from_iter(roots), OPEN_DURATIONS, meter)?);
            }
            layers.push(self.layer(&mut states, &ways, meter)?);
        }
        self.along(&layers, &states, diamonds.len(), meter)?;
        if self.best.is_none() {
            // The story may end in two states that differ, and leave it to the reader to see how.
            let mut next = self.after_taus(&states, meter)?;
            let ways = self.diamonds(&mut next, false, meter)?;
            layers.push(self.layer(&mut states, &ways, meter)?);
            self.along(&layers, &states, diamonds.len(), meter)?;
        }
        Ok(())
    }

    fn after_taus(&mut self, states: &Interner<State>, meter: &mut Meter) -> Work<Interner<State>> {
        let hidden = self.operator(&Diamond::Step(Modality::Weak(Label::Tau)), states, meter)?;
        Ok(hidden.end_states().into_iter().collect())
    }

    /// Moves `states` on by one step, which is taken in any of these ways.
    fn layer(&mut self, states: &mut Interner<State>, ways: &[Diamond], meter: &mut Meter) -> Work<StoryLayer> {
        let operators = ways.iter().map(|way| self.operator(way, states, meter)).collect::<Work<Vec<_>>>()?;
        let next = operators.iter().flat_map(ModalOperator::end_states).collect();
        Ok(StoryLayer { states: std::mem::replace(states, next), operators })
    }

    /// Under `timed`, delays in a row become one.
    fn steps_as_diamonds(&self, steps: &[StoryStep]) -> Vec<Diamond> {
        let mut diamonds = Vec::new();
        for (label, duration) in steps {
            match (self.diamond(label), diamonds.last_mut()) {
                (Some(Diamond::Wait(_)), _) => diamonds.push(Diamond::Wait(duration.clone())),
                (Some(Diamond::Step(Modality::After(more))), Some(Diamond::Step(Modality::After(length)))) => {
                    *length += &more
                }
                (diamond, _) => diamonds.extend(diamond),
            }
        }
        diamonds
    }

    /// Builds formulas from the last layer back to the first. `last` are the states after the last.
    fn along(&mut self, layers: &[StoryLayer], last: &Interner<State>, told: usize, meter: &mut Meter) -> Work<()> {
        let (mut candidates, mut states) = (Vec::new(), last);
        for (at, layer) in layers.iter().enumerate().rev() {
            candidates.push(ValuedFormula::truth(states.len()));
            candidates.extend(Vec::from_iter(candidates.iter().map(ValuedFormula::negated)));
            let mut longer = Vec::new();
            for body in distinct(candidates, told.saturating_sub(at + 1)) {
                for operator in &layer.operators {
                    longer.extend(operator.before(&body, None, states, meter)?);
                }
            }
            (candidates, states) = (longer, &layer.states);
        }
        for candidate in candidates {
            self.offer(&candidate, states, usize::from(candidate.formula.size() < told), meter)?;
        }
        Ok(())
    }
}

/// Of candidates with the same values: the shortest, and the shortest that takes all the `rest` of the story's steps. If
/// that leaves too many, the longest stay.
fn distinct(mut candidates: Vec<ValuedFormula>, rest: usize) -> Vec<ValuedFormula> {
    let mut seen = Set::default();
    candidates.order_by_key(|candidate| candidate.formula.size());
    candidates.retain(|candidate| seen.insert((candidate.values.clone(), candidate.formula.size() >= rest)));
    candidates.order_by_key(|candidate| usize::MAX - candidate.formula.size());
    candidates.truncate(MOST_CANDIDATES);
    candidates
}
