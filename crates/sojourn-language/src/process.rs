//! The grammar of sequential processes.

use crate::actions::NO_STEMS;
use crate::errors::{MAX_NESTING, fixed_components};
use crate::lexer::TokenKind;
use crate::parser::{Parsed, Parser};
use crate::syntax::{
    ActionSyntax, Body, Condition, ExpressionSyntax, Head, IndexRange, IndexedOperator, ListSyntax, NodeId, Process,
    SyntaxNode, Word,
};
use sojourn_base::text::{Place, RawDiagnostic};

/// What may stand before a process without brackets, any number of times.
enum Lead {
    Prefix(Head),
    When(Condition),
    Sum(IndexRange),
}

impl Parser<'_> {
    pub fn node(&mut self, start: Place, kind: Process) -> NodeId {
        self.syntax.nodes.push(SyntaxNode { place: start.to(self.last()), kind });
        NodeId::new(self.syntax.nodes.len() - 1)
    }

    /// Whether `keyword` and then `symbol` come next. No word is reserved otherwise.
    fn at_construct(&self, keyword: &str, symbol: &'static str) -> bool {
        self.is_word(keyword) && self.peek(1).kind == TokenKind::Symbol(symbol)
    }

    /// If the token so far ahead opens a bracket of numbers that a `.` follows: how far ahead that `.` is.
    pub fn prefix_length(&self, opening: usize) -> Option<usize> {
        let mut depth = 0;
        for ahead in opening.. {
            match self.peek(ahead).kind {
                TokenKind::Symbol("(") => depth += 1,
                TokenKind::Symbol(")") if depth == 1 => {
                    return (self.peek(ahead + 1).kind == TokenKind::Symbol(".")).then_some(ahead + 1);
                }
                TokenKind::Symbol("." | "=") | TokenKind::End => break,
                _ if depth == 0 || depth > MAX_NESTING => break,
                TokenKind::Symbol(")") => depth -= 1,
                _ => {}
            }
        }
        None
    }

    /// Tells `put(d) . P` from the call `Put(d)`.
    pub fn at_data_prefix(&self) -> bool {
        matches!(&self.peek(0).kind, TokenKind::Word(stem) if !NO_STEMS.contains(&&**stem))
            && self.prefix_length(1).is_some()
    }

    pub fn action(&mut self) -> Parsed<ActionSyntax> {
        if let TokenKind::Quoted(name) = self.peek(0).kind.clone() {
            return Ok(ActionSyntax { word: Word { name, place: self.next() }, data: Vec::new(), is_quoted: true });
        }
        let word = self.word("an action")?;
        let data = if &*word.name == "tau" { Vec::new() } else { self.arguments()? };
        Ok(ActionSyntax { word, data, is_quoted: false })
    }

    /// Numbers in brackets, if a bracket comes next.
    pub fn arguments(&mut self) -> Parsed<Vec<ExpressionSyntax>> {
        if self.is("(") { self.bracketed("(", ")", |p| p.separated(Self::number)) } else { Ok(Vec::new()) }
    }

    pub fn choice(&mut self) -> Parsed<NodeId> {
        let start = self.peek(0).place;
        let mut summands = vec![self.prefix()?];
        while self.eat("+") {
            summands.push(self.prefix()?);
        }
        Ok(if let [only] = summands[..] { only } else { self.node(start, Process::Choice(summands)) })
    }

    /// Parses a chain of leads with a loop, since recursion would overflow the stack on a long one.
    fn prefix(&mut self) -> Parsed<NodeId> {
        let (first, mut leads) = (NodeId::new(self.syntax.nodes.len()), Vec::new());
        let mut process = loop {
            let start = self.peek(0).place;
            match self.lead()? {
                Some(lead) => leads.push((start, lead)),
                None if self.is("{") && matches!(leads.last(), Some((_, Lead::Prefix(_)))) => break self.coin()?,
                None => break self.atom()?,
            }
        };
        for (start, lead) in leads.into_iter().rev() {
            process = match lead {
                Lead::Prefix(head) => self.node(start, Process::Prefix(head, process)),
                Lead::When(condition) => self.node(start, Process::When(condition, process)),
                Lead::Sum(range) => {
                    let body = Body { first, root: process, place: self.syntax.nodes[process].place };
                    self.indexed(start, IndexedOperator::Sum, range, body)
                }
            };
        }
        Ok(process)
    }

    fn lead(&mut self) -> Parsed<Option<Lead>> {
        if self.at_construct("when", "(") {
            self.next();
            return Ok(Some(Lead::When(self.bracketed("(", ")", Self::condition)?)));
        }
        if self.at_indexed("sum") {
            return Ok(Some(Lead::Sum(self.range()?)));
        }
        let head = if self.at_construct("rate", "(") {
            Head::Rate(self.time_argument()?)
        } else if self.at_construct("delay", "(") {
            Head::Delay(self.time_argument()?)
        } else if self.is_word("tau")
            || self.at_data_prefix()
            || matches!(
                (&self.peek(0).kind, &self.peek(1).kind),
                (TokenKind::Quoted(_), _) | (TokenKind::Word(_), TokenKind::Symbol("."))
            )
        {
            Head::Action(self.action()?)
        } else {
            return Ok(None);
        };
        if !self.eat(".") {
            let diagnostic = self.unexpected("`.` and a process");
            let ends_here = diagnostic.hint.is_none();
            return Err(if ends_here {
                diagnostic.hint("to stop here, add `. 0`").fix(self.last().after(), " . 0")
            } else {
                diagnostic
            });
        }
        Ok(Some(Lead::Prefix(head)))
    }

    fn time_argument(&mut self) -> Parsed<ExpressionSyntax> {
        self.next();
        self.bracketed("(", ")", Self::lone_number)
    }

    fn coin(&mut self) -> Parsed<NodeId> {
        let start = self.peek(0).place;
        let branch = |p: &mut Self| {
            let weight = p.lone_number()?;
            p.expect(":")?;
            let target = p.choice()?;
            if p.at_parallel() {
                return Err(fixed_components(p.peek(0).place));
            }
            Ok((weight, target))
        };
        let branches = self.bracketed("{", "}", |p| p.separated(branch))?;
        Ok(self.node(start, Process::Coin(branches)))
    }

    fn atom(&mut self) -> Parsed<NodeId> {
        let start = self.peek(0).place;
        if self.is("(") {
            return self.bracketed("(", ")", Self::process);
        }
        let kind = if start.text(self.text) == "0" {
            self.next();
            Process::Nil
        } else if self.at_construct("flat", "(") {
            self.next();
            Process::Flat(ListSyntax::default(), self.bracketed("(", ")", Self::process)?)
        } else if let Some(error) = self.unbracketed() {
            return Err(error);
        } else if self.is("{") {
            return Err(RawDiagnostic::error(start, "a distribution must follow a prefix")
                .hint("put `tau .` before it")
                .fix(start, "tau . {"));
        } else if self.at_item() {
            return Err(self.unexpected("a process"));
        } else {
            Process::Call(self.word("a process")?, self.arguments()?)
        };
        Ok(self.node(start, kind))
    }
}
