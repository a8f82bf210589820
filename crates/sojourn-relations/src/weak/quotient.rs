//! One state for each class of weak bisimilarity.

use super::classes::{classes_of_reduced, is_quotient};
use super::optimal_stopping::expected;
use super::simplify;
use sojourn_base::automaton::{
    Automaton, Builder, Distribution, Label, LabelId, Reduction, Rest, State, StateMap, TauLoops,
};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Map;
use sojourn_base::refine::{Mixture, strong_quotient};
use sojourn_base::solve::Sccs;

/// The quotient of a model.
pub fn weak_quotient(model: &Automaton, rest: Rest, meter: &mut Meter) -> Work<Reduction> {
    if is_quotient(model) {
        return strong_quotient(model, meter);
    }
    let reduction = reduced_with_rest(model, rest, meter)?;
    let classes = classes_of_reduced(&reduction.automaton, meter)?;
    let quotient = class_quotient(&reduction.automaton, &classes, meter)?;
    let Reduction { automaton, map } = reduction.then(quotient);
    let automaton = as_model(&automaton, model, rest);
    let trimmed = automaton.trimmed();
    Ok(Reduction { automaton, map }.then(trimmed))
}

fn reduced_with_rest(model: &Automaton, rest: Rest, meter: &mut Meter) -> Work<Reduction> {
    let with_rest = |automaton: &Automaton| {
        let mut builder = Builder::default();
        builder.append(automaton, rest);
        builder.finish(automaton.initial.clone())
    };
    let has_tau_cycle = || {
        let taus = model.graph(|_, transition| model.is_tau(transition));
        !Sccs::from_last(&taus).is_acyclic(&taus)
    };
    if model.has_chance() || has_tau_cycle() {
        return simplify::reduce(&with_rest(model), meter);
    }
    // Where every run of `tau` transitions ends, the loops χ(0) tell nothing new. That saves a copy of the whole model.
    let Reduction { automaton, map } = simplify::reduce(model, meter)?;
    Ok(Reduction { automaton: with_rest(&automaton), map })
}

/// Gives each class the transitions of one of its bottom SCCs, except for inert `tau`s, which stay in the class.
pub fn class_quotient(automaton: &Automaton, classes: &[Mixture], meter: &mut Meter) -> Work<Reduction> {
    let inert = automaton.graph(|source, transition| {
        automaton.is_tau(transition) && expected(automaton, transition, classes) == classes[source]
    });
    let sccs = Sccs::new(&inert);
    let (mut numbers, mut bottoms) = (Map::default(), Vec::new());
    for bottom in sccs.bottoms(&inert) {
        numbers.entry(classes[bottom[0] as usize][0].0).or_insert_with(|| {
            bottoms.push(bottom);
            State::new(bottoms.len() - 1)
        });
    }
    let mut map: StateMap = automaton.states().map(|state| Some(numbers[&classes[state].as_dirac()?])).collect();
    for state in automaton.states().filter(|&state| classes[state].len() > 1) {
        map.set(state, &classes[state].map_keys(|class| numbers[class]));
    }
    let transitions = bottoms.iter().map(|bottom| bottom.iter().flat_map(|&state| automaton.transitions(State(state))));
    automaton.image(transitions, map, TauLoops::Remove, meter)
}

/// Removes the loops χ(0) again. A class with no χ(0), delay or `tau` stops time, and gets a `tau` loop to say so. An
/// initial state that vanished comes back as one more state.
fn as_model(quotient: &Automaton, model: &Automaton, rest: Rest) -> Automaton {
    let mut builder = Builder::like(quotient);
    let rest_label = quotient.labels.find(&Label::REST);
    for state in quotient.states() {
        for transition in
            quotient.transitions(state).filter(|&transition| Some(quotient.label_id(transition)) != rest_label)
        {
            builder.transition(quotient.label_id(transition), quotient.branches(transition).iter().copied());
        }
        if rest == Rest::Loops && !quotient.has_tau(state) && quotient.timed_transition(state).is_none() {
            builder.sure_transition(LabelId::TAU, state);
        }
        builder.end_state();
    }
    let mut initial = quotient.initial.clone();
    for (start, _) in initial.iter_mut().zip(&model.initial).filter(|(new, old)| new.len() > 1 && old.len() == 1) {
        builder.transition_to(LabelId::TAU, start);
        *start = Distribution::unit(builder.current());
        builder.end_state();
    }
    builder.finish(initial)
}
