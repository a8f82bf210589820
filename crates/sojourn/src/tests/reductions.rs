//! Reductions and written files mean the same as the models that they come from.

use super::generate::{ALL, Flavour, PARALLEL, model, operator};
use super::{BUDGET, meter, network, plainly, seeded, started_in};
use crate::automaton::Network;
use crate::relations::minimize;
use crate::{Format, Options, Relation, Run, Source, Verdict};
use proptest::prelude::*;

fn reduces_soundly(before: &Network, relation: Relation) -> Result<(), TestCaseError> {
    let minimized = meter().within(BUDGET, |meter| minimize(before.clone(), relation, meter)).unwrap();
    prop_assert_ne!(plainly(before, relation, &minimized.after), Some(false), "{}", relation);
    prop_assert_eq!(&minimized.after.shape, &before.shape);
    for ((old, new), map) in before.components.iter().zip(&minimized.after.components).zip(&minimized.maps) {
        prop_assert!(new.automaton.len() <= old.automaton.len());
        let [old, new] = [old, new].map(|component| Network::sequential(component.clone()));
        for (state, image) in
            old.components[0].automaton.states().zip(map).filter_map(|(state, image)| Some((state, image.point()?)))
        {
            let (from, to) = (started_in(&old, &[state]), started_in(&new, &[image]));
            // Under `eds` a delay may vanish from the reduction altogether, and with it the absence of χ(0).
            let is_comparable = old
                .automata()
                .chain(new.automata())
                .all(|a| a.has_delays() == old.components[0].automaton.has_delays());
            prop_assert!(
                !is_comparable || plainly(&from, relation, &to) != Some(false),
                "{relation}: the map of {state:?}"
            );
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]
    #[test]
    fn a_reduction_is_equivalent_and_no_larger((flavour, text) in model(ALL, 7)) {
        for (&relation, process) in flavour.relations().iter().flat_map(|relation| [(relation, "Both"), (relation, "T0")]) {
            reduces_soundly(&network(&text, process), relation)?;
        }
    }

    #[test]
    fn under_eds_a_network_stays_a_network((_, text) in model(PARALLEL, 4), operator in operator()) {
        reduces_soundly(&network(&text, &format!("T0 {operator} C0 ||| T0")), Relation::Eds)?;
    }

    #[test]
    fn a_written_model_reads_back_strongly_bisimilar((flavour, text) in model(ALL, 7), operator in operator()) {
        let has_delays = matches!(flavour, Flavour::Fixed | Flavour::FixedWithChance);
        let process = if has_delays { "Both".into() } else { format!("C0 {operator} (Both ||| C0)") };
        let mut run = Run::new(Options::default());
        let model = run.load(&Source::new("", text.replace("b . {", "\"@b\" . {")), Some(&process)).unwrap();
        let graph = run.graph(&model).unwrap();
        let has = |kind| graph.transitions.iter().any(|transition| transition.kind == kind);
        let (has_rate, has_delay) = (has(crate::TransitionKind::Rate), has(crate::TransitionKind::Delay));
        for (format, fits) in [(Format::Soj, true), (Format::Drn, !has_delay), (Format::Aut, !has_delay && !has_rate)] {
            let written = run.write(&model, format);
            prop_assert_eq!(written.is_some(), fits, "{:?}", format);
            let Some(written) = written else { continue };
            let back = run.load(&Source::new("", &written), None).unwrap();
            prop_assert_eq!(run.compare(&model, &back, Some(Relation::Strong))[0].verdict, Verdict::Equivalent, "{}", written);
        }
    }
}
