//! A parallel composition that remembers its sequential components, which `eds` needs.

use super::{
    Actions, Automaton, Builder, Distribution, Label, Name, Names, Prices, Reduction, Relabelling, Rest,
    STATE_LABEL_MARK, State, StateMap,
};
use crate::budget::Work;
use crate::text::Place;
use std::rc::Rc;

#[derive(Clone)]
pub struct Component {
    pub automaton: Rc<Automaton>,
    pub names: Rc<dyn Names>,
}

/// A node of a network's shape, which is its expression tree in postfix order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ShapeNode {
    /// The next component.
    Component,
    /// The composition of the last `operands` networks. It is associative for one synchronisation set.
    Parallel { sync: Actions, operands: usize },
    /// The last network, with some of its actions renamed or blocked.
    Relabel(Relabelling),
}

#[derive(Clone)]
pub struct Network {
    pub shape: Vec<ShapeNode>,
    pub components: Vec<Component>,
    /// The actions of an outermost `hide` whose product was too large to flatten. Only `eds` needs it flattened.
    pub hidden: Actions,
    pub state_labels: StateLabels,
    /// The rewards that a text puts on actions. The product adds them to what its transitions earn.
    pub prices: Prices,
}

/// How a relation treats the state labels of a network.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum StateLabels {
    /// Actions that a state offers, like any other.
    #[default]
    Offers,
    /// Atomic propositions, as in a model checker. It is enough that one side of a comparison asks for this.
    Facts,
    /// Facts, and the network has further transitions that show how they change.
    Marked,
}

impl Component {
    pub fn new(automaton: Automaton, names: impl Names + 'static) -> Component {
        Component { automaton: Rc::new(automaton), names: Rc::new(names) }
    }

    /// The component whose state `i` is this one's state `origins[i]`, and is named like it.
    pub fn renumbered(&self, automaton: Automaton, origins: Vec<State>) -> Component {
        self.successor(automaton, origins.into_iter().map(Some).collect())
    }

    fn successor(&self, automaton: Automaton, origins: Vec<Option<State>>) -> Component {
        Component::new(automaton, Renumbered { names: Rc::clone(&self.names), origins })
    }

    /// This component with one new initial state, from which the action `start` leads to each old one. Where state
    /// labels are facts, the new state gets its own label, so that the old states' labels count from the start.
    pub fn rooted(&self, state_labels: StateLabels) -> Component {
        let mut builder = Builder::default();
        builder.rewards.names = Rc::clone(&self.automaton.rewards.names);
        builder.append(&self.automaton, Rest::NoLoops);
        let (root, start) = (builder.current(), builder.labels.intern(Label::Action(START.into())));
        for initial in &self.automaton.initial {
            builder.transition_to(start, initial);
        }
        if state_labels == StateLabels::Facts {
            let label = builder.labels.intern(Label::Action(format!("{STATE_LABEL_MARK}not started").into()));
            builder.sure_transition(label, root);
        }
        builder.end_state();
        Component::new(builder.finish(vec![Distribution::unit(root)]), Rooted { names: Rc::clone(&self.names), root })
    }

    /// The reduced component and the map. A new state is named after the first of its old states that has the most
    /// state labels, since a name such as `x=0` must not belie a label such as `x=1`.
    pub fn reduced(&self, Reduction { automaton, map }: Reduction) -> (Component, StateMap) {
        let before = &*self.automaton;
        let (mut origins, mut most_labels) = (vec![None; automaton.len()], vec![0; automaton.len()]);
        // A vanishing initial state is kept in the reduction, though `map` does not lead to it.
        for (old, new) in before.starts_beside(&automaton) {
            origins[new] = Some(old);
        }
        for old in before.states().rev() {
            let labels = before.state_labels(old).count();
            if let Some(new) = map.point(old).filter(|&new| labels >= most_labels[new]) {
                (origins[new], most_labels[new]) = (Some(old), labels);
            }
        }
        (self.successor(automaton, origins), map)
    }
}

impl Network {
    pub fn sequential(component: Component) -> Network {
        Network {
            shape: vec![ShapeNode::Component],
            components: vec![component],
            hidden: Actions::default(),
            state_labels: StateLabels::Offers,
            prices: Prices::default(),
        }
    }

    pub fn parallel(mut self, sync: Actions, mut right: Network) -> Network {
        let mut operands = 0;
        for side in [&mut self, &mut right] {
            operands += match side.shape.last() {
                Some(&ShapeNode::Parallel { sync: ref inner, operands }) if *inner == sync => {
                    side.shape.pop();
                    operands
                }
                _ => 1,
            };
        }
        self.shape.extend(right.shape.into_iter().chain([ShapeNode::Parallel { sync, operands }]));
        self.components.extend(right.components);
        self
    }

    /// The one component, if this is no proper network.
    pub fn as_sequential(&self) -> Option<&Component> {
        self.components.first().filter(|_| self.shape.len() == 1)
    }

    pub fn automata(&self) -> impl Iterator<Item = &Automaton> {
        self.components.iter().map(|component| &*component.automaton)
    }

    /// Whether it knows a state label, even one that holds nowhere.
    pub fn has_state_labels(&self) -> bool {
        self.automata().flat_map(|automaton| automaton.labels.iter()).any(|label| label.state_label().is_some())
    }

    /// Whether it has a state label or a reward, in any form.
    pub fn has_facts(&self) -> bool {
        self.has_state_labels() || !self.rewards().is_empty()
    }

    /// Writes the values of the variables in a global state into their slots.
    pub fn assign(&self, tuple: &mut dyn Iterator<Item = State>, slots: &mut [i64]) {
        for (component, local) in self.components.iter().zip(tuple) {
            component.names.assign(local, slots);
        }
    }

    /// Whether a component has a rate or a fixed delay.
    pub fn has_time(&self) -> bool {
        self.automata().any(|automaton| automaton.uses(Label::is_timed))
    }

    /// Whether it has neither time nor labels as facts, so that `timed` is Milner's weak bisimilarity on it.
    pub fn is_milners(&self) -> bool {
        !self.has_time() && self.state_labels == StateLabels::Offers
    }

    /// Whether `eds` could tell the network from its flattened product.
    pub fn minds_components(&self) -> bool {
        self.has_time() && self.state_labels == StateLabels::Offers
    }

    /// A bound on the states of the product.
    pub fn most_states(&self) -> usize {
        self.automata().fold(1, |most, automaton| automaton.len().saturating_mul(most))
    }

    /// The actions that some operator synchronises on, blocks or renames. A component cannot take those as it pleases.
    pub fn held_actions(&self) -> impl Iterator<Item = &Name> {
        let sets = self.shape.iter().filter_map(|node| match node {
            ShapeNode::Component => None,
            ShapeNode::Parallel { sync, .. } => Some(sync),
            ShapeNode::Relabel(relabelling) => Some(&relabelling.sources),
        });
        sets.flat_map(Actions::iter)
    }

    /// Computes a value for each component from its position, and combines them along the shape.
    pub fn fold<T>(
        &self,
        mut component: impl FnMut(usize) -> T,
        mut parallel: impl FnMut(&Actions, Vec<T>) -> T,
        mut relabel: impl FnMut(&Relabelling, T) -> T,
    ) -> T {
        let (mut values, mut seen) = (Vec::new(), 0);
        for node in &self.shape {
            let value = match node {
                ShapeNode::Component => {
                    seen += 1;
                    component(seen - 1)
                }
                ShapeNode::Parallel { sync, operands } => parallel(sync, values.split_off(values.len() - operands)),
                ShapeNode::Relabel(relabelling) => relabel(relabelling, values.pop().expect("it has an operand")),
            };
            values.push(value);
        }
        values.pop().expect("a network has a component")
    }

    /// For each position, the first position that has the same automaton.
    pub fn first_copies(&self) -> Vec<usize> {
        let first = |copy: &Component| self.components.iter().position(|c| Rc::ptr_eq(&c.automaton, &copy.automaton));
        self.components.iter().filter_map(first).collect()
    }

    /// Replaces each component, calling `replace` once for all copies of it.
    pub fn map_components(&self, mut replace: impl FnMut(&Component) -> Work<Component>) -> Work<Network> {
        let mut components: Vec<Component> = Vec::new();
        for (position, first) in self.first_copies().into_iter().enumerate() {
            let component =
                if first < position { components[first].clone() } else { replace(&self.components[first])? };
            components.push(component);
        }
        Ok(Network {
            shape: self.shape.clone(),
            components,
            hidden: self.hidden.clone(),
            state_labels: self.state_labels,
            prices: Rc::clone(&self.prices),
        })
    }

    /// The sets of positions that can be permuted at will: copies of one automaton under one operator.
    pub fn symmetries(&self) -> Vec<Vec<usize>> {
        let (first, mut groups) = (self.first_copies(), Vec::new());
        let parallel = |_: &Actions, operands: Vec<Option<usize>>| {
            let mut siblings: Vec<usize> = operands.into_iter().flatten().collect();
            while let Some(&head) = siblings.first() {
                let (copies, others): (Vec<usize>, _) = siblings.iter().partition(|&&at| first[at] == first[head]);
                groups.extend((copies.len() > 1).then_some(copies));
                siblings = others;
            }
            None
        };
        self.fold(Some, parallel, |_, _| None);
        groups
    }

    /// The name of a global state.
    pub fn name(&self, tuple: &[State]) -> String {
        joint_name(self.components.iter().zip(tuple).map(|(component, &local)| component.names.name(local)))
    }

    /// Whether a component has a delay in this global state, or would have but for maximal progress.
    pub fn writes_delay(&self, tuple: &[State]) -> bool {
        let mut locals = self.components.iter().zip(tuple);
        locals.any(|(it, &local)| it.automaton.timed_transition(local).is_some() || it.names.writes_delay(local))
    }

    pub fn places(&self, tuple: &[State]) -> Vec<Place> {
        self.components.iter().zip(tuple).flat_map(|(component, &local)| component.names.places(local)).collect()
    }
}

pub(super) fn joint_name(parts: impl Iterator<Item = String>) -> String {
    match &parts.collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        parts => format!("({})", parts.join(", ")),
    }
}

/// The action, and the state, that come before several initial states.
const START: &str = "start";

struct Rooted {
    names: Rc<dyn Names>,
    root: State,
}

impl Names for Rooted {
    fn name(&self, state: State) -> String {
        if state == self.root { START.into() } else { self.names.name(state) }
    }
}

struct Renumbered {
    names: Rc<dyn Names>,
    /// `None` for what is left of a delay once a part of it has moved into the one before.
    origins: Vec<Option<State>>,
}

impl Names for Renumbered {
    fn name(&self, state: State) -> String {
        self.origins[state].map_or_else(|| "rest of a delay".into(), |origin| self.names.name(origin))
    }

    fn title(&self) -> Option<&str> {
        self.names.title()
    }

    fn places(&self, state: State) -> Vec<Place> {
        self.origins[state].map_or_else(Vec::new, |origin| self.names.places(origin))
    }
}
