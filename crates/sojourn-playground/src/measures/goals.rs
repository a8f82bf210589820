//! What can be measured in some models, and which of that is meant.

use super::ClosedModel;
use serde::Serialize;
use sojourn_base::automaton::{Component, Distribution, STATE_LABEL_MARK, State, reward_in};
use sojourn_base::collections::{Interner, Set};
use sojourn_measures::Goal;
use tsify::Tsify;

/// At most this many goals of one kind are offered.
const MOST_GOALS: usize = 500;
const MOST_STATES: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum GoalKind {
    Action,
    /// The name of a rate in PRISM's language or JANI.
    Rate,
    Label,
    Reward,
    State,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Tsify)]
pub struct GoalView {
    pub(super) kind: GoalKind,
    /// What a request calls it: `@name` for a label or a state, `R{"name"}` for a reward, and otherwise its name.
    pub(super) key: String,
    pub(super) name: String,
}

impl GoalView {
    fn new(kind: GoalKind, name: &str) -> GoalView {
        let key = match kind {
            GoalKind::Action | GoalKind::Rate => name.into(),
            GoalKind::Label | GoalKind::State => format!("{STATE_LABEL_MARK}{name}"),
            GoalKind::Reward => format!("R{{\"{name}\"}}"),
        };
        GoalView { kind, key, name: name.into() }
    }

    pub(super) fn of(goal: &Goal) -> GoalView {
        GoalView::new(if goal.is_label() { GoalKind::Label } else { GoalKind::Action }, goal.name())
    }

    /// Whether it is a state, or a `label` or a reward. In a model without delays, those count steps.
    pub(super) fn is_annotation(&self, models: &[ClosedModel]) -> bool {
        matches!(self.kind, GoalKind::State | GoalKind::Reward)
            || models
                .iter()
                .any(|model| model.open.network.rewards().position(&self.key).is_some() && self.kind == GoalKind::Label)
    }
}

pub(super) struct Goals<'m> {
    models: &'m [ClosedModel],
    /// The actions and labels of each model, and of all.
    each: Vec<Interner<Goal>>,
    all: Interner<Goal>,
    /// The rewards, rates and states.
    others: Vec<GoalView>,
}

impl<'m> Goals<'m> {
    /// A reduction has other states than its model, and no names for its rates.
    pub fn new(models: &'m [ClosedModel], is_reduction: bool) -> Goals<'m> {
        let each: Vec<Interner<Goal>> = models.iter().map(actions_and_labels).collect();
        let is_lost = |goal: &Goal| models.iter().any(|model| model.open.lost_actions.contains(&goal.0));
        let all: Interner<Goal> = each.iter().flatten().filter(|goal| !is_lost(goal)).cloned().collect();
        let rewards = models.iter().flat_map(|model| model.open.network.rewards().proper_names());
        let mut others: Vec<_> = rewards.take(MOST_GOALS).map(|name| GoalView::new(GoalKind::Reward, name)).collect();
        if !is_reduction {
            let rates = models.iter().flat_map(|model| model.open.rate_names()).take(MOST_GOALS);
            others.extend(rates.map(|name| GoalView::new(GoalKind::Rate, name)));
            others.extend(models.iter().flat_map(state_names).map(|name| GoalView::new(GoalKind::State, &name)));
        }
        let mut keys: Set<String> = all.iter().map(|goal| goal.0.to_string()).collect();
        others.retain(|goal| keys.insert(goal.key.clone()));
        Goals { models, each, all, others }
    }

    pub fn offered(&self, chosen: &GoalView) -> Vec<GoalView> {
        let own = self.all.iter().take(MOST_GOALS).map(GoalView::of);
        Interner::from_iter(own.chain(self.others.iter().chain([chosen]).cloned())).into_iter().collect()
    }

    /// The goal with this key or this name.
    pub fn named(&self, wish: &str) -> Option<GoalView> {
        let name = reward_in(wish).unwrap_or(wish.trim_start_matches(STATE_LABEL_MARK));
        let has_state = |model: &ClosedModel| {
            let is_local = |it: &Component| it.automaton.states().any(|local| it.names.name(local) == name);
            model.open.has_state(name)
                || model.closed.network.components.iter().any(is_local)
                || model.automaton().states().any(|state| model.closed.name(state) == name)
        };
        let exact = self.others.iter().find(|goal| goal.key == wish).cloned();
        exact
            .or_else(|| Goal::named(wish, &self.all).ok().as_ref().map(GoalView::of))
            .or_else(|| self.others.iter().find(|goal| goal.name == wish).cloned())
            .or_else(|| self.models.iter().any(has_state).then(|| GoalView::new(GoalKind::State, name)))
    }

    /// An action or a label. In order of priority: all models have it, it takes time to reach, it is an action, it is
    /// last. Without any, it is the first reward, or else the last state of the first model.
    pub fn telling(&self) -> Option<GoalView> {
        let instant: Interner<Goal> = self.models.iter().flat_map(instant_goals).collect();
        let merit =
            |&goal: &&Goal| (self.each.iter().all(|own| own.contains(goal)), !instant.contains(goal), !goal.is_label());
        let last_state = || {
            let key = GoalView::new(GoalKind::State, &state_names(&self.models[0]).pop()?).key;
            self.others.iter().find(|goal| goal.key == key)
        };
        let reward = self.others.iter().find(|goal| goal.kind == GoalKind::Reward);
        self.all.iter().max_by_key(merit).map(GoalView::of).or_else(|| reward.or_else(last_state).cloned())
    }
}

/// In the order in which exploration meets them. The second action with the same stem brings the goal that covers them all.
fn actions_and_labels(model: &ClosedModel) -> Interner<Goal> {
    let closed = model.automaton();
    let labels: Interner<_> = closed.all_transitions().map(|transition| closed.label_id(transition)).collect();
    let (mut goals, mut stems) = (Interner::default(), Set::default());
    for goal in labels.into_iter().filter_map(|label| Goal::of(&closed.labels[label])) {
        let covering = goal.with_any_data().filter(|covering| !stems.insert(covering.clone()));
        goals.extend([goal].into_iter().chain(covering));
    }
    goals
}

/// The first states of the components that have a definition. Without any, the first states of the whole.
fn state_names(model: &ClosedModel) -> Vec<String> {
    let own = |it: &'_ Component| Vec::from_iter(it.automaton.states().take(MOST_GOALS).map(|own| it.names.name(own)));
    let locals = model.open.network.components.iter().take(MOST_STATES).flat_map(own);
    let defined: Interner<String> = locals.filter(|name| model.open.has_state(name)).collect();
    match defined.is_empty() {
        true => model.automaton().states().take(MOST_STATES).map(|state| model.closed.name(state)).collect(),
        false => defined.into_iter().take(MOST_STATES).collect(),
    }
}

/// The goals that a run can reach before any time has passed.
fn instant_goals(model: &ClosedModel) -> Interner<Goal> {
    let closed = model.automaton();
    let mut found: Interner<State> = closed.initial.iter().flat_map(Distribution::keys).collect();
    let (mut goals, mut done) = (Interner::default(), 0);
    while let Some(&state) = found.get_index(done) {
        for transition in closed.transitions(state).filter(|&transition| !closed.label(transition).is_timed()) {
            let goal = Goal::of(closed.label(transition));
            goals.extend(goal.as_ref().and_then(Goal::with_any_data).into_iter().chain(goal));
            found.extend(closed.successors(transition));
        }
        done += 1;
    }
    goals
}
