//! The story of a difference under `eds` that a probe has found. It is told on the models' own steps, and lists no span.

use super::fact::{Fact, Gauge, Gauged, Point};
use super::observer::{Hop, Leg, Sight};
use super::spot::Spot;
use super::{Story, Study};
use crate::eds::{Forest, Method, Probe, Reading, Track, find_probe};
use crate::{Arena, Pair};
use sojourn_base::automaton::{Automaton, Label, LabelId, Network, State, Step};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_base::question::{Relation, Side};
use sojourn_base::solve::reaching;
use std::rc::Rc;

/// `None` unless a probe parts the two by a run of delays.
pub fn measured_story(sides: [&Network; 2], meter: &mut Meter) -> Work<Option<Story>> {
    let (arena, _) = Forest::new(Pair::new(sides), meter)?.arena(&Method::PLAIN, 0, meter)?;
    let Some(probe) = find_probe(&arena, meter)? else { return Ok(None) };
    let study = Rc::new(Study::of_steps(sides, Relation::Eds, meter)?);
    let track = Track::new(&arena, &probe.word, meter)?;

    let sight =
        |&label: &LabelId| study.arena.automaton.labels.find(&arena.automaton.labels[label]).map(Sight::at_once);
    let Some(mut sights) = probe.word.iter().map(sight).collect::<Option<Vec<Sight>>>() else { return Ok(None) };
    let then = sights.split_off(probe.word.iter().rposition(|&label| label == LabelId::SPAN).map_or(0, |at| at + 1));
    sights.pop();
    // If only one side gets as far as the run of delays, the two part before it.
    if !both_show(&arena, &probe.word[..sights.len()], meter)? {
        return Ok(None);
    }
    let (gauge, values) = read(&probe.reading, track.automaton.roots());
    let is_more_better = matches!(gauge, Gauge::Possible | Gauge::Probability);
    let leader = if (values[Side::Left] > values[Side::Right]) == is_more_better { Side::Left } else { Side::Right };
    let has_choice = track.automaton.states().any(|state| track.automaton.steps(state).len() > 1);
    let point = Point::Gauged(Gauged { gauge, then, values: leader.first(values), has_choice });

    let states = study.arena.roots();
    let hops =
        Side::BOTH.map(|side| Tracer { arena: &arena, track: &track, probe: &probe, own: &study.arena, side }.hops());
    let summary = vec![Fact { players: leader.first(states), after: sights.clone(), point: point.clone() }];
    let spot = Spot { states, leader, sights: Vec::new(), after: sights, hops, point, duel: None };
    Ok(Some(Story { study, way: Vec::new(), spot, summary, cause: None }))
}

fn both_show(arena: &Arena, word: &[LabelId], meter: &mut Meter) -> Work<bool> {
    let Track { automaton, goal, .. } = Track::new(arena, word, meter)?;
    let shows = reaching(&automaton.incoming(|_| true), goal, |_, _| true);
    Ok(automaton.roots().into_iter().all(|root| shows[root]))
}

/// What a reading says of the two roots.
fn read(reading: &Reading, roots: [State; 2]) -> (Gauge, [Q; 2]) {
    let rows = match reading {
        Reading::Moments(moments) => &moments.rows,
        Reading::Least(least) => {
            return match roots.map(|root| least[root].clone()) {
                [Some(left), Some(right)] => (Gauge::Least, [left, right]),
                either => (Gauge::Possible, either.map(|least| Q::integer(least.is_some().into()))),
            };
        }
    };
    let given_word = |order: usize, root: State| &rows[order][root] / &rows[0][root];
    let variance = |root| &given_word(2, root) - &(&given_word(1, root) * &given_word(1, root));
    match rows.len() {
        1 => (Gauge::Probability, roots.map(|root| rows[0][root].clone())),
        2 => (Gauge::Mean, roots.map(|root| given_word(1, root))),
        _ => (Gauge::Variance, roots.map(variance)),
    }
}

/// Finds the steps of one side's model that the best runs of a track take.
struct Tracer<'a> {
    arena: &'a Arena,
    track: &'a Track,
    probe: &'a Probe,
    /// The arena of the models' own steps.
    own: &'a Arena,
    side: Side,
}

impl Tracer<'_> {
    /// One fastest run, or all runs of the policy that may still show the word.
    fn hops(&self) -> Leg {
        let automaton = &self.track.automaton;
        let mut reached = Interner::from_iter([automaton.roots()[self.side]]);
        // For each state the one that it was first reached from, and all the moves made.
        let (mut parents, mut moves) = (vec![0], Vec::new());
        for at in 0.. {
            let Some(&state) = reached.get_index(at) else { break };
            if self.track.goal[state] && matches!(self.probe.reading, Reading::Least(_)) {
                let path = std::iter::successors(Some(at), |&at| Some(parents[at])).take_while(|&at| at > 0);
                moves = path.map(|at| [reached[parents[at]], reached[at]]).collect();
                moves.reverse();
                break;
            }
            for step in automaton.steps(state) {
                for next in automaton.successors(step).filter(|&next| self.is_best(automaton, state, step, next)) {
                    parents.extend(reached.insert(next).then_some(at));
                    moves.push([state, next]);
                }
            }
        }
        moves.into_iter().filter_map(|ends| self.own_hop(ends)).collect()
    }

    fn is_best(&self, automaton: &Automaton, state: State, step: Step, next: State) -> bool {
        match &self.probe.reading {
            Reading::Moments(moments) => moments.policy[state] == Some(step) && moments.rows[0][next].is_positive(),
            Reading::Least(least) => {
                let wait = automaton.label(step).mean_duration().unwrap_or_default();
                least[next].as_ref().is_some_and(|rest| least[state] == Some(&wait + rest))
            }
        }
    }

    /// `None` for a move that only enters a tree or leaves it.
    fn own_hop(&self, ends: [State; 2]) -> Option<Hop> {
        let [(shown, from), (shown_after, to)] = ends.map(|end| self.track.nodes[end.index()]);
        if self.arena.is_internal(from) != self.arena.is_internal(to) {
            return None;
        }
        let [source, target] = [from, to].map(|state| self.own.find(self.side, &self.arena.tuple(state)?));
        let (automaton, source, target) = (&self.own.automaton, source?, target?);
        let action = |label: &Label| Some(label.clone()).filter(|label| matches!(label, Label::Action(_)));
        let wanted = action(&self.arena.automaton.labels[self.probe.word[shown]]).filter(|_| shown_after > shown);
        automaton.steps(source).filter(|&step| action(automaton.label(step)) == wanted).find_map(|step| {
            automaton.branches(step).iter().find(|it| it.state == target).map(|&branch| Hop { source, step, branch })
        })
    }
}
