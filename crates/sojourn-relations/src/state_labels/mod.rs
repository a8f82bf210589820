//! State labels as facts about states, which is how a model checker takes them.
//!
//! For `weak`, a label is an action on offer, and a run of `tau` transitions may stop anywhere. A checker sees each
//! state of such a run, and must go on. So a model first gets *marks*: visible transitions for all that a checker's
//! answers depend on, and that the relation would overlook. Marked models are then compared or reduced like any others.

mod labels;
mod marks;
mod overlooked;
mod quotient;
mod rewards;

pub use quotient::checker_quotient;
pub use rewards::RewardMarks;

use marks::{MarkPurpose, Marks};
use sojourn_base::automaton::{Component, Names, Network, State, StateLabels};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::{Relation, Side};
use sojourn_base::text::Place;
use std::rc::Rc;

/// The two sides with their marks, each as one automaton. `None` if the relation can take them as they are.
pub fn marked(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<Option<[Network; 2]>> {
    if sides.iter().all(|side| side.state_labels != StateLabels::Facts) {
        return Ok(None);
    } else if sides.iter().any(|side| !side.rewards().is_empty()) {
        let shown = [with_reward_marks(sides[0], relation, meter)?, with_reward_marks(sides[1], relation, meter)?];
        return Ok(Some(marked(shown.each_ref(), relation, meter)?.unwrap_or(shown)));
    } else if !relation.abstracts_from_tau() {
        return Ok(None);
    }
    // Eds sums the delays of each component apart, though a checker sees them race.
    let must_flatten = relation.sums_delays() && sides.iter().any(|side| side.as_sequential().is_none());
    if !relation.sums_delays() && sides.iter().all(|side| overlooked::overlooks_nothing(side)) {
        return Ok(None);
    }
    let mut flatten = |side: Side| sides[side].flatten(&sides[side].hidden, meter);
    let flat = [flatten(Side::Left)?, flatten(Side::Right)?];
    let marks = Marks::new(&flat.each_ref().map(|side| &side.automaton), relation, MarkPurpose::Compare, meter)?;
    let with_marks = [marks.on(0, meter)?, marks.on(1, meter)?];
    let whole = |state_labels, component| Network { state_labels, ..Network::sequential(component) };
    if !marks.has_overlooked() && with_marks.iter().all(|(_, entered)| entered.is_empty()) {
        return Ok(must_flatten.then(|| flat.map(|side| whole(StateLabels::Facts, side))));
    }
    let named = |own: &Component, (automaton, entered)| {
        let names = MarkedNames { names: Rc::clone(&own.names), own: own.automaton.len(), entered };
        whole(StateLabels::Marked, Component::new(automaton, names))
    };
    let [left, right] = with_marks;
    Ok(Some([named(&flat[Side::Left], left), named(&flat[Side::Right], right)]))
}

/// The network in which the labels of its text and its rewards are loops and actions.
fn with_reward_marks(network: &Network, relation: Relation, meter: &mut Meter) -> Work<Network> {
    let published = network.published(meter)?;
    if !published.has_rewards() {
        return Ok(published);
    }
    published.map_components(|only| Ok(only.holding(RewardMarks::put_on(&only.automaton, relation, meter)?.0)))
}

struct MarkedNames {
    names: Rc<dyn Names>,
    /// How many states the model has. Its entries follow them.
    own: usize,
    entered: Vec<State>,
}

impl MarkedNames {
    fn entered(&self, state: State) -> Option<State> {
        Some(self.entered[state.index().checked_sub(self.own)?])
    }
}

impl Names for MarkedNames {
    fn name(&self, state: State) -> String {
        self.entered(state)
            .map_or_else(|| self.names.name(state), |entered| format!("before {}", self.names.name(entered)))
    }

    fn places(&self, state: State) -> Vec<Place> {
        self.names.places(self.entered(state).unwrap_or(state))
    }
}
