//! Budgets, stopping, and models with very many durations.

use crate::{assert_all_hold, check_with, options};
use sojourn::{Options, Run, Source, Verdict};
use std::cell::Cell;

/// A chain of coins, each of which may add its delay. There are 2^n durations.
fn coins(name: &str, order: impl Iterator<Item = u32>, wait: impl Fn(u64) -> String) -> String {
    let line = |(at, coin): (usize, u32)| {
        let next = format!("{name}{}", at + 1);
        format!("{name}{at} = tau . {{1/2: {} . {next}, 1/2: {next}}}\n", wait(1 << coin))
    };
    order.enumerate().map(line).collect::<String>() + &format!("{name}40 = done . 0\n{name} = rate(1) . {name}0\n")
}

fn whole(length: u64) -> String {
    format!("rate(1/{length})")
}

#[test]
fn forty_coins_equal_the_same_with_halved_delays() {
    let halves = coins("H", 0..40, |length| format!("rate(2/{length}) . rate(2/{length})"));
    assert_all_hold(&sojourn::check(&(coins("W", 0..40, whole) + &halves + "assert W ~eds H")), 1);
}

#[test]
fn forty_coins_equal_the_same_in_another_order() {
    let text = coins("W", 0..40, whole) + &coins("R", (0..40).rev(), whole) + "assert W ~eds R";
    assert_all_hold(&sojourn::check(&text), 1);
}

#[test]
fn forty_choices_in_another_order_are_never_called_different() {
    let text = coins("W", 0..40, whole) + &coins("R", (0..40).rev(), whole) + "assert W ~eds R";
    let text = text.replace("{1/2: ", "").replace(", 1/2: ", " + tau . ").replace('}', "");
    let result = check_with(&text, options(|options| options.budget = 50_000_000)).results.remove(0);
    assert_eq!(result.verdict, Verdict::Undecided);
    assert!(result.reason.unwrap().contains("too many different durations"));
}

#[test]
fn undecided_names_the_loop_the_duration_and_the_option() {
    let text = "
        A = rate(1) . (tau . A + tau . B)    B = rate(3) . (tau . B + tau . E)
        C = rate(3) . (tau . C + tau . D)    D = rate(1) . (tau . D + tau . E)
        E = rate(2) . {1/2: E, 1/2: done . 0}
        assert A ~eds C";
    let result = check_with(text, options(|options| options.budget = 20_000_000)).results.remove(0);
    assert_eq!(result.verdict, Verdict::Undecided);
    let reason = result.reason.unwrap();
    for piece in ["the loop of delays through `", "agree up to expected duration", "`--budget`"] {
        assert!(reason.contains(piece), "{reason}");
    }
}

#[test]
fn a_run_reports_progress_and_can_be_stopped() {
    let (calls, last) = (Cell::new(0), Cell::new(0));
    let progress = |steps| {
        assert!(steps > last.replace(steps));
        calls.replace(calls.get() + 1) < 2
    };
    let mut run = Run::with_progress(Options::default(), &progress);
    assert!(run.check(&Source::new("", "X(n) = a . X(n + 1)\ncheck X(0), X(1)")).is_empty());
    assert!(run.report(Vec::new()).diagnostics[0].message.contains("stopped"));
    assert_eq!(calls.get(), 3);
}

#[test]
fn the_cost_of_timed_does_not_depend_on_the_sizes_of_delays() {
    let text = "assert delay(1e900) . delay(1e-90) . a . 0 ~timed delay(1e-90) . delay(1e900) . a . 0";
    assert_all_hold(&check_with(text, options(|options| options.budget = 1_000_000)), 1);
}

#[test]
fn a_product_is_refused_unbuilt_if_it_must_outgrow_the_limit_and_only_then() {
    let distinct = (0..10).map(|at| format!("a{at} . rate(1) . 0")).collect::<Vec<_>>().join(" ||| ");
    let copies = ["a . b . 0"; 10].join(" ||| ");
    // 3^10 states, and the multisets of ten among three states.
    for (network, states) in [(distinct, 59_049), (copies, 66)] {
        let result = |max_states, budget| {
            let options = options(|options| (options.max_states, options.budget) = (max_states, budget));
            check_with(&format!("assert {network} !~strong 0"), options).results.remove(0)
        };
        assert_eq!(result(states, u64::MAX).verdict, Verdict::Different);
        assert!(result(states - 1, 600).reason.unwrap().contains("states, the limit"));
    }
}
