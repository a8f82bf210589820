//! Adds the marks to some models, which are to be compared.
//!
//! A change of labels becomes an action, as when a Kripke structure is made a transition system. A branch into a state
//! with other labels goes to that state's *entry*, whose one transition, such as `enter {full}`, leads on to it. So no
//! run of `tau` transitions can pass labels unseen, and a hidden coin that leads to them can still vanish into the
//! transition before it.
//!
//! A coin cannot move across an action. So in a comparison an entry may also take its state's `tau` transitions first,
//! and `enter` later. After a second change of labels it takes them only if no third can follow, or entries would have
//! to remember unboundedly many changes. In a reduction entries take no `tau`, which would split a state into several.

use super::labels::{keeps_labels, labels_of, names_of};
use super::overlooked::Overlooked;
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, Label, LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::{Interner, Set};
use sojourn_base::question::Relation;
use sojourn_base::solve::reaching;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MarkPurpose {
    Compare,
    Reduce,
}

struct Surveyed<'a> {
    model: &'a Automaton,
    overlooked: Overlooked,
    /// For each state, the number of its set of labels.
    sets: Vec<usize>,
}

/// Each mark is an action that no model has.
pub(super) struct Marks<'a> {
    models: Vec<Surveyed<'a>>,
    /// For each set of labels, the action that enters it.
    pub enter: Vec<Label>,
    /// For each set, whether its states have entries. Most need none, since no run of `tau` transitions can pass them.
    has_entries: Vec<bool>,
    /// Whether the initial states do not all have the same labels.
    starts_differ: bool,
    purpose: MarkPurpose,
    /// The marks for the three fields of [`Overlooked`]. `counted` takes the place of `tau`, and the others are loops.
    pub counted: Label,
    pub zeno: Label,
    pub endless: Label,
}

/// The number of each state's set of labels among the `known` ones.
fn sets_of<'a>(model: &'a Automaton, known: &mut Interner<Vec<&'a str>>) -> Vec<usize> {
    model.states().map(|state| known.insert_full(names_of(model, state)).0).collect()
}

impl<'a> Marks<'a> {
    pub fn new(
        automata: &[&'a Rc<Automaton>],
        relation: Relation,
        purpose: MarkPurpose,
        meter: &mut Meter,
    ) -> Work<Marks<'a>> {
        let (mut sets, mut models) = (Interner::default(), Vec::new());
        for &model in automata {
            models.push(Surveyed {
                model,
                overlooked: Overlooked::new(model, relation, meter)?,
                sets: sets_of(model, &mut sets),
            });
        }
        let mut taken: Set<Label> = automata.iter().flat_map(|model| model.labels.iter().cloned()).collect();
        let mut fresh = |mut name: String| {
            while !taken.insert(Label::Action(name.as_str().into())) {
                name.push('′');
            }
            Label::Action(name.into())
        };
        let [counted, zeno, endless] = ["step", "tau for ever", "wait for ever"].map(|name| fresh(name.into()));
        let enter = sets.iter().map(|names| fresh(format!("enter {{{}}}", names.join(", ")))).collect();
        let starts: Set<usize> = models
            .iter()
            .flat_map(|it| it.model.initial.iter().flat_map(Distribution::keys).map(|start| it.sets[start]))
            .collect();
        // Under `timed`, no label shows during a delay, so a change after one would go unseen.
        let cuts_delays = relation.needs_fixed_delays() && automata.iter().any(|model| model.has_delays());
        let has_entries = if cuts_delays { vec![true; sets.len()] } else { passable(&models, sets.len()) };
        if purpose == MarkPurpose::Reduce && relation.sums_delays() && automata[0].uses(Label::is_timed) {
            models[0].overlooked.keep_leaves_apart(automata[0]);
        }
        Ok(Marks { has_entries, models, enter, starts_differ: starts.len() > 1, purpose, counted, zeno, endless })
    }

    /// Whether some model has a mark other than its entries.
    pub fn has_overlooked(&self) -> bool {
        self.models.iter().any(|Surveyed { model, overlooked, .. }| {
            let counts = |state: State| overlooked.counts[state] && model.has_tau(state);
            model.states().any(|state| counts(state) || overlooked.is_zeno[state] || overlooked.is_endless[state])
        })
    }

    /// Whether an initial state with this set of labels has an entry.
    fn enters_start(&self, set: usize) -> bool {
        match self.purpose {
            // An initial state that vanished would lose its labels.
            MarkPurpose::Reduce => true,
            MarkPurpose::Compare => self.has_entries[set] && self.starts_differ,
        }
    }

    /// The marked model at this position, and the state behind each entry. Entries are numbered after the states.
    pub fn on(&self, position: usize, meter: &mut Meter) -> Work<(Automaton, Vec<State>)> {
        let Surveyed { model, overlooked, sets } = &self.models[position];
        let (mut builder, mut entries) =
            (Builder::like(model), Entries { first: model.len(), known: Interner::default() });
        let mut start =
            |&state: &State| if self.enters_start(sets[state]) { entries.number(sets[state], state) } else { state };
        let initial = model.initial.iter().map(|initial| initial.map_keys(&mut start)).collect();
        let arrival = |from: usize, state: State, entries: &mut Entries| match sets[state] {
            set if set != from && self.has_entries[set] => entries.number(set, state),
            _ => state,
        };

        let [counted, zeno, endless] =
            [&self.counted, &self.zeno, &self.endless].map(|it| builder.labels.intern(it.clone()));
        let mut members = vec![State(0); self.enter.len()];
        for state in model.states() {
            members[sets[state]] = state;
            for transition in model.transitions(state) {
                let label = if model.is_tau(transition) && overlooked.counts[state] {
                    counted
                } else {
                    model.label_id(transition)
                };
                let branches = model.branches(transition).iter();
                builder.transition(
                    label,
                    branches.map(|it| Branch { state: arrival(sets[state], it.state, &mut entries), ..*it }),
                );
            }
            for (label, holds) in [(zeno, overlooked.is_zeno[state]), (endless, overlooked.is_endless[state])] {
                if holds {
                    builder.sure_transition(label, state);
                }
            }
            builder.end_state_within(0, meter)?;
        }

        let changes = |state: State| model.taus(state).any(|transition| !keeps_labels(model, state, transition));
        // Only in a comparison does an entry take `tau` transitions.
        let can_change = (self.purpose == MarkPurpose::Compare).then(|| {
            reaching(
                &model.incoming(|transition| model.is_tau(transition)),
                model.states().map(changes).collect(),
                |_, _| true,
            )
        });
        while let Some(&(set, state)) = entries.known.get_index(builder.current().index() - model.len()) {
            let enter = builder.labels.intern(self.enter[set].clone());
            builder.sure_transition(enter, arrival(set, state, &mut entries));
            for label in labels_of(model, members[set]) {
                builder.sure_transition(label, builder.current());
            }
            let may_go_on = can_change.as_ref().is_some_and(|can_change| sets[state] == set || !can_change[state]);
            if may_go_on && !overlooked.counts[state] {
                for transition in model.taus(state) {
                    let branches = model.branches(transition).iter();
                    builder.transition(
                        LabelId::TAU,
                        branches.map(|it| Branch { state: entries.number(set, it.state), ..*it }),
                    );
                }
            }
            builder.end_state_within(0, meter)?;
        }
        Ok((builder.finish(initial), entries.known.into_iter().map(|(_, state)| state).collect()))
    }
}

/// The entries so far. Each is a set of labels that is still to be entered, and the state that the model is in.
struct Entries {
    first: usize,
    known: Interner<(usize, State)>,
}

impl Entries {
    fn number(&mut self, set: usize, state: State) -> State {
        State::new(self.first + self.known.insert_full((set, state)).0)
    }
}

/// For each set of labels, whether a weak transition can pass it: leave it by `tau`, or enter it by `tau` and then act.
fn passable(models: &[Surveyed], count: usize) -> Vec<bool> {
    let [mut is_left, mut is_reached, mut acts] = [(); 3].map(|()| vec![false; count]);
    for Surveyed { model, overlooked, sets } in models {
        for state in model.states() {
            acts[sets[state]] |= overlooked.is_zeno[state] || overlooked.is_endless[state];
            for transition in model.choices(state).filter(|&transition| !model.label(transition).is_timed()) {
                if !model.is_tau(transition) || overlooked.counts[state] {
                    acts[sets[state]] = true;
                    continue;
                }
                for next in model.successors(transition).filter(|&next| sets[next] != sets[state]) {
                    (is_left[sets[state]], is_reached[sets[next]]) = (true, true);
                }
            }
        }
    }
    (0..count).map(|set| is_left[set] || is_reached[set] && acts[set]).collect()
}
