//! The grammar of the operators on whole processes: parallel composition, families, `hide`, `block` and `rename`.

use crate::lexer::TokenKind;
use crate::parser::{KEYWORDS, Parsed, Parser};
use crate::syntax::{ActionSyntax, Body, IndexRange, Indexed, IndexedOperator, ListSyntax, NodeId, Process, Together};
use sojourn_base::text::{Place, RawDiagnostic};

const FAMILIES: [(&str, IndexedOperator); 2] =
    [("par", IndexedOperator::Par), ("interleave", IndexedOperator::Interleave)];

impl Parser<'_> {
    pub fn process(&mut self) -> Parsed<NodeId> {
        let start = self.peek(0).place;
        if let Some(operator) = self.family_ahead() {
            let range = self.range()?;
            let body = self.body()?;
            return Ok(self.indexed(start, operator, range, body));
        }
        if self.at_scoping() {
            return self.scoping();
        }
        let mut left = self.choice()?;
        while self.at_parallel() {
            let together = if self.eat("||") {
                Together::Shared
            } else if self.eat("|||") {
                Together::Listed(ListSyntax::default())
            } else {
                Together::Listed(ListSyntax { actions: self.listed("|[", "]|", Self::action)?, is_complement: false })
            };
            let right = if self.family_ahead().is_some() { self.process() } else { self.choice() }?;
            left = self.node(start, Process::Parallel(left, together, right));
        }
        Ok(left)
    }

    pub fn at_parallel(&self) -> bool {
        self.is("|||") || self.is("||") || self.is("|[")
    }

    /// Whether `keyword i in` comes next. In `P = sum  check in, Q` it does not.
    pub fn at_indexed(&self, keyword: &str) -> bool {
        let is_index = matches!(&self.peek(1).kind, TokenKind::Word(name) if !KEYWORDS.contains(&&**name));
        self.is_word(keyword) && is_index && self.is_word_at(2, "in")
    }

    fn family_ahead(&self) -> Option<IndexedOperator> {
        FAMILIES.into_iter().find(|(keyword, _)| self.at_indexed(keyword)).map(|(_, operator)| operator)
    }

    /// Whether `hide`, `block` or `rename` comes next, as a keyword.
    fn at_scoping(&self) -> bool {
        let has_list = self.peek(1).kind == TokenKind::Symbol("{");
        let has_complement = self.is_word_at(1, "all") && self.is_word_at(2, "but");
        (self.is_word("hide") || self.is_word("block")) && (has_list || has_complement)
            || self.is_word("rename") && has_list
    }

    /// The error for an operator that reaches to the far right, in a place where only a prefix or a call may stand.
    pub fn unbracketed(&self) -> Option<RawDiagnostic> {
        let place = self.peek(0).place;
        let keyword = place.text(self.text);
        let rest = match self.family_ahead() {
            Some(_) => "i in 1..n: P",
            None => self.at_scoping().then_some("{…} in P")?,
        };
        Some(
            RawDiagnostic::error(place, format!("`{keyword}` needs brackets here"))
                .hint(format!("write `({keyword} {rest})`")),
        )
    }

    fn scoping(&mut self) -> Parsed<NodeId> {
        let (start, is_hide) = (self.peek(0).place, self.is_word("hide"));
        let kind = if self.eat_word("rename") {
            let pairs = self.listed("{", "}", Self::renaming)?;
            Process::Rename(pairs, self.scope(start)?)
        } else {
            self.next();
            let is_complement = self.eat_word("all") && self.eat_word("but");
            let list = ListSyntax { actions: self.listed("{", "}", Self::action)?, is_complement };
            let body = self.scope(start)?;
            if is_hide { Process::Flat(list, body) } else { Process::Block(list, body) }
        };
        Ok(self.node(start, kind))
    }

    fn scope(&mut self, keyword: Place) -> Parsed<NodeId> {
        if !self.eat_word("in") {
            return Err(self.unexpected("`in`"));
        }
        self.nested(keyword, "`flat`, `hide`, `block` and `rename`", Self::process)
    }

    fn renaming(&mut self) -> Parsed<[ActionSyntax; 2]> {
        let old = self.action()?;
        self.expect("->").map_err(|error| error.hint("the old name comes first: `rename {old -> new} in P`"))?;
        Ok([old, self.action()?])
    }

    fn listed<T>(
        &mut self,
        open: &'static str,
        close: &'static str,
        one: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.bracketed(open, close, |p| if p.is(close) { Ok(Vec::new()) } else { p.separated(one) })
    }

    /// Reads `sum i in 1..n:`, or the same with another keyword. The index is in scope until [`Parser::indexed`].
    pub fn range(&mut self) -> Parsed<IndexRange> {
        let keyword = self.next();
        let index = self.word("an index")?;
        self.next();
        let example = format!("a range is written as in `{} {} in 1..n: P`", keyword.text(self.text), index.name);
        let explained = |error: RawDiagnostic| if error.hint.is_some() { error } else { error.hint(&example) };
        let from = self.number().map_err(explained)?;
        self.expect("..").map_err(explained)?;
        if self.is(".") {
            return Err(self.unexpected("a number").hint(&example).fix(self.peek(0).place, ""));
        }
        let to = self.number().map_err(explained)?;
        self.expect(":").map_err(|error| error.hint(&example))?;
        self.enter(keyword, "ranges")?;
        self.indices.push(index.name.clone());
        Ok(IndexRange { index, level: self.indices.len() - 1, bounds: [from, to] })
    }

    pub fn indexed(&mut self, start: Place, operator: IndexedOperator, range: IndexRange, body: Body) -> NodeId {
        self.indices.pop();
        self.depth -= 1;
        self.node(start, Process::Indexed(Box::new(Indexed { operator, range, body })))
    }
}
