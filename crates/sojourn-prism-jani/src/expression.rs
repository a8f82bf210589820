//! An expression whose names are resolved and whose types are checked, and its exact value in a state.
//!
//! A state is a number for each slot. A truth value is 0 or 1.

use crate::Read;
use crate::real::{NumericOperator, Real, Site, brief};
use sojourn_base::collections::index_type;
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic};
use std::cmp::Ordering;

index_type! {
    /// A variable, an element of an array, or the location of a module.
    Slot
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparator {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rounding {
    Down,
    Up,
    /// A half goes up.
    Nearest,
    ToZero,
    /// No rounding: a number that is not whole is an error.
    Refused,
}

#[derive(Clone)]
pub(crate) enum Expression {
    Int(i64),
    Real(Q),
    Slot(Slot),
    /// Whether a slot lies between two bounds, or on one. Most guards are made of these.
    Between(Slot, i64, i64),
    /// Whether a slot has one of these values, which are in order.
    Among(Slot, Vec<i64>),
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    CompareInts(Comparator, Box<[Expression; 2]>),
    CompareReals(Comparator, Box<[Expression; 2]>),
    Ints(NumericOperator, Vec<Expression>, Place),
    Reals(NumericOperator, Vec<Expression>, Site),
    Elementary(fn(f64) -> f64, Box<Expression>, Site),
    Rounded(Rounding, Box<Expression>, Place),
    /// The position of the first condition that holds, or the number of conditions if none does.
    First(Vec<Expression>),
    /// The item at a position: an element of an array, or one of some cases.
    Select(Box<Expression>, Vec<Expression>, Place),
    /// A mistake, if it is ever evaluated.
    Fault(RawDiagnostic),
}

#[cold]
fn fault(place: Place, message: impl Into<String>) -> RawDiagnostic {
    RawDiagnostic::error(place, message)
}

const OVERFLOW: &str = "this whole number needs more than 64 bits, the limit";

impl Comparator {
    /// The comparator for swapped operands: `a < b` is `b > a`.
    pub fn mirrored(self) -> Comparator {
        match self {
            Comparator::Less => Comparator::Greater,
            Comparator::AtMost => Comparator::AtLeast,
            Comparator::Greater => Comparator::Less,
            Comparator::AtLeast => Comparator::AtMost,
            Comparator::Equal | Comparator::Unequal => self,
        }
    }

    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparator::Equal => order.is_eq(),
            Comparator::Unequal => order.is_ne(),
            Comparator::Less => order.is_lt(),
            Comparator::AtMost => order.is_le(),
            Comparator::Greater => order.is_gt(),
            Comparator::AtLeast => order.is_ge(),
        }
    }
}

impl NumericOperator {
    fn of_ints(self, left: i64, right: i64, place: Place) -> Read<i64> {
        let result = match self {
            NumericOperator::Add => left.checked_add(right),
            NumericOperator::Subtract => left.checked_sub(right),
            NumericOperator::Multiply => left.checked_mul(right),
            NumericOperator::Min => Some(left.min(right)),
            NumericOperator::Max => Some(left.max(right)),
            NumericOperator::Modulo if right < 1 => {
                return Err(fault(place, format!("a remainder needs a divisor of at least 1, and not {right}")));
            }
            NumericOperator::Modulo => Some(left.rem_euclid(right)),
            NumericOperator::Power if right < 0 => {
                return Err(fault(place, format!("a power of whole numbers has the negative exponent {right}"))
                    .hint("a base such as `2.0` makes it a fraction"));
            }
            // Past exponent 64 only the bases 0, 1 and -1 do not overflow, and for them only the parity matters.
            NumericOperator::Power => left.checked_pow(right.min(64 + right % 2) as u32),
            NumericOperator::Divide | NumericOperator::Log => unreachable!("these are real"),
        };
        result.ok_or_else(|| fault(place, OVERFLOW))
    }
}

impl Rounding {
    pub fn of(self, number: &Q, place: Place) -> Read<i64> {
        let up = || -&(-number).floor();
        let whole = match self {
            Rounding::Up => up(),
            Rounding::ToZero if number.is_negative() => up(),
            Rounding::Nearest => (number + &Q::ratio(1, 2)).floor(),
            Rounding::Down | Rounding::ToZero | Rounding::Refused => number.floor(),
        };
        if self == Rounding::Refused && whole != *number {
            return Err(fault(place, format!("this is {}, where a whole number is needed", brief(number)))
                .hint("`/` does not round, but `floor` does"));
        }
        whole.as_small().map(|[whole, _]| whole).ok_or_else(|| fault(place, OVERFLOW))
    }
}

impl Expression {
    #[inline]
    pub fn holds(&self, state: &[i64]) -> Read<bool> {
        match *self {
            Expression::Between(slot, low, high) => Ok((low..=high).contains(&state[slot])),
            _ => Ok(self.int(state)? != 0),
        }
    }

    /// The value of a whole number or a truth value.
    pub fn int(&self, state: &[i64]) -> Read<i64> {
        Ok(match self {
            Expression::Int(value) => *value,
            Expression::Slot(slot) => state[*slot],
            Expression::Between(slot, low, high) => (*low..=*high).contains(&state[*slot]).into(),
            Expression::Among(slot, values) => values.binary_search(&state[*slot]).is_ok().into(),
            Expression::Not(inner) => (!inner.holds(state)?).into(),
            Expression::All(parts) => (!some_is(false, parts, state)?).into(),
            Expression::Any(parts) => some_is(true, parts, state)?.into(),
            Expression::CompareInts(how, sides) => how.holds(sides[0].int(state)?.cmp(&sides[1].int(state)?)).into(),
            Expression::CompareReals(how, sides) => {
                how.holds(sides[0].number(state)?.order(&sides[1].number(state)?)?).into()
            }
            Expression::Ints(operation, operands, place) => {
                let mut value = operands[0].int(state)?;
                for operand in &operands[1..] {
                    value = operation.of_ints(value, operand.int(state)?, *place)?;
                }
                value
            }
            Expression::Rounded(way, number, place) => {
                number.number(state)?.settled(|number| way.of(number, *place))?
            }
            Expression::First(conditions) => first_holding(conditions, state)? as i64,
            Expression::Select(..) => self.selected(state)?.int(state)?,
            Expression::Fault(error) => return Err(error.clone()),
            Expression::Real(_) | Expression::Reals(..) | Expression::Elementary(..) => {
                unreachable!("types have been checked")
            }
        })
    }

    /// The value of any number, which must be a fraction.
    pub fn real(&self, state: &[i64]) -> Read<Q> {
        self.number(state)?.exact()
    }

    fn number(&self, state: &[i64]) -> Read<Real> {
        match self {
            Expression::Real(value) => Ok(Real::Exact(value.clone())),
            Expression::Reals(operation, operands, site) => {
                let mut value = operands[0].number(state)?;
                for operand in &operands[1..] {
                    value = value.combine(*operation, operand.number(state)?, *site)?;
                }
                Ok(value)
            }
            Expression::Elementary(function, operand, site) => operand.number(state)?.apply(*function, *site),
            Expression::Select(..) => self.selected(state)?.number(state),
            _ => Ok(Real::Exact(Q::ratio(self.int(state)?, 1))),
        }
    }

    /// Resolves the outermost `Select`s, and gives the expression that they pick.
    #[inline]
    pub fn selected(&self, state: &[i64]) -> Read<&Expression> {
        let mut chosen = self;
        while let Expression::Select(position, items, place) = chosen {
            let position = position.int(state)?;
            chosen = usize::try_from(position).ok().and_then(|at| items.get(at)).ok_or_else(|| {
                fault(*place, format!("the index {position} is outside this array of {} elements", items.len()))
            })?;
        }
        Ok(chosen)
    }

    fn operands(&self) -> impl Iterator<Item = &Expression> {
        let (first, rest): (Option<&Expression>, &[Expression]) = match self {
            Expression::Not(inner) | Expression::Rounded(_, inner, _) | Expression::Elementary(_, inner, _) => {
                (Some(inner), &[])
            }
            Expression::All(all)
            | Expression::Any(all)
            | Expression::First(all)
            | Expression::Ints(_, all, _)
            | Expression::Reals(_, all, _) => (None, all),
            Expression::CompareInts(_, sides) | Expression::CompareReals(_, sides) => (None, &sides[..]),
            Expression::Select(position, items, _) => (Some(position), items),
            _ => (None, &[]),
        };
        first.into_iter().chain(rest)
    }

    /// Adds the slots that it mentions, perhaps more than once.
    pub fn add_slots(&self, slots: &mut Vec<Slot>) {
        if let Expression::Slot(slot) | Expression::Between(slot, ..) | Expression::Among(slot, _) = self {
            slots.push(*slot);
        }
        for operand in self.operands() {
            operand.add_slots(slots);
        }
    }

    pub fn slots(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.add_slots(&mut slots);
        slots
    }

    pub fn size(&self) -> usize {
        1 + self.operands().map(Expression::size).sum::<usize>()
    }

    /// The most terms that one evaluation visits.
    pub fn work(&self) -> usize {
        match self {
            Expression::Select(position, items, _) => {
                position.work() + items.iter().map(Expression::work).max().unwrap_or(0)
            }
            _ => 1 + self.operands().map(Expression::work).sum::<usize>(),
        }
    }

    pub fn depth(&self) -> usize {
        self.operands().map(|operand| 1 + operand.depth()).max().unwrap_or(0)
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Expression::Int(_) | Expression::Real(_))
    }

    /// Whether it mentions no slot. It may still have no value, or an irrational one.
    pub fn ignores_state(&self) -> bool {
        match self {
            Expression::Reals(.., site) | Expression::Elementary(.., site) => site.is_constant,
            other => other.is_constant(),
        }
    }

    /// Constant folding. An expression whose evaluation fails is kept, since no run may ever need it.
    pub fn folded(self) -> Expression {
        if self.operands().next().is_none() || !self.operands().all(Expression::ignores_state) {
            return self;
        }
        match self {
            Expression::Reals(..) | Expression::Elementary(..) => self.real(&[]).map_or(self, Expression::Real),
            Expression::Select(..) => self.selected(&[]).cloned().unwrap_or(self),
            _ => self.int(&[]).map_or(self, Expression::Int),
        }
    }

    /// The conditions that must all hold.
    pub fn conjuncts(&self) -> &[Expression] {
        if let Expression::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }
}

/// Whether some part has the value `wanted`. If so, an error in another part, such as a division by zero, is ignored.
#[inline(always)]
fn some_is(wanted: bool, parts: &[Expression], state: &[i64]) -> Read<bool> {
    let mut otherwise = Ok(false);
    for part in parts {
        match part.holds(state) {
            Ok(truth) if truth == wanted => return Ok(true),
            Ok(_) => {}
            Err(mistake) => otherwise = otherwise.and(Err(mistake)),
        }
    }
    otherwise
}

fn first_holding(conditions: &[Expression], state: &[i64]) -> Read<usize> {
    for (position, condition) in conditions.iter().enumerate() {
        if condition.holds(state)? {
            return Ok(position);
        }
    }
    Ok(conditions.len())
}
