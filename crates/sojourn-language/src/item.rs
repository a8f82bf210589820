//! The grammar of a file's items: constants, definitions, labels, rewards, named formulas and queries.
//! Panic-mode recovery resumes at the next item.

use crate::lexer::TokenKind;
use crate::parser::{KEYWORDS, Parsed, Parser};
use crate::syntax::{
    Body, Constant, Definition, ExpressionSyntax, ForAll, Item, ItemExtent, NodeId, Query, Rule, Word,
};
use sojourn_base::automaton::{Name, STATE_LABEL_MARK};
use sojourn_base::question::{Claim, Question, Relation};
use sojourn_base::text::{Place, RawDiagnostic, quoted};

/// A text with this many syntax errors is no model, and reading stops.
const MAX_ERRORS: usize = 1000;

impl Parser<'_> {
    pub fn file(&mut self, diagnostics: &mut Vec<RawDiagnostic>) {
        while self.peek(0).kind != TokenKind::End && diagnostics.len() < MAX_ERRORS {
            if self.eat(";") {
                continue;
            }
            diagnostics.extend(self.declaration());
            let (start, first, first_node) = (self.at, self.peek(0).place, self.syntax.nodes.len());
            let (constants, definitions) = (self.syntax.constants.len(), self.syntax.definitions.len());
            let (formulas, mut error) = (self.syntax.formulas.len(), None);
            if let Err(diagnostic) = self.item() {
                error = diagnostic.place;
                (self.at, self.depth, self.indices) = (self.at.max(start + 1), 0, Vec::new());
                while !(self.at_item() && (self.peek(0).starts_line || self.at_keyword())
                    || self.is(";")
                    || self.at_declaration()
                    || self.at_annotation() && self.peek(0).starts_line)
                {
                    self.at += 1;
                }
                let said = self.translations(start, diagnostic.clone());
                error = error.filter(|_| said.contains(&diagnostic));
                diagnostics.extend(said);
            }
            let item = if self.syntax.constants.len() > constants {
                Item::Constant(constants)
            } else if self.syntax.definitions.len() > definitions {
                Item::Definition(definitions)
            } else if self.syntax.formulas.len() > formulas {
                Item::Formula(formulas)
            } else {
                Item::Other
            };
            let extent = ItemExtent {
                item,
                start: first.start,
                end: self.last().end,
                nodes: first_node..self.syntax.nodes.len(),
                error,
            };
            self.syntax.extents.push(extent);
        }
    }

    /// Reads one process that takes up all of the text.
    pub fn lone_process(&mut self) -> Parsed<Body> {
        let error = match self.body() {
            Ok(body) if self.peek(0).kind == TokenKind::End => return Ok(body),
            Ok(_) => self.unexpected("the end of the process"),
            Err(error) => error,
        };
        self.at += 1;
        Err(self.translations(0, error).remove(0))
    }

    /// Reads one number that takes up all of the text.
    pub fn lone_value(&mut self) -> Parsed<ExpressionSyntax> {
        let value = self.lone_number()?;
        if self.peek(0).kind == TokenKind::End { Ok(value) } else { Err(self.unexpected("an operator")) }
    }

    fn item(&mut self) -> Parsed<()> {
        if self.at_annotation() {
            return if self.eat_word("formula") { self.named_formula() } else { self.annotation() };
        }
        if !self.at_keyword() {
            return self.definition();
        }
        if self.eat_word("const") {
            return self.constant();
        }
        let start = self.peek(0).place;
        let is_assert = self.is_word("assert");
        self.next();
        let (left, mut formula, mut for_all) = (self.body()?, None, None);
        let question = if self.eat("|=") {
            formula = Some(self.formula("a property after `|=`", "`S=? [\"full\"]` or `<a> true`")?);
            Question::Property { process: left, is_assert }
        } else {
            let question = if is_assert { self.assert(start, left)? } else { self.check(start, left)? };
            for_all = self.for_all()?;
            question
        };
        self.end_of_item()?;
        self.syntax.queries.push(Query { place: start.to(self.last()), question, for_all, formula });
        Ok(())
    }

    /// Skips a property or a formula, which another parser reads.
    fn formula(&mut self, wanted: &str, example: &str) -> Parsed<Place> {
        let start = self.peek(0).place;
        if self.peek(0).starts_line || self.is(";") {
            return Err(RawDiagnostic::error(self.last(), format!("expected {wanted}, on the same line"))
                .hint(format!("write one such as {example}")));
        }
        self.next();
        while !self.is(";") && (!self.peek(0).starts_line || self.continues_formula()) {
            self.next();
        }
        Ok(start.to(self.last()))
    }

    /// Whether a formula goes on in the line that starts here: it is broken at a connective, a comma or a bracket.
    fn continues_formula(&self) -> bool {
        let [before, after] = [self.last(), self.peek(0).place].map(|place| place.text(self.text));
        let is_open = ["and", "or", ",", "(", "{", ">"].contains(&before)
            || ["and", "or", "(", ")", "{", "}", "<", "["].contains(&after);
        is_open && !self.at_item() && !self.at_annotation()
    }

    fn named_formula(&mut self) -> Parsed<()> {
        let word = self.word("the name of a formula")?;
        if ["true", "false", "not", "and", "or"].contains(&&*word.name) {
            return Err(RawDiagnostic::error(word.place, format!("`{}` is a word of the logic", word.name)));
        }
        let recursion = "the logic has no recursion, and a formula has no parameters";
        self.expect("=").map_err(|error| if self.at_item() || self.is("(") { error.hint(recursion) } else { error })?;
        let place = self.formula("a formula after `=`", "`<a> true`")?;
        self.syntax.formulas.push((word, place));
        Ok(())
    }

    /// None of the words is reserved, so `label = …` starts a definition instead.
    pub fn at_annotation(&self) -> bool {
        ["label", "reward", "formula"].iter().any(|word| self.is_word(word))
            && matches!(self.peek(1).kind, TokenKind::Word(_) | TokenKind::Quoted(_))
            && !self.peek(1).starts_line
    }

    fn annotation(&mut self) -> Parsed<()> {
        let is_reward = self.is_word("reward");
        self.next();
        let (TokenKind::Word(name) | TokenKind::Quoted(name)) = self.peek(0).kind.clone() else {
            unreachable!("a name follows")
        };
        if name.is_empty() || name.starts_with(STATE_LABEL_MARK) {
            return Err(self.unexpected("a name that does not start with `@`"));
        }
        self.next();
        self.expect("=")?;
        let rules = self.separated(|parser| parser.rule(name.clone(), is_reward))?;
        self.end_of_item()?;
        self.syntax.rules.extend(rules);
        Ok(())
    }

    fn rule(&mut self, name: Name, is_reward: bool) -> Parsed<Rule> {
        if self.at_item() || !matches!(self.peek(0).kind, TokenKind::Word(_) | TokenKind::Quoted(_)) {
            let example =
                if is_reward { "`reward length = Queue(n): n`" } else { "`label long = Queue(n) when n >= 3`" };
            return Err(self.unexpected("the name of a state").hint(format!("write it as in {example}")));
        }
        let pattern = self.action()?;
        let prefix = if is_reward && self.eat(".") { Some(self.action()?) } else { None };
        let condition = if !self.at_item() && self.eat_word("when") { Some(self.condition()?) } else { None };
        if is_reward && !self.eat(":") {
            return Err(self
                .unexpected("`:` and an amount")
                .hint("write it as in `reward cost = Busy: 2, repair: 100`"));
        } else if !is_reward && self.is(":") {
            return Err(self
                .unexpected("`,` or the end of the line")
                .hint("a `label` has no amounts, but a `reward` has"));
        }
        let amount = if is_reward { Some(self.lone_number()?) } else { None };
        Ok(Rule { name, pattern, prefix, condition, amount })
    }

    /// The ending `for all λ, μ`, if any. Neither word is reserved, so `for = …` starts a definition instead.
    fn for_all(&mut self) -> Parsed<Option<ForAll>> {
        let start = self.peek(0).place;
        if self.at_item() {
            return Ok(None);
        }
        if matches!(start.text(self.text), "forall" | "∀") {
            let spaced = if self.peek(1).place.start == start.end { "for all " } else { "for all" };
            return Err(self.unexpected("`for all`").fix(start, spaced));
        }
        if !self.eat_word("for") {
            return Ok(None);
        }
        if self.at_item() || !self.eat_word("all") {
            return Err(self.unexpected("`all`").hint("a claim with symbols ends as in `for all lambda, mu`"));
        }
        let parameters = self.separated(|parser| match parser.at_item() {
            true => Err(parser.unexpected("the name of a constant")),
            false => parser.word("the name of a constant"),
        })?;
        if !self.peek(0).starts_line && !self.at_item() && !self.is(";") {
            let hint = "only constants follow `for all`, with commas between; their values are all positive";
            return Err(self.unexpected("`,` or the end of the line").hint(hint));
        }
        Ok(Some(ForAll { place: start.to(self.last()), parameters }))
    }

    fn check(&mut self, keyword: Place, left: Body) -> Parsed<Question<Body>> {
        if self.is("~") || self.is("!~") {
            let (sign, message) =
                (self.next(), "`check` takes two processes with a comma between, and tries all four relations");
            let diagnostic = RawDiagnostic::error(sign, message);
            return Err(match Relation::ALL.into_iter().find(|relation| self.is_word(relation.name())) {
                Some(relation) => diagnostic
                    .hint(format!("to claim one, write `assert P {}{relation} Q`", sign.text(self.text)))
                    .fix(keyword, "assert"),
                None => diagnostic.hint("write `check P, Q`").fix(left.place.after().to(sign), ","),
            });
        }
        self.expect(",")?;
        Ok(Question::Check { pair: [left, self.body()?] })
    }

    fn assert(&mut self, keyword: Place, left: Body) -> Parsed<Question<Body>> {
        let claim = if self.eat("~") {
            Claim::Equivalent
        } else if self.eat("!~") {
            Claim::Different
        } else {
            let diagnostic = self.unexpected("`~` or `!~` and a relation, as in `P ~eds Q`");
            let hint = "to try all four relations, write `check P, Q`";
            return Err(if self.is(",") { diagnostic.hint(hint).fix(keyword, "check") } else { diagnostic });
        };
        let relation = self.relation()?;
        Ok(Question::Assert { pair: [left, self.body()?], relation, claim })
    }

    fn relation(&mut self) -> Parsed<Relation> {
        let names = Relation::ALL.map(Relation::name);
        let Some(relation) = Relation::ALL.into_iter().find(|relation| self.is_word(relation.name())) else {
            let diagnostic = self.unexpected("`strong`, `weak`, `eds` or `timed`");
            // In `P ~wek Q` two words follow, so the relation is misspelt and not missing.
            let missing = match matches!(self.peek(1).kind, TokenKind::Word(_)) && !self.peek(1).starts_line {
                true => diagnostic,
                false => diagnostic.hint("name the relation, as in `P ~eds Q`"),
            };
            return Err(self.suggesting(missing, self.peek(0).place, names));
        };
        self.next();
        Ok(relation)
    }

    fn constant(&mut self) -> Parsed<()> {
        let word = self.word("the name of a constant")?;
        let explained = |error: RawDiagnostic| {
            error.hint("a constant has no parameters; work the value out where it is used, as in `Node(2 * i)`")
        };
        let equals = if self.is("(") { Err(explained(self.unexpected("`=`"))) } else { self.expect("=") };
        let parsed = equals.and_then(|_| self.lone_number()).and_then(|value| self.end_of_item().map(|()| value));
        let (expression, result) = split(parsed);
        self.syntax.constants.push(Constant { word, expression });
        result
    }

    fn definition(&mut self) -> Parsed<()> {
        let word = self.word("a definition, `const`, `check` or `assert`")?;
        if !(self.is("=") || self.is("(") || self.is(":=")) {
            let message = format!("{} starts no definition, `const`, `check` or `assert`", quoted(&word.name));
            if self.is("|=") {
                let diagnostic = RawDiagnostic::error(word.place, message).hint("write `check` or `assert` before it");
                return Err(diagnostic.fix(Place { end: word.place.start, ..word.place }, "check "));
            }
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
            *parameters = self.bracketed("(", ")", |p| p.separated(Self::parameter))?;
        }
        self.expect("=")?;
        let body = self.body()?;
        self.end_of_item().map(|()| body)
    }

    fn parameter(&mut self) -> Parsed<Word> {
        let is_case = self.peek(0).kind == TokenKind::Number;
        let hint = "all cases go into one definition: `Q(n) = when(n == 0) … + when(n > 0) …`";
        self.word("the name of a parameter")
            .map_err(|diagnostic| if is_case { diagnostic.hint(hint) } else { diagnostic })
    }

    pub fn body(&mut self) -> Parsed<Body> {
        let (first, start) = (NodeId::new(self.syntax.nodes.len()), self.peek(0).place);
        let root = self.process()?;
        Ok(Body { first, root, place: start.to(self.last()) })
    }

    /// Checks that the item ends here. A stray word that starts a line is left for the next item to report.
    fn end_of_item(&self) -> Parsed<()> {
        let next = self.peek(0);
        if self.at_item() || self.at_keyword() || self.is(";") {
            return Ok(());
        }
        let is_prefix = (self.peek(1).kind == TokenKind::Symbol(".")
            || self.is_word("rate")
            || self.is_word("delay")
            || self.is_word("when")
            || self.at_indexed("sum")
            || self.at_data_prefix())
            && !matches!(self.last().text(self.text), "rate" | "delay");
        match next.kind {
            TokenKind::Word(_) | TokenKind::Quoted(_) if is_prefix => {
                let diagnostic =
                    self.unexpected("an operator or the end of the line").hint("is a `+` missing before it?");
                Err(diagnostic.fix(Place { end: next.place.start, ..next.place }, "+ "))
            }
            TokenKind::Word(_) | TokenKind::Quoted(_) if next.starts_line => Ok(()),
            _ => Err(self.unexpected("an operator or the end of the line")),
        }
    }
}

fn split<T>(parsed: Parsed<T>) -> (Option<T>, Parsed<()>) {
    match parsed {
        Ok(value) => (Some(value), Ok(())),
        Err(diagnostic) => (None, Err(diagnostic)),
    }
}
