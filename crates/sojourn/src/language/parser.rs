//! Reads a file's items. After a syntax error it goes on with the next item.

use super::lexer::{Kind, Token, tokens};
use super::syntax::{Body, Constant, Definition, NodeId, Query, Syntax, Word};
use super::{MAX_NESTING, too_deep};
use crate::question::Relation;
use crate::text::{Place, RawDiagnostic, closest, quoted};

pub(super) type Parsed<T> = Result<T, RawDiagnostic>;

/// A text with this many syntax errors is no model, and reading stops.
const MAX_ERRORS: usize = 1000;

const KEYWORDS: [&str; 3] = ["const", "check", "assert"];

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub syntax: &'a mut Syntax,
    tokens: Vec<Token>,
    pub at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// A parser of `text[from..]` that adds to `syntax`.
    pub fn new(text: &'a str, from: usize, syntax: &'a mut Syntax) -> Self {
        Parser { text, syntax, tokens: tokens(text, from), at: 0, depth: 0 }
    }

    pub fn file(&mut self, diagnostics: &mut Vec<RawDiagnostic>) {
        while self.peek(0).kind != Kind::End && diagnostics.len() < MAX_ERRORS {
            let start = self.at;
            if !self.eat(";")
                && let Err(diagnostic) = self.item()
            {
                diagnostics.push(diagnostic);
                (self.at, self.depth) = (self.at.max(start + 1), 0);
                while !(self.at_item() && (self.peek(0).starts_line || self.at_keyword()) || self.is(";")) {
                    self.at += 1;
                }
            }
        }
    }

    /// Reads one process that takes up all of the text.
    pub fn lone_process(&mut self) -> Parsed<Body> {
        let body = self.body()?;
        if self.peek(0).kind == Kind::End { Ok(body) } else { Err(self.unexpected("the end of the process")) }
    }

    fn item(&mut self) -> Parsed<()> {
        if !self.at_keyword() {
            return self.definition();
        }
        if self.eat_word("const") {
            return self.constant();
        }
        let (start, is_check) = (self.peek(0).place, self.is_word("check"));
        self.next();
        let left = self.body()?;
        let claim = if is_check { self.expect(",").map(|_| None)? } else { Some(self.claim()?) };
        let right = self.body()?;
        self.end_of_item()?;
        self.syntax.queries.push(Query { place: start.to(right.place), sides: [left, right], claim });
        Ok(())
    }

    fn claim(&mut self) -> Parsed<(Relation, bool)> {
        let holds = self.is("~");
        if !(self.eat("~") || self.eat("!~")) {
            return Err(self.unexpected("`~` or `!~` and a relation, as in `P ~eds Q`"));
        }
        let names = Relation::ALL.map(Relation::name);
        let Some(relation) = Relation::ALL.into_iter().find(|relation| self.is_word(relation.name())) else {
            let diagnostic = self.unexpected("`strong`, `weak`, `eds` or `timed`");
            return Err(self.suggesting(diagnostic, self.peek(0).place, names));
        };
        self.next();
        Ok((relation, holds))
    }

    fn constant(&mut self) -> Parsed<()> {
        let word = self.word("the name of a constant")?;
        let parsed =
            self.expect("=").and_then(|_| self.lone_number()).and_then(|value| self.end_of_item().map(|()| value));
        let (expression, result) = split(parsed);
        self.syntax.constants.push(Constant { word, expression });
        result
    }

    fn definition(&mut self) -> Parsed<()> {
        let word = self.word("a definition, `const`, `check` or `assert`")?;
        if !(self.is("=") || self.is("(") || self.is(":=")) {
            let message = format!("{} starts no definition, `const`, `check` or `assert`", quoted(&word.name));
            let diagnostic =
                RawDiagnostic::error(word.place, message).hint("a process needs a name, as in `P = a . 0`");
            return Err(self.suggesting(diagnostic, word.place, KEYWORDS));
        }
        let mut parameters = Vec::new();
        let (body, result) = split(self.definition_rest(&mut parameters));
        self.syntax.definitions.push(Definition { word, parameters, body });
        result
    }

    fn definition_rest(&mut self, parameters: &mut Vec<Word>) -> Parsed<Body> {
        if self.is("(") {
            *parameters = self.bracketed("(", ")", |p| p.separated(|p| p.word("the name of a parameter")))?;
        }
        self.expect("=")?;
        let body = self.body()?;
        self.end_of_item().map(|()| body)
    }

    fn body(&mut self) -> Parsed<Body> {
        let (first, start) = (NodeId::new(self.syntax.nodes.len()), self.peek(0).place);
        let root = self.process()?;
        Ok(Body { first, root, place: start.to(self.last()) })
    }

    /// A stray word on a line of its own is the next item's error, and anything else is this one's.
    fn end_of_item(&self) -> Parsed<()> {
        let next = self.peek(0);
        if self.at_item() || self.at_keyword() || self.is(";") {
            return Ok(());
        }
        let is_prefix = self.peek(1).kind == Kind::Symbol(".")
            || self.is_word("rate")
            || self.is_word("delay")
            || self.is_word("when");
        match next.kind {
            Kind::Word(_) | Kind::Quoted(_) if is_prefix => {
                let diagnostic =
                    self.unexpected("an operator or the end of the line").hint("is a `+` missing before it?");
                Err(diagnostic.fix(Place { end: next.place.start, ..next.place }, "+ "))
            }
            Kind::Word(_) | Kind::Quoted(_) if next.starts_line => Ok(()),
            _ => Err(self.unexpected("an operator or the end of the line")),
        }
    }

    fn at_keyword(&self) -> bool {
        KEYWORDS.iter().any(|keyword| self.is_word(keyword)) && !matches!(self.peek(1).kind, Kind::Symbol("." | "="))
    }

    /// Whether a new item, or the end of the text, comes next.
    pub fn at_item(&self) -> bool {
        match self.peek(0).kind {
            Kind::End => true,
            Kind::Word(_) if self.peek(1).kind == Kind::Symbol("=") => true,
            Kind::Word(_) if self.at_keyword() => {
                self.peek(0).starts_line || matches!(self.peek(1).kind, Kind::Word(_))
            }
            Kind::Word(_) if self.peek(1).kind == Kind::Symbol("(") => {
                let in_list = |&ahead: &usize| matches!(self.peek(ahead).kind, Kind::Word(_) | Kind::Symbol(","));
                let end = 2 + (2..).take_while(in_list).count();
                self.peek(end).kind == Kind::Symbol(")") && self.peek(end + 1).kind == Kind::Symbol("=")
            }
            _ => false,
        }
    }

    pub fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub fn next(&mut self) -> Place {
        self.at += 1;
        self.last()
    }

    /// The place of the token just read.
    pub fn last(&self) -> Place {
        self.tokens[self.at.saturating_sub(1).min(self.tokens.len() - 1)].place
    }

    pub fn is(&self, symbol: &'static str) -> bool {
        self.peek(0).kind == Kind::Symbol(symbol)
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.peek(0).kind, Kind::Word(name) if **name == *word)
    }

    pub fn eat(&mut self, symbol: &'static str) -> bool {
        self.is(symbol).then(|| self.next()).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(word).then(|| self.next()).is_some()
    }

    pub fn expect(&mut self, symbol: &'static str) -> Parsed<Place> {
        if self.is(symbol) { Ok(self.next()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub fn word(&mut self, wanted: &str) -> Parsed<Word> {
        match self.peek(0).kind.clone() {
            Kind::Word(name) => Ok(Word { name, place: self.next() }),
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
        if self.depth == MAX_NESTING {
            return Err(too_deep(at, what));
        }
        self.depth += 1;
        let value = inside(self)?;
        self.depth -= 1;
        Ok(value)
    }

    fn suggesting<const N: usize>(&self, diagnostic: RawDiagnostic, place: Place, words: [&str; N]) -> RawDiagnostic {
        match closest(place.text(self.text), words) {
            Some(word) => diagnostic.hint(format!("did you mean `{word}`?")).fix(place, word),
            None => diagnostic,
        }
    }
}

fn split<T>(parsed: Parsed<T>) -> (Option<T>, Parsed<()>) {
    match parsed {
        Ok(value) => (Some(value), Ok(())),
        Err(diagnostic) => (None, Err(diagnostic)),
    }
}
