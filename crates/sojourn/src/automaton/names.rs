//! What states are called. Names are made on demand, since most states of a large model are never shown.

use super::State;
use crate::text::Place;

pub(crate) trait Names {
    fn name(&self, state: State) -> String;

    /// Where the source text spells the state out.
    fn places(&self, _state: State) -> Vec<Place> {
        Vec::new()
    }
}

/// A name for each state.
pub(crate) struct Listed(pub Vec<String>);

impl Names for Listed {
    fn name(&self, state: State) -> String {
        self.0[state].clone()
    }
}

/// States go by their numbers.
pub(crate) struct Numbered;

impl Names for Numbered {
    fn name(&self, state: State) -> String {
        state.0.to_string()
    }
}
