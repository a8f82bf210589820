//! The pair on show with parameters in place of its constants. It is built apart from the numeric pair, and may have
//! more states. Its rational functions are compared by their values at the text's valuation.

use crate::models::{Loaded, Refusal, page_run};
use crate::scene::{Quantities, SceneView, ShownPair, Tab};
use sojourn::{Comparison, Model, Run, Source};
use sojourn_base::automaton::StateLabels;
use sojourn_base::budget::{Meter, allowance};
use sojourn_base::question::{Relation, Side};
use sojourn_language::Hiding;
use sojourn_parametric::Family;
use sojourn_relations::decide;

pub(crate) struct SymbolicPair {
    pub pair: ShownPair,
    /// The verdict for general values, under the relation that was last asked for.
    result: Option<Comparison>,
}

impl SymbolicPair {
    /// `None` if no constant can be a parameter, if state labels are facts, or if building takes too long.
    pub fn new(numeric: &ShownPair, progress: &dyn Fn(u64) -> bool) -> Option<SymbolicPair> {
        if numeric.models().iter().any(|model| model.network.state_labels == StateLabels::Facts) {
            return None;
        }
        let build = |meter: &mut Meter| {
            let origins = numeric.models().map(Model::origin);
            let (family, general) = Family::of_constants(origins, Hiding::Now, None, meter).ok()?;
            let side = |side: Side| {
                let model = Model::new(numeric.titles[side].clone(), general.sides[side].clone());
                Loaded { is_symbolic: true, ..Loaded::new(model, numeric.sides[side].is_of_text, meter) }
            };
            (!family.names.is_empty()).then(|| ShownPair::new(Side::BOTH.map(side)))
        };
        Some(SymbolicPair { pair: patiently(progress, |run| build(&mut run.meter))?, result: None })
    }

    /// `numeric` is the verdict at the values of the text, if the tab needs it. `None` if the work takes too long.
    pub fn scene(
        &mut self,
        tab: &Tab,
        relation: Relation,
        numeric: Option<&Comparison>,
        source: &Source,
        progress: &dyn Fn(u64) -> bool,
    ) -> Option<Result<SceneView, Refusal>> {
        patiently(progress, |run| {
            let result = match numeric {
                Some(numeric) if numeric.verdict.claim().is_some() => Some(self.result(relation, &mut run.meter)?),
                _ => numeric.cloned(),
            };
            let differs = result.as_ref().map(|it| it.verdict) != numeric.map(|it| it.verdict);
            self.pair.has_formula = !differs;
            let view = self.pair.scene(tab, relation, result.as_ref(), source, run);
            let quantities = match self.pair.evidence.has_coincidence() {
                _ if differs => Quantities::Differing,
                true => Quantities::Coinciding,
                false => Quantities::Symbols,
            };
            Some(view.map(|view| view.with(quantities)))
        })
    }

    /// As [`ShownPair::partner`].
    pub fn partner(
        &mut self,
        relation: Relation,
        side: Side,
        state: &str,
        near: &str,
        progress: &dyn Fn(u64) -> bool,
    ) -> Option<String> {
        patiently(progress, |run| {
            let result = self.result(relation, &mut run.meter)?;
            self.pair.work_out(&result, &mut run.meter).ok()?;
            self.pair.partner(side, state, near)
        })
    }

    /// The verdict for general values. `None` unless it is exact.
    fn result(&mut self, relation: Relation, meter: &mut Meter) -> Option<Comparison> {
        if self.result.as_ref().is_none_or(|known| known.relation != relation) {
            let decision = decide(self.pair.models().map(|model| &model.network), relation, meter);
            self.result = Some(Comparison::new(self.pair.titles.clone(), relation, &decision));
        }
        self.result.clone().filter(|result| result.verdict.claim().is_some())
    }
}

/// Does work with rational functions. `None` if it takes too long, or if one of them grows too large.
fn patiently<T>(progress: &dyn Fn(u64) -> bool, work: impl FnOnce(&mut Run) -> Option<T>) -> Option<T> {
    let go_on = |steps| progress(steps) && steps < allowance::PAGE_SYMBOLS;
    let mut run = page_run(&go_on);
    let result = work(&mut run);
    run.meter.with_functions(|_| result).ok()?.filter(|_| run.meter.used() < allowance::PAGE_SYMBOLS)
}
