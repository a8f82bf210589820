//! Takes a file out of gzip, xz and tar.

use flate2::read::MultiGzDecoder;
use sojourn_base::budget::grouped;
use sojourn_base::text::{RawDiagnostic, Read};
use std::io::{self, Read as _};

/// Storm wraps tar in gzip or xz, and someone may have packed that again.
const MOST_LAYERS: usize = 4;

enum Packing {
    Gzip,
    Xz,
    Tar,
}

fn packing(bytes: &[u8]) -> Option<Packing> {
    match bytes {
        [0x1f, 0x8b, ..] => Some(Packing::Gzip),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Packing::Xz),
        _ => (bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0)).then_some(Packing::Tar),
    }
}

/// No layer may unpack to more than `max_bytes`.
pub fn unpack(mut bytes: Vec<u8>, max_bytes: usize) -> Read<Vec<u8>> {
    for _ in 0..=MOST_LAYERS {
        bytes = match packing(&bytes) {
            Some(Packing::Gzip) => drain("gzip", &mut MultiGzDecoder::new(&bytes[..]), max_bytes)?,
            Some(Packing::Xz) => unxz(&bytes, max_bytes)?,
            Some(Packing::Tar) => untar(&bytes)?,
            None => return Ok(bytes),
        };
    }
    Err(RawDiagnostic::error(None, format!("the file is packed more than {MOST_LAYERS} times over")))
}

fn unxz(packed: &[u8], max_bytes: usize) -> Read<Vec<u8>> {
    // A file says how large a dictionary it needs, and may ask for gigabytes.
    let most_kilobytes = u32::try_from(max_bytes / 1024).unwrap_or(u32::MAX);
    let reads_every_stream = true;
    drain("xz", &mut lzma_rust2::XzReader::new_mem_limit(packed, reads_every_stream, most_kilobytes), max_bytes)
}

/// Reads a decoder to its end, or fails past `max_bytes`.
fn drain(packing: &str, decoder: &mut dyn io::Read, max_bytes: usize) -> Read<Vec<u8>> {
    let mut bytes = Vec::new();
    let excess = match decoder.take(max_bytes as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length <= max_bytes => return Ok(bytes),
        Ok(_) => "the file unpacks to",
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => "unpacking the file takes",
        Err(error) => {
            let line = 1 + bytes.iter().filter(|&&byte| byte == b'\n').count();
            let message = format!("the {packing} file is damaged or cut off, at line {line} of its content: {error}");
            return Err(RawDiagnostic::error(None, message));
        }
    };
    let message = format!("{excess} more than {} MB, the limit", grouped(max_bytes as u64 / 1_000_000));
    Err(RawDiagnostic::error(None, message)
        .option_hint(Some("the limit grows with `--max-states` (`maxStates` in JavaScript)")))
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
