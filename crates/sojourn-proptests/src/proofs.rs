//! The verifier accepts what the prover finds, and rejects it once it is tampered with.

use crate::generate::{ALL, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::{BUDGET, for_all, from_each_state, meter, network, pairs, plainly};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Network, State, Transition};
use sojourn_base::number::{DurationId, Q, Vector};
use sojourn_base::question::Claim;
use sojourn_base::question::Relation::{self, Eds, Strong, Timed, Weak};
use sojourn_base::refine::Class;
use sojourn_relations::Pair;
use sojourn_relations::eds::{Merging, Method};
use sojourn_relations::evidence::{Argument, Payoff, Proof, prove, verify};

fn is_proved(sides: [&Network; 2], relation: Relation, tally: &mut Tally) -> TestCaseResult {
    let pair = Pair::new(sides);
    let Ok(proof) = meter().within(BUDGET, |meter| prove(pair, relation, meter)) else {
        tally.saw("undecided");
        return Ok(());
    };
    let claim = proof.argument.claim();
    let opposite = if claim == Claim::Equivalent { Claim::Different } else { Claim::Equivalent };
    prop_assert_eq!(verify(pair, relation, claim, &proof, &mut meter()), Ok(Ok(())));
    prop_assert!(verify(pair, relation, opposite, &proof, &mut meter()).unwrap().is_err());
    tally.saw(format!("{relation}: {claim:?}"));
    Ok(())
}

#[test]
fn every_verdict_has_an_accepted_proof() {
    for_all(300, model(ALL, 6), |(flavour, text), tally| {
        for (left, right) in pairs(&from_each_state(&network(&text, "Both"))) {
            for &relation in flavour.relations() {
                is_proved([left, right], relation, tally)?;
            }
        }
        Ok(())
    })
    .at_least(140, "strong: Equivalent")
    .at_least(4400, "strong: Different")
    .at_least(1000, "weak: Equivalent")
    .at_least(3600, "weak: Different")
    .at_least(1000, "eds: Equivalent")
    .at_least(3500, "eds: Different")
    .at_least(320, "timed: Equivalent")
    .at_least(770, "timed: Different")
    .at_most(10, "undecided");
}

const TEXT: &str = "
    Coin  = a . rate(2) . tau . {1/3: rate(3) . b . 0, 2/3: rate(1) . c . 0}
    Race  = a . rate(4) . tau . {1/3: rate(12/7) . b . 0, 2/3: rate(4/5) . c . 0}
    Skew  = a . rate(2) . {1/2: rate(3) . b . 0, 1/2: rate(1) . c . 0}
    Retry = rate(1) . {1/2: Retry, 1/2: done . 0}
    Twice = rate(2) . rate(2) . {1/2: Twice, 1/2: done . 0}";

/// What the verifier says once the proof of this pair is changed. It must accept the proof as it was.
fn objection(left: &str, relation: Relation, right: &str, tamper: impl Fn(&mut Proof)) -> &'static str {
    let (left, right) = (network(TEXT, left), network(TEXT, right));
    let pair = Pair::new([&left, &right]);
    let mut proof = prove(pair, relation, &mut meter()).unwrap();
    let claim = proof.argument.claim();
    assert_eq!(verify(pair, relation, claim, &proof, &mut meter()), Ok(Ok(())));
    tamper(&mut proof);
    verify(pair, relation, claim, &proof, &mut meter()).unwrap().expect_err("the verifier accepts a changed proof")
}

fn changed<K: Ord + Clone>(vector: &mut Vector<K>, change: impl Fn(&mut Vec<(K, Q)>)) {
    let mut entries = vector.to_vec();
    change(&mut entries);
    *vector = entries.into_iter().collect();
}

macro_rules! bisimulation {
    (|$classes:pat_param, $answers:pat_param| $change:expr) => {
        objection("Coin", Eds, "Race", |proof| {
            let Argument::Bisimulation { classes: $classes, answers: $answers } = &mut proof.argument else { panic!() };
            $change;
        })
    };
}

macro_rules! refutation {
    (|$rounds:pat_param| $change:expr) => {
        objection("Coin", Eds, "Skew", |proof| {
            let Argument::Refutation($rounds) = &mut proof.argument else { panic!() };
            $change;
        })
    };
}

#[test]
fn a_changed_probability_is_rejected() {
    let swap = |entries: &mut Vec<(_, Q)>| (entries[0].1, entries[1].1) = (entries[1].1.clone(), entries[0].1.clone());
    let found = bisimulation!(|_, answers| changed(
        &mut answers.iter_mut().find(|a| a.outcomes.len() > 1).unwrap().outcomes,
        swap
    ));
    assert_eq!(found, "a scheduler does not give the outcome that it claims");
    for (factor, expected) in [
        (Q::ratio(1, 2), "a state can earn more than a test claims"),
        (Q::integer(2), "a state cannot earn what a test claims"),
    ] {
        let found = refutation!(|rounds| {
            let test = rounds.iter_mut().flatten().find(|test| matches!(test.payoff, Payoff::Spanning(_))).unwrap();
            test.values = test.values.scaled(&factor).collect();
        });
        assert_eq!(found, expected);
    }
    let found = objection("a . {1/3: b . 0, 2/3: 0}", Strong, "a . {1/2: b . 0, 1/2: 0}", |proof| {
        let Argument::StrongRefutation(rounds) = &mut proof.argument else { panic!() };
        let challenge =
            rounds.iter_mut().flatten().find(|c| c.target.len() > 1 && c.target[0].1 != c.target[1].1).unwrap();
        changed(&mut challenge.target, |entries| (entries[0].1, entries[1].1) = (Q::ratio(1, 5), Q::ratio(4, 5)));
    });
    assert_eq!(found, "no state has the step that a challenge claims");
}

#[test]
fn a_changed_duration_is_rejected() {
    let found = bisimulation!(|_, answers| {
        let span = answers.iter_mut().find(|answer| answer.outcomes[0].0.duration != DurationId::ZERO).unwrap();
        changed(&mut span.outcomes, |entries| entries[0].0.duration = DurationId::ONE);
    });
    assert_eq!(found, "a scheduler does not give the outcome that it claims");
    let found = refutation!(|rounds| {
        let mut prices = rounds
            .iter_mut()
            .flatten()
            .filter_map(|t| if let Payoff::Spanning(prices) = &mut t.payoff { Some(prices) } else { None });
        prices.next().unwrap()[0].0 = DurationId::ZERO;
    });
    assert_eq!(found, "a state cannot earn what a test claims");
    let found = objection("Retry", Eds, "Twice", |proof| proof.method = Some(Method::Spans(Some(Q::ONE))));
    assert_eq!(found, "agreement up to this horizon proves nothing beyond it");
    let found = objection("Coin", Eds, "Skew", |proof| proof.method = Some(Method::Stepwise(Merging::None)));
    assert_eq!(found, "matching step by step cannot refute");
}

#[test]
fn a_deep_difference_is_proved_by_a_trace_and_a_shorter_one_is_rejected() {
    let text = "Q(n, K) = when(n < K) rate(1) . tau . put . Q(n + 1, K) + when(n > 0) rate(2) . get . Q(n - 1, K)";
    let sides = ["Q(0, 200)", "Q(0, 201)"].map(|queue| network(text, queue));
    for relation in [Weak, Eds] {
        let pair = Pair::new(sides.each_ref());
        let mut proof = prove(pair, relation, &mut meter()).unwrap();
        assert_eq!(verify(pair, relation, Claim::Different, &proof, &mut meter()), Ok(Ok(())));
        let Argument::Trace(trace) = &mut proof.argument else { panic!("{relation}") };
        trace.pop();
        let word = verify(pair, relation, Claim::Different, &proof, &mut meter());
        assert_eq!(word, Ok(Err("the trace does not part the two roots")));
    }
}

#[test]
fn a_changed_class_is_rejected() {
    assert_eq!(
        bisimulation!(|classes, _| classes[0] = Vector::unit(Class(99))),
        "the two roots are in different classes"
    );
    assert_eq!(
        bisimulation!(|classes, _| classes[2] = classes[3].clone()),
        "a scheduler does not give the outcome that it claims"
    );
    let found = objection("a . b . 0", Strong, "a . b . 0 + a . b . 0", |proof| {
        proof.argument = Argument::StrongBisimulation(vec![Class(0); 6])
    });
    assert_eq!(found, "a step has no equal in its class");
    let found = refutation!(|rounds| {
        let last = rounds
            .iter_mut()
            .flatten()
            .rfind(|test| matches!(test.payoff, Payoff::Settling(_)) && test.values.get(&State(0)).is_none());
        last.unwrap().payoff = Payoff::Settling(State(0));
    });
    assert_eq!(found, "a state can earn more than a test claims");
}

#[test]
fn a_changed_scheduler_is_rejected() {
    assert_eq!(
        bisimulation!(|_, answers| answers[0].scheduler[0].mass = Q::ratio(1, 2)),
        "the flows of a scheduler do not balance"
    );
    assert_eq!(
        bisimulation!(|_, answers| answers[0].scheduler[0].transition = None),
        "a scheduler stops before the labelled step"
    );
    assert_eq!(
        bisimulation!(|_, answers| answers[0].scheduler[0].transition = Some(Transition(5))),
        "a scheduler takes a step that its state does not have"
    );
    assert_eq!(
        bisimulation!(|_, answers| answers[0].scheduler[0].transition = Some(Transition(1))),
        "a scheduler takes a step that the challenge does not allow"
    );
}

#[test]
fn a_missing_challenge_is_rejected() {
    for (left, relation, right) in
        [("Coin", Eds, "Race"), ("a . tau . 0", Weak, "a . 0"), ("delay(2) . 0", Timed, "delay(1) . delay(1) . 0")]
    {
        let found = objection(left, relation, right, |proof| {
            let Argument::Bisimulation { answers, .. } = &mut proof.argument else { panic!() };
            answers.pop();
        });
        assert_eq!(found, "a challenge has no answer");
    }
    assert_eq!(refutation!(|rounds| rounds.truncate(2)), "the tests do not part the two roots");
}

#[test]
fn a_difference_near_the_roots_is_one_in_full() {
    for_all(400, (model(PARALLEL, 6), operator(), 3usize..12), |((_, text), operator, reach), tally| {
        let [left, right] = ["S0", "T0"].map(|root| network(&text, &format!("{root} {operator} C0")));
        let pair = Pair::new([&left, &right]);
        for relation in [Strong, Weak, Eds] {
            let beginning = Pair { reach: Some(reach), ..pair };
            let Ok(proof) = meter().within(BUDGET, |meter| prove(beginning, relation, meter)) else { continue };
            let (claim, in_full) = (proof.argument.claim(), plainly(&left, relation, &right));
            let word = verify(pair, relation, claim, &proof, &mut meter()).unwrap();
            if claim == Claim::Different {
                prop_assert_eq!(word, Ok(()));
                prop_assert_ne!(in_full, Some(true));
            } else {
                prop_assert_eq!(word, Err("agreement near the roots proves nothing beyond them"));
            }
            tally.saw(format!("{claim:?} nearby, {in_full:?} in full"));
        }
        Ok(())
    })
    .at_least(100, "Different nearby, Some(false) in full")
    .at_least(20, "Equivalent nearby, Some(false) in full")
    .at_least(200, "Equivalent nearby, Some(true) in full");
}
