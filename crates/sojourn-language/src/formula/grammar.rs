//! The grammar of formulas. Numbers and actions are those of the model language, and are worked out at once.

use super::{FormulaQuestion, FormulaScope};
use crate::actions::{spelt, with_data};
use crate::arithmetic::Environment;
use crate::expression::COMPARISONS;
use crate::lexer::TokenKind;
use crate::parser::{Parsed, Parser};
use crate::program::suggestion;
use crate::syntax::ExpressionSyntax;
use sojourn_base::automaton::{Label, Name, STATE_LABEL_MARK, split_data};
use sojourn_base::budget::grouped;
use sojourn_base::collections::Set;
use sojourn_base::number::Q;
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use sojourn_logic::{Form, ModalFormula, Modality, Quantifier};

/// What a sign or a word stands for. So a formula may be pasted from the page, from CAAL or from a book.
pub(super) fn plain_sign(written: &str) -> &str {
    match written {
        "⟨" | "\u{2329}" | "\u{3008}" | "‹" => "<",
        "⟩" | "\u{232a}" | "\u{3009}" | "›" => ">",
        "⟪" | "《" | "«" => "<<",
        "⟫" | "》" | "»" => ">>",
        "⟦" => "[[",
        "⟧" => "]]",
        "∧" => "and",
        "∨" => "or",
        "¬" => "not",
        "tt" | "⊤" => "true",
        "ff" | "⊥" => "false",
        other => other,
    }
}

pub(super) struct FormulaReader<'a> {
    pub parser: Parser<'a>,
    pub scope: &'a FormulaScope,
    pub warnings: &'a mut Vec<RawDiagnostic>,
}

impl FormulaReader<'_> {
    fn sign(&self, ahead: usize) -> &str {
        plain_sign(self.parser.peek(ahead).place.text(self.parser.text))
    }

    fn here(&self) -> Place {
        self.parser.peek(0).place
    }

    /// Takes a sign or a word. One such as `<<` may be written as two.
    fn eat(&mut self, sign: &str) -> bool {
        let is_double = matches!(sign, "<<" | ">>" | "[[" | "]]") && [self.sign(0), self.sign(1)] == [&sign[1..]; 2];
        let count = if is_double { 2 } else { usize::from(self.sign(0) == sign) };
        self.parser.at += count;
        count > 0
    }

    fn unexpected(&self, wanted: &str) -> RawDiagnostic {
        let (place, found) = (self.here(), self.sign(0));
        if self.parser.peek(0).kind == TokenKind::End {
            let error = RawDiagnostic::error(place, format!("expected {wanted}, but the formula ends"));
            return if wanted == "a formula" { error.hint("a formula ends in `true` or `false`") } else { error };
        }
        let message = format!("expected {wanted}, but found {}", quoted(place.text(self.parser.text)));
        let error = RawDiagnostic::error(place, message);
        let is_spaced = self.parser.text[..place.start].ends_with(' ');
        let joining = |word: &str| if is_spaced { word.into() } else { format!(" {word} ") };
        match found {
            _ if self.parser.peek(0).kind == TokenKind::Unclosed || found == "?" => self.parser.unexpected(wanted),
            "&" | "&&" => error.hint("write `and`").fix(place, joining("and")),
            "|" | "||" => error.hint("write `or`").fix(place, joining("or")),
            "!" | "~" if wanted == "a formula" => error.hint("write `not`").fix(place, "not "),
            "=" => error.hint("equality is `==`").fix(place, "=="),
            "-" | "->" | "*" if wanted == "an action" => error.hint("no sign stands for all actions; name each one"),
            "," if wanted.contains(['>', ']']) => error.hint("a modality has one action; write `<a> F or <b> F`"),
            ">" | "]" if wanted == "an action" => error.hint("hidden steps alone are written `<<tau>>`"),
            _ => error,
        }
    }

    fn expect(&mut self, sign: &str, opening: Place) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(&quoted(sign)).related(opening, "opened here")) }
    }

    fn value(&self, expression: &ExpressionSyntax) -> Parsed<Q> {
        Environment::new(&self.scope.constants, &[], &[]).value(expression).map_err(|error| {
            let unknown = expression.words().into_iter().find(|word| !self.scope.constants.contains_key(&word.name));
            let unknown =
                unknown.map(|it| RawDiagnostic::error(it.place, format!("{} is no constant", quoted(&it.name))));
            error.or(unknown).expect("a number without a value has a mistake")
        })
    }

    /// A number that passes a test, and that is `what` the test asks for.
    fn number(&mut self, test: fn(&Q) -> bool, what: &str) -> Parsed<Q> {
        let expression = self.parser.number()?;
        let value = self.value(&expression)?;
        if test(&value) {
            Ok(value)
        } else {
            Err(RawDiagnostic::error(expression.place, format!("{value} is no {what}")))
        }
    }

    fn probability(&mut self) -> Parsed<Q> {
        self.number(|value| !value.is_negative() && *value <= Q::ONE, "probability: that lies between 0 and 1")
    }

    fn amount(&mut self) -> Parsed<Q> {
        self.number(|value| !value.is_negative(), "rate or duration: that cannot be negative")
    }

    /// The number of `rate(2)` and the like, if this word and a bracket come next.
    fn argument_of(&mut self, word: &str) -> Parsed<Option<Q>> {
        if [self.sign(0), self.sign(1)] != [word, "("] {
            return Ok(None);
        }
        self.parser.next();
        let opening = self.parser.next();
        let amount = self.amount()?;
        self.expect(")", opening).map(|()| Some(amount))
    }

    pub fn question(&mut self) -> Parsed<FormulaQuestion> {
        let formula = self.formula()?;
        let orderings = COMPARISONS.into_iter().find(|(sign, _)| self.parser.is(sign)).map(|(_, orderings)| orderings);
        // In `<a> true <b> true`, a connective is missing.
        let is_modality = self.sign(0) == "<" && (self.sign(1) == "<" || self.sign(2) == ">");
        let mut comparison = None;
        if let Some(orderings) = orderings.filter(|_| !is_modality) {
            self.parser.next();
            comparison = Some((orderings, self.probability()?));
        }
        self.parser.eat(";");
        match self.parser.peek(0).kind {
            TokenKind::End => Ok(FormulaQuestion { formula, comparison }),
            _ if comparison.is_some() => Err(self.unexpected("the end of the formula").hint("a comparison comes last")),
            _ => Err(self.unexpected("`and`, `or` or the end of the formula")),
        }
    }

    /// Refuses a formula past the limits. A name counts as all that it stands for.
    fn finish(&self, start: Place, form: Form) -> Parsed<ModalFormula> {
        let formula = ModalFormula::from(form);
        let message = if formula.depth() > ModalFormula::MOST_DEPTH {
            format!("the formula is nested more than {} deep, which is the limit", ModalFormula::MOST_DEPTH)
        } else if formula.length() > ModalFormula::MOST_PARTS {
            format!("the formula has more than {} parts, which is the limit", grouped(ModalFormula::MOST_PARTS as u64))
        } else {
            return Ok(formula);
        };
        Err(RawDiagnostic::error(start.to(self.parser.last()), message))
    }

    fn formula(&mut self) -> Parsed<ModalFormula> {
        self.joined("or", Form::Or, |reader| reader.joined("and", Form::And, Self::unary))
    }

    fn joined(
        &mut self,
        word: &str,
        join: fn(Vec<ModalFormula>) -> Form,
        operand: fn(&mut Self) -> Parsed<ModalFormula>,
    ) -> Parsed<ModalFormula> {
        let (start, mut operands) = (self.here(), vec![operand(self)?]);
        while operands.len() <= ModalFormula::MOST_PARTS && self.eat(word) {
            operands.push(operand(self)?);
        }
        if operands.len() == 1 { Ok(operands.remove(0)) } else { self.finish(start, join(operands)) }
    }

    fn unary(&mut self) -> Parsed<ModalFormula> {
        let start = self.here();
        if let Some(leaf) = self.leaf()? {
            return Ok(leaf);
        }
        self.parser.enter(start, "the parts of a formula")?;
        let formula = if self.eat("(") {
            let inner = self.formula()?;
            self.expect(")", start).map(|()| inner)
        } else {
            let form = self.operator(start)?;
            self.finish(start, form)
        };
        self.parser.depth -= 1;
        formula
    }

    /// A name or a number, if one comes next.
    fn leaf(&mut self) -> Parsed<Option<ModalFormula>> {
        let (place, kind) = (self.here(), self.parser.peek(0).kind.clone());
        let value = match (&kind, self.sign(0)) {
            (TokenKind::Word(name), _) if self.scope.formulas.contains_key(name) => {
                self.parser.next();
                let error = RawDiagnostic::error(place, format!("the formula {} cannot be used here", quoted(name)));
                let hint = "it must come before its use, and have no mistake; the logic has no recursion";
                return self.scope.named(name).cloned().map(Some).ok_or(error.hint(hint));
            }
            (_, sign @ ("true" | "false")) => {
                let value = Q::integer((sign == "true").into());
                self.parser.next();
                value
            }
            (_, "not" | "and" | "or") => return Ok(None),
            (TokenKind::Word(name), _) if !self.scope.constants.contains_key(name) => return Err(self.unknown(name)),
            (TokenKind::Word(_) | TokenKind::Number, _) => self.probability()?,
            _ => return Ok(None),
        };
        Ok(Some(Form::Number(value).into()))
    }

    fn unknown(&self, name: &Name) -> RawDiagnostic {
        let error = RawDiagnostic::error(self.here(), format!("{} is no formula", quoted(name)));
        let known = self.scope.formulas.keys().map(|name| &**name).chain(["true", "false"]);
        match suggestion(name, known, self.warnings) {
            _ if self.scope.actions.contains(name) => error.hint(format!("an action stands as in `<{name}> true`")),
            Some(near) => error.hint(format!("did you mean `{near}`?")).fix(self.here(), near),
            None => error.hint(format!("name one first, as in `formula {name} = <a> true`")),
        }
    }

    fn operator(&mut self, start: Place) -> Parsed<Form> {
        if self.eat("not") {
            Ok(Form::Not(self.unary()?))
        } else if self.eat("{") {
            self.coin(start)
        } else if self.eat("<<") {
            self.weak(Quantifier::Diamond, ">>", start)
        } else if self.eat("[[") {
            self.weak(Quantifier::Box, "]]", start)
        } else if self.eat("<") {
            self.strong(Quantifier::Diamond, ">", start)
        } else if self.eat("[") {
            self.strong(Quantifier::Box, "]", start)
        } else {
            Err(self.unexpected("a formula"))
        }
    }

    /// The rest of `{…: φ, …: ψ}`.
    fn rows<T>(&mut self, opening: Place, head: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<(T, ModalFormula)>> {
        let mut rows = Vec::new();
        while rows.is_empty() || self.eat(",") {
            let head = head(self)?;
            self.expect(":", opening)?;
            rows.push((head, self.formula()?));
        }
        self.expect("}", opening).map(|()| rows)
    }

    fn coin(&mut self, start: Place) -> Parsed<Form> {
        if self.at_duration(0) {
            return Err(self.unexpected("a probability").hint("a list of durations follows a bare `<<wait>>`"));
        }
        let outcomes = self.rows(start, Self::probability)?;
        let total: Q = outcomes.iter().map(|(probability, _)| probability).sum();
        let error =
            RawDiagnostic::error(start.to(self.parser.last()), format!("the probabilities add up to {total}, not 1"));
        if total.is_one() { Ok(Form::Coin(outcomes)) } else { Err(error) }
    }

    fn strong(&mut self, quantifier: Quantifier, closing: &str, start: Place) -> Parsed<Form> {
        let label = self.label()?;
        let mean = (quantifier == Quantifier::Diamond && self.eat("==")).then(|| self.probability()).transpose()?;
        self.expect(closing, start)?;
        Ok(match mean {
            Some(mean) => Form::Exactly(label, mean, self.unary()?),
            None => Form::Step(quantifier, Modality::Strong(label), self.unary()?),
        })
    }

    fn weak(&mut self, quantifier: Quantifier, closing: &str, start: Place) -> Parsed<Form> {
        let is_label_next = matches!(self.parser.peek(1).kind, TokenKind::Word(_) | TokenKind::Quoted(_));
        let modality = if self.sign(0) == "wait" {
            return self.wait(quantifier, closing, start);
        } else if let Some(length) = self.argument_of("after")? {
            Modality::After(length)
        } else if is_label_next && self.eat("single") {
            Modality::Single(self.label()?)
        } else {
            Modality::Weak(self.label()?)
        };
        self.expect(closing, start)?;
        Ok(Form::Step(quantifier, modality, self.unary()?))
    }

    /// Whether `at 2:` or `else:` starts so far ahead.
    fn at_duration(&self, ahead: usize) -> bool {
        let word = self.sign(ahead);
        ["at", "else"].contains(&word) && !self.scope.constants.contains_key(word)
    }

    fn wait(&mut self, quantifier: Quantifier, closing: &str, start: Place) -> Parsed<Form> {
        let duration = self.argument_of("wait")?;
        self.parser.at += usize::from(duration.is_none());
        let guard = self.eat("from").then(|| self.unary()).transpose()?;
        self.expect(closing, start)?;
        if duration.is_some() || self.sign(0) != "{" || !self.at_duration(1) {
            return Ok(Form::Wait { quantifier, guard, rows: vec![(duration, self.unary()?)] });
        }
        let opening = self.parser.next();
        let rows = self.rows(opening, |reader| match reader.eat("else") {
            true => Ok(None),
            false if reader.eat("at") => reader.amount().map(Some),
            false => Err(reader.unexpected("`at` or `else`")),
        })?;
        let mut seen = Set::default();
        if let Some((twice, _)) = rows.iter().find(|(duration, _)| !seen.insert(duration)) {
            let head = twice.as_ref().map_or("else".into(), |duration| format!("at {duration}"));
            return Err(RawDiagnostic::error(opening.to(self.parser.last()), format!("the list has `{head}` twice")));
        }
        Ok(Form::Wait { quantifier, guard, rows })
    }

    fn label(&mut self) -> Parsed<Label> {
        if let Some(rate) = self.argument_of("rate")? {
            return Ok(Label::Rate(rate));
        } else if let Some(length) = self.argument_of("delay")? {
            return Ok(Label::Delay(length));
        } else if !matches!(self.parser.peek(0).kind, TokenKind::Word(_) | TokenKind::Quoted(_)) {
            return Err(self.unexpected("an action"));
        }
        let action = self.parser.action()?;
        if action.is_tau() {
            return Ok(Label::Tau);
        }
        let data = action.data.iter().map(|datum| self.value(datum)).collect::<Parsed<Vec<Q>>>()?;
        let name = with_data(&action.word.name, &data);
        self.warnings.extend(self.absence(&name, action.word.place.to(self.parser.last())));
        Ok(Label::Action(name))
    }

    /// The warning for an action that no model can have.
    fn absence(&self, name: &Name, place: Place) -> Option<RawDiagnostic> {
        let (actions, stem) = (&self.scope.actions, split_data(name).map(|(stem, _)| format!("{stem}(")));
        if actions.contains(name) || stem.is_some_and(|it| actions.contains(&*it)) || name.starts_with(STATE_LABEL_MARK)
        {
            return None;
        }
        let warning = RawDiagnostic::warning(place, format!("there is no action {}", quoted(name)));
        let label = format!("{STATE_LABEL_MARK}{name}");
        let near = suggestion(name, actions.iter().map(|it| &**it).filter(|it| !it.ends_with('(')), self.warnings);
        Some(match if actions.contains(&*label) { Some(&*label) } else { near } {
            _ if ["wait", "after"].contains(&name.split('(').next()?) => warning.hint("for time, write `<<…>>`"),
            _ if actions.contains(&*format!("{name}(")) => warning.hint(format!("give its data, as in `{name}(1)`")),
            Some(near) => warning.hint(format!("did you mean {}?", quoted(&spelt(near)))).fix(place, spelt(near)),
            None => warning,
        })
    }
}
