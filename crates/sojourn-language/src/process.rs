//! The grammar of processes.

use crate::errors::fixed_components;
use crate::lexer::TokenKind;
use crate::parser::{Parsed, Parser};
use crate::syntax::{Condition, ExpressionSyntax, Head, NodeId, Process, SyntaxNode, Word};
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted};

/// What may stand before a process without brackets, any number of times.
enum Lead {
    Prefix(Head),
    When(Condition),
}

impl Parser<'_> {
    fn node(&mut self, start: Place, kind: Process) -> NodeId {
        self.syntax.nodes.push(SyntaxNode { place: start.to(self.last()), kind });
        NodeId::new(self.syntax.nodes.len() - 1)
    }

    /// Whether `keyword` and then `symbol` come next. No word is reserved otherwise.
    fn at_construct(&self, keyword: &str, symbol: &'static str) -> bool {
        self.is_word(keyword) && self.peek(1).kind == TokenKind::Symbol(symbol)
    }

    pub fn process(&mut self) -> Parsed<NodeId> {
        let start = self.peek(0).place;
        if self.at_construct("hide", "{") {
            self.next();
            let hidden = self.actions("{", "}")?;
            if !self.eat_word("in") {
                return Err(self.unexpected("`in`"));
            }
            let body = self.nested(start, "`flat` and `hide`", Self::process)?;
            return Ok(self.node(start, Process::Flat(hidden, body)));
        }
        let mut left = self.choice()?;
        while self.is("|||") || self.is("|[") {
            let sync = if self.eat("|||") { Vec::new() } else { self.actions("|[", "]|")? };
            let right = self.choice()?;
            left = self.node(start, Process::Parallel(left, sync, right));
        }
        Ok(left)
    }

    fn actions(&mut self, open: &'static str, close: &'static str) -> Parsed<Vec<Word>> {
        self.bracketed(open, close, |p| if p.is(close) { Ok(Vec::new()) } else { p.separated(Self::action) })
    }

    fn action(&mut self) -> Parsed<Word> {
        match self.peek(0).kind.clone() {
            TokenKind::Quoted(name) => Ok(Word { name, place: self.next() }),
            _ => self.word("an action"),
        }
    }

    fn choice(&mut self) -> Parsed<NodeId> {
        let start = self.peek(0).place;
        let mut summands = vec![self.prefix()?];
        while self.eat("+") {
            summands.push(self.prefix()?);
        }
        Ok(if let [only] = summands[..] { only } else { self.node(start, Process::Choice(summands)) })
    }

    /// Parses a chain of prefixes and `when`s with a loop, since recursion would overflow the stack on a long one.
    fn prefix(&mut self) -> Parsed<NodeId> {
        let mut leads = Vec::new();
        let mut process = loop {
            let start = self.peek(0).place;
            match self.lead()? {
                Some(lead) => leads.push((start, lead)),
                None if self.is("{") && matches!(leads.last(), Some((_, Lead::Prefix(_)))) => break self.coin()?,
                None => break self.atom()?,
            }
        };
        for (start, lead) in leads.into_iter().rev() {
            let kind = match lead {
                Lead::Prefix(head) => Process::Prefix(head, process),
                Lead::When(condition) => Process::When(condition, process),
            };
            process = self.node(start, kind);
        }
        Ok(process)
    }

    fn lead(&mut self) -> Parsed<Option<Lead>> {
        if self.at_construct("when", "(") {
            self.next();
            return Ok(Some(Lead::When(self.bracketed("(", ")", Self::condition)?)));
        }
        let head = if self.at_construct("rate", "(") {
            Head::Rate(self.time_argument()?)
        } else if self.at_construct("delay", "(") {
            Head::Delay(self.time_argument()?)
        } else if self.is_word("tau")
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
            if p.is("|||") || p.is("|[") {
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
            Process::Flat(Vec::new(), self.bracketed("(", ")", Self::process)?)
        } else if self.at_construct("hide", "{") {
            return Err(RawDiagnostic::error(start, "`hide` needs brackets here").hint("write `(hide {…} in P)`"));
        } else if self.is("{") {
            return Err(RawDiagnostic::error(start, "a distribution must follow a prefix")
                .hint("put `tau .` before it")
                .fix(start, "tau . {"));
        } else if self.at_item() {
            return Err(self.unexpected("a process"));
        } else {
            self.call()?
        };
        Ok(self.node(start, kind))
    }

    fn call(&mut self) -> Parsed<Process> {
        let word = self.word("a process")?;
        let arguments =
            if self.is("(") { self.bracketed("(", ")", |p| p.separated(Self::number))? } else { Vec::new() };
        if self.is(".") {
            let whole = word.place.to(self.last());
            let diagnostic =
                RawDiagnostic::error(whole, format!("{} cannot be a prefix", quoted(whole.text(self.text))));
            let is_exponential = word.name.eq_ignore_ascii_case("exp");
            return Err(match closest(&word.name, ["rate", "delay"]).or(is_exponential.then_some("rate")) {
                Some(keyword) => diagnostic.hint(format!("did you mean `{keyword}`?")).fix(word.place, keyword),
                None => {
                    diagnostic.hint("actions have no arguments, but a quoted name may hold anything: `\"send(1)\" . P`")
                }
            });
        }
        Ok(Process::Call(word, arguments))
    }
}
