//! Reading inputs, and writing an output whole or not at all.

use same_file::Handle;
use sojourn::Format;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// No model within the limits is longer, and an endless input such as `/dev/zero` must not fill the memory.
pub const MAX_BYTES: u64 = 1_000_000_000;

/// Whether it stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_stream(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn read(path: &Path, most_bytes: u64) -> Result<Vec<u8>, String> {
    let too_long = || format!("{} is longer than {} MB, the limit", name(path), most_bytes / 1_000_000);
    let mut bytes = Vec::new();
    let read = if is_stream(path) {
        io::stdin().take(most_bytes + 1).read_to_end(&mut bytes)
    } else if path.metadata().is_ok_and(|file| file.len() > most_bytes) {
        return Err(too_long());
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most_bytes + 1).read_to_end(&mut bytes))
    };
    match read {
        Ok(length) if length as u64 > most_bytes => Err(too_long()),
        Ok(_) => Ok(bytes),
        Err(error) => Err(format!("cannot read {}: {error}", name(path))),
    }
}

/// What a plain file is, by whatever name or link it is reached. `-` is standard output.
pub fn identity(path: &Path) -> Option<Handle> {
    // Opening a pipe might never end.
    if is_stream(path) { Handle::stdout().ok() } else { path.is_file().then(|| Handle::from_path(path).ok())? }
}

/// Refuses an output that cannot be written, or that is one of the inputs.
pub fn check_output<'p>(output: &Path, inputs: impl IntoIterator<Item = &'p Path>) -> Result<(), String> {
    if is_stream(output) {
        return Ok(());
    } else if !folder_of(output).is_dir() {
        return Err(format!("cannot write {}: there is no folder {}", output.display(), folder_of(output).display()));
    }
    let Some(written) = identity(output) else { return Ok(()) };
    for input in inputs {
        let read = if is_stream(input) { Handle::stdin().ok() } else { identity(input) };
        if read.as_ref() == Some(&written) {
            let also = if input == output { "an input".into() } else { format!("the same file as {}", name(input)) };
            return Err(format!("{} is {also}, and writing would replace it; name another output", output.display()));
        }
    }
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Splits `file.soj:Process`. A file whose own name has a colon stays whole.
pub fn split_model(argument: &Path) -> (PathBuf, Option<String>) {
    let text = argument.to_string_lossy();
    if let Some(process) = text.strip_prefix(" -:") {
        return ("-".into(), Some(process.into()));
    }
    let mut splits =
        text.match_indices(':').map(|(at, _)| (&text[..at], &text[at + 1..])).filter(|_| !argument.exists());
    let existing = splits.clone().find(|(file, _)| Path::new(file).exists());
    match existing.or_else(|| splits.find(|(file, _)| file.ends_with(".soj"))) {
        Some((file, process)) => (file.into(), Some(process.into())),
        None => (argument.into(), None),
    }
}

pub fn format_of(path: &Path) -> Result<Format, String> {
    let format = path.extension().and_then(|extension| Format::from_extension(&extension.to_string_lossy()));
    format.ok_or_else(|| {
        format!(
            "the extension of {} picks no format: use .soj, .jani, .prism, .drn, .aut, .dot, .tex or .json",
            path.display()
        )
    })
}

pub fn write(path: &Path, text: &str) -> Result<(), String> {
    let attempt = || {
        // A device or a pipe must stay what it is.
        if path.exists() && !path.is_file() {
            return std::fs::write(path, text);
        }
        // Writing through a link keeps the link, and an existing file keeps its permissions.
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let mut file =
            tempfile::Builder::new().make_in(folder_of(&path), |temporary| std::fs::File::create_new(temporary))?;
        if let Ok(existing) = path.metadata() {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.write_all(text.as_bytes())?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|error: io::Error| format!("cannot write {}: {}", path.display(), error.kind()))
}
