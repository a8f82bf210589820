//! Builds conditions in the forms that are quickest to evaluate, and that the explorer can index commands by.

use crate::expression::{Comparator, Expression};
use sojourn_base::collections::Sorting;

pub(super) fn not(condition: Expression) -> Expression {
    match condition {
        Expression::Slot(slot) => Expression::Between(slot, 0, 0),
        Expression::Not(inner) => *inner,
        other => Expression::Not(Box::new(other)).folded(),
    }
}

pub(super) fn all(conditions: impl IntoIterator<Item = Expression>) -> Expression {
    let mut parts = Vec::new();
    for condition in conditions {
        match condition {
            Expression::Int(0) => return Expression::Int(0),
            Expression::Int(_) => {}
            Expression::Slot(slot) => parts.push(Expression::Between(slot, 1, 1)),
            Expression::All(inner) => parts.extend(inner),
            other => parts.push(other),
        }
    }
    if parts.len() > 1 { Expression::All(parts) } else { parts.pop().unwrap_or(Expression::Int(1)) }
}

/// A disjunction. One such as `s=1 | s=5 | s=9` becomes a single binary search.
pub(super) fn any(conditions: impl IntoIterator<Item = Expression>) -> Expression {
    let mut parts = Vec::new();
    for condition in conditions {
        match (condition, parts.last_mut()) {
            (Expression::Int(0), _) => {}
            (Expression::Int(_), _) => return Expression::Int(1),
            (Expression::Any(inner), _) => parts.extend(inner),
            (Expression::Between(slot, low, high), Some(Expression::Among(last, values)))
                if low == high && slot == *last =>
            {
                values.push(low);
            }
            (Expression::Between(slot, low, high), _) if low == high => parts.push(Expression::Among(slot, vec![low])),
            (other, _) => parts.push(other),
        }
    }
    for part in &mut parts {
        if let Expression::Among(_, values) = part {
            values.order();
        }
    }
    if parts.len() > 1 { Expression::Any(parts) } else { parts.pop().unwrap_or(Expression::Int(0)) }
}

/// Compares two integers or two truth values. A slot against a constant becomes a range test.
pub(super) fn compare(how: Comparator, left: Expression, right: Expression) -> Expression {
    use Comparator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let (slot, how, bound) = match (&left, &right) {
        (Expression::Slot(slot), Expression::Int(bound)) => (*slot, how, *bound),
        (Expression::Int(bound), Expression::Slot(slot)) => (*slot, how.mirrored(), *bound),
        _ => return Expression::CompareInts(how, Box::new([left, right])).folded(),
    };
    let between = |low: Option<i64>, high: Option<i64>| match low.zip(high) {
        Some((low, high)) => Expression::Between(slot, low, high),
        None => Expression::Int(0),
    };
    match how {
        Equal => between(Some(bound), Some(bound)),
        Unequal => not(between(Some(bound), Some(bound))),
        Less => between(Some(i64::MIN), bound.checked_sub(1)),
        AtMost => between(Some(i64::MIN), Some(bound)),
        Greater => between(bound.checked_add(1), Some(i64::MAX)),
        AtLeast => between(Some(bound), Some(i64::MAX)),
    }
}
