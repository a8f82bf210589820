//! A drawing of an automaton, in the paper's style, from which DOT and TikZ are written.

use serde::{Deserialize, Serialize};
use sojourn_base::automaton::{Component, Label};

/// A position in points, with y growing downwards.
#[cfg_attr(feature = "binding", tsify::declare)]
pub type Point = [i32; 2];

/// Nodes and edges, which the page may have laid out and highlighted.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Figure {
    pub(crate) nodes: Vec<FigureNode>,
    pub(crate) edges: Vec<FigureEdge>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    State,
    /// Where a distribution branches.
    Dot,
    /// Where the arrow into an initial state starts.
    Start,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Stroke {
    Action,
    Time,
    Branch,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct FigureNode {
    pub(crate) shape: Shape,
    pub(crate) name: String,
    pub(crate) lit: bool,
    /// If the figure is laid out: its centre.
    pub(crate) at: Option<Point>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct FigureEdge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) stroke: Stroke,
    pub(crate) label: String,
    pub(crate) lit: bool,
}

impl Figure {
    pub fn of(component: &Component) -> Figure {
        let (automaton, mut figure) = (&component.automaton, Figure::default());
        for state in automaton.states() {
            figure.add_node(Shape::State, component.names.name(state));
        }
        for start in &automaton.initial {
            let from = figure.add_node(Shape::Start, String::new());
            figure.add_transition(
                from,
                Stroke::Action,
                String::new(),
                start.iter().map(|(s, p)| (s.index(), p.to_string())).collect(),
            );
        }
        for (state, transition) in
            automaton.states().flat_map(|state| automaton.transitions(state).map(move |transition| (state, transition)))
        {
            let (stroke, label) = match automaton.label(transition) {
                Label::Rate(rate) => {
                    for (target, weight) in automaton.weighted_successors(transition) {
                        figure.add_edge(state.index(), target.index(), Stroke::Time, (rate * weight).to_string());
                    }
                    continue;
                }
                Label::Tau => (Stroke::Action, "τ".into()),
                label => (if label.is_timed() { Stroke::Time } else { Stroke::Action }, label.to_string()),
            };
            figure.add_transition(
                state.index(),
                stroke,
                label,
                automaton.weighted_successors(transition).map(|(s, p)| (s.index(), p.to_string())).collect(),
            );
        }
        figure
    }

    /// Whether the edge leads to a branching dot, and so has no arrowhead.
    pub(crate) fn ends_in_dot(&self, edge: &FigureEdge) -> bool {
        self.nodes.get(edge.to).is_some_and(|node| node.shape == Shape::Dot)
    }

    fn add_node(&mut self, shape: Shape, name: String) -> usize {
        self.nodes.push(FigureNode { shape, name, lit: false, at: None });
        self.nodes.len() - 1
    }

    fn add_edge(&mut self, from: usize, to: usize, stroke: Stroke, label: String) {
        self.edges.push(FigureEdge { from, to, stroke, label, lit: false });
    }

    fn add_transition(&mut self, from: usize, stroke: Stroke, label: String, branches: Vec<(usize, String)>) {
        if let [(only, _)] = branches[..] {
            return self.add_edge(from, only, stroke, label);
        }
        let dot = self.add_node(Shape::Dot, String::new());
        self.add_edge(from, dot, stroke, label);
        for (to, weight) in branches {
            self.add_edge(dot, to, Stroke::Branch, weight);
        }
    }
}
