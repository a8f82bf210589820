//! The settings of all property tests. The tests of other crates include this file too.

use proptest::test_runner::{Config, RngSeed};

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

pub(crate) fn effort() -> u32 {
    setting("SOJOURN_EFFORT", 1)
}

/// `SOJOURN_SEED` tries other cases, and `SOJOURN_EFFORT` multiplies their number.
pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases: cases * effort(),
        rng_seed: RngSeed::Fixed(setting("SOJOURN_SEED", 2015).into()),
        failure_persistence: None,
        // A failing case is shrunk for at most a minute.
        max_shrink_time: 60_000,
        ..Config::default()
    }
}
