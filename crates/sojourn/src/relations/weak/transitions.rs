//! The weak steps with one label from one distribution, as a decision process whose exits are outcomes.

use super::Key;
use crate::automaton::{Automaton, Distribution, LabelId, State, Step};
use crate::budget::{Meter, Work, cost};
use crate::collections::Interner;
use crate::number::{Q, Vector};
use crate::solve::{Choice, Mdp, Policy, Separation, mix_or_separate};

/// What is known about an automaton, and what a scheduler may do in it.
pub(crate) trait Rules {
    /// ν(state).
    fn classes(&self, state: State) -> &Vector<Key>;

    /// Whether this `tau` step keeps the equivalence. Only such steps may lead to a span.
    fn is_kept(&self, source: State, step: Step) -> bool;

    fn may_take(&self, _source: State, _step: Step) -> bool {
        true
    }

    fn may_stop(&self, _state: State) -> bool {
        true
    }
}

/// The step's target as a distribution over (duration, class).
pub(crate) fn project(automaton: &Automaton, step: Step, rules: &dyn Rules) -> Vector<Key> {
    let outcomes = automaton.branches(step).iter().flat_map(|branch| {
        let classes = rules.classes(branch.state).scaled(&automaton.numbers[branch.weight]);
        classes.map(|((_, class), mass)| ((branch.time.0, class), mass))
    });
    outcomes.collect()
}

/// How often, on average, a scheduler takes one step or stops in one state.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flow {
    /// Whether the labelled step has been taken. For the label `tau` that holds from the start.
    pub after: bool,
    pub state: State,
    /// `None` stops.
    pub step: Option<Step>,
    pub mass: Q,
}

/// A randomised scheduler, given by its flows: in each state it picks in proportion to them.
pub(crate) type Scheduler = Vec<Flow>;

pub(crate) enum Matching {
    Answer(Scheduler),
    /// Under these prices the challenge earns more than any weak step.
    Shortfall(Vector<Key>),
}

pub(crate) struct WeakTransitions {
    mdp: Mdp,
    source: Vector<u32>,
    nodes: Interner<(bool, State)>,
    /// For each node and choice, the step that it takes.
    steps: Vec<Vec<Option<Step>>>,
    outcomes: Interner<Key>,
}

/// The masses with which a scheduler takes each (node, choice).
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
        let (mut choices, mut steps) = (Vec::new(), Vec::new());
        let enter = |after: bool, target: &Distribution, nodes: &mut Interner<_>| -> Vector<u32> {
            target.iter().map(|(state, p)| (nodes.insert_full((after, *state)).0 as u32, p.clone())).collect()
        };
        let mut exit = |classes: &Vector<Key>| Choice {
            nodes: Vector::default(),
            exits: classes.iter().map(|(key, p)| (outcomes.insert_full(*key).0 as u32, p.clone())).collect(),
        };
        let source = enter(label == LabelId::TAU, source, &mut nodes);
        while let Some(&(after, state)) = nodes.get_index(choices.len()) {
            let mut own = Vec::new();
            if after && rules.may_stop(state) {
                own.push((exit(rules.classes(state)), None));
            }
            let labelled = automaton.steps_labelled(state, label).filter(|_| !after);
            let leading = automaton.taus(state).filter(|&step| label != LabelId::SPAN || rules.is_kept(state, step));
            for step in labelled.chain(leading).filter(|&step| rules.may_take(state, step)) {
                meter.pay(cost::WEAK_CHOICE, automaton.branches(step).len())?;
                let choice = if automaton.label_id(step) == LabelId::SPAN {
                    exit(&project(automaton, step, rules))
                } else {
                    let nodes = enter(after || !automaton.is_tau(step), &automaton.target(step), &mut nodes);
                    Choice { nodes, exits: Vector::default() }
                };
                own.push((choice, Some(step)));
            }
            meter.pay(cost::WEAK_NODE, 1)?;
            let (own_choices, own_steps) = own.into_iter().unzip();
            choices.push(own_choices);
            steps.push(own_steps);
        }
        Ok(WeakTransitions { mdp: Mdp::new(choices), source, nodes, steps, outcomes })
    }

    fn best_policy(&self, price: impl Fn(&Key) -> Q, meter: &mut Meter) -> Work<Policy> {
        Ok(self.mdp.best(&self.outcomes.iter().map(price).collect::<Vec<Q>>(), meter)?.1)
    }

    fn follow(&self, policy: &Policy, meter: &mut Meter) -> Work<(Vector<Key>, Usage)> {
        let visits = self.mdp.visits(policy, &self.source, meter)?.into_iter().zip(policy).zip(0..);
        let usage: Usage =
            visits.filter_map(|((mass, choice), node)| Some(((node, (*choice)? as u32), mass))).collect();
        let exits = usage
            .iter()
            .flat_map(|((node, choice), mass)| self.mdp.choices[*node as usize][*choice as usize].exits.scaled(mass));
        Ok((exits.map(|(exit, mass)| (self.outcomes[exit as usize], mass)).collect(), usage))
    }

    fn scheduler(&self, usage: Usage) -> Scheduler {
        let flow = |((node, choice), mass): ((u32, u32), Q)| {
            let (after, state) = self.nodes[node as usize];
            Flow { after, state, step: self.steps[node as usize][choice as usize], mass }
        };
        usage.into_iter().map(flow).collect()
    }

    /// A combined weak step with exactly this outcome, or the prices that show that there is none.
    pub fn answer(&self, goal: &Vector<Key>, meter: &mut Meter) -> Work<Matching> {
        let masses: Vec<Q> = goal.iter().map(|(_, mass)| mass.clone()).collect();
        let by_outcome = |prices: &[Q]| goal.keys().zip(prices.iter().cloned()).collect::<Vector<Key>>();
        let best = |prices: &[Q], meter: &mut Meter| {
            let prices = by_outcome(prices);
            let (outcome, usage) = self.follow(&self.best_policy(|key| prices.at(key), meter)?, meter)?;
            Ok((goal.keys().map(|key| outcome.at(&key)).collect(), usage))
        };
        Ok(match mix_or_separate(&masses, meter, best)? {
            Separation::Mixture(parts) => Matching::Answer(
                self.scheduler(parts.iter().flat_map(|(weight, usage)| usage.scaled(weight)).collect()),
            ),
            Separation::Prices(prices) => Matching::Shortfall(by_outcome(&prices)),
        })
    }

    /// A scheduler that earns most under these prices. Where nothing is left to earn, it still
    /// completes the step if it can.
    pub fn best(&self, prices: &Vector<Key>, meter: &mut Meter) -> Work<Scheduler> {
        let (earning, completing) =
            (self.best_policy(|key| prices.at(key), meter)?, self.best_policy(|_| Q::ONE, meter)?);
        let policy = earning.into_iter().zip(completing).map(|(earning, completing)| earning.or(completing)).collect();
        Ok(self.scheduler(self.follow(&policy, meter)?.1))
    }

    pub fn has_one_outcome(&self) -> bool {
        self.outcomes.len() == 1
    }

    /// Whether a choice on the way may matter.
    pub fn has_choice(&self) -> bool {
        !self.has_one_outcome() && self.steps.iter().any(|steps| steps.len() > 1)
    }
}
