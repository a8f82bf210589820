//! Parser helpers that consume an expected token, or report the token that came instead.

use crate::errors::{MAX_NESTING, too_deep};
use crate::lexer::{Token, TokenKind};
use crate::parser::{Parsed, Parser};
use crate::syntax::Word;
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted};

const COMMAS: &str = "outcomes stand in braces, with commas between: `a . {1/3: P, 2/3: Q}`";
const CONNECTIVES: &str = "conditions are joined by `and`, `or` and `not`";

impl Parser<'_> {
    pub fn expect(&mut self, symbol: &'static str) -> Parsed<Place> {
        if self.is(symbol) { Ok(self.next()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub fn word(&mut self, wanted: &str) -> Parsed<Word> {
        match self.peek(0).kind.clone() {
            TokenKind::Word(name) => Ok(Word { name, place: self.next() }),
            _ => Err(self.unexpected(wanted)),
        }
    }

    /// One or more of something, with commas between.
    pub fn separated<T>(&mut self, mut one: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.eat(",") {
            all.push(one(self)?);
        }
        Ok(all)
    }

    pub fn bracketed<T>(
        &mut self,
        open: &'static str,
        close: &'static str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let opening = self.expect(open)?;
        let value = self.nested(opening, "brackets", inside)?;
        self.expect(close).map_err(|diagnostic| diagnostic.related(opening, "opened here"))?;
        Ok(value)
    }

    pub fn nested<T>(&mut self, at: Place, what: &str, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.enter(at, what)?;
        let value = inside(self)?;
        self.depth -= 1;
        Ok(value)
    }

    /// Goes one level deeper, unless that is past the limit.
    pub fn enter(&mut self, at: Place, what: &str) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(too_deep(at, what)) } else { Ok(()) }
    }

    pub fn suggesting<const N: usize>(
        &self,
        diagnostic: RawDiagnostic,
        place: Place,
        words: [&str; N],
    ) -> RawDiagnostic {
        match closest(place.text(self.text), words) {
            Some(word) => diagnostic.hint(format!("did you mean `{word}`?")).fix(place, word),
            None => diagnostic,
        }
    }

    /// Whether the next token touches a name, as in `a?` or `?a`.
    fn is_beside_word(&self) -> bool {
        let place = self.peek(0).place;
        self.text[..place.start].ends_with(char::is_alphanumeric)
            || self.text[place.end..].starts_with(char::is_alphabetic)
    }

    /// Adds the fix that makes `rate(2 * mu) . P` of `rate 2 * mu . P`.
    fn bracketing(&self, diagnostic: RawDiagnostic) -> RawDiagnostic {
        let is_number = |&ahead: &usize| match self.peek(ahead).kind {
            TokenKind::Word(_) | TokenKind::Number => true,
            TokenKind::Symbol(symbol) => ["+", "-", "*", "/", "(", ")"].contains(&symbol),
            _ => false,
        };
        let Some(last) = (0..).take_while(|ahead| is_number(ahead) && !self.peek(*ahead).starts_line).last() else {
            return diagnostic;
        };
        let number = self.peek(0).place.to(self.peek(last).place);
        diagnostic.fix(self.last().after().to(number), format!("({})", number.text(self.text)))
    }

    /// The error for an unexpected token. If the token is another language's, such as `->`, the hint translates it.
    pub fn unexpected(&self, wanted: &str) -> RawDiagnostic {
        let Token { kind, place, starts_line } = self.peek(0);
        if self.at > 0 && *starts_line && self.at_item() {
            return RawDiagnostic::error(
                self.last().after(),
                format!("expected {wanted} after {}", quoted(self.last().text(self.text))),
            );
        }
        let found = match place.text(self.text).chars().next() {
            Some(c) if *kind == TokenKind::Unknown && !c.is_ascii_graphic() => {
                format!("the character U+{:04X}", c as u32)
            }
            Some(_) => quoted(place.text(self.text)),
            None => "nothing".into(),
        };
        let diagnostic = RawDiagnostic::error(*place, format!("expected {wanted}, but found {found}"));
        let before = self.last().text(self.text);
        let (hint, fix) = match kind {
            TokenKind::Unclosed => return RawDiagnostic::error(*place, "this quoted name is not closed on its line"),
            TokenKind::Symbol("->") => ("a prefix is written with a dot: `a . P`", Some(".")),
            TokenKind::Symbol("&&") => (CONNECTIVES, Some("and")),
            TokenKind::Symbol("||") if wanted == "`)`" => (CONNECTIVES, Some("or")),
            _ if matches!(place.text(self.text), "mod" | "%")
                && matches!(self.peek(1).kind, TokenKind::Word(_) | TokenKind::Number) =>
            {
                ("a remainder is written `mod(i + 1, n)`", None)
            }
            TokenKind::Symbol("..") if wanted == "`)`" => {
                ("in a list, a name without data covers its action with any data", None)
            }
            TokenKind::Symbol(":=") => ("a definition is written with `=`", Some("=")),
            TokenKind::Symbol("|=") => ("a formula is about one process, as in `check P |= <a> true`", None),
            TokenKind::Symbol("//") => ("a comment starts with `#`", Some("#")),
            _ if place.text(self.text) == "?" && !self.is_beside_word() => {
                return RawDiagnostic::error(*place, format!("this `?` is a gap: put {wanted} in its place"));
            }
            _ if matches!(place.text(self.text), "!" | "?") => {
                ("there are no inputs and outputs: write `a` on both sides, and join them with `|[a]|`", Some(""))
            }
            TokenKind::Symbol(";") if wanted == "`}`" => (COMMAS, Some(",")),
            TokenKind::Symbol(".") if before == ")" && wanted == "a process" => {
                ("no dot follows a condition: `when(n < 3) a . P`", None)
            }
            TokenKind::Symbol(".") | TokenKind::Unknown if wanted == "`:`" => {
                ("the probability comes first, as a fraction or a decimal: `{0.5: P, 1/2: Q}`", None)
            }
            _ if before == "hide" => ("hiding is written `hide {a, b} in P`, or `hide all but {a} in P`", None),
            _ if before == "block" => ("restriction is written `block {a, b} in P`", None),
            _ if before == "rename" => ("renaming is written `rename {a -> b} in P`", None),
            _ if matches!(before, "sum" | "par" | "interleave") => {
                return diagnostic.hint(format!("a range is written as in `{before} i in 1..n: P`"));
            }
            _ if before == "rate" || before == "delay" => {
                return self
                    .bracketing(diagnostic.hint(format!("the number goes in brackets, as in `{before}(2) . P`")));
            }
            _ if before == "if" => ("a condition is written `when(n < 3) a . P`", None),
            _ if before == "=" && matches!(place.text(self.text), "<" | "[") && wanted == "a process" => {
                ("a formula is named as in `formula Name = <a> true`", None)
            }
            TokenKind::Symbol("<" | "<=" | ">" | ">=") => {
                ("a condition compares two numbers: `when(0 < n and n < 3)`", None)
            }
            TokenKind::Number if [1, 3].iter().any(|&ahead| self.peek(ahead).kind == TokenKind::Symbol(":")) => {
                if before == "+" {
                    return diagnostic.hint(COMMAS).fix(self.last(), ",");
                }
                ("chance is written in braces: `a . {1/3: P, 2/3: Q}`", None)
            }
            TokenKind::Number if before == "=" => ("a number is defined with `const`, as in `const p = 0.1`", None),
            _ => return diagnostic,
        };
        match fix {
            Some(fix) => diagnostic.hint(hint).fix(*place, fix),
            None => diagnostic.hint(hint),
        }
    }
}
