//! Adds the marks to some models, which are to be compared.
//!
//! A change of labels becomes an action, as when a Kripke structure is made a transition system. A branch into a state
//! with other labels goes to that state's *entry*, whose one step, such as `enter {full}`, leads on to it. So no run of
//! `tau` steps can pass labels unseen, and a hidden coin can still vanish into the step before it.

use super::labels_of;
use super::overlooked::Overlooked;
use crate::automaton::{Automaton, Branch, Builder, Label, State};
use crate::budget::{Meter, Work};
use crate::collections::{Interner, Set, sort};
use crate::question::Relation;
use std::rc::Rc;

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
    /// For each set, whether its states have entries. Most need none, since no run of `tau` steps can pass them.
    has_entries: Vec<bool>,
    /// Whether the initial states have entries in any case.
    pub enters_starts: bool,
    /// These three are for the fields of [`Overlooked`]. The first takes the place of `tau`, and the others are loops.
    pub step: Label,
    pub spin: Label,
    pub endless: Label,
}

/// The number of each state's set of labels among the `known` ones.
fn sets_of<'a>(model: &'a Automaton, known: &mut Interner<Vec<&'a str>>) -> Vec<usize> {
    let mut names = Vec::new();
    let number = |state| {
        names.clear();
        names.extend(model.state_labels(state));
        sort(&mut names);
        known.get_index_of(&names).unwrap_or_else(|| known.insert_full(names.clone()).0)
    };
    model.states().map(number).collect()
}

impl<'a> Marks<'a> {
    pub fn new(automata: &[&'a Rc<Automaton>], relation: Relation, meter: &mut Meter) -> Work<Marks<'a>> {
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
        let [step, spin, endless] = ["step", "tau for ever", "wait for ever"].map(|name| fresh(name.into()));
        let enter = sets.iter().map(|names| fresh(format!("enter {{{}}}", names.join(", ")))).collect();
        // Under `timed`, no label shows during a delay, so a change after one would go unseen.
        let cuts_delays = relation == Relation::Timed && automata.iter().any(|model| model.has_delays());
        Ok(Marks {
            has_entries: if cuts_delays { vec![true; sets.len()] } else { passable(&models, sets.len()) },
            models,
            enter,
            enters_starts: false,
            step,
            spin,
            endless,
        })
    }

    pub fn is_empty(&self) -> bool {
        let has_marks = |Surveyed { model, overlooked, .. }: &Surveyed| {
            let counts = |state: State| overlooked.counts[state] && model.has_tau(state);
            model.states().any(|state| counts(state) || overlooked.spins[state] || overlooked.is_endless[state])
        };
        !self.has_entries.contains(&true) && !self.models.iter().any(has_marks)
    }

    /// The model at this position with its marks. Its states keep their numbers, and are followed by the entries of
    /// the states that are listed.
    pub fn on(&self, position: usize, meter: &mut Meter) -> Work<(Automaton, Vec<State>)> {
        let Surveyed { model, overlooked, sets } = &self.models[position];
        let (mut builder, mut entered) = (Builder::like(model), Interner::default());
        let mut target = |state: State, is_entered: bool| match is_entered {
            true => State::new(model.len() + entered.insert_full(state).0),
            false => state,
        };
        let mut start = |&state: &State| target(state, self.enters_starts || self.has_entries[sets[state]]);
        let initial = model.initial.iter().map(|initial| initial.map_keys(&mut start)).collect();
        let [counted, spin, endless] =
            [&self.step, &self.spin, &self.endless].map(|it| builder.labels.intern(it.clone()));
        for state in model.states() {
            for step in model.steps(state) {
                let label = if model.is_tau(step) && overlooked.counts[state] { counted } else { model.label_id(step) };
                let branch = |&branch: &Branch| {
                    let set = sets[branch.state];
                    Branch { state: target(branch.state, set != sets[state] && self.has_entries[set]), ..branch }
                };
                builder.step(label, model.branches(step).iter().map(branch));
            }
            for (label, holds) in [(spin, overlooked.spins[state]), (endless, overlooked.is_endless[state])] {
                if holds {
                    builder.sure_step(label, state);
                }
            }
            builder.end_state_within(0, meter)?;
        }
        for &state in &entered {
            let enter = builder.labels.intern(self.enter[sets[state]].clone());
            builder.sure_step(enter, state);
            for label in labels_of(model, state) {
                builder.sure_step(label, builder.current());
            }
            builder.end_state_within(0, meter)?;
        }
        Ok((builder.finish(initial), entered.into_iter().collect()))
    }
}

/// For each set of labels, whether a weak transition can pass it: by `tau` and on by `tau`, or by `tau` and on by an action.
fn passable(models: &[Surveyed], count: usize) -> Vec<bool> {
    let [mut is_left, mut is_reached, mut acts] = [(); 3].map(|()| vec![false; count]);
    for Surveyed { model, overlooked, sets } in models {
        for state in model.states() {
            acts[sets[state]] |= overlooked.spins[state] || overlooked.is_endless[state];
            for step in model.choices(state).filter(|&step| !model.label(step).is_timed()) {
                if !model.is_tau(step) || overlooked.counts[state] {
                    acts[sets[state]] = true;
                    continue;
                }
                for next in model.successors(step).filter(|&next| sets[next] != sets[state]) {
                    (is_left[sets[state]], is_reached[sets[next]]) = (true, true);
                }
            }
        }
    }
    (0..count).map(|set| is_left[set] || is_reached[set] && acts[set]).collect()
}
