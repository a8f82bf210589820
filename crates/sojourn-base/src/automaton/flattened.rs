//! A network under `flat` or `hide`. It counts as one component, but remembers the *parts* that it was made of.

use super::network::joint_name;
use super::{
    Actions, Automaton, Component, Label, Move, Name, Names, Network, Product, Relabelling, State, Tag, Tuples,
};
use crate::budget::{Meter, Work};
use crate::collections::{Map, Set};
use crate::text::Place;
use std::rc::Rc;

/// Nesting can double the parts with each level, and finding a state's moves asks every part.
const MOST_PARTS_TO_UNFOLD: usize = 1000;

pub struct Flattened {
    network: Network,
    pub hidden: Actions,
    /// The global state of the network that each state is.
    tuples: Rc<Tuples>,
    part_count: usize,
}

impl Network {
    /// The whole state space as one component, with the `hidden` actions turned into `tau`.
    pub fn flatten(&self, hidden: &Actions, meter: &mut Meter) -> Work<Component> {
        let (automaton, tuples) = if let Some(only) = self.as_sequential().filter(|_| self.prices.is_empty()) {
            let hides = |label: &Label| hidden.contains(label);
            if !only.automaton.uses(hides) {
                return Ok(only.clone());
            }
            let (automaton, origins) =
                only.automaton.relabelled(|label| Some(if hides(label) { Label::Tau } else { label.clone() }));
            let mut tuples = Tuples::new([only.automaton.len()], 1);
            for origin in origins {
                tuples.intern(&[origin], Tag::NONE);
            }
            (automaton, tuples)
        } else {
            let mut product = Product::new(self).hiding(hidden);
            product.start();
            product.complete(meter)?
        };
        Ok(self.as_component(hidden, automaton, tuples))
    }

    /// This network with its outermost `hide` carried out, which flattens it into one component.
    pub fn settled(&self, meter: &mut Meter) -> Work<Network> {
        let open = Network { hidden: Actions::default(), ..self.clone() };
        if self.hidden.is_empty() {
            return Ok(open);
        }
        Ok(Network { state_labels: self.state_labels, ..Network::sequential(open.flatten(&self.hidden, meter)?) })
    }

    /// A component whose states are these global states.
    pub fn as_component(&self, hidden: &Actions, automaton: Automaton, tuples: Tuples) -> Component {
        let (network, hidden, tuples) = (self.clone(), hidden.clone(), Rc::new(tuples));
        Component::new(automaton, Flattened { network, hidden, tuples, part_count: self.part_count() })
    }

    /// The number of sequential automata in it, counting those under `flat` and `hide` too.
    pub fn part_count(&self) -> usize {
        self.components.iter().map(Component::part_count).fold(0, usize::saturating_add)
    }

    /// This network, and the first of those under its `flat`s and `hide`s, at any depth.
    pub fn nested(&self) -> Vec<&Network> {
        let (mut all, mut done) = (vec![self], 0);
        while let Some(&network) = all.get(done).filter(|_| all.len() < MOST_PARTS_TO_UNFOLD) {
            all.extend(network.components.iter().filter_map(|it| Some(&it.names.flattened()?.network)));
            done += 1;
        }
        all
    }

    /// The first `most` parts, each as it is in this global state.
    pub fn parts(&self, tuple: &[State], most: usize) -> Vec<Part<'_>> {
        let mut parts = Vec::new();
        for (owner, (component, &local)) in self.components.iter().zip(tuple).enumerate() {
            let inner = component.parts(local, most - parts.len());
            parts.extend(inner.into_iter().map(|part| Part { owner, ..part }));
        }
        parts
    }
}

/// A sequential automaton somewhere inside a network, in one of its states.
pub struct Part<'n> {
    pub component: &'n Component,
    pub state: State,
    /// The position of the top-level component that is this part, or contains it.
    pub owner: usize,
}

impl Component {
    pub fn part_count(&self) -> usize {
        self.names.flattened().map_or(1, |flattened| flattened.part_count)
    }

    pub fn parts(&self, state: State, most: usize) -> Vec<Part<'_>> {
        match self.names.flattened() {
            _ if most == 0 => Vec::new(),
            Some(inner) if inner.part_count > 1 => inner.network.parts(&inner.tuple(state), most),
            _ => vec![Part { component: self, state, owner: 0 }],
        }
    }
}

impl Flattened {
    fn tuple(&self, state: State) -> Vec<State> {
        self.tuples.get(state).collect()
    }

    fn locals(&self, state: State) -> impl Iterator<Item = (&Component, State)> {
        self.network.components.iter().zip(self.tuples.get(state))
    }
}

impl Names for Flattened {
    fn name(&self, state: State) -> String {
        // Nested networks could double the length with each level, so a long name ends early.
        let (mut names, mut length) = (Vec::new(), 0);
        for (component, local) in self.locals(state) {
            if length > 200 {
                names.push("…".into());
                break;
            }
            let name = component.names.name(local);
            length += name.len();
            names.push(name);
        }
        joint_name(names.into_iter())
    }

    fn places(&self, state: State) -> Vec<Place> {
        self.locals(state).flat_map(|(component, local)| component.names.places(local)).take(32).collect()
    }

    fn moves(&self, state: State, successors: &[State], meter: &mut Meter) -> Work<Option<Vec<Move<State>>>> {
        if self.part_count > MOST_PARTS_TO_UNFOLD {
            return Ok(None);
        }
        let numbers: Map<Vec<State>, State> = successors.iter().map(|&next| (self.tuple(next), next)).collect();
        let moves = self.network.moves(&self.tuple(state), meter)?.into_iter();
        let moves =
            moves.filter_map(|each| each.hiding(&self.hidden).renamed(|tuple| numbers.get(tuple).copied())).collect();
        Ok(Some(moves))
    }

    fn assign(&self, state: State, slots: &mut [i64]) {
        self.network.assign(&mut self.tuples.get(state), slots);
    }

    fn writes_delay(&self, state: State) -> bool {
        self.part_count <= MOST_PARTS_TO_UNFOLD && self.network.writes_delay(&self.tuple(state))
    }

    /// A hidden action is out of the renaming's reach. If another action is given its name, it gets a prime.
    fn renamed(&self, renaming: &Relabelling, meter: &mut Meter) -> Work<Option<Rc<dyn Names>>> {
        let alphabet = self.network.alphabet(Automaton::known_actions);
        let is_hidden = |action: &Name| self.hidden.position(action).is_some();
        let mut taken: Set<Name> = alphabet.iter().filter(|it| !is_hidden(it)).map(|it| renaming.name(it)).collect();
        let mut hidden = Map::<Name, Name>::default();
        for action in alphabet.iter().filter(|action| is_hidden(action)) {
            let mut name = action.to_string();
            while !taken.insert(name.as_str().into()) {
                name.insert(name.find('(').unwrap_or(name.len()), '\'');
            }
            hidden.insert(action.clone(), name.into());
        }
        let image = |action: &Name| hidden.get(action).cloned().or_else(|| Some(renaming.name(action)));
        let network = self.network.clone().relabelled(Relabelling::new(&alphabet, &image), meter)?;
        let hidden = Actions::new(hidden.into_values().collect());
        Ok(Some(Rc::new(Flattened { network, hidden, tuples: Rc::clone(&self.tuples), part_count: self.part_count })))
    }

    fn flattened(&self) -> Option<&Flattened> {
        Some(self)
    }
}
