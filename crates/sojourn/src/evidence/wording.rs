//! Duels in plain sentences, with the model's own names in backticks.

use super::duel::Gap;
use super::{Duel, Play, Study};
use crate::automaton::{Label, LabelId, State};
use crate::mistake::shortened;
use crate::number::{NumberId, Q};
use crate::relation::Relation;
use crate::relations::Origin;

/// A summary tells at most this many steps one by one.
const STEPS_IN_SUMMARY: usize = 3;

pub(crate) struct Narrator<'a> {
    pub study: &'a Study,
    /// What the user calls the two sides.
    pub titles: &'a [String; 2],
}

fn list(mut items: Vec<String>) -> String {
    if items.len() > 6 {
        let skipped = items.splice(3..items.len() - 1, []).count();
        items.insert(3, format!("{skipped} more"));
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

impl Narrator<'_> {
    /// A state's name, without backticks.
    pub fn plain_name(&self, state: State) -> String {
        match self.study.arena.origin(state) {
            _ if self.study.arena.roots().contains(&state) => shortened(&self.titles[self.study.side(state)], 60),
            Origin::State { side, tuple } => shortened(&self.study.sides[side].name(&tuple), 80),
            Origin::Moment { left, then } => format!("delay({left}) . {}", self.plain_name(then)),
            Origin::Start { .. } | Origin::Internal => "later".into(),
        }
    }

    fn name(&self, state: State) -> String {
        format!("`{}`", self.plain_name(state))
    }

    /// Two states of opposite sides. Where their names do not tell them apart, the sides do.
    fn names(&self, pair: [State; 2]) -> [String; 2] {
        let names = pair.map(|state| self.plain_name(state));
        let is_unclear = names[0] == names[1] || names.iter().all(|name| name.parse::<u64>().is_ok());
        pair.map(|state| {
            self.name(state) + if is_unclear { [" on the left", " on the right"][self.study.side(state)] } else { "" }
        })
    }

    fn label(&self, label: LabelId) -> &Label {
        &self.study.arena.automaton.labels[label]
    }

    fn time(&self, duration: NumberId) -> String {
        match (&self.study.arena.automaton.numbers[duration], &self.study.horizon) {
            (duration, Some(horizon)) if duration.is_negative() => format!("later than {}", number(horizon)),
            (duration, _) => format!("at expected time {}", number(duration)),
        }
    }

    /// A step as something to do, and as a noun.
    fn phrases(&self, label: LabelId) -> (String, String) {
        let is_strong = self.study.relation == Relation::Strong;
        let (verb, noun) = match self.label(label) {
            Label::Action(name) => return (format!("do `{name}`"), format!("`{name}`")),
            Label::Rate(rate) if rate.is_positive() => {
                return (format!("wait with rate {}", number(rate)), format!("a wait with rate {}", number(rate)));
            }
            Label::Delay(length) => {
                return (format!("wait for exactly {}", number(length)), format!("a wait of {}", number(length)));
            }
            Label::Tau if is_strong => ("do `tau`", "`tau`"),
            Label::Tau => ("take hidden steps", "hidden steps"),
            Label::Rate(_) => ("stand still while time passes", "standing still"),
            Label::Span => ("run through delays", "a run of delays"),
            Label::Countdown(_) => ("let time pass", "some time"),
            Label::Marker(_) => ("start", "the start"),
        };
        (verb.into(), noun.into())
    }

    /// What a challenge is called in a list.
    pub fn title(&self, label: LabelId, play: &Play) -> String {
        let ends = list(
            play.ends
                .keys()
                .filter(|(time, _)| !self.is_later(*time))
                .map(|(_, end)| self.name(end))
                .collect::<crate::index::Interner<_>>()
                .into_iter()
                .collect(),
        );
        match self.label(label) {
            Label::Span => {
                let numbers = &self.study.arena.automaton.numbers;
                let mut times: Vec<&Q> = play.ends.keys().map(|(time, _)| &numbers[time]).collect();
                times.sort_by_key(|time| (time.is_negative(), *time));
                times.dedup();
                let times =
                    times.into_iter().map(|time| if time.is_negative() { "later".into() } else { number(time) });
                format!("span {}{}{ends}", list(times.collect()), if ends.is_empty() { "" } else { " → " })
            }
            Label::Rate(rate) if rate.is_zero() => "stand still, χ(0)".into(),
            Label::Countdown(_) => format!("let time pass → {ends}"),
            label => format!("`{label}` → {ends}"),
        }
    }

    fn is_later(&self, duration: NumberId) -> bool {
        self.study.arena.automaton.numbers[duration].is_negative()
    }

    /// One duel, told by itself.
    pub fn sentence(&self, duel: &Duel) -> String {
        let [challenger, answerer] = self.names([duel.challenge.start, duel.answer.start]);
        let Some(gap) = &duel.gap else { return self.matched(duel, &challenger, &answerer) };
        match self.label(duel.label) {
            Label::Span => self.unmatched_span(duel, gap, &challenger, &answerer),
            Label::Countdown(level) if duel.answer.ends.is_empty() => {
                let own = self.waits(duel.answer.start).into_iter().filter_map(|label| match label {
                    Label::Countdown(level) => Some(countdown(level.as_ref())),
                    _ => None,
                });
                let own = Some(own.collect::<Vec<_>>().join(", or ")).filter(|own| !own.is_empty());
                let theirs = own.map_or("cannot let time pass".into(), |own| format!("can only wait {own}"));
                format!("{challenger} can wait {}. {answerer} {theirs}.", countdown(level.as_ref()))
            }
            _ => self.unmatched_step(duel, gap, &challenger, &answerer),
        }
    }

    fn matched(&self, duel: &Duel, challenger: &str, answerer: &str) -> String {
        let automaton = &self.study.arena.automaton;
        let hidden = duel.answer.steps().any(|(_, step)| automaton.is_tau(step));
        match (self.label(duel.label), &duel.challenge.ends[..]) {
            (Label::Span, [((time, end), _)]) if !self.is_later(*time) => {
                format!("Both reach {}, or a state like it, {}.", self.name(*end), self.time(*time))
            }
            (Label::Span, _) => {
                "At each expected duration, both reach the same classes with the same probabilities.".into()
            }
            (Label::Tau, _) if !hidden => {
                format!("This hidden step changes nothing that can be seen, so {answerer} stays where it is.")
            }
            (label, _) => {
                let how = if hidden && *label != Label::Tau { ", with hidden steps around it," } else { "" };
                let verb = self.phrases(duel.label).0;
                format!(
                    "{challenger} can {verb}. So can {answerer}{how} and it reaches the same classes with the same probabilities."
                )
            }
        }
    }

    fn unmatched_step(&self, duel: &Duel, gap: &Gap, challenger: &str, answerer: &str) -> String {
        let (verb, noun) = self.phrases(duel.label);
        let automaton = &self.study.arena.automaton;
        let leads = duel.label != LabelId::TAU
            && duel.challenge.steps().any(|(flow, step)| !flow.after && automaton.is_tau(step));
        let verb = match (gap.is_settling, leads) {
            (true, _) => "take hidden steps that give up no option".into(),
            (_, true) => format!("{verb} after hidden steps"),
            _ => verb,
        };
        let chance =
            |mass: &Q| if mass.is_one() { String::new() } else { format!(" with probability {}", number(mass)) };
        let (wanted, reached) = (&gap.challenge_mass, &gap.answer_mass);
        let Some((_, instead)) = gap.instead else {
            return match reached {
                none if none.is_zero() => {
                    format!("{challenger} can {verb}{}, but {answerer} cannot{}.", chance(wanted), self.excuse(duel))
                }
                _ => format!(
                    "{challenger} can {verb} with probability {}, but {answerer} with at most {}.",
                    number(wanted),
                    number(reached)
                ),
            };
        };
        let [witness, instead] = self.names([gap.witness, instead]);
        let challenge = match duel.challenge.steps().next() {
            None => {
                return format!(
                    "{answerer} cannot get to a state like {challenger} by hidden steps; it can get to {instead}."
                );
            }
            Some(_) => format!("{challenger} can {verb} and reach {witness}{}.", chance(wanted)),
        };
        let answer = match (gap.is_bound, reached.is_zero()) {
            (true, true) if duel.label == LabelId::TAU && duel.answer.steps().next().is_none() => {
                format!("{answerer} cannot get to a state like that by hidden steps.")
            }
            (true, true) if gap.has_choice => {
                format!("After {noun}, {answerer} is never in a state like that; it may be in {instead}.")
            }
            (true, true) => format!("After {noun}, {answerer} is never in a state like that, but in {instead}."),
            (true, false) => {
                let most = if gap.has_choice { "at most" } else { "only" };
                format!(
                    "{answerer} reaches a state like that with probability {most} {}, and otherwise one such as {instead}.",
                    number(reached)
                )
            }
            (false, _) => format!(
                "No answer of {answerer} has the same odds{}: the nearest reaches a state like that with probability {}, and {instead} too.",
                if self.study.relation == Relation::Strong { ", and strong answers cannot be mixed" } else { "" },
                number(reached)
            ),
        };
        format!("{challenge} {answer}")
    }

    fn unmatched_span(&self, duel: &Duel, gap: &Gap, challenger: &str, answerer: &str) -> String {
        let (when, wanted, reached) = (self.time(gap.duration), number(&gap.challenge_mass), number(&gap.answer_mass));
        let goal = if self.is_later(gap.duration) {
            "end a run of delays".into()
        } else {
            format!("reach {}", self.name(gap.witness))
        };
        let challenge = format!("{challenger} can {goal} {when} with probability {wanted}.");
        let most = if !gap.is_bound {
            "in its nearest answer "
        } else if gap.has_choice {
            "at most "
        } else {
            ""
        };
        let answer = match gap.instead {
            None if gap.answer_mass.is_zero() => {
                format!("{answerer} has no such run of delays{}.", self.span_excuse(duel.answer.start))
            }
            Some((time, instead)) if time == gap.duration => {
                let instead = self.name(instead);
                format!(
                    "At that time {answerer} reaches a state like that with probability {most}{reached}, and can be in {instead} instead."
                )
            }
            Some((time, instead)) if gap.answer_mass.is_zero() && gap.is_bound && !self.is_later(time) => {
                format!("{answerer} never does at that time; it can reach {} {}.", self.name(instead), self.time(time))
            }
            _ => format!("For {answerer} that probability is {most}{reached}."),
        };
        format!("{challenge} {answer}")
    }

    /// The timed labels that a state offers, at once or, where that counts, after hidden steps.
    fn waits(&self, start: State) -> Vec<&Label> {
        let automaton = &self.study.arena.automaton;
        let (mut states, mut labels) = (crate::index::Interner::from_iter([start]), crate::index::Interner::default());
        for at in 0..1000 {
            let Some(&state) = states.get_index(at) else { break };
            let taus = automaton.taus(state).filter(|_| self.study.relation != Relation::Strong);
            states.extend(taus.flat_map(|step| automaton.successors(step)));
            labels.extend(
                automaton
                    .steps(state)
                    .map(|step| automaton.label(step))
                    .filter(|l| !matches!(l, Label::Tau | Label::Action(_))),
            );
        }
        labels.into_iter().take(4).collect()
    }

    /// What a state does instead of the timed step that it lacks.
    fn excuse(&self, duel: &Duel) -> String {
        let (answerer, automaton) = (duel.answer.start, &self.study.arena.automaton);
        let is_strong = self.study.relation == Relation::Strong;
        if !self.label(duel.label).is_timed() {
            let hides_it = is_strong && duel.label != LabelId::TAU && automaton.has_tau(answerer);
            return if hides_it { " do that at once".into() } else { String::new() };
        }
        let phrase = |label: &Label| match label {
            Label::Rate(rate) if rate.is_zero() => "has no delay".into(),
            Label::Rate(rate) => format!("waits with rate {}", number(rate)),
            Label::Delay(length) => format!("waits for {}", number(length)),
            _ => "has a run of delays, which counts only as a whole".into(),
        };
        let mut waits: Vec<String> = self.waits(answerer).into_iter().map(phrase).collect();
        let is_unsummed = self.study.relation == Relation::Eds && *self.label(duel.label) != Label::REST;
        let note = if is_unsummed {
            ". A delay is not summed if it stands beside a visible action, or never leads to one or to a stop"
        } else {
            ""
        };
        match automaton.has_tau(answerer) {
            true if waits.is_empty() && is_strong => waits.push("has a `tau` to take first".into()),
            true if waits.is_empty() => waits.push("takes hidden steps for ever, so time never passes".into()),
            _ if waits.is_empty() => waits.push("has no delay".into()),
            _ => {}
        }
        format!(": it {}{note}", waits.join(", or "))
    }

    fn span_excuse(&self, answerer: State) -> &'static str {
        let Origin::State { side, tuple } = self.study.arena.origin(answerer) else { return "" };
        let mut locals = self.study.trees[side].iter().zip(tuple);
        let is_blocked = |(trees, state): (&std::rc::Rc<crate::relations::eds::Trees>, State)| {
            trees.is_leaf(state)
                && trees.automaton.steps(state).any(|step| !matches!(trees.automaton.label(step), Label::Action(_)))
        };
        let waits = self.waits(answerer);
        if waits.contains(&&Label::Span) {
            " without first taking a hidden step that gives up an option"
        } else if locals.any(is_blocked) && waits.iter().any(|label| label.sojourn().is_some()) {
            ": a delay beside a visible action is never summed"
        } else if waits.iter().any(|label| label.sojourn().is_some()) {
            ": its delays may go on for ever, and then they are not summed"
        } else {
            ""
        }
    }

    /// A whole story in a few sentences. Steps in which neither side has a say are told as one.
    pub fn summary(&self, story: &[Duel]) -> String {
        let is_forced = |duel: &Duel| {
            let sure = |play: &Play| play.ends.len() == 1 && play.ends.mass().is_one();
            duel.cause().is_some()
                && sure(&duel.challenge)
                && sure(&duel.answer)
                && duel.gap.as_ref().is_some_and(|gap| !gap.has_choice)
        };
        let (mut sentences, mut at) = (Vec::new(), 0);
        while at < story.len() {
            let forced = story[at..].iter().take_while(|duel| is_forced(duel)).count();
            let surplus = (story.len() - at).saturating_sub(STEPS_IN_SUMMARY - 1)
                * usize::from(story.len() - at > STEPS_IN_SUMMARY);
            let run = &story[at..at + forced.max(surplus)];
            sentences.push(if run.is_empty() {
                self.sentence(&story[at])
            } else {
                self.passage(run, forced >= surplus)
            });
            at += run.len().max(1);
        }
        sentences.join(" ")
    }

    fn passage(&self, run: &[Duel], is_forced: bool) -> String {
        let repeats = run.chunk_by(|a, b| a.label == b.label);
        let noun = |same: &[Duel]| {
            self.phrases(same[0].label).1
                + &if same.len() > 1 { format!(" ({} times)", same.len()) } else { String::new() }
        };
        let by_side = |mut pair: [State; 2]| {
            pair.sort_unstable_by_key(|&state| self.study.side(state));
            pair
        };
        let from = self.names(by_side([run[0].challenge.start, run[0].answer.start]));
        let to = by_side(run[run.len() - 1].cause().unwrap_or_default()).map(|state| self.name(state));
        let steps = list(repeats.map(noun).collect());
        if is_forced {
            format!("After {steps}, {} is in {} and {} is in {}.", from[0], to[0], from[1], to[1])
        } else {
            format!(
                "However closely they follow each other through {steps}, {} and {} can come apart, as into {} and {}.",
                from[0], from[1], to[0], to[1]
            )
        }
    }
}

fn countdown(level: Option<&Q>) -> String {
    level.map_or("for ever with nothing happening".into(), |level| {
        format!("with {} to go until something can happen", number(level))
    })
}
