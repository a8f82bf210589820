//! What can be seen of an automaton from outside, and the runs behind what is seen.

use sojourn_base::automaton::{Automaton, Branch, Label, LabelId, State, Step};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Duration, DurationId};

/// What is seen of one step: its label and, for a span, the duration that it took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sight {
    pub label: LabelId,
    pub duration: DurationId,
}

/// One step of a run, with the branch that the run takes.
#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub source: State,
    pub step: Step,
    pub branch: Branch,
}

/// The hops of a run that belong to one sight: any unseen ones, and then the one that is seen.
pub type Leg = Vec<Hop>;

/// Which steps are seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lens {
    Actions,
    AllButTau,
    All,
}

#[derive(Clone, Copy)]
pub struct Observer<'a> {
    pub automaton: &'a Automaton,
    pub lens: Lens,
}

/// Each thing that can be seen next, with the states that it leads to.
#[derive(Default)]
pub(super) struct Outlook {
    pub sights: Interner<Sight>,
    targets: Vec<Interner<State>>,
}

impl Outlook {
    /// In ascending order.
    pub fn targets(&self, sight: Sight) -> Vec<State> {
        let Some(at) = self.sights.get_index_of(&sight) else { return Vec::new() };
        let mut targets: Vec<State> = self.targets[at].iter().copied().collect();
        targets.sort_unstable();
        targets
    }
}

/// What a run must do besides showing its sights.
#[derive(Clone, Copy, Default)]
pub(super) struct Demands<'a> {
    /// Where it ends, perhaps after further unseen steps.
    pub goal: Option<State>,
    /// The steps that it must not take once it has passed a delay.
    pub shunned: Option<&'a dyn Fn(State, Step) -> bool>,
}

impl Sight {
    /// Of a step that is no span, or of a span of any duration.
    pub(super) fn at_once(label: LabelId) -> Sight {
        Sight { label, duration: DurationId::ZERO }
    }

    /// Lower is easier to grasp.
    pub(super) fn obscurity(self, automaton: &Automaton) -> (u8, Duration) {
        let duration = automaton.numbers.duration(self.duration);
        let kind = match &automaton.labels[self.label] {
            _ if duration == Duration::Later => 5,
            Label::Action(_) | Label::Marker(_) => 0,
            Label::Span | Label::Law(_) => 1,
            Label::Rate(rate) if rate.is_zero() => 4,
            Label::Rate(_) | Label::Delay(_) | Label::Countdown(_) => 2,
            Label::Tau => 3,
        };
        (kind, duration)
    }
}

impl Observer<'_> {
    pub fn sees(&self, label: LabelId) -> bool {
        match self.lens {
            Lens::Actions => matches!(self.automaton.labels[label], Label::Action(_)),
            Lens::AllButTau => label != LabelId::TAU,
            Lens::All => true,
        }
    }

    /// These states, and all that unseen steps lead to.
    pub(super) fn closure(&self, states: &[State], meter: &mut Meter) -> Work<Interner<State>> {
        let mut closure: Interner<State> = states.iter().copied().collect();
        for at in 0.. {
            let Some(&state) = closure.get_index(at) else { break };
            for step in self.automaton.steps(state) {
                meter.pay(cost::OBSERVE, self.automaton.branches(step).len())?;
                if !self.sees(self.automaton.label_id(step)) {
                    closure.extend(self.automaton.successors(step));
                }
            }
        }
        Ok(closure)
    }

    pub(super) fn outlook(&self, states: &[State], meter: &mut Meter) -> Work<Outlook> {
        let mut outlook = Outlook::default();
        for step in self.closure(states, meter)?.into_iter().flat_map(|state| self.automaton.steps(state)) {
            let label = self.automaton.label_id(step);
            for branch in self.automaton.branches(step).iter().filter(|_| self.sees(label)) {
                let (at, _) = outlook.sights.insert_full(Sight { label, duration: branch.duration });
                outlook.targets.resize_with(outlook.sights.len(), Interner::default);
                outlook.targets[at].insert(branch.state);
            }
        }
        Ok(outlook)
    }

    /// The states in which `start` can be just after these sights.
    pub(super) fn after(&self, start: State, sights: &[Sight], meter: &mut Meter) -> Work<Vec<State>> {
        let mut states = vec![start];
        for &sight in sights {
            states = self.outlook(&states, meter)?.targets(sight);
        }
        Ok(states)
    }

    /// A shortest run that shows these sights, with a leg for each. Without sights it has one leg, of unseen steps.
    pub(super) fn run(
        &self,
        start: State,
        sights: &[Sight],
        demands: Demands,
        meter: &mut Meter,
    ) -> Work<Option<Vec<Leg>>> {
        // A node is the number of sights so far, a state, and whether the shunned steps are barred.
        let mut nodes = Interner::from_iter([(0, start, false)]);
        let mut parents: Vec<Option<(usize, Hop)>> = vec![None];
        for at in 0.. {
            let Some(&(seen, source, is_barred)) = nodes.get_index(at) else { break };
            if seen == sights.len() && demands.goal.is_none_or(|goal| goal == source) {
                let (mut legs, mut node) = (vec![Leg::new(); seen.max(1)], at);
                while let Some((parent, hop)) = parents[node] {
                    legs[nodes[parent].0.min(seen.max(1) - 1)].push(hop);
                    node = parent;
                }
                legs.iter_mut().for_each(|leg| leg.reverse());
                return Ok(Some(legs));
            }
            for step in self.automaton.steps(source) {
                meter.pay(cost::OBSERVE, self.automaton.branches(step).len())?;
                if is_barred && demands.shunned.is_some_and(|is_shunned| is_shunned(source, step)) {
                    continue;
                }
                let label = self.automaton.label_id(step);
                let is_barred = is_barred || demands.shunned.is_some() && self.automaton.label(step).is_timed();
                for &branch in self.automaton.branches(step) {
                    let is_seen = self.sees(label);
                    let fits = !is_seen || sights.get(seen) == Some(&Sight { label, duration: branch.duration });
                    if fits && nodes.insert((seen + usize::from(is_seen), branch.state, is_barred)) {
                        parents.push(Some((at, Hop { source, step, branch })));
                    }
                }
            }
        }
        Ok(None)
    }
}
