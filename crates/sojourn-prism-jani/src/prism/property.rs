//! PRISM's properties and property files, with Storm's `T` and `LRA`.
//!
//! PRISM reserves the letters of its operators, but models use `T`, `R` and `S` as names all the same. So a letter is an
//! operator only where one must be meant: before `=?`, or before a threshold and a bracket.

use super::cursor::{Cursor, Dialect, PrismTokenKind};
use super::model::{definition, typed_constant};
use crate::Read;
use crate::limits::PROPERTIES;
use crate::property::syntax::{
    BoundsSyntax, CTL, EarnedSyntax, ExtentSyntax, OBJECTIVES, PathSyntax, PropertyFile, PropertySyntax,
    QuantitySyntax, QuerySyntax, REWARD_BOUNDS, Temporal,
};
use crate::property::{Comparator, FilterOperator};
use crate::term::{Term, TermKind};
use sojourn_base::text::{Place, RawDiagnostic};
use sojourn_mdp::Sense;

const THRESHOLDS: [(&str, Comparator); 4] =
    [("<", Comparator::Less), ("<=", Comparator::AtMost), (">", Comparator::Greater), (">=", Comparator::AtLeast)];
const SENSES: [(&str, Sense); 2] = [("min", Sense::Least), ("max", Sense::Greatest)];
const FILTERS: [(&str, FilterOperator); 17] = [
    ("min", FilterOperator::Min),
    ("max", FilterOperator::Max),
    ("sum", FilterOperator::Sum),
    ("+", FilterOperator::Sum),
    ("avg", FilterOperator::Average),
    ("count", FilterOperator::Count),
    ("forall", FilterOperator::ForAll),
    ("&", FilterOperator::ForAll),
    ("exists", FilterOperator::Exists),
    ("|", FilterOperator::Exists),
    ("first", FilterOperator::First),
    ("state", FilterOperator::State),
    ("range", FilterOperator::Range),
    ("argmin", FilterOperator::ArgMin),
    ("argmax", FilterOperator::ArgMax),
    ("print", FilterOperator::Print),
    ("printall", FilterOperator::Print),
];
/// The search for the bracket after a threshold ends after so many tokens.
const LONGEST_THRESHOLD: usize = 100;

fn cursor_on(text: &str, start: usize) -> Cursor<'_> {
    let mut cursor = Cursor::new(text, start);
    cursor.dialect = Dialect::Property;
    cursor
}

/// One property that takes up all of `text`, which lies at `start`.
pub(crate) fn lone_property(text: &str, start: usize) -> PropertySyntax {
    let mut cursor = cursor_on(text, start);
    let mut property = cursor.property();
    while cursor.eat(";") {}
    if property.term.is_ok() && cursor.token.kind != PrismTokenKind::End {
        property.term = Err(cursor.unexpected("the end of the property"));
    }
    property
}

/// A mistake in a property stays with that property, and one in a declaration goes to `mistakes`.
pub(crate) fn property_file(text: &str, start: usize, mistakes: &mut Vec<RawDiagnostic>) -> Read<PropertyFile> {
    let (mut cursor, mut file) = (cursor_on(text, start), PropertyFile::default());
    while cursor.token.kind != PrismTokenKind::End {
        let first = cursor.token.place;
        PROPERTIES.admit(file.properties.len() + mistakes.len(), first)?;
        match cursor.declaration(&mut file) {
            Ok(true) => {}
            Ok(false) => file.properties.push(cursor.property()),
            Err(mistake) => {
                mistakes.push(mistake);
                cursor.recover(first);
            }
        }
    }
    Ok(file)
}

fn refusal<T>(place: Place, message: &str) -> Read<T> {
    Err(RawDiagnostic::error(place, message))
}

fn truth(value: bool, place: Place) -> Term {
    Term::leaf(TermKind::Truth(value), place)
}

impl Cursor<'_> {
    /// Reads a declaration or a lone `;`, if one comes next.
    fn declaration(&mut self, file: &mut PropertyFile) -> Read<bool> {
        if self.eat("const") {
            file.constants.push(typed_constant(self)?);
        } else if self.eat("formula") {
            let word = self.name("the name of a formula")?;
            file.formulas.push(definition(self, word)?);
        } else if self.is("label") && self.peek(1).kind == PrismTokenKind::Quoted && self.eat("label") {
            let word = self.advance().word();
            file.labels.push(definition(self, word)?);
        } else {
            return Ok(self.eat(";"));
        }
        Ok(true)
    }

    fn property(&mut self) -> PropertySyntax {
        let (first, is_named) = (self.token.place, self.token.kind == PrismTokenKind::Quoted && self.peek(1).is(":"));
        let word = is_named.then(|| [self.advance(), self.advance()][0].word());
        let before = self.clone();
        let mut term = self.path();
        if term.is_ok()
            && !(self.is(";") || self.starts_line || self.is_operator() || self.token.kind == PrismTokenKind::End)
        {
            term = Err(self.unexpected("an operator or the end of the property"));
        }
        if term.is_err() {
            *self = before.clone();
            self.recover(first);
        }
        let place = Place { start: before.token.place.start.min(self.last.end), end: self.last.end };
        PropertySyntax { word, place, term }
    }

    /// Skips the rest of the faulty item that starts at `first`. It ends at a `;`, at a line outside brackets, or at a line
    /// that looks like the start of another.
    fn recover(&mut self, first: Place) {
        let mut open = 0usize;
        (self.depth, self.dialect) = (0, Dialect::Property);
        while self.token.kind != PrismTokenKind::End && !self.is(";") {
            let is_new = self.is("const") || self.is("label") || self.peek(1).is(":") || self.peek(2).is("?");
            if self.starts_line && self.token.place != first && (open == 0 || is_new) {
                break;
            }
            match self.advance().text {
                "[" | "(" | "{" => open += 1,
                "]" | ")" | "}" => open = open.saturating_sub(1),
                _ => {}
            }
        }
    }

    /// An expression, or two with `U`, `W` or `R` between them.
    pub fn path(&mut self) -> Read<Term> {
        let mut left = self.expression()?;
        let operators = [("U", Temporal::Until), ("W", Temporal::WeakUntil), ("R", Temporal::Release)];
        while let Some(operator) = (!self.is_operator()).then(|| self.one_of(&operators)).flatten() {
            let (start, bounds, right) = (left.place, self.bounds()?, self.expression()?);
            left =
                Term::query(QuerySyntax::Path(PathSyntax::Binary(left, operator, bounds, right)), start.to(self.last))?;
        }
        Ok(left)
    }

    fn one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(word, _)| self.eat(word)).map(|&(_, meaning)| meaning)
    }

    /// The operator of properties that comes next, if any.
    pub fn query(&mut self) -> Read<Option<Term>> {
        let (token, start) = (self.token, self.token.place);
        let query = match token.text {
            _ if token.kind != PrismTokenKind::Word => return Ok(None),
            "X" => {
                self.advance();
                QuerySyntax::Path(PathSyntax::Next(self.expression()?))
            }
            "F" | "G" => {
                let (left, operator) =
                    if self.advance().is("F") { (true, Temporal::Until) } else { (false, Temporal::Release) };
                QuerySyntax::Path(PathSyntax::Binary(truth(left, start), operator, self.bounds()?, self.expression()?))
            }
            "A" | "E" if self.peek(1).is("[") => return refusal(start, CTL),
            "multi" | "quantile" | "multilex" if self.peek(1).is("(") => return refusal(start, OBJECTIVES),
            "filter" if self.peek(1).is("(") => self.filter()?,
            _ if self.is_operator() => return self.operator().map(Some),
            _ => return Ok(None),
        };
        Term::query(query, start.to(self.last)).map(Some)
    }

    /// The letters of the operator that the token may be, and the sense that it ends in.
    fn operator_word(&self) -> Option<(&'static str, Option<Sense>)> {
        let letters = ["P", "R", "S", "T", "LRA"].into_iter().find(|letters| self.token.text.starts_with(letters))?;
        match &self.token.text[letters.len()..] {
            "" => Some((letters, None)),
            rest => SENSES.iter().find(|(word, _)| *word == rest).map(|&(_, sense)| (letters, Some(sense))),
        }
    }

    fn is_operator(&self) -> bool {
        let mut ahead = self.clone();
        if self.operator_word().is_none() || ahead.advance().kind != PrismTokenKind::Word {
            return false;
        } else if ahead.is("{") && self.token.text.starts_with('R') {
            return true;
        }
        ahead.one_of(&SENSES);
        if ahead.one_of(&THRESHOLDS).is_none() && !ahead.eat("=") {
            return false;
        }
        let (mut open, mut follows_operand) = (0usize, false);
        for _ in 0..LONGEST_THRESHOLD {
            let token = ahead.advance();
            match token.kind {
                PrismTokenKind::Symbol("[") | PrismTokenKind::End => return open == 0 && token.is("["),
                PrismTokenKind::Symbol("(") => open += 1,
                PrismTokenKind::Symbol(")") if open > 0 => open -= 1,
                _ if open > 0 => {}
                PrismTokenKind::Symbol("?") => return !follows_operand,
                PrismTokenKind::Symbol("+" | "-" | "*" | "/" | "^" | ",") => {}
                PrismTokenKind::Word | PrismTokenKind::Number if !follows_operand => {}
                _ => break,
            }
            follows_operand = token.is(")") || matches!(token.kind, PrismTokenKind::Word | PrismTokenKind::Number);
        }
        false
    }

    fn operator(&mut self) -> Read<Term> {
        let ((letters, mut sense), start) = (self.operator_word().unwrap_or(("P", None)), self.advance().place);
        let mut structure = None;
        if letters == "R" && self.eat("{") {
            structure = Some(self.expression()?);
            self.expect("}")?;
            if self.is("/") {
                return refusal(self.token.place, "a ratio of two rewards is not supported");
            }
        }
        sense = sense.or_else(|| self.one_of(&SENSES));
        let threshold = match self.one_of(&THRESHOLDS) {
            Some(comparator) => Some((comparator, self.bound()?)),
            None if self.eat("=") && self.eat("?") => None,
            None => {
                let hint = "write `=?` for the value, or a threshold with `<`, `<=`, `>` or `>=`";
                return Err(self.unexpected("`=?`").hint(hint));
            }
        };
        let opening = self.token.place;
        self.expect("[")?;
        let quantity = match letters {
            "P" => QuantitySyntax::Probability(self.path()?),
            "S" | "LRA" => QuantitySyntax::Share(self.path()?),
            "T" => QuantitySyntax::Reward(EarnedSyntax::Time, self.extent()?),
            _ => QuantitySyntax::Reward(EarnedSyntax::Structure(structure), self.extent()?),
        };
        let filter = self.old_filter(threshold.is_some())?;
        self.expect("]").map_err(|error| error.related(opening, "opened here"))?;
        let values = Term::query(QuerySyntax::Operator { quantity, sense, threshold }, start.to(self.last))?;
        let Some((operator, states)) = filter else { return Ok(values) };
        Term::query(QuerySyntax::Filter { operator, values, states }, start.to(self.last))
    }

    /// The `{x=1}{max}` with which older versions of PRISM end an operator.
    fn old_filter(&mut self, is_truth: bool) -> Read<Option<(FilterOperator, Term)>> {
        if !self.eat("{") {
            return Ok(None);
        }
        let (states, mut senses) = (self.expression()?, Vec::new());
        self.expect("}")?;
        while self.eat("{") {
            senses.push(self.one_of(&SENSES).ok_or_else(|| self.unexpected("`min` or `max`"))?);
            self.expect("}")?;
        }
        let operator = match senses[..] {
            _ if is_truth => FilterOperator::ForAll,
            [] => FilterOperator::State,
            [Sense::Least] => FilterOperator::Min,
            [Sense::Greatest] => FilterOperator::Max,
            _ => FilterOperator::Range,
        };
        Ok(Some((operator, states)))
    }

    fn extent(&mut self) -> Read<ExtentSyntax> {
        if self.eat("S") || self.eat("LRA") {
            Ok(ExtentSyntax::LongRun)
        } else if self.eat("C") {
            if self.is("{") || self.is("^") {
                return refusal(self.token.place, REWARD_BOUNDS);
            }
            Ok(if self.eat("<=") { ExtentSyntax::Within(self.bound()?, false) } else { ExtentSyntax::Whole })
        } else if self.eat("I") {
            self.expect("=")?;
            Ok(ExtentSyntax::At(self.bound()?, false))
        } else if !self.eat("F") {
            Err(self.unexpected("`F`, `C`, `C<=t`, `I=t` or `S`"))
        } else if ["<", "<=", ">", ">=", "=", "[", "{", "^"].iter().any(|symbol| self.is(symbol)) {
            Err(RawDiagnostic::error(self.token.place, "the `F` of an `R` or a `T` takes no bound")
                .hint("`C<=t` is the reward up to a time"))
        } else {
            Ok(ExtentSyntax::Until(self.path()?))
        }
    }

    fn bounds(&mut self) -> Read<Box<BoundsSyntax>> {
        let (mut lower, mut upper) = (None, None);
        match self.one_of(&THRESHOLDS) {
            Some(how @ (Comparator::Less | Comparator::AtMost)) => {
                upper = Some((self.bound()?, how == Comparator::Less))
            }
            Some(how) => lower = Some((self.bound()?, how == Comparator::Greater)),
            None if self.eat("=") => {
                lower = Some((self.bound()?, false));
                upper = lower.clone();
            }
            None if self.eat("[") => {
                lower = Some((self.expression()?, false));
                self.expect(",")?;
                upper = Some((self.expression()?, false));
                self.expect("]")?;
            }
            None if self.is("{") || self.is("^") => return refusal(self.token.place, REWARD_BOUNDS),
            None => {}
        }
        Ok(Box::new(BoundsSyntax { lower, upper, count_steps: false }))
    }

    fn filter(&mut self) -> Read<QuerySyntax> {
        self.advance();
        self.expect("(")?;
        let Some(operator) = self.one_of(&FILTERS) else {
            let hint =
                "there are min, max, sum, avg, count, forall, exists, first, state, range, argmin, argmax and print";
            return Err(self.unexpected("the operator of a filter").hint(hint));
        };
        self.expect(",")?;
        let values = self.expression()?;
        let states = if self.eat(",") { self.expression()? } else { truth(true, self.token.place) };
        self.expect(")")?;
        Ok(QuerySyntax::Filter { operator, values, states })
    }
}
