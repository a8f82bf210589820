//! Reducing a model, and what became of its states.

use crate::verdict::why_not_timed;
use crate::{GraphTarget, Model, Run};
use serde::Serialize;
use sojourn_base::automaton::{Distribution, Network, StateLabels};
use sojourn_base::budget::Meter;
use sojourn_base::question::{Delays, Matching, Relation};
use sojourn_base::text::RawDiagnostic;
use sojourn_relations::{MinimizedNetwork, minimize, timed};

/// A reduced model, and what became of each state.
pub struct Minimization {
    #[doc(hidden)]
    pub minimized: MinimizedNetwork,
    before: Model,
    after: Model,
    relation: Relation,
}

/// What became of one local state.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StateMapping {
    /// The component's position. It is 0 unless a network is reduced modulo `eds`.
    pub component: usize,
    /// The old state's name.
    pub from: String,
    /// The new local state: usually one, a mixture if the old one vanishes, and none if it lay inside a run of delays.
    pub to: Vec<GraphTarget>,
}

impl Minimization {
    /// The model that was reduced.
    pub fn before(&self) -> &Model {
        &self.before
    }

    /// The reduced model.
    pub fn after(&self) -> &Model {
        &self.after
    }

    /// Which measures the reduction preserves, as a phrase.
    pub fn keeps(&self) -> String {
        let network = &self.minimized.before;
        let (has_facts, counts_steps) = (network.state_labels == StateLabels::Facts, self.before.counts_steps());
        let has_fixed_delays = network.automata().any(|automaton| automaton.has_delays());
        let kept = match (self.relation.matching(), self.relation.delays()) {
            (Matching::Strong, _) => return "every measure".into(),
            _ if has_fixed_delays && has_facts => "until-probabilities",
            _ if counts_steps && has_facts => "until-probabilities and long-run shares, but not numbers of steps",
            (Matching::Weak, Delays::Summed) if has_facts => {
                "until-probabilities, expected times and long-run shares, but not chances within a time"
            }
            _ if has_facts => "until-probabilities, expected times, long-run shares and chances within a time",
            _ if has_fixed_delays || self.relation.needs_fixed_delays() => "the relation, but no measure is promised",
            _ if counts_steps => "the greatest probabilities of actions, but not numbers of steps",
            (Matching::Weak, Delays::Summed) => {
                "the probabilities and mean times of actions under fair schedulers, given one clock and no escape"
            }
            (Matching::Weak, Delays::OneByOne | Delays::Fixed) => "every measure of an action under fair schedulers",
        };
        match (has_facts, network.has_rewards()) {
            (false, _) if network.has_facts() => format!("{kept}; nothing about state labels"),
            (true, true) if has_fixed_delays => format!("{kept}; total rewards"),
            (true, true) if counts_steps || !network.has_time() || self.relation.sums_delays() => {
                format!("{kept}; rewards, but not by a time")
            }
            (true, true) => format!("{kept}; rewards"),
            _ => kept.into(),
        }
    }

    /// The map from old states to new ones. It is worked out now, which takes long for a long chain of hidden coins;
    /// [`Run::state_map`] does it within the budget.
    pub fn map(&self) -> Vec<StateMapping> {
        self.mappings(&self.minimized.images(&mut Meter::new(usize::MAX, None)).unwrap_or_default())
    }

    fn mappings(&self, maps: &[Vec<Distribution>]) -> Vec<StateMapping> {
        let mut mappings = Vec::new();
        for (position, (component, map)) in self.minimized.before.components.iter().zip(maps).enumerate() {
            mappings.extend(component.automaton.states().zip(map).map(|(old, image)| StateMapping {
                component: position,
                from: component.names.name(old),
                to: GraphTarget::all(image),
            }));
        }
        mappings
    }
}

impl Run<'_> {
    /// [`Minimization::map`], within the budget.
    pub fn state_map(&mut self, reduction: &Minimization) -> Option<Vec<StateMapping>> {
        self.building(|meter| Ok(reduction.mappings(&reduction.minimized.images(meter)?)))
    }

    /// An equivalent model that is no larger. It is the smallest under `strong` and `weak`. Under `eds` a network stays
    /// a network, unless its state labels are facts.
    pub fn minimize(&mut self, model: &Model, relation: Relation) -> Option<Minimization> {
        self.check_rewards(model)?;
        let (budget, has_facts) = (self.options.budget, self.options.takes_facts(&model.network));
        let state_labels = if has_facts { StateLabels::Facts } else { StateLabels::Offers };
        let minimized = self.building(|meter| {
            if relation.needs_fixed_delays()
                && let Some(obstacle) = timed::obstacle(&model.network, meter)?
            {
                return Err(RawDiagnostic::error(None, why_not_timed(&model.title, obstacle)));
            }
            let network = if relation.sums_delays() && !has_facts {
                model.network.clone()
            } else {
                Network::sequential(model.product(meter)?.clone())
            };
            let network = Network { state_labels, ..network };
            let shown = network.with_label_loops()?;
            let MinimizedNetwork { after, maps, .. } =
                meter.within(budget, |meter| minimize(shown, relation, meter))?;
            Ok(MinimizedNetwork { after: after.with_labels_as_in(&network)?, before: network, maps })
        })?;
        let mut after = model.successor(minimized.after.clone());
        // Only where labels are facts is a network eds-bisimilar to its product.
        if !has_facts || relation.sums_delays() && after.is_flattened {
            after.network.state_labels = state_labels;
        }
        Some(Minimization { before: model.clone(), after, minimized, relation })
    }
}
