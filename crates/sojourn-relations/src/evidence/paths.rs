//! The reducible tree behind a span, taken apart by duration, for highlighting.

use super::{Analysis, Edge};
use crate::Origin;
use crate::eds::Trees;
use crate::weak::{Attempted, Rules, Scheduler, WeakTransitions};
use sojourn_base::automaton::{Automaton, Builder, Distribution, Label, LabelId, Move, Name, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Lists, Set};
use sojourn_base::number::{Duration, Q, Vector};
use sojourn_base::refine::{Class, Mixture, Outcome};

/// At most `MOST_SUMS` sums of delays are listed for a duration, by a search of at most `MOST_VISITS` nodes.
const MOST_SUMS: usize = 3;
const MOST_VISITS: usize = 5000;

/// A transition in the terms of a network: its source and targets are global states.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Passage {
    pub source: Vec<State>,
    pub label: Label,
    pub targets: Vec<(Vec<State>, Q)>,
}

/// The part of a tree that ends after one duration.
pub struct Path {
    pub duration: Duration,
    /// Each transition on a path of this duration, and for each of its targets whether that lies on one too.
    pub passages: Vec<(Passage, Vec<bool>)>,
    /// Ways in which the expected delays on the paths add up to the duration.
    pub sums: Vec<Vec<Q>>,
}

/// A local state after a duration.
type TimedState = (Duration, State);

/// The one node past the horizon. Its state means nothing.
const BEYOND: TimedState = (Duration::Later, State(0));

/// A component's trees from one root, with a node for each duration and local state, and only `tau` transitions.
struct Unfolding {
    automaton: Automaton,
    nodes: Interner<TimedState>,
    /// For each transition, the local transition that it mirrors.
    mirrored: Vec<Transition>,
    /// Each node is a class of its own.
    classes: Vec<Mixture>,
}

impl Rules for Unfolding {
    fn classes(&self, node: State) -> &Mixture {
        &self.classes[node]
    }

    fn is_kept(&self, _: State, _: Transition) -> bool {
        true
    }

    fn may_stop(&self, node: State) -> bool {
        self.automaton.transitions(node).len() == 0
    }
}

impl Analysis {
    fn tuple(&self, state: State) -> Option<Vec<State>> {
        match self.arena.origin(state) {
            Origin::State { tuple, .. } => Some(tuple),
            Origin::Moment(moment) => self.tuple(moment.then),
            Origin::Start { .. } | Origin::Internal => None,
        }
    }

    /// The global state behind a state of the arena. `None` for a state that the relation has added.
    pub fn own_tuple(&self, state: State) -> Option<Vec<State>> {
        match self.arena.origin(state) {
            Origin::State { tuple, .. } => Some(tuple),
            _ => None,
        }
    }

    /// Whether this transition takes a component out of its reducible trees, to where `eds` does not follow it.
    pub(super) fn leaves_trees(&self, source: State, transition: Transition) -> bool {
        let Some(Passage { source: from, targets, .. }) = self.passage(source, transition) else { return false };
        let trees = self.trees[self.side(source)].iter().enumerate();
        trees.into_iter().any(|(at, trees)| targets.iter().any(|(to, _)| trees.is_way_out(from[at], to[at])))
    }

    /// The moves of an edge's source as the model writes them, before rates are summed.
    fn moves(&self, edge: Edge, meter: &mut Meter) -> Work<Vec<Move<Vec<State>>>> {
        let Some(source) = self.own_tuple(edge.source) else { return Ok(Vec::new()) };
        self.sides[self.side(edge.source)].moves(&source, meter)
    }

    /// For a `tau`: the actions that were hidden to make it.
    pub(super) fn hidden_actions(&self, edge: Edge, meter: &mut Meter) -> Work<Vec<Name>> {
        let Some(Passage { label: Label::Tau, targets, .. }) = self.passage(edge.source, edge.transition) else {
            return Ok(Vec::new());
        };
        let mut moves = self.moves(edge, meter)?.into_iter();
        let same = moves.find(|each| each.label == Label::Tau && targets.iter().all(|it| each.targets.contains(it)));
        Ok(same.map_or_else(Vec::new, |each| each.hidden))
    }

    /// For a rate: the written rates of its source, if it is their sum. Empty if it is only one component's share.
    pub(super) fn racing_rates(&self, edge: Edge, meter: &mut Meter) -> Work<Vec<Q>> {
        let Label::Rate(total) = self.arena.automaton.label(edge.transition) else { return Ok(Vec::new()) };
        let rate = |each: Move<_>| if let Label::Rate(rate) = each.label { Some(rate) } else { None };
        let rates: Vec<Q> = self.moves(edge, meter)?.into_iter().filter_map(rate).collect();
        Ok(if rates.iter().sum::<Q>() == *total { rates } else { Vec::new() })
    }

    /// A transition of the arena as a transition of its network.
    pub fn passage(&self, source: State, transition: Transition) -> Option<Passage> {
        let automaton = &self.arena.automaton;
        let Origin::State { tuple: source, .. } = self.arena.origin(source) else { return None };
        let targets = automaton
            .weighted_successors(transition)
            .filter_map(|(target, mass)| Some((self.tuple(target)?, mass.clone())));
        Some(Passage { source, label: automaton.label(transition).clone(), targets: targets.collect() })
    }

    /// The positions of the components that a transition changes, or for a self-loop the first that has its label.
    /// Empty for a model of one component.
    pub fn movers(&self, source: State, transition: Transition) -> Vec<usize> {
        let Some(Passage { source: from, label, targets }) =
            self.passage(source, transition).filter(|passage| passage.source.len() > 1)
        else {
            return Vec::new();
        };
        let changing: Vec<usize> =
            (0..from.len()).filter(|&at| targets.iter().any(|(to, _)| to[at] != from[at])).collect();
        let side = self.side(source);
        let offers = |&at: &usize| match &*self.sides[side].components[at].automaton {
            _ if label == Label::Span => self.trees[side][at].has_span(from[at]),
            local => local.transitions(from[at]).any(|transition| *local.label(transition) == label),
        };
        if changing.is_empty() { (0..from.len()).find(offers).into_iter().collect() } else { changing }
    }

    /// The component whose tree gives this span, and the tree's paths.
    pub fn paths(&self, source: State, span: Transition, meter: &mut Meter) -> Work<Option<(usize, Vec<Path>)>> {
        let Origin::State { side, tuple } = self.arena.origin(source) else { return Ok(None) };
        for (position, trees) in self.trees[side].iter().enumerate().filter(|&(at, trees)| trees.has_span(tuple[at])) {
            let Some(goal) = self.local_span(span, &tuple, position) else { continue };
            let cutoff = match goal.last() {
                Some(((Duration::At(last), _), _)) => last.clone(),
                _ => self.horizon.clone().unwrap_or_default(),
            };
            let unfolding = Unfolding::new(trees, tuple[position], &cutoff, meter)?;
            let outcome = |(end, mass)| Some((Outcome::at_once(Class::new(unfolding.nodes.get_index_of(&end)?)), mass));
            let Some(goal) = goal.into_iter().map(outcome).collect::<Option<Vector<Outcome>>>() else { continue };
            let transitions = WeakTransitions::new(
                &unfolding.automaton,
                &Distribution::unit(State(0)),
                LabelId::TAU,
                &unfolding,
                meter,
            )?;
            if let Attempted::Answer(scheduler) = transitions.answer(&goal, meter)? {
                let lift = |local| [&tuple[..position], &[local], &tuple[position + 1..]].concat();
                return Ok(Some((position, unfolding.paths(&trees.automaton, &scheduler, &lift, meter)?)));
            }
        }
        Ok(None)
    }

    /// The span projected on the component at `position`. `None` if another component moves in it.
    fn local_span(&self, span: Transition, from: &[State], position: usize) -> Option<Vector<TimedState>> {
        let automaton = &self.arena.automaton;
        let ends = automaton.branches(span).iter().map(|branch| {
            let node = match self.arena.origin(branch.state) {
                Origin::State { tuple, .. } => {
                    let moves_alone = (0..from.len()).all(|at| at == position || tuple[at] == from[at]);
                    moves_alone.then(|| (automaton.numbers.duration(branch.duration), tuple[position]))?
                }
                _ => BEYOND,
            };
            Some((node, automaton.numbers[branch.weight].clone()))
        });
        ends.collect()
    }
}

impl Unfolding {
    fn new(trees: &Trees, root: State, cutoff: &Q, meter: &mut Meter) -> Work<Unfolding> {
        let (local, least) = (&trees.automaton, trees.least_durations(meter)?);
        let (mut builder, mut nodes, mut mirrored) =
            (Builder::default(), Interner::from_iter([(Duration::At(Q::ZERO), root)]), Vec::new());
        while let Some((duration, state)) = nodes.get_index(builder.current().index()).cloned() {
            // The builder sorts a state's transitions and drops repeats, so the same is done here.
            let mut transitions = Vec::new();
            for transition in trees.transitions(state) {
                let Duration::At(duration) = &duration else { break };
                let then = duration + &local.label(transition).mean_duration().unwrap_or_default();
                let node = |next: State| {
                    if &then + &least[next] > *cutoff { BEYOND } else { (Duration::At(then.clone()), next) }
                };
                let target: Distribution = local
                    .weighted_successors(transition)
                    .map(|(s, p)| (State::new(nodes.insert_full(node(s)).0), p.clone()))
                    .collect();
                let key: Vec<_> =
                    target.iter().map(|(node, mass)| (*node, builder.numbers.intern(mass.clone()))).collect();
                builder.transition_to(LabelId::TAU, &target);
                transitions.push((key, transition));
            }
            transitions.sort_unstable();
            transitions.dedup_by(|a, b| a.0 == b.0);
            mirrored.extend(transitions.into_iter().map(|(_, transition)| transition));
            meter.pay(cost::PATH_NODE, 1)?;
            builder.end_state_within(nodes.len(), meter)?;
        }
        let classes = (0..nodes.len() as u32).map(|node| Mixture::unit(Class(node))).collect();
        Ok(Unfolding { automaton: builder.finish_rooted(), nodes, mirrored, classes })
    }

    fn paths(
        &self,
        local: &Automaton,
        scheduler: &Scheduler,
        lift: &dyn Fn(State) -> Vec<State>,
        meter: &mut Meter,
    ) -> Work<Vec<Path>> {
        let taken = || scheduler.iter().filter_map(|flow| Some((flow.state, flow.transition?)));
        let incoming = Lists::grouped(self.nodes.len(), || {
            taken().flat_map(|(source, transition)| {
                self.automaton.successors(transition).map(move |next| (next.index(), (source, transition)))
            })
        });
        let ends: Vec<State> =
            scheduler.iter().filter(|flow| flow.transition.is_none()).map(|flow| flow.state).collect();
        let mut paths = Vec::new();
        for duration in ends.iter().map(|end| &self.nodes[end.index()].0).collect::<Interner<&Duration>>() {
            let mut nodes: Interner<State> =
                ends.iter().copied().filter(|end| self.nodes[end.index()].0 == *duration).collect();
            let sums = if *duration == Duration::Later { Vec::new() } else { self.sums(&incoming, &nodes) };
            let (mut transitions, mut reached) = (Interner::default(), Set::default());
            for at in 0.. {
                let Some(&node) = nodes.get_index(at) else { break };
                for &(source, transition) in incoming.get(node) {
                    meter.pay(cost::PATH_STEP, 1)?;
                    nodes.insert(source);
                    transitions.insert((self.nodes[source.index()].1, self.mirrored[transition]));
                    reached.insert((self.mirrored[transition], self.nodes[node.index()].1));
                }
            }
            let passage = |(source, transition): (State, Transition)| {
                let targets =
                    local.weighted_successors(transition).map(|(next, mass)| (lift(next), mass.clone())).collect();
                let on_path = local
                    .successors(transition)
                    .map(|next| *duration == Duration::Later || reached.contains(&(transition, next)))
                    .collect();
                (Passage { source: lift(source), label: local.label(transition).clone(), targets }, on_path)
            };
            paths.push(Path {
                duration: duration.clone(),
                passages: transitions.into_iter().map(passage).collect(),
                sums,
            });
        }
        Ok(paths)
    }

    /// The delays along some paths from the root to these ends, found by a backward search.
    fn sums(&self, incoming: &Lists<(State, Transition)>, ends: &Interner<State>) -> Vec<Vec<Q>> {
        let mut open: Vec<(State, Vec<Q>)> = ends.iter().map(|&end| (end, Vec::new())).collect();
        let (mut sums, mut seen) = (Interner::default(), Set::default());
        while let Some((node, delays)) = open.pop().filter(|_| sums.len() < MOST_SUMS && seen.len() < MOST_VISITS) {
            let Duration::At(duration) = &self.nodes[node.index()].0 else { continue };
            if duration.is_zero() {
                sums.insert(delays.into_iter().rev().collect());
            } else if seen.insert((node, delays.clone())) {
                for &(source, _) in incoming.get(node) {
                    let Duration::At(before) = &self.nodes[source.index()].0 else { continue };
                    let delay = Some(duration - before).filter(Q::is_positive);
                    open.push((source, delays.iter().cloned().chain(delay).collect()));
                }
            }
        }
        sums.into_iter().collect()
    }
}
