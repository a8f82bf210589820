//! Markov automata: states, steps and their branches.

use super::{Label, LabelId, Labels, Rest};
use crate::collections::{Lists, index_type};
use crate::number::{DurationId, NumberId, Numbers, Q, Vector};

index_type! {
    /// A state of one [`Automaton`].
    State
}

index_type! {
    /// A transition of one [`Automaton`].
    Step
}

pub type Distribution = Vector<State>;

/// One state that a step leads to, with its probability.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Branch {
    /// The expected duration in a span, and zero in any other step.
    pub duration: DurationId,
    pub state: State,
    pub weight: NumberId,
}

impl Branch {
    pub fn new(state: State, weight: NumberId) -> Branch {
        Branch { duration: DurationId::ZERO, state, weight }
    }

    /// Its duration and its state, in one word.
    #[inline(always)]
    fn place(&self) -> u64 {
        u64::from(self.duration.0) << 32 | u64::from(self.state.0)
    }

    /// Sorts the branches from `start` on, and adds up those that lead to the same state with the same duration.
    pub fn normalise(branches: &mut Vec<Branch>, start: usize, numbers: &mut Numbers) {
        let own = &mut branches[start..];
        if own.is_sorted_by(|a, b| a.place() < b.place()) {
            return;
        }
        own.sort_unstable_by_key(Branch::place);
        let (mut next, mut end) = (start, start);
        while let Some(&first) = branches.get(next) {
            let same = |other: &&Branch| other.place() == first.place();
            let run = &branches[next..next + branches[next..].iter().take_while(same).count()];
            let weight = match run {
                [_] => first.weight,
                _ => numbers.intern(run.iter().map(|branch| &numbers[branch.weight]).sum()),
            };
            next += run.len();
            branches[end] = Branch { weight, ..first };
            end += 1;
        }
        branches.truncate(end);
    }
}

/// **Definition 2.1, Markov automaton.** States with two kinds of transition: an action leads to a distribution, and a
/// rate leads to a state. A state that has a `tau` has no rates, which is *maximal progress*. A rate of 0 is no
/// transition, and the sum of a state's rates is finite since every automaton here is.
///
/// It is stored in the uniform view that ends Section 2.2: all rates of a state are one step χ(λ), where λ is their sum,
/// to the distribution of the race. The loops χ(0) are left out of models; see [`Rest`](super::Rest).
///
/// A state's steps are distinct and sorted by label, so `tau` comes first.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub labels: Labels,
    pub numbers: Numbers,
    /// Usually one Dirac distribution. Other tools' files may have a proper distribution, or several initial states.
    pub initial: Vec<Distribution>,
    pub(super) first_step: Vec<u32>,
    pub(super) step_labels: Vec<LabelId>,
    pub(super) branches: Lists<Branch>,
}

impl Automaton {
    pub fn len(&self) -> usize {
        self.first_step.len() - 1
    }

    pub fn step_count(&self) -> usize {
        self.step_labels.len()
    }

    /// States and branches together: what one pass over the automaton costs.
    pub fn size(&self) -> usize {
        self.len() + self.branches.items().len()
    }

    /// The number of arrows: one for each action step or fixed delay, and one for each target of a rate.
    pub fn transition_count(&self) -> usize {
        let arrows = |step| if matches!(self.label(step), Label::Rate(_)) { self.branches(step).len() } else { 1 };
        self.all_steps().map(arrows).sum()
    }

    /// The arrows that stand for a step in a drawing, each with its action, rate or delay, and its target.
    pub fn arrows(&self, step: Step) -> Vec<(String, Distribution)> {
        match self.label(step) {
            Label::Rate(rate) => self
                .weighted_successors(step)
                .map(|(to, mass)| ((rate * mass).to_string(), Distribution::unit(to)))
                .collect(),
            Label::Delay(length) => vec![(length.to_string(), self.target(step))],
            label => vec![(label.to_string(), self.target(step))],
        }
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        (0..self.len() as u32).map(State)
    }

    pub fn all_steps(&self) -> impl Iterator<Item = Step> + use<> {
        (0..self.step_count() as u32).map(Step)
    }

    #[inline(always)]
    pub fn steps(&self, state: State) -> impl ExactSizeIterator<Item = Step> + Clone + use<> {
        (self.first_step[state]..self.first_step[State(state.0 + 1)]).map(Step)
    }

    pub fn steps_labelled(&self, state: State, label: LabelId) -> impl Iterator<Item = Step> + Clone {
        let (first, end) = (self.first_step[state], self.first_step[state.index() + 1]);
        let skipped = self.step_labels[first as usize..end as usize].partition_point(|&other| other < label);
        (first + skipped as u32..end).map(Step).take_while(move |&step| self.label_id(step) == label)
    }

    pub fn taus(&self, state: State) -> impl Iterator<Item = Step> + Clone {
        self.steps(state).take_while(|&step| self.is_tau(step))
    }

    pub fn has_tau(&self, state: State) -> bool {
        self.taus(state).next().is_some()
    }

    /// The state's χ(λ) or fixed delay.
    pub fn timed_step(&self, state: State) -> Option<Step> {
        self.steps(state).find(|&step| self.label(step).is_timed())
    }

    #[inline(always)]
    pub fn label_id(&self, step: Step) -> LabelId {
        self.step_labels[step]
    }

    pub fn label(&self, step: Step) -> &Label {
        &self.labels[self.label_id(step)]
    }

    #[inline(always)]
    pub fn is_tau(&self, step: Step) -> bool {
        self.label_id(step) == LabelId::TAU
    }

    #[inline(always)]
    pub fn branches(&self, step: Step) -> &[Branch] {
        self.branches.get(step)
    }

    pub fn successors(&self, step: Step) -> impl Iterator<Item = State> + Clone {
        self.branches(step).iter().map(|branch| branch.state)
    }

    /// The states that the step leads to, with their probabilities.
    pub fn weighted_successors(&self, step: Step) -> impl Iterator<Item = (State, &Q)> + Clone {
        self.branches(step).iter().map(|branch| (branch.state, &self.numbers[branch.weight]))
    }

    pub fn target(&self, step: Step) -> Distribution {
        self.weighted_successors(step).map(|(state, weight)| (state, weight.clone())).collect()
    }

    /// The step's only successor, if it has just one.
    pub fn sure_target(&self, step: Step) -> Option<State> {
        match self.branches(step) {
            [only] => Some(only.state),
            _ => None,
        }
    }

    /// The state label that this step of `state` stands for, if it is a loop such as `@goal`.
    pub fn state_label_of(&self, state: State, step: Step) -> Option<&str> {
        self.label(step).state_label().filter(|_| self.sure_target(step) == Some(state))
    }

    pub fn state_labels(&self, state: State) -> impl Iterator<Item = &str> {
        self.steps(state).filter_map(move |step| self.state_label_of(state, step))
    }

    /// The steps of a state, without the loops that stand for its labels.
    pub fn choices(&self, state: State) -> impl Iterator<Item = Step> + Clone {
        self.steps(state).filter(move |&step| self.state_label_of(state, step).is_none())
    }

    /// Each initial state beside the one that takes its place in a reduction. Initial distributions are left out.
    pub fn starts_beside(&self, reduced: &Automaton) -> impl Iterator<Item = (State, State)> {
        self.initial.iter().zip(&reduced.initial).filter_map(|(old, new)| old.point().zip(new.point()))
    }

    /// The one initial state, if there is just one.
    pub fn root(&self) -> Option<State> {
        match &self.initial[..] {
            [only] => only.point(),
            _ => None,
        }
    }

    /// The two initial states of an automaton that holds both sides of a comparison.
    pub fn roots(&self) -> [State; 2] {
        [0, 1].map(|side| self.initial[side][0].0)
    }

    /// Whether some step has a label of this kind.
    pub fn uses(&self, kind: impl Fn(&Label) -> bool) -> bool {
        let wanted: Vec<bool> = self.labels.iter().map(kind).collect();
        wanted.contains(&true) && self.step_labels.iter().any(|&label| wanted[label])
    }

    /// Whether the state has a step with a visible action.
    pub fn offers_action(&self, state: State) -> bool {
        self.steps(state).any(|step| matches!(self.label(step), Label::Action(_)))
    }

    pub fn has_actions(&self) -> bool {
        self.uses(|label| matches!(label, Label::Action(_)))
    }

    pub fn has_any_tau(&self) -> bool {
        self.step_labels.contains(&LabelId::TAU)
    }

    pub fn has_rates(&self) -> bool {
        self.uses(|label| matches!(label, Label::Rate(_)))
    }

    pub fn has_delays(&self) -> bool {
        self.uses(|label| matches!(label, Label::Delay(_)))
    }

    /// Whether a comparison of this automaton alone has the loops χ(0).
    pub fn rest(&self) -> Rest {
        if self.has_delays() { Rest::NoLoops } else { Rest::Loops }
    }

    /// Whether a step, or the start, has more than one outcome.
    pub fn has_chance(&self) -> bool {
        self.branches.items().len() > self.step_count() || self.initial.iter().any(|start| start.len() > 1)
    }

    /// For each state, the steps that `wanted` picks among those that lead to it, with their sources.
    pub fn incoming(&self, wanted: impl Fn(Step) -> bool) -> Lists<(State, Step)> {
        self.reversed(wanted, |source, step| (source, step))
    }

    /// Like [`Automaton::incoming`], with the sources alone.
    pub fn sources(&self, wanted: impl Fn(Step) -> bool) -> Lists<State> {
        self.reversed(wanted, |source, _| source)
    }

    fn reversed<T: Copy + Default>(&self, wanted: impl Fn(Step) -> bool, entry: impl Fn(State, Step) -> T) -> Lists<T> {
        let (wanted, entry) = (&wanted, &entry);
        Lists::grouped(self.len(), || {
            self.states().flat_map(move |source| {
                let steps = self.steps(source).filter(move |&step| wanted(step));
                steps.flat_map(move |step| {
                    self.successors(step).map(move |target| (target.index(), entry(source, step)))
                })
            })
        })
    }

    /// The graph of the steps that `wanted` picks.
    pub fn graph(&self, wanted: impl Fn(State, Step) -> bool) -> Lists<u32> {
        let mut graph = Lists::default();
        for state in self.states() {
            let steps = self.steps(state).filter(|&step| wanted(state, step));
            graph.push(steps.flat_map(|step| self.successors(step)).map(|target| target.0));
        }
        graph
    }
}
