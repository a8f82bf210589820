//! The fast engine against its naive twin, on all pairs of states.

use super::generate::{ALL, PARALLEL, model, operator};
use super::twin::classify;
use super::{BUDGET, meter, network, seeded, started_in};
use crate::automaton::{Automaton, FreeSteps, Network, Product};
use crate::question::Relation;
use crate::relations::{Decision, decide};
use proptest::prelude::*;

fn agrees_with_twin(whole: &Network, relation: Relation) -> Result<(), TestCaseError> {
    let Some(twin) = classify(whole, relation) else { return Ok(()) };
    let starts: Vec<Network> = twin.states.iter().map(|(tuple, _)| started_in(whole, tuple)).collect();
    for (left, right) in (0..starts.len()).flat_map(|left| (0..left).map(move |right| (left, right))) {
        let alike = twin.states[left].1 == twin.states[right].1;
        let decision = meter().within(BUDGET, |meter| decide([&starts[left], &starts[right]], relation, meter));
        let is_right = match decision {
            Decision::Equivalent => alike,
            Decision::Different => !alike || twin.is_cut,
            Decision::Undecided(_) => alike && twin.is_cut,
            Decision::NotApplicable(..) => false,
        };
        let names = [left, right].map(|state| whole.name(&twin.states[state].0));
        prop_assert!(is_right, "{relation}: {names:?} are {decision:?}");
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(500))]
    #[test]
    fn on_one_component((flavour, text) in model(ALL, 6)) {
        flavour.relations().iter().try_for_each(|&relation| agrees_with_twin(&network(&text, "Both"), relation))?;
    }
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn on_networks((flavour, text) in model(PARALLEL, 3), operator in operator()) {
        let whole = network(&text, &format!("Both {operator} C0"));
        flavour.relations().iter().try_for_each(|&relation| agrees_with_twin(&whole, relation))?;
    }

    #[test]
    fn no_product_is_smaller_than_its_estimate((_, text) in model(PARALLEL, 3), operator in operator()) {
        let whole = network(&text, &format!("(S0 {operator} S0 {operator} T0 {operator} S0) ||| C0"));
        let has_tau = whole.automata().any(Automaton::has_any_tau);
let free = if has_tau { FreeSteps::Actions } else { FreeSteps::ActionsAndRates };
        let (plain, symmetric) = (Product::new(&whole), Product::new(&whole).up_to_symmetry());
        for (mut product, symmetries) in [(plain, Vec::new()), (symmetric, whole.symmetries())] {
            product.start();
            product.explore(20_000, &mut meter()).unwrap();
            prop_assert!(product.found() >= whole.fewest_states(&symmetries, free).min(20_000));
        }
    }

    #[test]
    fn on_networks_with_copies((flavour, text) in model(PARALLEL, 3), operator in operator()) {
        let sides = [format!("(S0 {operator} S0) ||| C0"), format!("C0 ||| (T0 {operator} S0)"), "S0 ||| C0".into()];
        let [left, right, fewer] = sides.map(|side| network(&text, &side));
        for (&relation, other) in flavour.relations().iter().flat_map(|relation| [(relation, &right), (relation, &fewer)]) {
            let decision = meter().within(BUDGET, |meter| decide([&left, other], relation, meter));
            if let (Some(holds), Decision::Equivalent | Decision::Different) = (super::plainly(&left, relation, other), &decision) {
                prop_assert_eq!(holds, matches!(decision, Decision::Equivalent), "{}", relation);
            }
        }
    }
}
