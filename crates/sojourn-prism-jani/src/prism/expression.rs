//! PRISM's expressions, by precedence climbing. Goals, labels to keep and given constants use them for JANI too.

use super::cursor::{Cursor, Dialect, PrismTokenKind};
use crate::Read;
use crate::expression::{Comparator, Rounding};
use crate::limits::NESTING;
use crate::real::NumericOperator;
use crate::term::{Identifier, Operator, Term, TermKind};
use sojourn_base::text::{Place, RawDiagnostic};

/// How tightly operators bind, the loosest first. So `!x=7` is `!(x=7)`, and `-2^2` is 4.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    If,
    Implies,
    Iff,
    Or,
    And,
    Not,
    Equality,
    Order,
    Sum,
    Product,
    Power,
    Minus,
}

/// An infix operator, with its precedence and the loosest precedence allowed in its right operand.
fn infix(symbol: &str) -> Option<(Operator, Precedence, Precedence)> {
    let order = |comparison| (Operator::Compare(comparison), Precedence::Order, Precedence::Sum);
    Some(match symbol {
        "?" => (Operator::Cases, Precedence::If, Precedence::If),
        "=>" => (Operator::Implies, Precedence::Implies, Precedence::Iff),
        "<=>" => (Operator::Iff, Precedence::Iff, Precedence::Or),
        "|" => (Operator::Or, Precedence::Or, Precedence::And),
        "&" => (Operator::And, Precedence::And, Precedence::Not),
        "=" => (Operator::Compare(Comparator::Equal), Precedence::Equality, Precedence::Order),
        "!=" => (Operator::Compare(Comparator::Unequal), Precedence::Equality, Precedence::Order),
        "<" => order(Comparator::Less),
        "<=" => order(Comparator::AtMost),
        ">" => order(Comparator::Greater),
        ">=" => order(Comparator::AtLeast),
        "+" => (Operator::Arithmetic(NumericOperator::Add), Precedence::Sum, Precedence::Product),
        "-" => (Operator::Arithmetic(NumericOperator::Subtract), Precedence::Sum, Precedence::Product),
        "*" => (Operator::Arithmetic(NumericOperator::Multiply), Precedence::Product, Precedence::Power),
        "/" => (Operator::Arithmetic(NumericOperator::Divide), Precedence::Product, Precedence::Power),
        "^" => (Operator::Arithmetic(NumericOperator::Power), Precedence::Power, Precedence::Minus),
        // Only Storm has this one.
        "%" => (Operator::Arithmetic(NumericOperator::Modulo), Precedence::Power, Precedence::Minus),
        _ => return None,
    })
}

/// An expression that takes up all of `text`, which lies at `start`.
pub(crate) fn lone_expression(text: &str, start: usize) -> Read<Term> {
    let mut cursor = Cursor::new(text, start);
    let term = cursor.expression()?;
    if cursor.token.kind == PrismTokenKind::End { Ok(term) } else { Err(cursor.unexpected("an operator")) }
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Read<Term> {
        self.operators_from(Precedence::If)
    }

    /// A number that more follows.
    pub fn bound(&mut self) -> Read<Term> {
        let outer = std::mem::replace(&mut self.dialect, Dialect::Bound);
        let bound = self.operators_from(Precedence::Sum);
        self.dialect = outer;
        bound
    }

    fn operators_from(&mut self, loosest: Precedence) -> Read<Term> {
        self.depth += 1;
        NESTING.admit(self.depth, self.token.place)?;
        let mut left = self.operand()?;
        while let PrismTokenKind::Symbol(symbol) = self.token.kind
            && let Some((operator, level, next)) = infix(symbol)
            && level >= loosest
            && !(symbol == "=" && self.peek(1).is("?"))
        {
            self.advance();
            let right = self.operators_from(next)?;
            left = match symbol {
                "?" => self.cases(left, right)?,
                "^" | "=>" => self.chain(symbol, operator, vec![left, right], next)?,
                _ => left.joined(operator, right)?,
            };
        }
        self.depth -= 1;
        Ok(left)
    }

    /// Parses all of `a ? x : b ? y : z` as one term, so that a long table does not count as nesting.
    fn cases(&mut self, condition: Term, value: Term) -> Read<Term> {
        let (start, mut operands) = (condition.place, vec![condition, value]);
        loop {
            self.expect(":")?;
            operands.push(self.operators_from(Precedence::Implies)?);
            if !self.eat("?") {
                return Term::apply(Operator::Cases, operands, start.to(self.last));
            }
            operands.push(self.expression()?);
        }
    }

    /// The rest of `a ^ b ^ c` or `a => b => c`, whose grouping differs between tools.
    fn chain(&mut self, symbol: &str, operator: Operator, mut operands: Vec<Term>, next: Precedence) -> Read<Term> {
        let is_implication = operator == Operator::Implies;
        while self.is(symbol) {
            let sign = self.advance();
            self.chains[usize::from(is_implication)].get_or_insert(sign);
            operands.push(self.operators_from(next)?);
        }
        if is_implication && !self.groups_left {
            let place = operands[0].place.to(self.last);
            return Term::apply(operator, operands, place);
        }
        if !self.groups_left {
            operands.reverse();
        }
        let first = operands.remove(0);
        operands.into_iter().try_fold(first, |so_far, operand| match self.groups_left {
            true => so_far.joined(operator.clone(), operand),
            false => operand.joined(operator.clone(), so_far),
        })
    }

    fn operand(&mut self) -> Read<Term> {
        let (token, start) = (self.token, self.token.place);
        if self.dialect == Dialect::Property
            && let Some(query) = self.query()?
        {
            return Ok(query);
        }
        let kind = match token.kind {
            PrismTokenKind::Symbol(sign @ ("!" | "-")) => {
                self.advance();
                let (operator, level) =
                    if sign == "!" { (Operator::Not, Precedence::Not) } else { (Operator::Negate, Precedence::Minus) };
                return Term::apply(operator, vec![self.operators_from(level)?], start.to(self.last));
            }
            PrismTokenKind::Symbol("(") => {
                self.advance();
                let mut inner = if self.dialect == Dialect::Property { self.path()? } else { self.expression()? };
                self.expect(")")?;
                inner.place = start.to(self.last);
                return Ok(inner);
            }
            PrismTokenKind::Number => TermKind::Number(token.text.into()),
            PrismTokenKind::Quoted => TermKind::Label(token.word().name),
            PrismTokenKind::Word if token.is("true") || token.is("false") => TermKind::Truth(token.is("true")),
            _ => return self.named(),
        };
        self.advance();
        Ok(Term::leaf(kind, start))
    }

    /// A name, a call, or an element of one of JANI's arrays.
    fn named(&mut self) -> Read<Term> {
        let mut word = self.name("an expression")?;
        let start = word.place;
        // `x[` is an index only without a space: `x [` is more likely the next command, after a lost `;`.
        let is_attached = |cursor: &Cursor| cursor.last.end == cursor.token.place.start;
        let is_built_in = ["min", "max", "floor", "ceil", "round", "pow", "mod", "log", "func"].contains(&&*word.name);
        if self.dialect == Dialect::Bound && !is_built_in || self.dialect == Dialect::Property && self.starts_line {
            return Ok(Term::leaf(TermKind::Name(word.name), start));
        }
        if !self.is_at_assignment() && self.eat("(") {
            if &*word.name == "func" {
                word = self.name("the name of a function")?;
                self.expect(",")?;
            }
            let mut arguments = vec![self.expression()?];
            while self.eat(",") {
                arguments.push(self.expression()?);
            }
            self.expect(")")?;
            return call(&word, arguments, start.to(self.last));
        }
        let mut term = Term::leaf(TermKind::Name(word.name), start);
        while is_attached(self) && self.eat("[") {
            let index = self.expression()?;
            self.expect("]")?;
            term = Term::apply(Operator::Index, vec![term, index], start.to(self.last))?;
        }
        Ok(term)
    }
}

fn call(function: &Identifier, arguments: Vec<Term>, place: Place) -> Read<Term> {
    let count = arguments.len();
    let extreme = |which| (Operator::Arithmetic(which), true, "arguments");
    let binary = |which| (Operator::Arithmetic(which), count == 2, "two arguments");
    let rounding = |way| (Operator::Round(way), count == 1, "one argument");
    let (operator, fits, wanted) = match &*function.name {
        "min" => extreme(NumericOperator::Min),
        "max" => extreme(NumericOperator::Max),
        "pow" => binary(NumericOperator::Power),
        "mod" => binary(NumericOperator::Modulo),
        "floor" => rounding(Rounding::Down),
        "ceil" => rounding(Rounding::Up),
        "round" => rounding(Rounding::Nearest),
        "log" => binary(NumericOperator::Log),
        _ => return Term::apply(Operator::Call(function.name.clone()), arguments, place),
    };
    if !fits {
        return Err(RawDiagnostic::error(place, format!("`{}` takes {wanted}", function.name)));
    }
    Term::apply(operator, arguments, place)
}
