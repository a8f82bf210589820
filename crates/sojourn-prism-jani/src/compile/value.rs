//! What a term stands for: an expression with its type, or an array of such.

use crate::Read;
use crate::description::Type;
use crate::expression::{Expression, Rounding};
use sojourn_base::text::{Place, RawDiagnostic};

#[derive(Clone)]
pub(crate) enum Compiled {
    One(Expression, Type),
    Array(Vec<Compiled>),
}

impl Compiled {
    pub(super) fn int(number: i64) -> Compiled {
        Compiled::One(Expression::Int(number), Type::Int)
    }

    fn described(&self) -> &'static str {
        match self {
            Compiled::One(_, Type::Bool) => "a truth value",
            Compiled::One(..) => "a number",
            Compiled::Array(_) => "an array",
        }
    }

    pub(super) fn is_not(&self, wanted: &str, place: Place) -> RawDiagnostic {
        RawDiagnostic::error(place, format!("expected {wanted}, but this is {}", self.described()))
    }

    /// Converts to the `wanted` type. A real number is accepted as an integer as long as its value is whole.
    pub(super) fn of_type(self, wanted: Type, place: Place) -> Read<Expression> {
        match (self, wanted) {
            (Compiled::One(number, Type::Real), Type::Int) => {
                Ok(Expression::Rounded(Rounding::Refused, Box::new(number), place).folded())
            }
            (Compiled::One(number, Type::Int), Type::Real) => Ok(number),
            (Compiled::One(expression, own), _) if own == wanted => Ok(expression),
            (other, Type::Bool) => Err(other.is_not("a truth value", place)),
            (other, _) => Err(other.is_not("a number", place)),
        }
    }

    /// Its expressions, in order.
    pub(super) fn leaves(&self) -> Vec<&Expression> {
        match self {
            Compiled::One(expression, _) => vec![expression],
            Compiled::Array(items) => items.iter().flat_map(Compiled::leaves).collect(),
        }
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Compiled::One(expression, _) => expression.depth(),
            Compiled::Array(items) => 1 + items.iter().map(Compiled::depth).max().unwrap_or(0),
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Compiled::One(expression, _) => expression.size(),
            Compiled::Array(items) => 1 + items.iter().map(Compiled::size).sum::<usize>(),
        }
    }

    /// The item at a position, which may depend on the state. The items have one type, or are arrays of one length.
    pub(super) fn select(position: Expression, mut items: Vec<Compiled>, place: Place) -> Read<Compiled> {
        let unlike = || {
            RawDiagnostic::error(
                place,
                "only a choice among numbers, truth values, or arrays of one length is supported",
            )
        };
        let mut common = match items.first() {
            None => return Err(RawDiagnostic::error(place, "this array is empty")),
            Some(Compiled::One(_, first)) => *first,
            Some(Compiled::Array(first)) => {
                if let Some(at) = constant_index(&position, items.len()) {
                    return Ok(items.swap_remove(at));
                }
                let mut columns = vec![Vec::new(); first.len()];
                for item in items {
                    let Compiled::Array(row) = item else { return Err(unlike()) };
                    if row.len() != columns.len() {
                        return Err(unlike());
                    }
                    columns.iter_mut().zip(row).for_each(|(column, cell)| column.push(cell));
                }
                let selections = columns.into_iter().map(|column| Compiled::select(position.clone(), column, place));
                return selections.collect::<Read<_>>().map(Compiled::Array);
            }
        };
        let mut expressions = Vec::new();
        for item in items {
            match item {
                Compiled::One(expression, own) if (own == Type::Bool) == (common == Type::Bool) => {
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
        Ok(Compiled::One(chosen, common))
    }

    /// The value as text, if it is a single constant.
    pub fn spelt(&self) -> Option<String> {
        match self {
            Compiled::One(Expression::Int(truth), Type::Bool) => Some((*truth != 0).to_string()),
            Compiled::One(number, _) if number.is_constant() => number.real(&[]).ok().map(|number| number.to_string()),
            _ => None,
        }
    }
}

fn constant_index(position: &Expression, count: usize) -> Option<usize> {
    let Expression::Int(at) = position else { return None };
    usize::try_from(*at).ok().filter(|&at| at < count)
}
