//! What the paper claims, and what our readings of it imply.

use crate::generate::{ALL, Flavour, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::{for_all, from_each_state, network, pairs, plainly};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Automaton, Label, Network, State};
use sojourn_base::question::Relation::{self, Eds, Strong, Timed, Weak};

const UNDECIDED: &str = "an undecided conclusion";

/// For a law whose premise holds. A true conclusion counts as a case of `kind`, and an undecided one is counted apart.
fn follows(conclusion: Option<bool>, kind: &str, tally: &mut Tally) -> TestCaseResult {
    prop_assert_ne!(conclusion, Some(false), "{}", kind);
    tally.saw(if conclusion.is_some() { kind } else { UNDECIDED });
    Ok(())
}

/// Every relation here holds between two copies of one model, so such a pair says little about any of them.
fn kind_of_pair(left: &Network, right: &Network) -> &'static str {
    if plainly(left, Strong, right) == Some(true) { "a strongly bisimilar pair" } else { "a pair that strong parts" }
}

/// One relation implies another, on all pairs of states of the automata whose states all qualify.
fn implies(
    flavours: &'static [Flavour],
    finer: Relation,
    coarser: Relation,
    qualifies: fn(&Automaton, State) -> bool,
) -> Tally {
    for_all(300, model(flavours, 5), |(_, text), tally| {
        let whole = network(&text, "Both");
        let automaton = &whole.components[0].automaton;
        if !automaton.states().all(|state| qualifies(automaton, state)) {
            tally.saw("a model that does not qualify");
            return Ok(());
        }
        for (left, right) in pairs(&from_each_state(&whole)) {
            if plainly(left, finer, right) == Some(true) {
                follows(plainly(left, coarser, right), kind_of_pair(left, right), tally)?;
            }
        }
        Ok(())
    })
}

/// In a context, `P` stands for the process and `#` for a parallel operator.
fn is_congruence(relation: Relation, contexts: &'static [&'static str]) -> Tally {
    for_all(300, (model(PARALLEL, 5), operator()), |((_, text), operator), tally| {
        let [left, right] = ["S0", "T0"].map(|side| network(&text, side));
        if plainly(&left, relation, &right) != Some(true) {
            return Ok(());
        }
        let kind = kind_of_pair(&left, &right);
        for context in contexts {
            let [left, right] =
                ["S0", "T0"].map(|side| network(&text, &context.replace('P', side).replace('#', operator)));
            follows(plainly(&left, relation, &right), kind, tally)?;
        }
        Ok(())
    })
}

/// Each of the three laws is counted apart. Symmetry and transitivity count only for models that strong bisimilarity
/// tells apart, since they hold for copies of one model whatever the relation is.
#[test]
fn theorem_3_8_eds_is_an_equivalence() {
    for_all(150, (model(PARALLEL, 4), operator()), |((_, text), operator), tally| {
        let mut all = Vec::new();
        for side in ["S0", "T0", "S1", "T1"] {
            for process in [side.into(), format!("{side} {operator} C0"), format!("{side} ||| {side}")] {
                all.push(network(&text, &process));
            }
        }
        all.push(network(&text, "tau . T0"));
        let table = |relation| -> Vec<Vec<_>> {
            all.iter().map(|left| all.iter().map(|right| plainly(left, relation, right)).collect()).collect()
        };
        let (eds, strong) = (table(Eds), table(Strong));
        let are_unlike = |a: usize, b: usize| strong[a][b] == Some(false);
        for a in 0..all.len() {
            follows(eds[a][a], "reflexive", tally)?;
            for b in (0..all.len()).filter(|&b| eds[a][b] == Some(true)) {
                follows(eds[b][a], if are_unlike(a, b) { "symmetric on unlike models" } else { "trivial" }, tally)?;
                for c in (0..all.len()).filter(|&c| eds[b][c] == Some(true)) {
                    let is_telling = are_unlike(a, b) && are_unlike(b, c) && are_unlike(a, c);
                    follows(
                        eds[a][c],
                        if is_telling { "transitive on three unlike models" } else { "trivial" },
                        tally,
                    )?;
                }
            }
        }
        Ok(())
    })
    .at_least(970, "reflexive")
    .at_least(2900, "symmetric on unlike models")
    .at_least(15000, "transitive on three unlike models")
    .at_most(10, UNDECIDED);
}

#[test]
fn theorem_3_9_eds_is_a_congruence_for_parallel_composition() {
    is_congruence(Eds, &["P # C0", "C0 # P"]).at_least(140, "a pair that strong parts").at_most(10, UNDECIDED);
}

const EVERY_OPERATOR: &[&str] = &["P # C0", "flat(P # C0)", "hide {a} in P # C0"];

#[test]
fn strong_is_a_congruence_for_every_operator() {
    is_congruence(Strong, EVERY_OPERATOR).at_least(150, "a strongly bisimilar pair").at_most(0, UNDECIDED);
}

#[test]
fn weak_is_a_congruence_for_every_operator() {
    is_congruence(Weak, EVERY_OPERATOR).at_least(190, "a pair that strong parts").at_most(0, UNDECIDED);
}

#[test]
fn strong_implies_weak() {
    implies(ALL, Strong, Weak, |_, _| true).at_least(130, "a strongly bisimilar pair").at_most(0, UNDECIDED);
}

#[test]
fn strong_implies_eds_on_one_component() {
    implies(ALL, Strong, Eds, |_, _| true).at_least(130, "a strongly bisimilar pair").at_most(10, UNDECIDED);
}

#[test]
fn theorem_3_10_holds_where_no_state_offers_both_tau_and_an_action() {
    implies(PARALLEL, Weak, Eds, |automaton, state| {
        let has_action =
            automaton.transitions(state).any(|transition| matches!(automaton.label(transition), Label::Action(_)));
        !(automaton.has_tau(state) && has_action)
    })
    .at_least(250, "a pair that strong parts")
    .at_most(10, UNDECIDED);
}

#[test]
fn theorem_4_3_eds_implies_timed_without_choices_of_tau() {
    implies(&[Flavour::Fixed], Eds, Timed, |automaton, state| automaton.taus(state).count() <= 1)
        .at_least(140, "a pair that strong parts")
        .at_most(0, UNDECIDED);
}
