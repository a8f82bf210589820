//! One side's part in a duel of spans, as a Markov chain whose delays are fixed at their means.
//!
//! An arena has a span only up to its horizon. The chain has all of it, and the model's own transitions.

use super::schedule::{BEYOND, OpenChoices, Schedule, TimedState, schedule};
use crate::Origin;
use crate::eds::Trees;
use crate::evidence::{Analysis, Passage, Play};
use sojourn_base::automaton::{Automaton, Builder, Distribution, Label, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, allowance, cost};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{Duration, Q, Vector};

/// Only the branches of so many nodes, from the start on, are traced back to the model.
const MOST_TO_TRACE: usize = 2000;

pub struct Wait<'a> {
    analysis: &'a Analysis,
    /// Each of its states has at most one transition.
    pub(super) chain: Automaton,
    nodes: Interner<WaitNode>,
    /// For each node, the transition of the arena or of a component that it takes.
    taken: Vec<Option<Transition>>,
    trees: Vec<RootedTree<'a>>,
    /// Whether it passes a choice that the play leaves open.
    pub(super) has_open_choice: bool,
    /// Whether it lacks all that lies past the horizon, because a tree was too large to trace.
    pub(super) is_cut: bool,
}

/// One branch of a transition of a network.
#[derive(PartialEq, Eq, Hash)]
pub struct TakenBranch {
    pub passage: Passage,
    pub target: Vec<State>,
    /// Inside a tree: the position of the component that moves.
    pub mover: Option<usize>,
}

/// The branches of the model that a wait takes, and the one that each edge of its chain stands for.
#[derive(Default)]
pub(super) struct Tracing {
    pub branches: Interner<TakenBranch>,
    pub of_edge: Map<[State; 2], usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Whereabouts {
    /// In a state of the arena, before the span.
    Before(State),
    /// In a tree. The duration so far is kept only while it is 0, or while the schedule needs it.
    Inside { tree: usize, local: State, so_far: Option<Q> },
    /// Waits this long for a state of the arena, by paths that are not known.
    Untraced(Q, State),
    /// In a global state that is a leaf.
    End(Vec<State>),
}

/// Where a scheduler throws a coin, the transition that it has picked makes a node of its own.
type WaitNode = (Whereabouts, Option<Transition>);

/// The tree of the component at one position of a global state.
struct RootedTree<'a> {
    trees: &'a Trees,
    tuple: Vec<State>,
    position: usize,
    schedule: Schedule,
    open_choices: Option<OpenChoices>,
}

impl RootedTree<'_> {
    fn lift(&self, local: State) -> Vec<State> {
        [&self.tuple[..self.position], &[local], &self.tuple[self.position + 1..]].concat()
    }
}

impl<'a> Wait<'a> {
    /// The hidden steps of a play, and the trees behind its spans.
    pub fn of_play(analysis: &'a Analysis, play: &Play, meter: &mut Meter) -> Work<Wait<'a>> {
        let mut flows = Map::<State, Vec<(Transition, Q)>>::default();
        for (flow, transition) in play.transitions() {
            flows.entry(flow.state).or_default().push((transition, flow.mass.clone()));
        }
        Wait::empty(analysis).grown(Whereabouts::Before(play.start), &flows, meter)
    }

    /// The tree that starts in a state of the arena. `None` unless exactly one component has trees there.
    pub(super) fn of_state(analysis: &'a Analysis, state: State, meter: &mut Meter) -> Work<Option<Wait<'a>>> {
        let mut wait = Wait::empty(analysis);
        let Ok([tree]) = <[_; 1]>::try_from(wait.trees_at(state)) else { return Ok(None) };
        let root = wait.root_of(tree);
        wait.grown(root, &Map::default(), meter).map(Some)
    }

    fn empty(analysis: &'a Analysis) -> Wait<'a> {
        let (chain, nodes) = (Builder::default().finish(Vec::new()), Interner::default());
        Wait { analysis, chain, nodes, taken: Vec::new(), trees: Vec::new(), has_open_choice: false, is_cut: false }
    }

    /// `flows` say how often each transition of the arena is taken.
    fn grown(
        mut self,
        start: Whereabouts,
        flows: &Map<State, Vec<(Transition, Q)>>,
        meter: &mut Meter,
    ) -> Work<Wait<'a>> {
        let mut builder = Builder::default();
        self.nodes.insert((start, None));
        while let Some((here, picked)) = self.nodes.get_index(builder.current().index()).cloned() {
            let options = match (&here, picked) {
                (_, Some(picked)) => vec![(picked, Q::ONE)],
                (Whereabouts::Before(state), _) => flows.get(state).cloned().unwrap_or_default(),
                (Whereabouts::Inside { tree, local, so_far }, _) => self.options(*tree, *local, so_far, meter)?,
                (Whereabouts::Untraced(..) | Whereabouts::End(_), _) => Vec::new(),
            };
            let (label, next) = self.transition(&here, &options, meter)?;
            self.taken.push(if let [(only, _)] = options[..] { Some(only) } else { None });
            meter.pay(cost::WAIT_NODE, next.len())?;
            let node = |(node, mass)| (State::new(self.nodes.insert_full(node).0), mass);
            let target: Distribution = next.into_iter().map(node).collect();
            if !target.is_empty() {
                let label = builder.labels.intern(label);
                builder.transition_to(label, &target);
            }
            builder.end_state_within(self.nodes.len(), meter)?;
        }
        Ok(Wait { chain: builder.finish_rooted(), ..self })
    }

    /// The transitions that a tree takes in a state, with how often it takes each.
    fn options(
        &mut self,
        tree: usize,
        local: State,
        so_far: &Option<Q>,
        meter: &mut Meter,
    ) -> Work<Vec<(Transition, Q)>> {
        let RootedTree { trees, schedule, open_choices, .. } = &mut self.trees[tree];
        if let Some(scheduled) = so_far.clone().and_then(|so_far| schedule.get(&(so_far, local))) {
            return Ok(scheduled.clone());
        }
        let mut chosen = trees.transitions(local).next();
        if trees.transitions(local).count() > 1 {
            self.has_open_choice = true;
            let OpenChoices { opening, later } = match open_choices {
                Some(known) => known,
                None => open_choices.insert(OpenChoices::new(trees, meter)?),
            };
            chosen = if so_far.is_some() { opening[local] } else { later[local] }.or(chosen);
        }
        Ok(chosen.map(|transition| (transition, Q::ONE)).into_iter().collect())
    }

    /// The label and the branches of the transition of a node that has these options.
    fn transition(
        &mut self,
        here: &Whereabouts,
        options: &[(Transition, Q)],
        meter: &mut Meter,
    ) -> Work<(Label, Vec<(WaitNode, Q)>)> {
        let arena = &self.analysis.arena.automaton;
        let (label, next): (Label, Vec<(Whereabouts, Q)>) = match (here, options) {
            (Whereabouts::Untraced(duration, end), _) => {
                let end = self.analysis.tuple(*end).map(|tuple| (Whereabouts::End(tuple), Q::ONE));
                (Label::Delay(duration.clone()), end.into_iter().collect())
            }
            (Whereabouts::Before(source), &[(span, _)]) if arena.label_id(span) == LabelId::SPAN => {
                (Label::Tau, self.enter(*source, span, meter)?)
            }
            (Whereabouts::Before(_), &[(tau, _)]) => {
                let before = |(next, mass): (State, &Q)| (Whereabouts::Before(next), mass.clone());
                (Label::Tau, arena.weighted_successors(tau).map(before).collect())
            }
            (Whereabouts::Inside { tree, so_far, .. }, &[(taken, _)]) => {
                let automaton = &self.trees[*tree].trees.automaton;
                let then = so_far.as_ref().map(|it| it + &automaton.label(taken).mean_duration().unwrap_or_default());
                let inside = |(next, mass): (State, &Q)| (self.inside(*tree, next, then.clone()), mass.clone());
                (automaton.label(taken).clone(), automaton.weighted_successors(taken).map(inside).collect())
            }
            _ => {
                let total: Q = options.iter().map(|(_, mass)| mass).sum();
                let pick = |(picked, mass): &(Transition, Q)| ((here.clone(), Some(*picked)), mass / &total);
                return Ok((Label::Tau, options.iter().map(pick).collect()));
            }
        };
        Ok((label, next.into_iter().map(|(next, mass)| ((next, None), mass)).collect()))
    }

    fn inside(&self, tree: usize, local: State, so_far: Option<Q>) -> Whereabouts {
        let own = &self.trees[tree];
        if own.trees.is_leaf(local) {
            return Whereabouts::End(own.lift(local));
        }
        let so_far = so_far.filter(|it| it.is_zero() || own.schedule.contains_key(&(it.clone(), local)));
        Whereabouts::Inside { tree, local, so_far }
    }

    /// The trees of all components that have one in this state of the arena, each without a schedule.
    fn trees_at(&self, state: State) -> Vec<RootedTree<'a>> {
        let Origin::State { side, tuple } = self.analysis.arena.origin(state) else { return Vec::new() };
        let rooted = |(position, trees): (usize, &'a _)| RootedTree {
            trees,
            tuple: tuple.clone(),
            position,
            schedule: Schedule::default(),
            open_choices: None,
        };
        let all = self.analysis.trees[side].iter().map(|trees| &**trees).enumerate();
        all.filter(|&(position, trees)| trees.has_span(tuple[position])).map(rooted).collect()
    }

    fn root_of(&mut self, tree: RootedTree<'a>) -> Whereabouts {
        let local = tree.tuple[tree.position];
        self.trees.push(tree);
        Whereabouts::Inside { tree: self.trees.len() - 1, local, so_far: Some(Q::ZERO) }
    }

    /// The root of the tree behind a span. If that takes too long to find, the span's own branches stand in for it.
    fn enter(&mut self, source: State, span: Transition, meter: &mut Meter) -> Work<Vec<(Whereabouts, Q)>> {
        let (analysis, candidates) = (self.analysis, self.trees_at(source));
        let arena = &analysis.arena.automaton;
        // Where all trees have the same span, any choices will do.
        let is_forced = candidates.len() == 1 && arena.transitions_labelled(source, LabelId::SPAN).count() == 1;
        for mut tree in candidates {
            if !is_forced {
                let Some(own) = self.local_span(span, &tree) else { continue };
                let (root, horizon) = (tree.tuple[tree.position], analysis.horizon.as_ref());
                let found =
                    meter.attempt(allowance::SCHEDULE, |meter| schedule(tree.trees, root, own, horizon, meter))?;
                let Some(Some(found)) = found else { continue };
                tree.schedule = found;
            }
            return Ok(vec![(self.root_of(tree), Q::ONE)]);
        }
        let mut branches = Vec::new();
        for branch in arena.branches(span) {
            let next = match arena.numbers.duration(branch.duration) {
                Duration::At(duration) => Whereabouts::Untraced(duration, branch.state),
                Duration::Later => Whereabouts::Before(branch.state),
            };
            self.is_cut |= analysis.is_later(branch.duration);
            branches.push((next, arena.numbers[branch.weight].clone()));
        }
        Ok(branches)
    }

    /// The span projected on the tree's component. `None` if another component moves in it.
    fn local_span(&self, span: Transition, tree: &RootedTree) -> Option<Vector<TimedState>> {
        let arena = &self.analysis.arena.automaton;
        let ends = arena.branches(span).iter().map(|branch| {
            let node = match self.analysis.own_tuple(branch.state) {
                Some(end) => {
                    let local = end[tree.position];
                    (tree.lift(local) == end).then(|| (arena.numbers.duration(branch.duration), local))?
                }
                None => BEYOND,
            };
            Some((node, arena.numbers[branch.weight].clone()))
        });
        ends.collect()
    }

    /// The global state in which the wait ends at this node, if it does.
    pub(super) fn end(&self, node: State) -> Option<&[State]> {
        if let Whereabouts::End(tuple) = &self.nodes[node.index()].0 { Some(tuple) } else { None }
    }

    /// How long a node waits.
    pub(super) fn delay(&self, node: State) -> Option<Q> {
        self.chain.label(self.chain.transitions(node).next()?).mean_duration()
    }

    pub(super) fn successors(&self, node: State) -> impl Iterator<Item = (State, &Q)> {
        self.chain.transitions(node).flat_map(|transition| self.chain.weighted_successors(transition))
    }

    pub(super) fn has_functions(&self) -> bool {
        let is_function = |number: &Q| number.function().is_some();
        let has_one =
            |node| self.delay(node).iter().any(is_function) || self.successors(node).any(|it| is_function(it.1));
        self.chain.states().any(has_one)
    }

    /// All the branches of the model that it takes.
    pub fn branches(&self) -> Vec<TakenBranch> {
        self.tracing().branches.into_iter().collect()
    }

    pub(super) fn tracing(&self) -> Tracing {
        let mut tracing = Tracing::default();
        for node in self.chain.states().take(MOST_TO_TRACE) {
            let Some((passage, mover)) = self.passage(node) else { continue };
            for (next, _) in self.successors(node) {
                let Some(target) = self.tuple(next) else { continue };
                let branch = TakenBranch { passage: passage.clone(), target, mover };
                tracing.of_edge.insert([node, next], tracing.branches.insert_full(branch).0);
            }
        }
        tracing
    }

    fn tuple(&self, node: State) -> Option<Vec<State>> {
        match &self.nodes[node.index()].0 {
            Whereabouts::Before(state) => self.analysis.tuple(*state),
            Whereabouts::Inside { tree, local, .. } => Some(self.trees[*tree].lift(*local)),
            Whereabouts::End(tuple) => Some(tuple.clone()),
            Whereabouts::Untraced(..) => None,
        }
    }

    /// The transition of the model that a node takes, and its mover.
    fn passage(&self, node: State) -> Option<(Passage, Option<usize>)> {
        let taken = self.taken[node]?;
        match &self.nodes[node.index()].0 {
            Whereabouts::Before(source) if self.analysis.arena.automaton.is_tau(taken) => {
                Some((self.analysis.passage(*source, taken)?, None))
            }
            Whereabouts::Inside { tree, local, .. } => {
                let tree = &self.trees[*tree];
                let automaton = &tree.trees.automaton;
                let targets = automaton.weighted_successors(taken).map(|(next, mass)| (tree.lift(next), mass.clone()));
                let label = automaton.label(taken).clone();
                Some((Passage { source: tree.lift(*local), label, targets: targets.collect() }, Some(tree.position)))
            }
            _ => None,
        }
    }
}
