//! The fast engine against its naive twin, on all pairs of states.

use crate::generate::{ALL, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::twin::classify;
use crate::{agrees_plainly, decided, for_all, meter, network, pairs, started_in};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Automaton, FreeTransitions, Network, Product};
use sojourn_base::question::Relation;
use sojourn_relations::Decision;

fn agrees_with_twin(whole: &Network, relation: Relation, tally: &mut Tally) -> TestCaseResult {
    let Some(twin) = classify(whole, relation) else {
        tally.saw("a model too large for the twin");
        return Ok(());
    };
    let starts: Vec<_> =
        twin.states.iter().map(|(tuple, class)| (started_in(whole, tuple), class, whole.name(tuple))).collect();
    for ((left, left_class, left_name), (right, right_class, right_name)) in pairs(&starts) {
        match (decided(left, relation, right), left_class == right_class) {
            (Decision::Equivalent, true) => tally.saw(format!("{relation}: both say equivalent")),
            (Decision::Different, false) => tally.saw(format!("{relation}: both say different")),
            (Decision::Different | Decision::Undecided(_), true) if twin.is_cut => {
                tally.saw("a pair that the twin cannot judge beyond its horizon");
            }
            (decision, _) => prop_assert!(false, "{relation}: {left_name} and {right_name} are {decision:?}"),
        }
    }
    Ok(())
}

#[test]
fn on_one_component() {
    for_all(500, model(ALL, 6), |(flavour, text), tally| {
        for &relation in flavour.relations() {
            agrees_with_twin(&network(&text, "Both"), relation, tally)?;
        }
        Ok(())
    })
    .at_least(240, "strong: both say equivalent")
    .at_least(7200, "strong: both say different")
    .at_least(1600, "weak: both say equivalent")
    .at_least(5800, "weak: both say different")
    .at_least(1700, "eds: both say equivalent")
    .at_least(5800, "eds: both say different")
    .at_least(520, "timed: both say equivalent")
    .at_least(1300, "timed: both say different")
    .at_most(2, "a model too large for the twin")
    .at_most(10, "a pair that the twin cannot judge beyond its horizon");
}

#[test]
fn on_networks() {
    for_all(100, (model(PARALLEL, 3), operator()), |((flavour, text), operator), tally| {
        let whole = network(&text, &format!("Both {operator} C0"));
        for &relation in flavour.relations() {
            agrees_with_twin(&whole, relation, tally)?;
        }
        Ok(())
    })
    .at_least(160, "strong: both say equivalent")
    .at_least(3500, "strong: both say different")
    .at_least(1100, "weak: both say equivalent")
    .at_least(2500, "weak: both say different")
    .at_least(1100, "eds: both say equivalent")
    .at_least(2500, "eds: both say different")
    .at_most(2, "a model too large for the twin")
    .at_most(10, "a pair that the twin cannot judge beyond its horizon");
}

#[test]
fn no_product_is_smaller_than_its_estimate() {
    const MOST_STATES: usize = 20_000;
    for_all(100, (model(PARALLEL, 3), operator()), |((_, text), operator), tally| {
        let whole = network(&text, &format!("(S0 {operator} S0 {operator} T0 {operator} S0) ||| C0"));
        let has_tau = whole.automata().any(Automaton::has_any_tau);
        let free = if has_tau { FreeTransitions::Actions } else { FreeTransitions::ActionsAndRates };
        let (plain, symmetric) = (Product::new(&whole), Product::new(&whole).up_to_symmetry());
        for (mut product, symmetries) in [(plain, Vec::new()), (symmetric, whole.symmetries())] {
            product.start();
            product.explore(MOST_STATES, &mut meter()).unwrap();
            let estimate = whole.fewest_states(&symmetries, free);
            prop_assert!(product.found() >= estimate.min(MOST_STATES));
            if estimate > 1 {
                tally.saw("an estimate above one state");
            }
        }
        Ok(())
    })
    .at_least(80, "an estimate above one state");
}

/// `decide` cancels equal components and uses symmetry, and `plainly` does neither.
#[test]
fn on_networks_with_copies() {
    for_all(100, (model(PARALLEL, 3), operator()), |((flavour, text), operator), tally| {
        let sides = [format!("(S0 {operator} S0) ||| C0"), format!("C0 ||| (T0 {operator} S0)"), "S0 ||| C0".into()];
        let [left, right, fewer] = sides.map(|side| network(&text, &side));
        for &relation in flavour.relations() {
            for other in [&right, &fewer] {
                agrees_plainly([&left, other], relation, [&left, other], tally)?;
            }
        }
        Ok(())
    })
    .at_least(180, "both say equivalent")
    .at_least(130, "both say different")
    .at_most(10, "undecided");
}
