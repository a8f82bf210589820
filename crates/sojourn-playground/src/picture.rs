//! A graph as the page draws it, in the paper's style: nodes and edges with their texts, but without coordinates.

use crate::states::{MixtureView, tuple_id};
use serde::Serialize;
use sojourn::TransitionKind;
use sojourn_base::automaton::{Label, Move, State};
use sojourn_base::collections::{Map, Sorting};
use sojourn_base::number::{Numeral, Q};
use sojourn_base::text::shortened;
use sojourn_formats::{Shape, Stroke};
use tsify::Tsify;

const LONGEST_LABEL: usize = 32;
/// An unnamed state is captioned with its term, and a global state with its tuple, only up to these lengths.
const LONGEST_TERM: usize = 10;
const LONGEST_TUPLE: usize = 18;
/// The key of a transition lists at most this many of its targets.
const TARGETS_IN_KEY: usize = 64;

#[derive(Default, Serialize, Tsify)]
pub struct Picture {
    pub(crate) nodes: Vec<PictureNode>,
    pub(crate) edges: Vec<PictureEdge>,
}

#[derive(Serialize, Tsify)]
pub struct PictureNode {
    id: String,
    shape: Shape,
    /// What stands beside it, if anything.
    caption: String,
    state: Option<PictureState>,
    /// In the components view, the position of its component.
    component: Option<usize>,
}

#[derive(Serialize, Tsify)]
pub struct PictureState {
    pub(crate) id: String,
    pub(crate) name: String,
    /// In a network of two components, the number of its state in each: its column and row in a grid.
    pub(crate) cell: Option<[u32; 2]>,
    /// The ranges of its text in the source, in UTF-16 units.
    pub(crate) places: Vec<[usize; 2]>,
    /// Empty if they are not known.
    pub(crate) classes: MixtureView,
    /// Whether some of its arrows are left out.
    pub(crate) more: bool,
}

#[derive(Serialize, Tsify)]
pub struct PictureEdge {
    /// Stays the same when only numbers change.
    id: String,
    /// The ids of two nodes.
    from: String,
    to: String,
    stroke: Stroke,
    /// An action. Empty where there is a number.
    label: String,
    /// A rate, a fixed delay or a probability.
    number: Option<Numeral>,
    /// For a `tau`: the actions that were hidden.
    hidden: Vec<String>,
    /// The transition that the edge is part of. Absent for the arrow into an initial state.
    transition: Option<TransitionView>,
    /// The state that it ends in, unless it ends in a dot.
    target: Option<String>,
    component: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Tsify)]
pub struct TransitionView {
    /// The key by which pictures and duels refer to it. A state has one timed transition, in which all components race.
    pub(crate) key: String,
    pub(crate) source: String,
    kind: TransitionKind,
    /// Absent for a timed transition.
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<String>,
}

impl TransitionView {
    pub(crate) fn new(
        source: &[State],
        label: &Label,
        targets: impl Iterator<Item = (Vec<State>, Q)>,
    ) -> TransitionView {
        let (source, kind) = (tuple_id(source), TransitionKind::of(label));
        if !matches!(label, Label::Tau | Label::Action(_)) {
            return TransitionView { key: format!("{source} time"), source, kind, action: None };
        }
        let target = |(tuple, mass): (Vec<State>, Q)| format!("{}:{mass}", tuple_id(&tuple));
        let mut targets: Vec<String> = targets.take(TARGETS_IN_KEY).map(target).collect();
        targets.order();
        TransitionView {
            key: format!("{source} {label} {}", targets.join(" ")),
            source,
            kind,
            action: Some(label.to_string()),
        }
    }
}

/// A move without its targets.
#[derive(Serialize, Tsify)]
pub struct ArrowView {
    transition: TransitionView,
    /// Its action. Empty for a rate or a fixed delay, which has a number.
    label: String,
    number: Option<Numeral>,
    /// For a `tau`: the actions that were hidden.
    hidden: Vec<String>,
}

impl ArrowView {
    pub(crate) fn new(source: &[State], each: &Move<Vec<State>>) -> ArrowView {
        let (label, number) = match &each.label {
            Label::Tau => ("τ".into(), None),
            Label::Rate(number) | Label::Delay(number) => (String::new(), Some(number.numeral())),
            action => (printable(&action.to_string()), None),
        };
        let hidden = each.hidden.iter().map(|name| printable(name)).collect();
        ArrowView {
            transition: TransitionView::new(source, &each.label, each.targets.iter().cloned()),
            label,
            number,
            hidden,
        }
    }
}

/// Puts a picture together: of a whole model, or of the component at one position.
pub(crate) struct Pen {
    component: Option<usize>,
    /// The start, if it is shown, and the states.
    nodes: Vec<PictureNode>,
    dots: Vec<PictureNode>,
    edges: Vec<PictureEdge>,
    /// How many arrows there are so far that differ only in their numbers.
    twins: Map<String, usize>,
}

impl Pen {
    pub fn new(component: Option<usize>) -> Pen {
        Pen { component, nodes: Vec::new(), dots: Vec::new(), edges: Vec::new(), twins: Map::default() }
    }

    fn node_id(&self, name: &str) -> String {
        match self.component {
            Some(position) => format!("{position}:{name}"),
            None => format!(":{name}"),
        }
    }

    /// The arrow into the initial states, which are ids with their probabilities.
    pub fn start(&mut self, heading: &str, targets: &[(String, Q)]) {
        let (id, caption) = (self.node_id("start"), heading.into());
        self.nodes.push(PictureNode {
            id: id.clone(),
            shape: Shape::Start,
            caption,
            state: None,
            component: self.component,
        });
        self.add_arrow(id, Stroke::Action, None, targets);
    }

    pub fn state(&mut self, state: PictureState) {
        let (id, caption) = (self.node_id(&state.id), caption(&state.name));
        self.nodes.push(PictureNode {
            id,
            shape: Shape::State,
            caption,
            state: Some(state),
            component: self.component,
        });
    }

    pub fn arrow(&mut self, arrow: &ArrowView, targets: &[(String, Q)]) {
        let stroke = if arrow.transition.action.is_some() { Stroke::Action } else { Stroke::Time };
        self.add_arrow(self.node_id(&arrow.transition.source), stroke, Some(arrow), targets);
    }

    /// An arrow with one sure target is one edge. Any other leads to a dot, with a branch from there to each target.
    fn add_arrow(&mut self, from: String, stroke: Stroke, arrow: Option<&ArrowView>, targets: &[(String, Q)]) {
        let label = arrow.map_or(String::new(), |arrow| arrow.label.clone());
        let (id, component) = (self.arrow_id(&from, stroke, &label, targets), self.component);
        let label = (label, arrow.and_then(|arrow| arrow.number.clone()));
        let edge = |id, from, to, stroke, (label, number), target: Option<&String>| PictureEdge {
            id,
            from,
            to,
            stroke,
            label,
            number,
            hidden: arrow.map_or(Vec::new(), |arrow| arrow.hidden.clone()),
            transition: arrow.map(|arrow| arrow.transition.clone()),
            target: target.cloned(),
            component,
        };
        if let [(only, probability)] = targets
            && probability.is_one()
        {
            self.edges.push(edge(id, from, self.node_id(only), stroke, label, Some(only)));
            return;
        }
        let dot = PictureNode { id: id.clone(), shape: Shape::Dot, caption: String::new(), state: None, component };
        self.dots.push(dot);
        self.edges.push(edge(id.clone(), from, id.clone(), stroke, label, None));
        for (target, probability) in targets {
            let (to, label) = (self.node_id(target), (String::new(), Some(probability.numeral())));
            self.edges.push(edge(format!("{id}>{target}"), id.clone(), to, Stroke::Branch, label, Some(target)));
        }
    }

    fn arrow_id(&mut self, from: &str, stroke: Stroke, label: &str, targets: &[(String, Q)]) -> String {
        let mut targets: Vec<String> = targets.iter().map(|(id, _)| id.clone()).collect();
        targets.order();
        let label = if stroke == Stroke::Time { "time".into() } else { format!("\"{label}\"") };
        let shape = format!("{from} {label} {}", targets.join(","));
        let count = self.twins.entry(shape.clone()).or_default();
        *count += 1;
        format!("{shape} {count}")
    }

    pub fn finish(mut self) -> Picture {
        self.nodes.append(&mut self.dots);
        Picture { nodes: self.nodes, edges: self.edges }
    }
}

/// Short enough for a graph, and without the characters that XML cannot hold.
fn printable(text: &str) -> String {
    shortened(text, LONGEST_LABEL).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn caption(name: &str) -> String {
    let longest = if name.contains(" . ") || name.contains(" + ") {
        LONGEST_TERM
    } else if name.starts_with('(') {
        LONGEST_TUPLE
    } else {
        LONGEST_LABEL
    };
    if name.encode_utf16().count() > longest { String::new() } else { printable(name) }
}
