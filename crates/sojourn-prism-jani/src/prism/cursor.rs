//! The tokens of a text, and a position among them.

use crate::Read;
use crate::recognise::after_comments;
use crate::term::Identifier;
use sojourn_base::text::{Place, RawDiagnostic, cleaned, quoted};

/// Longest first, for maximal munch.
const SYMBOLS: [&str; 30] = [
    "<=>", "=>", "->", "<=", ">=", "!=", "..", "<", ">", "=", "!", "&", "|", "+", "-", "*", "/", "^", "%", "?", ":",
    ";", ",", "'", "(", ")", "[", "]", "{", "}",
];

/// Operators as a word processor or a PDF pastes them, each with what it stands for.
const PASTED: [(&str, &str); 12] = [
    ("−>", "->"),
    ("–>", "->"),
    ("’", "'"),
    ("′", "'"),
    ("−", "-"),
    ("–", "-"),
    ("→", "->"),
    ("⇒", "=>"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("×", "*"),
];

const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The words that give a text its structure. PRISM reserves more, such as `P` and `min`, but they do no harm as names.
pub(crate) fn is_reserved(word: &str) -> bool {
    matches!(
        word,
        "const"
            | "formula"
            | "global"
            | "module"
            | "endmodule"
            | "init"
            | "endinit"
            | "rewards"
            | "endrewards"
            | "true"
            | "false"
    )
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PrismTokenKind {
    Word,
    Number,
    Quoted,
    Symbol(&'static str),
    /// A character that starts no token.
    Stray,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct PrismToken<'t> {
    pub kind: PrismTokenKind,
    pub text: &'t str,
    pub place: Place,
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// In `0..5` the dots are no part of a number.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + length_while(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end = digits(end + 1);
    }
    if let Some(rest) = text[end..].strip_prefix(['e', 'E']) {
        let start = end + 1 + usize::from(rest.starts_with(['+', '-']));
        if digits(start) > start {
            end = digits(start);
        }
    }
    end
}

fn first_token(text: &str) -> (PrismTokenKind, usize) {
    let Some(first) = text.chars().next() else { return (PrismTokenKind::End, 0) };
    let rest = &text[first.len_utf8()..];
    if first.is_alphabetic() || first == '_' {
        (
            PrismTokenKind::Word,
            length_while(text, |c| c.is_alphanumeric() || c == '_' || ('\u{300}'..'\u{370}').contains(&c)),
        )
    } else if first.is_ascii_digit() || first == '.' && rest.starts_with(|c: char| c.is_ascii_digit()) {
        (PrismTokenKind::Number, number_length(text))
    } else if let Some(symbol) = SYMBOLS.iter().find(|&symbol| text.starts_with(symbol)) {
        (PrismTokenKind::Symbol(symbol), symbol.len())
    } else if let Some((pasted, symbol)) = PASTED.iter().find(|(pasted, _)| text.starts_with(pasted)) {
        (PrismTokenKind::Symbol(symbol), pasted.len())
    } else if QUOTES.contains(&first)
        && let Some(after) =
            rest[length_while(rest, |c| !QUOTES.contains(&c) && !c.is_control())..].strip_prefix(QUOTES)
    {
        (PrismTokenKind::Quoted, text.len() - after.len())
    } else {
        (PrismTokenKind::Stray, first.len_utf8())
    }
}

/// Which expressions are being read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Model,
    /// Those of a property, which has more operators.
    Property,
    /// A bound or a threshold. The bracket in `F<=T (x=1)` or `P>p[F x=1]` is no part of it.
    Bound,
}

#[derive(Clone)]
pub(super) struct Cursor<'t> {
    pub token: PrismToken<'t>,
    /// The place of the token just read.
    pub last: Place,
    /// Whether a line ends between that and the current token.
    pub starts_line: bool,
    /// How many expressions are open.
    pub depth: usize,
    /// The first chained `^` and the first chained `=>`, such as the second `^` of `a ^ b ^ c`.
    pub chains: [Option<PrismToken<'t>>; 2],
    /// Whether such chains associate to the left, as in Storm.
    pub groups_left: bool,
    pub dialect: Dialect,
    /// What follows the token.
    rest: &'t str,
}

impl<'t> Cursor<'t> {
    /// `start` is the offset of `text` in the whole file.
    pub fn new(text: &'t str, start: usize) -> Cursor<'t> {
        let place = Place { start, end: start };
        let mut cursor = Cursor {
            token: PrismToken { kind: PrismTokenKind::End, text: "", place },
            last: place,
            starts_line: false,
            depth: 0,
            chains: [None; 2],
            groups_left: false,
            dialect: Dialect::Model,
            rest: text,
        };
        cursor.advance();
        cursor
    }

    /// Consumes the current token, and gives it.
    pub fn advance(&mut self) -> PrismToken<'t> {
        let (passed, text) = (self.token, after_comments(self.rest));
        let (kind, length) = first_token(text);
        let start = passed.place.end + if kind == PrismTokenKind::End { 0 } else { self.rest.len() - text.len() };
        self.token = PrismToken { kind, text: &text[..length], place: Place { start, end: start + length } };
        self.starts_line = self.rest[..self.rest.len() - text.len()].contains(['\n', '\r']);
        (self.last, self.rest) = (passed.place, &text[length..]);
        passed
    }

    pub fn peek(&self, ahead: usize) -> PrismToken<'t> {
        let mut copy = self.clone();
        for _ in 0..ahead {
            copy.advance();
        }
        copy.token
    }

    /// Whether this operator or word comes next.
    pub fn is(&self, wanted: &str) -> bool {
        self.token.is(wanted)
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        self.is(wanted).then(|| self.advance()).is_some()
    }

    pub fn expect(&mut self, wanted: &str) -> Read<()> {
        if self.eat(wanted) {
            return Ok(());
        }
        // A missing `;` is reported at the end of its item, not at the next token, which may be lines later.
        if wanted == ";"
            && matches!(self.token.kind, PrismTokenKind::Word | PrismTokenKind::End | PrismTokenKind::Symbol("[" | "<"))
        {
            let message = format!("expected `;` after this, but found {}", self.token.described());
            return Err(RawDiagnostic::error(self.last, message).fix(self.last.after(), ";"));
        }
        Err(self.unexpected(&format!("`{wanted}`")))
    }

    pub fn name(&mut self, wanted: &str) -> Read<Identifier> {
        if self.token.kind != PrismTokenKind::Word || is_reserved(self.token.text) {
            return Err(self.unexpected(wanted));
        }
        Ok(self.advance().word())
    }

    pub fn unexpected(&self, wanted: &str) -> RawDiagnostic {
        let PrismToken { kind, text, place } = self.token;
        let place = if kind == PrismTokenKind::End { self.last } else { place };
        let error = RawDiagnostic::error(place, format!("expected {wanted}, but found {}", self.token.described()));
        match (text, self.rest.chars().next()) {
            ("#" | "%", _) | ("/", Some('*')) => error.hint("a comment starts with `//` in PRISM's language"),
            ("=", Some('?')) if self.dialect != Dialect::Model => {
                error.hint("`=?` follows one of `P`, `S`, `R` and `T`, perhaps with `min` or `max`")
            }
            ("'", _) if self.dialect != Dialect::Model => error.hint("a label stands in double quotes"),
            ("=" | "&" | "|", _) if self.last.end == place.start => {
                error.hint("PRISM's language writes `=`, `&` and `|` only once")
            }
            _ => error,
        }
    }
}

impl PrismToken<'_> {
    pub fn is(&self, wanted: &str) -> bool {
        match self.kind {
            PrismTokenKind::Symbol(symbol) => symbol == wanted,
            kind => kind == PrismTokenKind::Word && self.text == wanted,
        }
    }

    /// The token as an identifier, without any quotes.
    pub fn word(&self) -> Identifier {
        Identifier { name: cleaned(self.text.trim_matches(QUOTES)).into(), place: self.place }
    }

    fn described(&self) -> String {
        if self.kind == PrismTokenKind::End { "the end of the text".into() } else { quoted(self.text) }
    }
}
