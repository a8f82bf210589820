//! Networks that are explored on demand, against the same networks built whole.

use crate::generate::{PARALLEL, model, operator};
use crate::{agrees_plainly, for_all, network, plainly, size};
use proptest::prelude::*;
use sojourn_base::automaton::{Actions, Network};
use sojourn_base::question::Relation;

/// Each blocks `never`. `OP` stands for an operator.
const SHAPES: [&str; 8] = [
    "S0 |[a, never]| C0",
    "hide {a} in (S0 OP S0) |[a, never]| C0",
    "(hide {b} in S0 OP C0) |[a, never]| T0",
    "(b . flat(S0 OP C0) + tau . C0) |[b, never]| T0",
    "(hide {a} in (hide {b} in S0) OP C0) |[never]| C0",
    "block {never} in S0 OP (C0 || T0)",
    "hide all but {b} in block {a} in rename {never -> a, a -> b} in S0 OP C0",
    "(b . (rename {a -> b, b -> a} in S0) + tau . C0) |[b, never]| T0",
];

#[test]
fn an_error_that_is_never_reached_changes_nothing() {
    for_all(
        480,
        (model(PARALLEL, 4), operator(), prop::sample::select(&SHAPES[..])),
        |((_, text), operator, shape), tally| {
            let [whole, on_demand] = ["0", "Bad(0)"].map(|beyond| {
                let text = text.replace("S0 = ", &format!("S0 = never . {beyond} + ")) + "Bad(n) = rate(1 / n) . 0";
                network(&text, &shape.replace("OP", operator))
            });
            prop_assert_eq!(size(&whole), size(&on_demand));
            prop_assert_eq!(plainly(&whole, Relation::Strong, &on_demand), Some(true));
            prop_assert_eq!(plainly(&whole, Relation::Eds, &on_demand), Some(true));
            tally.saw(shape);
            Ok(())
        },
    )
    .at_least(28, SHAPES[2])
    .at_least(28, SHAPES[3])
    .at_least(28, SHAPES[6]);
}

#[test]
fn a_hide_that_is_put_off_changes_no_verdict() {
    for_all(300, (model(PARALLEL, 4), operator(), any::<bool>()), |((flavour, text), operator, hides_both), tally| {
        let [left, right] = [("S0", "a"), ("T0", if hides_both { "a" } else { "b" })].map(|(root, action)| {
            let (open, hidden) = (format!("{root} {operator} C0 {operator} C0"), Actions::new(vec![action.into()]));
            (Network { hidden, ..network(&text, &open) }, network(&text, &format!("hide {{{action}}} in {open}")))
        });
        for &relation in flavour.relations() {
            agrees_plainly([&left.0, &right.0], relation, [&left.1, &right.1], tally)?;
        }
        Ok(())
    })
    .at_least(250, "both say equivalent")
    .at_least(220, "both say different")
    .at_most(10, "undecided");
}
