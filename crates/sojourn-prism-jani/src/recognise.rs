//! Tells PRISM and JANI from other texts, even while they have mistakes.

use crate::description::type_named;
use sojourn_base::text::is_stray_mark;

/// Whitespace, or a stray mark that joining files or pasting text leaves behind.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_stray_mark(c)
}

/// The text from its first character that is neither space nor comment.
pub(crate) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if !text.starts_with("//") {
            return text;
        }
        text = &text[text.find(['\n', '\r']).unwrap_or(text.len())..];
    }
}

/// The name and the value of an option line.
pub(crate) fn option_in(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.trim_start_matches(is_blank).strip_prefix("//|")?.split_once(':')?;
    Some((name.trim(), value.trim()))
}

/// The word that a text starts with, and what follows it and the space after it.
fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    (word, rest.trim_start_matches(is_blank))
}

fn starts_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// Whether an item starts with `module` and a name. A process called `module` is followed by `=` or `(` instead.
fn opens_module(item: &str) -> bool {
    let (word, rest) = first_word(item.trim_start_matches(is_blank));
    word == "module" && starts_name(rest)
}

/// Whether a text is PRISM or JANI. A text of the model language never is, even with processes called `ma` or `module`.
pub fn is_guarded(text: &str) -> bool {
    let start = after_comments(text);
    if start.starts_with('{') {
        return text.contains("\"jani-version\"") || text.contains("\"automata\"");
    }
    let (word, rest) = first_word(start);
    let (second, after_second) = first_word(rest);
    let has_type = type_named(word).is_some() && (rest.is_empty() || starts_name(rest) || rest.starts_with('/'));
    let has_typed_constant =
        word == "const" && matches!(second, "int" | "double" | "bool") && starts_name(after_second);
    let shows_it = |line: &str| {
        let before_comment = line.split(['#', '"']).next().unwrap_or_default();
        before_comment.split(';').any(opens_module) || option_in(line).is_some_and(|(name, _)| name == "model")
    };
    has_type || has_typed_constant || opens_module(start) || text.split(['\n', '\r']).any(shows_it)
}
