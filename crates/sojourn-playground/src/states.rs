//! How the page refers to states, and what it learns about one.

use serde::Serialize;
use sojourn_base::automaton::{Network, State};
use sojourn_base::number::Numeral;
use sojourn_base::question::Side;
use sojourn_base::refine::Mixture;
use sojourn_relations::Origin;
use sojourn_relations::evidence::{Analysis, Narrator};
use tsify::Tsify;

/// No list on the page is longer.
pub(crate) const MOST_LISTED: usize = 40;

/// The classes of a state, each with its probability. Only a vanishing state has several.
#[tsify::declare]
pub type MixtureView = Vec<(u32, Numeral)>;

#[derive(Serialize, Tsify)]
pub struct StateView {
    pub(crate) id: String,
    name: String,
    classes: MixtureView,
}

/// Shows the states of the narrator's analysis with the classes of `classified`, which may be another analysis.
#[derive(Clone, Copy)]
pub(crate) struct Viewer<'a> {
    pub narrator: Narrator<'a>,
    pub classified: Option<&'a Analysis>,
}

impl Viewer<'_> {
    /// The same state in the analysis with the classes. The moments of `timed` have the same numbers in every analysis.
    fn counterpart(&self, state: State) -> Option<(&Analysis, State)> {
        let (own, other) = (self.narrator.analysis, self.classified?);
        let same = match own.arena.origin(state) {
            Origin::State { side, tuple } => other.arena.find(side, &tuple)?,
            Origin::Start { side } => other.arena.roots()[side],
            Origin::Moment(_) => state,
            Origin::Internal => return None,
        };
        Some((other, same))
    }

    pub fn id(&self, state: State) -> String {
        let (analysis, state) = self.counterpart(state).unwrap_or((self.narrator.analysis, state));
        id(analysis, state)
    }

    pub fn mixture(&self, state: State) -> Option<&Mixture> {
        self.counterpart(state).and_then(|(analysis, same)| analysis.shown_classes(same))
    }

    pub fn classes_at(&self, side: Side, tuple: &[State]) -> Option<Mixture> {
        self.classified?.shown_classes_at(side, tuple).cloned()
    }

    pub fn state(&self, state: State) -> StateView {
        let classes = self.counterpart(state).map(|(analysis, same)| classes(analysis, same)).unwrap_or_default();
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
pub(crate) fn classes(analysis: &Analysis, state: State) -> MixtureView {
    analysis.shown_classes(state).map(mixture_view).unwrap_or_default()
}

pub(crate) fn mixture_view(mixture: &Mixture) -> MixtureView {
    mixture.iter().map(|(class, mass)| (class.0, mass.numeral())).collect()
}

/// A state that no graph shows goes by `#` and its number in the arena.
pub(crate) fn id(analysis: &Analysis, state: State) -> String {
    match analysis.arena.origin(state) {
        Origin::State { tuple, .. } => tuple_id(&tuple),
        _ => format!("#{}", state.0),
    }
}

/// The state with this id, if the challenges reach it.
pub(crate) fn find(analysis: &Analysis, side: Side, id: &str) -> Option<State> {
    match id.strip_prefix('#') {
        Some(number) => {
            let state = State(number.parse().ok()?);
            (state.index() < analysis.arena.automaton.len() && analysis.side(state) == side).then_some(state)
        }
        None => analysis.arena.find(side, &parse_id(id, &analysis.sides[side])?),
    }
}

/// An equivalent state of the other side: one of `near` if possible, and otherwise the first that a graph can show.
pub(crate) fn partner(analysis: &Analysis, state: State, near: &[State]) -> Option<State> {
    let (wanted, opposite) = (analysis.shown_classes(state)?, analysis.side(state).opposite());
    let is_opposite =
        |&other: &State| matches!(analysis.arena.origin(other), Origin::State { side, .. } if side == opposite);
    let is_like = |&other: &State| analysis.shown_classes(other) == Some(wanted);
    near.iter().copied().find(is_like).or_else(|| analysis.arena.automaton.states().filter(is_like).find(is_opposite))
}
