//! What explanations must say of pairs whose cause is known.

use crate::{check_with, files_in, options};
use sojourn::{Explanation, Relation};

fn explanation(text: &str) -> Explanation {
    let result = sojourn::check(text).results.pop().unwrap();
    assert!(result.fails(), "{text}");
    result.explanation.unwrap()
}

#[track_caller]
fn says(text: &str, part: &str) {
    let summary = explanation(text).summary;
    assert!(summary.contains(part), "{summary}");
}

#[test]
fn a_probability_is_that_of_the_state_named() {
    says("assert rate(2).a.0 + rate(3).b.0 ~eds rate(1).a.0 + rate(1).b.0", "`a . 0` with probability 2/5");
}

#[test]
fn the_earliest_difference_is_told_and_no_number_is_cut() {
    let disks = "Up3 = rate(3/1000) . Up2\nUp2 = rate(2/1000) . down . 0 + rate(1/10) . Up3\n";
    says(&format!("{disks}assert Up3 ~eds rate(6/105000) . down . 0"), "17500/51 (about 343)");
    let close = "assert rate(123456789012345/7) . 0 ~weak rate(123456789012346/7) . 0";
    let summary = explanation(close).summary;
    let numbers: Vec<&str> =
        summary.split("about ").skip(1).map(|rest| rest.split([',', ' ']).next().unwrap()).collect();
    assert_ne!(numbers[0], numbers[1].trim_end_matches('.'));
    let long = "assert rate(1) . go . go . go . go . go . go . go . rate(123456789/1000003) . 0 ~eds rate(2) . go . go . go . go . go . go . go . rate(123456789/1000003) . 0";
    says(long, "go . rate(…`");
}

#[test]
fn a_name_is_never_reworded() {
    says(
        r#"assert "the same" . "the same" . a . 0 ~weak "the same" . "the same" . b . 0"#,
        "`the same`, `the same`, `a`",
    );
}

#[test]
fn the_shortest_run_of_actions_is_given_with_its_hidden_steps() {
    let twice = "Sender = put . Send\nSend = msg . (ack . Sender + lost . Send)
        Receiver = msg . get . (ack . Receiver + lost . Receiver)
        Link = hide {msg, ack, lost} in Sender |[msg, ack, lost]| Receiver\nBuf = put . get . Buf\n";
    for relation in [Relation::Strong, Relation::Weak, Relation::Eds, Relation::Timed] {
        let text = format!("{twice}assert Link ~{relation} Buf");
        says(&text, "Only `Link` can do `put`, `get`, `get`.");
        says(&text, "`put`, `τ[msg]`, `get`, `τ[lost]`, `τ[msg]`, `get`");
    }
}

#[test]
fn a_run_that_eds_overlooks_is_not_given_as_its_reason() {
    let risky = "Idle = rate(1) . Idle\nRisky = rate(1) . (tau . a . 0 + tau . {1/2: Idle, 1/2: b . 0})\n";
    says(&format!("{risky}assert Risky ~weak rate(2) . a . 0"), "can do `b`");
    says(&format!("{risky}assert Risky ~eds rate(2) . a . 0"), "expected time of 1/2");
}

#[test]
fn a_challenge_is_held_against_its_nearest_answer() {
    let routes = "R(p) = tau . rate(6/5) . {9/10: ok . 0, 1/10: R(p)} + tau . rate(2) . {p: ok . 0, 1 - p: R(p)}\n";
    says(
        &format!("{routes}assert go . R(1/2) ~eds go . R(1/3)"),
        "`ok` with probability 1/2, but the right side with at most 1/3",
    );
}

#[test]
fn a_difference_near_the_roots_is_told_and_verified_in_large_models() {
    let servers = "Queue(n) = when(n < 50) rate(2) . Queue(n + 1) + when(n > 0) take . Queue(n - 1)
        S(r) = take . rate(r) . rate(r) . rate(r) . rate(r) . done . S(r)
        Pool(n, r) = when(n > 0) (S(r) ||| Pool(n - 1, r))
        Late = coin . (tea . 0 + coffee . 0)\nEarly = coin . tea . 0 + coin . coffee . 0\n";
    for (claim, part) in [
        (
            "Queue(0) |[take]| Pool(8, 12) ~weak Queue(0) |[take]| Pool(8, 3)",
            "= 14, but the right side with rate 2 + 3 = 5",
        ),
        ("Late ||| Pool(9, 1) ~strong Early ||| Pool(9, 1)", "makes its choice earlier"),
        ("Late ||| Pool(9, 1) ~eds Early ||| Pool(9, 1)", "makes its choice earlier"),
    ] {
        let report = check_with(&format!("{servers}assert {claim}"), options(|options| options.verify = true));
        let result = &report.results[0];
        assert_eq!(result.verified, Some(true), "{claim}");
        assert!(result.explanation.as_ref().unwrap().summary.contains(part), "{:?}", result.explanation);
    }
}

/// The example of a cause is itself recognised as that cause.
#[test]
fn each_known_cause_is_named_and_links_an_example_that_shows_it() {
    let causes = [
        ("surprises/standing-still", "while the others stand still"),
        ("surprises/beside-an-action", "while an action is on offer"),
        ("surprises/endless-delays", "may never lead to an action"),
        ("surprises/mean-is-not-enough", "not just the mean"),
        ("surprises/coin-before-action", "throws its coin before `ask`"),
        ("surprises/maximal-progress", "maximal progress"),
        ("surprises/theorem-3-10", "at the first state that offers an action"),
        ("paper/figure-4", "stops time"),
        ("paper/figure-1a", "compares delays one by one"),
        ("tour/actions-and-choice", "makes its choice earlier"),
        ("tour/hidden-steps", "counts hidden steps"),
    ];
    for (example, words) in causes {
        let (section, name) = example.split_once('/').unwrap();
        let mut files = files_in(&format!("../../examples/{section}")).into_iter();
        let file = files.find(|file| file.to_str().unwrap().ends_with(&format!("-{name}.soj"))).unwrap();
        let results = sojourn::check(&std::fs::read_to_string(file).unwrap()).results;
        let mut explanations = results.into_iter().filter_map(|result| result.explanation);
        assert!(
            explanations.any(|it| it.example.as_deref() == Some(example) && it.summary.contains(words)),
            "{example}"
        );
    }
}

#[test]
fn a_mean_over_the_outcomes_of_an_action_says_so() {
    let text = "assert job . {1/2: rate(1) . a . 0, 1/2: rate(1/3) . a . 0} ~eds job . rate(1/2) . a . 0";
    says(text, "On average both wait 2 over all outcomes of the last action");
}

#[test]
fn plainly_different_numbers_get_no_cause() {
    for claim in ["a . 0 + rate(1) . b . 0 ~eds a . 0 + rate(3) . b . 0", "rate(1) . a . 0 ~eds rate(2) . a . 0"] {
        assert_eq!(explanation(&format!("assert {claim}")).example, None);
    }
}

#[test]
fn a_fixed_wait_on_the_way_has_its_length() {
    let watchdogs = "P = kick . P + delay(2) . A\nA = kick . P + delay(3) . reset . P
        Q = kick . Q + delay(2) . B\nB = kick . B + delay(3) . reset . Q\n";
    says(&format!("{watchdogs}assert P ~timed Q"), "After a wait of 2 and `kick`, `P` can wait 2 before");
    says(
        "assert delay(1) . tau . delay(4) . a . delay(2) . b . 0 ~timed delay(5) . a . delay(3) . b . 0",
        "a wait of 5 and `a`",
    );
}

#[test]
fn a_deadlock_is_reached_by_the_shortest_way_and_called_so() {
    let locks = "F = a . freeA . F\nG = b . freeB . G\nU = a . b . work . freeB . freeA . U\nV = b . a . work . freeA . freeB . V
        Both(k) = hide {a, b, freeA, freeB} in (U ||| (when(k == 0) U + when(k == 1) V)) |[a, b, freeA, freeB]| (F ||| G)\n";
    let text = format!("{locks}assert Both(0) ~weak Both(1)");
    says(&text, "By hidden steps, `Both(1)` can get to");
    says(&text, "`Both(1)` is stuck");
}

#[test]
fn a_hidden_step_that_takes_an_option_away_is_called_so() {
    says("assert tau . a . 0 + b . 0 ~weak a . 0 + b . 0", "By a hidden step, the left side can give up an option");
}

#[test]
fn different_odds_are_told_as_odds() {
    let text = "assert rate(1) . (tau . a . 0 + tau . b . 0) ~eds rate(1) . {1/3: a . 0, 2/3: b . 0}";
    says(text, "with probability 1, but the right side only with");
}

#[test]
fn a_difference_behind_countless_durations_is_measured() {
    let text = |last: &str, left: &str, right: &str| {
        format!(
            "Try(p, q) = rate(1000) . {{1/2: Try(p, q), 1/4: rate(997) . Try(p, q), 1/4: rate(1/1000) . Last(p, q)}}
            Last(p, q) = {last}\nassert Try({left}) ~eds Try({right})"
        )
    };
    let wait = "tau . {1/2: rate(1 / p) . ok . 0, 1/2: rate(1 / q) . ok . 0}";
    says(
        &text(wait, "1, 3", "2, 2"),
        "shortest run of delays that ends with `ok` on offer has an expected time of 1001001/1000",
    );
    says(&text(wait, "1, 3", "1, 5"), "A run of delays that ends with `ok` on offer takes on average");
    let toss = "tau . {1/2: ok . 0, 1/2: rate(1/50) . {p: ok . 0, q: no . 0}}";
    says(&text(toss, "1/3, 2/3", "1/2, 1/2"), "is 3/4 for `Try(1/2, 1/2)`, but 2/3 for `Try(1/3, 2/3)`");
    let spread = "tau . {1/3: ok . 0, 1/3: rate(1 / p) . ok . 0, 1/3: rate(1 / q) . ok . 0}";
    says(&text(spread, "1, 3", "2, 2"), "takes equally long on average. Yet its expected times have a variance of");
}

#[test]
fn a_coin_before_a_delay_is_not_a_coin_after_it() {
    for relation in ["weak", "eds"] {
        let text = format!(
            "assert rate(1) . {{1/2: a . 0, 1/2: b . 0}} ~{relation} tau . {{1/2: rate(1) . a . 0, 1/2: rate(1) . b . 0}}"
        );
        says(&text, "The right side throws its coin before the delay");
    }
}

#[test]
fn maximal_progress_is_named_whichever_side_leads() {
    for relation in ["weak", "eds"] {
        says(
            &format!("assert tau . ok . 0 + rate(3) . ok . 0 ~{relation} rate(3) . ok . 0"),
            "The left side has a delay",
        );
        says(&format!("assert rate(3) . ok . 0 ~{relation} tau . ok . 0 + rate(3) . ok . 0"), "maximal progress");
    }
}

#[test]
fn single_delays_are_named_behind_a_coin() {
    for (left, right) in [
        ("rate(1) . {1/2: rate(1) . a . 0, 1/2: b . 0}", "rate(1) . {1/2: b . 0, 1/2: rate(2) . rate(2) . a . 0}"),
        ("rate(1) . {1/2: rate(1) . a . 0, 1/2: rate(1) . b . 0}", "rate(1) . rate(1) . {1/2: a . 0, 1/2: b . 0}"),
        (
            "go . {1/3: rate(1) . a . 0, 2/3: rate(2) . b . 0}",
            "go . {1/3: rate(2) . rate(2) . a . 0, 2/3: rate(2) . b . 0}",
        ),
    ] {
        says(&format!("assert {left} ~weak {right}"), "`weak` compares delays one by one");
    }
}
