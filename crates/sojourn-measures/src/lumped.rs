//! A closed model as one goal sees it, with strongly bisimilar states merged, and the problems that are posed on it.

use crate::mdp::{ChoiceId, Node, Policy, Problem, ProblemBuilder};
use crate::{Goal, Timing};
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, Label, State, Step};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::refine::strong_quotient;

/// The step that meets the goal.
const GOAL: Label = Label::Marker("goal");
/// The loop of a state that has the goal's label, and in which time passes.
const HOLDS: Label = Label::Marker("holds");
/// The step into an initial state of the model.
const START: Label = Label::Marker("start");
/// Any other visible action.
const ACTION: Label = Label::Marker("action");

/// How much of a run matters.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    UntilGoal,
    LongRun,
}

/// What a problem pays for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reward {
    /// One for each step that meets the goal, and the time for which its label holds.
    Goal,
    Time,
    Nothing,
}

/// The step that a scheduler takes in each state of the lumped automaton. It has none where it only waits.
pub(crate) type Picks = Vec<Option<Step>>;

pub(crate) struct Lumped<'c> {
    closed: &'c Automaton,
    goal: Goal,
    scope: Scope,
    timing: Timing,
    /// It starts in a state of its own, which chooses among the model's starts.
    pub automaton: Automaton,
    /// What each state of the closed model has become, if it matters.
    classes: Vec<Option<State>>,
}

/// A problem whose nodes are the lumped states, and the step that each of its choices is.
pub(crate) struct Posed {
    pub problem: Problem,
    steps: Vec<Option<Step>>,
}

impl<'c> Lumped<'c> {
    pub fn new(
        closed: &'c Automaton,
        goal: &Goal,
        scope: Scope,
        timing: Timing,
        meter: &mut Meter,
    ) -> Work<Lumped<'c>> {
        let automaton = Builder::default().finish(Vec::new());
        let mut lumped =
            Lumped { closed, goal: goal.clone(), scope, timing, automaton, classes: vec![None; closed.len()] };
        let quotient = strong_quotient(&lumped.relabelled(meter)?, meter)?;
        for class in lumped.classes.iter_mut().flatten() {
            *class = quotient.map[*class].point().expect("a strong quotient has a state for each");
        }
        Ok(Lumped { automaton: quotient.automaton, ..lumped })
    }

    /// What a step of the closed model counts as, if anything.
    fn seen(&self, state: State, step: Step) -> Option<Label> {
        let (closed, label) = (self.closed, self.closed.label(step));
        let is_action = |step| !closed.label(step).is_timed() && closed.state_label_of(state, step).is_none();
        match (label, self.scope) {
            (Label::Action(_), Scope::UntilGoal) if self.goal.is(label) => Some(GOAL),
            (Label::Action(_), _) if !is_action(step) => {
                let takes_time = self.timing == Timing::Steps || !closed.steps(state).any(is_action);
                (self.goal.is(label) && takes_time).then_some(HOLDS)
            }
            (Label::Action(_), _) if self.goal.is(label) && !self.goal.is_label() => Some(GOAL),
            (Label::Action(_), Scope::UntilGoal) => Some(ACTION),
            (Label::Action(_), Scope::LongRun) => Some(Label::Tau),
            _ => Some(label.clone()),
        }
    }

    /// The steps of a state that matter. Nothing follows a state that is the goal.
    fn steps_seen(&self, state: State) -> impl Iterator<Item = (Step, Label)> {
        let is_goal =
            move |step| self.closed.state_label_of(state, step).is_some() && self.goal.is(self.closed.label(step));
        let ends_here = self.scope == Scope::UntilGoal && self.closed.steps(state).any(is_goal);
        let steps = self.closed.steps(state).filter(move |&step| !ends_here || is_goal(step));
        steps.filter_map(move |step| Some((step, self.seen(state, step)?)))
    }

    fn ends_run(&self, label: &Label) -> bool {
        self.scope == Scope::UntilGoal && *label == GOAL
    }

    /// The states that matter, with their steps as they are seen. It notes their new numbers in `classes`.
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
            builder.step_to(begin, &start.map_keys(|&old| number(old, &mut found)));
        }
        builder.end_state();
        while let Some(&old) = found.get(builder.current().index() - 1) {
            for (step, label) in self.steps_seen(old) {
                let ends_run = self.ends_run(&label);
                let id = if label.is_timed() { self.closed.label_id(step) } else { builder.labels.intern(label) };
                if ends_run {
                    builder.sure_step(id, State(0));
                } else {
                    let branches = self.closed.branches(step).iter();
                    builder.step(id, branches.map(|it| Branch { state: number(it.state, &mut found), ..*it }));
                }
            }
            builder.end_state_within(0, meter)?;
        }
        self.classes = numbers;
        Ok(builder.finish_rooted())
    }

    /// Each state in `stops` may also stop, for that reward. A state without steps waits for ever.
    pub fn pose(&self, reward: Reward, stops: &[(Node, Q)], meter: &mut Meter) -> Work<Posed> {
        let automaton = &self.automaton;
        meter.pay(cost::PROBLEM_PASS, automaton.size())?;
        let (mut builder, mut numbers, mut steps) = (ProblemBuilder::default(), automaton.numbers.clone(), Vec::new());
        let mut final_rewards = vec![None; automaton.len()];
        for (node, earned) in stops {
            final_rewards[*node] = Some(numbers.intern(earned.clone()));
        }
        let mean = |label: &Label| match self.timing {
            Timing::Delays => numbers.intern(label.mean_duration().unwrap_or_default()),
            // A label is met as its state is entered, but an action is a step.
            Timing::Steps if *label == START || *label == GOAL && self.goal.is_label() => NumberId::ZERO,
            Timing::Steps => NumberId::ONE,
        };
        let means: Vec<NumberId> = automaton.labels.iter().map(mean).collect();
        let [goal, holds] = [GOAL, HOLDS].map(|label| automaton.labels.find(&label));
        for state in automaton.states() {
            let has = |step, label| Some(automaton.label_id(step)) == label;
            let is_labelled = automaton.steps(state).any(|step| has(step, holds));
            let earned = |time: NumberId, is_goal: bool| match reward {
                Reward::Goal if is_goal => NumberId::ONE,
                Reward::Goal if is_labelled => time,
                Reward::Time => time,
                Reward::Goal | Reward::Nothing => NumberId::ZERO,
            };
            for step in automaton.steps(state).filter(|&step| !has(step, holds)) {
                let (time, ends_run) = (means[automaton.label_id(step)], self.ends_run(automaton.label(step)));
                let branches = if ends_run { &[] } else { automaton.branches(step) };
                builder.choice(
                    earned(time, has(step, goal)),
                    time,
                    branches.iter().map(|it| (Node(it.state.0), it.weight)),
                );
                steps.push(Some(step));
            }
            if automaton.steps(state).all(|step| has(step, holds)) {
                builder.choice(earned(NumberId::ONE, false), NumberId::ONE, [(Node(state.0), NumberId::ONE)]);
                steps.push(None);
            }
            if let Some(earned) = final_rewards[state] {
                builder.stop(earned);
                steps.push(None);
            }
            builder.end_node();
        }
        Ok(Posed { problem: builder.finish(numbers, Node(self.root().0)), steps })
    }

    fn root(&self) -> State {
        self.automaton.root().expect("it starts in a state of its own")
    }

    pub fn has_choice(&self) -> bool {
        let automaton = &self.automaton;
        automaton.states().any(|state| automaton.steps(state).filter(|&it| *automaton.label(it) != HOLDS).count() > 1)
    }

    /// Whether a distribution of the closed model is that of a lumped step.
    fn leads_like(&self, target: &Distribution, step: Step) -> bool {
        target.map_keys(|&old| self.classes[old].unwrap_or(self.root())) == self.automaton.target(step)
    }

    /// The first `most` steps of the closed model that a scheduler takes, each with its source, from the start on.
    pub fn steps_taken(&self, picks: &Picks, most: usize) -> Vec<(State, Step)> {
        let first = picks[self.root()].and_then(|step| self.closed.initial.iter().find(|it| self.leads_like(it, step)));
        let mut found: Interner<State> = first.into_iter().flat_map(Distribution::keys).collect();
        let (mut taken, mut done) = (Vec::new(), 0);
        while let Some(&state) = found.get_index(done).filter(|_| taken.len() < most) {
            done += 1;
            let Some(pick) = self.classes[state].and_then(|class| picks[class]) else { continue };
            let is_it = |(step, label): &(Step, Label)| {
                label == self.automaton.label(pick)
                    && (self.ends_run(label) || self.leads_like(&self.closed.target(*step), pick))
            };
            if let Some((step, label)) = self.steps_seen(state).find(is_it) {
                taken.push((state, step));
                found.extend(self.closed.successors(step).filter(|_| !self.ends_run(&label)));
            }
        }
        taken
    }

    pub fn is_tau(&self, posed: &Posed, choice: ChoiceId) -> bool {
        posed.steps[choice].is_some_and(|step| self.automaton.is_tau(step))
    }
}

impl Posed {
    pub fn picks(&self, policy: &Policy) -> Picks {
        policy.iter().map(|choice| self.steps[(*choice)?]).collect()
    }
}
