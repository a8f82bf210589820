//! Each method for hidden loops, run by itself, against the others. The search stops at the first that succeeds, so most
//! of them would never be asked about small models.

use crate::generate::{Flavour, model};
use crate::{BUDGET, for_all, from_each_state, meter, network, pairs};
use proptest::prelude::*;
use sojourn_base::automaton::Network;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_base::question::{Claim, Relation};
use sojourn_relations::Pair;
use sojourn_relations::eds::{Forest, Merging, Method, Probe, Reading, find_probe};
use sojourn_relations::evidence::{Argument, Proof, verify};
use sojourn_relations::weak::compare_roots;

/// `None` if it takes too long.
fn claim_by(forest: &mut Forest, method: Method) -> Option<Claim> {
    let judge = |meter: &mut Meter| -> Work<Claim> {
        compare_roots(&forest.arena(&method, u64::MAX, meter)?.0.automaton, meter)
    };
    meter().within(BUDGET / 10, judge).ok()
}

fn probe(sides: [&Network; 2]) -> Option<Probe> {
    let (arena, _) =
        Forest::new(Pair::new(sides), &mut meter()).unwrap().arena(&Method::PLAIN, 0, &mut meter()).unwrap();
    find_probe(&arena, &mut meter()).unwrap()
}

fn replay(sides: [&Network; 2], probe: Probe) -> Result<(), &'static str> {
    let proof = Proof { method: Some(Method::PLAIN), reach: None, argument: Argument::Probe(probe) };
    verify(Pair::new(sides), Relation::Eds, Claim::Different, &proof, &mut meter()).unwrap()
}

/// Five states that wait or choose, with few coins and few different delays, so that loops are many and often alike.
fn loops() -> impl Strategy<Value = String> {
    let target = (0..6, 0..6, 0..5).prop_map(|(first, second, kind)| match kind {
        0 => format!("{{1/2: P{first}, 1/2: P{second}}}"),
        _ => format!("P{first}"),
    });
    let state = (0..5, target.clone(), target).prop_map(|(kind, first, second)| match kind {
        0 | 1 => format!("tau . {first} + tau . {second}"),
        _ => format!("rate({}) . {first}", kind / 2),
    });
    prop::collection::vec(state, 5).prop_map(|states| {
        let definitions: String = states.iter().enumerate().map(|(at, body)| format!("P{at} = {body}\n")).collect();
        definitions + "P5 = done . 0\nBoth = go . P0 + go . P1 + go . P2 + go . P3 + go . P4"
    })
}

#[test]
fn no_method_confirms_what_another_refutes() {
    let texts = prop_oneof![model(&[Flavour::Markov], 6).prop_map(|(_, text)| text), loops()];
    for_all(500, (texts, 1..8i64), |(text, thirds), tally| {
        for (left, right) in pairs(&from_each_state(&network(&text, "Both"))) {
            let mut forest = Forest::new(Pair::new([left, right]), &mut meter()).unwrap();
            let waits = forest.trees.iter().map(|trees| vec![Q::ratio(thirds, 3); trees.automaton.len()]);
            let mut methods = vec![
                ("laws", Method::Laws),
                ("stretched", Method::Stretched(waits.collect())),
                ("early", Method::Stepwise(Merging::Early)),
            ];
            let recurrence = forest.recurrence(&mut meter()).unwrap().filter(|_| forest.has_loops());
            methods.extend(recurrence.map(|horizon| ("recurrence", Method::Spans(Some(horizon)))));
            methods.extend((!forest.has_loops()).then_some(("all spans", Method::Spans(None))));

            let found = probe([left, right]);
            let is_refuted =
                found.is_some() || claim_by(&mut forest, Method::Spans(Some(Q::integer(5)))) == Some(Claim::Different);
            for (name, method) in methods {
                if claim_by(&mut forest, method) == Some(Claim::Equivalent) {
                    prop_assert!(!is_refuted, "{name} confirms a pair that differs");
                    tally.saw(name);
                }
            }
            if let Some(found) = found {
                prop_assert_eq!(replay([left, right], found), Ok(()));
                tally.saw("probe");
            }
        }
        Ok(())
    })
    .at_least(890, "laws")
    .at_least(880, "stretched")
    .at_least(12, "recurrence")
    .at_least(800, "all spans")
    .at_least(3700, "probe");
}

#[test]
fn a_changed_reading_is_rejected() {
    let retry =
        |rate: u32, odds: u32| network(&format!("R = rate({rate}) . {{1/{odds}: ok . 0, 1 - 1/{odds}: R}}"), "R");
    let (usual, faster, luckier) = (retry(1, 3), retry(2, 3), retry(1, 2));
    for (factor, objection) in [
        (Q::integer(2), "a state can do better than a probe claims"),
        (Q::ratio(1, 3), "a state cannot do what a probe claims"),
    ] {
        let mut by_least = probe([&usual, &faster]).unwrap();
        let Reading::Least(least) = &mut by_least.reading else { panic!() };
        least[0] = least[0].as_ref().map(|duration| duration * &factor);
        assert_eq!(replay([&usual, &faster], by_least), Err(objection));

        let mut by_mean = probe([&usual, &luckier]).unwrap();
        let Reading::Moments(moments) = &mut by_mean.reading else { panic!() };
        moments.rows[1][0] = &moments.rows[1][0] * &factor;
        assert_eq!(replay([&usual, &luckier], by_mean), Err(objection));
    }
    let mut cut_short = probe([&usual, &luckier]).unwrap();
    let Reading::Moments(moments) = &mut cut_short.reading else { panic!() };
    moments.rows.pop();
    assert_eq!(replay([&usual, &luckier], cut_short), Err("the probe does not part the two roots"));
}
