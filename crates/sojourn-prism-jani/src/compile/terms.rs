//! The value of a term, with its type checked.

use super::conditions::{all, any, compare, not};
use super::scope::Scope;
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::Type;
use crate::expression::{Comparator, Expression, Rounding};
use crate::limits::{NESTING, SLOTS, TERMS};
use crate::real::{NumericOperator, Site, elementary};
use crate::term::{Identifier, Operator, Term, TermKind};
use sojourn_base::automaton::Name;
use sojourn_base::budget::cost;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

/// An operand, and where it stands.
type Placed = (Compiled, Place);

impl Compiler<'_, '_> {
    pub(super) fn value(&mut self, term: &Term, scope: &mut Scope) -> Read<Compiled> {
        self.count(1, term.place)?;
        let word = |name: &Name| Identifier { name: name.clone(), place: term.place };
        self.depth += 1;
        let value = NESTING.admit(self.depth - 1, term.place).and_then(|()| match &term.kind {
            TermKind::Truth(truth) => Ok(Compiled::One(Expression::Int((*truth).into()), Type::Bool)),
            TermKind::Number(spelling) => self.number(spelling, term.place),
            TermKind::Name(name) => self.named(&word(name), None, scope),
            TermKind::Label(name) => self.label_value(&word(name), scope),
            TermKind::Refused(why) => Err(RawDiagnostic::error(term.place, why)),
            TermKind::Query(_) => Err(RawDiagnostic::error(term.place, "a property cannot stand here")),
            TermKind::Apply(Operator::Build(index), operands) => self.built_array(index, operands, scope),
            TermKind::Apply(Operator::Any(name), operands) => self.chosen(name, &operands[0], scope),
            TermKind::Apply(operator, operands) => self.applied(operator, operands, term.place, scope),
        });
        self.depth -= 1;
        value
    }

    pub(super) fn typed(&mut self, term: &Term, wanted: Type, scope: &mut Scope) -> Read<Expression> {
        self.value(term, scope)?.of_type(wanted, term.place)
    }

    /// Charges the meter for `terms` more terms, and enforces the limit on their number.
    pub(super) fn count(&mut self, terms: usize, place: Place) -> Read<()> {
        self.terms = self.terms.saturating_add(terms);
        TERMS.admit(self.terms, place)?;
        Ok(self.meter.pay(cost::TERM, terms)?)
    }

    /// A value that is used again, such as an argument, counts as if it were written out here.
    pub(super) fn copy(&mut self, value: Compiled, place: Place) -> Read<Compiled> {
        self.count(value.size(), place)?;
        NESTING.admit(self.depth.saturating_sub(1) + value.depth(), place).map(|()| value)
    }

    fn number(&self, spelling: &str, place: Place) -> Read<Compiled> {
        if let Ok(whole) = spelling.parse() {
            return Ok(Compiled::int(whole));
        }
        let number = self
            .decimals
            .parse(spelling)
            .map_err(|bad| RawDiagnostic::error(place, format!("{} {bad}", quoted(spelling))))?;
        Ok(Compiled::One(Expression::Real(number), Type::Real))
    }

    fn built_array(&mut self, index: &Name, operands: &[Term], scope: &mut Scope) -> Read<Compiled> {
        let (length, place) = (self.typed(&operands[0], Type::Int, scope)?, operands[0].place);
        if !length.slots().is_empty() {
            return Err(RawDiagnostic::error(place, "an array whose length depends on the state is not supported"));
        }
        let length =
            usize::try_from(length.int(&[])?).map_err(|_| RawDiagnostic::error(place, "this length is negative"))?;
        SLOTS.admit(length, place)?;
        let element = |at| scope.with(index, Compiled::int(at as i64), |scope| self.value(&operands[1], scope));
        (0..length).map(element).collect::<Read<_>>().map(Compiled::Array)
    }

    fn applied(&mut self, operator: &Operator, operands: &[Term], place: Place, scope: &mut Scope) -> Read<Compiled> {
        let mut values = Vec::new();
        for operand in operands {
            values.push((self.value(operand, scope)?, operand.place));
        }
        match operator {
            Operator::Call(name) => {
                let arguments = values.into_iter().map(|(value, _)| value).collect();
                return self.named(&Identifier { name: name.clone(), place }, Some(arguments), scope);
            }
            // These operators duplicate an operand, so its size is counted again.
            Operator::Abs | Operator::Sign => self.count(values[0].0.size(), place)?,
            Operator::Cases => {
                let conditions: usize = values.iter().step_by(2).map(|(value, _)| value.size()).sum();
                self.count(conditions.saturating_mul(values[1].0.leaves().len()), place)?;
            }
            Operator::Index => self.count(values[1].0.size().saturating_mul(values[0].0.leaves().len()), place)?,
            _ => {}
        }
        apply(operator, values, place)
    }
}

/// Out of line, so that the frames of nested terms stay small.
#[inline(never)]
fn apply(operator: &Operator, mut values: Vec<Placed>, place: Place) -> Read<Compiled> {
    let truth = |condition| Ok(Compiled::One(condition, Type::Bool));
    let conditions = |values| of_type(values, Type::Bool);
    let mut first = || values.remove(0);
    let minus = |number: Placed| arithmetic(NumericOperator::Subtract, vec![(Compiled::int(0), place), number], place);
    match operator {
        Operator::Not => truth(not(conditions(values)?.remove(0))),
        Operator::And => truth(all(conditions(values)?)),
        Operator::Or => truth(any(conditions(values)?)),
        Operator::Implies => {
            let mut premises = conditions(values)?;
            let conclusion = premises.pop();
            truth(any(premises.into_iter().map(not).chain(conclusion)))
        }
        Operator::Iff => {
            let [left, right] = two(conditions(values)?);
            truth(compare(Comparator::Equal, left, right))
        }
        Operator::Compare(how) => truth(comparison(*how, values)?),
        Operator::Cases => cases(values, place),
        Operator::Index => match (first(), first()) {
            ((Compiled::Array(items), _), (index, at)) => Compiled::select(index.of_type(Type::Int, at)?, items, place),
            ((other, at), _) => Err(other.is_not("an array", at)),
        },
        Operator::List => Ok(Compiled::Array(values.into_iter().map(|(value, _)| value).collect())),
        Operator::Arithmetic(operation) => arithmetic(*operation, values, place),
        Operator::RealPower => reals(NumericOperator::Power, values, place),
        Operator::Elementary(name) => {
            let function = elementary(name).expect("the parser knows it");
            let operand = of_type(values, Type::Real)?.remove(0);
            let site = Site { place, is_constant: operand.ignores_state() };
            Ok(Compiled::One(Expression::Elementary(function, Box::new(operand), site).folded(), Type::Real))
        }
        Operator::Negate => minus(first()),
        Operator::Abs => {
            arithmetic(NumericOperator::Max, vec![(minus(values[0].clone())?, place), values.remove(0)], place)
        }
        Operator::Sign => {
            let is = |how| comparison(how, vec![values[0].clone(), (Compiled::int(0), place)]);
            let sides = vec![is(Comparator::Greater)?, is(Comparator::Less)?];
            Ok(Compiled::One(Expression::Ints(NumericOperator::Subtract, sides, place).folded(), Type::Int))
        }
        Operator::Round(way) => rounded(*way, first(), place),
        Operator::Call(_) | Operator::Build(_) | Operator::Any(_) => unreachable!("these need a scope"),
    }
}

fn two(expressions: Vec<Expression>) -> [Expression; 2] {
    expressions.try_into().ok().expect("the parsers give it two operands")
}

fn of_type(values: Vec<Placed>, wanted: Type) -> Read<Vec<Expression>> {
    values.into_iter().map(|(value, place)| value.of_type(wanted, place)).collect()
}

fn has_real(values: &[Placed]) -> bool {
    values.iter().any(|(value, _)| matches!(value, Compiled::One(_, Type::Real)))
}

pub(super) fn comparison(how: Comparator, values: Vec<Placed>) -> Read<Expression> {
    if has_real(&values) {
        return Ok(Expression::CompareReals(how, Box::new(two(of_type(values, Type::Real)?))).folded());
    }
    let is_equation = matches!(how, Comparator::Equal | Comparator::Unequal);
    let wanted =
        if is_equation && matches!(values[0].0, Compiled::One(_, Type::Bool)) { Type::Bool } else { Type::Int };
    let [left, right] = two(of_type(values, wanted)?);
    Ok(compare(how, left, right))
}

fn cases(values: Vec<Placed>, place: Place) -> Read<Compiled> {
    let (mut conditions, mut items, mut values) = (Vec::new(), Vec::new(), values.into_iter());
    while let Some((first, at)) = values.next() {
        match values.next() {
            Some((then, _)) => {
                conditions.push(first.of_type(Type::Bool, at)?);
                items.push(then);
            }
            None => items.push(first),
        }
    }
    Compiled::select(Expression::First(conditions).folded(), items, place)
}

fn arithmetic(operation: NumericOperator, values: Vec<Placed>, place: Place) -> Read<Compiled> {
    if matches!(operation, NumericOperator::Divide | NumericOperator::Log)
        || operation != NumericOperator::Modulo && has_real(&values)
    {
        return reals(operation, values, place);
    }
    Ok(Compiled::One(Expression::Ints(operation, of_type(values, Type::Int)?, place).folded(), Type::Int))
}

fn reals(operation: NumericOperator, values: Vec<Placed>, place: Place) -> Read<Compiled> {
    let operands = of_type(values, Type::Real)?;
    let site = Site { place, is_constant: operands.iter().all(Expression::ignores_state) };
    Ok(Compiled::One(Expression::Reals(operation, operands, site).folded(), Type::Real))
}

fn rounded(way: Rounding, (number, at): Placed, place: Place) -> Read<Compiled> {
    Ok(Compiled::One(Expression::Rounded(way, Box::new(number.of_type(Type::Real, at)?), place).folded(), Type::Int))
}
