//! The ways in which reducible trees can enter an arena.

use sojourn_base::number::Q;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Method {
    /// As their extreme spans, cut at this horizon if there is one.
    Spans(Option<Q>),
    /// As one span into an automaton that mirrors the tree; see [`super::stepwise`].
    Stepwise(Merging),
    /// As `Stepwise`, but each delay aims for the wait listed for its component and state, as far as credit allows.
    Stretched(Rc<[Vec<Q>]>),
    /// As `Stepwise`, but all that lies between two choices is one transition; see [`super::duration_laws`].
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

/// When a slower branch waits for its excess: the time by which its least duration exceeds its credit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Merging {
    /// There is no credit: each delay stays as it is.
    None,
    /// As soon as the excess is certain.
    Early,
    /// As `Early`, but not straight after a choice.
    BetweenChoices,
    /// At the next delay.
    Late,
}
