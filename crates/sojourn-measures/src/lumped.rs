//! A closed model as one goal sees it, with strongly bisimilar states merged, and the MDPs that are posed on it.

use crate::mdp::{ChoiceId, Mdp, MdpBuilder, Node, Policy};
use crate::{Goal, Timing};
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, Label, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::refine::strong_quotient;

/// The transition that meets the goal.
const GOAL: Label = Label::Marker("goal");
/// The loop of a state that has the goal's label, and in which time passes.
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

/// What an MDP pays for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reward {
    /// One for each transition that meets the goal, and the time for which its label holds.
    Goal,
    Time,
    Nothing,
}

/// The transition that a scheduler takes in each state of the lumped automaton. It has none where it only waits.
pub(crate) type Picks = Vec<Option<Transition>>;

pub(crate) struct Lumped<'c> {
    closed: &'c Automaton,
    goal: Goal,
    scope: RunScope,
    timing: Timing,
    /// It starts in a state of its own, which chooses among the model's starts.
    pub automaton: Automaton,
    /// What each state of the closed model has become, if it matters.
    classes: Vec<Option<State>>,
}

/// An MDP whose nodes are the lumped states, and the transition that each of its choices is.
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
            *class = quotient.map[*class].as_dirac().expect("a strong quotient has a state for each");
        }
        Ok(Lumped { automaton: quotient.automaton, ..lumped })
    }

    /// What a transition of the closed model counts as, if anything.
    fn seen(&self, state: State, transition: Transition) -> Option<Label> {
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

    /// The transitions of a state that matter. Nothing follows a state that is the goal.
    fn transitions_seen(&self, state: State) -> impl Iterator<Item = (Transition, Label)> {
        let is_goal = move |transition| {
            self.closed.state_label_of(state, transition).is_some() && self.goal.is(self.closed.label(transition))
        };
        let ends_here = self.scope == RunScope::UntilGoal && self.closed.transitions(state).any(is_goal);
        let transitions = self.closed.transitions(state).filter(move |&transition| !ends_here || is_goal(transition));
        transitions.filter_map(move |transition| Some((transition, self.seen(state, transition)?)))
    }

    fn ends_run(&self, label: &Label) -> bool {
        self.scope == RunScope::UntilGoal && *label == GOAL
    }

    /// The states that matter, with their transitions as they are seen. It notes their new numbers in `classes`.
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
            for (transition, label) in self.transitions_seen(old) {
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

    /// Each state in `stops` may also stop, for that reward. A state without transitions waits for ever.
    pub fn pose(&self, reward: Reward, stops: &[(Node, Q)], meter: &mut Meter) -> Work<LumpedMdp> {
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
            // A label is met as its state is entered, but an action is a transition.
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

    /// Whether a distribution of the closed model is that of a lumped transition.
    fn leads_like(&self, target: &Distribution, transition: Transition) -> bool {
        target.map_keys(|&old| self.classes[old].unwrap_or(self.root())) == self.automaton.target(transition)
    }

    /// The first `most` transitions of the closed model that a scheduler takes, each with its source, from the start on.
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
            if let Some((transition, label)) = self.transitions_seen(state).find(is_it) {
                taken.push((state, transition));
                found.extend(self.closed.successors(transition).filter(|_| !self.ends_run(&label)));
            }
        }
        taken
    }

    pub fn is_tau(&self, posed: &LumpedMdp, choice: ChoiceId) -> bool {
        posed.transitions[choice].is_some_and(|transition| self.automaton.is_tau(transition))
    }
}

impl LumpedMdp {
    pub fn picks(&self, policy: &Policy) -> Picks {
        policy.iter().map(|choice| self.transitions[(*choice)?]).collect()
    }
}
