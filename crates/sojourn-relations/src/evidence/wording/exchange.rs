//! A duel in a sentence or two.

use super::Narrator;
use super::prose::{Prose, say};
use super::sentence::Cast;
use crate::evidence::duel::{Gap, in_order};
use crate::evidence::{Duel, Observation, Play};
use sojourn_base::automaton::{Label, LabelId};

impl Narrator<'_> {
    pub(super) fn exchange(&self, cast: &Cast, duel: &Duel) -> Prose {
        match &duel.gap {
            None => self.matched(cast, duel),
            Some(gap) => self.unmatched(cast, duel, gap),
        }
    }

    pub(super) fn takes_taus(&self, play: &Play) -> bool {
        play.transitions().any(|(_, transition)| self.analysis.arena.automaton.is_tau(transition))
    }

    /// Describes an answer that matches. Unless that is proved, the sentence claims nothing beyond the horizon.
    fn matched(&self, Cast { opening, first, second }: &Cast, duel: &Duel) -> Prose {
        let (like, so_far) = match self.analysis.horizon.as_ref().filter(|_| !self.analysis.is_proved(duel)) {
            None => ("equivalent states", Prose::default()),
            Some(horizon) => ("states that are alike", say![" (compared up to expected time ", horizon, ")"]),
        };
        let (label, is_sure) =
            (self.analysis.label(duel.label), duel.challenge.ends.len() + duel.answer.ends.len() == 2);
        let odds = if is_sure { "" } else { ", with the same probabilities" };
        let sentence = match (label, &duel.challenge.ends[..]) {
            (Label::Span, [((duration, _), _)])
                if self.analysis.is_later(*duration) && !self.analysis.is_proved(duel) =>
            {
                return say!["both wait for an expected time of ", self.length(*duration, None)].sentence();
            }
            (Label::Span, ends)
                if duel.durations(&self.analysis.arena.automaton).len() == 1 && !self.analysis.is_cut(duel) =>
            {
                say!["both wait for an expected time of ", self.length(ends[0].0.0, None), ", and reach ", like, odds]
            }
            (Label::Span, _) => say!["at each expected time, both reach ", like, ", with the same probabilities"],
            (Label::Tau, _) if !self.takes_taus(&duel.answer) => {
                say![opening, "this hidden step changes nothing that can be seen, so ", second, " stays where it is"]
            }
            _ => {
                let how =
                    if *label != Label::Tau && self.takes_taus(&duel.answer) { ", with hidden steps" } else { "" };
                let challenge = say![opening, first, " can ", self.verb(duel.observation())].sentence();
                say![challenge, " So can ", second, how, ", and they reach ", like, odds]
            }
        };
        say![sentence, so_far].sentence()
    }

    /// What a play does, with its ends at this duration.
    pub(super) fn deed(&self, observation: Observation, play: &Play) -> Prose {
        let is_weak = self.analysis.relation.abstracts_from_tau();
        let verb = match observation.label {
            LabelId::TAU if is_weak && play.transitions().count() > 1 => "take hidden steps".into(),
            label if label != LabelId::TAU && self.takes_taus(play) => {
                say![self.verb(observation), ", with hidden steps,"]
            }
            _ => self.verb(observation),
        };
        if self.analysis.is_later(observation.duration) {
            return say![verb, " with probability ", &play.mass_at(observation.duration)];
        }
        say![verb, " and reach ", self.outcomes(play.ends_at(observation.duration))]
    }

    fn unmatched(&self, Cast { opening, first, second }: &Cast, duel: &Duel, gap: &Gap) -> Prose {
        let challenge = say![opening, first, " can ", self.deed(duel.observation(), &duel.challenge)].sentence();
        let (answer, ends) = (&duel.answer, duel.answer.ends_at(gap.duration));
        let nearest = say![second, " cannot match that. At its nearest it "];
        let answer = match in_order(&self.analysis.arena.automaton, answer.ends.keys())[..] {
            [] if gap.is_too_late => {
                say![second, " can start such a wait only after a hidden step that changes what it can do"]
            }
            [] => say![second, " has no such move"],
            _ if answer.transitions().next().is_none() => say![nearest, "stays where it is"],
            [only] if ends.is_empty() => say![nearest, "takes ", self.length(only, Some(gap.duration))],
            _ if ends.is_empty() => say![nearest, "never takes just that long"],
            _ if self.analysis.is_later(gap.duration) => say![nearest, "does so with ", &answer.mass_at(gap.duration)],
            _ => say![nearest, "reaches ", self.outcomes(ends), if duel.label == LabelId::SPAN { " then" } else { "" }],
        };
        let apart = duel
            .cause()
            .map(|pair| self.names(pair))
            .map(|[one, other]| say![" ", say![one, " and ", other, " are not equivalent"].sentence()]);
        say![challenge, " ", answer.sentence(), apart.unwrap_or_default()]
    }
}
