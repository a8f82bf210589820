//! A reduction that keeps a model checker's answers: that of the marked model, with the marks taken out again.

use super::labels::{keeps_labels, names_of};
use super::marks::{MarkPurpose, Marks};
use crate::quotient::quotient;
use sojourn_base::automaton::{Automaton, Distribution, Label, Reduction, State, StateMap, TauLoops};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Set;
use sojourn_base::question::Relation;
use std::rc::Rc;

pub fn checker_quotient(model: &Rc<Automaton>, relation: Relation, meter: &mut Meter) -> Work<Reduction> {
    if !relation.abstracts_from_tau() || !model.has_any_tau() && !model.has_delays() {
        return quotient(model, relation, meter);
    }
    let marks = Marks::new(&[model], relation, MarkPurpose::Reduce, meter)?;
    let (marked, entered) = marks.on(0, meter)?;
    let Reduction { automaton, mut map } = quotient(&marked, relation, meter)?;
    // A state with an entry maps to that entry's image, which remains even if the state itself vanishes.
    for (entry, state) in (model.len()..).zip(entered) {
        map.follow(state, &Distribution::unit(State::new(entry)));
    }
    map.truncate(model.len());
    let unmarked = without_marks(&automaton, &marks, meter)?;
    let Reduction { automaton, mut map } = Reduction { automaton, map }.then(unmarked);
    // A state that was merged into one with other labels gets no image, since that one does not stand for it.
    for old in model.states() {
        if map.point(old).is_some_and(|new| names_of(model, old) != names_of(&automaton, new)) {
            map.set(old, &Distribution::default());
        }
    }
    Ok(Reduction { automaton, map })
}

/// An entry that leads only to states with its own labels is skipped. Any other becomes a state with a `tau`.
fn without_marks(marked: &Automaton, marks: &Marks, meter: &mut Meter) -> Work<Reduction> {
    let enter: Set<&Label> = marks.enter.iter().collect();
    // A coin cannot replace an initial state, nor follow two changes of labels with no visible transition between.
    let mut keeps_coin: Set<State> = marked.initial.iter().filter_map(Distribution::as_dirac).collect();
    let is_hidden = |label: &Label| *label == Label::Tau || *label == marks.counted || enter.contains(label);
    let hidden = marked.all_transitions().filter(|&transition| is_hidden(marked.label(transition)));
    keeps_coin.extend(hidden.flat_map(|transition| marked.successors(transition)));
    let onward = |state: State| {
        let transition = marked.transitions(state).find(|&transition| enter.contains(marked.label(transition)))?;
        let target = marked.target(transition);
        (keeps_labels(marked, state, transition) && (target.len() == 1 || !keeps_coin.contains(&state)))
            .then_some(target)
    };
    let mut map: StateMap = marked.states().map(Some).collect();
    for (state, target) in marked.states().filter_map(|state| Some((state, onward(state)?))) {
        map.set(state, &target);
    }
    let skipped = marked.image(marked.states().map(|state| marked.transitions(state)), map, TauLoops::Keep, meter)?;
    let unmarked = skipped.automaton.relabelled(|label| match label {
        _ if *label == marks.endless => None,
        _ if is_hidden(label) || *label == marks.zeno => Some(Label::Tau),
        _ => Some(label.clone()),
    });
    Ok(skipped.then(Reduction::renumbering(unmarked, marked.len())))
}
