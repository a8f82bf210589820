//! Finds an answer that gets round its context.
//!
//! In `hide {put, ack} in Sender || Recv`, a `Recv` that never offers `put` or `ack` is not asked to take part in them.
//! So a copy of the target would do: it joins the sender's `accept`, and leaves the sender to talk to nobody.

use sojourn_base::automaton::{Alphabet, Automaton, Name, Network};

/// What the operators of a network do to actions, also under `flat` and `hide`.
#[derive(Default)]
struct Wiring {
    offered: Alphabet,
    synchronised: Alphabet,
    hidden: Alphabet,
}

impl Wiring {
    fn of(whole: &Network) -> Wiring {
        let mut wiring = Wiring::default();
        for network in whole.nested() {
            wiring.offered.extend(network.alphabet(Automaton::alphabet));
            wiring.synchronised.extend(network.held_actions().cloned());
            let flattened = network.components.iter().filter_map(|component| component.names.flattened());
            wiring.hidden.extend(flattened.flat_map(|inner| inner.hidden.iter()).cloned());
        }
        wiring
    }
}

/// If the context has hidden actions without a partner, and the reader's part joins it on none of those but on an action
/// of the target: that action, and one of the hidden ones. `context` is the answer whose part does nothing.
pub(crate) fn bypass(answer: &Network, context: &Network, target: &Network) -> Option<[Name; 2]> {
    let (answer, context, shown) = (Wiring::of(answer), Wiring::of(context), target.alphabet(Automaton::alphabet));
    let mut lonely = context.offered.iter().filter(|&action| !context.synchronised.contains(action));
    let mut channels = lonely.clone().filter(|&action| context.hidden.contains(action));
    if channels.clone().any(|action| answer.synchronised.contains(action)) {
        return None;
    }
    let overheard = lonely.find(|&action| shown.contains(action) && answer.synchronised.contains(action))?;
    Some([overheard.clone(), channels.next()?.clone()])
}
