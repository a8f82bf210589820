//! The syntax tree. Processes lie in one array, children before their parents, so no pass over them recurses.

use sojourn_base::automaton::Name;
use sojourn_base::collections::{Set, index_type};
use sojourn_base::number::Q;
use sojourn_base::question::Question;
use sojourn_base::text::Place;
use std::cmp::Ordering;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub place: Place,
}

#[derive(Debug)]
pub struct ExpressionSyntax {
    pub place: Place,
    pub kind: Arithmetic,
}

#[derive(Debug)]
pub enum Arithmetic {
    Literal(Q),
    Name(Name),
    Negated(Box<ExpressionSyntax>),
    /// Operands of one precedence level, each after its operator.
    Chain(Box<ExpressionSyntax>, Vec<(&'static str, ExpressionSyntax)>),
}

#[derive(Debug)]
pub(crate) enum Condition {
    /// Holds if the two numbers compare in one of these ways.
    Compare(Box<[ExpressionSyntax; 2]>, &'static [Ordering]),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

index_type! {
    /// A process of the syntax tree.
    NodeId
}

#[derive(Debug)]
pub(crate) struct SyntaxNode {
    pub place: Place,
    pub kind: Process,
}

#[derive(Debug)]
pub(crate) enum Process {
    Nil,
    Call(Word, Vec<ExpressionSyntax>),
    Prefix(Head, NodeId),
    /// `{p: P, q: Q}`, which only follows a prefix.
    Coin(Vec<(ExpressionSyntax, NodeId)>),
    When(Condition, NodeId),
    Choice(Vec<NodeId>),
    Parallel(NodeId, Vec<Word>, NodeId),
    /// `flat`, or `hide` with its actions.
    Flat(Vec<Word>, NodeId),
}

#[derive(Debug)]
pub(crate) enum Head {
    Action(Word),
    Rate(ExpressionSyntax),
    Delay(ExpressionSyntax),
}

/// The nodes of one whole process; the last is its root.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub(crate) first: NodeId,
    pub(crate) root: NodeId,
    pub place: Place,
}

pub struct Constant {
    pub word: Word,
    /// `None` after a syntax error.
    pub expression: Option<ExpressionSyntax>,
}

pub struct Definition {
    pub word: Word,
    pub parameters: Vec<Word>,
    /// `None` if it has an error.
    pub body: Option<Body>,
}

/// A question as it stands in the text.
#[derive(Clone)]
pub struct Query {
    pub place: Place,
    pub question: Question<Body>,
    pub for_all: Option<ForAll>,
}

/// The ending `for all λ, μ` of a query.
#[derive(Clone)]
pub struct ForAll {
    pub place: Place,
    pub parameters: Vec<Word>,
}

/// An item of a file, by its position among those of its kind.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Constant(usize),
    Definition(usize),
    /// A query, or text that makes no sense.
    Other,
}

/// The bytes and the syntax nodes of an item, even of one with a syntax error.
pub(crate) struct ItemExtent {
    pub item: Item,
    /// In bytes.
    pub start: usize,
    pub end: usize,
    pub nodes: Range<usize>,
    /// The place of its syntax error.
    pub error: Option<Place>,
}

#[derive(Default)]
pub struct Syntax {
    pub(crate) nodes: Vec<SyntaxNode>,
    pub constants: Vec<Constant>,
    pub definitions: Vec<Definition>,
    pub queries: Vec<Query>,
    /// In the order of the text.
    pub(crate) extents: Vec<ItemExtent>,
}

impl Syntax {
    /// The processes that the queries spell out.
    pub fn queried(&self) -> impl Iterator<Item = Body> {
        self.queries.iter().flat_map(|query| query.question.processes()).copied()
    }

    /// The bytes of the item that has this place.
    pub(crate) fn extent_of(&self, place: Place) -> Range<usize> {
        let extent = &self.extents[self.extents.partition_point(|extent| extent.end < place.end)];
        extent.start..extent.end
    }

    /// The processes that these nodes call.
    pub(crate) fn calls(&self, nodes: Range<usize>) -> impl Iterator<Item = &Word> {
        self.nodes[nodes].iter().filter_map(|node| match &node.kind {
            Process::Call(word, _) => Some(word),
            _ => None,
        })
    }

    /// The actions that prefixes name, each once.
    pub fn actions(&self) -> impl Iterator<Item = &Name> {
        let mut seen = Set::default();
        self.nodes.iter().filter_map(move |node| match &node.kind {
            Process::Prefix(Head::Action(word), _) if seen.insert(&word.name) => Some(&word.name),
            _ => None,
        })
    }
}

impl Body {
    pub(crate) fn range(self) -> Range<usize> {
        self.first.index()..self.root.index() + 1
    }

    pub(crate) fn nodes(self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator {
        (self.first.0..self.root.0 + 1).map(NodeId)
    }
}

impl Head {
    pub fn is_tau(&self) -> bool {
        matches!(self, Head::Action(word) if &*word.name == "tau")
    }
}

impl Process {
    pub fn for_each_child(&self, mut visit: impl FnMut(NodeId)) {
        match self {
            Process::Nil | Process::Call(..) => {}
            Process::Prefix(_, child) | Process::When(_, child) | Process::Flat(_, child) => visit(*child),
            Process::Coin(branches) => {
                for &(_, child) in branches {
                    visit(child);
                }
            }
            Process::Choice(summands) => {
                for &summand in summands {
                    visit(summand);
                }
            }
            Process::Parallel(left, _, right) => {
                visit(*left);
                visit(*right);
            }
        }
    }

    /// The numbers that this node itself holds.
    pub fn expressions(&self) -> Vec<&ExpressionSyntax> {
        match self {
            Process::Call(_, arguments) => arguments.iter().collect(),
            Process::Prefix(Head::Rate(value) | Head::Delay(value), _) => vec![value],
            Process::Coin(branches) => branches.iter().map(|(weight, _)| weight).collect(),
            Process::When(condition, _) => condition.expressions(),
            _ => Vec::new(),
        }
    }
}

impl Condition {
    fn expressions(&self) -> Vec<&ExpressionSyntax> {
        match self {
            Condition::Compare(sides, _) => sides.iter().collect(),
            Condition::Not(inner) => inner.expressions(),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().flat_map(Condition::expressions).collect(),
        }
    }
}

impl ExpressionSyntax {
    /// The constants and process parameters that the expression mentions.
    pub fn words(&self) -> Vec<Word> {
        let (mut words, mut open) = (Vec::new(), vec![self]);
        while let Some(next) = open.pop() {
            match &next.kind {
                Arithmetic::Literal(_) => {}
                Arithmetic::Name(name) => words.push(Word { name: name.clone(), place: next.place }),
                Arithmetic::Negated(inner) => open.push(inner),
                Arithmetic::Chain(first, rest) => {
                    open.extend(rest.iter().map(|(_, operand)| operand).chain([&**first]))
                }
            }
        }
        words
    }
}
