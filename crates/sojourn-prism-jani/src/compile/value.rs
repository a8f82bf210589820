//! What a term stands for: an expression with its type, or an array of such.

use crate::Read;
use crate::description::Type;
use crate::expression::{Expression, Rounding};
use sojourn_base::text::{Place, RawDiagnostic};

#[derive(Clone)]
pub(crate) enum Value {
    One(Expression, Type),
    Array(Vec<Value>),
}

impl Value {
    pub(super) fn int(number: i64) -> Value {
        Value::One(Expression::Int(number), Type::Int)
    }

    fn described(&self) -> &'static str {
        match self {
            Value::One(_, Type::Bool) => "a truth value",
            Value::One(..) => "a number",
            Value::Array(_) => "an array",
        }
    }

    pub(super) fn is_not(&self, wanted: &str, place: Place) -> RawDiagnostic {
        RawDiagnostic::error(place, format!("expected {wanted}, but this is {}", self.described()))
    }

    /// A real number will do for a whole one, as long as its value is whole.
    pub(super) fn of_type(self, wanted: Type, place: Place) -> Read<Expression> {
        match (self, wanted) {
            (Value::One(number, Type::Real), Type::Int) => {
                Ok(Expression::Rounded(Rounding::Refused, Box::new(number), place).folded())
            }
            (Value::One(number, Type::Int), Type::Real) => Ok(number),
            (Value::One(expression, own), _) if own == wanted => Ok(expression),
            (other, Type::Bool) => Err(other.is_not("a truth value", place)),
            (other, _) => Err(other.is_not("a number", place)),
        }
    }

    /// Its expressions, in order.
    pub(super) fn leaves(&self) -> Vec<&Expression> {
        match self {
            Value::One(expression, _) => vec![expression],
            Value::Array(items) => items.iter().flat_map(Value::leaves).collect(),
        }
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Value::One(expression, _) => expression.depth(),
            Value::Array(items) => 1 + items.iter().map(Value::depth).max().unwrap_or(0),
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Value::One(expression, _) => expression.size(),
            Value::Array(items) => 1 + items.iter().map(Value::size).sum::<usize>(),
        }
    }

    /// The item at a position, which may depend on the state. The items have one type, or are arrays of one length.
    pub(super) fn select(position: Expression, mut items: Vec<Value>, place: Place) -> Read<Value> {
        let unlike = || {
            RawDiagnostic::error(
                place,
                "only a choice among numbers, truth values, or arrays of one length is supported",
            )
        };
        let mut common = match items.first() {
            None => return Err(RawDiagnostic::error(place, "this array is empty")),
            Some(Value::One(_, first)) => *first,
            Some(Value::Array(first)) => {
                if let Some(at) = constant_index(&position, items.len()) {
                    return Ok(items.swap_remove(at));
                }
                let mut columns = vec![Vec::new(); first.len()];
                for item in items {
                    let Value::Array(row) = item else { return Err(unlike()) };
                    if row.len() != columns.len() {
                        return Err(unlike());
                    }
                    columns.iter_mut().zip(row).for_each(|(column, cell)| column.push(cell));
                }
                let selections = columns.into_iter().map(|column| Value::select(position.clone(), column, place));
                return selections.collect::<Read<_>>().map(Value::Array);
            }
        };
        let mut expressions = Vec::new();
        for item in items {
            match item {
                Value::One(expression, own) if (own == Type::Bool) == (common == Type::Bool) => {
                    common = if own == Type::Real { own } else { common };
                    expressions.push(expression);
                }
                _ => return Err(unlike()),
            }
        }
        let chosen = match constant_index(&position, expressions.len()) {
            Some(at) => expressions.swap_remove(at),
            None => Expression::Select(Box::new(position), expressions, place),
        };
        Ok(Value::One(chosen, common))
    }

    /// As it is written, if it is one constant.
    pub fn spelt(&self) -> Option<String> {
        match self {
            Value::One(Expression::Int(truth), Type::Bool) => Some((*truth != 0).to_string()),
            Value::One(number, _) if number.is_constant() => number.real(&[]).ok().map(|number| number.to_string()),
            _ => None,
        }
    }
}

fn constant_index(position: &Expression, count: usize) -> Option<usize> {
    let Expression::Int(at) = position else { return None };
    usize::try_from(*at).ok().filter(|&at| at < count)
}
