//! Where the reducible trees of one component can start, run and end.

use sojourn_base::automaton::{Automaton, Label, State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Lists;
use sojourn_base::number::Q;
use sojourn_base::solve::{Sccs, least_durations, surely_reaching};
use std::cell::OnceCell;
use std::rc::Rc;

/// **Definition 3.2, reducible tree.** A projected tree (Definition 3.1) in which
///
/// 1. every transition is `tau` or a delay;
/// 2. no inner node offers a visible action;
/// 3. every leaf offers a visible action, or has no transition at all, where a loop χ(0) is no transition; and
/// 4. every path passes at least one delay.
///
/// This says which states and transitions of one component such trees can use. `spans.rs` grows the trees themselves.
pub struct Trees {
    pub automaton: Rc<Automaton>,
    /// Conditions 2 and 3: the states in which a tree must end. Any other state is *inner*.
    leaf: Vec<bool>,
    /// The *sure* states: the leaves, and the inner states from which some scheduler reaches leaves with probability 1.
    sure: Vec<bool>,
    /// Condition 4: the sure inner states from which such a scheduler passes a delay on every path.
    starts: Vec<bool>,
    incoming: Lists<(State, Transition)>,
    least: OnceCell<Vec<Q>>,
    loops: OnceCell<Loops>,
}

impl Trees {
    pub fn new(automaton: &Rc<Automaton>, meter: &mut Meter) -> Work<Trees> {
        let a = &**automaton;
        let is_visible = |transition| matches!(a.label(transition), Label::Action(_));
        let leaf: Vec<bool> =
            a.states().map(|state| a.transitions(state).len() == 0 || a.offers_action(state)).collect();
        let incoming = a.incoming(|transition| !is_visible(transition));
        let sure = surely_reaching(a, &incoming, &leaf, |_, _| true, meter)?;
        let waits: Vec<bool> = a.states().map(|state| sure[state] && !leaf[state] && !a.has_tau(state)).collect();
        let starts = surely_reaching(a, &incoming, &waits, |state, _| sure[state] && !leaf[state], meter)?;
        Ok(Trees {
            automaton: Rc::clone(automaton),
            leaf,
            sure,
            starts,
            incoming,
            least: OnceCell::new(),
            loops: OnceCell::new(),
        })
    }

    pub fn is_leaf(&self, state: State) -> bool {
        self.leaf[state]
    }

    pub fn is_sure(&self, state: State) -> bool {
        self.sure[state]
    }

    pub fn has_span(&self, state: State) -> bool {
        self.starts[state]
    }

    /// Whether going from one state to the other leaves the trees: `from` is a sure inner state, and `to` is not sure.
    pub fn is_way_out(&self, from: State, to: State) -> bool {
        !self.leaf[from] && self.sure[from] && !self.sure[to]
    }

    pub fn is_in_trees(&self, source: State, transition: Transition) -> bool {
        !self.leaf[source] && self.sure[source] && self.automaton.successors(transition).all(|next| self.sure[next])
    }

    /// The transitions that a tree may take in this state.
    pub fn transitions(&self, state: State) -> impl Iterator<Item = Transition> + Clone {
        self.automaton.transitions(state).filter(move |&transition| self.is_in_trees(state, transition))
    }

    /// The timed transition of a sure inner state, with its expected duration.
    pub fn delay(&self, state: State) -> Option<(Transition, Q)> {
        let transition = self.transitions(state).next()?;
        Some((transition, self.automaton.label(transition).mean_duration()?))
    }

    /// For each sure state, the least duration of a path to a leaf.
    pub fn least_durations(&self, meter: &mut Meter) -> Work<&[Q]> {
        if let Some(known) = self.least.get() {
            return Ok(known);
        }
        let least = least_durations(
            &self.automaton,
            &self.incoming,
            &self.leaf,
            |s, transition| self.is_in_trees(s, transition),
            meter,
        )?;
        Ok(self.least.get_or_init(|| least.into_iter().map(Option::unwrap_or_default).collect()))
    }

    fn graph(&self) -> Lists<u32> {
        self.automaton.graph(|source, transition| self.is_in_trees(source, transition))
    }

    fn loops(&self) -> &Loops {
        self.loops.get_or_init(|| self.find_loops())
    }

    fn find_loops(&self) -> Loops {
        let graph = self.graph();
        let sccs = Sccs::new(&graph);
        // The first timed state of each cycle that has one.
        let (mut with_choice, mut without_choice) = (Vec::new(), Vec::new());
        for members in sccs.members.iter().filter(|members| sccs.is_cyclic(members[0], &graph)) {
            let mut states = members.iter().map(|&member| State(member));
            let first_timed = states.clone().filter(|&state| !self.automaton.has_tau(state)).min();
            if states.all(|state| self.transitions(state).count() == 1) {
                without_choice.extend(first_timed);
            } else {
                with_choice.extend(first_timed);
            }
        }
        let example = with_choice.iter().min().or(without_choice.iter().min()).copied();
        let mut beyond = vec![false; graph.len()];
        let mut open = [with_choice, without_choice].concat();
        while let Some(state) = open.pop() {
            if !beyond[state] {
                beyond[state] = true;
                open.extend(graph.get(state).iter().map(|&next| State(next)));
            }
        }
        Loops { example, beyond }
    }

    /// A timed state that a tree can pass twice, if there is one; if possible, one on a loop with a choice.
    pub fn looping_state(&self) -> Option<State> {
        self.loops().example
    }

    /// Whether the state lies on a loop of delays or after one, so that it may be reached at infinitely many durations.
    pub fn follows_loop(&self, state: State) -> bool {
        self.loops().beyond[state]
    }

    /// This component's share of the duration up to which spans must agree in order to agree for ever, provided that
    /// no choice follows a loop.
    ///
    /// From the loops on, generating functions then solve one linear system, and before them they are polynomials. By
    /// Cramer's rule, any mixture of spans has a numerator whose degree is at most the sum H of all expected delays.
    ///
    /// Several `tau` transitions after a loop may be no choice, if their effects are the same. To see that, the horizon
    /// must not cut them off: each is reached after a delay within 2H, and leads to a leaf within 2H more.
    pub fn conclusive_duration(&self) -> Q {
        let states = self.automaton.states();
        let total: Q = states.clone().filter_map(|state| self.delay(state)).map(|(_, duration)| duration).sum();
        let may_choose =
            states.filter(|&state| self.follows_loop(state)).any(|state| self.transitions(state).count() > 1);
        if may_choose { &total * &Q::integer(4) } else { total }
    }
}

struct Loops {
    example: Option<State>,
    beyond: Vec<bool>,
}
