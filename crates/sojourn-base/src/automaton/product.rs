//! The product of a network, explored state by state.

use super::{
    Actions, Automaton, Branch, Builder, Distribution, Earning, FreeTransitions, Label, LabelId, Network, ShapeNode,
    State, Tag, Transition, Tuples,
};
use crate::budget::{Cost, Meter, Work, cost};
use crate::number::{NumberId, Q, Translation};
use smallvec::{SmallVec, smallvec};

/// An action transition of the network: its label, and the local transitions in it, each with its component.
#[derive(Clone)]
struct JointTransition {
    label: LabelId,
    parts: SmallVec<[(u32, Transition); 2]>,
}

/// One component, with its labels and numbers translated into the product's.
struct ProductComponent<'n> {
    automaton: &'n Automaton,
    labels: Vec<LabelId>,
    numbers: Translation,
}

/// A node of the network's shape, with a table of what it does to each label.
enum ProductNode {
    Component,
    /// `synchronised` is empty for a pure interleaving.
    Parallel {
        synchronised: Vec<bool>,
        operands: usize,
    },
    /// `None` for a label that is blocked.
    Relabel(Vec<Option<LabelId>>),
}

/// **Definition 2.2, parallel composition.** An action of the synchronisation set is taken by all operands together,
/// and their targets multiply. Any other action is taken by one, while the rest stand still. The rates of all
/// components race, unless one of them has a `tau`. Rewards add up.
///
/// This is a product under construction. [`Product::complete`] builds all of it. Eds, which has spans in place of
/// some delays, goes from state to state with [`Product::advance`] and adds the transitions itself.
pub struct Product<'n> {
    pub builder: Builder,
    /// The global state being expanded: a local state for each component.
    pub here: Vec<State>,
    /// The tag of `here`.
    pub tag: Tag,
    state_cost: Cost,
    network: &'n Network,
    parts: Vec<ProductComponent<'n>>,
    nodes: Vec<ProductNode>,
    hidden: Vec<bool>,
    /// Whether every action keeps time from passing, as `tau` does.
    is_closed: bool,
    symmetries: Vec<Vec<usize>>,
    tuples: Tuples,
    pub initial: Vec<Distribution>,
    there: Vec<State>,
    transitions: Vec<JointTransition>,
}

impl<'n> Product<'n> {
    pub fn new(network: &'n Network) -> Self {
        let mut builder = Builder::default();
        let part = |automaton: &'n Automaton| ProductComponent {
            automaton,
            labels: builder.labels.adopt(&automaton.labels),
            numbers: builder.numbers.adopt(&automaton.numbers),
        };
        let parts: Vec<ProductComponent> = network.automata().map(part).collect();
        builder.rewards.names = network.rewards().names.clone();
        Product {
            nodes: nodes(network, &mut builder),
            hidden: members(&builder, &network.hidden),
            is_closed: false,
            symmetries: Vec::new(),
            tuples: Tuples::new(network.automata().map(Automaton::len), 1),
            here: vec![State(0); parts.len()],
            tag: Tag::NONE,
            state_cost: cost::GLOBAL_STATE,
            initial: Vec::new(),
            there: Vec::new(),
            transitions: Vec::new(),
            builder,
            network,
            parts,
        }
    }

    /// Makes room for `count` tags, [`Tag::NONE`] included.
    pub fn with_tags(mut self, count: usize) -> Self {
        self.tuples = Tuples::new(self.network.automata().map(Automaton::len), count);
        self.state_cost = cost::TAGGED_STATE;
        self
    }

    pub fn hiding(mut self, actions: &Actions) -> Self {
        self.hidden = members(&self.builder, actions);
        self
    }

    /// The *closed* model, which waits for no partner: a state with any action lets no time pass. A state label is no
    /// action.
    pub fn closed(mut self) -> Self {
        self.is_closed = true;
        self
    }

    /// Symmetry reduction: global states count as one if they differ only in the order of interchangeable components.
    /// Every relation identifies such states, but they lose their names.
    pub fn up_to_symmetry(mut self) -> Self {
        self.symmetries = self.network.symmetries();
        self
    }

    /// Adds the initial states. Only a network of one component may have several, or an initial distribution.
    pub fn start(&mut self) {
        for (position, part) in self.parts.iter().enumerate() {
            self.here[position] = part.automaton.root().unwrap_or_default();
        }
        for start in &self.parts[0].automaton.initial {
            let start = start.iter().map(|(local, weight)| (self.neighbour(&[(0, *local)]), weight.clone())).collect();
            self.initial.push(start);
        }
    }

    /// Adds a global state, to be expanded in its turn.
    pub fn add(&mut self, tuple: &[State], tag: Tag) -> State {
        self.tuples.intern(tuple, tag)
    }

    pub fn found(&self) -> usize {
        self.tuples.len()
    }

    /// Moves `here` to the next state that has no transitions yet. False if there is none.
    pub fn advance(&mut self) -> bool {
        let next = self.builder.current();
        let more = next.index() < self.tuples.len();
        if more {
            self.here.clear();
            self.here.extend(self.tuples.get(next));
            self.tag = self.tuples.tag(next);
        }
        more
    }

    /// The global state that differs from `here` in these positions, and has no tag.
    pub fn neighbour(&mut self, changes: &[(usize, State)]) -> State {
        self.tagged_neighbour(changes, Tag::NONE)
    }

    pub fn tagged_neighbour(&mut self, changes: &[(usize, State)], tag: Tag) -> State {
        self.there.clone_from(&self.here);
        for &(position, local) in changes {
            self.there[position] = local;
        }
        // A tag may refer to a component by its position, so such a state keeps its order.
        if tag == Tag::NONE {
            for group in &self.symmetries {
                let mut locals: SmallVec<[u32; 16]> = group.iter().map(|&position| self.there[position].0).collect();
                locals.sort_unstable();
                for (&position, local) in group.iter().zip(locals) {
                    self.there[position] = State(local);
                }
            }
        }
        self.tuples.intern(&self.there, tag)
    }

    /// Adds one component's transition as it is, while the others stand still.
    pub fn add_local_transition(&mut self, position: usize, transition: Transition, meter: &mut Meter) -> Work<()> {
        let label = self.parts[position].labels[self.parts[position].automaton.label_id(transition)];
        self.add_joint_transition(&JointTransition { label, parts: smallvec![(position as u32, transition)] }, meter)
    }

    /// Adds the action transitions of `here`, and says whether one of them keeps time from passing.
    pub fn add_actions(&mut self, meter: &mut Meter) -> Work<bool> {
        let mut transitions = std::mem::take(&mut self.transitions);
        self.collect_transitions(&mut transitions, meter)?;
        let mut is_urgent = false;
        for mut action in transitions.drain(..) {
            let earning = self.earning(&action);
            if self.hidden[action.label] {
                action.label = LabelId::TAU;
            }
            is_urgent |= action.label == LabelId::TAU || self.is_closed && !self.is_state_label(&action);
            self.add_joint_transition(&action, meter)?;
            self.builder.earn(&earning);
        }
        self.transitions = transitions;
        Ok(is_urgent)
    }

    /// What the local transitions earn together, and the price of their action.
    fn earning(&self, action: &JointTransition) -> Earning {
        if self.builder.rewards.is_empty() {
            return Earning::default();
        }
        let own = action.parts.iter().map(|&(at, it)| self.parts[at as usize].automaton.rewards.of_transition(it));
        let price = self.builder.labels[action.label].action().and_then(|name| self.network.prices.get(name));
        own.chain(price).flat_map(|earning| earning.iter().cloned()).collect()
    }

    fn is_state_label(&self, action: &JointTransition) -> bool {
        action.parts.iter().all(|&(at, transition)| {
            self.parts[at as usize].automaton.state_label_of(self.here[at as usize], transition).is_some()
        })
    }

    fn collect_transitions(&self, transitions: &mut Vec<JointTransition>, meter: &mut Meter) -> Work<()> {
        // Where each operand's transitions start in `transitions`.
        let mut starts: SmallVec<[usize; 16]> = SmallVec::new();
        let mut position = 0;
        for node in &self.nodes {
            match node {
                ProductNode::Component => {
                    let ProductComponent { automaton, labels, .. } = &self.parts[position];
                    starts.push(transitions.len());
                    let actions =
                        automaton.transitions(self.here[position]).filter(|&s| !automaton.label(s).is_timed());
                    transitions.extend(actions.map(|transition| JointTransition {
                        label: labels[automaton.label_id(transition)],
                        parts: smallvec![(position as u32, transition)],
                    }));
                    position += 1;
                }
                ProductNode::Relabel(images) => {
                    for action in transitions.split_off(starts[starts.len() - 1]) {
                        transitions.extend(images[action.label].map(|label| JointTransition { label, ..action }));
                    }
                }
                ProductNode::Parallel { synchronised, operands } => {
                    let first = starts.len() - operands;
                    if !synchronised.is_empty() {
                        synchronise(transitions, &starts[first..], synchronised, meter)?;
                    }
                    starts.truncate(first + 1);
                }
            }
        }
        Ok(())
    }

    fn add_joint_transition(&mut self, action: &JointTransition, meter: &mut Meter) -> Work<()> {
        if let [(position, transition)] = action.parts[..]
            && let Some(local) = self.parts[position as usize].automaton.sure_target(transition)
        {
            let target = self.neighbour(&[(position as usize, local)]);
            self.builder.sure_transition(action.label, target);
            meter.pay(self.state_cost, self.here.len())?;
            return self.builder.admit(self.found(), meter);
        }
        let local: SmallVec<[&[Branch]; 4]> = action
            .parts
            .iter()
            .map(|&(at, transition)| self.parts[at as usize].automaton.branches(transition))
            .collect();
        let count = local.iter().fold(1usize, |count, branches| count.saturating_mul(branches.len()));
        meter.admit(0, count)?;
        let mut branches: SmallVec<[Branch; 4]> = SmallVec::new();
        for mut combination in 0..count {
            let (mut changes, mut weight) = (SmallVec::<[(usize, State); 4]>::new(), NumberId::ONE);
            for (&(position, _), choices) in action.parts.iter().zip(&local) {
                let branch = choices[if choices.len() == 1 { 0 } else { combination % choices.len() }];
                if choices.len() > 1 {
                    combination /= choices.len();
                    let (numbers, factor) =
                        (&mut self.builder.numbers, self.parts[position as usize].numbers.number(branch.weight));
                    weight = if weight == NumberId::ONE {
                        factor
                    } else {
                        numbers.intern(&numbers[weight] * &numbers[factor])
                    };
                }
                changes.push((position as usize, branch.state));
            }
            branches.push(Branch::new(self.neighbour(&changes), weight));
            meter.pay(self.state_cost, self.here.len())?;
            self.builder.admit(self.found(), meter)?;
        }
        self.builder.transition(action.label, branches);
        Ok(())
    }

    /// Adds the timed transition of `here`: the race of all components, or the fixed delay of a lone one.
    fn add_time(&mut self, meter: &mut Meter) -> Work<()> {
        let (mut rates, mut flow) = (SmallVec::<[(State, Q); 8]>::new(), Vec::new());
        for position in 0..self.parts.len() {
            let automaton = self.parts[position].automaton;
            let Some(transition) = automaton.timed_transition(self.here[position]) else { continue };
            let Label::Rate(rate) = automaton.label(transition) else {
                self.add_local_transition(position, transition, meter)?;
                self.builder.earn(automaton.rewards.of_transition(transition));
                return Ok(());
            };
            flow.extend(automaton.rewards.of_transition(transition).scaled(rate));
            for (local, weight) in automaton.weighted_successors(transition) {
                rates.push((self.neighbour(&[(position, local)]), rate * weight));
            }
        }
        meter.pay(cost::GLOBAL_STATE, rates.len() * self.here.len())?;
        self.builder.earning_race(&rates.into_iter().collect(), &flow.into_iter().collect());
        Ok(())
    }

    /// Adds all transitions of `here`, with maximal progress, and ends the state.
    pub fn expand(&mut self, meter: &mut Meter) -> Work<()> {
        if !self.add_actions(meter)? {
            self.add_time(meter)?;
        }
        if !self.builder.rewards.is_empty() {
            self.builder.earn_in_state(&self.network.earning_in(&self.here));
        }
        self.end_state(meter)
    }

    /// The transitions of any state that has been found, for a search that picks its own way and builds no automaton.
    pub fn transitions_of(&mut self, state: State, meter: &mut Meter) -> Work<Vec<(Label, Distribution)>> {
        self.here = self.tuple(state);
        let added = self.add_actions(meter).and_then(|is_urgent| if is_urgent { Ok(()) } else { self.add_time(meter) });
        let transitions = self.builder.take_open_transitions();
        added.map(|()| transitions)
    }

    pub fn tuple(&self, state: State) -> Vec<State> {
        self.tuples.get(state).collect()
    }

    pub fn end_state(&mut self, meter: &mut Meter) -> Work<()> {
        self.builder.end_state_within(self.tuples.len(), meter)
    }

    /// Refuses a product that is sure to outgrow the limit on states.
    pub fn admit(&self, free: FreeTransitions, meter: &Meter) -> Work<()> {
        meter
            .admit(self.network.most_states(), 0)
            .or_else(|_| meter.admit(self.network.fewest_states(&self.symmetries, free), 0))
    }

    /// Expands all states.
    pub fn complete(mut self, meter: &mut Meter) -> Work<(Automaton, Tuples)> {
        let is_urgent =
            self.is_closed || self.hidden.contains(&true) || self.network.automata().any(Automaton::has_any_tau);
        self.admit(if is_urgent { FreeTransitions::Actions } else { FreeTransitions::ActionsAndRates }, meter)?;
        self.explore(usize::MAX, meter)?;
        Ok(self.finish())
    }

    /// Expands states until `most` have their transitions, and says whether that was all of them.
    pub fn explore(&mut self, most: usize, meter: &mut Meter) -> Work<bool> {
        while self.advance() {
            if self.builder.current().index() >= most {
                return Ok(false);
            }
            self.expand(meter)?;
        }
        Ok(true)
    }

    /// The automaton, in which states that were not expanded have no transitions, and each state's tuple.
    pub fn finish(mut self) -> (Automaton, Tuples) {
        while self.builder.current().index() < self.tuples.len() {
            self.builder.end_state();
        }
        (self.builder.finish(self.initial), self.tuples)
    }
}

/// The tables of a network's shape. The names that it gives to actions join the builder's labels.
fn nodes(network: &Network, builder: &mut Builder) -> Vec<ProductNode> {
    for name in network.new_names() {
        builder.labels.intern(Label::Action(name.clone()));
    }
    let node = |node: &ShapeNode| match node {
        ShapeNode::Component => ProductNode::Component,
        ShapeNode::Parallel { sync, operands } => {
            let synchronised = if sync.is_empty() { Vec::new() } else { members(builder, sync) };
            ProductNode::Parallel { synchronised, operands: *operands }
        }
        ShapeNode::Relabel(relabelling) => {
            let image = |label: &Label| match label {
                Label::Action(name) => builder.labels.find(&Label::Action(relabelling.image(name)?.clone())),
                other => builder.labels.find(other),
            };
            ProductNode::Relabel(builder.labels.iter().map(image).collect())
        }
    };
    network.shape.iter().map(node).collect()
}

fn members(builder: &Builder, set: &Actions) -> Vec<bool> {
    builder.labels.iter().map(|label| set.contains(label)).collect()
}

/// Replaces the operands' transitions with a `synchronised` label by joint ones in which all operands take part.
fn synchronise(
    transitions: &mut Vec<JointTransition>,
    starts: &[usize],
    synchronised: &[bool],
    meter: &mut Meter,
) -> Work<()> {
    let operand = |i: usize| &transitions[starts[i]..starts.get(i + 1).copied().unwrap_or(transitions.len())];
    let mut joint: SmallVec<[JointTransition; 4]> =
        operand(0).iter().filter(|m| synchronised[m.label]).cloned().collect();
    for next in (1..starts.len()).map(operand) {
        meter.pay(cost::SYNCHRONISING, joint.len() * next.len())?;
        for so_far in std::mem::take(&mut joint) {
            for partner in next.iter().filter(|partner| partner.label == so_far.label) {
                let parts = so_far.parts.iter().chain(&partner.parts).copied().collect();
                joint.push(JointTransition { label: so_far.label, parts });
            }
            meter.admit(0, joint.len().saturating_mul(8 * so_far.parts.len()))?;
        }
    }
    let mut index = 0;
    transitions.retain(|action| {
        index += 1;
        index <= starts[0] || !synchronised[action.label]
    });
    transitions.extend(joint);
    Ok(())
}
