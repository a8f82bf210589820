//! From bytes to text: out of gzip and tar, and from whichever encoding an editor saved.

use super::Read;
use crate::budget::grouped;
use crate::text::RawDiagnostic;
use flate2::read::MultiGzDecoder;
use std::io::Read as _;
use yore::code_pages::CP1252;

/// Storm wraps tar in gzip, and someone may have packed that again.
const MOST_LAYERS: usize = 4;

/// No layer may unpack to more than `max_bytes`.
pub(crate) fn decode(mut bytes: Vec<u8>, max_bytes: usize) -> Read<String> {
    for _ in 0..=MOST_LAYERS {
        bytes = match bytes[..] {
            [0x1f, 0x8b, ..] => gunzip(&bytes, max_bytes)?,
            _ if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) => untar(&bytes)?,
            _ => return text(bytes),
        };
    }
    Err(RawDiagnostic::error(None, format!("the file is packed more than {MOST_LAYERS} times over")))
}

fn gunzip(packed: &[u8], max_bytes: usize) -> Read<Vec<u8>> {
    let mut bytes = Vec::new();
    if let Err(error) = MultiGzDecoder::new(packed).take(max_bytes as u64 + 1).read_to_end(&mut bytes) {
        let line = 1 + bytes.iter().filter(|&&byte| byte == b'\n').count();
        return Err(RawDiagnostic::error(
            None,
            format!("the gzip file is damaged or cut off, at line {line} of its content: {error}"),
        ));
    }
    if bytes.len() > max_bytes {
        let message = format!("the file unpacks to more than {} MB, the limit", grouped(max_bytes as u64 / 1_000_000));
        return Err(RawDiagnostic::error(None, message)
            .option_hint(Some("the limit grows with `--max-states` (`maxStates` in JavaScript)")));
    }
    Ok(bytes)
}

fn untar(packed: &[u8]) -> Read<Vec<u8>> {
    let damaged = |why: &dyn std::fmt::Display| {
        RawDiagnostic::error(None, format!("the tar archive is damaged or cut off: {why}"))
    };
    let mut files = Vec::new();
    for entry in tar::Archive::new(packed).entries().map_err(|error| damaged(&error))? {
        let entry = entry.map_err(|error| damaged(&error))?;
        let is_hidden =
            entry.path_bytes().rsplit(|&byte| byte == b'/').next().is_some_and(|name| name.starts_with(b"."));
        if entry.header().entry_type().is_file() && !is_hidden {
            let content = packed
                .get(entry.raw_file_position() as usize..)
                .and_then(|rest| rest.get(..entry.size().try_into().ok()?));
            files.push(content.ok_or_else(|| damaged(&"a file ends early"))?);
        }
    }
    match files[..] {
        [only] => Ok(only.to_vec()),
        _ => Err(RawDiagnostic::error(None, format!("the tar archive holds {} files, not one", files.len()))
            .hint("unpack it, and pick one")),
    }
}

fn text(bytes: Vec<u8>) -> Read<String> {
    // Without a byte-order mark, a wide encoding shows in the zero bytes of the first characters.
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf_32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf_32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] | [_, _, 1..=255, 0, _, 0, ..] => utf_16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] | [_, _, 0, 1..=255, 0, ..] => utf_16(&bytes, u16::from_be_bytes),
        _ => Some(String::from_utf8(bytes).unwrap_or_else(|error| windows_1252(error.as_bytes()))),
    };
    let mut text = text.filter(|text| !text.contains('\0')).ok_or_else(|| {
        RawDiagnostic::error(None, "this is not a text file, or its encoding is damaged")
            .hint("the formats are .soj, .drn, .ma and .aut, also inside gzip or tar")
    })?;
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if let Some(at) = text.match_indices("\u{1b}[").map(|(at, _)| at).find(|&at| at == 0 || text[..at].ends_with('\n'))
    {
        let message = format!("line {} has a terminal's colour codes", 1 + text[..at].matches('\n').count());
        return Err(RawDiagnostic::error(None, message).hint("save the text without colours"));
    }
    Ok(text)
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

/// What is not UTF-8 is taken for the code page of Western Windows, even after UTF-8's byte-order mark.
fn windows_1252(bytes: &[u8]) -> String {
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    CP1252.decode(unmarked).into_owned()
}
