//! A head start for the refinement: equivalent states can do a label after equally few visible or timed transitions.
//!
//! Tests look one transition further in each round, so a long queue takes as many rounds as it has places. One search
//! backwards from a rare label tells all those places apart.

use sojourn_base::automaton::{Automaton, LabelId, State, Transition};
use sojourn_base::collections::Lists;

/// The visible and timed labels that some transition has, the rarest first.
pub(super) fn labels_by_rarity(automaton: &Automaton) -> Vec<LabelId> {
    let mut counts = vec![0u32; automaton.labels.iter().count()];
    automaton.all_transitions().for_each(|transition| counts[automaton.label_id(transition)] += 1);
    let mut ranks: Vec<u64> = (0..).zip(counts).map(|(label, count)| u64::from(count) << 32 | label).collect();
    ranks.sort_unstable();
    let labels = ranks.into_iter().filter(|rank| rank >> 32 > 0).map(|rank| LabelId(rank as u32));
    labels.filter(|&label| label != LabelId::TAU && label != LabelId::SPAN).collect()
}

/// For each state that can do `label` at all, the fewest transitions other than `tau` before it. `taus` and `others`
/// have the transitions into each state.
pub(super) fn distances(
    automaton: &Automaton,
    label: LabelId,
    taus: &Lists<(State, Transition)>,
    others: &Lists<(State, Transition)>,
) -> Vec<(State, u32)> {
    let (mut found, mut is_found) = (Vec::new(), vec![false; automaton.len()]);
    let mut find = |state: State, distance: u32, found: &mut Vec<(State, u32)>| {
        if !std::mem::replace(&mut is_found[state], true) {
            found.push((state, distance));
        }
    };
    for state in automaton.states().filter(|&state| automaton.transitions_labelled(state, label).next().is_some()) {
        find(state, 0, &mut found);
    }
    let mut first = 0;
    while first < found.len() {
        let mut end = first;
        while let Some(&(state, distance)) = found.get(end) {
            taus.get(state).iter().for_each(|&(source, _)| find(source, distance, &mut found));
            end += 1;
        }
        for at in first..end {
            let (state, distance) = found[at];
            others.get(state).iter().for_each(|&(source, _)| find(source, distance + 1, &mut found));
        }
        first = end;
    }
    found
}
