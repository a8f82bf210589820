//! The state of the recursive-descent parser. The grammar is in `item.rs`, `operators.rs`, `process.rs` and
//! `expression.rs`.

use crate::foreign::ForeignNotation;
use crate::lexer::{Token, TokenKind, tokens};
use crate::syntax::Syntax;
use sojourn_base::automaton::Name;
use sojourn_base::text::{Place, RawDiagnostic};

pub(crate) type Parsed<T> = Result<T, RawDiagnostic>;

pub(crate) const KEYWORDS: [&str; 3] = ["const", "check", "assert"];

pub(crate) struct Parser<'a> {
    pub text: &'a str,
    pub syntax: &'a mut Syntax,
    tokens: Vec<Token>,
    pub at: usize,
    /// How many brackets, operators and ranges are open.
    pub depth: usize,
    /// The indices of the open ranges, outermost first.
    pub indices: Vec<Name>,
    /// The other notations that have had their message.
    pub translated: Vec<ForeignNotation>,
}

impl<'a> Parser<'a> {
    /// A parser of `text[from..]` that adds to `syntax`.
    pub fn new(text: &'a str, from: usize, syntax: &'a mut Syntax) -> Self {
        Parser {
            text,
            syntax,
            tokens: tokens(text, from),
            at: 0,
            depth: 0,
            indices: Vec::new(),
            translated: Vec::new(),
        }
    }

    pub fn at_keyword(&self) -> bool {
        KEYWORDS.iter().any(|keyword| self.is_word(keyword))
            && !matches!(self.peek(1).kind, TokenKind::Symbol("." | "="))
    }

    /// Whether a new item, or the end of the text, comes next.
    pub fn at_item(&self) -> bool {
        match self.peek(0).kind {
            TokenKind::End => true,
            TokenKind::Word(_) if self.peek(1).kind == TokenKind::Symbol("=") => true,
            TokenKind::Word(_) if self.at_keyword() => {
                self.peek(0).starts_line || matches!(self.peek(1).kind, TokenKind::Word(_))
            }
            TokenKind::Word(_) if self.peek(1).kind == TokenKind::Symbol("(") => {
                let in_list =
                    |&ahead: &usize| matches!(self.peek(ahead).kind, TokenKind::Word(_) | TokenKind::Symbol(","));
                let end = 2 + (2..).take_while(in_list).count();
                self.peek(end).kind == TokenKind::Symbol(")") && self.peek(end + 1).kind == TokenKind::Symbol("=")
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
        self.peek(0).kind == TokenKind::Symbol(symbol)
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.is_word_at(0, word)
    }

    pub fn is_word_at(&self, ahead: usize, word: &str) -> bool {
        matches!(&self.peek(ahead).kind, TokenKind::Word(name) if **name == *word)
    }

    pub fn eat(&mut self, symbol: &'static str) -> bool {
        self.is(symbol).then(|| self.next()).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(word).then(|| self.next()).is_some()
    }
}
