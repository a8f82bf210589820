//! The end of a counterexample, where the sides differ in an action, a rate, a duration or a probability.

use super::fact::{Assertion, Fact, Lack, Odds, Statistic, StatisticGap};
use super::observer::{Demands, Edge, Observation, Observer, Segment};
use super::soonest::soonest;
use super::trace_probability::Chance;
use super::{Analysis, Duel, End, Play};
use sojourn_base::automaton::{Label, LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{Duration, Q};
use sojourn_base::question::Side;

/// The reward in an answer for a duration that the challenge has too. The one nearest to the missing duration earns 1.
const SHARED_DURATION: Q = Q::integer(1000);

pub struct Mismatch {
    /// Left and right.
    pub states: [State; 2],
    /// The side that can do more.
    pub leader: Side,
    /// The trace that only the leader has, or that it shows with the greater probability.
    pub observations: Vec<Observation>,
    /// The trace after which the assertion holds. Empty if it holds of `states` themselves.
    pub after: Vec<Observation>,
    /// Left and right: a run that shows the observations, or else what that side does instead.
    pub edges: [Segment; 2],
    pub assertion: Assertion,
    /// Present if durations or probabilities differ.
    pub duel: Option<Duel>,
    /// Without a duel: the left and the right state in which a run of delays starts that the assertion measures.
    pub waits: Option<[State; 2]>,
}

fn edges(observer: Observer, start: State, observations: &[Observation], meter: &mut Meter) -> Work<Segment> {
    Ok(observer.run(start, observations, Demands::default(), meter)?.unwrap_or_default().concat())
}

/// All that these states can show next, the simplest first.
pub(super) fn observations_of(observer: Observer, states: &[State], meter: &mut Meter) -> Work<Vec<Observation>> {
    let mut observations: Vec<Observation> =
        observer.next_observations(states, meter)?.observations.into_iter().collect();
    observations.order_by_key(|observation| observation.obscurity(observer.automaton));
    Ok(observations)
}

impl Mismatch {
    pub fn fact(&self) -> Fact {
        Fact { players: self.leader.first(self.states), after: self.after.clone(), assertion: self.assertion.clone() }
    }

    /// Only the leader can do this action next, with `tau` and delays ignored. `segment` is its run up to the action.
    pub(super) fn of_action(states: [State; 2], leader: Side, action: Observation, segment: Segment) -> Mismatch {
        let (edges, assertion) = (leader.first([segment, Segment::new()]), Assertion::Trace(vec![action]));
        Mismatch {
            states,
            leader,
            after: Vec::new(),
            observations: vec![action],
            edges,
            assertion,
            duel: None,
            waits: None,
        }
    }

    /// Only the leader can show this observation next.
    pub(super) fn of_lack(
        analysis: &Analysis,
        states: [State; 2],
        leader: Side,
        observation: Observation,
        meter: &mut Meter,
    ) -> Work<Mismatch> {
        let (observer, [first, second]) = (analysis.observer(), leader.first(states));
        let instead = observations_of(observer, &[second], meter)?;
        let nearest = match analysis.label(observation.label).takes_time() {
            true => nearest_delay(observer, observation, &instead),
            false => instead.first().copied(),
        };
        let edges =
            [edges(observer, first, &[observation], meter)?, edges(observer, second, nearest.as_slice(), meter)?];
        let (mut ends, mut duel) = (Vec::new(), None);
        if observation.label == LabelId::SPAN {
            let is_at = |aim: Observation, duration| Q::integer((duration == aim.duration).into());
            let challenge =
                analysis.play(first, observation.label, &|(duration, _)| is_at(observation, duration), meter)?;
            // The nearest answer has most of the other durations in common with the challenge.
            let likeness = |(duration, _): End| match analysis.is_later(duration) {
                false if challenge.mass_at(duration).is_positive() => SHARED_DURATION,
                _ => is_at(nearest.unwrap_or(observation), duration),
            };
            let answer = analysis.play(second, observation.label, &likeness, meter)?;
            let plays = [challenge, answer];
            let timely =
                plays[0].ends_at(observation.duration).iter().filter(|_| !analysis.is_later(observation.duration));
            ends.extend(timely.map(|((_, end), mass)| (*end, Some(mass.clone()))));
            duel = Some(Duel::apart_at(observation, plays)).filter(|duel| !duel.answer.ends.is_empty());
        }
        let mut race =
            |edges: &Segment| edges.last().map_or(Ok(Vec::new()), |&edge| analysis.racing_rates(edge, meter));
        let assertion =
            Assertion::Lack(Lack { observation, ends, instead, races: [race(&edges[0])?, race(&edges[1])?] });
        Ok(Mismatch {
            states,
            leader,
            after: Vec::new(),
            observations: vec![observation],
            edges: leader.first(edges),
            assertion,
            duel,
            waits: None,
        })
    }

    /// Restates a missing duration as two least expected times: "`a` is on offer after 1 at best, against 2". It must
    /// be the leader's least, and the other side must have several durations and a greater least one. That side's edges
    /// become its fastest run. `sets` are the states that each side may be in, the leader's first.
    pub(super) fn soonest(
        &mut self,
        analysis: &Analysis,
        sets: &[Vec<State>; 2],
        meter: &mut Meter,
    ) -> Work<Option<Assertion>> {
        let Assertion::Lack(Lack { observation, ends, instead, .. }) = &self.assertion else { return Ok(None) };
        let others = instead.iter().filter(|other| other.label == LabelId::SPAN);
        let has_many = others.clone().count() > 1 || others.clone().any(|other| analysis.is_later(other.duration));
        let ends: Vec<State> = ends.iter().map(|&(end, _)| end).filter(|_| has_many).collect();
        let Some(action) = first_offer(analysis, &ends, meter)? else { return Ok(None) };
        let mut times = Vec::new();
        for (side, states) in [self.leader, self.leader.opposite()].into_iter().zip(sets) {
            times.extend(soonest(analysis, side, states, analysis.label(action.label), meter)?);
        }
        let Ok([own, other]) = <[Q; 2]>::try_from(times) else { return Ok(None) };
        let takes = |observation: &Observation, time: &Q| {
            analysis.arena.automaton.numbers.duration(observation.duration) == Duration::At(time.clone())
        };
        if !takes(observation, &own) || own >= other {
            return Ok(None);
        }
        let (slower, fastest) = (self.leader.opposite(), others.copied().find(|it| takes(it, &other)));
        self.edges[slower] = edges(analysis.observer(), self.states[slower], fastest.as_slice(), meter)?;
        Ok(Some(Assertion::StatisticGap(StatisticGap {
            statistic: Statistic::Least,
            then: vec![action],
            values: [own, other],
            has_choice: false,
        })))
    }

    /// A mismatch in the maximal probability of a trace. `None` if the two probabilities are equal, or if one is 0.
    pub(super) fn of_odds(
        analysis: &Analysis,
        states: [State; 2],
        observations: &[Observation],
        meter: &mut Meter,
    ) -> Work<Option<Mismatch>> {
        let (observer, Some(&observation)) = (analysis.observer(), observations.first()) else { return Ok(None) };
        let mut chance = |side: Side| Chance::new(observer, states[side], observations, meter);
        let chances = [chance(Side::Left)?, chance(Side::Right)?];
        let values = chances.each_ref().map(|chance| chance.value().clone());
        if values[Side::Left] == values[Side::Right] || values.iter().any(Q::is_zero) {
            return Ok(None);
        }
        let leader = if values[Side::Left] > values[Side::Right] { Side::Left } else { Side::Right };
        let mut part = |side: Side| -> Work<(Play, Segment)> {
            let price = |(duration, end)| {
                if duration == observation.duration { chances[side].after_first(end) } else { Q::ZERO }
            };
            Ok((
                analysis.play(states[side], observation.label, &price, meter)?,
                edges(observer, states[side], observations, meter)?,
            ))
        };
        let ((challenge, own), (answer, other)) = (part(leader)?, part(leader.opposite())?);
        let second_has_choice = chances[leader.opposite()].has_choice;
        let assertion = Assertion::Odds(Odds {
            observations: observations.to_vec(),
            chances: leader.first(values),
            second_has_choice,
        });
        let duel = Some(Duel::apart_at(observation, [challenge, answer]));
        Ok(Some(Mismatch {
            states,
            leader,
            after: Vec::new(),
            observations: observations.to_vec(),
            edges: leader.first([own, other]),
            assertion,
            duel,
            waits: None,
        }))
    }

    /// Extends a trace that ends in a span by the action on offer after it, if the probabilities still differ then.
    pub(super) fn with_offer(self, analysis: &Analysis, meter: &mut Meter) -> Work<Mismatch> {
        let ends_in_span = self.observations.last().is_some_and(|last| last.label == LabelId::SPAN);
        let Some(&Edge { branch, .. }) = self.edges[self.leader].last().filter(|_| ends_in_span) else {
            return Ok(self);
        };
        let Some(action) = first_offer(analysis, &[branch.state], meter)? else { return Ok(self) };
        Ok(Mismatch::of_odds(analysis, self.states, &[&self.observations[..], &[action]].concat(), meter)?
            .unwrap_or(self))
    }

    /// The fallback if no trace shows the difference: a challenge that has no answer.
    pub(super) fn of_duel(analysis: &Analysis, mut duel: Duel, meter: &mut Meter) -> Work<Mismatch> {
        // The refinement may leave an answer empty if it earns nothing, but the reader should see where it ends.
        if duel.label != LabelId::SPAN && duel.answer.ends.is_empty() {
            duel.answer = analysis.play(duel.answer.start, duel.label, &|_| Q::ONE, meter)?;
        }
        let duel = analysis.noting_lateness(duel, meter)?;
        let leader = analysis.side(duel.challenge.start);
        let states = leader.first([duel.challenge.start, duel.answer.start]);
        let (observations, assertion) = (vec![duel.observation()], Assertion::Exchange(duel.clone()));
        Ok(Mismatch {
            states,
            leader,
            after: Vec::new(),
            observations,
            edges: Default::default(),
            assertion,
            duel: Some(duel),
            waits: None,
        })
    }
}

fn first_offer(analysis: &Analysis, states: &[State], meter: &mut Meter) -> Work<Option<Observation>> {
    let next = observations_of(analysis.observer(), states, meter)?.into_iter().next();
    Ok(next.filter(|next| matches!(analysis.label(next.label), Label::Action(_))))
}

/// The delay among `others` to compare with `observation`: the next longer span if there is one, or else the first.
fn nearest_delay(observer: Observer, observation: Observation, others: &[Observation]) -> Option<Observation> {
    let automaton = observer.automaton;
    let mut delays = others.iter().filter(|other| automaton.labels[other.label].takes_time());
    let is_longer = |other: &&Observation| {
        other.label == observation.label && other.obscurity(automaton) > observation.obscurity(automaton)
    };
    delays.clone().find(is_longer).or_else(|| delays.next()).copied()
}
