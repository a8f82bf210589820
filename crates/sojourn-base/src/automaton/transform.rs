//! New automata from old: relabelled, side by side, and with states merged.

use super::{Automaton, Branch, Builder, Distribution, Label, LabelId, Rest, State, StateMap, Transition};
use crate::budget::{Meter, Work};
use crate::number::NumberId;
use smallvec::SmallVec;

/// An automaton made from another, and what became of each old state.
pub struct Reduction {
    pub automaton: Automaton,
    pub map: StateMap,
}

/// What becomes of a `tau` transition that may lead back to its source.
#[derive(Clone, Copy, PartialEq)]
pub enum TauLoops {
    Keep,
    /// The transition is conditioned on leaving its source, and dropped if it never leaves.
    Remove,
}

impl Reduction {
    pub fn identity(automaton: Automaton) -> Reduction {
        Reduction { map: automaton.states().map(Some).collect(), automaton }
    }

    /// The reduction in which new state `i` is old state `origins[i]`, out of `old_count` old states.
    pub fn renumbering((automaton, origins): (Automaton, Vec<State>), old_count: usize) -> Reduction {
        let mut map = vec![None; old_count];
        for (new, old) in origins.into_iter().enumerate() {
            map[old] = Some(State::new(new));
        }
        Reduction { automaton, map: map.into_iter().collect() }
    }

    /// This reduction followed by a reduction of its result.
    pub fn then(self, next: Reduction) -> Reduction {
        Reduction { map: self.map.then(next.map), automaton: next.automaton }
    }

    /// This reduction of the result of an `earlier` one, if there is any.
    pub fn after(self, earlier: Option<Reduction>) -> Reduction {
        match earlier {
            Some(earlier) => earlier.then(self),
            None => self,
        }
    }
}

impl Automaton {
    /// Renames or drops labels, applies maximal progress, and keeps what is reachable, in breadth-first order.
    /// Also gives the old number of each new state.
    pub fn relabelled(&self, rename: impl Fn(&Label) -> Option<Label>) -> (Automaton, Vec<State>) {
        let mut builder = Builder::default();
        (builder.numbers, builder.rewards.names) = (self.numbers.clone(), self.rewards.names.clone());
        let labels: Vec<_> = self.labels.iter().map(|label| rename(label).map(|l| builder.labels.intern(l))).collect();
        let (mut origins, mut numbered) = (Vec::new(), vec![None; self.len()]);
        let mut number = |old: State, origins: &mut Vec<State>| {
            *numbered[old].get_or_insert_with(|| {
                origins.push(old);
                State::new(origins.len() - 1)
            })
        };
        let starts = self.initial.iter();
        let initial = starts.map(|d| d.iter().map(|(s, p)| (number(*s, &mut origins), p.clone())).collect()).collect();
        while let Some(&old) = origins.get(builder.current().index()) {
            let urgent =
                self.transitions(old).any(|transition| labels[self.label_id(transition)] == Some(LabelId::TAU));
            for transition in self.transitions(old) {
                let Some(label) = labels[self.label_id(transition)] else { continue };
                if !(urgent && builder.labels[label].is_timed()) {
                    let branches = self.branches(transition).iter();
                    builder.transition(label, branches.map(|b| Branch { state: number(b.state, &mut origins), ..*b }));
                    builder.earn(self.rewards.of_transition(transition));
                }
            }
            builder.earn_in_state(self.rewards.of_state(old));
            builder.end_state();
        }
        (builder.finish(initial), origins)
    }

    /// With each symbol replaced by its value, and without rewards. States keep their numbers.
    pub fn at_valuation(&self) -> Automaton {
        let mut builder = Builder::default();
        for state in self.states() {
            for transition in self.transitions(state) {
                let label = builder.labels.intern(self.label(transition).at_valuation());
                let target = self.weighted_successors(transition).map(|(next, weight)| (next, weight.at_valuation()));
                builder.transition_to(label, &target.collect());
            }
            builder.end_state();
        }
        builder.finish(self.initial.clone())
    }

    /// Whether maximal progress holds, and each state is initial or follows an earlier one, so that all are reachable.
    pub fn is_trimmed(&self) -> bool {
        let mut is_reached = vec![false; self.len()];
        self.initial.iter().flat_map(Distribution::keys).for_each(|start| is_reached[start] = true);
        self.states().all(|state| {
            let was_reached = is_reached[state];
            self.transitions(state).flat_map(|it| self.successors(it)).for_each(|next| is_reached[next] = true);
            was_reached && !(self.has_tau(state) && self.timed_transition(state).is_some())
        })
    }

    /// The reachable part, after maximal progress.
    pub fn trimmed(&self) -> Reduction {
        Reduction::renumbering(self.relabelled(|label| Some(label.clone())), self.len())
    }

    /// The automaton whose state `i` has the `i`-th of these lists of transitions, with targets seen through `map`.
    pub fn image<S: IntoIterator<Item = Transition>>(
        &self,
        transitions: impl IntoIterator<Item = S>,
        map: StateMap,
        tau_loops: TauLoops,
        meter: &mut Meter,
    ) -> Work<Reduction> {
        let mut builder = Builder::like(self);
        let mut branches: SmallVec<[Branch; 8]> = SmallVec::new();
        for transitions in transitions {
            let source = builder.current();
            for transition in transitions {
                branches.clear();
                for branch in self.branches(transition) {
                    match map.point(branch.state) {
                        Some(state) => branches.push(Branch { state, ..*branch }),
                        None => branches.extend(map.get(branch.state).map(|(state, share)| Branch {
                            state,
                            weight: builder.numbers.intern(share * &self.numbers[branch.weight]),
                            ..*branch
                        })),
                    }
                }
                if tau_loops == TauLoops::Remove
                    && self.is_tau(transition)
                    && branches.iter().any(|branch| branch.state == source)
                {
                    leave(source, &mut branches, &mut builder);
                }
                if !branches.is_empty() {
                    builder.transition(self.label_id(transition), branches.iter().copied());
                }
            }
            builder.end_state_within(0, meter)?;
        }
        let image = |start: &Distribution| {
            start.iter().flat_map(|(old, mass)| map.get(*old).map(move |(new, share)| (new, mass * share))).collect()
        };
        let initial = self.initial.iter().map(image).collect();
        Ok(Reduction { automaton: builder.finish(initial), map })
    }
}

/// Conditions a transition on leaving `source`.
fn leave(source: State, branches: &mut SmallVec<[Branch; 8]>, builder: &mut Builder) {
    branches.retain(|branch| branch.state != source);
    if let [only] = &mut branches[..] {
        only.weight = NumberId::ONE;
    } else if !branches.is_empty() {
        let numbers = &mut builder.numbers;
        let mass = branches.iter().map(|branch| &numbers[branch.weight]).sum();
        for branch in branches.iter_mut() {
            branch.weight = numbers.intern(&numbers[branch.weight] / &mass);
        }
    }
}

impl Builder {
    /// Appends the states of `other`, and returns the new number of its state 0. Its rewards come along if this
    /// builder has their names.
    pub fn append(&mut self, other: &Automaton, rest: Rest) -> u32 {
        let (offset, keeps_rewards) = (self.current().0, !self.rewards.is_empty());
        let (labels, numbers) = (self.labels.adopt(&other.labels), self.numbers.adopt(&other.numbers));
        let rest = (rest == Rest::Loops).then(|| self.labels.intern(Label::REST));
        let busy: Vec<bool> = other.labels.iter().map(|label| *label == Label::Tau || label.is_timed()).collect();
        let moved = |b: &Branch| Branch {
            duration: numbers.duration(b.duration),
            state: State(b.state.0 + offset),
            weight: numbers.number(b.weight),
        };
        for state in other.states() {
            for transition in other.transitions(state) {
                self.transition(labels[other.label_id(transition)], other.branches(transition).iter().map(moved));
                if keeps_rewards {
                    self.earn(other.rewards.of_transition(transition));
                }
            }
            if keeps_rewards {
                self.earn_in_state(other.rewards.of_state(state));
            }
            if let Some(rest) =
                rest.filter(|_| !other.transitions(state).any(|transition| busy[other.label_id(transition)]))
            {
                self.sure_transition(rest, self.current());
            }
            self.end_state();
        }
        offset
    }
}
