//! The words for observations, and for the states that they lead to.

use super::Narrator;
use super::prose::{Prose, say};
use crate::evidence::duel::in_order;
use crate::evidence::{End, Observation, Play};
use sojourn_base::automaton::{Label, LabelId, State};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Duration, DurationId, Q};

/// A trace is told in at most `MOST_TRACE_ITEMS` items, and any other list in at most `MOST_ITEMS`.
const MOST_TRACE_ITEMS: usize = 12;
pub(super) const MOST_ITEMS: usize = 4;

/// Joins alternatives as "a, b or c". A long list ends in a count: "a, b, c or 5 others".
pub(super) fn list(mut items: Vec<Prose>) -> Prose {
    if items.len() > MOST_ITEMS {
        let rest = items.split_off(MOST_ITEMS - 1).len();
        items.push(say![rest, " others"]);
    }
    Prose::joined(items, ", ", " or ")
}

impl Narrator<'_> {
    pub(super) fn label(&self, observation: Observation) -> &Label {
        self.analysis.label(observation.label)
    }

    pub(super) fn duration(&self, duration: DurationId) -> Duration {
        self.analysis.arena.automaton.numbers.duration(duration)
    }

    /// A duration, with enough digits to tell it from the `other`.
    pub(super) fn length(&self, duration: DurationId, other: Option<DurationId>) -> Prose {
        match (self.duration(duration), other.map(|other| self.duration(other))) {
            (Duration::At(length), Some(Duration::At(other))) => Prose::number_beside(&length, &other),
            (Duration::At(length), _) => say![&length],
            (Duration::Later, _) => say!["more than ", self.analysis.horizon.as_ref().unwrap_or(&Q::ZERO)],
        }
    }

    pub(super) fn verb(&self, observation: Observation) -> Prose {
        match self.label(observation) {
            Label::Action(name) => say!["do ", Prose::name(name)],
            Label::Tau => "take a hidden step".into(),
            Label::Rate(rate) if rate.is_zero() => "let time pass with no delay running".into(),
            Label::Rate(rate) => say!["wait with rate ", rate],
            Label::Delay(length) => say!["wait for exactly ", length],
            Label::Span => say!["wait for an expected time of ", self.length(observation.duration, None)],
            Label::Countdown(Some(level)) => say!["wait ", level, " before anything more can happen"],
            Label::Countdown(None) => "wait for ever with nothing happening".into(),
            Label::Law(_) => "wait".into(),
            Label::Marker(_) | Label::Priced(..) => "start".into(),
        }
    }

    pub(super) fn noun(&self, observation: Observation) -> Prose {
        match self.label(observation) {
            Label::Action(name) => Prose::name(name),
            Label::Tau if !self.analysis.relation.abstracts_from_tau() => "a hidden step".into(),
            Label::Tau => "hidden steps".into(),
            Label::Rate(rate) if rate.is_zero() => "a pause".into(),
            Label::Rate(rate) => say!["a delay of rate ", rate],
            Label::Delay(length) => say!["a delay of ", length],
            Label::Span if observation.duration == DurationId::ZERO => "a run of delays".into(),
            Label::Law(_) => "a run of delays".into(),
            Label::Span => say!["an expected wait of ", self.length(observation.duration, None)],
            Label::Countdown(_) => self.fixed_wait(&[observation]),
            Label::Marker(_) | Label::Priced(..) => "the start".into(),
        }
    }

    /// Whether two consecutive observations are told as one item: they are equal, or they are two pieces of a fixed
    /// wait with nothing on offer between them.
    pub fn are_alike(&self, one: Observation, other: Observation) -> bool {
        match (self.label(one), self.label(other)) {
            (Label::Countdown(Some(level)), Label::Countdown(next)) => {
                *next == Some(level - &self.analysis.arena.countdown_length(level))
            }
            _ => one == other,
        }
    }

    /// The pieces of a fixed wait as one.
    fn fixed_wait(&self, pieces: &[Observation]) -> Prose {
        let length = |&piece: &Observation| match self.label(piece) {
            Label::Countdown(Some(level)) => Some(self.analysis.arena.countdown_length(level)),
            _ => None,
        };
        pieces.iter().map(length).sum::<Option<Q>>().map_or("a wait".into(), |total| say!["a wait of ", &total])
    }

    fn rate(&self, observation: Observation) -> Option<&Q> {
        if let Label::Rate(rate) = self.label(observation) {
            Some(rate).filter(|rate| rate.is_positive())
        } else {
            None
        }
    }

    /// One phrase for observations that are alike or are all rates: "`a` (3 times)", "delays of rate 1 and 2".
    pub fn group(&self, observations: &[Observation]) -> Prose {
        match observations {
            [only] => return self.noun(*only),
            [first, ..] if matches!(self.label(*first), Label::Countdown(_)) => return self.fixed_wait(observations),
            [first, rest @ ..] if rest.iter().all(|it| it == first) => {
                return say![self.noun(*first), " (", observations.len(), " times)"];
            }
            _ => {}
        }
        match observations.iter().filter_map(|&it| self.rate(it)).map(Prose::brief).collect::<Vec<_>>() {
            rates if rates.len() <= MOST_ITEMS => say!["delays of rate ", Prose::joined(rates, ", ", " and ")],
            rates => say![rates.len(), " delays"],
        }
    }

    /// A trace as a list, with the word `last` before its last item. The middle of a long trace is left out.
    pub(super) fn row(&self, observations: &[Observation], last: &str) -> Prose {
        let mut groups: Vec<&[Observation]> = Vec::new();
        for same in observations.chunk_by(|&a, &b| self.are_alike(a, b) || self.rate(a).and(self.rate(b)).is_some()) {
            // An action twice is clearer spelt out.
            let is_spelt_out = same.len() == 2 && matches!(self.label(same[0]), Label::Action(_));
            groups.extend(same.chunks(if is_spelt_out { 1 } else { same.len() }));
        }
        let mut items: Vec<Prose> = groups.iter().map(|group| self.group(group)).collect();
        if items.len() > MOST_TRACE_ITEMS {
            let middle = MOST_ITEMS..items.len() - MOST_ITEMS;
            let count: usize = groups[middle.clone()].iter().map(|same| same.len()).sum();
            items.splice(middle, [say![count, " more steps"]]);
        }
        Prose::joined(items, ", ", last)
    }

    /// A list of states with their probabilities. A probability of 1 is left out.
    pub(super) fn outcomes(&self, ends: &[(End, Q)]) -> Prose {
        let outcome = |((_, state), mass): &(End, Q)| (*state, Some(mass.clone()));
        self.likely(&ends.iter().map(outcome).collect::<Vec<_>>())
    }

    pub(super) fn likely(&self, ends: &[(State, Option<Q>)]) -> Prose {
        let end = |(at, (state, mass)): (usize, &(State, Option<Q>))| match mass {
            Some(mass) if !mass.is_one() => {
                say![self.name(*state), if at == 0 { " with probability " } else { " with " }, mass]
            }
            _ => self.name(*state),
        };
        list(ends.iter().enumerate().map(end).collect())
    }

    /// An item for each of the first durations, and `rest` for all later ones, of which there may be infinitely many.
    pub(super) fn by_duration(
        &self,
        durations: &[DurationId],
        item: &dyn Fn(DurationId) -> Prose,
        rest: &str,
    ) -> Vec<Prose> {
        let timely = durations.iter().filter(|&&it| durations.len() == 1 || !self.analysis.is_later(it));
        let mut items: Vec<Prose> = timely.take(MOST_ITEMS - 1).map(|&it| item(it)).collect();
        items.extend((items.len() < durations.len()).then(|| rest.into()));
        items
    }

    /// What a move is called in full.
    pub fn title(&self, label: LabelId, play: &Play) -> Prose {
        let automaton = &self.analysis.arena.automaton;
        let ends: Interner<State> = play.timely_ends(automaton).map(|(_, end)| end).collect();
        let arrow = if ends.is_empty() { "" } else { " → " };
        let ends = list(ends.into_iter().map(|end| self.name(end)).collect());
        match self.analysis.label(label) {
            Label::Span => {
                let all = in_order(automaton, play.ends.keys());
                let neighbour = |duration| all.iter().copied().take(MOST_ITEMS).find(|&other| other != duration);
                let durations = self.by_duration(&all, &|it| self.length(it, neighbour(it)), "longer");
                let chance = if all.len() > 1 { ", as chance has it" } else { "" };
                say!["wait ", Prose::joined(durations, ", ", " or "), chance, arrow, ends]
            }
            Label::Rate(rate) if rate.is_zero() => "let time pass".into(),
            Label::Countdown(_) => say!["let time pass", arrow, ends],
            Label::Action(name) => say![Prose::name(name), arrow, ends],
            label => say![Prose::state(label.to_string()), arrow, ends],
        }
    }
}
