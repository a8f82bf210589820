//! The link that opens a file in the playground. `www/src/share/link.ts` reads it, and docs/formats.md has its format.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::write::DeflateEncoder;
use serde_json::{Value, json};
use std::io::Write;

/// The page unpacks no more than this.
const MOST_BYTES: usize = 8_000_000;
/// Mail and chat programs may cut off a longer link.
pub const LONGEST_LINK: usize = 32_000;

/// The address of a playground, without what follows its path.
pub fn site(address: &str) -> Result<String, &'static str> {
    let is_whole =
        ["https://", "http://"].iter().any(|scheme| address.strip_prefix(scheme).is_some_and(|it| !it.is_empty()));
    let bare = address.split(['#', '?']).next().filter(|_| is_whole);
    bare.map(|bare| bare.replace(' ', "%20"))
        .ok_or("expected the address of a playground, such as https://example.org/sojourn/")
}

/// The view of a text in the editor, or of an exercise.
pub fn view_of_text(text: &str) -> Value {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if sojourn_exercise::is_exercise(&text) {
        json!({ "text": text, "exercise": true })
    } else {
        json!({ "text": text })
    }
}

/// The view of another tool's model, which travels as its bytes.
pub fn view_of_file(name: &str, bytes: &[u8]) -> Value {
    let bytes: String = bytes.iter().copied().map(char::from).collect();
    json!({ "text": "", "pair": [name, name], "alone": true, "files": [{ "name": name, "bytes": bytes }] })
}

pub fn link(site: &str, view: &Value) -> Result<String, String> {
    let view = view.to_string();
    // FNV-1a over UTF-16 units.
    let sum =
        view.encode_utf16().fold(0x811c_9dc5_u32, |hash, unit| (hash ^ u32::from(unit)).wrapping_mul(0x0100_0193));
    let json = format!(r#"{{"view":{view},"sum":{sum}}}"#);
    if json.len() > MOST_BYTES {
        return Err(format!("the file is longer than {} MB, the limit for a link", MOST_BYTES / 1_000_000));
    }
    let mut packer = DeflateEncoder::new(Vec::new(), Compression::default());
    let packed = packer.write_all(json.as_bytes()).and_then(|()| packer.finish()).map_err(|error| error.to_string())?;
    Ok(format!("{site}#v2.{}", URL_SAFE_NO_PAD.encode(packed)))
}
