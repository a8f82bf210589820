//! Splits text into tokens, reading what word processors and PDFs paste as what was meant.

use sojourn_base::automaton::Name;
use sojourn_base::text::{Place, cleaned, composed};
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TokenKind {
    Word(Name),
    Quoted(Name),
    Number,
    Symbol(&'static str),
    /// A quoted name that its line does not close.
    Unclosed,
    Unknown,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub place: Place,
    pub starts_line: bool,
}

/// Longest first, for maximal munch. Some are other languages' operators, which the parser recognises to give a hint.
const SYMBOLS: [&str; 35] = [
    "|||", "|[", "]|", "||", "|=", "!~", "<=", ">=", "==", "!=", "->", "&&", ":=", "//", "..", "|", "~", "<", ">", "=",
    "+", "-", "*", "/", "^", "(", ")", "{", "}", ",", ":", ";", ".", "'", "\\",
];

fn pasted_symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '·' | '×' | '⋅' | '∗' | '∙' => "*",
        '÷' | '⁄' | '∕' => "/",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '∼' | '˜' | '≈' => "~",
        '≁' | '≉' => "!~",
        '⫴' | '⦀' => "|||",
        '‖' | '∥' => "||",
        '→' => "->",
        _ if is_prime(c) => "'",
        _ => return None,
    })
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '′')
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{1a}')
}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || !c.is_ascii() && (is_combining_mark(c) || is_invisible(c))
}

/// Whether the lexer reads `name` back as one word, unchanged.
pub(crate) fn is_plain_name(name: &str) -> bool {
    matches!(&tokens(name, 0)[..], [Token { kind: TokenKind::Word(word), .. }, _] if **word == *name)
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn word(rest: &str) -> (TokenKind, usize) {
    let stem = length_while(rest, continues_word);
    let length = stem + length_while(&rest[stem..], is_prime);
    let written = &rest[..length];
    if written.is_ascii() {
        return (TokenKind::Word(written.into()), length);
    }
    let mut plain = String::new();
    for c in written.chars().filter(|&c| !is_invisible(c)) {
        match c {
            'ﬀ'..='ﬄ' => plain += ["ff", "fi", "fl", "ffi", "ffl"][c as usize - 'ﬀ' as usize],
            _ => plain.push(if is_prime(c) { '\'' } else { c }),
        }
    }
    let plain = composed(&plain);
    (TokenKind::Word(if plain == "τ" { "tau".into() } else { plain.into() }), length)
}

fn number(rest: &str) -> usize {
    let digits = |from: usize| from + length_while(&rest[from..], |c| c.is_ascii_digit());
    let digits_after = |from: usize, marks: &[&str]| {
        let mark = marks.iter().find(|mark| rest[from..].starts_with(**mark))?;
        Some(digits(from + mark.len())).filter(|&end| end > from + mark.len())
    };
    let whole = digits(0);
    let mantissa = digits_after(whole, &["."]).unwrap_or(whole);
    digits_after(mantissa, &["e-", "E-", "e−", "E−", "e–", "E–", "e+", "E+", "e", "E"]).unwrap_or(mantissa)
}

/// Reads a quoted name. One that opens with a straight quote must close with one, so it may contain curly quotes.
fn quoted(rest: &str, opening: char) -> (TokenKind, usize) {
    let (mut name, mut chars) = (String::new(), rest.char_indices().skip(1).peekable());
    while let Some((at, c)) = chars.next() {
        match c {
            _ if is_line_end(c) => return (TokenKind::Unclosed, at),
            '\\' => name.push(chars.next_if(|&(_, next)| matches!(next, '"' | '\\')).map_or(c, |(_, next)| next)),
            '"' | '”' | '“' if c == '"' || opening != '"' => {
                return (TokenKind::Quoted(cleaned(&name).into()), at + c.len_utf8());
            }
            _ => name.push(c),
        }
    }
    (TokenKind::Unclosed, rest.len())
}

/// The tokens of `text[from..]`, ending with [`TokenKind::End`].
pub(crate) fn tokens(text: &str, from: usize) -> Vec<Token> {
    let (mut tokens, mut at, mut starts_line) = (Vec::new(), from, true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        if c == '#' || c.is_whitespace() || is_invisible(c) {
            starts_line |= is_line_end(c);
            at += if c == '#' { length_while(rest, |c| !is_line_end(c)) } else { c.len_utf8() };
            continue;
        }
        let (kind, length) = if starts_word(c) {
            word(rest)
        } else if c.is_ascii_digit() {
            (TokenKind::Number, number(rest))
        } else if matches!(c, '"' | '“' | '”' | '„') {
            quoted(rest, c)
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
            (TokenKind::Symbol(symbol), symbol.len())
        } else {
            (pasted_symbol(c).map_or(TokenKind::Unknown, TokenKind::Symbol), c.len_utf8())
        };
        tokens.push(Token { kind, place: Place { start: at, end: at + length }, starts_line });
        (at, starts_line) = (at + length, false);
    }
    let place = tokens.last().map_or(Place { start: at, end: at }, |last| last.place.after());
    tokens.push(Token { kind: TokenKind::End, place, starts_line: true });
    tokens
}
