//! One duel, told by itself.

use super::{Narrator, capitalised, number};
use crate::automaton::Label;
use crate::evidence::Duel;
use crate::evidence::duel::Gap;
use crate::number::Q;
use crate::relations::weak::Stage;

fn chance(mass: &Q) -> String {
    if mass.is_one() { String::new() } else { format!(" with probability {}", number(mass)) }
}

/// The probability with which the answer gets to the class in question.
fn odds(gap: &Gap) -> String {
    let mass = number(&gap.answer_mass);
    if gap.has_choice { format!("at most {mass}") } else { mass }
}

impl Narrator<'_> {
    pub fn sentence(&self, duel: &Duel) -> String {
        capitalised(&self.clauses(duel, &self.players([duel.challenge.start, duel.answer.start])))
    }

    /// The sentences for a duel between players of these names. The first letter may be small.
    pub(super) fn clauses(&self, duel: &Duel, [challenger, answerer]: &[String; 2]) -> String {
        let Some(gap) = &duel.gap else { return self.matched(duel, challenger, answerer) };
        let (challenge, answer) = match self.label(duel.label) {
            Label::Span => self.unmatched_span(duel, gap, challenger, answerer),
            Label::Countdown(level) if duel.answer.ends.is_empty() => {
                let wait = level.as_ref().map_or("for ever with nothing happening".into(), |l| {
                    format!("{} before anything more can happen", number(l))
                });
                (format!("{challenger} can wait {wait}"), self.countdown_excuse(duel.answer.start, answerer))
            }
            _ if gap.instead.is_none() => return self.incomplete_step(duel, gap, challenger, answerer),
            _ => self.unmatched_step(duel, gap, challenger, answerer),
        };
        format!("{challenge}. {}.", capitalised(&answer))
    }

    fn matched(&self, duel: &Duel, challenger: &str, answerer: &str) -> String {
        let hidden = duel.answer.steps().any(|(_, step)| self.automaton().is_tau(step));
        match (self.label(duel.label), &duel.challenge.ends[..]) {
            (Label::Span, [((duration, end), _)]) if !self.is_later(*duration) => {
                format!("both reach {}, or a state like it, {}.", self.name(*end), self.when(*duration))
            }
            (Label::Span, _) => {
                "at each expected duration, both reach the same classes with the same probabilities.".into()
            }
            (Label::Tau, _) if !hidden => {
                format!("this hidden step changes nothing that can be seen, so {answerer} stays where it is.")
            }
            (label, ends) => {
                let how = if hidden && *label != Label::Tau { ", with hidden steps around it" } else { "" };
                let result = if ends.len() == 1 {
                    "they end in the same class"
                } else {
                    "they reach each class with the same probability"
                };
                format!("{challenger} can {}. So can {answerer}{how}, and {result}.", self.phrases(duel.label).0)
            }
        }
    }

    fn verb(&self, duel: &Duel, gap: &Gap) -> String {
        let leads =
            duel.challenge.steps().any(|(flow, step)| flow.stage == Stage::Before && self.automaton().is_tau(step));
        match self.phrases(duel.label).0 {
            _ if gap.is_settling => "take hidden steps that give up no option".into(),
            verb if leads && *self.label(duel.label) != Label::REST => format!("take hidden steps, then {verb}"),
            verb => verb,
        }
    }

    /// The answerer cannot take the step at all, or not as surely.
    fn incomplete_step(&self, duel: &Duel, gap: &Gap, challenger: &str, answerer: &str) -> String {
        let (verb, wanted) = (self.verb(duel, gap), &gap.challenge_mass);
        if gap.answer_mass.is_zero() {
            let lack = if verb.contains(", then") {
                format!("can never {}", self.phrases(duel.label).0)
            } else {
                "cannot".into()
            };
            format!("{challenger} can {verb}{}, but {answerer} {lack}{}.", chance(wanted), self.step_excuse(duel))
        } else {
            format!(
                "{challenger} can {verb} with probability {}, but {answerer} with at most {}.",
                number(wanted),
                number(&gap.answer_mass)
            )
        }
    }

    fn unmatched_step(&self, duel: &Duel, gap: &Gap, challenger: &str, answerer: &str) -> (String, String) {
        let [witness, instead] = self.names([gap.witness, gap.instead.map_or(gap.witness, |(_, state)| state)]);
        let challenge = match duel.challenge.steps().next() {
            Some(_) => {
                format!("{challenger} can {} and reach {witness}{}", self.verb(duel, gap), chance(&gap.challenge_mass))
            }
            None => format!("{challenger} can stay as it is"),
        };
        let noun = self.phrases(duel.label).1;
        let answer = match (gap.is_bound, gap.answer_mass.is_zero()) {
            (true, true) if duel.answer.steps().next().is_none() => {
                format!("{answerer} cannot get to a state like that by hidden steps")
            }
            (true, true) if gap.has_choice => {
                format!("after {noun}, {answerer} can be in {instead}, but in no state like that")
            }
            (true, true) if duel.answer.ends.len() > 1 => {
                format!("after {noun}, {answerer} may be in {instead}, but in no state like that")
            }
            (true, true) => format!("after {noun}, {answerer} is in {instead} instead"),
            (true, false) => format!(
                "for {answerer} the probability of a state like that is {}; it also reaches {instead}",
                odds(gap)
            ),
            (false, _) => format!(
                "no {} of {answerer} has the same odds: the nearest gives such states {}, and reaches {instead}",
                if self.is_strong() { "single step" } else { "mixture of the answers" },
                number(&gap.answer_mass)
            ),
        };
        (challenge, answer)
    }

    fn unmatched_span(&self, duel: &Duel, gap: &Gap, challenger: &str, answerer: &str) -> (String, String) {
        let goal = if self.is_later(gap.duration) {
            "end a run of delays".into()
        } else {
            format!("reach {}", self.name(gap.witness))
        };
        let challenge = format!(
            "{challenger} can {goal} {} with probability {}",
            self.when(gap.duration),
            number(&gap.challenge_mass)
        );
        let is_never = gap.is_bound && gap.answer_mass.is_zero();
        let answer = match gap.instead.map(|(duration, state)| (duration, self.name(state))) {
            None if is_never => format!("{answerer} has no such run of delays{}", self.span_excuse(duel.answer.start)),
            Some((duration, instead)) if is_never && duration == gap.duration => {
                format!("at that time {answerer} can reach {instead}, but no state like that")
            }
            Some((duration, instead)) if is_never && !self.is_later(duration) => {
                let mass = duel.answer.ends.at(&gap.instead.unwrap_or_default());
                let is_spread = duel.answer.ends.keys().any(|(other, _)| other != duration);
                let moral = if is_spread && gap.challenge_mass.is_one() {
                    ". Each duration counts, not only their mean"
                } else {
                    ""
                };
                format!(
                    "{answerer} has no run of delays that ends then; it reaches {instead} {}{}{moral}",
                    self.when(duration),
                    chance(&mass)
                )
            }
            instead => {
                let also = instead
                    .filter(|(duration, _)| *duration == gap.duration)
                    .map_or(String::new(), |(_, state)| format!("; it also reaches {state} then"));
                if gap.is_bound {
                    format!("for {answerer} that probability is {}{also}", odds(gap))
                } else {
                    format!(
                        "no mixture of the runs of {answerer} has the same odds: the nearest has {} there{also}",
                        number(&gap.answer_mass)
                    )
                }
            }
        };
        (challenge, answer)
    }
}
