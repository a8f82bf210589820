//! The product of an arena with a word: the runs that show that word.
//!
//! A *word* is a sequence of labels, in which a span stands for a run of delays of any duration. Equivalent states
//! answer each other's transitions with the same probabilities and durations, so they agree in every statistic of the
//! runs that show a word. None of that needs a list of spans.

use crate::Arena;
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, LabelId, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::question::Side;

pub struct TraceProduct {
    /// Starts in both roots. The delays of the word's last span keep their labels, and all other labels are `tau`.
    pub automaton: Automaton,
    /// For each state: how many labels it has shown, and where it is in the arena.
    pub nodes: Interner<(usize, State)>,
    /// The states that have shown the whole word.
    pub goal: Vec<bool>,
}

impl TraceProduct {
    /// The arena must be that of [`super::Method::PLAIN`].
    pub fn new(arena: &Arena, word: &[LabelId], meter: &mut Meter) -> Work<TraceProduct> {
        let (whole, last_span) = (&arena.automaton, word.iter().rposition(|&label| label == LabelId::SPAN));
        meter.pay(cost::TRACK, whole.len())?;
        let (mut builder, mut nodes) = (Builder::like(whole), Interner::from_iter(arena.roots().map(|root| (0, root))));
        while let Some(&(shown, state)) = nodes.get_index(builder.current().index()) {
            let is_in_tree = arena.is_internal(state);
            for transition in whole.transitions(state).filter(|_| shown < word.len()) {
                // One span enters a tree, and another leaves it. Only the second counts as shown.
                let (label, shown) = match (whole.label_id(transition), is_in_tree) {
                    (LabelId::SPAN, true) => (LabelId::TAU, shown + 1),
                    (wait, true) if last_span == Some(shown) => (wait, shown),
                    (_, true) | (LabelId::TAU, _) => (LabelId::TAU, shown),
                    (label, false) if label != word[shown] => continue,
                    (label, false) => (LabelId::TAU, shown + usize::from(label != LabelId::SPAN)),
                };
                let copy = |it: &Branch| Branch::new(State::new(nodes.insert_full((shown, it.state)).0), it.weight);
                builder.transition(label, whole.branches(transition).iter().map(copy));
            }
            builder.end_state_within(nodes.len(), meter)?;
        }
        let automaton = builder.finish(Side::BOTH.map(|side| Distribution::unit(State::new(side.into()))).into());
        Ok(TraceProduct { automaton, goal: nodes.iter().map(|&(shown, _)| shown == word.len()).collect(), nodes })
    }
}
