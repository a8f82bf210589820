//! The weak transitions with one label from one distribution, as an MDP whose exits are outcomes.

use super::{Rules, outcomes_of};
use sojourn_base::automaton::{Automaton, Distribution, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{DurationId, Q, Vector};
use sojourn_base::refine::Outcome;
use sojourn_base::solve::{Choice, Separation, StoppingPolicy, StoppingProblem, mix_or_separate};

/// Whether a weak transition has taken its labelled transition yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    Before,
    After,
}

impl Stage {
    /// A `tau` may be answered by no transition at all, so such an answer starts at `After`.
    pub fn first(label: LabelId) -> Stage {
        if label == LabelId::TAU { Stage::After } else { Stage::Before }
    }
}

/// The expected number of times that a scheduler takes one transition, or stops in one state.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub stage: Stage,
    pub state: State,
    /// `None` stops.
    pub transition: Option<Transition>,
    pub mass: Q,
}

/// **Definition 2.3, transition tree.** One way to resolve the choices from a state on: each node either takes a
/// transition, whose branches are its children, or is a leaf. The tree gives the distribution of its leaves.
///
/// A tree may be infinite, so it is held as a randomised scheduler, which picks in each state in proportion to these
/// flows. That covers mixtures of trees too.
pub type Scheduler = Vec<Flow>;

/// What the search for an answer finds.
pub enum Attempted {
    Answer(Scheduler),
    /// A Farkas certificate: under these prices the challenge earns more than any weak transition.
    Shortfall(Vector<Outcome>),
}

/// The combined weak transitions of Section 2.3: mixtures of trees in which every path has the labelled transition
/// once, and otherwise only `tau` transitions. A span ends its path, and only kept `tau` transitions may lead to it.
pub struct WeakTransitions {
    mdp: StoppingProblem,
    source: Vector<u32>,
    nodes: Interner<(Stage, State)>,
    /// For each node and choice, the transition that it takes.
    transitions: Vec<Vec<Option<Transition>>>,
    /// What each exit stands for.
    outcomes: Interner<Outcome>,
}

/// An occupation measure: the expected number of times that a scheduler takes each (node, choice).
type Usage = Vector<(u32, u32)>;

impl WeakTransitions {
    pub fn new(
        automaton: &Automaton,
        source: &Distribution,
        label: LabelId,
        rules: &dyn Rules,
        meter: &mut Meter,
    ) -> Work<WeakTransitions> {
        let (mut nodes, mut outcomes) = (Interner::default(), Interner::default());
        let (mut choices, mut transitions) = (Vec::new(), Vec::new());
        let enter = |stage: Stage, target: &Distribution, nodes: &mut Interner<_>| {
            target.map_keys(|&state| nodes.insert_full((stage, state)).0 as u32)
        };
        let mut exit = |ends: Vector<Outcome>| Choice {
            nodes: Vector::default(),
            exits: ends.map_keys(|&outcome| outcomes.insert_full(outcome).0 as u32),
        };
        let source = enter(Stage::first(label), source, &mut nodes);
        while let Some(&(stage, state)) = nodes.get_index(choices.len()) {
            let (mut own_choices, mut own_transitions) = (Vec::new(), Vec::new());
            if stage == Stage::After && rules.may_stop(state) {
                own_choices.push(exit(rules.classes(state).map_keys(|&class| Outcome::at_once(class))));
                own_transitions.push(None);
            }
            let labelled = automaton.transitions_labelled(state, label).filter(|_| stage == Stage::Before);
            let silent =
                automaton.taus(state).filter(|&transition| label != LabelId::SPAN || rules.is_kept(state, transition));
            for transition in labelled.chain(silent).filter(|&transition| rules.may_take(state, transition)) {
                meter.pay(cost::WEAK_CHOICE, automaton.branches(transition).len())?;
                own_choices.push(if automaton.label_id(transition) == LabelId::SPAN {
                    exit(outcomes_of(automaton, transition, rules))
                } else {
                    let next = if automaton.is_tau(transition) { stage } else { Stage::After };
                    Choice { nodes: enter(next, &automaton.target(transition), &mut nodes), exits: Vector::default() }
                });
                own_transitions.push(Some(transition));
            }
            meter.pay(cost::WEAK_NODE, 1)?;
            choices.push(own_choices);
            transitions.push(own_transitions);
        }
        Ok(WeakTransitions { mdp: StoppingProblem::new(choices), source, nodes, transitions, outcomes })
    }

    fn best_policy(&self, price: &dyn Fn(&Outcome) -> Q, meter: &mut Meter) -> Work<StoppingPolicy> {
        let rewards: Vec<Q> = self.outcomes.iter().map(price).collect();
        let (_, policy) = self.mdp.best(&rewards, meter)?;
        Ok(policy)
    }

    /// The distribution over outcomes that a policy gives, and its occupation measure.
    fn follow(&self, policy: &StoppingPolicy, meter: &mut Meter) -> Work<(Vector<Outcome>, Usage)> {
        let (mut ends, mut usage) = (Vec::new(), Vec::new());
        for (node, visits) in self.mdp.visits(policy, &self.source, meter)?.into_iter().enumerate() {
            let Some(choice) = policy[node] else { continue };
            let exits = self.mdp.choices[node][choice].exits.scaled(&visits);
            ends.extend(exits.map(|(exit, mass)| (self.outcomes[exit as usize], mass)));
            usage.push(((node as u32, choice as u32), visits));
        }
        Ok((ends.into_iter().collect(), usage.into_iter().collect()))
    }

    fn scheduler(&self, usage: Usage) -> Scheduler {
        let flow = |((node, choice), mass): ((u32, u32), Q)| {
            let (stage, state) = self.nodes[node as usize];
            Flow { stage, state, transition: self.transitions[node as usize][choice as usize], mass }
        };
        usage.into_iter().map(flow).collect()
    }

    /// A combined weak transition with exactly these outcomes, or the prices that show that there is none. This is
    /// column generation: the simplex method asks policy iteration for the best scheduler at its current prices.
    pub fn answer(&self, goal: &Vector<Outcome>, meter: &mut Meter) -> Work<Attempted> {
        let masses: Vec<Q> = goal.iter().map(|(_, mass)| mass.clone()).collect();
        let by_outcome = |prices: &[Q]| goal.keys().zip(prices.iter().cloned()).collect::<Vector<Outcome>>();
        let best = |prices: &[Q], meter: &mut Meter| {
            let prices = by_outcome(prices);
            let (ends, usage) = self.follow(&self.best_policy(&|outcome| prices.at(outcome), meter)?, meter)?;
            Ok((goal.keys().map(|outcome| ends.at(&outcome)).collect(), usage))
        };
        Ok(match mix_or_separate(&masses, meter, best)? {
            Separation::Mixture(parts) => {
                let usage = parts.iter().flat_map(|(weight, usage)| usage.scaled(weight)).collect();
                Attempted::Answer(self.scheduler(usage))
            }
            Separation::Prices(prices) => Attempted::Shortfall(by_outcome(&prices)),
        })
    }

    /// An optimal scheduler for these prices. Where nothing is left to earn, it completes the transition if it can.
    pub fn best(&self, price: &dyn Fn(&Outcome) -> Q, meter: &mut Meter) -> Work<Scheduler> {
        let earning = self.best_policy(price, meter)?;
        let completing = self.best_policy(&|_| Q::ONE, meter)?;
        let policy = earning.into_iter().zip(completing).map(|(earning, completing)| earning.or(completing)).collect();
        let (_, usage) = self.follow(&policy, meter)?;
        Ok(self.scheduler(usage))
    }

    /// Each state in which a transition can end, with its duration, the nearest first.
    pub fn ends(&self, automaton: &Automaton) -> Vec<(DurationId, State)> {
        let mut ends = Interner::default();
        for (&(_, state), transitions) in self.nodes.iter().zip(&self.transitions) {
            for transition in transitions {
                match *transition {
                    None => ends.extend([(DurationId::ZERO, state)]),
                    Some(span) if automaton.label_id(span) == LabelId::SPAN => {
                        ends.extend(automaton.branches(span).iter().map(|branch| (branch.duration, branch.state)));
                    }
                    Some(_) => {}
                }
            }
        }
        ends.into_iter().collect()
    }
}
