//! What the page loads once a reader asks for measures.

use crate::progress::throttled;
use crate::to_json_value;
use js_sys::Function;
use sojourn::playground::{self, MeasureRequest, ValuesView};
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// A refusal is thrown as an error whose message says why.
#[wasm_bindgen(js_name = measureParcels, unchecked_return_type = "Plotted | null")]
pub fn measure_parcels(
    request: Ts<MeasureRequest>,
    #[wasm_bindgen(unchecked_param_type = "(values: ValuesView) => void")] on_values: Function,
    progress: Function,
) -> Result<JsValue, JsError> {
    let tell = |values: &ValuesView| {
        if let Ok(values) = to_json_value(values) {
            let _ = on_values.call1(&JsValue::NULL, &values);
        }
    };
    let plot = playground::measure(&request.to_rust()?, tell, throttled(Some(progress)));
    to_json_value(&plot.map_err(|refusal| JsError::new(&refusal))?)
}
