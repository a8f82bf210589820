//! The moves of a game, and its end.

use super::Narrator;
use super::prose::{Prose, say};
use crate::evidence::duel::in_order;
use crate::evidence::{Ending, GameMove, Observation};
use sojourn_base::automaton::LabelId;
use sojourn_base::number::DurationId;

impl Narrator<'_> {
    /// Where a move ends, with all its probabilities and durations.
    fn destination(&self, each: &GameMove) -> Prose {
        if each.label != LabelId::SPAN {
            return self.outcomes(&each.ends);
        }
        let at = |duration: DurationId| {
            let ends: Vec<_> = each.ends.iter().filter(|((own, _), _)| *own == duration).cloned().collect();
            match self.analysis.is_later(duration) {
                true => say!["a wait of ", self.length(duration, None)],
                false => say![self.outcomes(&ends), " after ", self.length(duration, None)],
            }
        };
        let durations = in_order(&self.analysis.arena.automaton, each.ends.keys());
        Prose::joined(self.by_duration(&durations, &at, "an end later on"), ", ", ", or ")
    }

    /// What an answer is called in a list.
    pub fn answer_title(&self, answer: &GameMove) -> Prose {
        let lead = match answer.label {
            _ if answer.play.transitions().next().is_none() => "stay".into(),
            LabelId::SPAN => "wait".into(),
            label => self.noun(Observation::at_once(label)),
        };
        say![lead, " → ", self.destination(answer)]
    }

    /// A move that has been made.
    pub fn move_made(&self, each: &GameMove) -> Prose {
        let side = say!["the ", self.analysis.side(each.play.start).name(), " side"];
        let deed = match each.label {
            _ if each.play.transitions().next().is_none() => say![" stays, in ", self.destination(each)],
            LabelId::SPAN => say![" waits, and reaches ", self.destination(each)],
            label => {
                let transition = self.noun(Observation::at_once(label));
                let is_weak = label != LabelId::TAU && (self.takes_taus(&each.play) || each.ends != each.play.ends);
                say![
                    " goes by ",
                    transition,
                    if is_weak { " and hidden steps to " } else { " to " },
                    self.destination(each)
                ]
            }
        };
        say![side, deed].sentence()
    }

    pub fn ending(&self, ending: Ending) -> Prose {
        let reason = match ending {
            Ending::NoAnswer => "the defender has no answer",
            Ending::NoMove => "neither side has a move left to attack with",
            Ending::Repeated => "these two states have met before, so the defence could go on for ever",
            Ending::PastHorizon => "both wait longer than has been compared",
            Ending::GivenUp => "the attacker gives up",
        };
        Prose::from(reason).sentence()
    }
}
