//! What the page's worker calls. A call that the core refuses throws an error whose message says why.

use crate::convert::{Js, to_js, to_value};
use crate::progress::throttled;
use js_sys::Function;
use sojourn::{Format, Verdict};
use sojourn_exercise::{ExerciseRules, Grade};
use sojourn_playground::{
    self as playground, Claims, Figure, Findings, MeasureRequest, Opened, Outline, Patience, Posed, PropertiesView,
    Refusal, RowTopic, SceneNews, SceneView, Side, Subject, SymbolsView, Tab, ValuesView, Written,
};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = Workbench)]
pub struct JsWorkbench(playground::Workbench);

fn thrown(refusal: Refusal) -> JsError {
    JsError::new(&refusal)
}

#[wasm_bindgen(js_class = Workbench)]
impl JsWorkbench {
    #[wasm_bindgen(constructor)]
    pub fn new(progress: Function) -> JsWorkbench {
        JsWorkbench(playground::Workbench::new(throttled(Some(progress))))
    }

    pub fn open(&mut self, name: &str, bytes: Vec<u8>) -> Js<Opened> {
        to_js(&self.0.open(name, bytes))
    }

    pub fn pose(&mut self, text: &str, rules: Ts<ExerciseRules>) -> Js<Posed> {
        to_js(&self.0.pose(text, rules.to_rust()?))
    }

    pub fn grade(&self, answer: &str) -> Js<Grade> {
        to_js(&self.0.grade(answer).map_err(thrown)?)
    }

    pub fn solution(&self) -> Option<String> {
        self.0.solution()
    }

    pub fn excerpt(&self, text: &str, processes: Vec<String>, fill: Option<String>) -> Result<String, JsError> {
        let processes: Vec<&str> = processes.iter().map(String::as_str).collect();
        let excerpt = sojourn_exercise::excerpt(text, &processes, fill.as_deref());
        excerpt.ok_or_else(|| JsError::new("the process has a mistake, or is no part of the text"))
    }

    pub fn fillable(&self, text: &str, target: &str, solution: &str) -> Vec<String> {
        sojourn_exercise::fillable(text, target, solution)
    }

    pub fn outline(&mut self, text: &str, patience: Ts<Patience>) -> Js<Outline> {
        to_js(&self.0.outline(text, patience.to_rust()?))
    }

    pub fn diagnose(&mut self, subject: Ts<Subject>) -> Js<Findings> {
        to_js(&self.0.diagnose(&subject.to_rust()?))
    }

    pub fn claims(&self, text: &str) -> Js<Claims> {
        to_js(&self.0.claims(text))
    }

    pub fn scene(
        &mut self,
        subject: Ts<Subject>,
        tab: Ts<Tab>,
        #[wasm_bindgen(unchecked_param_type = "((news: SceneNews) => void) | undefined")] on_news: Option<Function>,
    ) -> Js<SceneView> {
        let tell = on_news.map(|callback| {
            move |news: SceneNews| {
                if let Ok(news) = to_value(&news) {
                    let _ = callback.call1(&JsValue::NULL, &news);
                }
            }
        });
        to_js(&self.0.scene(&subject.to_rust()?, &tab.to_rust()?, tell).map_err(thrown)?)
    }

    pub fn symbols(&mut self, subject: Ts<Subject>, verdict: Option<Ts<Verdict>>) -> Js<SymbolsView> {
        to_js(&self.0.symbols(&subject.to_rust()?, verdict.map(|verdict| verdict.to_rust()).transpose()?))
    }

    #[wasm_bindgen(js_name = withPart)]
    pub fn with_part(
        &mut self,
        subject: Ts<Subject>,
        side: Ts<Side>,
        from: &str,
        position: usize,
        local: &str,
    ) -> Result<Option<String>, JsError> {
        Ok(self.0.with_part(&subject.to_rust()?, side.to_rust()?, from, position, local))
    }

    #[wasm_bindgen(js_name = partValues, unchecked_return_type = "StateFigure[][]")]
    pub fn part_values(
        &mut self,
        subject: Ts<Subject>,
        formula: &str,
        part: usize,
        left: Vec<String>,
        right: Vec<String>,
    ) -> Result<JsValue, JsError> {
        to_value(&self.0.part_values(&subject.to_rust()?, (formula, part), &[left, right]).map_err(thrown)?)
    }

    #[wasm_bindgen(js_name = stateCalled)]
    pub fn state_called(&mut self, subject: Ts<Subject>, name: &str) -> Result<Option<String>, JsError> {
        Ok(self.0.state_called(&subject.to_rust()?, name))
    }

    pub fn partner(
        &mut self,
        subject: Ts<Subject>,
        side: Ts<Side>,
        state: &str,
        near: &str,
    ) -> Result<Option<String>, JsError> {
        Ok(self.0.partner(&subject.to_rust()?, side.to_rust()?, state, near))
    }

    #[wasm_bindgen(unchecked_return_type = "Plotted | undefined")]
    pub fn measure(
        &mut self,
        subject: Ts<Subject>,
        request: Ts<MeasureRequest>,
        #[wasm_bindgen(unchecked_param_type = "(values: ValuesView) => void")] on_values: Function,
    ) -> Result<JsValue, JsError> {
        let tell = |values: &ValuesView| {
            if let Ok(values) = to_value(values) {
                let _ = on_values.call1(&JsValue::NULL, &values);
            }
        };
        to_value(&self.0.measure(&subject.to_rust()?, &request.to_rust()?, tell).map_err(thrown)?)
    }

    pub fn properties(&mut self, subject: Ts<Subject>, request: Ts<MeasureRequest>) -> Js<PropertiesView> {
        to_js(&self.0.properties(&subject.to_rust()?, &request.to_rust()?).map_err(thrown)?)
    }

    #[wasm_bindgen(js_name = eachState, unchecked_return_type = "StateFigure[][]")]
    pub fn each_state(
        &mut self,
        subject: Ts<Subject>,
        request: Ts<MeasureRequest>,
        topic: Option<Ts<RowTopic>>,
    ) -> Result<JsValue, JsError> {
        let topic = topic.map(|topic| topic.to_rust()).transpose()?;
        to_value(&self.0.each_state(&subject.to_rust()?, &request.to_rust()?, topic.as_ref()).map_err(thrown)?)
    }

    #[wasm_bindgen(unchecked_return_type = "([number, number] | undefined)[]")]
    pub fn point(
        &mut self,
        subject: Ts<Subject>,
        request: Ts<MeasureRequest>,
        topic: Ts<RowTopic>,
    ) -> Result<JsValue, JsError> {
        to_value(&self.0.point(&subject.to_rust()?, &request.to_rust()?, &topic.to_rust()?))
    }

    pub fn write(&mut self, subject: Ts<Subject>, side: Ts<Side>, format: Ts<Format>, is_reduced: bool) -> Js<Written> {
        to_js(&self.0.write(&subject.to_rust()?, side.to_rust()?, format.to_rust()?, is_reduced))
    }

    pub fn dot(&self, figure: Ts<Figure>) -> Result<String, JsError> {
        Ok(playground::write::dot(&figure.to_rust()?))
    }

    pub fn tikz(&self, pieces: Vec<String>) -> String {
        playground::write::tikz_around(&pieces)
    }
}
