//! Breadth-first exploration of the state space.

use super::index::{Index, Priced};
use super::transition::Expander;
use super::{Valuations, initial_states};
use crate::Read;
use crate::expression::Slot;
use crate::system::{Port, RewardItem, StateLabel, System, VariableRole};
use sojourn_base::automaton::{
    Automaton, Branch, Builder, Distribution, Earning, Label, LabelId, ModelType, Name, STATE_LABEL_MARK, State,
};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::{Interner, Lists, Map};
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic, shortened};
use std::ops::ControlFlow;

/// The modules that make up one component, with their share of the slots, vectors and labels.
pub(crate) struct ModuleGroup<'s> {
    pub title: String,
    pub modules: Vec<usize>,
    pub slots: Vec<Slot>,
    /// The synchronisation vectors, cut down to these modules' ports, each with its action. `None` is silent.
    pub vectors: Vec<(Vec<Port>, Option<Name>)>,
    pub labels: Vec<&'s StateLabel>,
}

/// Which transitions pre-empt rates under maximal progress.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Urgency {
    Silent,
    /// In a closed model, every action does.
    All,
}

pub(crate) struct ExploredGroup {
    pub automaton: Automaton,
    pub valuations: Valuations,
    /// The actions of a DTMC that became `tau` somewhere, since another was enabled beside them.
    pub lost_actions: Vec<Name>,
    /// The rewards that have no value in some state, by their positions.
    pub lost_rewards: Map<usize, RawDiagnostic>,
}

/// The ports of a synchronisation vector, its label and its rewards.
type LabelledVector<'s> = (Vec<Port>, LabelId, &'s [RewardItem]);

pub(crate) struct Explorer<'s> {
    system: &'s System,
    urgency: Urgency,
    expander: Expander<'s>,
    builder: Builder,
    indices: Vec<Index<'s>>,
    /// For each port, the vectors that start with it.
    vectors: Vec<Vec<LabelledVector<'s>>>,
    /// The state labels, each with its id and the cost of evaluating it.
    labels: Vec<(&'s StateLabel, LabelId, usize)>,
    /// The cost of evaluating the rewards of a state.
    reward_work: usize,
    initial_count: usize,
    /// When exploring within the `whole` model's states: how many local states those project to.
    reached_count: Option<usize>,
    is_initial: Option<Slot>,
    is_deadlock: Option<Slot>,
    /// The first command of a DTMC whose action was lost, since another was enabled beside it.
    mixed: Option<Place>,
    lost: Interner<LabelId>,

    /// For each port, its enabled commands.
    enabled: Vec<Vec<Priced<'s>>>,
    active_ports: Vec<Port>,
    /// For each choice of the current state, the commands that fire together, and its label.
    choices: Lists<Priced<'s>>,
    choice_labels: Vec<LabelId>,
    choice_rewards: Vec<&'s [RewardItem]>,
    silent_rewards: &'s [RewardItem],
    targets: Vec<(State, Q)>,
}

impl<'s> Explorer<'s> {
    pub fn new(system: &'s System, part: &ModuleGroup<'s>, urgency: Urgency) -> Explorer<'s> {
        let mut builder = Builder::default();
        let mut action = |name: Name| builder.labels.intern(Label::Action(name));
        let (mut vectors, mut is_used) = (vec![Vec::new(); system.ports.len()], vec![false; system.ports.len()]);
        let rewards_of = |written: &Option<Name>| system.rewards.of_actions.get(written).map_or(&[][..], Vec::as_slice);
        for (at, (ports, name)) in part.vectors.iter().enumerate() {
            // A model with rewards is explored whole, so its part has just the system's vectors.
            let rewards = system.vectors.get(at).map_or(&[][..], |vector| rewards_of(&vector.written));
            vectors[ports[0]].push((ports.clone(), name.clone().map_or(LabelId::TAU, &mut action), rewards));
            ports.iter().for_each(|&port| is_used[port] = true);
        }
        let label = |&label: &&'s StateLabel| {
            (label, action(format!("{STATE_LABEL_MARK}{}", label.name).into()), label.condition.work())
        };
        let labels = part.labels.iter().map(label).collect();
        let index = |&module: &usize| {
            Index::new(
                system.modules[module].commands.iter().filter(|command| command.port.is_none_or(|port| is_used[port])),
            )
        };
        builder.rewards.names = system.rewards.names.iter().cloned().collect();
        Explorer {
            system,
            urgency,
            expander: Expander::new(system, part.title.clone(), &part.slots),
            builder,
            indices: part.modules.iter().map(index).collect(),
            vectors,
            labels,
            reward_work: system.rewards.of_states.iter().map(RewardItem::work).sum(),
            initial_count: 0,
            reached_count: None,
            is_initial: system.slot_with(VariableRole::IsInitial),
            is_deadlock: system.slot_with(VariableRole::IsDeadlock),
            mixed: None,
            lost: Interner::default(),
            enabled: vec![Vec::new(); system.ports.len()],
            active_ports: Vec::new(),
            choices: Lists::default(),
            choice_labels: Vec::new(),
            choice_rewards: Vec::new(),
            silent_rewards: rewards_of(&None),
            targets: Vec::new(),
        }
    }

    /// Explores from the initial states. Given the `whole` model's states, it expands only their projections. A
    /// transition that partners never allow may then lead to an unexpanded state or, if it has an error, loop.
    pub fn explore(
        mut self,
        whole: Option<&Valuations>,
        warnings: &mut Vec<RawDiagnostic>,
        meter: &mut Meter,
    ) -> Read<ExploredGroup> {
        initial_states(self.system, meter, |values, meter| {
            meter.pay(cost::VALUATION, values.len())?;
            self.expander.values.copy_from_slice(values);
            self.expander.add(values);
            meter.admit(self.expander.states.len(), 0)?;
            Ok(ControlFlow::Continue(()))
        })?;
        self.initial_count = self.expander.states.len();
        if let Some(whole) = whole {
            let mut values = self.expander.values.clone();
            for row in whole.rows.chunks(whole.width) {
                meter.pay(cost::VALUATION, values.len())?;
                whole.unpack(row, &mut values);
                self.expander.add(&values);
            }
            self.reached_count = Some(self.expander.states.len());
        }
        while self.builder.current().index() < self.expander.states.len() {
            if self.reached_count.is_none_or(|count| self.builder.current().index() < count) {
                self.expand(meter).map_err(|error| self.in_state(error))?;
            }
            self.builder.end_state_within(self.expander.states.len(), meter)?;
        }
        self.add_warnings(warnings);
        let initial = (0..self.initial_count).map(|state| Distribution::unit(State::new(state))).collect();
        let Expander { mut layout, states, earnings, .. } = self.expander;
        layout.rows = states.items().to_vec();
        let name = |&label: &LabelId| {
            if let Label::Action(name) = &self.builder.labels[label] { Some(name.clone()) } else { None }
        };
        let lost_actions = self.lost.iter().filter_map(name).collect();
        Ok(ExploredGroup {
            automaton: self.builder.finish(initial),
            valuations: layout,
            lost_actions,
            lost_rewards: earnings.lost,
        })
    }

    fn in_state(&self, error: RawDiagnostic) -> RawDiagnostic {
        // An error that has a fix does not depend on the state, so the state is not named.
        if error.place.is_none() || error.fix.is_some() || self.expander.layout.columns.is_empty() {
            return error;
        }
        error.continued(&format!(", in the state `{}`", shortened(&self.expander.current_name(), 160)))
    }

    fn add_warnings(&self, warnings: &mut Vec<RawDiagnostic>) {
        let rounded = "these probabilities miss 1 by rounding; scaled to sum to 1";
        let mixed = "where a `dtmc` has several commands with different actions, it takes one at random, and that step is `tau`";
        warnings.extend(self.expander.rounded.map(|place| RawDiagnostic::warning(place, rounded)));
        warnings.extend(
            self.mixed.filter(|_| self.urgency == Urgency::Silent).map(|place| RawDiagnostic::warning(place, mixed)),
        );
    }

    /// Ignores an error in the model once the whole model has been explored without one, since it is unreachable.
    fn forgiving<T: Default>(&self, result: Read<T>) -> Read<T> {
        match result {
            Err(mistake) if self.reached_count.is_some() && mistake.place.is_some() => Ok(T::default()),
            other => other,
        }
    }

    fn expand(&mut self, meter: &mut Meter) -> Read<()> {
        let state = self.builder.current();
        self.expander.enter(state);
        meter.pay(cost::VALUATION, self.expander.layout.columns.len())?;
        self.find_choices(meter)?;
        let has_transitions = if self.system.model_type == ModelType::Dtmc {
            self.add_mixture(meter)?
        } else {
            self.add_transitions(meter)?
        };
        for (slot, holds) in
            [(self.is_initial, state.index() < self.initial_count), (self.is_deadlock, !has_transitions)]
        {
            if let Some(slot) = slot {
                self.expander.values[slot] = holds.into();
            }
        }
        if !self.system.rewards.of_states.is_empty() {
            meter.pay(cost::EVALUATION, self.reward_work / 4)?;
            self.expander.earnings.add(&self.system.rewards.of_states, &Q::ONE, &self.expander.values);
            self.builder.earn_in_state(&self.expander.earnings.take());
        }
        for &(label, id, work) in &self.labels {
            meter.pay(cost::EVALUATION, work / 4)?;
            if label.condition.holds(&self.expander.values)? {
                self.builder.sure_transition(id, state);
            }
        }
        Ok(())
    }

    /// A command without an action moves alone. A vector takes every combination of its ports' enabled commands.
    fn find_choices(&mut self, meter: &mut Meter) -> Read<()> {
        self.choices.clear();
        self.choice_labels.clear();
        self.choice_rewards.clear();
        self.active_ports.drain(..).for_each(|port| self.enabled[port].clear());
        // A guard that fails to evaluate is an error only if its command's partners are enabled.
        let (mut work, mut doubts) = (0, Vec::new());
        for &priced in self.indices.iter().flat_map(|index| index.candidates(&self.expander.values)) {
            work += priced.guard_work;
            match (self.forgiving(priced.command.guard.holds(&self.expander.values)), priced.command.port) {
                (Ok(true), _) => {}
                (Ok(false), _) => continue,
                (Err(mistake), Some(port)) => doubts.push((port, mistake)),
                (Err(mistake), None) => return Err(mistake),
            }
            let Some(port) = priced.command.port else {
                self.choices.push([priced]);
                self.choice_labels.push(LabelId::TAU);
                self.choice_rewards.push(self.silent_rewards);
                continue;
            };
            self.active_ports.extend(self.enabled[port].is_empty().then_some(port));
            self.enabled[port].push(priced);
        }
        meter.pay(cost::EVALUATION, work / 4)?;
        for (ports, label, rewards) in self.active_ports.iter().flat_map(|&port| &self.vectors[port]) {
            meter.pay(cost::COMBINATION, ports.len())?;
            let count = ports.iter().fold(1usize, |count, &port| count.saturating_mul(self.enabled[port].len()));
            if let Some((_, mistake)) = doubts.iter().find(|(port, _)| count > 0 && ports.contains(port)) {
                return Err(mistake.clone());
            }
            meter.admit(0, count.saturating_mul(ports.len()).saturating_add(self.choices.items().len()))?;
            for mut combination in 0..count {
                meter.pay(cost::COMBINATION, ports.len())?;
                self.choices.push(ports.iter().map(|&port| {
                    let (commands, rest) = (&self.enabled[port], combination);
                    combination /= commands.len();
                    commands[rest % commands.len()]
                }));
                self.choice_labels.push(*label);
                self.choice_rewards.push(rewards);
            }
        }
        Ok(())
    }

    fn take(&mut self, choice: usize, factor: &Q, meter: &mut Meter) -> Read<()> {
        let (earlier, items) = (self.targets.len(), self.choice_rewards[choice]);
        let taken = self.expander.take(self.choices.get(choice), factor, &mut self.targets, meter);
        if !items.is_empty() {
            meter.pay(cost::EVALUATION, items.iter().map(RewardItem::work).sum::<usize>() / 4)?;
            let weight = self.targets[earlier..].iter().map(|(_, weight)| weight).sum();
            self.expander.earnings.add(items, &weight, &self.expander.values);
        }
        if taken.is_err() && !self.is_timed(choice) {
            self.targets = vec![(self.builder.current(), Q::ONE)];
        }
        self.forgiving(taken)
    }

    fn is_timed(&self, choice: usize) -> bool {
        self.choices.get(choice)[0].command.is_timed()
    }

    fn add_targets(&mut self, label: LabelId, earning: &Earning, meter: &Meter) -> Read<()> {
        let branch = |(state, weight)| Branch::new(state, self.builder.numbers.intern(weight));
        let branches: smallvec::SmallVec<[Branch; 8]> = self.targets.drain(..).map(branch).collect();
        self.builder.transition(label, branches);
        self.builder.earn(earning);
        Ok(self.builder.admit(self.expander.states.len(), meter)?)
    }

    /// Adds a transition for each action, and one race of all rates unless an action is urgent. False for a deadlock.
    fn add_transitions(&mut self, meter: &mut Meter) -> Read<bool> {
        let (mut has_action, mut is_urgent) = (false, false);
        for choice in 0..self.choices.len() {
            if !self.is_timed(choice) {
                let label = self.choice_labels[choice];
                self.take(choice, &Q::ONE, meter)?;
                let earning = self.expander.earnings.take();
                self.add_targets(label, &earning, meter)?;
                (has_action, is_urgent) = (true, is_urgent || label == LabelId::TAU || self.urgency == Urgency::All);
            }
        }
        for choice in 0..self.choices.len() {
            if !is_urgent && self.is_timed(choice) {
                self.take(choice, &Q::ONE, meter)?;
            }
        }
        let rates: Distribution = self.targets.drain(..).collect();
        self.builder.earning_race(&rates, &self.expander.earnings.take());
        Ok(has_action || !rates.is_empty())
    }

    /// Adds a DTMC's one transition: its choices mixed uniformly, or by their JANI rates. False for a deadlock.
    fn add_mixture(&mut self, meter: &mut Meter) -> Read<bool> {
        let Some(&(mut label)) = self.choice_labels.first() else { return Ok(false) };
        if self.choice_labels.iter().any(|&other| other != label) {
            let named = self.choice_labels.iter().position(|&label| label != LabelId::TAU);
            self.mixed = self.mixed.or(named.map(|choice| self.choices.get(choice)[0].command.place));
            self.lost.extend(&self.choice_labels);
            label = LabelId::TAU;
        }
        let share = Q::ratio(1, self.choices.len() as i64);
        for choice in 0..self.choices.len() {
            self.take(choice, &share, meter)?;
        }
        let mut earning = self.expander.earnings.take();
        if self.choices.items().iter().any(|priced| priced.command.is_timed()) {
            let total: Q = self.targets.iter().map(|(_, weight)| weight).sum();
            if total.is_zero() {
                return Ok(false);
            }
            self.targets.iter_mut().for_each(|(_, weight)| *weight = &*weight / &total);
            earning = earning.scaled(&total.inverse()).collect();
        }
        self.add_targets(label, &earning, meter).map(|()| true)
    }
}
