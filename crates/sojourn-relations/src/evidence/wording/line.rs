//! A challenge in one short line.

use super::Narrator;
use super::phrases::{MOST_ITEMS, list};
use super::prose::{Prose, say};
use crate::evidence::Play;
use crate::evidence::duel::in_order;
use sojourn_base::automaton::{Label, LabelId, State};
use sojourn_base::collections::Interner;
use sojourn_base::number::Duration;
use sojourn_base::text::shortened;

/// An action is cut to so many characters, and the states that it leads to get at least `SHORTEST_ENDS`.
const LONGEST_ACTION: usize = 14;
const SHORTEST_ENDS: usize = 8;

impl Narrator<'_> {
    /// It has about `width` characters. `way` tells a span from others of its state that have several durations too.
    pub fn line(&self, label: LabelId, play: &Play, way: Option<usize>, width: usize) -> Prose {
        let automaton = &self.analysis.arena.automaton;
        let durations: Vec<Duration> =
            in_order(automaton, play.ends.keys()).into_iter().map(|it| self.duration(it)).collect();
        let deed = match (self.analysis.label(label), &durations[..]) {
            (Label::Span, [Duration::At(only)]) => say!["wait ", Prose::brief(only)],
            (Label::Span, _) => way.map_or("wait".into(), |way| say!["wait, way ", way]),
            (Label::Rate(rate), _) if rate.is_zero() => return "let time pass".into(),
            (Label::Countdown(_), _) => "let time pass".into(),
            (Label::Action(name), _) => Prose::name(shortened(name, LONGEST_ACTION)),
            (Label::Rate(rate), _) => say!["rate(", Prose::brief(rate), ")"],
            (Label::Delay(length), _) => say!["delay(", Prose::brief(length), ")"],
            (label, _) => Prose::state(label.to_string()),
        };
        let ends: Interner<State> = play.timely_ends(automaton).map(|(_, end)| end).collect();
        let names: Vec<String> = ends.iter().take(MOST_ITEMS).map(|&end| self.plain_name(end)).collect();
        let room = width.saturating_sub(deed.to_string().chars().count()).max(SHORTEST_ENDS);
        let ends = match &names[..] {
            [] => return deed,
            [only] => Prose::state(shortened(only, room)),
            _ if names.join(" or ").chars().count() <= room => list(names.into_iter().map(Prose::state).collect()),
            // More of them may lie past the horizon.
            _ if durations.contains(&Duration::Later) => return deed,
            _ => say![ends.len(), " states"],
        };
        say![deed, " → ", ends]
    }
}
