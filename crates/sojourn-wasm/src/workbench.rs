//! What the page's worker calls. A question that has no answer throws an error whose message says why.

use crate::progress::throttled;
use crate::{Js, to_js, to_value};
use js_sys::Function;
use sojourn::Format;
use sojourn::playground::{
    self, Analysis, Answer, Figure, Opened, Overview, Picture, ReductionView, Selection, Side, Subject, Window, Written,
};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Workbench(playground::Workbench);

fn answered<T>(answer: Answer<T>) -> Result<T, JsError> {
    answer.map_err(|why| JsError::new(&why))
}

#[wasm_bindgen]
impl Workbench {
    #[wasm_bindgen(constructor)]
    pub fn new(progress: Function) -> Workbench {
        Workbench(playground::Workbench::new(throttled(Some(progress))))
    }

    pub fn open(&mut self, name: &str, bytes: Vec<u8>) -> Js<Opened> {
        to_js(&self.0.open(name, bytes))
    }

    pub fn analyse(&mut self, text: &str, patient: bool) -> Js<Analysis> {
        to_js(&self.0.analyse(text, patient))
    }

    #[wasm_bindgen(unchecked_return_type = "Comparison[]")]
    pub fn verdicts(&mut self, subject: Ts<Subject>) -> Result<JsValue, JsError> {
        to_value(&answered(self.0.verdicts(&subject.to_rust()?))?)
    }

    pub fn overview(&mut self, subject: Ts<Subject>) -> Js<Overview> {
        to_js(&answered(self.0.overview(&subject.to_rust()?))?)
    }

    pub fn picture(&mut self, subject: Ts<Subject>, window: Ts<Window>) -> Js<Picture> {
        to_js(&answered(self.0.picture(&subject.to_rust()?, &window.to_rust()?))?)
    }

    pub fn partner(
        &mut self,
        subject: Ts<Subject>,
        side: Ts<Side>,
        state: &str,
        near: &str,
    ) -> Result<Option<String>, JsError> {
        answered(self.0.partner(&subject.to_rust()?, side.to_rust()?, state, near))
    }

    #[wasm_bindgen(unchecked_return_type = "Inspection | undefined")]
    pub fn inspect(&mut self, subject: Ts<Subject>, selection: Ts<Selection>) -> Result<JsValue, JsError> {
        to_value(&answered(self.0.inspect(&subject.to_rust()?, &selection.to_rust()?))?)
    }

    pub fn minimize(&mut self, subject: Ts<Subject>, side: Ts<Side>, name: &str) -> Js<ReductionView> {
        to_js(&answered(self.0.minimize(&subject.to_rust()?, side.to_rust()?, name))?)
    }

    pub fn write(&mut self, subject: Ts<Subject>, side: Ts<Side>, format: Ts<Format>) -> Js<Written> {
        to_js(&self.0.write(&subject.to_rust()?, side.to_rust()?, format.to_rust()?))
    }

    pub fn draw(&self, figure: Ts<Figure>, format: Ts<Format>) -> Result<String, JsError> {
        answered(playground::draw(&figure.to_rust()?, format.to_rust()?))
    }
}
