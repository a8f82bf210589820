//! Data, ranges and the operators on networks, each against the same model spelt out without them.

use crate::generate::{PARALLEL, model, operator};
use crate::{agrees_plainly, for_all, meter, network, plainly, size};
use proptest::prelude::*;
use sojourn_base::automaton::{Actions, Automaton, Component, Label, Network, Numbered, Relabelling, ShapeNode};
use sojourn_base::question::Relation;

/// Each construct, and its spelt-out form. `X` is `S0` or `T0`, and `OP` a parallel operator. `SHARED` lists the actions
/// that both `X` and `C0` have, and `OWN` those of `X`. A name that ends in `_` has `a` and `b` swapped, one that ends
/// in `_d` has them as `x(1)` and `x(1, 0)`, and one that ends in `_q` has those in quotes.
const FORMS: [(&str, &str); 14] = [
    ("X_d |[x]| C0_d", r#"X_q |["x(1)", "x(1, 0)"]| C0_q"#),
    ("hide {x(3 - 2)} in X_d ||| C0_d", r#"hide {"x(1)"} in X_q ||| C0_q"#),
    ("sum i in 0..2: when(i != 1) go(i) . X", r#""go(0)" . X + "go(2)" . X"#),
    ("(sum i in 1..2: sum j in i..2: go(i * j) . X) OP C0", r#"("go(1)" . X + "go(2)" . X + "go(4)" . X) OP C0"#),
    ("X || C0", "X |[SHARED]| C0"),
    ("par i in 1..2: X", "X |[OWN]| X"),
    ("(interleave i in 0..1: when(i == 0) X + when(i == 1) C0) OP C0", "(X ||| C0) OP C0"),
    ("block {a} in X OP C0", "(X OP C0) |[a]| 0"),
    ("(block {b} in X) OP C0", "(X |[b]| 0) OP C0"),
    ("hide all but {a} in X OP C0", "hide {b} in X OP C0"),
    ("(rename {a -> b, b -> a} in X |[a]| C0) OP C0", "(X_ |[b]| C0_) OP C0"),
    ("rename {a -> b, b -> a} in (hide {a} in X OP C0) ||| block_b", "(hide {b} in X_ OP_ C0_) ||| (C0_ |[a]| 0)"),
    ("go . (rename {x(1) -> a, x(1, 0) -> b} in X_d) + tau . C0", "go . flat(X) + tau . C0"),
    ("Pool_X(2)", "X ||| X ||| 0"),
];

/// The definitions again, with a suffix on each name and other actions.
fn variant(text: &str, suffix: &str, [a, b]: [&str; 2]) -> String {
    let word = |word: &str| match word.trim_end_matches([',', '}']) {
        "a" => a.into(),
        "b" => b.into(),
        name if name.starts_with(['S', 'T', 'C']) => word.replace(name, &format!("{name}{suffix}")),
        _ => word.to_owned(),
    };
    let lines = text.lines().filter(|line| !line.starts_with("Both"));
    lines.map(|line| line.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn each_construct_is_its_spelt_out_form() {
    let inputs = (model(PARALLEL, 4), operator(), prop::sample::select(&FORMS[..]));
    let tally = for_all(700, inputs, |((flavour, plain), operator, (construct, spelt)), tally| {
        let old = [&*plain, &variant(&plain, "_", ["b", "a"]), &variant(&plain, "_q", [r#""x(1)""#, r#""x(1, 0)""#])]
            .concat();
        let pools = ["S0", "T0"].map(|root| format!("Pool_{root}(n) = when(n > 0) ({root} ||| Pool_{root}(n - 1))\n"));
        let new =
            [&*plain, &variant(&plain, "_d", ["x(1)", "x(2 / 2, 0)"]), &pools.concat(), "block_b = block {b} in C0"]
                .concat();
        let actions = |roots: &[&str]| {
            let has = |root: &&str, action: &str| {
                network(&plain, root).components[0].automaton.uses(|label| *label == Label::Action(action.into()))
            };
            Vec::from_iter(["a", "b"].into_iter().filter(|action| roots.iter().all(|root| has(root, action))))
                .join(", ")
        };
        let built = |text: &str, form: &str, root: &str| {
            let form = form.replace("OP_", &operator.replace("[a]", "[b]")).replace("OP", operator).replace('X', root);
            network(text, &form.replace("SHARED", &actions(&[root, "C0"])).replace("OWN", &actions(&[root])))
        };
        let [short, long] =
            [(&new, construct), (&old, spelt)].map(|(text, form)| ["S0", "T0"].map(|it| built(text, form, it)));
        prop_assert_eq!(size(&short[0]), size(&long[0]));
        for &relation in flavour.relations() {
            prop_assert_ne!(plainly(&short[0], relation, &long[0]), Some(false), "{}", relation);
            agrees_plainly(short.each_ref(), relation, long.each_ref(), tally)?;
        }
        tally.saw(construct);
        Ok(())
    });
    tally.at_least(600, "both say equivalent").at_least(350, "both say different").at_most(20, "undecided");
    for (construct, _) in FORMS {
        tally.at_least(25, construct);
    }
}

/// `rename {b -> a} in P |[a]| Q` has no spelt-out form as a network. It is held against the renamed product, and for
/// `eds`, which needs components, against the network with the renaming left outside.
#[test]
fn a_renaming_comes_after_the_synchronisation() {
    for_all(300, (model(PARALLEL, 4), operator()), |((flavour, text), operator), tally| {
        let inner = network(&text, &format!("S0 {operator} C0"));
        let renamed = network(&text, &format!("rename {{b -> a}} in S0 {operator} C0"));
        let product = inner.flatten(&Actions::default(), &mut meter()).unwrap().automaton;
        let merge =
            |label: &Label| Some(if label.action().is_some() { Label::Action("a".into()) } else { label.clone() });
        let whole = Network::sequential(Component::new(product.relabelled(merge).0, Numbered));
        let mut outside = inner.clone();
        let relabelling = Relabelling::new(&inner.alphabet(Automaton::alphabet), &|_| Some("a".into()));
        outside.shape.push(ShapeNode::Relabel(relabelling));
        for &relation in flavour.relations() {
            let other = if relation == Relation::Eds { &outside } else { &whole };
            prop_assert_ne!(plainly(&renamed, relation, other), Some(false), "{}", relation);
        }
        prop_assert_eq!(plainly(&renamed, Relation::Strong, &whole), Some(true));
        tally.saw(if renamed.shape.len() > inner.shape.len() { "outside" } else { "in the components" });
        Ok(())
    })
    .at_least(40, "outside")
    .at_least(80, "in the components");
}
