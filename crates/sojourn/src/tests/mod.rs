//! Seeded property tests that need the inside of the crate. Those that need only its face are in `tests/`.

mod engine;
mod generate;
mod proofs;
mod reductions;
mod theorems;
mod twin;

use crate::automaton::{Component, Distribution, Network, Numbered, State};
use crate::budget::Meter;
use crate::evidence::{Argument, prove};
use crate::language::{self, build};
use crate::question::Relation;
use crate::relations::Pair;
use proptest::test_runner::{Config, RngSeed};

/// `SOJOURN_SEED` tries other cases, and `SOJOURN_EFFORT` multiplies their number.
pub(crate) fn seeded(cases: u32) -> Config {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (cases, seed) = (cases * setting("SOJOURN_EFFORT", 1), setting("SOJOURN_SEED", 2015));
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed.into()),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// Enough for any small model that can be decided, and little enough that the others do not hold up the tests.
const BUDGET: u64 = 20_000_000;

fn meter() -> Meter<'static> {
    Meter::new(100_000, None)
}

fn network(text: &str, process: &str) -> Network {
    let mut diagnostics = Vec::new();
    let program = language::parse(text, &[process], &mut diagnostics);
    let built = program.extras[0].and_then(|body| build(&program, body, &mut diagnostics, &mut meter()));
    built.unwrap_or_else(|| panic!("{diagnostics:?}")).network
}

/// The same network, started in another global state.
fn started_in(network: &Network, tuple: &[State]) -> Network {
    let restart = |(component, &local): (&Component, &State)| {
        let mut automaton = (*component.automaton).clone();
        automaton.initial = vec![Distribution::unit(local)];
        Component::new(automaton, Numbered)
    };
    Network { shape: network.shape.clone(), components: network.components.iter().zip(tuple).map(restart).collect() }
}

/// The verdict without any shortcut that rests on a theorem under test. `None` if it is undecided.
fn plainly(left: &Network, relation: Relation, right: &Network) -> Option<bool> {
    let proof = meter().within(BUDGET, |meter| prove(Pair::new([left, right]), relation, meter)).ok()?;
    Some(matches!(proof.argument, Argument::Bisimulation { .. } | Argument::StrongBisimulation(_)))
}
