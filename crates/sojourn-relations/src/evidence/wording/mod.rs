//! Facts in plain sentences, with the model's own names. This file names states, and `phrases` names transitions.

mod cause;
mod exchange;
mod game;
mod grounds;
mod line;
mod phrases;
mod prose;
mod sentence;
mod statistic_gap;

pub use prose::Prose;

use super::{Analysis, JointMove};
use crate::{Moment, Origin};
use prose::say;
use sojourn_base::automaton::{Network, Part, State};
use sojourn_base::number::Q;
use sojourn_base::question::Side;
use sojourn_base::text::shortened;
use std::ops::Range;

/// A side with a longer title is called "the left side" or "the right side". So is a state with a longer name, where
/// it is the subject of a sentence.
const LONGEST_TITLE: usize = 24;
const LONGEST_SUBJECT: usize = 32;
const LONGEST_NAME: usize = 80;
/// A global state with a longer name goes by some of its components, unless it has more than `MOST_PARTS`.
const LONGEST_TUPLE: usize = 40;
const SHORTEST_PART: usize = 16;
const MOST_PARTS: usize = 1000;

#[derive(Clone, Copy)]
pub struct Narrator<'a> {
    pub analysis: &'a Analysis,
    /// What the user calls the two sides.
    pub titles: &'a [String; 2],
}

/// A side goes by its title if both titles are short names or calls, and are not the same.
fn by_title(titles: &[String; 2], side: Side) -> Prose {
    let is_name = |title: &String| {
        let unspaced = title.replace(", ", ",");
        title.chars().count() <= LONGEST_TITLE && !unspaced.contains(|c: char| c.is_whitespace() || "|+".contains(c))
    };
    let are_names = titles[Side::Left] != titles[Side::Right] && titles.iter().all(is_name);
    if are_names { Prose::name(&titles[side]) } else { by_place(side) }
}

impl Prose {
    /// As in "1/3 for `P`, and 1/2 for `Q`".
    pub fn of_two_values(values: &[Q; 2], titles: &[String; 2]) -> Prose {
        let [left, right] = Side::BOTH.map(|side| {
            say![Prose::number_beside(&values[side], &values[side.opposite()]), " for ", by_title(titles, side)]
        });
        say![left, ", and ", right]
    }
}

fn by_place(side: Side) -> Prose {
    say!["the ", side.name(), " side"]
}

/// In the long name of a global state, `_` stands for components that are where they started, and each other one gets
/// its share of the room.
fn name_of(network: &Network, tuple: &[State]) -> String {
    let name = network.name(tuple);
    if name.chars().count() <= LONGEST_TUPLE || !(2..=MOST_PARTS).contains(&network.part_count()) {
        return shortened(&name, LONGEST_NAME);
    }
    let has_moved = |part: &Part| Some(part.state) != part.component.automaton.root();
    let mut parts = network.parts(tuple, MOST_PARTS);
    parts.dedup_by(|one, other| !has_moved(one) && !has_moved(other));
    let Some(room) = LONGEST_TUPLE.checked_div(parts.iter().filter(|part| has_moved(part)).count()) else {
        return shortened(&name, LONGEST_NAME);
    };
    let own = |part: &Part| match has_moved(part) {
        true => shortened(&part.component.names.name(part.state), room.max(SHORTEST_PART)),
        false => "_".into(),
    };
    shortened(&format!("({})", parts.iter().map(own).collect::<Vec<_>>().join(", ")), 2 * LONGEST_NAME)
}

impl Narrator<'_> {
    /// A state's name as text.
    pub fn plain_name(&self, state: State) -> String {
        match self.analysis.arena.origin(state) {
            _ if self.is_root(state) => shortened(&self.titles[self.analysis.side(state)], LONGEST_NAME),
            Origin::State { side, tuple } => name_of(&self.analysis.sides[side], &tuple),
            Origin::Moment(Moment { remaining, then }) => match self.plain_name(*then) {
                choice if choice.contains(" + ") => format!("delay({remaining}) . ({choice})"),
                then => format!("delay({remaining}) . {then}"),
            },
            Origin::Start { .. } | Origin::Internal => "later".into(),
        }
    }

    /// Cuts a prefix into ranges of joint moves that are told as one item; see [`Narrator::are_alike`].
    pub fn groups(&self, prefix: &[JointMove]) -> Vec<Range<usize>> {
        let mut groups: Vec<Range<usize>> = Vec::new();
        for same in prefix.chunk_by(|one, other| self.are_alike(one.observation, other.observation)) {
            let first = groups.last().map_or(0, |last| last.end);
            groups.push(first..first + same.len());
        }
        groups
    }

    fn is_root(&self, state: State) -> bool {
        self.analysis.arena.roots().contains(&state)
    }

    /// The states of another tool's file go by their numbers.
    fn name(&self, state: State) -> Prose {
        let name = self.plain_name(state);
        let is_number = name.parse::<u64>().is_ok_and(|number| number > 0);
        say![if is_number { "state " } else { "" }, Prose::state(name)]
    }

    fn side(&self, side: Side) -> Prose {
        by_title(self.titles, side)
    }

    /// The names of two states of opposite sides. Equal names get "on the left" and "on the right".
    fn names(&self, pair: [State; 2]) -> [Prose; 2] {
        let are_alike = self.plain_name(pair[0]) == self.plain_name(pair[1]);
        pair.map(|state| match are_alike {
            true => say![self.name(state), " on the ", self.analysis.side(state).name()],
            false => self.name(state),
        })
    }

    /// The names of two states as subjects of a sentence. `None` if they are too long, equal, or the title of a side.
    fn subjects(&self, pair: [State; 2]) -> Option<[Prose; 2]> {
        if pair.iter().all(|&state| self.is_root(state)) {
            return Some(pair.map(|state| self.side(self.analysis.side(state))));
        }
        let names = pair.map(|state| self.plain_name(state));
        let is_clear = |name: &String| {
            name.chars().count() <= LONGEST_SUBJECT && !name.contains('…') && !self.titles.contains(name)
        };
        (names[0] != names[1] && names.iter().all(is_clear)).then(|| pair.map(|state| self.name(state)))
    }
}
