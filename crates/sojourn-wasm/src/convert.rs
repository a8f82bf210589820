//! From Rust values to JavaScript values.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

pub type Js<T> = Result<Ts<T>, JsError>;

/// Plain objects all the way down, as `JSON.parse` would give them.
pub fn to_value(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true))?)
}

/// As [`to_js`], but a value of a measure that is `null` in JSON stays so.
pub fn to_json_js<T: Serialize + Tsify>(value: &T) -> Js<T> {
    Ok(Ts::new_unchecked(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?))
}

pub fn to_js<T: Serialize + Tsify>(value: &T) -> Js<T> {
    Ok(Ts::new_unchecked(to_value(value)?))
}
