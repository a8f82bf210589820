//! The counterexample for a probe under `eds`. It uses the models' own transitions, and lists no span.

use super::fact::{Assertion, Fact, Statistic, StatisticGap};
use super::mismatch::Mismatch;
use super::observer::{Edge, Observation};
use super::{Analysis, Counterexample};
use crate::eds::{Forest, Method, Probe, Reading, TraceProduct, find_probe};
use crate::{Arena, Pair};
use sojourn_base::automaton::{Automaton, Label, LabelId, Network, State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_base::question::{Relation, Side};
use sojourn_base::solve::reaching;
use std::rc::Rc;

/// `None` unless a probe separates the two roots by a run of delays.
pub fn counterexample_by_probe(sides: [&Network; 2], meter: &mut Meter) -> Work<Option<Counterexample>> {
    let (arena, _) = Forest::new(Pair::new(sides), meter)?.arena(&Method::PLAIN, 0, meter)?;
    let Some(probe) = find_probe(&arena, meter)? else { return Ok(None) };
    let analysis = Rc::new(Analysis::of_transitions(sides, Relation::Eds, meter)?);
    let product = TraceProduct::new(&arena, &probe.word, meter)?;

    let observation = |&label: &LabelId| {
        analysis.arena.automaton.labels.find(&arena.automaton.labels[label]).map(Observation::at_once)
    };
    let Some(mut observations) = probe.word.iter().map(observation).collect::<Option<Vec<Observation>>>() else {
        return Ok(None);
    };
    let then =
        observations.split_off(probe.word.iter().rposition(|&label| label == LabelId::SPAN).map_or(0, |at| at + 1));
    observations.pop();
    // If only one side can reach the run of delays, the difference lies before it.
    if !both_show(&arena, &probe.word[..observations.len()], meter)? {
        return Ok(None);
    }
    let (statistic, values) = read(&probe.reading, product.automaton.roots());
    let is_more_better = matches!(statistic, Statistic::Possible | Statistic::Probability);
    let leader = if (values[Side::Left] > values[Side::Right]) == is_more_better { Side::Left } else { Side::Right };
    let has_choice = product.automaton.states().any(|state| product.automaton.transitions(state).len() > 1);
    let assertion = Assertion::StatisticGap(StatisticGap { statistic, then, values: leader.first(values), has_choice });

    let states = analysis.arena.roots();
    let [(left, left_start), (right, right_start)] = Side::BOTH.map(|side| {
        let tracer = Tracer { arena: &arena, product: &product, probe: &probe, own: &analysis.arena, side };
        let moves = tracer.moves();
        (moves.iter().filter_map(|&ends| tracer.own_edge(ends)).collect(), tracer.start(&moves, observations.len()))
    });
    let (edges, waits) = ([left, right], left_start.zip(right_start).map(<[State; 2]>::from));
    let summary =
        vec![Fact { players: leader.first(states), after: observations.clone(), assertion: assertion.clone() }];
    let mismatch =
        Mismatch { states, leader, observations: Vec::new(), after: observations, edges, assertion, duel: None, waits };
    Ok(Some(Counterexample { analysis, prefix: Vec::new(), mismatch, summary, cause: None }))
}

fn both_show(arena: &Arena, word: &[LabelId], meter: &mut Meter) -> Work<bool> {
    let TraceProduct { automaton, goal, .. } = TraceProduct::new(arena, word, meter)?;
    let shows = reaching(&automaton.incoming(|_| true), goal, |_, _| true);
    Ok(automaton.roots().into_iter().all(|root| shows[root]))
}

/// The statistic in which the roots differ, and its two values. Moments are conditioned on showing the word.
fn read(reading: &Reading, roots: [State; 2]) -> (Statistic, [Q; 2]) {
    let rows = match reading {
        Reading::Moments(moments) => &moments.rows,
        Reading::Least(least) => {
            return match roots.map(|root| least[root].clone()) {
                [Some(left), Some(right)] => (Statistic::Least, [left, right]),
                either => (Statistic::Possible, either.map(|least| Q::integer(least.is_some().into()))),
            };
        }
    };
    let given_word = |order: usize, root: State| &rows[order][root] / &rows[0][root];
    let variance = |root| &given_word(2, root) - &(&given_word(1, root) * &given_word(1, root));
    match rows.len() {
        1 => (Statistic::Probability, roots.map(|root| rows[0][root].clone())),
        2 => (Statistic::Mean, roots.map(|root| given_word(1, root))),
        _ => (Statistic::Variance, roots.map(variance)),
    }
}

/// Maps the optimal runs of a trace product back to the transitions of one side's model.
struct Tracer<'a> {
    arena: &'a Arena,
    product: &'a TraceProduct,
    probe: &'a Probe,
    /// The arena of the models' own transitions.
    own: &'a Arena,
    side: Side,
}

impl Tracer<'_> {
    /// For a least duration, one fastest run. For moments, all runs of the optimal policy that can still show the word.
    fn moves(&self) -> Vec<[State; 2]> {
        let automaton = &self.product.automaton;
        let mut reached = Interner::from_iter([automaton.roots()[self.side]]);
        // Breadth-first search. `parents` holds the index of the state from which each was first reached.
        let (mut parents, mut moves) = (vec![0], Vec::new());
        for at in 0.. {
            let Some(&state) = reached.get_index(at) else { break };
            if self.product.goal[state] && matches!(self.probe.reading, Reading::Least(_)) {
                let path = std::iter::successors(Some(at), |&at| Some(parents[at])).take_while(|&at| at > 0);
                moves = path.map(|at| [reached[parents[at]], reached[at]]).collect();
                moves.reverse();
                break;
            }
            for transition in automaton.transitions(state) {
                for next in
                    automaton.successors(transition).filter(|&next| self.is_best(automaton, state, transition, next))
                {
                    parents.extend(reached.insert(next).then_some(at));
                    moves.push([state, next]);
                }
            }
        }
        moves
    }

    /// The state from which these moves enter a tree once `shown` labels are shown, if there is just one.
    fn start(&self, moves: &[[State; 2]], shown: usize) -> Option<State> {
        let entering = moves.iter().map(|ends| ends.map(|end| self.product.nodes[end.index()]));
        let entering = entering
            .filter(|[from, to]| from.0 == shown && !self.arena.is_internal(from.1) && self.arena.is_internal(to.1));
        let starts: Interner<State> = entering.map(|[(_, from), _]| from).collect();
        self.own.find(self.side, &self.arena.tuple(*starts.first().filter(|_| starts.len() == 1)?)?)
    }

    fn is_best(&self, automaton: &Automaton, state: State, transition: Transition, next: State) -> bool {
        match &self.probe.reading {
            Reading::Moments(moments) => {
                moments.policy[state] == Some(transition) && moments.rows[0][next].is_positive()
            }
            Reading::Least(least) => {
                let wait = automaton.label(transition).mean_duration().unwrap_or_default();
                least[next].as_ref().is_some_and(|rest| least[state] == Some(&wait + rest))
            }
        }
    }

    /// The model's own edge behind one of the arena. `None` where the arena only enters or leaves a reducible tree.
    fn own_edge(&self, ends: [State; 2]) -> Option<Edge> {
        let [(shown, from), (shown_after, to)] = ends.map(|end| self.product.nodes[end.index()]);
        if self.arena.is_internal(from) != self.arena.is_internal(to) {
            return None;
        }
        let [source, target] = [from, to].map(|state| self.own.find(self.side, &self.arena.tuple(state)?));
        let (automaton, source, target) = (&self.own.automaton, source?, target?);
        let action = |label: &Label| Some(label.clone()).filter(|label| matches!(label, Label::Action(_)));
        let wanted = action(&self.arena.automaton.labels[self.probe.word[shown]]).filter(|_| shown_after > shown);
        automaton.transitions(source).filter(|&transition| action(automaton.label(transition)) == wanted).find_map(
            |transition| {
                automaton.branches(transition).iter().find(|it| it.state == target).map(|&branch| Edge {
                    source,
                    transition,
                    branch,
                })
            },
        )
    }
}
