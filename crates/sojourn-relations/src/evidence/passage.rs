//! The transitions of an arena as those of its two networks.

use super::{Analysis, Edge};
use crate::Origin;
use sojourn_base::automaton::{Label, Move, Name, State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;

/// A transition in the terms of a network: its source and targets are global states.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Passage {
    pub source: Vec<State>,
    pub label: Label,
    pub targets: Vec<(Vec<State>, Q)>,
}

impl Analysis {
    pub(super) fn tuple(&self, state: State) -> Option<Vec<State>> {
        match self.arena.origin(state) {
            Origin::State { tuple, .. } => Some(tuple),
            Origin::Moment(moment) => self.tuple(moment.then),
            Origin::Start { .. } | Origin::Internal => None,
        }
    }

    /// The global state behind a state of the arena. `None` for a state that the relation has added.
    pub fn own_tuple(&self, state: State) -> Option<Vec<State>> {
        match self.arena.origin(state) {
            Origin::State { tuple, .. } => Some(tuple),
            _ => None,
        }
    }

    /// Whether this transition takes a component out of its reducible trees, to where `eds` does not follow it.
    pub(super) fn leaves_trees(&self, source: State, transition: Transition) -> bool {
        let Some(Passage { source: from, targets, .. }) = self.passage(source, transition) else { return false };
        let trees = self.trees[self.side(source)].iter().enumerate();
        trees.into_iter().any(|(at, trees)| targets.iter().any(|(to, _)| trees.is_way_out(from[at], to[at])))
    }

    /// The moves of an edge's source as the model writes them, before rates are summed.
    fn moves(&self, edge: Edge, meter: &mut Meter) -> Work<Vec<Move<Vec<State>>>> {
        let Some(source) = self.own_tuple(edge.source) else { return Ok(Vec::new()) };
        self.sides[self.side(edge.source)].moves(&source, meter)
    }

    /// For a `tau`: the actions that were hidden to make it.
    pub(super) fn hidden_actions(&self, edge: Edge, meter: &mut Meter) -> Work<Vec<Name>> {
        let Some(Passage { label: Label::Tau, targets, .. }) = self.passage(edge.source, edge.transition) else {
            return Ok(Vec::new());
        };
        let mut moves = self.moves(edge, meter)?.into_iter();
        let same = moves.find(|each| each.label == Label::Tau && targets.iter().all(|it| each.targets.contains(it)));
        Ok(same.map_or_else(Vec::new, |each| each.hidden))
    }

    /// For a rate: the written rates of its source, if it is their sum. Empty if it is only one component's share.
    pub(super) fn racing_rates(&self, edge: Edge, meter: &mut Meter) -> Work<Vec<Q>> {
        let Label::Rate(total) = self.arena.automaton.label(edge.transition) else { return Ok(Vec::new()) };
        let rate = |each: Move<_>| if let Label::Rate(rate) = each.label { Some(rate) } else { None };
        let rates: Vec<Q> = self.moves(edge, meter)?.into_iter().filter_map(rate).collect();
        Ok(if rates.iter().sum::<Q>() == *total { rates } else { Vec::new() })
    }

    /// A transition of the arena as a transition of its network.
    pub fn passage(&self, source: State, transition: Transition) -> Option<Passage> {
        let automaton = &self.arena.automaton;
        let Origin::State { tuple: source, .. } = self.arena.origin(source) else { return None };
        let targets = automaton
            .weighted_successors(transition)
            .filter_map(|(target, mass)| Some((self.tuple(target)?, mass.clone())));
        Some(Passage { source, label: automaton.label(transition).clone(), targets: targets.collect() })
    }

    /// The positions of the components that a transition changes, or for a self-loop the first that has its label.
    /// Empty for a model of one component.
    pub fn movers(&self, source: State, transition: Transition) -> Vec<usize> {
        let Some(Passage { source: from, label, targets }) =
            self.passage(source, transition).filter(|passage| passage.source.len() > 1)
        else {
            return Vec::new();
        };
        let changing: Vec<usize> =
            (0..from.len()).filter(|&at| targets.iter().any(|(to, _)| to[at] != from[at])).collect();
        let side = self.side(source);
        let offers = |&at: &usize| match &*self.sides[side].components[at].automaton {
            _ if label == Label::Span => self.trees[side][at].has_span(from[at]),
            local => local.transitions(from[at]).any(|transition| *local.label(transition) == label),
        };
        if changing.is_empty() { (0..from.len()).find(offers).into_iter().collect() } else { changing }
    }
}
