//! Lumping: the strong bisimulation quotient of a closed model for one objective, and the MDPs that are built from it.

use crate::Timing;
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, Label, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::refine::strong_quotient;
use sojourn_mdp::{ChoiceId, Mdp, MdpBuilder, Node, Policy};

/// The transition into a state from which the value is wanted.
const START: Label = Label::Marker("start");

// The names of the other labels, each of which has an amount.
/// The one transition of a state in which runs end.
const END: &str = "end";
/// An action that ends the run.
const GOAL: &str = "goal";
/// Any other action, and a `tau` that earns.
const ACTION: &str = "action";
const TAU: &str = "tau";
/// Self-loops that are no choices: for what a state earns in a unit of time, and for its value at the deadline.
const RATE: &str = "rate";
const FINAL: &str = "final";

/// What runs earn, and where they end. No amount is negative.
#[derive(Clone, Copy)]
pub(crate) struct RunObjective<'o> {
    /// For a state in which runs end: what they earn by that.
    pub ending: &'o dyn Fn(State) -> Option<Q>,
    /// Whether an action ends the run.
    pub is_goal: &'o dyn Fn(Transition) -> bool,
    pub rate: &'o dyn Fn(State) -> Q,
    pub earning: &'o dyn Fn(Transition) -> Q,
    pub at_deadline: &'o dyn Fn(State) -> Q,
    /// If not, actions count as `tau`, which lumps more.
    pub minds_fairness: bool,
}

impl RunObjective<'_> {
    pub const NOTHING: RunObjective<'static> = RunObjective {
        ending: &|_| None,
        is_goal: &|_| false,
        rate: &|_| Q::ZERO,
        earning: &|_| Q::ZERO,
        at_deadline: &|_| Q::ZERO,
        minds_fairness: true,
    };
}

/// The reward structure of an MDP.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reward {
    /// The objective's.
    Earned,
    Time,
    Nothing,
}

/// A memoryless scheduler: the transition taken in each lumped state. `None` where the scheduler takes none.
pub(crate) type Picks = Vec<Option<Transition>>;

pub(crate) struct Lumped<'c> {
    closed: &'c Automaton,
    timing: Timing,
    /// The quotient. It has a fresh initial state, which chooses among the model's initial distributions.
    pub automaton: Automaton,
    /// The nodes whose values are wanted.
    pub wanted: Vec<Node>,
    /// The lumped state of each state of the closed model. `None` if no run gets there.
    classes: Vec<Option<State>>,
    /// The label that each transition of the closed model has in the quotient. [`LabelId::SPAN`] if it has none.
    new_labels: Vec<LabelId>,
}

/// An MDP whose nodes are the lumped states, with the lumped transition behind each of its choices.
pub(crate) struct LumpedMdp {
    pub mdp: Mdp,
    transitions: Vec<Option<Transition>>,
}

fn priced(name: &'static str, amount: Q, builder: &mut Builder) -> LabelId {
    builder.labels.intern(Label::Priced(name, builder.numbers.intern(amount)))
}

fn ends_run(label: &Label) -> bool {
    matches!(label, Label::Priced(END | GOAL, _))
}

fn is_choice(label: &Label) -> bool {
    !matches!(label, Label::Priced(RATE | FINAL, _))
}

impl<'c> Lumped<'c> {
    /// For the values from these states. Without any, it is for one value: that from the model's start.
    pub fn new(
        closed: &'c Automaton,
        objective: RunObjective,
        timing: Timing,
        from: &[State],
        meter: &mut Meter,
    ) -> Work<Lumped<'c>> {
        let (automaton, wanted) = (Builder::default().finish(Vec::new()), Vec::new());
        let (classes, new_labels) = (vec![None; closed.len()], vec![LabelId::SPAN; closed.transition_count()]);
        let mut lumped = Lumped { closed, timing, automaton, wanted, classes, new_labels };
        let quotient = strong_quotient(&lumped.relabelled(objective, from, meter)?, meter)?;
        for class in lumped.classes.iter_mut().flatten() {
            *class = quotient.map.point(*class).expect("a strong quotient has a state for each");
        }
        lumped.automaton = quotient.automaton;
        lumped.wanted = match from {
            [] | [_] => vec![Node(lumped.root().0)],
            _ => from.iter().filter_map(|&state| Some(Node(lumped.classes[state]?.0))).collect(),
        };
        Ok(lumped)
    }

    /// The reachable part of the closed model, relabelled for the objective. Records each state's new number in `classes`.
    fn relabelled(&mut self, objective: RunObjective, from: &[State], meter: &mut Meter) -> Work<Automaton> {
        let (closed, mut builder, mut found) = (self.closed, Builder::like(self.closed), Vec::new());
        let mut number = |old: State, found: &mut Vec<State>| {
            *self.classes[old].get_or_insert_with(|| {
                found.push(old);
                State::new(found.len())
            })
        };
        let (begin, first) = (builder.labels.intern(START), from.first().map(|&it| Distribution::unit(it)));
        for start in if from.is_empty() { &closed.initial[..] } else { first.as_slice() } {
            builder.transition_to(begin, &start.map_keys(|&old| number(old, &mut found)));
        }
        builder.end_state();
        for &state in from {
            number(state, &mut found);
        }
        let plain_action = if objective.minds_fairness { priced(ACTION, Q::ZERO, &mut builder) } else { LabelId::TAU };
        while let Some(&old) = found.get(builder.current().index() - 1) {
            let (ending, mut rate, mut waits) = ((objective.ending)(old), (objective.rate)(old), true);
            for transition in closed.choices(old).filter(|_| ending.is_none()) {
                let (label, earning) = (closed.label(transition), (objective.earning)(transition));
                let id = match label {
                    // What a delay earns when it ends is, in expectation, earned evenly while it lasts.
                    _ if label.is_timed() && earning.is_zero() => closed.label_id(transition),
                    _ if label.is_timed() => {
                        let mean = label.mean_duration().filter(|_| self.timing == Timing::Delays);
                        rate += &(&earning / &mean.unwrap_or(Q::ONE));
                        closed.label_id(transition)
                    }
                    _ if (objective.is_goal)(transition) => priced(GOAL, earning, &mut builder),
                    Label::Tau if earning.is_zero() => LabelId::TAU,
                    _ if earning.is_zero() => plain_action,
                    Label::Action(_) if objective.minds_fairness => priced(ACTION, earning, &mut builder),
                    _ => priced(TAU, earning, &mut builder),
                };
                (self.new_labels[transition], waits) =
                    (id, waits && (label.is_timed() || self.timing == Timing::Steps));
                if ends_run(&builder.labels[id]) {
                    builder.sure_transition(id, State(0));
                } else {
                    let branches = closed.branches(transition).iter();
                    builder.transition(id, branches.map(|it| Branch { state: number(it.state, &mut found), ..*it }));
                }
            }
            let rate = if waits && ending.is_none() { rate } else { Q::ZERO };
            for (name, amount) in [(RATE, rate), (FINAL, (objective.at_deadline)(old))] {
                if waits && !amount.is_zero() {
                    let label = priced(name, amount, &mut builder);
                    builder.sure_transition(label, builder.current());
                }
            }
            if let Some(amount) = ending {
                let label = priced(END, amount, &mut builder);
                builder.sure_transition(label, State(0));
            }
            builder.end_state_within(0, meter)?;
        }
        Ok(builder.finish_rooted())
    }

    /// The amount on the state's loop of this name, or zero.
    fn amount_in(&self, state: State, name: &str) -> NumberId {
        let amount = |transition| match self.automaton.label(transition) {
            Label::Priced(own, amount) if *own == name => Some(*amount),
            _ => None,
        };
        self.automaton.transitions(state).find_map(amount).unwrap_or(NumberId::ZERO)
    }

    /// For each node, its value at the deadline, in the numbers of any of these MDPs.
    pub fn finals(&self) -> Vec<NumberId> {
        self.automaton.states().map(|state| self.amount_in(state, FINAL)).collect()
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
            // Ending in a state costs no extra step, but a goal action is itself a step.
            Timing::Steps if *label == START || matches!(label, Label::Priced(END, _)) => NumberId::ZERO,
            Timing::Steps => NumberId::ONE,
        };
        let means: Vec<NumberId> = automaton.labels.iter().map(mean).collect();
        for state in automaton.states() {
            let rate = self.amount_in(state, RATE);
            let mut earned = |own: NumberId, time: NumberId| match (reward, rate) {
                (Reward::Earned, NumberId::ZERO) => own,
                (Reward::Earned, NumberId::ONE) if own == NumberId::ZERO => time,
                (Reward::Earned, _) => numbers.intern(&numbers[own] + &(&numbers[rate] * &numbers[time])),
                (Reward::Time, _) => time,
                (Reward::Nothing, _) => NumberId::ZERO,
            };
            let before = transitions.len();
            for transition in automaton.transitions(state).filter(|&it| is_choice(automaton.label(it))) {
                let (label, time) = (automaton.label(transition), means[automaton.label_id(transition)]);
                let own = if let Label::Priced(_, amount) = label { *amount } else { NumberId::ZERO };
                let branches = if ends_run(label) { &[] } else { automaton.branches(transition) };
                builder.choice(earned(own, time), time, branches.iter().map(|it| (Node(it.state.0), it.weight)));
                transitions.push(Some(transition));
            }
            if transitions.len() == before {
                builder.choice(earned(NumberId::ZERO, NumberId::ONE), NumberId::ONE, [(Node(state.0), NumberId::ONE)]);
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
            .any(|state| automaton.transitions(state).filter(|&it| is_choice(automaton.label(it))).count() > 1)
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
            let ends = ends_run(self.automaton.label(pick));
            let is_it = |&transition: &Transition| {
                self.new_labels[transition] == self.automaton.label_id(pick)
                    && (ends || self.leads_like(&self.closed.target(transition), pick))
            };
            if let Some(transition) = self.closed.transitions(state).find(is_it) {
                taken.push((state, transition));
                found.extend(self.closed.successors(transition).filter(|_| !ends));
            }
        }
        taken
    }

    pub fn is_tau(&self, lumped_mdp: &LumpedMdp, choice: ChoiceId) -> bool {
        lumped_mdp.transitions[choice]
            .is_some_and(|it| matches!(self.automaton.label(it), Label::Tau | Label::Priced(TAU, _)))
    }
}

impl LumpedMdp {
    pub fn picks(&self, policy: &Policy) -> Picks {
        policy.iter().map(|choice| self.transitions[(*choice)?]).collect()
    }
}
