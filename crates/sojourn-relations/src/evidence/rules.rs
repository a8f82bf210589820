//! The [`Rules`] that evidence uses: the classes at the end of a refinement, in one of its rounds, or made up.

use crate::weak::{Journal, Rules};
use sojourn_base::automaton::{Automaton, State, Transition};
use sojourn_base::collections::Map;
use sojourn_base::refine::{Mixture, Partition, Round};

/// The finished ν.
#[derive(Clone, Copy)]
pub(super) struct Final<'a> {
    pub automaton: &'a Automaton,
    pub classes: &'a [Mixture],
}

impl Rules for Final<'_> {
    fn classes(&self, state: State) -> &Mixture {
        &self.classes[state]
    }

    fn is_kept(&self, source: State, transition: Transition) -> bool {
        let reached =
            || self.automaton.weighted_successors(transition).flat_map(|(next, mass)| self.classes[next].scaled(mass));
        self.automaton.is_tau(transition) && reached().collect::<Mixture>() == self.classes[source]
    }
}

/// For proofs: a vanishing state takes only kept transitions, so that no answer relies on a challenge not yet answered.
pub(super) struct Settling<'a>(pub Final<'a>);

impl Rules for Settling<'_> {
    fn classes(&self, state: State) -> &Mixture {
        self.0.classes(state)
    }

    fn is_kept(&self, source: State, transition: Transition) -> bool {
        self.0.is_kept(source, transition)
    }

    fn may_take(&self, source: State, transition: Transition) -> bool {
        self.classes(source).len() == 1 || self.is_kept(source, transition)
    }
}

/// What was known when a round began.
pub(super) struct Past<'a> {
    pub partition: &'a Partition,
    pub journal: &'a Journal,
    pub round: Round,
}

impl Past<'_> {
    /// Whether the round computes ν, by kept transitions alone, instead of applying a test.
    pub fn is_settling(&self) -> bool {
        self.journal.pricing(self.round).is_none()
    }
}

impl Rules for Past<'_> {
    fn classes(&self, state: State) -> &Mixture {
        self.journal.classes(self.round).value(state)
    }

    fn is_kept(&self, _: State, transition: Transition) -> bool {
        self.journal.was_kept(transition, self.round)
    }

    fn may_take(&self, source: State, transition: Transition) -> bool {
        !self.is_settling() || self.is_kept(source, transition)
    }

    /// Stopping only in closed blocks loses nothing, and gives the counterexample states to name.
    fn may_stop(&self, state: State) -> bool {
        self.classes(state).as_dirac() == Some(self.partition.block_at(state, self.round.previous()).into())
    }
}

/// Classes for just the states that a strong duel ends in.
pub(super) struct Blocks(pub Map<State, Mixture>);

impl Rules for Blocks {
    fn classes(&self, state: State) -> &Mixture {
        &self.0[&state]
    }

    fn is_kept(&self, _: State, _: Transition) -> bool {
        false
    }
}

/// Each state is a class of its own, so that a scheduler can aim at states.
pub(super) struct Apart<'a> {
    pub units: &'a [Mixture],
    /// Says which transitions are kept. Without it, all are.
    pub keeping: Option<Final<'a>>,
}

impl Rules for Apart<'_> {
    fn classes(&self, state: State) -> &Mixture {
        &self.units[state]
    }

    fn is_kept(&self, source: State, transition: Transition) -> bool {
        self.keeping.is_none_or(|rules| rules.is_kept(source, transition))
    }
}

/// Takes kept transitions from a vanishing state, and stops at the first state that lies in a single class.
pub(super) struct Settled<'a>(pub Final<'a>);

impl Rules for Settled<'_> {
    fn classes(&self, state: State) -> &Mixture {
        self.0.classes(state)
    }

    fn is_kept(&self, source: State, transition: Transition) -> bool {
        self.0.is_kept(source, transition)
    }

    fn may_take(&self, source: State, transition: Transition) -> bool {
        !self.may_stop(source) && self.is_kept(source, transition)
    }

    fn may_stop(&self, state: State) -> bool {
        self.classes(state).len() == 1
    }
}

/// All states are in one class, so that only durations count.
pub(super) struct OneClass<'a> {
    pub class: Mixture,
    pub keeping: Option<Final<'a>>,
}

impl Rules for OneClass<'_> {
    fn classes(&self, _: State) -> &Mixture {
        &self.class
    }

    fn is_kept(&self, source: State, transition: Transition) -> bool {
        self.keeping.is_none_or(|rules| rules.is_kept(source, transition))
    }
}
