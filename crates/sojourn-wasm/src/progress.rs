//! Passes progress on to JavaScript, a few times a second.

use js_sys::{Function, Reflect};
use std::cell::Cell;
use wasm_bindgen::prelude::*;
use web_sys::Performance;

const MILLISECONDS_BETWEEN_CALLS: f64 = 100.0;

/// The work stops if the callback returns `false` or throws.
pub fn throttled(callback: Option<Function>) -> impl Fn(u64) -> bool {
    // A window, a worker and Node all have this clock, each on a global object of its own type.
    let clock = Reflect::get(&js_sys::global(), &"performance".into()).ok().filter(JsValue::is_object);
    let clock: Option<Performance> = clock.map(JsCast::unchecked_into);
    let last_call = Cell::new(f64::NEG_INFINITY);
    move |steps| {
        let (Some(callback), Some(now)) = (&callback, clock.as_ref().map(Performance::now)) else { return true };
        if now - last_call.get() < MILLISECONDS_BETWEEN_CALLS {
            return true;
        }
        last_call.set(now);
        callback.call1(&JsValue::NULL, &(steps as f64).into()).is_ok_and(|reply| reply != JsValue::FALSE)
    }
}
