//! The JavaScript binding. It converts values and decides nothing.

mod convert;
mod library;
mod progress;
mod workbench;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
