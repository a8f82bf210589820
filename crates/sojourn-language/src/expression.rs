//! The grammar of numbers and conditions.

use crate::lexer::TokenKind;
use crate::parser::{Parsed, Parser};
use crate::syntax::{Arithmetic, Builtin, Condition, ExpressionSyntax};
use sojourn_base::number::parse_number;
use sojourn_base::text::{RawDiagnostic, quoted};
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::RangeInclusive;

pub(crate) const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("<", &[Less]),
    ("<=", &[Less, Equal]),
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    (">=", &[Greater, Equal]),
    (">", &[Greater]),
];

/// Each function, with how many arguments it takes, as a range and in words.
const BUILTINS: [(&str, Builtin, RangeInclusive<usize>, &str); 6] = [
    ("min", Builtin::Min, 2..=usize::MAX, "two numbers or more"),
    ("max", Builtin::Max, 2..=usize::MAX, "two numbers or more"),
    ("abs", Builtin::Abs, 1..=1, "one number"),
    ("floor", Builtin::Floor, 1..=1, "one number"),
    ("ceil", Builtin::Ceil, 1..=1, "one number"),
    ("mod", Builtin::Mod, 2..=2, "two numbers"),
];

impl Parser<'_> {
    pub fn number(&mut self) -> Parsed<ExpressionSyntax> {
        self.chain(["+", "-"], |p| p.chain(["*", "/"], Self::signed))
    }

    fn chain(
        &mut self,
        operators: [&'static str; 2],
        operand: fn(&mut Self) -> Parsed<ExpressionSyntax>,
    ) -> Parsed<ExpressionSyntax> {
        let start = self.peek(0).place;
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(operator) = operators.into_iter().find(|operator| self.eat(operator)) {
            rest.push((operator, operand(self)?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(ExpressionSyntax { place: start.to(self.last()), kind: Arithmetic::Chain(Box::new(first), rest) })
    }

    fn signed(&mut self) -> Parsed<ExpressionSyntax> {
        let (start, mut negated) = (self.peek(0).place, false);
        while self.eat("-") {
            negated = !negated;
        }
        let value = self.power()?;
        Ok(if negated {
            ExpressionSyntax { place: start.to(self.last()), kind: Arithmetic::Negated(Box::new(value)) }
        } else {
            value
        })
    }

    /// `^` groups to the right, and binds tighter than a sign before it.
    fn power(&mut self) -> Parsed<ExpressionSyntax> {
        let (start, base) = (self.peek(0).place, self.operand()?);
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.nested(self.last(), "powers", Self::signed)?;
        Ok(ExpressionSyntax { place: start.to(self.last()), kind: Arithmetic::Power(Box::new([base, exponent])) })
    }

    fn application(&mut self) -> Parsed<ExpressionSyntax> {
        let word = self.word("a function")?;
        let name = quoted(&word.name);
        let Some((_, builtin, counts, wanted)) = BUILTINS.into_iter().find(|(own, ..)| **own == *word.name) else {
            let hint = "there are `min`, `max`, `abs`, `floor`, `ceil`, `mod` and `^`; a product needs its `*`";
            return Err(RawDiagnostic::error(word.place, format!("{name} is no function")).hint(hint));
        };
        let (arguments, place) = (self.arguments()?, word.place.to(self.last()));
        if !counts.contains(&arguments.len()) {
            return Err(RawDiagnostic::error(place, format!("{name} takes {wanted}, but gets {}", arguments.len())));
        }
        Ok(ExpressionSyntax { place, kind: Arithmetic::Applied(builtin, arguments) })
    }

    fn operand(&mut self) -> Parsed<ExpressionSyntax> {
        let place = self.peek(0).place;
        let kind = match self.peek(0).kind.clone() {
            TokenKind::Symbol("(") => return self.bracketed("(", ")", Self::number),
            TokenKind::Number => self.literal()?,
            TokenKind::Symbol(".") if self.peek(1).kind == TokenKind::Number => {
                return Err(self.unexpected("a number").hint("a decimal starts with a digit: `0.5`").fix(place, "0."));
            }
            TokenKind::Word(_) if self.peek(0).starts_line && self.at_item() => return Err(self.unexpected("a number")),
            TokenKind::Word(_) if self.peek(1).kind == TokenKind::Symbol("(") => return self.application(),
            TokenKind::Word(name) => match self.indices.iter().rposition(|index| *index == name) {
                Some(level) => Arithmetic::Index(level),
                None => Arithmetic::Name(name),
            },
            _ => return Err(self.unexpected("a number")),
        };
        self.next();
        Ok(ExpressionSyntax { place, kind })
    }

    fn literal(&self) -> Parsed<Arithmetic> {
        let place = self.peek(0).place;
        let written = place.text(self.text);
        let value = parse_number(&written.replace(['−', '–'], "-"));
        value.map(Arithmetic::Literal).map_err(|bad| RawDiagnostic::error(place, format!("{} {bad}", quoted(written))))
    }

    /// A number that stands alone, so that a comma inside it can only be a decimal comma.
    pub fn lone_number(&mut self) -> Parsed<ExpressionSyntax> {
        let value = self.number()?;
        if self.is(",") && self.peek(1).kind == TokenKind::Number && self.peek(0).place.end == self.peek(1).place.start
        {
            let comma = self.peek(0).place;
            let diagnostic = RawDiagnostic::error(comma, "a decimal is written with a point, not a comma");
            return Err(diagnostic.hint("write `0.5` or `1/2`, and no separator between thousands").fix(comma, "."));
        }
        Ok(value)
    }

    pub fn condition(&mut self) -> Parsed<Condition> {
        self.joined("or", Condition::Any, |p| p.joined("and", Condition::All, Self::negation))
    }

    fn joined(
        &mut self,
        word: &str,
        join: fn(Vec<Condition>) -> Condition,
        part: fn(&mut Self) -> Parsed<Condition>,
    ) -> Parsed<Condition> {
        let mut parts = vec![part(self)?];
        while self.eat_word(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn negation(&mut self) -> Parsed<Condition> {
        let mut negated = false;
        while self.eat_word("not") {
            negated = !negated;
        }
        let inner =
            if self.at_bracketed_condition() { self.bracketed("(", ")", Self::condition) } else { self.comparison() }?;
        Ok(if negated { Condition::Not(Box::new(inner)) } else { inner })
    }

    /// Tells `(n < 1) or …` from `(n + 1) < …` by whether the brackets hold a comparison.
    fn at_bracketed_condition(&self) -> bool {
        let mut depth = 0;
        for ahead in 0.. {
            match self.peek(ahead).kind {
                TokenKind::Symbol("(") => depth += 1,
                TokenKind::Symbol(")") if depth > 1 => depth -= 1,
                TokenKind::Word(_) | TokenKind::Number | TokenKind::Symbol("+" | "-" | "*" | "/" | "^" | ",")
                    if depth > 0 => {}
                TokenKind::Symbol("<" | "<=" | "==" | "!=" | ">=" | ">" | "=") => return depth > 0,
                _ => break,
            }
        }
        false
    }

    fn comparison(&mut self) -> Parsed<Condition> {
        let left = self.lone_number()?;
        let Some((_, orderings)) = COMPARISONS.into_iter().find(|(symbol, _)| self.eat(symbol)) else {
            let diagnostic = self.unexpected("one of `<`, `<=`, `==`, `!=`, `>=` and `>`");
            return Err(if self.is("=") {
                diagnostic.hint("equality is `==`").fix(self.peek(0).place, "==")
            } else if self.is(")") {
                diagnostic.hint("there are only numbers, so a flag is tested as in `b == 1`")
            } else {
                diagnostic
            });
        };
        Ok(Condition::Compare(Box::new([left, self.lone_number()?]), orderings))
    }
}
