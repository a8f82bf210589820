//! The modalities that are worth trying in some states, and the states that they lead to.

use super::FormulaSearch;
use super::operator::{Diamond, ModalOperator};
use crate::Modality;
use sojourn_base::automaton::{Distribution, Label, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::Q;
use sojourn_base::question::{Delays, Matching};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A table has the states nearest to the starts, up to this many.
const MOST_STATES: usize = 2000;
/// It has the first durations of each state, and of all those the shortest.
const DURATIONS_OF_A_STATE: usize = 4;
const MOST_DURATIONS: usize = 24;
/// How often the moments in which `after` ends are added to it.
const ROUNDS_OF_MOMENTS: usize = 3;

/// Some states, and all modalities unfolded from them. Steps that leave these states score 0, so in a large model the
/// values of a deep formula are only a guess.
pub(super) struct OperatorTable {
    pub states: Interner<State>,
    pub operators: Vec<ModalOperator>,
}

impl Diamond {
    /// The sort key that puts first what reads best: actions, waits, single delays, `tau`, χ(0).
    fn obscurity(&self) -> u8 {
        match self {
            Diamond::Wait(_) | Diamond::Step(Modality::After(_)) => 1,
            Diamond::Step(Modality::Strong(label) | Modality::Weak(label) | Modality::Single(label)) => match label {
                Label::Action(_) => 0,
                Label::Tau => 3,
                _ if label.is_delay() => 2,
                _ => 4,
            },
        }
    }
}

impl FormulaSearch<'_> {
    /// The relation's modality for a label. `None` if it has none.
    pub fn diamond(&self, label: &Label) -> Option<Diamond> {
        Some(Diamond::Step(match (self.relation.matching(), self.relation.delays(), label) {
            (_, _, Label::Span) => return Some(Diamond::Wait(None)),
            (_, _, Label::Law(_) | Label::Countdown(_) | Label::Marker(_) | Label::Priced(..)) => return None,
            _ if *label == Label::REST && !self.has_rest => return None,
            (Matching::Strong, ..) => Modality::Strong(label.clone()),
            (_, Delays::Fixed, Label::Delay(length)) => Modality::After(length.clone()),
            (_, Delays::Fixed, Label::Rate(_)) => return None,
            (_, Delays::Summed, _) if label.is_delay() => Modality::Single(label.clone()),
            _ => Modality::Weak(label.clone()),
        }))
    }

    /// The challenges of a state, other than its spans.
    pub fn moves(&mut self, state: State, meter: &mut Meter) -> Work<Vec<(Label, Distribution)>> {
        let mut transitions = self.space.transitions(state, meter)?.to_vec();
        if self.relation.sums_delays() {
            transitions.retain(|(label, _)| !label.is_delay());
            transitions.extend(self.space.single_delays(state, meter)?);
        }
        meter.pay(cost::FORMULA_NODE, transitions.len())?;
        Ok(transitions)
    }

    /// The least `most` durations of the spans of a state, or under `timed` of its runs of delays.
    fn durations(&mut self, start: State, most: usize, meter: &mut Meter) -> Work<Vec<Q>> {
        let clocks = match self.relation.delays() {
            Delays::OneByOne => Vec::new(),
            Delays::Summed => self.space.spanning(start, meter)?.into_iter().map(Some).collect(),
            Delays::Fixed => vec![None],
        };
        let mut open: BinaryHeap<_> = clocks.into_iter().map(|clock| Reverse((Q::ZERO, start, clock))).collect();
        let (mut seen, mut durations) = (Interner::default(), Vec::new());
        while let Some(Reverse(node)) = open.pop().filter(|_| durations.len() < most) {
            if !seen.insert(node.clone()) {
                continue;
            }
            let (elapsed, state, clock) = node;
            let transitions = match clock {
                Some(position) => self.space.tree_transitions(state, position, elapsed.is_positive(), meter)?,
                None => self.space.transitions(state, meter)?.to_vec(),
            };
            let is_end = clock.is_none() || transitions.is_empty();
            for (label, target) in transitions.iter().filter(|(label, _)| label.action().is_none()) {
                meter.pay(cost::FORMULA_NODE, target.len())?;
                let later = &elapsed + &label.mean_duration().unwrap_or_default();
                open.extend(target.keys().map(|next| Reverse((later.clone(), next, clock))));
            }
            if is_end && elapsed.is_positive() && durations.last() != Some(&elapsed) {
                durations.push(elapsed);
            }
        }
        Ok(durations)
    }

    /// The waits of these states: `each` durations of one state, and `most` in all.
    pub fn waits(&mut self, states: &[State], each: usize, meter: &mut Meter) -> Work<Vec<Diamond>> {
        let mut durations = Vec::new();
        for &state in states {
            durations.extend(self.durations(state, each, meter)?);
        }
        durations.order();
        durations.dedup();
        durations.truncate(MOST_DURATIONS);
        let is_span = self.relation.sums_delays();
        let wait = |length| if is_span { Diamond::Wait(Some(length)) } else { Diamond::Step(Modality::After(length)) };
        Ok(durations.into_iter().map(wait).collect())
    }

    /// The modalities that these states can take, the plainest first. With `grows`, the states that those lead to count too.
    pub fn diamonds(&mut self, states: &mut Interner<State>, grows: bool, meter: &mut Meter) -> Work<Vec<Diamond>> {
        let (mut diamonds, mut done) = (Interner::default(), 0);
        while done < states.len() {
            let (level, mut next) = (Vec::from_iter(states.iter().skip(done).copied()), Vec::new());
            for &state in &level {
                for (label, target) in self.moves(state, meter)? {
                    diamonds.extend(self.diamond(&label));
                    next.extend(target.keys());
                }
            }
            if self.relation.sums_delays() {
                let leaves = self.space.spans(&[None], &level, meter)?.end_states();
                diamonds.extend((!leaves.is_empty()).then_some(Diamond::Wait(None)));
                next.extend(leaves);
            }
            done = states.len();
            for state in next {
                if grows && states.len() < MOST_STATES {
                    states.insert(state);
                }
            }
        }
        diamonds.extend(self.waits(&Vec::from_iter(states.iter().copied()), DURATIONS_OF_A_STATE, meter)?);
        let mut diamonds = Vec::from_iter(diamonds);
        diamonds.order_by_key(Diamond::obscurity);
        Ok(diamonds)
    }

    pub fn table(&mut self, meter: &mut Meter) -> Work<OperatorTable> {
        let mut states = self.roots();
        let diamonds = self.diamonds(&mut states, true, meter)?;
        for _ in 0..ROUNDS_OF_MOMENTS {
            for diamond in diamonds.iter().filter(|diamond| matches!(diamond, Diamond::Step(Modality::After(_)))) {
                let moments = self.operator(diamond, &states, meter)?.end_states();
                states.extend(moments.into_iter().take(2 * MOST_STATES - states.len().min(2 * MOST_STATES)));
            }
        }
        let operators = diamonds.iter().map(|diamond| self.operator(diamond, &states, meter)).collect::<Work<_>>()?;
        Ok(OperatorTable { states, operators })
    }
}
