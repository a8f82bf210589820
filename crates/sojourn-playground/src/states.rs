//! How the page refers to states, and what it learns about one.

use serde::Serialize;
use sojourn_base::automaton::{Network, State};
use sojourn_base::question::Side;
use sojourn_base::refine::Mixture;
use sojourn_relations::Origin;
use sojourn_relations::evidence::{Narrator, Study};
use tsify::Tsify;

/// No list on the page is longer.
pub(crate) const MOST_LISTED: usize = 40;

/// The classes of a state, each with its probability. Only a vanishing state has several.
#[tsify::declare]
pub type MixtureView = Vec<(u32, String)>;

#[derive(Serialize, Tsify)]
pub struct StateView {
    pub(crate) id: String,
    name: String,
    classes: MixtureView,
}

/// Shows the states of the narrator's study, which for a story may be another than the one with the classes.
#[derive(Clone, Copy)]
pub(crate) struct Viewer<'a> {
    pub narrator: Narrator<'a>,
    pub classified: Option<&'a Study>,
}

impl Viewer<'_> {
    /// The same state in the study with the classes. The moments of `timed` have the same numbers in every study.
    fn counterpart(&self, state: State) -> Option<(&Study, State)> {
        let (own, other) = (self.narrator.study, self.classified?);
        let same = match own.arena.origin(state) {
            Origin::State { side, tuple } => other.arena.find(side, &tuple)?,
            Origin::Start { side } => other.arena.roots()[side],
            Origin::Moment(_) => state,
            Origin::Internal => return None,
        };
        Some((other, same))
    }

    pub fn id(&self, state: State) -> String {
        let (study, state) = self.counterpart(state).unwrap_or((self.narrator.study, state));
        id(study, state)
    }

    pub fn mixture(&self, state: State) -> Option<&Mixture> {
        self.counterpart(state).and_then(|(study, same)| study.classes(same))
    }

    pub fn state(&self, state: State) -> StateView {
        let classes = self.counterpart(state).map(|(study, same)| classes(study, same)).unwrap_or_default();
        StateView { id: self.id(state), name: self.narrator.plain_name(state), classes }
    }
}

/// How the page refers to a global state: its local states, as in `0.3`.
pub(crate) fn tuple_id(tuple: &[State]) -> String {
    tuple.iter().map(|local| local.0.to_string()).collect::<Vec<_>>().join(".")
}

pub(crate) fn parse_id(id: &str, network: &Network) -> Option<Vec<State>> {
    let tuple: Vec<State> = id.split('.').map(|local| local.parse().ok().map(State)).collect::<Option<_>>()?;
    let fits = tuple.len() == network.components.len()
        && network.automata().zip(&tuple).all(|(a, local)| local.index() < a.len());
    fits.then_some(tuple)
}

/// Empty if the classes are not known.
pub(crate) fn classes(study: &Study, state: State) -> MixtureView {
    let Some(mixture) = study.classes(state) else { return MixtureView::new() };
    mixture.iter().map(|(class, mass)| (class.0, mass.numeral())).collect()
}

/// A state that no graph shows goes by `#` and its number in the arena.
pub(crate) fn id(study: &Study, state: State) -> String {
    match study.arena.origin(state) {
        Origin::State { tuple, .. } => tuple_id(&tuple),
        _ => format!("#{}", state.0),
    }
}

/// The state with this id, if the challenges reach it.
pub(crate) fn find(study: &Study, side: Side, id: &str) -> Option<State> {
    match id.strip_prefix('#') {
        Some(number) => {
            let state = State(number.parse().ok()?);
            (state.index() < study.arena.automaton.len() && study.side(state) == side).then_some(state)
        }
        None => study.arena.find(side, &parse_id(id, &study.sides[side])?),
    }
}

/// An equivalent state of the other side: one of `near` if possible, and otherwise the first that a graph can show.
pub(crate) fn partner(study: &Study, state: State, near: &[State]) -> Option<State> {
    let (wanted, opposite) = (study.classes(state)?, study.side(state).opposite());
    let is_opposite =
        |&other: &State| matches!(study.arena.origin(other), Origin::State { side, .. } if side == opposite);
    let is_like = |&other: &State| study.classes(other) == Some(wanted);
    near.iter().copied().find(is_like).or_else(|| study.arena.automaton.states().filter(is_like).find(is_opposite))
}
