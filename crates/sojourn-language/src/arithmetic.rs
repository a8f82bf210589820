//! Evaluates numbers and conditions.

use crate::syntax::{Arithmetic, Condition, ExpressionSyntax, Word};
use sojourn_base::automaton::Name;
use sojourn_base::collections::Map;
use sojourn_base::number::{BadNumber, Need, Q};
use sojourn_base::text::{RawDiagnostic, quoted};

/// `Err(None)` if the value depends on a constant whose own error has been reported.
pub(crate) type Evaluated<T> = Result<T, Option<RawDiagnostic>>;

/// The constants that have a value.
pub type Values = Map<Name, Q>;

pub(crate) struct Environment<'a> {
    pub constants: &'a Values,
    pub parameters: &'a [Word],
    pub arguments: &'a [Q],
}

impl Environment<'_> {
    pub fn value(&self, expression: &ExpressionSyntax) -> Evaluated<Q> {
        match &expression.kind {
            Arithmetic::Literal(value) => Ok(value.clone()),
            Arithmetic::Name(name) => {
                let position = self.parameters.iter().position(|parameter| parameter.name == *name);
                position.map(|at| &self.arguments[at]).or_else(|| self.constants.get(name)).cloned().ok_or(None)
            }
            Arithmetic::Negated(inner) => Ok(-&self.value(inner)?),
            Arithmetic::Chain(first, rest) => rest.iter().try_fold(self.value(first)?, |left, (operator, operand)| {
                let right = self.value(operand)?;
                let result = match *operator {
                    "+" => &left + &right,
                    "-" => &left - &right,
                    "*" => &left * &right,
                    _ if right.is_zero() => {
                        return Err(Some(RawDiagnostic::error(operand.place, "division by zero: this is 0")));
                    }
                    _ => &left / &right,
                };
                if result.is_within_limit() { Ok(result) } else { Err(Some(self.too_long(expression))) }
            }),
        }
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

    /// The value of one side of a comparison.
    fn number(&self, expression: &ExpressionSyntax) -> Evaluated<Q> {
        let value = self.value(expression)?;
        if value.function().is_none() {
            return Ok(value);
        }
        value.need(Need::Fixed);
        let message = format!("a symbol cannot stand in a `when`, but this is {}", quoted(&value.expression()));
        let hint = "it would change the shape of the model; leave it out of `for all`";
        Err(Some(RawDiagnostic::error(expression.place, message).hint(hint)))
    }

    /// Evaluates a condition. `and` and `or` short-circuit.
    pub fn holds(&self, condition: &Condition) -> Evaluated<bool> {
        match condition {
            Condition::Compare(sides, accepted) => {
                Ok(accepted.contains(&self.number(&sides[0])?.cmp(&self.number(&sides[1])?)))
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
