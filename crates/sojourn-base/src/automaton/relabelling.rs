//! Renaming and blocking actions from outside a network, which keeps its components.

use super::{Actions, Automaton, Builder, Component, Label, Name, Network, ShapeNode};
use crate::budget::{Meter, Work, cost};
use crate::collections::{Interner, Map};
use std::cell::Cell;
use std::rc::Rc;

/// A set of actions, in the order in which they were met.
pub type Alphabet = Interner<Name>;

/// Gives some actions other names, all at once, or blocks them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relabelling {
    pub sources: Actions,
    /// For each source, its new name. `None` blocks it.
    targets: Rc<[Option<Name>]>,
}

impl Relabelling {
    /// What `image` does to these actions.
    pub fn new(alphabet: &Alphabet, image: &dyn Fn(&Name) -> Option<Name>) -> Relabelling {
        let changed = alphabet.iter().filter(|&action| image(action).as_ref() != Some(action));
        let sources = Actions::new(changed.cloned().collect());
        Relabelling { targets: sources.iter().map(image).collect(), sources }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&Name, Option<&Name>)> {
        self.sources.iter().zip(self.targets.iter().map(Option::as_ref))
    }

    pub fn blocks(&self) -> bool {
        self.targets.contains(&None)
    }

    /// `None` if the action is blocked.
    pub fn image<'a>(&'a self, action: &'a Name) -> Option<&'a Name> {
        self.sources.position(action).map_or(Some(action), |at| self.targets[at].as_ref())
    }

    /// The new name of an action. One that is blocked keeps its name.
    pub fn name(&self, action: &Name) -> Name {
        self.image(action).unwrap_or(action).clone()
    }

    pub fn label(&self, label: &Label) -> Label {
        match label {
            Label::Action(action) => Label::Action(self.name(action)),
            other => other.clone(),
        }
    }

    pub fn names(&self, alphabet: &Alphabet) -> Alphabet {
        alphabet.iter().map(|action| self.name(action)).collect()
    }

    /// Whether one of the `watched` actions gets the same name as another action.
    fn confuses(&self, watched: &Actions, alphabet: &Alphabet) -> bool {
        let owners: Map<Name, &Name> = watched.iter().map(|action| (self.name(action), action)).collect();
        let is_rival = |action: &Name| owners.get(&self.name(action)).is_some_and(|&owner| owner != action);
        alphabet.iter().chain(watched.iter()).any(is_rival)
    }

    fn set(&self, actions: &Actions) -> Actions {
        Actions::new(actions.iter().map(|action| self.name(action)).collect())
    }
}

impl Automaton {
    /// The actions of its transitions.
    pub fn alphabet(&self) -> Alphabet {
        let mut is_used = vec![false; self.labels.iter().count()];
        for transition in self.all_transitions() {
            is_used[self.label_id(transition)] = true;
        }
        let used = self.labels.iter().zip(is_used).filter(|(_, is_used)| *is_used);
        used.filter_map(|(label, _)| label.action().cloned()).collect()
    }

    /// The actions that it knows, whether or not a transition has them.
    pub fn known_actions(&self) -> Alphabet {
        self.labels.iter().filter_map(Label::action).cloned().collect()
    }
}

impl Component {
    /// The same states, with new actions.
    pub fn renamed(&self, renaming: &Relabelling, meter: &mut Meter) -> Work<Component> {
        let old = &*self.automaton;
        if !old.labels.iter().any(|label| renaming.sources.contains(label)) {
            return Ok(self.clone());
        }
        meter.pay(cost::RENAMING, old.size())?;
        let mut builder = Builder::default();
        (builder.numbers, builder.rewards.names) = (old.numbers.clone(), old.rewards.names.clone());
        let labels: Vec<_> = old.labels.iter().map(|label| builder.labels.intern(renaming.label(label))).collect();
        for state in old.states() {
            for transition in old.transitions(state) {
                builder.transition(labels[old.label_id(transition)], old.branches(transition).iter().copied());
                builder.earn(old.rewards.of_transition(transition));
            }
            builder.earn_in_state(old.rewards.of_state(state));
            builder.end_state();
        }
        let names = self.names.renamed(renaming, meter)?.unwrap_or_else(|| Rc::clone(&self.names));
        Ok(Component { automaton: Rc::new(builder.finish(old.initial.clone())), names })
    }
}

impl Network {
    /// The actions that `of` finds in its components, under the names that they have outside the network.
    pub fn alphabet(&self, of: fn(&Automaton) -> Alphabet) -> Alphabet {
        self.fold(
            |position| of(&self.components[position].automaton),
            |_, operands| union(operands),
            |relabelling, alphabet| relabelling.names(&alphabet),
        )
    }

    /// The names that its operators give to actions, which no component need have.
    pub fn new_names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        for node in &self.shape {
            if let ShapeNode::Relabel(relabelling) = node {
                names.extend(relabelling.targets.iter().flatten());
            }
        }
        names
    }

    /// The network as it is seen through a relabelling. If that makes no difference, the components themselves get the
    /// new names. It would in `rename {b -> a} in P |[a]| Q`, where a renamed `b` must not start to synchronise.
    pub fn relabelled(mut self, relabelling: Relabelling, meter: &mut Meter) -> Work<Network> {
        if relabelling.sources.is_empty() {
            return Ok(self);
        }
        if relabelling.blocks() || !self.commutes_with(&relabelling) {
            self.shape.push(ShapeNode::Relabel(relabelling));
            return Ok(self);
        }
        let mut renamed = self.map_components(|component| component.renamed(&relabelling, meter))?;
        for node in &mut renamed.shape {
            match node {
                ShapeNode::Component => {}
                ShapeNode::Parallel { sync, .. } => *sync = relabelling.set(sync),
                ShapeNode::Relabel(blocking) => blocking.sources = relabelling.set(&blocking.sources),
            }
        }
        Ok(renamed)
    }

    /// Whether every operator of the network acts on renamed actions just as it does on the old ones.
    fn commutes_with(&self, renaming: &Relabelling) -> bool {
        let commutes = Cell::new(true);
        let watch = |watched: &Actions, alphabet: Alphabet| {
            commutes.set(commutes.get() && (watched.is_empty() || !renaming.confuses(watched, &alphabet)));
            alphabet
        };
        self.fold(
            |position| self.components[position].automaton.known_actions(),
            |sync, operands| watch(sync, union(operands)),
            |inner, alphabet| {
                commutes.set(commutes.get() && inner.blocks());
                watch(&inner.sources, alphabet)
            },
        );
        commutes.get()
    }
}

fn union(alphabets: Vec<Alphabet>) -> Alphabet {
    let mut alphabets = alphabets.into_iter();
    let mut all = alphabets.next().unwrap_or_default();
    all.extend(alphabets.flatten());
    all
}
