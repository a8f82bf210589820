//! Runs a seeded property, and counts the kinds of case that it saw.
//!
//! A property that skips a case, or whose premise is false, passes without showing anything. So each test notes its
//! telling cases in a [`Tally`], and then states how many there must be. The stated least is about half of what the
//! default seed gives, so that other seeds pass too. `cargo test -- --nocapture` prints the counts.

use crate::seed::{effort, seeded};
use proptest::strategy::Strategy;
use proptest::test_runner::{TestCaseResult, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeMap;

#[derive(Default)]
pub(crate) struct Tally(BTreeMap<String, u32>);

impl Tally {
    pub fn saw(&mut self, kind: impl Into<String>) {
        *self.0.entry(kind.into()).or_default() += 1;
    }

    fn count(&self, kind: &str) -> u32 {
        self.0.get(kind).copied().unwrap_or(0)
    }

    #[track_caller]
    pub fn at_least(&self, least: u32, kind: &str) -> &Self {
        assert!(self.count(kind) >= least * effort(), "too few of `{kind}` in {:#?}", self.0);
        self
    }

    #[track_caller]
    pub fn at_most(&self, most: u32, kind: &str) -> &Self {
        assert!(self.count(kind) <= most * effort(), "too many of `{kind}` in {:#?}", self.0);
        self
    }
}

/// Panics on the first input for which the property fails.
#[must_use = "say how many telling cases there must be"]
#[track_caller]
pub(crate) fn for_all<S: Strategy>(
    cases: u32,
    inputs: S,
    property: impl Fn(S::Value, &mut Tally) -> TestCaseResult,
) -> Tally {
    let tally = RefCell::new(Tally::default());
    if let Err(failure) = TestRunner::new(seeded(cases)).run(&inputs, |input| property(input, &mut tally.borrow_mut()))
    {
        panic!("{failure}");
    }
    let tally = tally.into_inner();
    println!("{}: {:?}", std::thread::current().name().unwrap_or_default(), tally.0);
    tally
}
