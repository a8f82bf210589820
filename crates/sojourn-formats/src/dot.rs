//! Graphviz's `.dot`.

use crate::figure::{Figure, Shape, Stroke};
use std::fmt::Write;

const UNPLACED: &str = "digraph automaton {\n  rankdir=LR;\n  node [shape=ellipse];\n";
/// For a figure with fixed positions, which neato respects. Names stand beside the nodes, as on the page.
const PLACED: &str = "digraph automaton {\n  layout=neato; inputscale=72; splines=true;\n  \
    node [shape=circle, width=0.33, label=\"\", fontsize=10]; edge [fontsize=11];\n";
const LIT: &str = ", color=\"#c2410c\", fontcolor=\"#c2410c\"";

/// Graphviz reads entities and backslash sequences inside a quoted label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn write(figure: &Figure) -> String {
    let is_laid_out = figure.nodes.iter().any(|node| node.at.is_some());
    let mut text = String::from(if is_laid_out { PLACED } else { UNPLACED });
    for (index, node) in figure.nodes.iter().enumerate() {
        let shape = match node.shape {
            Shape::State => "",
            Shape::Dot if is_laid_out => ", shape=point, width=0.07",
            Shape::Dot => ", shape=point",
            Shape::Start => ", shape=none, width=0, height=0",
        };
        let name = match node.at {
            Some([x, y]) => format!("pos=\"{x},{}!\", xlabel=\"{}\"", y.saturating_neg(), escaped(&node.name)),
            None => format!("label=\"{}\"", escaped(&node.name)),
        };
        let _ = writeln!(text, "  n{index} [{name}{shape}{}];", if node.lit { LIT } else { "" });
    }
    for edge in &figure.edges {
        let style = match edge.stroke {
            Stroke::Action => "",
            Stroke::Time => ", penwidth=2.5, arrowhead=empty",
            Stroke::Branch => ", style=dashed",
        };
        let head = if figure.ends_in_dot(edge) { ", dir=none" } else { "" };
        let lit = if edge.lit { LIT } else { "" };
        let _ =
            writeln!(text, "  n{} -> n{} [label=\"{}\"{style}{head}{lit}];", edge.from, edge.to, escaped(&edge.label));
    }
    text + "}\n"
}
