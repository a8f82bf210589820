//! The place in which two sides are seen to differ: in an offer, a rate, a duration or a probability.

use super::chance::Chance;
use super::fact::{Fact, Gauge, Gauged, Lack, Odds, Point};
use super::observer::{Demands, Hop, Leg, Observer, Sight};
use super::soonest::soonest;
use super::{Duel, End, Play, Study};
use sojourn_base::automaton::{Label, LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{Duration, Q};
use sojourn_base::question::Side;

/// What a duration that the challenge has too is worth in an answer, if the nearest to the missing one is worth 1.
const SHARED_DURATION: Q = Q::integer(1000);

pub struct Spot {
    /// Left and right.
    pub states: [State; 2],
    /// The side that can do more.
    pub leader: Side,
    /// What it can do.
    pub sights: Vec<Sight>,
    /// What both show first, if the point is not about the states as they are.
    pub after: Vec<Sight>,
    /// Left and right: a run that shows it, or else what that side does instead.
    pub hops: [Leg; 2],
    pub point: Point,
    /// Present if durations or probabilities differ.
    pub duel: Option<Duel>,
}

fn hops(observer: Observer, start: State, sights: &[Sight], meter: &mut Meter) -> Work<Leg> {
    Ok(observer.run(start, sights, Demands::default(), meter)?.unwrap_or_default().concat())
}

/// All that these states can show next, the plainest first.
pub(super) fn sights_of(observer: Observer, states: &[State], meter: &mut Meter) -> Work<Vec<Sight>> {
    let mut sights: Vec<Sight> = observer.outlook(states, meter)?.sights.into_iter().collect();
    sights.sort_by_key(|sight| sight.obscurity(observer.automaton));
    Ok(sights)
}

impl Spot {
    pub fn fact(&self) -> Fact {
        Fact { players: self.leader.first(self.states), after: self.after.clone(), point: self.point.clone() }
    }

    /// Only the leader can do this action next, by this `leg`, whatever unseen steps come before.
    pub(super) fn of_action(states: [State; 2], leader: Side, action: Sight, leg: Leg) -> Spot {
        let (hops, point) = (leader.first([leg, Leg::new()]), Point::Trace(vec![action]));
        Spot { states, leader, after: Vec::new(), sights: vec![action], hops, point, duel: None }
    }

    /// Only the leader can show this sight next.
    pub(super) fn of_lack(
        study: &Study,
        states: [State; 2],
        leader: Side,
        sight: Sight,
        meter: &mut Meter,
    ) -> Work<Spot> {
        let (observer, [first, second]) = (study.observer(), leader.first(states));
        let instead = sights_of(observer, &[second], meter)?;
        let nearest = match study.label(sight.label).takes_time() {
            true => nearest_delay(observer, sight, &instead),
            false => instead.first().copied(),
        };
        let hops = [hops(observer, first, &[sight], meter)?, hops(observer, second, nearest.as_slice(), meter)?];
        let (mut ends, mut duel) = (Vec::new(), None);
        if sight.label == LabelId::SPAN {
            let is_at = |aim: Sight, duration| Q::integer((duration == aim.duration).into());
            let challenge = study.play(first, sight.label, &|(duration, _)| is_at(sight, duration), meter)?;
            // The nearest answer has most of the other durations in common with the challenge.
            let likeness = |(duration, _): End| match study.is_later(duration) {
                false if challenge.mass_at(duration).is_positive() => SHARED_DURATION,
                _ => is_at(nearest.unwrap_or(sight), duration),
            };
            let answer = study.play(second, sight.label, &likeness, meter)?;
            let plays = [challenge, answer];
            let timely = plays[0].ends_at(sight.duration).iter().filter(|_| !study.is_later(sight.duration));
            ends.extend(timely.map(|((_, end), mass)| (*end, Some(mass.clone()))));
            duel = Some(Duel::apart_at(sight, plays)).filter(|duel| !duel.answer.ends.is_empty());
        }
        let mut race = |hops: &Leg| hops.last().map_or(Ok(Vec::new()), |&hop| study.racing_rates(hop, meter));
        let point = Point::Lack(Lack { sight, ends, instead, races: [race(&hops[0])?, race(&hops[1])?] });
        Ok(Spot { states, leader, after: Vec::new(), sights: vec![sight], hops: leader.first(hops), point, duel })
    }

    /// If the leader's lone duration is its least before some action, and the other has many: those two least times.
    /// `sets` are all states that the two are in question for, the leader's first. The other's run is then its fastest.
    pub(super) fn soonest(&mut self, study: &Study, sets: &[Vec<State>; 2], meter: &mut Meter) -> Work<Option<Point>> {
        let Point::Lack(Lack { sight, ends, instead, .. }) = &self.point else { return Ok(None) };
        let others = instead.iter().filter(|other| other.label == LabelId::SPAN);
        let has_many = others.clone().count() > 1 || others.clone().any(|other| study.is_later(other.duration));
        let ends: Vec<State> = ends.iter().map(|&(end, _)| end).filter(|_| has_many).collect();
        let Some(action) = first_offer(study, &ends, meter)? else { return Ok(None) };
        let mut times = Vec::new();
        for (side, states) in [self.leader, self.leader.opposite()].into_iter().zip(sets) {
            times.extend(soonest(study, side, states, study.label(action.label), meter)?);
        }
        let Ok([own, other]) = <[Q; 2]>::try_from(times) else { return Ok(None) };
        let takes = |sight: &Sight, time: &Q| {
            study.arena.automaton.numbers.duration(sight.duration) == Duration::At(time.clone())
        };
        if !takes(sight, &own) || own >= other {
            return Ok(None);
        }
        let (slower, fastest) = (self.leader.opposite(), others.copied().find(|it| takes(it, &other)));
        self.hops[slower] = hops(study.observer(), self.states[slower], fastest.as_slice(), meter)?;
        Ok(Some(Point::Gauged(Gauged {
            gauge: Gauge::Least,
            then: vec![action],
            values: [own, other],
            has_choice: false,
        })))
    }

    /// `None` unless both can show these sights, and not with the same probability.
    pub(super) fn of_odds(
        study: &Study,
        states: [State; 2],
        sights: &[Sight],
        meter: &mut Meter,
    ) -> Work<Option<Spot>> {
        let (observer, Some(&sight)) = (study.observer(), sights.first()) else { return Ok(None) };
        let mut chance = |side: Side| Chance::new(observer, states[side], sights, meter);
        let chances = [chance(Side::Left)?, chance(Side::Right)?];
        let values = chances.each_ref().map(|chance| chance.value().clone());
        if values[Side::Left] == values[Side::Right] || values.iter().any(Q::is_zero) {
            return Ok(None);
        }
        let leader = if values[Side::Left] > values[Side::Right] { Side::Left } else { Side::Right };
        let mut part = |side: Side| -> Work<(Play, Leg)> {
            let price =
                |(duration, end)| if duration == sight.duration { chances[side].after_first(end) } else { Q::ZERO };
            Ok((study.play(states[side], sight.label, &price, meter)?, hops(observer, states[side], sights, meter)?))
        };
        let ((challenge, own), (answer, other)) = (part(leader)?, part(leader.opposite())?);
        let second_has_choice = chances[leader.opposite()].has_choice;
        let point = Point::Odds(Odds { sights: sights.to_vec(), chances: leader.first(values), second_has_choice });
        let duel = Some(Duel::apart_at(sight, [challenge, answer]));
        Ok(Some(Spot {
            states,
            leader,
            after: Vec::new(),
            sights: sights.to_vec(),
            hops: leader.first([own, other]),
            point,
            duel,
        }))
    }

    /// The same spot, but with the action that a run of delays leads to, if its probability differs too.
    pub(super) fn with_offer(self, study: &Study, meter: &mut Meter) -> Work<Spot> {
        let ends_in_span = self.sights.last().is_some_and(|last| last.label == LabelId::SPAN);
        let Some(&Hop { branch, .. }) = self.hops[self.leader].last().filter(|_| ends_in_span) else { return Ok(self) };
        let Some(action) = first_offer(study, &[branch.state], meter)? else { return Ok(self) };
        Ok(Spot::of_odds(study, self.states, &[&self.sights[..], &[action]].concat(), meter)?.unwrap_or(self))
    }

    /// A move that has no answer, where no sights tell why.
    pub(super) fn of_duel(study: &Study, mut duel: Duel, meter: &mut Meter) -> Work<Spot> {
        // A refinement may give up on an answer that has nothing to earn, but the reader should see where it ends.
        if duel.label != LabelId::SPAN && duel.answer.ends.is_empty() {
            duel.answer = study.play(duel.answer.start, duel.label, &|_| Q::ONE, meter)?;
        }
        let duel = study.noting_lateness(duel, meter)?;
        let leader = study.side(duel.challenge.start);
        let states = leader.first([duel.challenge.start, duel.answer.start]);
        let (sights, point) = (vec![duel.sight()], Point::Exchange(duel.clone()));
        Ok(Spot { states, leader, after: Vec::new(), sights, hops: Default::default(), point, duel: Some(duel) })
    }
}

fn first_offer(study: &Study, states: &[State], meter: &mut Meter) -> Work<Option<Sight>> {
    let next = sights_of(study.observer(), states, meter)?.into_iter().next();
    Ok(next.filter(|next| matches!(study.label(next.label), Label::Action(_))))
}

/// Of the ways to let time pass among `others`, the one to hold against this one.
fn nearest_delay(observer: Observer, sight: Sight, others: &[Sight]) -> Option<Sight> {
    let automaton = observer.automaton;
    let mut delays = others.iter().filter(|other| automaton.labels[other.label].takes_time());
    let is_longer =
        |other: &&Sight| other.label == sight.label && other.obscurity(automaton) > sight.obscurity(automaton);
    delays.clone().find(is_longer).or_else(|| delays.next()).copied()
}
