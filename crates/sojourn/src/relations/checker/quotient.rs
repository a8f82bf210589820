//! The weak quotient of a model in which all that a checker sees has been made visible.

use super::{StateLabels, choices, endless_steps, labels_of};
use crate::automaton::{Automaton, Builder, Distribution, Label, LabelId, Reduction, Rest, State, Step};
use crate::budget::{Meter, Work};
use crate::question::Claim;
use crate::relations::weak::{compare_roots, weak_quotient};
use crate::solve::reaching;

/// A `tau` that may change which labels hold.
const RELABEL: Label = Label::Marker("relabel");
/// A loop on each state that can spin on `tau` for ever.
const SPIN: Label = Label::Marker("spin");

/// A weakly bisimilar model with the same least and greatest until-probabilities and expected times.
pub(crate) fn checker_quotient(model: &Automaton, rest: Rest, meter: &mut Meter) -> Work<Reduction> {
    let marked = weak_quotient(&with_marks(model, meter)?, rest, meter)?;
    let unmarked = without_marks(&marked.automaton, model);
    let unmarked = Reduction::renumbering(unmarked, marked.automaton.len());
    Ok(marked.then(unmarked))
}

/// Whether a checker is sure to give the same answers for both. Each must have one initial state.
pub(super) fn are_alike(models: [&Automaton; 2], meter: &mut Meter) -> Work<bool> {
    let (mut builder, mut roots) = (Builder::default(), Vec::new());
    for model in models {
        let Some(root) = model.root() else { return Ok(false) };
        let first = builder.append(&with_marks(model, meter)?, Rest::Loops);
        roots.push(Distribution::unit(State(first + root.0)));
    }
    Ok(compare_roots(&builder.finish(roots), meter)? == Claim::Equivalent)
}

fn with_marks(model: &Automaton, meter: &mut Meter) -> Work<Automaton> {
    let labels = StateLabels::of(model);
    let mut keeps_labels = vec![false; model.step_count()];
    for state in model.states() {
        for step in model.taus(state) {
            keeps_labels[step] = model.successors(step).all(|next| labels.are_same(state, next));
        }
    }
    let endless = endless_steps(model, keeps_labels.clone(), meter)?;
    let spins = |state| model.taus(state).any(|step| endless[step]);

    // A state that only passes on is left to vanish, and the steps before it take over its change of labels.
    let passes: Vec<bool> =
        passing_states(model, &labels).into_iter().zip(model.states()).map(|(it, s)| it && !spins(s)).collect();
    let changes = model.states().map(|state| passes[state] && model.taus(state).any(|step| !keeps_labels[step]));
    let changes = reaching(&model.incoming(|step| model.is_tau(step)), changes.collect(), |source, _| passes[source]);
    let relabels = |step: Step| !keeps_labels[step] || model.successors(step).any(|next| changes[next]);

    let mut builder = Builder::like(model);
    let (relabel, spin) = (builder.labels.intern(RELABEL), builder.labels.intern(SPIN));
    for state in model.states() {
        for step in model.steps(state).filter(|&step| !passes[state] || model.is_tau(step)) {
            let is_marked = model.is_tau(step) && !passes[state] && relabels(step);
            builder.step(if is_marked { relabel } else { model.label_id(step) }, model.branches(step).iter().copied());
        }
        if spins(state) {
            builder.sure_step(spin, state);
        }
        builder.end_state_within(0, meter)?;
    }
    Ok(builder.finish(model.initial.clone()))
}

/// The states whose one choice is a `tau` that loses no label, and which only follow states with the same labels.
fn passing_states(model: &Automaton, labels: &StateLabels) -> Vec<bool> {
    let may_pass = |state: State| {
        let is_lossless = |step| model.is_tau(step) && !model.successors(step).any(|to| labels.loses_one(state, to));
        choices(model, state).count() == 1 && choices(model, state).all(is_lossless)
    };
    let mut passes: Vec<bool> = model.states().map(may_pass).collect();
    for state in model.initial.iter().flat_map(|start| start.keys()) {
        passes[state] = false;
    }
    for state in model.states() {
        for next in model.steps(state).flat_map(|step| model.successors(step)) {
            passes[next] = passes[next] && labels.are_same(state, next);
        }
    }
    passes
}

/// Also gives its labels back to an initial state that has vanished and come back. The rest is as for `relabelled`.
fn without_marks(marked: &Automaton, model: &Automaton) -> (Automaton, Vec<State>) {
    let mut builder = Builder::like(marked);
    let mut origins = vec![None; marked.len()];
    for (old, new) in model.starts_beside(marked) {
        origins[new] = Some(old);
    }
    for state in marked.states() {
        for step in marked.steps(state) {
            let label = if [RELABEL, SPIN].contains(marked.label(step)) { LabelId::TAU } else { marked.label_id(step) };
            builder.step(label, marked.branches(step).iter().copied());
        }
        for label in origins[state].into_iter().flat_map(|old| labels_of(model, old)) {
            let label = builder.labels.intern(model.labels[label].clone());
            builder.sure_step(label, state);
        }
        builder.end_state();
    }
    let unmarked = builder.finish(marked.initial.clone());
    unmarked.relabelled(|label| Some(label.clone()).filter(|label| ![RELABEL, SPIN].contains(label)))
}
