//! A conclusive horizon for trees whose only coin is their last transition, whatever choices and loops they have.
//!
//! Such a tree is one path, so its span has one duration, and only spans of that duration can answer it. Start all
//! paths from all delays at once, and let time pass. Which spans end from then on depends only on the delays that are
//! running and on the time that each has left. There are finitely many such *situations*. Once one comes back, so do
//! the spans, and sides that agree up to then agree for ever.

use super::{Forest, Trees};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Set, Sorting};
use sojourn_base::number::Q;

/// A delay that is running.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Running {
    left: Q,
    /// The index of its component's trees.
    component: usize,
    root: State,
    state: State,
}

impl Forest<'_> {
    /// The duration at which a situation first comes back. `None` if a tree goes on after a coin.
    pub fn recurrence(&self, meter: &mut Meter) -> Work<Option<Q>> {
        if !self.trees.iter().all(|trees| is_coin_last(trees)) {
            return Ok(None);
        }
        let begin = |component: usize, root, state| {
            self.trees[component].delay(state).map(|(_, left)| Running { left, component, root, state })
        };
        let mut situation = Vec::new();
        for (component, trees) in self.trees.iter().enumerate() {
            situation.extend(trees.automaton.states().filter_map(|root| begin(component, root, root)));
        }
        let (mut now, mut seen) = (Q::ZERO, Set::default());
        loop {
            meter.pay(cost::RUNNING_DELAY, situation.len())?;
            situation.order();
            situation.dedup();
            if situation.is_empty() || !seen.insert(situation.clone()) {
                return Ok(Some(now));
            }
            let passed = situation[0].left.clone();
            now += &passed;
            for running @ Running { component, root, state, .. } in std::mem::take(&mut situation) {
                if running.left > passed {
                    situation.push(Running { left: &running.left - &passed, ..running });
                } else {
                    let next = after_delay(&self.trees[component], state);
                    meter.pay(cost::RUNNING_DELAY, next.len())?;
                    situation.extend(next.into_iter().filter_map(|next| begin(component, root, next)));
                }
            }
        }
    }
}

fn is_coin_last(trees: &Trees) -> bool {
    let automaton = &trees.automaton;
    let is_plain = |transition| {
        automaton.sure_target(transition).is_some() || automaton.successors(transition).all(|it| trees.is_leaf(it))
    };
    automaton.states().flat_map(|state| trees.transitions(state)).all(is_plain)
}

/// The states that a tree can be in once the delay of this one is over, and before any more time passes.
fn after_delay(trees: &Trees, state: State) -> Interner<State> {
    let successors = |state| trees.transitions(state).flat_map(|transition| trees.automaton.successors(transition));
    let mut reached: Interner<State> = successors(state).collect();
    for at in 0.. {
        let Some(&next) = reached.get_index(at) else { break };
        if trees.automaton.has_tau(next) {
            reached.extend(successors(next));
        }
    }
    reached
}
