//! What the page loads once it meets a packed file.

use crate::{Js, to_js};
use serde::Serialize;
use sojourn::{Diagnostic, playground};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
pub struct Unpacked {
    /// Absent after an error.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Uint8Array<ArrayBuffer> | undefined")]
    bytes: JsValue,
    diagnostics: Vec<Diagnostic>,
}

#[wasm_bindgen]
pub fn unpack(name: &str, bytes: Vec<u8>) -> Js<Unpacked> {
    to_js(&match playground::unpack(name, bytes) {
        Ok(bytes) => Unpacked { bytes: js_sys::Uint8Array::from(&bytes[..]).into(), diagnostics: Vec::new() },
        Err(diagnostics) => Unpacked { bytes: JsValue::UNDEFINED, diagnostics },
    })
}
