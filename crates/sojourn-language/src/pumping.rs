//! Proves that a process has endlessly many states, by a loop of its text that can be repeated for ever (pumping).
//!
//! A first walk through the text looks for a way from a call `D(x)` to a call `D(x + δ)`. A second one then starts from
//! all of `D(x + kδ)` at once, for k = 0, 1, 2, …, and takes only steps that are possible for every k.

use crate::arithmetic::Environment;
use crate::syntax::{
    Arithmetic, Condition, ExpressionSyntax, Head, IndexRange, IndexedOperator, NodeId, Process, Word,
};
use crate::term::Terms;
use sojourn_base::number::Q;
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::rc::Rc;

/// A walk visits at most this many nodes, and at most this many values of δ get a second one.
const MOST_VISITS: usize = 400;
const MOST_TRIES: usize = 16;

/// Whether others can refuse a component's actions. If so, only delays count, and time must be known to pass in the
/// first state. It keeps passing as long as the component offers nothing new.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Partners {
    None,
    Some,
}

/// The arguments `first + k · step` of a definition, and the indices of the sums around a node.
#[derive(Clone)]
struct Progression<'t> {
    terms: &'t Terms,
    parameters: &'t [Word],
    first: Vec<Q>,
    step: Vec<Q>,
    indices: Vec<Q>,
}

#[derive(Clone)]
struct WalkStep<'t> {
    node: NodeId,
    scope: Rc<Progression<'t>>,
    has_stepped: bool,
    /// Whether a `tau` may stand beside the node, so that its delays do not happen.
    is_urgent: bool,
}

/// A δ other than zero such that the call of this definition with `arguments + kδ` leads to the next, for every k.
pub(crate) fn pump(terms: &Terms, definition: usize, arguments: &[Q], partners: Partners) -> Option<Vec<Q>> {
    let parameters = &terms.program.syntax.definitions[definition].parameters;
    let returns = |step: &[Q]| {
        walk(
            definition,
            Progression { terms, parameters, first: arguments.to_vec(), step: step.to_vec(), indices: Vec::new() },
            partners,
        )
    };
    let moved = |later: &Progression| later.first.iter().zip(arguments).map(|(new, old)| new - old).collect::<Vec<Q>>();
    let steps = returns(&vec![Q::ZERO; arguments.len()]).into_iter().map(|later| moved(&later));
    let mut steps = steps.filter(|step| !step.iter().all(Q::is_zero)).take(MOST_TRIES);
    steps.find(|step| returns(step).iter().any(|later| moved(later) == *step && later.step == *step))
}

/// The calls of a definition that its body surely leads to, breadth first.
fn walk(definition: usize, start: Progression, partners: Partners) -> Vec<Rc<Progression>> {
    let (terms, mut returns) = (start.terms, Vec::new());
    let syntax = &terms.program.syntax;
    let Some(body) = syntax.definitions[definition].body else { return returns };
    let mut open =
        VecDeque::from([WalkStep { node: body.root, scope: Rc::new(start), has_stepped: false, is_urgent: false }]);
    for _ in 0..MOST_VISITS {
        let Some(visit) = open.pop_front() else { break };
        let (scope, at) = (&visit.scope, |node| WalkStep { node, ..visit.clone() });
        match &syntax.nodes[visit.node].kind {
            Process::When(condition, inner) if scope.holds(condition) == Some(true) => open.push_back(at(*inner)),
            Process::Choice(summands) => {
                let is_urgent = visit.is_urgent || summands.iter().any(|&summand| scope.may_be_urgent(summand));
                if partners == Partners::None || !visit.has_stepped && summands.iter().all(|&it| scope.is_steady(it)) {
                    open.extend(summands.iter().map(|&summand| WalkStep { is_urgent, ..at(summand) }));
                }
            }
            Process::Indexed(sum) if sum.operator == IndexedOperator::Sum && partners == Partners::None => {
                let is_urgent = visit.is_urgent || scope.may_be_urgent(sum.body.root);
                open.extend(scope.at_ends(&sum.range).map(|scope| WalkStep { scope, is_urgent, ..at(sum.body.root) }));
            }
            Process::Prefix(head, next) => {
                let is_free = match head {
                    Head::Action(_) => partners == Partners::None,
                    Head::Rate(time) | Head::Delay(time) => !visit.is_urgent && scope.is_positive(time),
                };
                open.extend(is_free.then(|| WalkStep { has_stepped: true, is_urgent: false, ..at(*next) }));
            }
            Process::Coin(sides) => open.extend(sides.iter().filter(|it| scope.is_positive(&it.0)).map(|it| at(it.1))),
            Process::Call(word, arguments) => {
                let Some((callee, scope)) = scope.call(word, arguments) else { continue };
                if callee == definition && visit.has_stepped && !visit.is_urgent {
                    returns.push(Rc::clone(&scope));
                }
                let body = syntax.definitions[callee].body.filter(|_| partners == Partners::None);
                open.extend(body.map(|body| WalkStep { scope, ..at(body.root) }));
            }
            _ => {}
        }
    }
    returns
}

impl<'t> Progression<'t> {
    fn is_fixed(&self, expression: &ExpressionSyntax) -> bool {
        let moves = |name| self.parameters.iter().zip(&self.step).any(|(it, step)| it.name == name && !step.is_zero());
        !expression.words().into_iter().any(|word| moves(word.name))
    }

    /// The first value of an expression and its step. `None` unless it is plainly linear in k.
    fn linear(&self, expression: &ExpressionSyntax) -> Option<[Q; 2]> {
        let mut environment = Environment::new(&self.terms.values, self.parameters, &self.first);
        environment.indices.clone_from(&self.indices);
        let first = environment.value(expression).ok()?;
        let step = match &expression.kind {
            _ if self.is_fixed(expression) => Q::ZERO,
            Arithmetic::Name(name) => self.step[self.parameters.iter().position(|it| it.name == *name)?].clone(),
            Arithmetic::Negated(inner) => -&self.linear(inner)?[1],
            Arithmetic::Chain(start, rest) => {
                let [mut value, mut step] = self.linear(start)?;
                for (operator, operand) in rest {
                    let [other, other_step] = self.linear(operand)?;
                    (value, step) = match *operator {
                        "+" => (&value + &other, &step + &other_step),
                        "-" => (&value - &other, &step - &other_step),
                        "*" if step.is_zero() => (&value * &other, &value * &other_step),
                        "*" if other_step.is_zero() => (&value * &other, &step * &other),
                        "/" if other_step.is_zero() => (&value / &other, &step / &other),
                        _ => return None,
                    };
                }
                step
            }
            _ => return None,
        };
        Some([first, step])
    }

    fn is_positive(&self, expression: &ExpressionSyntax) -> bool {
        match (self.linear(expression), &expression.kind) {
            (Some([first, step]), _) => first.is_positive() && !step.is_negative(),
            (None, Arithmetic::Chain(start, rest)) => {
                self.is_positive(start) && rest.iter().all(|(operator, it)| *operator != "-" && self.is_positive(it))
            }
            _ => false,
        }
    }

    /// The truth value that a condition has for every k.
    fn holds(&self, condition: &Condition) -> Option<bool> {
        let settled_by = |wanted: bool, parts: &[Condition]| {
            let values: Vec<_> = parts.iter().map(|part| self.holds(part)).collect();
            if values.contains(&Some(wanted)) { Some(wanted) } else { (!values.contains(&None)).then_some(!wanted) }
        };
        match condition {
            Condition::Compare(sides, accepted) => {
                let ([left, left_step], [right, right_step]) = (self.linear(&sides[0])?, self.linear(&sides[1])?);
                let (order, trend) = (left.cmp(&right), left_step.cmp(&right_step));
                (trend == Ordering::Equal || trend == order).then(|| accepted.contains(&order))
            }
            Condition::Not(inner) => self.holds(inner).map(|holds| !holds),
            Condition::All(parts) => settled_by(false, parts),
            Condition::Any(parts) => settled_by(true, parts),
        }
    }

    fn may_be_urgent(&self, summand: NodeId) -> bool {
        match &self.terms.program.syntax.nodes[summand].kind {
            Process::When(condition, inner) => self.holds(condition) != Some(false) && self.may_be_urgent(*inner),
            Process::Choice(summands) => summands.iter().any(|&inner| self.may_be_urgent(inner)),
            Process::Prefix(head, _) => matches!(head, Head::Action(action) if action.is_tau()),
            other => !matches!(other, Process::Nil),
        }
    }

    /// Whether a summand offers the same for every k.
    fn is_steady(&self, summand: NodeId) -> bool {
        match &self.terms.program.syntax.nodes[summand].kind {
            Process::When(condition, inner) => {
                self.holds(condition).is_some_and(|holds| !holds || self.is_steady(*inner))
            }
            Process::Prefix(Head::Action(action), _) => action.data.iter().all(|datum| self.is_fixed(datum)),
            other => matches!(other, Process::Prefix(..)),
        }
    }

    /// The scopes for the first and the last index of a range, if it is fixed and not empty.
    fn at_ends(&self, range: &IndexRange) -> impl Iterator<Item = Rc<Progression<'t>>> {
        let ends = range.bounds.iter().filter(|end| self.is_fixed(end)).filter_map(|end| self.linear(end));
        let mut ends: Vec<Q> = ends.map(|[value, _]| value).collect();
        if !matches!(&ends[..], [low, high] if low <= high) {
            ends.clear();
        }
        ends.into_iter()
            .map(|end| Rc::new(Progression { indices: [&self.indices[..], &[end]].concat(), ..self.clone() }))
    }

    fn call(&self, word: &Word, arguments: &[ExpressionSyntax]) -> Option<(usize, Rc<Progression<'t>>)> {
        let callee = *self.terms.program.processes.get(&word.name)?;
        let parameters = &self.terms.program.syntax.definitions[callee].parameters;
        let (mut first, mut step) = (Vec::new(), Vec::new());
        for argument in arguments {
            let [value, change] = self.linear(argument)?;
            first.push(value);
            step.push(change);
        }
        (first.len() == parameters.len())
            .then(|| (callee, Rc::new(Progression { terms: self.terms, parameters, first, step, indices: Vec::new() })))
    }
}
