//! How the page refers to states, and what it learns about one.

use crate::automaton::{Network, State};
use crate::evidence::{Narrator, Study};
use crate::question::Side;
use crate::relations::Origin;
use serde::Serialize;

/// The classes of a state, each with its probability. Only a vanishing state has several.
pub(super) type Mixture = Vec<(u32, String)>;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct StateView {
    id: String,
    name: String,
    classes: Vec<(u32, String)>,
}

/// How the page refers to a global state: its local states, as in `0.3`.
pub(super) fn state_id(tuple: &[State]) -> String {
    tuple.iter().map(|local| local.0.to_string()).collect::<Vec<_>>().join(".")
}

pub(super) fn parse_id(id: &str, network: &Network) -> Option<Vec<State>> {
    let tuple: Vec<State> = id.split('.').map(|local| local.parse().ok().map(State)).collect::<Option<_>>()?;
    let fits = tuple.len() == network.components.len()
        && network.automata().zip(&tuple).all(|(a, local)| local.index() < a.len());
    fits.then_some(tuple)
}

pub(super) fn classes(study: &Study, state: State) -> Mixture {
    study
        .classes(state)
        .into_iter()
        .flat_map(|mix| mix.iter().map(|(class, mass)| (class.0, mass.to_string())))
        .collect()
}

/// A state that no graph shows goes by its number in the arena.
pub(super) fn id(study: &Study, state: State) -> String {
    match study.arena.origin(state) {
        Origin::State { tuple, .. } => state_id(&tuple),
        _ => format!("#{}", state.0),
    }
}

pub(super) fn find(study: &Study, side: Side, id: &str) -> Option<State> {
    match id.strip_prefix('#') {
        Some(number) => {
            number.parse().ok().map(State).filter(|&s| s.index() < study.arena.automaton.len() && study.side(s) == side)
        }
        None => study.arena.find(side, &parse_id(id, &study.sides[side])?),
    }
}

/// An equivalent state of the other side: one of `near` if possible, and otherwise the first that a graph can show.
pub(super) fn partner(study: &Study, state: State, near: impl IntoIterator<Item = State>) -> Option<State> {
    let (wanted, side) = (study.classes(state)?, study.side(state));
    let is_opposite =
        |&other: &State| matches!(study.arena.origin(other), Origin::State { side: own, .. } if own != side);
    let is_like = |&other: &State| study.classes(other) == Some(wanted);
    near.into_iter().find(is_like).or_else(|| study.arena.automaton.states().filter(is_like).find(is_opposite))
}

pub(super) fn state_view(narrator: &Narrator, state: State) -> StateView {
    StateView {
        id: id(narrator.study, state),
        name: narrator.plain_name(state),
        classes: classes(narrator.study, state),
    }
}
