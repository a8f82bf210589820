//! What can be seen of an automaton from outside, and the runs behind what is seen.

use sojourn_base::automaton::{Automaton, Branch, Label, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::{Duration, DurationId};

/// What is seen of one transition: its label and, for a span, the duration that it took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Observation {
    pub label: LabelId,
    pub duration: DurationId,
}

/// One transition of a run, with the branch that the run takes.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub source: State,
    pub transition: Transition,
    pub branch: Branch,
}

/// The edges of a run that belong to one observation: any unseen ones, and then the one that is seen.
pub type Segment = Vec<Edge>;

/// Which transitions are seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Observable {
    Actions,
    AllButTau,
    All,
}

#[derive(Clone, Copy)]
pub struct Observer<'a> {
    pub automaton: &'a Automaton,
    pub observable: Observable,
}

/// Each observation that is possible next, with the states that it leads to.
#[derive(Default)]
pub(super) struct NextObservations {
    pub observations: Interner<Observation>,
    targets: Vec<Interner<State>>,
}

impl NextObservations {
    /// In ascending order.
    pub fn targets(&self, observation: Observation) -> Vec<State> {
        let Some(at) = self.observations.get_index_of(&observation) else { return Vec::new() };
        let mut targets: Vec<State> = self.targets[at].iter().copied().collect();
        targets.order();
        targets
    }
}

/// What a run must do besides showing its observations.
#[derive(Clone, Copy, Default)]
pub(super) struct Demands<'a> {
    /// The state in which the run must end, perhaps after further unseen transitions.
    pub goal: Option<State>,
    /// The transitions that the run must not take once it has passed a delay.
    pub shunned: Option<&'a dyn Fn(State, Transition) -> bool>,
}

impl Observation {
    /// An observation with duration 0: that of any label but a span. For a span it stands for any duration.
    pub(super) fn at_once(label: LabelId) -> Observation {
        Observation { label, duration: DurationId::ZERO }
    }

    /// The sort key that puts the simplest observation first: actions, spans by duration, single delays, `tau`, χ(0).
    pub(super) fn obscurity(self, automaton: &Automaton) -> (u8, Duration) {
        let duration = automaton.numbers.duration(self.duration);
        let kind = match &automaton.labels[self.label] {
            _ if duration == Duration::Later => 5,
            Label::Action(_) | Label::Marker(_) | Label::Priced(..) => 0,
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
        match self.observable {
            Observable::Actions => matches!(self.automaton.labels[label], Label::Action(_)),
            Observable::AllButTau => label != LabelId::TAU,
            Observable::All => true,
        }
    }

    /// These states, and all that unseen transitions lead to.
    pub(super) fn closure(&self, states: &[State], meter: &mut Meter) -> Work<Interner<State>> {
        let mut closure: Interner<State> = states.iter().copied().collect();
        for at in 0.. {
            let Some(&state) = closure.get_index(at) else { break };
            for transition in self.automaton.transitions(state) {
                meter.pay(cost::OBSERVE, self.automaton.branches(transition).len())?;
                if !self.sees(self.automaton.label_id(transition)) {
                    closure.extend(self.automaton.successors(transition));
                }
            }
        }
        Ok(closure)
    }

    pub(super) fn next_observations(&self, states: &[State], meter: &mut Meter) -> Work<NextObservations> {
        let mut next_observations = NextObservations::default();
        for transition in self.closure(states, meter)?.into_iter().flat_map(|state| self.automaton.transitions(state)) {
            let label = self.automaton.label_id(transition);
            for branch in self.automaton.branches(transition).iter().filter(|_| self.sees(label)) {
                let (at, _) =
                    next_observations.observations.insert_full(Observation { label, duration: branch.duration });
                next_observations.targets.resize_with(next_observations.observations.len(), Interner::default);
                next_observations.targets[at].insert(branch.state);
            }
        }
        Ok(next_observations)
    }

    /// The states in which `start` can be just after these observations.
    pub(super) fn after(&self, start: State, observations: &[Observation], meter: &mut Meter) -> Work<Vec<State>> {
        let mut states = vec![start];
        for &observation in observations {
            states = self.next_observations(&states, meter)?.targets(observation);
        }
        Ok(states)
    }

    /// A shortest run with this trace, as one segment for each observation. The empty trace gets one, all unseen.
    pub(super) fn run(
        &self,
        start: State,
        observations: &[Observation],
        demands: Demands,
        meter: &mut Meter,
    ) -> Work<Option<Vec<Segment>>> {
        // A node is the number of observations so far, a state, and whether the shunned transitions are barred.
        let mut nodes = Interner::from_iter([(0, start, false)]);
        let mut parents: Vec<Option<(usize, Edge)>> = vec![None];
        for at in 0.. {
            let Some(&(seen, source, is_barred)) = nodes.get_index(at) else { break };
            if seen == observations.len() && demands.goal.is_none_or(|goal| goal == source) {
                let (mut segments, mut node) = (vec![Segment::new(); seen.max(1)], at);
                while let Some((parent, edge)) = parents[node] {
                    segments[nodes[parent].0.min(seen.max(1) - 1)].push(edge);
                    node = parent;
                }
                segments.iter_mut().for_each(|segment| segment.reverse());
                return Ok(Some(segments));
            }
            for transition in self.automaton.transitions(source) {
                meter.pay(cost::OBSERVE, self.automaton.branches(transition).len())?;
                if is_barred && demands.shunned.is_some_and(|is_shunned| is_shunned(source, transition)) {
                    continue;
                }
                let label = self.automaton.label_id(transition);
                let is_barred = is_barred || demands.shunned.is_some() && self.automaton.label(transition).is_timed();
                for &branch in self.automaton.branches(transition) {
                    let is_seen = self.sees(label);
                    let fits =
                        !is_seen || observations.get(seen) == Some(&Observation { label, duration: branch.duration });
                    if fits && nodes.insert((seen + usize::from(is_seen), branch.state, is_barred)) {
                        parents.push(Some((at, Edge { source, transition, branch })));
                    }
                }
            }
        }
        Ok(None)
    }
}
