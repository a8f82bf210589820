//! Lumping: the strong bisimulation quotient of a closed model for one goal, and the MDPs that are built from it.

use crate::{Goal, Timing};
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, Label, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::refine::strong_quotient;
use sojourn_mdp::{ChoiceId, Mdp, MdpBuilder, Node, Policy};

/// The label of a transition that reaches the goal.
const GOAL: Label = Label::Marker("goal");
/// The self-loop that marks a state in which the goal's state label holds and time passes.
const HOLDS: Label = Label::Marker("holds");
/// The transition into an initial state of the model.
const START: Label = Label::Marker("start");
/// Any other visible action.
const ACTION: Label = Label::Marker("action");

/// How much of a run matters.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RunScope {
    UntilGoal,
    LongRun,
}

/// The reward structure of an MDP.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reward {
    /// 1 for each transition that reaches the goal, and the time spent in states with the goal's state label.
    Goal,
    Time,
    Nothing,
}

/// A memoryless scheduler: the transition taken in each lumped state. `None` where the scheduler takes none.
pub(crate) type Picks = Vec<Option<Transition>>;

pub(crate) struct Lumped<'c> {
    closed: &'c Automaton,
    goal: Goal,
    scope: RunScope,
    timing: Timing,
    /// The quotient. It has a fresh initial state, which chooses among the model's initial distributions.
    pub automaton: Automaton,
    /// The lumped state of each state of the closed model. `None` if no run gets there within the scope.
    classes: Vec<Option<State>>,
}

/// An MDP whose nodes are the lumped states, with the lumped transition behind each of its choices.
pub(crate) struct LumpedMdp {
    pub mdp: Mdp,
    transitions: Vec<Option<Transition>>,
}

impl<'c> Lumped<'c> {
    pub fn new(
        closed: &'c Automaton,
        goal: &Goal,
        scope: RunScope,
        timing: Timing,
        meter: &mut Meter,
    ) -> Work<Lumped<'c>> {
        let automaton = Builder::default().finish(Vec::new());
        let mut lumped =
            Lumped { closed, goal: goal.clone(), scope, timing, automaton, classes: vec![None; closed.len()] };
        let quotient = strong_quotient(&lumped.relabelled(meter)?, meter)?;
        for class in lumped.classes.iter_mut().flatten() {
            *class = quotient.map.point(*class).expect("a strong quotient has a state for each");
        }
        Ok(Lumped { automaton: quotient.automaton, ..lumped })
    }

    /// The label that a transition of the closed model gets for lumping. `None` drops the transition.
    fn new_label(&self, state: State, transition: Transition) -> Option<Label> {
        let (closed, label) = (self.closed, self.closed.label(transition));
        let is_action =
            |transition| !closed.label(transition).is_timed() && closed.state_label_of(state, transition).is_none();
        match (label, self.scope) {
            (Label::Action(_), RunScope::UntilGoal) if self.goal.is(label) => Some(GOAL),
            (Label::Action(_), _) if !is_action(transition) => {
                let takes_time = self.timing == Timing::Steps || !closed.transitions(state).any(is_action);
                (self.goal.is(label) && takes_time).then_some(HOLDS)
            }
            (Label::Action(_), _) if self.goal.is(label) && !self.goal.is_label() => Some(GOAL),
            (Label::Action(_), RunScope::UntilGoal) => Some(ACTION),
            (Label::Action(_), RunScope::LongRun) => Some(Label::Tau),
            _ => Some(label.clone()),
        }
    }

    /// The transitions that a state keeps, with their new labels. Until the goal, a goal state keeps only `GOAL`.
    fn kept_transitions(&self, state: State) -> impl Iterator<Item = (Transition, Label)> {
        let is_goal = move |transition| {
            self.closed.state_label_of(state, transition).is_some() && self.goal.is(self.closed.label(transition))
        };
        let ends_here = self.scope == RunScope::UntilGoal && self.closed.transitions(state).any(is_goal);
        let transitions = self.closed.transitions(state).filter(move |&transition| !ends_here || is_goal(transition));
        transitions.filter_map(move |transition| Some((transition, self.new_label(state, transition)?)))
    }

    fn ends_run(&self, label: &Label) -> bool {
        self.scope == RunScope::UntilGoal && *label == GOAL
    }

    /// The reachable part of the closed model, relabelled for the goal. Records each state's new number in `classes`.
    fn relabelled(&mut self, meter: &mut Meter) -> Work<Automaton> {
        let (mut builder, mut found) = (Builder::like(self.closed), Vec::new());
        let mut numbers = std::mem::take(&mut self.classes);
        let mut number = |old: State, found: &mut Vec<State>| {
            *numbers[old].get_or_insert_with(|| {
                found.push(old);
                State::new(found.len())
            })
        };
        let begin = builder.labels.intern(START);
        for start in &self.closed.initial {
            builder.transition_to(begin, &start.map_keys(|&old| number(old, &mut found)));
        }
        builder.end_state();
        while let Some(&old) = found.get(builder.current().index() - 1) {
            for (transition, label) in self.kept_transitions(old) {
                let ends_run = self.ends_run(&label);
                let id = if label.is_timed() { self.closed.label_id(transition) } else { builder.labels.intern(label) };
                if ends_run {
                    builder.sure_transition(id, State(0));
                } else {
                    let branches = self.closed.branches(transition).iter();
                    builder.transition(id, branches.map(|it| Branch { state: number(it.state, &mut found), ..*it }));
                }
            }
            builder.end_state_within(0, meter)?;
        }
        self.classes = numbers;
        Ok(builder.finish_rooted())
    }

    /// Each state in `stops` gets an extra choice that ends the run with the given reward. A deadlock waits for ever.
    pub fn mdp(&self, reward: Reward, stops: &[(Node, Q)], meter: &mut Meter) -> Work<LumpedMdp> {
        let automaton = &self.automaton;
        meter.pay(cost::MDP_PASS, automaton.size())?;
        let (mut builder, mut numbers, mut transitions) =
            (MdpBuilder::default(), automaton.numbers.clone(), Vec::new());
        let mut final_rewards = vec![None; automaton.len()];
        for (node, earned) in stops {
            final_rewards[*node] = Some(numbers.intern(earned.clone()));
        }
        let mean = |label: &Label| match self.timing {
            Timing::Delays => numbers.intern(label.mean_duration().unwrap_or_default()),
            // Reaching a state label costs no extra step, but a goal action is itself a step.
            Timing::Steps if *label == START || *label == GOAL && self.goal.is_label() => NumberId::ZERO,
            Timing::Steps => NumberId::ONE,
        };
        let means: Vec<NumberId> = automaton.labels.iter().map(mean).collect();
        let [goal, holds] = [GOAL, HOLDS].map(|label| automaton.labels.find(&label));
        for state in automaton.states() {
            let has = |transition, label| Some(automaton.label_id(transition)) == label;
            let is_labelled = automaton.transitions(state).any(|transition| has(transition, holds));
            let earned = |time: NumberId, is_goal: bool| match reward {
                Reward::Goal if is_goal => NumberId::ONE,
                Reward::Goal if is_labelled => time,
                Reward::Time => time,
                Reward::Goal | Reward::Nothing => NumberId::ZERO,
            };
            for transition in automaton.transitions(state).filter(|&transition| !has(transition, holds)) {
                let (time, ends_run) =
                    (means[automaton.label_id(transition)], self.ends_run(automaton.label(transition)));
                let branches = if ends_run { &[] } else { automaton.branches(transition) };
                builder.choice(
                    earned(time, has(transition, goal)),
                    time,
                    branches.iter().map(|it| (Node(it.state.0), it.weight)),
                );
                transitions.push(Some(transition));
            }
            if automaton.transitions(state).all(|transition| has(transition, holds)) {
                builder.choice(earned(NumberId::ONE, false), NumberId::ONE, [(Node(state.0), NumberId::ONE)]);
                transitions.push(None);
            }
            if let Some(earned) = final_rewards[state] {
                builder.stop(earned);
                transitions.push(None);
            }
            builder.end_node();
        }
        Ok(LumpedMdp { mdp: builder.finish(numbers, Node(self.root().0)), transitions })
    }

    fn root(&self) -> State {
        self.automaton.root().expect("it starts in a state of its own")
    }

    pub fn has_choice(&self) -> bool {
        let automaton = &self.automaton;
        automaton
            .states()
            .any(|state| automaton.transitions(state).filter(|&it| *automaton.label(it) != HOLDS).count() > 1)
    }

    /// Whether `target`, a distribution of the closed model, lumps to the target of the lumped `transition`.
    fn leads_like(&self, target: &Distribution, transition: Transition) -> bool {
        target.map_keys(|&old| self.classes[old].unwrap_or(self.root())) == self.automaton.target(transition)
    }

    /// The first `most` transitions of the closed model that `picks` takes, breadth first, each with its source.
    pub fn transitions_taken(&self, picks: &Picks, most: usize) -> Vec<(State, Transition)> {
        let first = picks[self.root()]
            .and_then(|transition| self.closed.initial.iter().find(|it| self.leads_like(it, transition)));
        let mut found: Interner<State> = first.into_iter().flat_map(Distribution::keys).collect();
        let (mut taken, mut done) = (Vec::new(), 0);
        while let Some(&state) = found.get_index(done).filter(|_| taken.len() < most) {
            done += 1;
            let Some(pick) = self.classes[state].and_then(|class| picks[class]) else { continue };
            let is_it = |(transition, label): &(Transition, Label)| {
                label == self.automaton.label(pick)
                    && (self.ends_run(label) || self.leads_like(&self.closed.target(*transition), pick))
            };
            if let Some((transition, label)) = self.kept_transitions(state).find(is_it) {
                taken.push((state, transition));
                found.extend(self.closed.successors(transition).filter(|_| !self.ends_run(&label)));
            }
        }
        taken
    }

    pub fn is_tau(&self, lumped_mdp: &LumpedMdp, choice: ChoiceId) -> bool {
        lumped_mdp.transitions[choice].is_some_and(|transition| self.automaton.is_tau(transition))
    }
}

impl LumpedMdp {
    pub fn picks(&self, policy: &Policy) -> Picks {
        policy.iter().map(|choice| self.transitions[(*choice)?]).collect()
    }
}
