//! Graphviz's `.dot`.

use super::figure::{Figure, Shape, Stroke};
use std::fmt::Write;

const LIT: &str = ", color=\"#c2410c\", fontcolor=\"#c2410c\"";

/// Graphviz reads entities and backslash sequences inside a quoted label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub(crate) fn write(figure: &Figure) -> String {
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  node [shape=ellipse];\n");
    for (index, node) in figure.nodes.iter().enumerate() {
        let shape = match node.shape {
            Shape::State => "",
            Shape::Dot => ", shape=point",
            Shape::Start => ", shape=none, width=0, height=0",
        };
        let _ =
            writeln!(text, "  n{index} [label=\"{}\"{shape}{}];", escaped(&node.name), if node.lit { LIT } else { "" });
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
