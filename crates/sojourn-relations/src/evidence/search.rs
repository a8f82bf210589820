//! Why two states differ: the way to the nearest spot where it can be seen, and what is seen there.
//!
//! The simplest reason comes first. That is a run of actions which one side lacks; then one in which delays count too;
//! and last the duels of a refinement, followed until probabilities differ or such a run sets in. Where `eds` has too many
//! spans for that, something is measured instead.

use super::diagnose::recognise;
use super::fact::{Fact, Point};
use super::history::History;
use super::measured::measured_story;
use super::observer::{Demands, Lens, Observer, Sight};
use super::spot::{Spot, sights_of};
use super::trace::{Trace, shortest_trace};
use super::way::{Stride, stride_of, strides_of};
use super::{Duel, Story, Study};
use crate::{Pair, near_the_roots};
use sojourn_base::automaton::{Network, State};
use sojourn_base::budget::{Halt, Meter, Work, allowance, share};
use sojourn_base::question::{Claim, Relation, Side};
use std::rc::Rc;

/// A longer run is not spelt out with its unseen steps.
const MOST_HOPS: usize = 24;
/// Components of up to so many states are told by their spans, which the reader can then see as bars.
const FEW_STATES: usize = 1000;

impl Story {
    /// The story of two networks that are known to differ.
    pub fn of_roots(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<Option<Story>> {
        let (pair, mut found) = (Pair::new(sides), by_actions(sides, relation, None, meter)?);
        let look = |pair, meter: &mut Meter| {
            let study = Rc::new(Study::new(pair, relation, Claim::Different, Default::default(), meter)?);
            by_refinement(&study, study.arena.roots(), meter)
        };
        let is_large = |side: &&Network| side.as_sequential().is_some() && side.most_states() > FEW_STATES;
        if found.is_none() && relation.sums_delays() && sides.iter().any(is_large) {
            let steps = meter.share(share::ACTIONS);
            found = meter.attempt(steps, |meter| measured_story(sides, meter))?.flatten();
        }
        if found.is_none() {
            found = near_the_roots(pair, meter, &look)?;
        }
        if found.is_none() {
            found = match look(pair, meter) {
                Err(Halt::Budget) if relation.sums_delays() => measured_story(sides, meter)?,
                told => told?,
            };
        }
        found.map(|story| story.with_cause(meter)).transpose()
    }

    /// The story of two states, left and right. `None` if they do not differ.
    pub fn of_states(study: &Rc<Study>, pair: [State; 2], meter: &mut Meter) -> Work<Option<Story>> {
        let mut found = None;
        if let [Some(left), Some(right)] = pair.map(|state| study.own_tuple(state)) {
            found = by_actions(study.sides.each_ref(), study.relation, Some([left, right]), meter)?;
        }
        if found.is_none() {
            found = by_refinement(study, pair, meter)?;
        }
        found.map(|story| story.with_cause(meter)).transpose()
    }

    fn with_cause(self, meter: &mut Meter) -> Work<Story> {
        Ok(Story { cause: recognise(&self, meter)?, ..self })
    }
}

/// A run of actions that only one side has, from the roots or from these global states. It is given up if it takes long.
fn by_actions(
    sides: [&Network; 2],
    relation: Relation,
    from: Option<[Vec<State>; 2]>,
    meter: &mut Meter,
) -> Work<Option<Story>> {
    let search = |meter: &mut Meter| {
        let study = Rc::new(Study::of_steps(sides, relation, meter)?);
        let found = from.map(|tuples| Side::BOTH.map(|side| study.arena.find(side, &tuples[side])));
        let [Some(left), Some(right)] = found.unwrap_or(study.arena.roots().map(Some)) else { return Ok(None) };
        // What `eds` overlooks is no reason under it.
        let is_overlooked = |source, step| study.leaves_trees(source, step);
        let demands = Demands { shunned: relation.sums_delays().then_some(&is_overlooked), goal: None };
        let observer = Observer { automaton: &study.arena.automaton, lens: Lens::Actions };
        let Some(trace) = shortest_trace(observer, [left, right], usize::MAX, demands, meter)? else { return Ok(None) };

        let (leader, players) = (trace.side, trace.side.first([left, right]));
        let mut summary = vec![Fact::new(players, Point::Trace(trace.sights.clone()))];
        let hops = trace.legs.concat();
        if (trace.sights.len() + 1..=MOST_HOPS).contains(&hops.len()) {
            let named = hops.iter().map(|&hop| Ok((hop, study.hidden_actions(hop, meter)?)));
            summary.push(Fact::new(players, Point::Run(named.collect::<Work<_>>()?)));
        }
        let (way, states) = strides_of(observer, [left, right], &trace, meter)?;
        let spot = Spot::of_action(states, leader, trace.sights[way.len()], trace.legs[way.len()].clone());
        Ok(Some(Story { study: Rc::clone(&study), way, spot, summary, cause: None }))
    };
    Ok(meter.attempt(allowance::ACTIONS.min(meter.share(share::ACTIONS)), search)?.flatten())
}

/// `None` if the two states do not part in this study.
fn by_refinement(study: &Rc<Study>, start: [State; 2], meter: &mut Meter) -> Work<Option<Story>> {
    let observer = study.observer();
    let history = History::until(observer.automaton, study.relation, start, meter)?;
    let duels = history.duels(observer.automaton, start, meter)?;
    let (mut way, mut pair) = (Vec::new(), start);
    for (at, duel) in duels.iter().enumerate() {
        let steps = if at == 0 { meter.share(share::TRACE) } else { allowance::LATER_TRACE };
        let search = |meter: &mut Meter| shortest_trace(observer, pair, duels.len() - at, Demands::default(), meter);
        if let Some(Some(trace)) = meter.attempt(steps, search)? {
            return ending_in_trace(study, way, pair, &trace, meter).map(Some);
        }
        if duel.gap.as_ref().is_some_and(|gap| gap.leads_on) && at + 1 < duels.len() {
            let stride = stride_of(study, duel, meter)?;
            pair = stride.to;
            way.push(stride);
            continue;
        }
        let rest: Vec<Sight> = duels[at..].iter().map(Duel::sight).filter(|sight| observer.sees(sight.label)).collect();
        let spot = match Spot::of_odds(study, pair, &rest, meter)? {
            Some(spot) => spot.with_offer(study, meter)?,
            None => Spot::of_duel(study, duel.clone(), meter)?,
        };
        let (fact, before) = (spot.fact(), way.len());
        return Ok(Some(summed_up(study, way, spot, fact, before)));
    }
    Ok(None)
}

/// The way goes on from `pair` by a trace that only one side has.
fn ending_in_trace(
    study: &Rc<Study>,
    mut way: Vec<Stride>,
    pair: [State; 2],
    trace: &Trace,
    meter: &mut Meter,
) -> Work<Story> {
    let (observer, leader, before) = (study.observer(), trace.side, way.len());
    let (strides, states) = strides_of(observer, pair, trace, meter)?;
    let mut spot = Spot::of_lack(study, states, leader, trace.sights[strides.len()], meter)?;
    // The spot is about one pair of states, and the summary about all that the same sights lead to.
    let mut fact = Fact { players: leader.first(pair), after: Stride::sights(&strides), point: spot.point.clone() };
    let sets =
        [observer.after(fact.players[0], &fact.after, meter)?, observer.after(fact.players[1], &fact.after, meter)?];
    if let Some(soonest) = spot.soonest(study, &sets, meter)? {
        fact.point = soonest;
    } else if let Point::Lack(lack) = &mut fact.point {
        lack.instead = sights_of(observer, &sets[1], meter)?;
        if sets[0].len() > 1 {
            lack.ends = lack.ends.first().map(|&(end, _)| (end, None)).into_iter().collect();
        }
    }
    way.extend(strides);
    Ok(summed_up(study, way, spot, fact, before))
}

/// The first `before` strides lead to the players of the fact. If all are forced, those states need no names.
fn summed_up(study: &Rc<Study>, way: Vec<Stride>, spot: Spot, fact: Fact, before: usize) -> Story {
    let mut story = Story { study: Rc::clone(study), way, spot, summary: Vec::new(), cause: None };
    let strides = &story.way[..before];
    story.summary = if strides.iter().all(|stride| stride.is_forced) {
        let after = [Stride::sights(strides), fact.after].concat();
        vec![Fact { players: story.spot.leader.first(story.start()), after, point: fact.point }]
    } else {
        vec![story.arrival(0..before), fact]
    };
    story
}
