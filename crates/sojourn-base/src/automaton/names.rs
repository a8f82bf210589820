//! What the source text says of states beyond their automaton: names, places, and transitions as they are written. All
//! of it is computed on demand, since most states of a large model are never shown.

use super::{Flattened, Move, Relabelling, State};
use crate::budget::{Meter, Work};
use crate::text::Place;
use std::rc::Rc;

pub trait Names {
    fn name(&self, state: State) -> String;

    /// What the component as a whole is called, if it has a name.
    fn title(&self) -> Option<&str> {
        None
    }

    /// Where the source text spells the state out.
    fn places(&self, _state: State) -> Vec<Place> {
        Vec::new()
    }

    /// The moves of a state, whose transitions lead to these `successors`. `None` if only the automaton knows them.
    fn moves(&self, _state: State, _successors: &[State], _meter: &mut Meter) -> Work<Option<Vec<Move<State>>>> {
        Ok(None)
    }

    /// Whether the text gives the state a delay, even one that maximal progress has taken away.
    fn writes_delay(&self, _state: State) -> bool {
        false
    }

    /// The same for the component with renamed actions. `None` if these names and moves mention no action.
    fn renamed(&self, _renaming: &Relabelling, _meter: &mut Meter) -> Work<Option<Rc<dyn Names>>> {
        Ok(None)
    }

    /// For a model in PRISM's language or JANI: writes the values of the state's variables into their slots.
    fn assign(&self, _state: State, _slots: &mut [i64]) {}

    /// The network that these are the states of, under `flat` or `hide`.
    fn flattened(&self) -> Option<&Flattened> {
        None
    }
}

/// A name for each state.
pub struct Listed(pub Vec<String>);

impl Names for Listed {
    fn name(&self, state: State) -> String {
        self.0[state].clone()
    }
}

/// States go by their numbers.
pub struct Numbered;

impl Names for Numbered {
    fn name(&self, state: State) -> String {
        state.0.to_string()
    }
}
