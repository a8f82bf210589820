//! Unicode normalisation, so that an accent is the same however it was typed.
//!
//! The binding borrows it from JavaScript, which spares the wasm the tables.

/// The composed form (NFC).
pub(crate) fn composed(text: &str) -> String {
    if text.is_ascii() { text.into() } else { normalised(text, true) }
}

/// A name as it is meant: composed, and with a plain space for each no-break or other fancy one.
pub(crate) fn cleaned(name: &str) -> String {
    composed(name).replace(|c: char| c.is_whitespace() && !c.is_ascii(), " ")
}

/// The decomposed form (NFD).
pub(crate) fn decomposed(text: &str) -> String {
    normalised(text, false)
}

#[cfg(all(feature = "binding", target_family = "wasm"))]
fn normalised(text: &str, compose: bool) -> String {
    js_sys::JsString::from(text).normalize(if compose { "NFC" } else { "NFD" }).into()
}

#[cfg(not(all(feature = "binding", target_family = "wasm")))]
fn normalised(text: &str, compose: bool) -> String {
    use unicode_normalization::UnicodeNormalization;
    if compose { text.nfc().collect() } else { text.nfd().collect() }
}
