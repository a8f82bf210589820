//! The shortcuts for models with many hidden coins, against the naive twin, which has none of them.

use crate::twin::classify;
use crate::{for_all, meter, network, pairs, started_in};
use proptest::prelude::*;
use sojourn_base::automaton::{Distribution, Rest};
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_relations::weak::weak_quotient;
use sojourn_relations::{Decision, decide};

/// A walk along a line of coins, perhaps with ways back. Some choices mix others, and some states copy their neighbour.
fn walk() -> impl Strategy<Value = String> {
    const SHARES: [&str; 4] = ["1/2", "1/3", "0.9", "0.123456789"];
    const ENDS: [&str; 4] = ["a . 0", "b . 0", "a . b . 0", "rate(2) . a . 0"];
    let states = prop::collection::vec((0..12usize, prop::array::uniform3(0..4usize)), 50..60);
    (states, any::<bool>(), 4..12usize).prop_map(|(states, has_cycles, kinds)| {
        let definition = |(at, &(kind, [first, second, end])): (usize, &(usize, [usize; 3]))| {
            let aside = if has_cycles && at > 0 && end > 0 { format!("S{}", at - 1) } else { ENDS[end].into() };
            let coin = |share: &str| format!("tau . {{{share}: S{}, 1 - {share}: {aside}}}", at + 1);
            let (one, other) = (SHARES[first], SHARES[second]);
            let body = match kind % kinds {
                0..=3 => coin(one),
                4..=7 => format!("{} + {}", coin(one), coin(other)),
                8 => format!("{} + {} + {}", coin(one), coin(other), coin(&format!("(({one} + {other}) / 2)"))),
                9 => format!("{} + tau . ({} + {})", coin(one), coin(one), coin(other)),
                _ => format!("{} + c . S{}", coin(one), at / 2),
            };
            format!("S{at} = {body}\n")
        };
        states.iter().enumerate().map(definition).collect::<String>() + &format!("S{} = c . 0\n", states.len())
    })
}

#[test]
fn the_quotient_and_its_map_have_the_classes_of_the_twin() {
    for_all(60, walk(), |text, tally| {
        let whole = network(&text, "S0");
        let (model, twin) = (&whole.components[0].automaton, classify(&whole, Relation::Weak).unwrap());
        let reduction = weak_quotient(model, Rest::Loops, &mut meter()).unwrap();
        let images: Vec<Distribution> = reduction.map.distributions(&mut meter()).unwrap();
        prop_assert!(images.iter().all(|image| image.is_empty() || image.mass() == Q::ONE));
        for ((left, left_class), (right, right_class)) in pairs(&twin.states) {
            let [one, other] = [left, right].map(|tuple| &images[tuple[0]]);
            if !one.is_empty() && !other.is_empty() {
                prop_assert_eq!(
                    one == other,
                    left_class == right_class,
                    "{} and {}",
                    whole.name(left),
                    whole.name(right)
                );
                tally.saw(if one == other { "together" } else { "apart" });
            }
        }
        for two in twin.states.windows(2).take(6) {
            let [left, right] = [0, 1].map(|at| started_in(&whole, &two[at].0));
            let decision = decide([&left, &right], Relation::Weak, &mut meter());
            prop_assert_eq!(matches!(decision, Decision::Equivalent), two[0].1 == two[1].1);
        }
        tally.saw(if reduction.automaton.len() > 24 { "many classes" } else { "few classes" });
        Ok(())
    })
    .at_least(40, "together")
    .at_least(10_000, "apart")
    .at_least(10, "many classes")
    .at_least(3, "few classes");
}
