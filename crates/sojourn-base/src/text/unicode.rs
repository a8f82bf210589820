//! Unicode normalisation, so that an accent is the same however it was typed.

use unicode_normalization::UnicodeNormalization;

/// The composed form (NFC).
pub fn composed(text: &str) -> String {
    if text.is_ascii() { text.into() } else { text.nfc().collect() }
}

/// A name as it is meant: composed, and with a plain space for each no-break or other fancy one.
pub fn cleaned(name: &str) -> String {
    composed(name).replace(|c: char| c.is_whitespace() && !c.is_ascii(), " ")
}

/// The decomposed form (NFD).
pub fn decomposed(text: &str) -> String {
    text.nfd().collect()
}

/// What joining files or pasting text leaves behind: a byte-order mark, a space of no width, DOS's end of file.
pub fn is_stray_mark(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}
