//! Weak bisimilarity over subdistributions (Definition 2.5), on any automaton of challenges.
//!
//! The result is a map ν from states to distributions over classes; two subdistributions are equivalent exactly when ν
//! takes them to the same vector. Cheap reductions come first, then refinement by linear tests.

mod journal;
mod layer;
mod matching;
mod pricing;
mod quotient;
mod refiner;
mod simplify;
mod transitions;

use crate::question::Claim;
pub(crate) use journal::{Journal, Quantity};
pub(crate) use pricing::{Key, Pricing};
pub(crate) use quotient::{class_quotient, weak_quotient};
pub(crate) use refiner::{Purpose, Refiner};
pub(crate) use transitions::{Flow, Matching, Rules, Scheduler, WeakTransitions, project};

use crate::automaton::{Automaton, Reduction};
use crate::budget::{Meter, Work};
use crate::number::Vector;

/// ν: each state's distribution over classes, with keys `(0, class)`.
pub(crate) type Classes = Vec<Vector<Key>>;

/// Whether the two initial states are equivalent.
pub(crate) fn compare_roots(automaton: &Automaton, meter: &mut Meter) -> Work<Claim> {
    let reduced = simplify::reduce(automaton, meter)?.automaton;
    let roots = reduced.roots();
    if roots[0] == roots[1] || is_settled(&reduced) {
        return Ok(Claim::by(roots));
    }
    let mut refiner = Refiner::new(&reduced, Purpose::Decide, meter)?;
    refiner.run(Some(roots), meter)?;
    Ok(refiner.partition.claim(roots))
}

pub(crate) fn classes(automaton: &Automaton, meter: &mut Meter) -> Work<Classes> {
    let Reduction { automaton: reduced, map } = simplify::reduce(automaton, meter)?;
    let classes = classes_of_reduced(&reduced, meter)?;
    Ok(map.iter().map(|image| image.through(&classes)).collect())
}

fn classes_of_reduced(reduced: &Automaton, meter: &mut Meter) -> Work<Classes> {
    if is_settled(reduced) {
        return Ok(reduced.states().map(|state| Vector::unit((0, state.0))).collect());
    }
    let mut refiner = Refiner::new(reduced, Purpose::Decide, meter)?;
    refiner.run(None, meter)?;
    Ok(refiner.into_classes())
}

/// Without `tau`, and with nothing to mix, weak answers are strong ones: the reduction is the quotient already.
fn is_settled(reduced: &Automaton) -> bool {
    let can_mix = |state| {
        let labels = reduced.steps(state).map(|step| reduced.label_id(step));
        labels.clone().zip(labels.skip(1)).any(|(label, next)| label == next)
    };
    !(reduced.has_any_tau() || reduced.has_chance() && reduced.states().any(can_mix))
}
