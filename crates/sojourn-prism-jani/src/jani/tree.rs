//! JSON as a flat list of values. JANI writes `a ∨ b ∨ …` with a level for each operator, so nothing here may recurse.

use crate::Read;
use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};
use sojourn_base::text::{Place, RawDiagnostic};
use std::borrow::Cow;

pub(super) enum JsonValue<'t> {
    Null,
    Truth(bool),
    /// Its spelling.
    Number(&'t str),
    Text(Cow<'t, str>),
    Array,
    /// Its children are names and values in turn.
    Object,
}

/// A value in a pre-order list: its descendants follow it.
pub(super) struct JsonNode<'t> {
    pub value: JsonValue<'t>,
    pub place: Place,
    /// How many nodes lie inside it.
    pub inner: usize,
}

/// What may come next.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Value,
    Name,
    Colon,
    Comma,
}

/// Parses JSON at offset `start`. A trailing comma is accepted, but a missing one is not: it may hide a lost line.
pub(super) fn nodes(text: &str, start: usize) -> Read<Vec<JsonNode<'_>>> {
    let broken = |at: usize, cause: &str| {
        let at = (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let place = Place { start: start + at, end: start + at + text[at..].chars().next().map_or(0, char::len_utf8) };
        let error = RawDiagnostic::error(place, format!("the JSON is broken here: {cause}"));
        if !text.ends_with('}') || cause.starts_with("unterminated") {
            error.hint("is the file cut off?")
        } else {
            error
        }
    };
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    let (mut nodes, mut open, mut next) = (Vec::<JsonNode>::new(), Vec::<usize>::new(), Next::Value);
    while let Some(token) =
        scanner.scan().map_err(|it| broken(it.range().start, &it.kind().to_string().to_lowercase()))?
    {
        let place = Place { start: start + scanner.token_start(), end: start + scanner.token_end() };
        let in_object = open.last().map(|&at| matches!(nodes[at].value, JsonValue::Object));
        let mut add = |value| nodes.push(JsonNode { value, place, inner: 0 });
        next = match (token, next, in_object) {
            (Token::CommentLine(_) | Token::CommentBlock(_), ..) => next,
            (Token::Colon, Next::Colon, _) | (Token::Comma, Next::Comma, Some(false)) => Next::Value,
            (Token::Comma, Next::Comma, Some(true)) => Next::Name,
            (Token::String(name), Next::Name, _) => {
                add(JsonValue::Text(name));
                Next::Colon
            }
            (Token::Word(name), Next::Name, _) => {
                add(JsonValue::Text(name.into()));
                Next::Colon
            }
            (Token::CloseBrace, Next::Name | Next::Comma, Some(true))
            | (Token::CloseBracket, Next::Value | Next::Comma, Some(false)) => {
                let at = open.pop().expect("one is open");
                (nodes[at].inner, nodes[at].place.end) = (nodes.len() - at - 1, place.end);
                Next::Comma
            }
            (token, Next::Value, _) => {
                let (value, next) = value_of(token).ok_or_else(|| broken(scanner.token_start(), "expected a value"))?;
                add(value);
                open.extend((next != Next::Comma).then_some(nodes.len() - 1));
                next
            }
            (_, Next::Name, _) => return Err(broken(scanner.token_start(), "expected a name in double quotes")),
            (_, Next::Colon, _) => return Err(broken(scanner.token_start(), "expected a colon")),
            (_, Next::Comma, Some(_)) => return Err(broken(scanner.token_start(), "expected a comma")),
            (_, Next::Comma, None) => return Err(broken(scanner.token_start(), "the model has ended before this")),
        };
    }
    match open.last() {
        Some(&at) => Err(broken(nodes[at].place.start - start, "unterminated bracket")),
        None if nodes.is_empty() => Err(RawDiagnostic::error(Place { start, end: start }, "the model is empty")),
        None => Ok(nodes),
    }
}

/// The value that a token starts, and what follows the token.
fn value_of(token: Token) -> Option<(JsonValue, Next)> {
    Some(match token {
        Token::OpenBrace => (JsonValue::Object, Next::Name),
        Token::OpenBracket => (JsonValue::Array, Next::Value),
        Token::String(text) => (JsonValue::Text(text), Next::Comma),
        Token::Number(spelling) => (JsonValue::Number(spelling), Next::Comma),
        Token::Boolean(truth) => (JsonValue::Truth(truth), Next::Comma),
        Token::Null => (JsonValue::Null, Next::Comma),
        _ => return None,
    })
}
