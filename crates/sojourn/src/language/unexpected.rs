//! What to say about a token that the grammar does not want.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::text::{RawDiagnostic, quoted};

impl Parser<'_> {
    /// If the next token belongs to another language, says how this one spells it.
    pub fn unexpected(&self, wanted: &str) -> RawDiagnostic {
        let Token { kind, place, starts_line } = self.peek(0);
        if self.at > 0 && *starts_line && self.at_item() {
            return RawDiagnostic::error(
                self.last().after(),
                format!("expected {wanted} after {}", quoted(self.last().text(self.text))),
            );
        }
        let found = match place.text(self.text).chars().next() {
            Some(c) if *kind == Kind::Unknown && !c.is_ascii_graphic() => format!("the character U+{:04X}", c as u32),
            Some(_) => quoted(place.text(self.text)),
            None => "nothing".into(),
        };
        let diagnostic = RawDiagnostic::error(*place, format!("expected {wanted}, but found {found}"));
        let before = self.last().text(self.text);
        let (hint, fix) = match kind {
            Kind::Unclosed => return RawDiagnostic::error(*place, "this quoted name is not closed on its line"),
            Kind::Symbol("|" | "||") => ("parallel composition is `P ||| Q`, or `P |[a, b]| Q` to synchronise", None),
            Kind::Symbol("->") => ("a prefix is written with a dot: `a . P`", Some(".")),
            Kind::Symbol("'") => {
                ("there are no co-actions: write `a` on both sides, and join them with `|[a]|`", Some(""))
            }
            Kind::Symbol("\\") => ("hiding is written `hide {a, b} in P`", None),
            Kind::Symbol("&&") => ("conditions are joined by `and`, `or` and `not`", Some("and")),
            Kind::Symbol(":=") => ("a definition is written with `=`", Some("=")),
            Kind::Symbol("//") => ("a comment starts with `#`", Some("#")),
            _ if matches!(place.text(self.text), "!" | "?") => {
                ("there are no inputs and outputs: write `a` on both sides, and join them with `|[a]|`", Some(""))
            }
            _ if before == "hide" => ("hiding is written `hide {a, b} in P`", None),
            _ if before == "rate" || before == "delay" => ("the number goes in brackets, as in `rate(2) . P`", None),
            Kind::Number if self.peek(1).kind == Kind::Symbol(":") => {
                ("chance is written in braces: `a . {1/3: P, 2/3: Q}`", None)
            }
            Kind::Number if before == "=" => ("a number is defined with `const`, as in `const p = 0.1`", None),
            _ => return diagnostic,
        };
        fix.into_iter().fold(diagnostic.hint(hint), |diagnostic, fix| diagnostic.fix(*place, fix))
    }
}
