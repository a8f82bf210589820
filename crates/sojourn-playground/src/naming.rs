//! States and challenges by what they are, as links and drafts keep them. Their numbers may change in any release.

use crate::inspection::Selection;
use crate::states::id;
use serde::{Deserialize, Serialize};
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::collections::Map;
use sojourn_base::question::Side;
use sojourn_relations::evidence::Narrator;
use std::collections::BTreeSet;
use tsify::Tsify;

/// A name is looked for among this many states.
pub(crate) const MOST_TO_NAME: usize = 200_000;
/// A step goes by this many of its targets.
const TARGETS_IN_NAME: usize = 4;
/// Stands between a name and the count that tells it from its namesakes.
const COUNT: &str = " #";

/// A [`Selection`] by names.
#[derive(Serialize, Deserialize, Tsify)]
pub struct NamedSelection {
    names: [String; 2],
    #[serde(default)]
    challenge: Option<(Side, String)>,
}

impl NamedSelection {
    /// `None` if challenges do not reach one of the states.
    pub(crate) fn of(selection: &Selection, narrator: Narrator) -> Option<NamedSelection> {
        let states = selection.states_in(narrator.analysis)?;
        let names = Side::BOTH.map(|side| {
            let name = narrator.plain_name(states[side]);
            let namesakes = called(narrator, side, &name, states[side].index()).count();
            counted(name, namesakes)
        });
        let named =
            |(side, at): (Side, usize)| Some((side, challenge_names(narrator, states[side]).into_iter().nth(at)?));
        Some(NamedSelection { names, challenge: selection.challenge.and_then(named) })
    }

    /// `None` if a state is missing. A challenge that is missing is left out.
    pub(crate) fn find(&self, narrator: Narrator) -> Option<Selection> {
        let state = |side: Side| {
            let full = &self.names[side][..];
            let count = full.rsplit_once(COUNT).and_then(|(name, count)| Some((name, count.parse::<usize>().ok()?)));
            let (name, count) = count.unwrap_or((full, 1));
            called(narrator, side, name, usize::MAX).nth(count.checked_sub(1)?).or_else(|| {
                let mut states = states_of(narrator, side, usize::MAX);
                states.nth(position_of(name, states.clone().map(|state| narrator.plain_name(state)))?)
            })
        };
        let states = [state(Side::Left)?, state(Side::Right)?];
        let challenge = self.challenge.as_ref().and_then(|(side, name)| {
            Some((*side, position_of(name, challenge_names(narrator, states[*side]).into_iter())?))
        });
        Some(Selection { states: states.map(|state| id(narrator.analysis, state)), challenge })
    }
}

/// The states of one side, among the first `end` of the arena.
fn states_of(narrator: Narrator<'_>, side: Side, end: usize) -> impl Iterator<Item = State> + Clone {
    let states = narrator.analysis.arena.automaton.states().take(end.min(MOST_TO_NAME));
    states.filter(move |&state| narrator.analysis.side(state) == side)
}

/// Those of them that have this name.
fn called<'a>(narrator: Narrator<'a>, side: Side, name: &'a str, end: usize) -> impl Iterator<Item = State> + 'a {
    states_of(narrator, side, end).filter(move |&state| narrator.plain_name(state) == name)
}

/// Where a stored name is among today's. A view may call a state `(P, P, 0)`, with the `0` that ends a recursion.
pub(crate) fn position_of(stored: &str, mut names: impl Iterator<Item = String> + Clone) -> Option<usize> {
    let busy = busy_parts(stored);
    names.clone().position(|name| name == stored).or_else(|| names.position(|name| busy_parts(&name) == busy))
}

/// The entries of the tuples in a name, other than `0`. The arguments of a call are no tuple.
fn busy_parts(name: &str) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in name.char_indices() {
        match c {
            '(' if depth > 0 || !name[start..at].trim().is_empty() => depth += 1,
            ')' if depth > 0 => depth -= 1,
            '(' | ')' | ',' | '→' if depth == 0 => {
                parts.push(name[start..at].trim());
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(name[start..].trim());
    parts.retain(|part| !matches!(*part, "" | "0"));
    parts
}

fn challenge_names(narrator: Narrator, state: State) -> Vec<String> {
    let automaton = &narrator.analysis.arena.automaton;
    let name = |transition| step_name(narrator, automaton.label_id(transition), automaton.successors(transition));
    distinct(automaton.transitions(state).map(name).collect())
}

/// A label and its targets, as in `send → Lost, Wait`.
pub(crate) fn step_name(narrator: Narrator, label: LabelId, targets: impl Iterator<Item = State>) -> String {
    let names: BTreeSet<String> = targets.map(|state| narrator.plain_name(state)).collect();
    let label = if label == LabelId::SPAN { "wait".into() } else { narrator.analysis.label(label).to_string() };
    format!("{label} → {}", names.into_iter().take(TARGETS_IN_NAME).collect::<Vec<_>>().join(", "))
}

/// The names, in which the second of two equal ones ends in ` #2`.
pub(crate) fn distinct(names: Vec<String>) -> Vec<String> {
    let mut seen = Map::<String, usize>::default();
    let told_apart = |name: String| {
        let earlier = seen.entry(name.clone()).or_default();
        *earlier += 1;
        counted(name, *earlier - 1)
    };
    names.into_iter().map(told_apart).collect()
}

fn counted(name: String, earlier: usize) -> String {
    if earlier == 0 { name } else { format!("{name}{COUNT}{}", earlier + 1) }
}
