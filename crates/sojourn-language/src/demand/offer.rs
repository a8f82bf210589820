//! A transition that a state offers. Its target is worked out only when a run takes it.

use crate::errors::Spoiled;
use crate::term::TermId;
use smallvec::SmallVec;
use sojourn_base::automaton::{Distribution, Earning, Label, State};
use sojourn_base::budget::Halt;

pub(super) struct Offer {
    pub label: Label,
    pub earning: Earning,
    pub origin: OfferOrigin,
    /// Known once it has been taken.
    pub target: Option<Distribution>,
}

#[derive(Clone, Default)]
pub(super) struct OfferOrigin {
    /// In a sequential term: the prefix or `flat` that makes the offer.
    pub summand: TermId,
    /// The offers of inner components that make up this one, each as (component position, offer index).
    pub parts: SmallVec<[(usize, usize); 2]>,
}

impl Offer {
    pub fn new(label: Label, earning: Earning, origin: OfferOrigin) -> Offer {
        Offer { label, earning, origin, target: None }
    }

    /// The same offer, as one of an outer component.
    pub fn lifted(&self, origin: OfferOrigin) -> Offer {
        Offer::new(self.label.clone(), self.earning.clone(), origin)
    }

    /// The target, or a self-loop if the offer was never taken. Such an offer cannot be dropped, since `eds` looks at
    /// what a component offers, whether or not its partners agree.
    pub fn target_from(&self, state: State) -> Distribution {
        self.target.clone().unwrap_or_else(|| Distribution::unit(state))
    }
}

/// Drops the delays of a state that has `tau`.
pub(super) fn with_maximal_progress(mut offers: Vec<Offer>) -> Vec<Offer> {
    if offers.iter().any(|offer| offer.label == Label::Tau) {
        offers.retain(|offer| !offer.label.is_timed());
    }
    offers.shrink_to_fit();
    offers
}

/// Why a traversal cannot go on.
pub(super) enum Setback {
    Spoiled,
    Limit(Halt),
}

impl From<Spoiled> for Setback {
    fn from(_: Spoiled) -> Setback {
        Setback::Spoiled
    }
}

impl From<Halt> for Setback {
    fn from(halt: Halt) -> Setback {
        Setback::Limit(halt)
    }
}

pub(super) type Traversed<T> = Result<T, Setback>;
