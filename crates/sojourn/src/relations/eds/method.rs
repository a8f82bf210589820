//! The ways in which reducible trees can enter an arena.

use crate::number::Q;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Method {
    /// As their extreme spans, cut at this horizon if there is one.
    Spans(Option<Q>),
    /// As one span into an automaton that mirrors the tree; see [`super::stepwise`].
    Stepwise(Merging),
}

impl Method {
    pub fn horizon(&self) -> Option<&Q> {
        match self {
            Method::Spans(horizon) => horizon.as_ref(),
            Method::Stepwise(_) => None,
        }
    }
}

/// Where a path waits for the time by which it exceeds its credit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Merging {
    /// There is no credit: each delay stays as it is.
    None,
    /// As soon as the excess is certain.
    Early,
    /// The same, but not straight after a choice.
    BetweenChoices,
    /// At the next delay.
    Late,
}
