//! Components that only their partners, or maximal progress, keep finite.

use crate::{assert_all_hold, check_with, errors, options};
use sojourn::{Format, Options, Relation, Run, Source};

const COUNTERS: &str = "
    Up(n)    = up . Up(n + 1)
    Tree(n)  = left . Tree(2 * n) + right . Tree(2 * n + 1)
    Queue(n) = rate(1) . Queue(n + 1) + when(n > 0) take . Queue(n - 1)
    Taker    = take . Taker
    Slow     = take . rate(2) . Slow
    Lefts(n) = when(n > 0) left . Lefts(n - 1)
    Spin     = tau . Spin
";

fn refusal(text: &str) -> String {
    errors(&check_with(&format!("{COUNTERS}{text}"), options(|it| it.max_states = 100_000)).diagnostics).join("\n")
}

#[test]
fn what_is_never_reached_is_not_built() {
    let text = "
        Share(n) = up . rate(1 / (2 - n)) . Share(n + 1)
        Tick     = rate(1) . Tick
        assert Up(0) |[up]| up . up . 0 ~strong up . up . 0
        assert Tree(1) |[left, right]| Lefts(300) ~strong Lefts(300)
        assert Share(0) |[up]| up . up . 0 ~strong up . rate(1/2) . up . rate(1) . 0
        assert (hide {take} in Queue(0) |[take]| Taker) ~weak Tick
        assert (hide {take} in Queue(0)) ~weak Tick
        assert Queue(0) ||| Spin ~strong Spin
        assert (hide {right} in Up(0) ||| right . 0) |[up]| up . 0 ~weak up . 0
        assert go . flat(Up(0) ||| 0) |[up]| up . 0 ~strong go . up . 0";
    assert_all_hold(&check_with(&format!("{COUNTERS}{text}"), options(|it| it.verify = true)), 8);
}

#[test]
fn a_queue_may_be_held_back_only_far_out() {
    let text = "Far(n) = rate(1) . Far(n + 1) + when(n >= 40000) take . Far(0)
        Tick = rate(1) . Tick
        assert (hide {take} in Far(0) |[take]| Taker) ~weak Tick";
    assert_all_hold(&sojourn::check(&format!("{COUNTERS}{text}")), 1);
}

#[test]
fn what_is_reached_is_still_refused() {
    let reached = refusal("Share(n) = up . rate(1 / (2 - n)) . Share(n + 1)\ncheck Share(0) |[up]| Up(0), 0");
    assert!(reached.contains("division by zero: this is 0, in `Share(2)`"), "{reached}");
    for process in ["Queue(0) |[take]| Slow", "(hide {take} in Queue(0) |[take]| Slow)", "Queue(0) ||| Slow"] {
        let endless = refusal(&format!("check {process}, 0"));
        assert!(endless.contains("the parameter `n` of `Queue` has no bound"), "{endless}");
    }
    let suspected = refusal("Ups = up . Ups\ncheck Up(0) |[up]| Ups, 0");
    assert!(suspected.contains("`n` of `Up` may have no bound") && suspected.contains("100,000 states"), "{suspected}");
}

#[test]
fn no_state_is_invented() {
    let mut run = Run::new(Options::default());
    let model = run.load(&Source::new("", COUNTERS), Some("Up(0) |[up]| up . up . 0")).unwrap();
    assert_eq!(run.graph(&model).unwrap().components[0].states, ["Up(0)", "Up(1)", "Up(2)"]);
    let reduced = run.minimize(&model, Relation::Eds).unwrap();
    let text = run.write(reduced.after(), Format::Soj).unwrap();
    assert_eq!(text.matches(" = 0").count(), 1, "{text}");
    assert!(text.lines().count() < 10, "{text}");
}

#[test]
fn a_difference_in_the_first_steps_needs_no_product() {
    let text = "E(r) = rate(r) . fail . rate(1) . E(r)\nP(n) = when(n > 0) (E(n) ||| P(n - 1))
        assert P(40) !~weak P(39) ||| E(41)\nassert P(40) !~strong P(39) ||| E(41)
        assert (hide {fail} in P(30)) !~weak (hide {fail} in P(29) ||| E(31))";
    assert_all_hold(&check_with(text, options(|it| (it.budget, it.verify) = (400_000_000, true))), 3);
}
