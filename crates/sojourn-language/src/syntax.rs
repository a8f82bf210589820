//! The syntax tree. Processes lie in one array, children before their parents, so no pass over them recurses.

use sojourn_base::automaton::Name;
use sojourn_base::collections::{Interner, index_type};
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
    /// The index of a range, by the number of ranges around that one.
    Index(usize),
    Negated(Box<ExpressionSyntax>),
    Power(Box<[ExpressionSyntax; 2]>),
    Applied(Builtin, Vec<ExpressionSyntax>),
    /// Operands of one precedence level, each after its operator.
    Chain(Box<ExpressionSyntax>, Vec<(&'static str, ExpressionSyntax)>),
}

#[derive(Clone, Copy, Debug)]
pub enum Builtin {
    Min,
    Max,
    Abs,
    Floor,
    Ceil,
    Mod,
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
    Indexed(Box<Indexed>),
    Parallel(NodeId, Together, NodeId),
    /// `flat`, or `hide` with its actions.
    Flat(ListSyntax, NodeId),
    Block(ListSyntax, NodeId),
    /// Each old name with its new one.
    Rename(Vec<[ActionSyntax; 2]>, NodeId),
}

#[derive(Debug)]
pub(crate) struct ActionSyntax {
    pub word: Word,
    pub data: Vec<ExpressionSyntax>,
    /// A quoted name has no data, and covers none.
    pub is_quoted: bool,
}

#[derive(Debug, Default)]
pub(crate) struct ListSyntax {
    pub actions: Vec<ActionSyntax>,
    /// `all but`
    pub is_complement: bool,
}

/// What the two sides of a parallel composition do together.
#[derive(Debug)]
pub(crate) enum Together {
    Listed(ListSyntax),
    /// `||`: the actions that both have.
    Shared,
}

/// `sum i in 1..n: P`, and the like.
#[derive(Debug)]
pub(crate) struct Indexed {
    pub operator: IndexedOperator,
    pub range: IndexRange,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum IndexedOperator {
    Sum,
    Par,
    Interleave,
}

#[derive(Debug)]
pub(crate) struct IndexRange {
    pub index: Word,
    /// The number of ranges around this one.
    pub level: usize,
    pub bounds: [ExpressionSyntax; 2],
}

#[derive(Debug)]
pub(crate) enum Head {
    Action(ActionSyntax),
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
    /// What follows its `|=`. Another parser reads that.
    pub formula: Option<Place>,
}

/// One pattern of a `label` or a `reward`, such as `Queue(n) when n > 0: 2 * n`.
pub(crate) struct Rule {
    /// The label's or the reward's.
    pub name: Name,
    /// A call of a definition, or an action.
    pub pattern: ActionSyntax,
    /// The `tau` of `Busy . tau`, with which a state earns by leaving that way.
    pub prefix: Option<ActionSyntax>,
    pub condition: Option<Condition>,
    /// `None` in a label.
    pub amount: Option<ExpressionSyntax>,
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
    Formula(usize),
    /// A query, a label, a reward, or text that makes no sense.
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
    pub(crate) rules: Vec<Rule>,
    /// The name and the text of each `formula`.
    pub formulas: Vec<(Word, Place)>,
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

    /// The actions that prefixes have and that `rename` gives, without their data.
    pub(crate) fn actions(&self) -> Interner<Name> {
        let mut names = Interner::default();
        for node in &self.nodes {
            match &node.kind {
                Process::Prefix(Head::Action(action), _) => names.extend([action.word.name.clone()]),
                Process::Rename(pairs, _) => names.extend(pairs.iter().map(|[_, new]| new.word.name.clone())),
                _ => {}
            }
        }
        names
    }

    /// The names that cover data in a list: those written with data or in a `rename`. In a text that has only the
    /// quoted `"x(1)"`, that is a name like any other, and `hide {x}` leaves it alone.
    pub(crate) fn stems(&self) -> Interner<Name> {
        let mut stems = Interner::default();
        for node in &self.nodes {
            let is_stem = |it: &&ActionSyntax| !it.data.is_empty() || matches!(node.kind, Process::Rename(..));
            stems.extend(node.kind.actions().into_iter().filter(is_stem).map(|action| action.word.name.clone()));
        }
        stems
    }
}

impl Definition {
    /// What stands before its `=`, such as `Queue(n)`.
    pub fn head(&self) -> String {
        let parameters: Vec<&str> = self.parameters.iter().map(|parameter| &*parameter.name).collect();
        let list = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
        format!("{}{list}", self.word.name)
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

impl ActionSyntax {
    pub fn is_tau(&self) -> bool {
        &*self.word.name == "tau"
    }
}

impl Process {
    pub fn for_each_child(&self, mut visit: impl FnMut(NodeId)) {
        match self {
            Process::Nil | Process::Call(..) => {}
            Process::Prefix(_, child)
            | Process::When(_, child)
            | Process::Flat(_, child)
            | Process::Block(_, child)
            | Process::Rename(_, child) => visit(*child),
            Process::Indexed(indexed) => visit(indexed.body.root),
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

    /// The actions that this node itself names.
    pub fn actions(&self) -> Vec<&ActionSyntax> {
        match self {
            Process::Prefix(Head::Action(action), _) => vec![action],
            Process::Parallel(_, Together::Listed(list), _) | Process::Flat(list, _) | Process::Block(list, _) => {
                list.actions.iter().collect()
            }
            Process::Rename(pairs, _) => pairs.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// The numbers that this node itself holds.
    pub fn expressions(&self) -> Vec<&ExpressionSyntax> {
        match self {
            Process::Call(_, arguments) => arguments.iter().collect(),
            Process::Prefix(Head::Rate(value) | Head::Delay(value), _) => vec![value],
            Process::Coin(branches) => branches.iter().map(|(weight, _)| weight).collect(),
            Process::When(condition, _) => condition.expressions(),
            Process::Indexed(indexed) => indexed.range.bounds.iter().collect(),
            _ => self.actions().into_iter().flat_map(|action| &action.data).collect(),
        }
    }
}

impl Condition {
    pub fn expressions(&self) -> Vec<&ExpressionSyntax> {
        match self {
            Condition::Compare(sides, _) => sides.iter().collect(),
            Condition::Not(inner) => inner.expressions(),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().flat_map(Condition::expressions).collect(),
        }
    }
}

impl ExpressionSyntax {
    /// The expression and all its operands, at any depth.
    pub(crate) fn subexpressions(&self) -> Vec<&ExpressionSyntax> {
        let (mut all, mut open) = (Vec::new(), vec![self]);
        while let Some(next) = open.pop() {
            all.push(next);
            match &next.kind {
                Arithmetic::Literal(_) | Arithmetic::Name(_) | Arithmetic::Index(_) => {}
                Arithmetic::Negated(inner) => open.push(inner),
                Arithmetic::Power(operands) => open.extend(operands.iter()),
                Arithmetic::Applied(_, arguments) => open.extend(arguments),
                Arithmetic::Chain(first, rest) => {
                    open.extend(rest.iter().map(|(_, operand)| operand).chain([&**first]))
                }
            }
        }
        all
    }

    /// The constants and process parameters that the expression mentions.
    pub fn words(&self) -> Vec<Word> {
        let word = |part: &ExpressionSyntax| match &part.kind {
            Arithmetic::Name(name) => Some(Word { name: name.clone(), place: part.place }),
            _ => None,
        };
        self.subexpressions().into_iter().filter_map(word).collect()
    }
}
