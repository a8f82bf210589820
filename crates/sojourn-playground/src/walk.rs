//! Stepping through one model: the moves of the state that the reader has come to. The page does the sampling.

use crate::models::Loaded;
use crate::naming::{MOST_TO_NAME, position_of};
use crate::panes::{Needed, PaneRequest, PaneView};
use crate::parts::{MOST_PARTS, headings};
use crate::picture::ArrowView;
use crate::states::{MixtureView, parse_id, tuple_id};
use serde::Serialize;
use sojourn::Source;
use sojourn_base::automaton::{Label, Move, Network, Product, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{Numeral, Q};
use tsify::Tsify;

#[derive(Serialize, Tsify)]
pub struct WalkView {
    /// Where the model starts. Only another tool's file can have more than one such state.
    starts: Vec<TargetView>,
    /// The current state. Absent while one of several initial states is still to be sampled.
    state: Option<NamedState>,
    moves: Vec<MoveView>,
    /// If some moves are rates: their sum, and its inverse.
    race: Option<(Numeral, Numeral)>,
}

#[derive(Serialize, Tsify)]
pub struct NamedState {
    id: String,
    name: String,
    /// Its name. If it has several, the one by which the move to it calls it.
    called: String,
}

#[derive(Serialize, Tsify)]
pub struct MoveView {
    arrow: ArrowView,
    targets: Vec<TargetView>,
}

#[derive(Serialize, Tsify)]
pub struct TargetView {
    state: NamedState,
    /// The target's probability within its move, or within the race that its move is part of.
    probability: Numeral,
    /// In a network: the components that it changes, each with the name of its new state.
    changes: Vec<(String, String)>,
}

fn named(network: &Network, tuple: &[State]) -> NamedState {
    let name = network.name(tuple);
    NamedState { id: tuple_id(tuple), called: name.clone(), name }
}

/// What each component is called, and the name of its state. Empty unless it is a network.
fn components(network: &Network, tuple: &[State]) -> Vec<(String, String)> {
    let parts = network.parts(tuple, if network.part_count() > 1 { MOST_PARTS } else { 0 });
    let owners: Vec<usize> = parts.iter().map(|part| part.owner).collect();
    let names = parts.iter().map(|part| part.component.names.name(part.state));
    headings(network, &owners).into_iter().zip(names).collect()
}

/// `before` is what [`components`] gives for the state that the move leaves.
fn target_views(network: &Network, targets: &[(Vec<State>, Q)], before: &[(String, String)]) -> Vec<TargetView> {
    let view = |(tuple, mass): &(Vec<State>, Q)| TargetView {
        state: named(network, tuple),
        probability: mass.numeral(),
        changes: components(network, tuple).into_iter().filter(|now| !before.contains(now)).collect(),
    };
    targets.iter().map(view).collect()
}

fn starts(network: &Network) -> Vec<(Vec<State>, Q)> {
    let mut product = Product::new(network);
    product.start();
    let (automaton, tuples) = product.finish();
    tuples.spelt_out(&automaton.initial[0])
}

impl Loaded {
    /// The id of the first state that has this name.
    pub fn state_called(&self, name: &str, meter: &mut Meter) -> Option<String> {
        let (network, mut product) = (&self.model.network, Product::new(&self.model.network));
        product.start();
        product.explore(MOST_TO_NAME, meter).ok()?;
        let (_, tuples) = product.finish();
        let tuple = |state: usize| tuples.get(State::new(state)).collect::<Vec<_>>();
        let found = position_of(name, (0..tuples.len()).map(|state| network.name(&tuple(state))));
        found.map(|state| tuple_id(&tuple(state)))
    }

    /// `trail` has the ids of the last states of the walk, the current one last. It is empty at the start.
    pub fn walk(
        &self,
        trail: &[String],
        request: &PaneRequest,
        source: &Source,
        meter: &mut Meter,
    ) -> Work<(Vec<PaneView>, WalkView)> {
        let (network, starts) = (&self.model.network, starts(&self.model.network));
        let only_start = starts.first().filter(|_| starts.len() == 1).map(|(tuple, _)| tuple.clone());
        let here = trail.last().and_then(|id| parse_id(id, network)).or(only_start);
        let mut walk = WalkView { starts: target_views(network, &starts, &[]), state: None, moves: vec![], race: None };
        if let Some(here) = &here {
            walk.state = Some(named(network, here));
            let before = components(network, here);
            let moves = network.moves(here, meter)?;
            let rate = |each: &Move<_>| if let Label::Rate(rate) = &each.label { Some(rate.clone()) } else { None };
            let total: Q = moves.iter().filter_map(rate).sum();
            walk.race = total.is_positive().then(|| (total.numeral(), total.inverse().numeral()));
            for each in moves {
                let share = rate(&each).map_or(Q::ONE, |rate| &rate / &total);
                let chances: Vec<_> = each.targets.iter().map(|(tuple, mass)| (tuple.clone(), mass * &share)).collect();
                let mut targets = target_views(network, &chances, &before);
                for TargetView { state, changes, .. } in &mut targets {
                    for name in changes.iter_mut().map(|(_, name)| name).chain([&mut state.called]) {
                        *name = each.name_for(std::mem::take(name));
                    }
                }
                walk.moves.push(MoveView { arrow: ArrowView::new(here, &each), targets });
            }
        }
        let ahead = walk.moves.iter().flat_map(|each| &each.targets).map(|target| target.state.id.clone());
        let (ahead, selected): (Vec<String>, _) = (ahead.collect(), here.as_deref().map(tuple_id));
        // The components of a network move along beside its product.
        let mut panes = Vec::new();
        if !request.wants_components(self.size, self.size) {
            let needed = Needed { selected: selected.clone(), passed: [trail, &ahead].concat() };
            panes.push(self.whole_pane(request, source, needed, &mut |_| MixtureView::new(), meter)?);
        }
        if self.size.components > 1 {
            panes.push(self.components_pane(source, Needed { selected, passed: trail.to_vec() }, &ahead, meter)?);
        }
        Ok((panes, walk))
    }
}
