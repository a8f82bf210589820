//! Builds an automaton state by state, and keeps its transitions in normal form.

use super::rewards::EarningId;
use super::{Automaton, Branch, Distribution, Earning, Label, LabelId, Labels, Rewards, State, Transition};
use crate::budget::{Meter, Work, cost};
use crate::collections::Lists;
use crate::number::{NumberId, Numbers, Q};

/// Add the transitions of state 0, call [`Builder::end_state`], go on with state 1, and so forth.
#[derive(Default)]
pub struct Builder {
    pub labels: Labels,
    pub numbers: Numbers,
    pub rewards: Rewards,
    transition_ends: Vec<u32>,
    transition_labels: Vec<LabelId>,
    branches: Lists<Branch>,
    /// The current state's transitions, each with its range in `open_branches`.
    open_transitions: Vec<(LabelId, u32, u32, EarningId)>,
    open_branches: Vec<Branch>,
}

impl Builder {
    /// A builder in which the ids of `other`'s labels and numbers are valid. It has no rewards.
    pub fn like(other: &Automaton) -> Builder {
        Builder { labels: other.labels.clone(), numbers: other.numbers.clone(), ..Builder::default() }
    }

    /// The state whose transitions are being added.
    pub fn current(&self) -> State {
        State::new(self.transition_ends.len())
    }

    /// Adds a transition. Branches to the same state with the same duration add up.
    pub fn transition(&mut self, label: LabelId, branches: impl IntoIterator<Item = Branch>) {
        let start = self.open_branches.len();
        self.open_branches.extend(branches);
        if self.open_branches.len() > start + 1 {
            Branch::normalise(&mut self.open_branches, start, &mut self.numbers);
        }
        self.open_transitions.push((label, start as u32, self.open_branches.len() as u32, EarningId::default()));
    }

    /// Says what the transition that was added last earns.
    #[inline]
    pub fn earn(&mut self, earning: &Earning) {
        if let Some((.., id)) = self.open_transitions.last_mut().filter(|_| !earning.is_empty()) {
            *id = self.rewards.intern(earning);
        }
    }

    /// Says what the current state earns, at most once.
    pub fn earn_in_state(&mut self, earning: &Earning) {
        let id = self.rewards.intern(earning);
        self.rewards.set_state(self.current(), id);
    }

    pub fn sure_transition(&mut self, label: LabelId, target: State) {
        self.transition(label, [Branch::new(target, NumberId::ONE)]);
    }

    pub fn transition_to(&mut self, label: LabelId, target: &Distribution) {
        let branch = |(state, weight): &(State, Q)| Branch::new(*state, self.numbers.intern(weight.clone()));
        let branches: smallvec::SmallVec<[Branch; 8]> = target.iter().map(branch).collect();
        self.transition(label, branches);
    }

    /// Adds the transition χ(λ) that stands for these rates, unless there are none.
    pub fn race(&mut self, rates: &Distribution) {
        self.earning_race(rates, &Earning::default());
    }

    /// As [`Builder::race`]. `flow` is the sum of each rate times what it earns.
    pub fn earning_race(&mut self, rates: &Distribution, flow: &Earning) {
        let total = rates.mass();
        if total.is_positive() {
            let mean = total.inverse();
            let label = self.labels.intern(Label::Rate(total));
            self.transition_to(label, &rates.scaled(&mean).collect());
            self.earn(&flow.scaled(&mean).collect());
        }
    }

    pub fn end_state(&mut self) {
        let open = self.open_branches.as_slice();
        let branches = |&(_, start, end, _): &(LabelId, u32, u32, EarningId)| &open[start as usize..end as usize];
        if self.open_transitions.len() > 1 {
            self.open_transitions
                .sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| (branches(a), a.3).cmp(&(branches(b), b.3))));
            self.open_transitions.dedup_by(|a, b| a.0 == b.0 && branches(a) == branches(b) && a.3 == b.3);
        }
        for transition in &self.open_transitions {
            self.rewards.set_transition(Transition::new(self.transition_labels.len()), transition.3);
            self.transition_labels.push(transition.0);
            self.branches.push_slice(branches(transition));
        }
        self.transition_ends.push(self.transition_labels.len() as u32);
        self.open_transitions.clear();
        self.open_branches.clear();
    }

    /// Takes out the transitions of the current state, instead of ending it.
    pub(super) fn take_open_transitions(&mut self) -> Vec<(Label, Distribution)> {
        let (branches, numbers) = (std::mem::take(&mut self.open_branches), &self.numbers);
        let target = |own: &[Branch]| own.iter().map(|it| (it.state, numbers[it.weight].clone())).collect();
        let transition =
            |(label, start, end, _)| (self.labels[label].clone(), target(&branches[start as usize..end as usize]));
        self.open_transitions.drain(..).map(transition).collect()
    }

    /// Ends the state, pays for it, and checks the limits on size, given that `found` states are known so far.
    pub fn end_state_within(&mut self, found: usize, meter: &mut Meter) -> Work<()> {
        meter.pay(cost::STATE, self.open_branches.len())?;
        self.end_state();
        self.admit(found, meter)
    }

    /// Checks the limits on size, counting the transitions of the current state too.
    pub fn admit(&self, found: usize, meter: &Meter) -> Work<()> {
        meter.admit(found, self.branches.items().len() + self.open_branches.len())
    }

    pub fn finish(self, initial: Vec<Distribution>) -> Automaton {
        let Builder {
            labels,
            numbers,
            rewards,
            transition_ends: mut first_transition,
            transition_labels,
            branches,
            ..
        } = self;
        first_transition.insert(0, 0);
        Automaton { labels, numbers, initial, rewards, first_transition, transition_labels, branches }
    }

    /// Finishes with state 0 as the initial state.
    pub fn finish_rooted(self) -> Automaton {
        self.finish(vec![Distribution::unit(State(0))])
    }
}
