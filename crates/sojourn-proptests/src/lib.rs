//! Seeded property tests of the engine. Tests that need only the public interface are in the crate `sojourn`.

#![cfg(test)]

mod charts;
mod claims;
mod coins;
mod constructs;
mod deadlines;
mod demand;
mod engine;
mod facts;
mod functions;
mod games;
mod generate;
mod kept;
mod logic;
mod loops;
mod measures;
mod moves;
mod proofs;
mod ranges;
mod reductions;
mod rewards;
#[path = "../../sojourn-base/src/seed.rs"]
mod seed;
mod state_labels;
mod tally;
mod theorems;
mod twin;

use proptest::prop_assert;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Actions, Automaton, Component, Distribution, Network, Numbered, Product, State, Tuples};
use sojourn_base::budget::Meter;
use sojourn_base::question::Relation;
use sojourn_language::{self as language, Hiding, build};
use sojourn_relations::evidence::{Argument, prove};
use sojourn_relations::{Decision, Pair, decide};
use tally::Tally;

pub(crate) use tally::for_all;

/// Enough for any small model that can be decided, and little enough that the others do not hold up the tests.
const BUDGET: u64 = 20_000_000;

fn meter() -> Meter<'static> {
    Meter::new(100_000, None)
}

fn network(text: &str, process: &str) -> Network {
    let mut diagnostics = Vec::new();
    let program = language::parse(text, &[process], &mut diagnostics);
    let built = program.extras[0]
        .and_then(|body| build(&program, &program.values, body, Hiding::Now, &mut diagnostics, &mut meter()));
    built.unwrap_or_else(|| panic!("{diagnostics:?}")).network
}

/// The states and the arrows of its product.
fn size(network: &Network) -> (usize, usize) {
    let product = network.flatten(&Actions::default(), &mut meter()).unwrap().automaton;
    (product.len(), product.arrow_count())
}

/// The same network, started in another global state.
fn started_in(network: &Network, tuple: &[State]) -> Network {
    let restart = |(component, &local): (&Component, &State)| {
        let mut automaton = (*component.automaton).clone();
        automaton.initial = vec![Distribution::unit(local)];
        Component::new(automaton, Numbered)
    };
    Network { components: network.components.iter().zip(tuple).map(restart).collect(), ..network.clone() }
}

/// A network of one component, started in each of its states.
fn from_each_state(whole: &Network) -> Vec<Network> {
    whole.components[0].automaton.states().map(|state| started_in(whole, &[state])).collect()
}

/// Each two different items, once.
fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, left)| items[..at].iter().map(move |right| (left, right)))
}

fn closed(network: &Network) -> (Automaton, Tuples) {
    let mut product = Product::new(network).closed();
    product.start();
    product.complete(&mut meter()).unwrap()
}

fn decided(left: &Network, relation: Relation, right: &Network) -> Decision {
    meter().within(BUDGET, |meter| decide([left, right], relation, meter))
}

/// The verdict without any shortcut that rests on a theorem under test. `None` if it is undecided.
fn plainly(left: &Network, relation: Relation, right: &Network) -> Option<bool> {
    let proof = meter().within(BUDGET, |meter| prove(Pair::new([left, right]), relation, meter)).ok()?;
    Some(matches!(proof.argument, Argument::Bisimulation { .. } | Argument::StrongBisimulation(_)))
}

/// The verdict for one pair is the plain one for another that means the same.
fn agrees_plainly(
    [left, right]: [&Network; 2],
    relation: Relation,
    [plain_left, plain_right]: [&Network; 2],
    tally: &mut Tally,
) -> TestCaseResult {
    match (decided(left, relation, right), plainly(plain_left, relation, plain_right)) {
        (Decision::Equivalent, Some(true)) => tally.saw("both say equivalent"),
        (Decision::Different, Some(false)) => tally.saw("both say different"),
        (Decision::Undecided(_), _) | (_, None) => tally.saw("undecided"),
        (decision, holds) => prop_assert!(false, "{relation}: {decision:?}, but plainly {holds:?}"),
    }
    Ok(())
}
