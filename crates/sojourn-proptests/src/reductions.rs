//! Reductions and written files mean the same as the models that they come from.

use crate::generate::{ALL, Flavour, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::{BUDGET, for_all, meter, network, plainly, started_in};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn::{Format, Options, Relation, Run, Source, TransitionKind, Verdict};
use sojourn_base::automaton::{Automaton, Network};
use sojourn_relations::minimize;
use sojourn_relations::strong::strong_classes;

fn reduces_soundly(before: &Network, relation: Relation, tally: &mut Tally) -> TestCaseResult {
    let minimized = meter().within(BUDGET, |meter| minimize(before.clone(), relation, meter)).unwrap();
    let size = |network: &Network| network.automata().map(Automaton::len).sum::<usize>();
    match plainly(before, relation, &minimized.after) {
        Some(true) if size(&minimized.after) < size(before) => {
            tally.saw(format!("{relation}: smaller, and equivalent"))
        }
        Some(true) => tally.saw("as large as before"),
        Some(false) => prop_assert!(false, "{relation}: the reduction differs"),
        None => tally.saw(format!("{relation}: an undecided reduction")),
    }
    prop_assert_eq!(&minimized.after.shape, &before.shape);
    for ((old, new), map) in before.components.iter().zip(&minimized.after.components).zip(&minimized.maps) {
        prop_assert!(new.automaton.len() <= old.automaton.len());
        // Under `eds` a delay may vanish from the reduction altogether, and with it the absence of χ(0).
        if old.automaton.has_delays() != new.automaton.has_delays() {
            tally.saw("a map that cannot be checked");
            continue;
        }
        let [old, new] = [old, new].map(|component| Network::sequential(component.clone()));
        for state in old.components[0].automaton.states() {
            let Some(image) = map.point(state) else { continue };
            match plainly(&started_in(&old, &[state]), relation, &started_in(&new, &[image])) {
                Some(true) => tally.saw("a state that is equivalent to its image"),
                Some(false) => prop_assert!(false, "{relation}: {state:?} differs from its image"),
                None => tally.saw("an undecided image"),
            }
        }
    }
    Ok(())
}

/// Only `eds` may be undecided, and only rarely.
#[test]
fn a_reduction_is_equivalent_and_no_larger() {
    for_all(400, model(ALL, 7), |(flavour, text), tally| {
        for &relation in flavour.relations() {
            for process in ["Both", "T0"] {
                reduces_soundly(&network(&text, process), relation, tally)?;
            }
        }
        Ok(())
    })
    .at_least(110, "strong: smaller, and equivalent")
    .at_least(290, "weak: smaller, and equivalent")
    .at_least(310, "eds: smaller, and equivalent")
    .at_least(90, "timed: smaller, and equivalent")
    .at_least(7800, "a state that is equivalent to its image")
    .at_most(0, "strong: an undecided reduction")
    .at_most(0, "weak: an undecided reduction")
    .at_most(0, "timed: an undecided reduction")
    .at_most(2, "eds: an undecided reduction")
    .at_most(10, "an undecided image")
    .at_most(10, "a map that cannot be checked");
}

#[test]
fn under_eds_a_network_stays_a_network() {
    for_all(400, (model(PARALLEL, 4), operator()), |((_, text), operator), tally| {
        reduces_soundly(&network(&text, &format!("T0 {operator} C0 ||| T0")), Relation::Eds, tally)
    })
    .at_least(160, "eds: smaller, and equivalent")
    .at_most(2, "eds: an undecided reduction")
    .at_most(10, "an undecided image");
}

#[test]
fn a_written_model_reads_back_strongly_bisimilar() {
    for_all(400, (model(ALL, 7), operator()), |((flavour, text), operator), tally| {
        let has_delays = matches!(flavour, Flavour::Fixed | Flavour::FixedWithChance);
        let process = if has_delays { "Both".into() } else { format!("C0 {operator} (Both ||| C0)") };
        let mut run = Run::new(Options::default());
        let model = run.load(&Source::new("", text.replace("b . {", "\"@b\" . {")), Some(&process)).unwrap();
        let graph = run.graph(&model).unwrap();
        let has = |kind| graph.transitions.iter().any(|transition| transition.kind == kind);
        let has_delay = has(TransitionKind::Delay);
        for (format, fits) in [(Format::Soj, true), (Format::Drn, !has_delay), (Format::Aut, !has_delay)] {
            let written = run.write(&model, format);
            prop_assert_eq!(written.is_some(), fits, "{:?}", format);
            let Some(written) = written else { continue };
            let back = run.load(&Source::new("", &written), None).unwrap();
            let verdict = run.compare(&model, &back, Some(Relation::Strong))[0].verdict;
            prop_assert_eq!(verdict, Verdict::Equivalent, "{}", written);
            tally.saw(format!("{format:?}"));
        }
        Ok(())
    })
    .at_least(400, "Soj")
    .at_least(160, "Drn")
    .at_least(160, "Aut");
}

#[test]
fn the_first_example_finds_its_twin() {
    let text = include_str!("../../../examples/tour/1-same-waits.soj");
    let reduced = minimize(network(text, "Post"), Relation::Eds, &mut meter()).unwrap().after;
    assert_eq!(reduced.most_states(), 5);
    assert_eq!(plainly(&reduced, Relation::Strong, &network(text, "Direct")), Some(true));
}

/// The quotient starts from colours, and the classes of a verdict do not.
#[test]
fn colours_part_no_states_of_a_chain_that_are_bisimilar() {
    let transitions = prop::collection::vec((0..6usize, 0..6usize, 1..4u32, 0..4u32), 6);
    for_all(300, transitions, |transitions, tally| {
        // Two copies of a chain, between which each rate is shared out in its own way.
        let state = |(at, &(first, second, share, mark)): (usize, &(usize, usize, u32, u32))| {
            let offer = if mark == 0 { " + a . 0" } else { "" };
            format!("P{at}(k) = rate({share}/7) . P{first}(k) + rate(1 - {share}/7) . P{first}(1 - k) + rate(1) . P{second}(0){offer}\n")
        };
        let chain = network(&transitions.iter().enumerate().map(state).collect::<String>(), "P0(0)");
        let classes = strong_classes(&chain.components[0].automaton, None, &mut meter()).unwrap().len();
        let reduced = minimize(chain, Relation::Strong, &mut meter()).unwrap().after;
        prop_assert_eq!(reduced.most_states(), classes);
        tally.saw(if classes > 2 { "several classes" } else { "few classes" });
        Ok(())
    })
    .at_least(100, "several classes");
}
