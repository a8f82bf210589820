//! Evaluates numbers and conditions.

use crate::syntax::{Arithmetic, Builtin, Condition, ExpressionSyntax, Word};
use sojourn_base::automaton::Name;
use sojourn_base::collections::Map;
use sojourn_base::number::{BadNumber, Need, Q};
use sojourn_base::text::{RawDiagnostic, quoted};

/// `Err(None)` if the value depends on a constant whose own error has been reported.
pub(crate) type Computed<T> = Result<T, Option<RawDiagnostic>>;

/// The constants that have a value.
pub type Values = Map<Name, Q>;

pub(crate) struct Environment<'a> {
    constants: &'a Values,
    pub parameters: &'a [Word],
    arguments: &'a [Q],
    /// The values of the open ranges, outermost first.
    pub indices: Vec<Q>,
}

fn division_by_zero<T>(divisor: &ExpressionSyntax) -> Computed<T> {
    Err(Some(RawDiagnostic::error(divisor.place, "division by zero: this is 0")))
}

impl<'a> Environment<'a> {
    pub fn new(constants: &'a Values, parameters: &'a [Word], arguments: &'a [Q]) -> Self {
        Environment { constants, parameters, arguments, indices: Vec::new() }
    }

    pub fn value(&self, expression: &ExpressionSyntax) -> Computed<Q> {
        match &expression.kind {
            Arithmetic::Literal(value) => Ok(value.clone()),
            Arithmetic::Name(name) => {
                let position = self.parameters.iter().position(|parameter| parameter.name == *name);
                position.map(|at| &self.arguments[at]).or_else(|| self.constants.get(name)).cloned().ok_or(None)
            }
            Arithmetic::Index(level) => self.indices.get(*level).cloned().ok_or(None),
            Arithmetic::Negated(inner) => Ok(-&self.value(inner)?),
            Arithmetic::Power(operands) => self.power(expression, operands),
            Arithmetic::Applied(builtin, arguments) => {
                self.within_limit(self.applied(*builtin, arguments)?, expression)
            }
            Arithmetic::Chain(first, rest) => rest.iter().try_fold(self.value(first)?, |left, (operator, operand)| {
                let right = self.value(operand)?;
                let result = match *operator {
                    "+" => &left + &right,
                    "-" => &left - &right,
                    "*" => &left * &right,
                    _ if right.is_zero() => return division_by_zero(operand),
                    _ => &left / &right,
                };
                self.within_limit(result, expression)
            }),
        }
    }

    /// By repeated squaring, which stops as soon as a number is too long.
    fn power(&self, whole: &ExpressionSyntax, [base, exponent]: &[ExpressionSyntax; 2]) -> Computed<Q> {
        let (mut square, times) = (self.value(base)?, self.number(exponent, "an exponent")?);
        let Some([times, 1]) = times.as_small() else {
            let cause =
                if times.floor() == times { "is too large" } else { "is not whole, so the power would not be exact" };
            return Err(Some(RawDiagnostic::error(exponent.place, format!("this exponent {cause}"))));
        };
        if times < 0 {
            square = if square.is_zero() { division_by_zero(base)? } else { square.inverse() };
        }
        let (mut result, mut left) = (Q::ONE, times.unsigned_abs());
        while left > 0 {
            if left % 2 == 1 {
                result = self.within_limit(&result * &square, whole)?;
            }
            left /= 2;
            if left > 0 {
                square = self.within_limit(&square * &square, whole)?;
            }
        }
        Ok(result)
    }

    fn applied(&self, builtin: Builtin, arguments: &[ExpressionSyntax]) -> Computed<Q> {
        let values = arguments.iter().map(|argument| self.number(argument, "a function"));
        let values: Vec<Q> = values.collect::<Computed<_>>()?;
        let first = &values[0];
        Ok(match builtin {
            Builtin::Min => values.iter().fold(first, Ord::min).clone(),
            Builtin::Max => values.iter().fold(first, Ord::max).clone(),
            Builtin::Abs => first.abs(),
            Builtin::Floor => first.floor(),
            Builtin::Ceil => -&(-first).floor(),
            Builtin::Mod if values[1].is_zero() => division_by_zero(&arguments[1])?,
            Builtin::Mod => first - &(&values[1] * &(first / &values[1]).floor()),
        })
    }

    fn within_limit(&self, value: Q, expression: &ExpressionSyntax) -> Computed<Q> {
        if value.is_within_limit() { Ok(value) } else { Err(Some(self.too_long(expression))) }
    }

    fn too_long(&self, expression: &ExpressionSyntax) -> RawDiagnostic {
        let diagnostic = RawDiagnostic::error(expression.place, format!("this value {}", BadNumber::TooLong));
        let mut words = expression.words().into_iter();
        match words.find(|word| self.parameters.iter().any(|parameter| parameter.name == word.name)) {
            Some(Word { name, .. }) => {
                diagnostic.hint(format!("the parameter `{name}` may have no bound; `when` gives it one"))
            }
            None => diagnostic,
        }
    }

    /// A value that must be free of symbols, since it stands in `position`, such as "a bound".
    pub fn number(&self, expression: &ExpressionSyntax, position: &str) -> Computed<Q> {
        let value = self.value(expression)?;
        if value.function().is_none() {
            return Ok(value);
        }
        value.need(Need::Fixed);
        let message = format!("a symbol cannot stand in {position}, but this is {}", quoted(&value.expression()));
        let hint = "it would change the shape of the model; leave it out of `for all`";
        Err(Some(RawDiagnostic::error(expression.place, message).hint(hint)))
    }

    /// Evaluates a condition. `and` and `or` short-circuit.
    pub fn holds(&self, condition: &Condition) -> Computed<bool> {
        match condition {
            Condition::Compare(sides, accepted) => {
                let side = |at: usize| self.number(&sides[at], "a `when`");
                Ok(accepted.contains(&side(0)?.cmp(&side(1)?)))
            }
            Condition::Not(inner) => Ok(!self.holds(inner)?),
            Condition::All(parts) => {
                for part in parts {
                    if !self.holds(part)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Condition::Any(parts) => {
                for part in parts {
                    if self.holds(part)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }
}
