//! The classes of weak bisimilarity.

use super::{Purpose, Refiner, simplify};
use sojourn_base::automaton::{Automaton, Reduction};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::{Claim, Side};
use sojourn_base::refine::{Class, Mixture};

/// **Definition 2.5, weak bisimulation.** Two subdistributions of the same size are related if, for each state s of
/// either, the other can split by `tau` transitions into a part that is related to s and a part that is related to the
/// rest (condition 1), and the first part answers every transition of s by a mixture of weak transitions (condition 2).
///
/// The result is the map ν from states to distributions over classes. Two subdistributions are weakly bisimilar exactly
/// if ν takes them to the same vector.
pub fn classes(automaton: &Automaton, meter: &mut Meter) -> Work<Vec<Mixture>> {
    let Reduction { automaton: reduced, map } = simplify::reduce(automaton, meter)?;
    let classes = classes_of_reduced(&reduced, meter)?;
    Ok(map.distributions(meter)?.iter().map(|image| image.through(&classes)).collect())
}

/// Whether the two initial states are equivalent. It stops as soon as they part.
pub fn compare_roots(automaton: &Automaton, meter: &mut Meter) -> Work<Claim> {
    let reduced = simplify::reduce(automaton, meter)?.automaton;
    let roots = reduced.roots();
    if roots[Side::Left] == roots[Side::Right] || is_quotient(&reduced) {
        return Ok(Claim::by(roots));
    }
    let mut refiner = Refiner::new(&reduced, Purpose::Decide, meter)?;
    refiner.run(Some(roots), meter)?;
    Ok(refiner.partition.claim(roots))
}

pub(super) fn classes_of_reduced(reduced: &Automaton, meter: &mut Meter) -> Work<Vec<Mixture>> {
    if is_quotient(reduced) {
        return Ok(reduced.states().map(|state| Mixture::unit(Class(state.0))).collect());
    }
    let mut refiner = Refiner::new(reduced, Purpose::Decide, meter)?;
    refiner.run(None, meter)?;
    Ok(refiner.into_classes())
}

/// Whether weak and strong bisimilarity coincide, so that the strong quotient is the weak one: there is no `tau`, and
/// either no coin or no state with two transitions of one label to combine.
pub(super) fn is_quotient(reduced: &Automaton) -> bool {
    let can_mix = |state| {
        let labels = reduced.transitions(state).map(|transition| reduced.label_id(transition));
        labels.clone().zip(labels.skip(1)).any(|(label, next)| label == next)
    };
    !(reduced.has_any_tau() || reduced.has_chance() && reduced.states().any(can_mix))
}
