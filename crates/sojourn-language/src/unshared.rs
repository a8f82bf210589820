//! Warns where `||` synchronises on only some of the values that a `sum` receives.
//!
//! A fork that offers `get(i, 0)` to every philosopher `i` shares it with its two neighbours alone. The other values are
//! then the fork's own actions, and it picks itself up.

use crate::program::Program;
use crate::syntax::{Arithmetic, Head, Process};
use sojourn_base::automaton::{Alphabet, Automaton, Name, Network, split_data};
use sojourn_base::collections::Map;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

impl Program {
    pub(crate) fn unshared_value(&self, whole: &Network) -> Option<RawDiagnostic> {
        let (received, networks) = (self.received(), whole.nested());
        if received.is_empty() {
            return None;
        }
        let held: Alphabet = networks.iter().flat_map(|network| network.held_actions()).cloned().collect();
        let components = networks.iter().flat_map(|network| {
            let firsts = network.first_copies().into_iter().enumerate().filter(|(position, first)| position == first);
            firsts.map(|(position, _)| &network.components[position])
        });
        let mut sequential = components.filter(|component| component.names.flattened().is_none());
        let (place, [shared, free]) = sequential.find_map(|it| mixed_offers(&it.automaton, &received, &held))?;
        let message = format!(
            "no partner has {}, so under `||` it happens freely, while {} waits for one",
            quoted(free),
            quoted(shared)
        );
        let stem = place.text(&self.text);
        let hint = format!("to make every value wait, write `|[{stem}]|` between those who send and those who receive");
        Some(RawDiagnostic::warning(place, message).hint(hint))
    }

    /// The stems of the prefixes that have an index as data, each with its first place.
    fn received(&self) -> Map<&str, Place> {
        let mut stems = Map::default();
        for node in &self.syntax.nodes {
            if let Process::Prefix(Head::Action(action), _) = &node.kind
                && action.data.iter().any(|datum| matches!(datum.kind, Arithmetic::Index(_)))
            {
                stems.entry(&*action.word.name).or_insert(action.word.place);
            }
        }
        stems
    }
}

/// Two actions with one of the `received` stems that one state offers: the first is `held`, and the second is not.
fn mixed_offers<'a>(
    automaton: &'a Automaton,
    received: &Map<&str, Place>,
    held: &Alphabet,
) -> Option<(Place, [&'a Name; 2])> {
    let kind = |action: &'a Name| Some((action, *received.get(split_data(action)?.0)?, held.contains(action)));
    let kinds: Vec<_> = automaton.labels.iter().map(|label| label.action().and_then(kind)).collect();
    let mut seen = Map::<Place, [Option<&Name>; 2]>::default();
    for state in automaton.states() {
        seen.clear();
        for (action, place, is_held) in automaton.transitions(state).filter_map(|it| kinds[automaton.label_id(it)]) {
            let pair = seen.entry(place).or_default();
            pair[usize::from(!is_held)] = Some(action);
            if let [Some(shared), Some(free)] = *pair {
                return Some((place, [shared, free]));
            }
        }
    }
    None
}
