//! The ways in which reducible trees can enter an arena.

use sojourn_base::number::Q;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Method {
    /// As their extreme spans, cut at this horizon if there is one.
    Spans(Option<Q>),
    /// As one span into an automaton that mirrors the tree; see [`super::stepwise`].
    Stepwise(Merging),
    /// Likewise, but each delay waits as long as this says for its component and state, if so much is sure to follow.
    Stretched(Rc<[Vec<Q>]>),
    /// Likewise, but all that lies between two choices is one transition; see [`super::laws`].
    Laws,
}

impl Method {
    /// The trees just as they are.
    pub const PLAIN: Method = Method::Stepwise(Merging::None);

    pub fn horizon(&self) -> Option<&Q> {
        if let Method::Spans(horizon) = self { horizon.as_ref() } else { None }
    }

    pub fn lists_spans(&self) -> bool {
        matches!(self, Method::Spans(_))
    }
}

/// Where a path waits for the time by which it exceeds its credit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Merging {
    /// There is no credit: each delay stays as it is.
    None,
    /// As soon as the excess is certain.
    Early,
    /// The same, but not straight after a choice.
    BetweenChoices,
    /// At the next delay.
    Late,
}
