//! Reducing a model, and what became of its states.

use super::verdict::why_not_timed;
use super::{GraphTarget, Model, Run};
use crate::automaton::{Automaton, Network};
use crate::question::Relation;
use crate::relations::weak::weak_quotient;
use crate::relations::{Minimized, Risk, WeakQuotient, checker_quotient, minimize, timed};
use crate::text::{RawDiagnostic, quoted};
use serde::Serialize;

/// A reduced model, and what became of each state.
pub struct Minimization {
    pub(crate) minimized: Minimized,
    before: Model,
    after: Model,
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

    /// The map from old states to new ones.
    pub fn map(&self) -> Vec<StateMapping> {
        let mut mappings = Vec::new();
        for (position, (component, map)) in
            self.minimized.before.components.iter().zip(&self.minimized.maps).enumerate()
        {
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
    /// An equivalent model that is no larger. It is the smallest under `strong` and `weak`, and under `eds` a network
    /// stays a network, both unless the option `for_checker` is set.
    pub fn minimize(&mut self, model: &Model, relation: Relation) -> Option<Minimization> {
        let is_timed = relation == Relation::Timed || model.network.automata().any(Automaton::has_delays);
        if self.options.for_checker {
            if is_timed {
                let message = "a reduction for a model checker takes neither fixed delays nor the relation `timed`";
                self.note_unplaced(&RawDiagnostic::error(None, message));
                return None;
            }
            let product = self.compose(model)?;
            return Some(Minimization { before: model.clone(), ..self.reduce(&product, relation, checker_quotient)? });
        }
        let reduction = self.reduce(model, relation, weak_quotient)?;
        if !is_timed
            && relation != Relation::Strong
            && let Some(risk) = self.building(|meter| Ok(Risk::of(&reduction.minimized, relation, meter)?))?
        {
            self.note_unplaced(&warning(risk, &reduction.minimized.before));
        }
        Some(reduction)
    }

    /// The reduction alone, without a warning.
    pub(crate) fn reduce(&mut self, model: &Model, relation: Relation, quotient: WeakQuotient) -> Option<Minimization> {
        let budget = self.options.budget;
        let minimized = self.building(|meter| {
            if relation == Relation::Timed
                && let Some(obstacle) = timed::obstacle(&model.network, meter)?
            {
                return Err(RawDiagnostic::error(None, why_not_timed(&model.title, obstacle)));
            }
            let network = if relation == Relation::Eds {
                model.network.clone()
            } else {
                Network::sequential(model.product(meter)?.clone())
            };
            Ok(meter.within(budget, |meter| minimize(network, relation, quotient, meter))?)
        })?;
        Some(Minimization { before: model.clone(), after: model.successor(minimized.after.clone()), minimized })
    }
}

fn warning(risk: Risk, network: &Network) -> RawDiagnostic {
    let cause = match risk {
        Risk::Fleeting(state) => {
            format!("it need not keep which labels hold in state {}, which has `tau`", quoted(&network.name(&[state])))
        }
        Risk::Spinning(state) => format!("`tau` steps can go on for ever in state {}", quoted(&network.name(&[state]))),
        Risk::Race => "the components were reduced apart, but their delays race".into(),
    };
    RawDiagnostic::warning(None, format!("a model checker may give other answers for this reduction: {cause}"))
        .option_hint(Some("`--for-checker` (`forChecker` in JavaScript) keeps them"))
}
