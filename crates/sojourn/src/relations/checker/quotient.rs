//! A reduction that keeps a model checker's answers: that of the marked model, with the marks taken out again.

use super::labels_of;
use super::marks::Marks;
use crate::automaton::{Automaton, Distribution, Label, Reduction, State, TauLoops};
use crate::budget::{Meter, Work};
use crate::collections::Set;
use crate::question::Relation;
use crate::relations::minimize::quotient;
use std::rc::Rc;

pub(crate) fn checker_quotient(model: &Rc<Automaton>, relation: Relation, meter: &mut Meter) -> Work<Reduction> {
    if relation == Relation::Strong || !model.has_any_tau() && !model.has_delays() {
        return quotient(model, relation, meter);
    }
    let mut marks = Marks::new(&[model], relation, meter)?;
    // An initial state that vanished would lose its labels.
    marks.enters_starts = true;
    let (marked, entered) = marks.on(0, meter)?;
    let Reduction { automaton, mut map } = quotient(&marked, relation, meter)?;
    // An entry stays where its state vanishes, and then takes its place.
    for (state, image) in entered.into_iter().zip(map.split_off(model.len())) {
        map[state] = image;
    }
    let unmarked = without_marks(&automaton, &marks, meter)?;
    Ok(Reduction { automaton, map }.then(unmarked))
}

/// An entry that leads to one state with its own labels is skipped. Any other becomes a state with a `tau`.
fn without_marks(marked: &Automaton, marks: &Marks, meter: &mut Meter) -> Work<Reduction> {
    let enter: Set<&Label> = marks.enter.iter().collect();
    let entry_step = |state| marked.steps(state).find(|&step| enter.contains(marked.label(step)));
    let onward = |state: State| {
        let next = marked.sure_target(entry_step(state)?)?;
        labels_of(marked, next).eq(labels_of(marked, state)).then_some(next)
    };
    let map = marked.states().map(|state| Distribution::unit(onward(state).unwrap_or(state))).collect();
    let skipped = marked.image(marked.states().map(|state| marked.steps(state)), map, TauLoops::Keep, meter)?;
    let unmarked = skipped.automaton.relabelled(|label| match label {
        _ if *label == marks.endless => None,
        _ if enter.contains(label) || [&marks.step, &marks.spin].contains(&label) => Some(Label::Tau),
        _ => Some(label.clone()),
    });
    Ok(skipped.then(Reduction::renumbering(unmarked, marked.len())))
}
