//! From bytes to text.

use encoding::DecoderTrap;
use encoding::all::WINDOWS_1252;
use sojourn_base::text::{RawDiagnostic, Read};

/// Reads UTF-8, Windows-1252, and UTF-16 with a byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Read<String> {
    let text = String::from_utf8(bytes)
        .or_else(|other| encoding::decode(other.as_bytes(), DecoderTrap::Strict, WINDOWS_1252).0);
    let Some(mut text) = text.ok().filter(|text| !text.contains('\0')) else {
        let message =
            "this is not a text file, or its encoding is damaged, UTF-32, or UTF-16 without a byte-order mark";
        return Err(RawDiagnostic::error(None, message).hint(
            "save it as UTF-8; the formats are .soj, PRISM, JANI, .drn, .ma and .aut, also inside gzip, xz or tar",
        ));
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if let Some(at) = text.match_indices("\u{1b}[").map(|(at, _)| at).find(|&at| at == 0 || text[..at].ends_with('\n'))
    {
        let message = format!("line {} has a terminal's colour codes", 1 + text[..at].matches('\n').count());
        return Err(RawDiagnostic::error(None, message).hint("save the text without colours"));
    }
    Ok(text)
}
