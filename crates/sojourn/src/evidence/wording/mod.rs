//! Duels in plain sentences, with the model's own names in backticks.

mod excuse;
mod sentence;
mod summary;

use super::duel::in_order;
use super::{Play, Study};
use crate::automaton::{Automaton, Label, LabelId, State};
use crate::collections::Interner;
use crate::number::{Duration, DurationId, Q};
use crate::question::{Relation, Side};
use crate::relations::{Moment, Origin};
use crate::text::shortened;

/// A side with a longer title is called "the left side" or "the right side".
const LONGEST_TITLE: usize = 24;

pub(crate) struct Narrator<'a> {
    pub study: &'a Study,
    /// What the user calls the two sides.
    pub titles: &'a [String; 2],
}

fn list(mut items: Vec<String>) -> String {
    if items.len() > 6 {
        items.splice(3..items.len() - 1, ["…".into()]);
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn number(value: &Q) -> String {
    let text = value.to_string();
    if text.len() > 60 { format!("{}…{}", &text[..30], &text[text.len() - 20..]) } else { text }
}

fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(chars).collect()
}

impl Narrator<'_> {
    fn automaton(&self) -> &Automaton {
        &self.study.arena.automaton
    }

    fn is_strong(&self) -> bool {
        self.study.relation == Relation::Strong
    }

    /// A state's name, without backticks.
    pub fn plain_name(&self, state: State) -> String {
        match self.study.arena.origin(state) {
            _ if self.study.arena.roots().contains(&state) => shortened(&self.titles[self.study.side(state)], 60),
            Origin::State { side, tuple } => shortened(&self.study.sides[side].name(&tuple), 80),
            Origin::Moment(Moment { remaining, then }) => match self.plain_name(*then) {
                choice if choice.contains(" + ") => format!("delay({remaining}) . ({choice})"),
                then => format!("delay({remaining}) . {then}"),
            },
            Origin::Start { .. } | Origin::Internal => "later".into(),
        }
    }

    fn name(&self, state: State) -> String {
        let name = self.plain_name(state);
        if name.parse::<u64>().is_ok_and(|number| number > 0) { format!("state `{name}`") } else { format!("`{name}`") }
    }

    /// What to call the whole sides that these two states belong to.
    fn side_names(&self, pair: [State; 2]) -> [String; 2] {
        let are_short = self.titles[Side::Left] != self.titles[Side::Right]
            && self.titles.iter().all(|title| title.chars().count() <= LONGEST_TITLE);
        let name = |side: Side| {
            if are_short {
                format!("`{}`", shortened(&self.titles[side], LONGEST_TITLE))
            } else {
                format!("the {} side", side.name())
            }
        };
        pair.map(|state| name(self.study.side(state)))
    }

    /// Two states of opposite sides. Where their names do not tell them apart, the sides do.
    fn names(&self, pair: [State; 2]) -> [String; 2] {
        let names = pair.map(|state| self.plain_name(state));
        let is_unclear = names[0] == names[1] || names.iter().all(|name| name.parse::<u64>().is_ok());
        pair.map(|state| {
            if is_unclear {
                format!("{} on the {}", self.name(state), self.study.side(state).name())
            } else {
                self.name(state)
            }
        })
    }

    /// What to call the two who play a duel.
    fn players(&self, pair: [State; 2]) -> [String; 2] {
        if pair.iter().all(|state| self.study.arena.roots().contains(state)) {
            self.side_names(pair)
        } else {
            self.names(pair)
        }
    }

    fn label(&self, label: LabelId) -> &Label {
        &self.automaton().labels[label]
    }

    fn is_later(&self, duration: DurationId) -> bool {
        self.automaton().numbers.is_later(duration)
    }

    fn when(&self, duration: DurationId) -> String {
        match (self.automaton().numbers.duration(duration), &self.study.horizon) {
            (Duration::At(duration), _) => format!("at expected time {}", number(&duration)),
            (Duration::Later, Some(horizon)) => format!("later than {}", number(horizon)),
            (Duration::Later, None) => "later".into(),
        }
    }

    /// A step as something to do, and as a noun.
    fn phrases(&self, label: LabelId) -> (String, String) {
        let (verb, noun) = match self.label(label) {
            Label::Action(name) => return (format!("do `{name}`"), format!("`{name}`")),
            Label::Rate(rate) if rate.is_positive() => {
                return (format!("wait with rate {}", number(rate)), format!("a wait with rate {}", number(rate)));
            }
            Label::Delay(length) => {
                return (format!("wait for exactly {}", number(length)), format!("a wait of {}", number(length)));
            }
            Label::Tau if self.is_strong() => ("do `tau`", "`tau`"),
            Label::Tau => ("take hidden steps", "hidden steps"),
            Label::Rate(_) => ("come to rest and let time pass", "a rest"),
            Label::Span => ("run through delays", "a run of delays"),
            Label::Countdown(_) => ("let time pass", "the same time"),
            Label::Marker(_) => ("start", "the start"),
        };
        (verb.into(), noun.into())
    }

    /// What a challenge is called in a list.
    pub fn title(&self, label: LabelId, play: &Play) -> String {
        let ends: Interner<State> = play.timely_ends(self.automaton()).map(|(_, end)| end).collect();
        let ends = list(ends.into_iter().map(|end| self.name(end)).collect());
        match self.label(label) {
            Label::Span => {
                let text = |duration| match self.automaton().numbers.duration(duration) {
                    Duration::At(duration) => number(&duration),
                    Duration::Later => "later".into(),
                };
                let durations = in_order(self.automaton(), play.ends.keys());
                if durations.iter().all(|&each| self.is_later(each)) {
                    return "span".into();
                }
                let durations = list(durations.into_iter().map(text).collect());
                format!("span of {durations}{}{ends}", if ends.is_empty() { "" } else { " → " })
            }
            Label::Rate(rate) if rate.is_zero() => "let time pass, χ(0)".into(),
            Label::Countdown(_) => format!("let time pass → {ends}"),
            label => format!("`{label}` → {ends}"),
        }
    }
}
