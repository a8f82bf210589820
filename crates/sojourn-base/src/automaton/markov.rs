//! Markov automata: states, transitions and their branches.

use super::{Label, LabelId, Labels, Rest, Rewards};
use crate::collections::{Lists, index_type};
use crate::number::{DurationId, NumberId, Numbers, Q, Vector};

index_type! {
    /// A state of one [`Automaton`].
    State
}

index_type! {
    /// A transition of one [`Automaton`].
    Transition
}

pub type Distribution = Vector<State>;

/// One state that a transition leads to, with its probability.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Branch {
    /// The expected duration in a span, and zero in any other transition.
    pub duration: DurationId,
    pub state: State,
    pub weight: NumberId,
}

impl Branch {
    pub fn new(state: State, weight: NumberId) -> Branch {
        Branch { duration: DurationId::ZERO, state, weight }
    }

    /// The sort key: the duration and the state, in one word.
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
/// It is stored in the uniform view that ends Section 2.2: all rates of a state are one transition χ(λ), where λ is
/// their sum, to the distribution of the race. The loops χ(0) are left out of models; see [`Rest`](super::Rest).
///
/// A state's transitions are sorted by label, so `tau` comes first. They are distinct, if only in what they earn.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub labels: Labels,
    pub numbers: Numbers,
    /// Usually one Dirac distribution. Other tools' files may have a proper distribution, or several initial states.
    pub initial: Vec<Distribution>,
    pub rewards: Rewards,
    pub(super) first_transition: Vec<u32>,
    pub(super) transition_labels: Vec<LabelId>,
    pub(super) branches: Lists<Branch>,
}

impl Automaton {
    pub fn len(&self) -> usize {
        self.first_transition.len() - 1
    }

    pub fn transition_count(&self) -> usize {
        self.transition_labels.len()
    }

    /// States and branches together: what one pass over the automaton costs.
    pub fn size(&self) -> usize {
        self.len() + self.branches.items().len()
    }

    /// The number of arrows: one for each action transition or fixed delay, and one for each target of a rate.
    pub fn arrow_count(&self) -> usize {
        let arrows = |transition| {
            if matches!(self.label(transition), Label::Rate(_)) { self.branches(transition).len() } else { 1 }
        };
        self.all_transitions().map(arrows).sum()
    }

    /// The arrows that stand for a transition in a drawing, each with its action, rate or delay, and its target.
    pub fn arrows(&self, transition: Transition) -> Vec<(String, Distribution)> {
        match self.label(transition) {
            Label::Rate(rate) => self
                .weighted_successors(transition)
                .map(|(to, mass)| ((rate * mass).to_string(), Distribution::unit(to)))
                .collect(),
            Label::Delay(length) => vec![(length.to_string(), self.target(transition))],
            label => vec![(label.to_string(), self.target(transition))],
        }
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        (0..self.len() as u32).map(State)
    }

    pub fn all_transitions(&self) -> impl Iterator<Item = Transition> + use<> {
        (0..self.transition_count() as u32).map(Transition)
    }

    #[inline(always)]
    pub fn transitions(&self, state: State) -> impl ExactSizeIterator<Item = Transition> + Clone + use<> {
        (self.first_transition[state]..self.first_transition[State(state.0 + 1)]).map(Transition)
    }

    pub fn transitions_labelled(&self, state: State, label: LabelId) -> impl Iterator<Item = Transition> + Clone {
        let (first, end) = (self.first_transition[state], self.first_transition[state.index() + 1]);
        let skipped = self.transition_labels[first as usize..end as usize].partition_point(|&other| other < label);
        (first + skipped as u32..end).map(Transition).take_while(move |&transition| self.label_id(transition) == label)
    }

    pub fn taus(&self, state: State) -> impl Iterator<Item = Transition> + Clone {
        self.transitions(state).take_while(|&transition| self.is_tau(transition))
    }

    pub fn has_tau(&self, state: State) -> bool {
        self.taus(state).next().is_some()
    }

    /// The state's χ(λ) or fixed delay.
    pub fn timed_transition(&self, state: State) -> Option<Transition> {
        self.transitions(state).find(|&transition| self.label(transition).is_timed())
    }

    #[inline(always)]
    pub fn label_id(&self, transition: Transition) -> LabelId {
        self.transition_labels[transition]
    }

    pub fn label(&self, transition: Transition) -> &Label {
        &self.labels[self.label_id(transition)]
    }

    #[inline(always)]
    pub fn is_tau(&self, transition: Transition) -> bool {
        self.label_id(transition) == LabelId::TAU
    }

    #[inline(always)]
    pub fn branches(&self, transition: Transition) -> &[Branch] {
        self.branches.get(transition)
    }

    pub fn successors(&self, transition: Transition) -> impl Iterator<Item = State> + Clone {
        self.branches(transition).iter().map(|branch| branch.state)
    }

    /// The states that the transition leads to, with their probabilities.
    pub fn weighted_successors(&self, transition: Transition) -> impl Iterator<Item = (State, &Q)> + Clone {
        self.branches(transition).iter().map(|branch| (branch.state, &self.numbers[branch.weight]))
    }

    pub fn target(&self, transition: Transition) -> Distribution {
        self.weighted_successors(transition).map(|(state, weight)| (state, weight.clone())).collect()
    }

    /// The transition's only successor, if it has just one.
    pub fn sure_target(&self, transition: Transition) -> Option<State> {
        match self.branches(transition) {
            [only] => Some(only.state),
            _ => None,
        }
    }

    /// The state label that this transition of `state` stands for, if it is a loop such as `@goal`.
    pub fn state_label_of(&self, state: State, transition: Transition) -> Option<&str> {
        self.label(transition).state_label().filter(|_| self.sure_target(transition) == Some(state))
    }

    pub fn state_labels(&self, state: State) -> impl Iterator<Item = &str> {
        self.transitions(state).filter_map(move |transition| self.state_label_of(state, transition))
    }

    /// The transitions of a state, without the loops that stand for its labels.
    pub fn choices(&self, state: State) -> impl Iterator<Item = Transition> + Clone {
        self.transitions(state).filter(move |&transition| self.state_label_of(state, transition).is_none())
    }

    /// Pairs each initial state with its replacement in `reduced`. Proper initial distributions are left out.
    pub fn starts_beside(&self, reduced: &Automaton) -> impl Iterator<Item = (State, State)> {
        self.initial.iter().zip(&reduced.initial).filter_map(|(old, new)| old.as_dirac().zip(new.as_dirac()))
    }

    /// The one initial state, if there is just one.
    pub fn root(&self) -> Option<State> {
        match &self.initial[..] {
            [only] => only.as_dirac(),
            _ => None,
        }
    }

    /// The two initial states of an automaton that holds both sides of a comparison.
    pub fn roots(&self) -> [State; 2] {
        [0, 1].map(|side| self.initial[side][0].0)
    }

    /// Whether some transition has a label of this kind.
    pub fn uses(&self, kind: impl Fn(&Label) -> bool) -> bool {
        let wanted: Vec<bool> = self.labels.iter().map(kind).collect();
        wanted.contains(&true) && self.transition_labels.iter().any(|&label| wanted[label])
    }

    /// Whether the state has a transition with a visible action.
    pub fn offers_action(&self, state: State) -> bool {
        self.transitions(state).any(|transition| matches!(self.label(transition), Label::Action(_)))
    }

    pub fn has_actions(&self) -> bool {
        self.uses(|label| matches!(label, Label::Action(_)))
    }

    pub fn has_any_tau(&self) -> bool {
        self.transition_labels.contains(&LabelId::TAU)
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

    /// Whether a transition, or the start, has more than one outcome.
    pub fn has_chance(&self) -> bool {
        self.branches.items().len() > self.transition_count() || self.initial.iter().any(|start| start.len() > 1)
    }

    /// For each state, the transitions that `wanted` picks among those that lead to it, with their sources.
    pub fn incoming(&self, wanted: impl Fn(Transition) -> bool) -> Lists<(State, Transition)> {
        self.reversed(wanted, |source, transition| (source, transition))
    }

    /// For each state, the sources of the transitions into it that `wanted` picks.
    pub fn sources(&self, wanted: impl Fn(Transition) -> bool) -> Lists<State> {
        self.reversed(wanted, |source, _| source)
    }

    fn reversed<T: Copy + Default>(
        &self,
        wanted: impl Fn(Transition) -> bool,
        entry: impl Fn(State, Transition) -> T,
    ) -> Lists<T> {
        let (wanted, entry) = (&wanted, &entry);
        Lists::grouped(self.len(), || {
            self.states().flat_map(move |source| {
                let transitions = self.transitions(source).filter(move |&transition| wanted(transition));
                transitions.flat_map(move |transition| {
                    self.successors(transition).map(move |target| (target.index(), entry(source, transition)))
                })
            })
        })
    }

    /// The graph of the transitions that `wanted` picks.
    pub fn graph(&self, wanted: impl Fn(State, Transition) -> bool) -> Lists<u32> {
        let mut graph = Lists::default();
        for state in self.states() {
            let transitions = self.transitions(state).filter(|&transition| wanted(state, transition));
            graph.push(transitions.flat_map(|transition| self.successors(transition)).map(|target| target.0));
        }
        graph
    }
}
