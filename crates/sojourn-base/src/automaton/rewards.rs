//! Reward structures: what the states and transitions of an automaton earn.

use super::{Actions, Automaton, Builder, Component, Label, Name, Network, STATE_LABEL_MARK, State, Transition};
use crate::budget::{Meter, Work};
use crate::collections::{Interner, Map, index_type};
use crate::number::{Q, Vector};
use std::rc::Rc;

/// An amount for each reward, by its position in [`Rewards::names`].
pub type Earning = Vector<usize>;

/// What each action earns when a network takes it, however many components take part.
pub type Prices = Rc<Map<Name, Earning>>;

/// The name of a reward that its file leaves without one.
pub const UNNAMED_REWARD: &str = "reward";

/// The name in `R{"name"}`, which is how a list of labels picks a reward whose name a label has too.
pub fn reward_in(wish: &str) -> Option<&str> {
    Some(wish.trim().strip_prefix("R{")?.strip_suffix('}')?.trim_matches(['"', '“', '”']))
}

index_type! {
    /// An earning of one [`Rewards`]. The default earns nothing.
    EarningId
}

/// A state earns for each unit of time, and a transition each time that it is taken. Where that depends on the branch,
/// as in a race, it is the expected amount. No relation looks at this table.
#[derive(Clone, Debug, Default)]
pub struct Rewards {
    /// All components of a model have the same. A name such as `@full` is a `label` of a `.soj` text, which holds in the
    /// states that earn some of it. It stays out of sight here until [`Network::published`] makes it a loop.
    pub names: Rc<[Name]>,
    /// Entry i has the id i + 1.
    earnings: Interner<Earning>,
    nothing: Earning,
    /// Both may end early. The rest earn nothing.
    of_states: Vec<EarningId>,
    of_transitions: Vec<EarningId>,
}

fn set(ids: &mut Vec<EarningId>, at: usize, id: EarningId) {
    if id != EarningId::default() {
        ids.resize(at, EarningId::default());
        ids.push(id);
    }
}

impl Rewards {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| **own == *name)
    }

    /// The names of the rewards that are no labels.
    pub fn proper_names(&self) -> impl Iterator<Item = &Name> {
        self.names.iter().filter(|name| !name.starts_with(STATE_LABEL_MARK))
    }

    pub fn of_state(&self, state: State) -> &Earning {
        self.get(self.of_states.get(state.index()))
    }

    pub fn of_transition(&self, transition: Transition) -> &Earning {
        self.get(self.of_transitions.get(transition.index()))
    }

    fn get(&self, id: Option<&EarningId>) -> &Earning {
        id.and_then(|id| id.index().checked_sub(1)).map_or(&self.nothing, |at| &self.earnings[at])
    }

    pub(super) fn intern(&mut self, earning: &Earning) -> EarningId {
        if earning.is_empty() {
            return EarningId::default();
        }
        let known = self.earnings.get_index_of(earning);
        EarningId::new(1 + known.unwrap_or_else(|| self.earnings.insert_full(earning.clone()).0))
    }

    /// States and transitions get their earnings in order, and at most once.
    pub(super) fn set_state(&mut self, state: State, id: EarningId) {
        set(&mut self.of_states, state.index(), id);
    }

    pub(super) fn set_transition(&mut self, transition: Transition, id: EarningId) {
        set(&mut self.of_transitions, transition.index(), id);
    }
}

impl Automaton {
    /// The same states, with these `names` in the table of rewards. A label that joins the table was a loop. One that
    /// leaves it becomes a loop if `shows_labels`.
    fn with_rewards(&self, names: &Rc<[Name]>, shows_labels: bool) -> Automaton {
        let (old, mut builder) = (&self.rewards, Builder::default());
        (builder.numbers, builder.rewards.names) = (self.numbers.clone(), Rc::clone(names));
        let positions: Vec<_> = old.names.iter().map(|name| builder.rewards.position(name)).collect();
        let mut become_of = |label: &Label| match label.state_label().and(label.action()) {
            Some(name) if old.position(name).is_none() && names.contains(name) => Err(builder.rewards.position(name)),
            _ => Ok(builder.labels.intern(label.clone())),
        };
        let labels: Vec<_> = self.labels.iter().map(&mut become_of).collect();
        let as_loop = |name: &Name| {
            (shows_labels && name.starts_with(STATE_LABEL_MARK))
                .then(|| builder.labels.intern(Label::Action(name.clone())))
        };
        let loops: Vec<_> = old.names.iter().map(as_loop).collect();
        for state in self.states() {
            let mut own = moved(old.of_state(state), &positions).to_vec();
            for transition in self.transitions(state) {
                match labels[self.label_id(transition)] {
                    Ok(label) => {
                        builder.transition(label, self.branches(transition).iter().copied());
                        builder.earn(&moved(old.of_transition(transition), &positions));
                    }
                    Err(position) => own.extend(position.map(|at| (at, Q::ONE))),
                }
            }
            for label in old.of_state(state).keys().filter_map(|at| loops[at]) {
                builder.sure_transition(label, state);
            }
            builder.earn_in_state(&own.into_iter().collect());
            builder.end_state();
        }
        builder.finish(self.initial.clone())
    }
}

/// The earning in a table that has the old rewards at these `positions`.
fn moved(earning: &Earning, positions: &[Option<usize>]) -> Earning {
    earning.iter().filter_map(|(at, amount)| Some((positions[*at]?, amount.clone()))).collect()
}

impl Network {
    pub fn rewards(&self) -> &Rewards {
        &self.components[0].automaton.rewards
    }

    /// What the components earn together in a global state.
    pub fn earning_in(&self, tuple: &[State]) -> Earning {
        self.automata().zip(tuple).flat_map(|(own, &local)| own.rewards.of_state(local).iter().cloned()).collect()
    }

    /// Whether it has a reward that is no label.
    pub fn has_rewards(&self) -> bool {
        self.rewards().proper_names().next().is_some()
    }

    /// The network with just the labels of its text, and the rewards, whose names are `kept`.
    pub fn keeping_rewards(&self, kept: &dyn Fn(&str) -> bool) -> Work<Network> {
        self.with_rewards(self.rewards().names.iter().filter(|name| kept(name)).cloned().collect(), false)
    }

    /// The network in which the labels of its text are loops, like those of another tool's file.
    pub fn with_label_loops(&self) -> Work<Network> {
        self.with_rewards(self.rewards().proper_names().cloned().collect(), true)
    }

    /// Undoes [`Network::with_label_loops`] of the network `before`, from which this one was made.
    pub fn with_labels_as_in(&self, before: &Network) -> Work<Network> {
        self.with_rewards(Rc::clone(&before.rewards().names), false)
    }

    fn with_rewards(&self, names: Rc<[Name]>, shows_labels: bool) -> Work<Network> {
        if names == self.rewards().names {
            return Ok(self.clone());
        }
        let positions: Vec<_> =
            self.rewards().names.iter().map(|old| names.iter().position(|new| new == old)).collect();
        let prices = self.prices.iter().map(|(action, price)| (action.clone(), moved(price, &positions)));
        let prices = Rc::new(prices.filter(|(_, price)| !price.is_empty()).collect());
        let each = |it: &Component| Ok(it.holding(it.automaton.with_rewards(&names, shows_labels)));
        Ok(Network { prices, ..self.map_components(each)? })
    }

    /// The network as another tool's file has it: its labels are loops, and with rewards it is one automaton.
    pub fn published(&self, meter: &mut Meter) -> Work<Network> {
        let shown = self.with_label_loops()?;
        if !shown.has_rewards() {
            return Ok(shown);
        }
        let open = Network { hidden: Actions::default(), ..shown };
        Ok(Network { state_labels: self.state_labels, ..Network::sequential(open.flatten(&self.hidden, meter)?) })
    }
}

impl Component {
    /// The component of another automaton with the same states.
    pub fn holding(&self, automaton: Automaton) -> Component {
        Component { automaton: Rc::new(automaton), names: Rc::clone(&self.names) }
    }
}
