//! The JavaScript binding. It converts values and decides nothing.

#[cfg(feature = "library")]
mod library;
#[cfg(any(feature = "library", feature = "page"))]
mod progress;
#[cfg(feature = "unpacker")]
mod unpacker;
#[cfg(feature = "page")]
mod workbench;

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

type Js<T> = Result<Ts<T>, JsError>;

/// Plain objects all the way down, as `JSON.parse` would give them.
fn to_value(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true))?)
}

fn to_js<T: Serialize + Tsify>(value: &T) -> Js<T> {
    Ok(Ts::new_unchecked(to_value(value)?))
}
