//! How the tree behind a span makes its choices. An arena keeps only the span, so they are found again here.

use crate::eds::Trees;
use crate::weak::{Attempted, Rules, WeakTransitions};
use sojourn_base::automaton::{Automaton, Builder, Distribution, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Map, Sorting};
use sojourn_base::number::{Duration, Q, Vector};
use sojourn_base::refine::{Class, Mixture, Outcome};

/// A local state after a duration.
pub(super) type TimedState = (Duration, State);

/// The one node past the horizon. Its state means nothing.
pub(super) const BEYOND: TimedState = (Duration::Later, State(0));

/// For a duration and a local state, how often each transition is taken there.
pub(super) type Schedule = Map<(Q, State), Vec<(Transition, Q)>>;

/// The choices of a tree from `root` that ends in `span`, which is cut at `horizon`. `None` if there is no such tree.
pub(super) fn schedule(
    trees: &Trees,
    root: State,
    span: Vector<TimedState>,
    horizon: Option<&Q>,
    meter: &mut Meter,
) -> Work<Option<Schedule>> {
    let cutoff = match span.last() {
        Some(((Duration::At(last), _), _)) => last.clone(),
        _ => horizon.cloned().unwrap_or_default(),
    };
    let unfolding = Unfolding::new(trees, root, &cutoff, meter)?;
    let outcome = |(end, mass)| Some((Outcome::at_once(Class::new(unfolding.nodes.get_index_of(&end)?)), mass));
    let Some(goal) = span.into_iter().map(outcome).collect::<Option<Vector<Outcome>>>() else { return Ok(None) };
    let start = Distribution::unit(State(0));
    let transitions = WeakTransitions::new(&unfolding.automaton, &start, LabelId::TAU, &unfolding, meter)?;
    let Attempted::Answer(scheduler) = transitions.answer(&goal, meter)? else { return Ok(None) };
    let mut schedule = Schedule::default();
    for flow in scheduler {
        if let ((Duration::At(duration), local), Some(taken)) = (&unfolding.nodes[flow.state.index()], flow.transition)
        {
            schedule.entry((duration.clone(), *local)).or_default().push((unfolding.mirrored[taken], flow.mass));
        }
    }
    Ok(Some(schedule))
}

/// A transition for each state of the trees, for the choices that no schedule makes.
pub(super) struct OpenChoices {
    /// Before the first delay: on to a delay, and clear of all leaves.
    pub opening: Vec<Option<Transition>>,
    /// After it: along a shortest path to a leaf.
    pub later: Vec<Option<Transition>>,
}

impl OpenChoices {
    pub fn new(trees: &Trees, meter: &mut Meter) -> Work<OpenChoices> {
        let (automaton, least) = (&trees.automaton, trees.least_durations(meter)?);
        meter.pay(cost::PATH_STEP, automaton.size())?;
        let stays_clear = |_, transition, _| automaton.successors(transition).all(|next| trees.has_span(next));
        let is_shortest = |source: State, transition, next: State| {
            &automaton.label(transition).mean_duration().unwrap_or_default() + &least[next] == least[source]
        };
        Ok(OpenChoices {
            opening: heading_for(trees, &|state| trees.delay(state).is_some(), &stays_clear),
            later: heading_for(trees, &|state| trees.is_leaf(state), &is_shortest),
        })
    }
}

/// A backward search from the goal over the branches that are `usable`, so that no state chooses to circle for ever.
fn heading_for(
    trees: &Trees,
    is_goal: &dyn Fn(State) -> bool,
    usable: &dyn Fn(State, Transition, State) -> bool,
) -> Vec<Option<Transition>> {
    let incoming = trees.automaton.incoming(|_| true);
    let mut choices = vec![None; trees.automaton.len()];
    let mut reached: Interner<State> = trees.automaton.states().filter(|&state| is_goal(state)).collect();
    for at in 0.. {
        let Some(&next) = reached.get_index(at) else { break };
        for &(source, transition) in incoming.get(next) {
            if trees.is_in_trees(source, transition) && usable(source, transition, next) && reached.insert(source) {
                choices[source] = Some(transition);
            }
        }
    }
    choices
}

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
            transitions.order();
            transitions.dedup_by(|a, b| a.0 == b.0);
            mirrored.extend(transitions.into_iter().map(|(_, transition)| transition));
            meter.pay(cost::PATH_NODE, 1)?;
            builder.end_state_within(nodes.len(), meter)?;
        }
        let classes = (0..nodes.len() as u32).map(|node| Mixture::unit(Class(node))).collect();
        Ok(Unfolding { automaton: builder.finish_rooted(), nodes, mirrored, classes })
    }
}
