//! What can be said of two equivalent networks without their products: how two of their components match.

use crate::chart::ChartView;
use crate::duels::DuelView;
use crate::evidence::PairEvidence;
use crate::models::Loaded;
use sojourn::Model;
use sojourn_base::automaton::{Component, Network};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::{Claim, Relation, Side};
use sojourn_relations::evidence::Prose;
use sojourn_relations::{Decision, decide};

/// Two components in the same position, which have different names and are equivalent.
pub(crate) struct ComponentPair {
    titles: [String; 2],
    evidence: PairEvidence,
}

impl ComponentPair {
    /// The first such pair under `eds` that waits, unless either side is no network.
    pub fn new([left, right]: [&Network; 2], meter: &mut Meter) -> Work<Option<ComponentPair>> {
        let title = |component: &Component| Some(component.names.name(component.automaton.root()?));
        let are_networks = left.as_sequential().is_none() && right.as_sequential().is_none();
        for pair in left.components.iter().zip(&right.components).filter(|_| are_networks).map(<[_; 2]>::from) {
            let ([Some(one), Some(other)], sides) = (pair.map(title), pair.map(|it| Network::sequential(it.clone())))
            else {
                continue;
            };
            if one == other
                || !sides[Side::Left].has_time()
                || !matches!(decide(sides.each_ref(), Relation::Eds, meter), Decision::Equivalent)
            {
                continue;
            }
            let (titles, mut evidence) = ([one, other], PairEvidence::default());
            let load = |side: Side| Loaded::new(Model::new(titles[side].clone(), sides[side].clone()), false, meter);
            evidence.analyse(&Side::BOTH.map(load), Relation::Eds, Claim::Equivalent, meter)?;
            return Ok(Some(ComponentPair { titles, evidence }));
        }
        Ok(None)
    }

    /// Their most telling match. It lights nothing, since the graphs are of the networks.
    pub fn views(&mut self, meter: &mut Meter) -> Work<Option<(DuelView, Option<ChartView>)>> {
        let view = self.evidence.view(&self.titles, None, None, meter)?;
        let [left, right] = self.titles.clone().map(Prose::state);
        let lead = ["The components ".into(), left, " and ".into(), right, " are equivalent, in any network. ".into()];
        let lead = Prose::joined(lead.into(), "", "");
        Ok(view.duel.map(|duel| (duel.in_words_alone(lead), view.chart.map(ChartView::unlit))))
    }
}
