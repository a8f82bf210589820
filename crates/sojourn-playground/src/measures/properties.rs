//! The rows of properties: those that the reader has typed, and those that a reward stands for.

use super::goals::GoalView;
use super::values::{CellView, RowView};
use super::{ClosedModel, Inquiry, RowTopic, ValuesView};
use crate::models::{Refusal, refusal};
use serde::Serialize;
use sojourn::{Diagnostic, EvalQuery, Evaluation, Source};
use sojourn_base::budget::Halt;
use sojourn_base::text::{Severity, quoted};
use sojourn_measures::{Promise, Timing};
use tsify::Tsify;

/// What diagnostics call the reader's properties.
const TYPED: &str = "properties";
/// A table has at most this many properties.
const MOST_ROWS: usize = 200;

#[derive(Serialize, Tsify)]
pub struct PropertiesView {
    rows: Vec<RowView>,
    /// How many more properties there are.
    unlisted: usize,
    /// The errors. Those with a place have it in the properties' text.
    mistakes: Vec<Diagnostic>,
}

impl Inquiry<'_> {
    fn counts_steps(&self, model: &ClosedModel) -> bool {
        self.timing(model, true) == Timing::Steps
    }

    fn query(&self, model: &ClosedModel, formulas: &[&str]) -> EvalQuery {
        let mut query = EvalQuery::new(formulas.iter().copied());
        query.properties = Some(Source::new(TYPED, &self.request.properties));
        (query.schedulers, query.steps) = (self.schedulers(), Some(self.counts_steps(model)));
        query
    }

    /// One formula, which may use the constants and names of the reader's properties.
    pub(super) fn evaluation(
        &self,
        model: &ClosedModel,
        formula: &str,
        per_state: bool,
    ) -> Result<Evaluation, Refusal> {
        let (mut run, mut query) = (self.run(), self.query(model, &[formula]));
        query.per_state = per_state;
        run.eval(&model.open, &query).and_then(|mut all| all.pop()).ok_or_else(|| refusal(&run))
    }

    fn row(&self, formula: String, evaluations: impl Iterator<Item = Evaluation>) -> RowView {
        let in_steps = self.models.iter().all(|model| self.counts_steps(model));
        RowView::new(RowTopic::Property(formula), in_steps, evaluations.map(CellView::of_property).collect())
    }

    /// The long-run average and the total of a reward. A model that lacks it has no value.
    pub(super) fn fill_with_reward(&self, view: &mut ValuesView, goal: &GoalView) -> Result<(), Refusal> {
        let promise = self.promise(goal, &[], view, &mut self.meter()).map_err(Halt::cause)?;
        for span in ["S", "C"] {
            let formula = format!("{}=? [{span}]", goal.key);
            let evaluations = self.models.iter().map(|model| self.evaluation(model, &formula, false));
            let evaluations = evaluations.collect::<Result<Vec<_>, _>>()?;
            let is_kept = promise.is_some_and(|it| it.keeps_rewards() || it == Promise::LongRun && span == "S");
            view.rows.push(self.row(formula, evaluations.into_iter()).promised(|_| is_kept));
        }
        Ok(())
    }

    pub fn properties(&self) -> PropertiesView {
        let (mut columns, mut errors) = (Vec::new(), Vec::new());
        for model in &self.models {
            let mut run = self.run();
            columns.push(run.eval(&model.open, &self.query(model, &[])).unwrap_or_default());
            errors.push(Vec::from_iter(run.diagnostics.into_iter().filter(|it| it.severity == Severity::Error)));
        }
        let mut mistakes: Vec<Diagnostic> = Vec::new();
        for (model, own) in self.models.iter().zip(&errors) {
            for error in own {
                let mut mistake = error.clone();
                if mistake.file.take().is_none_or(|file| file != TYPED) {
                    (mistake.location, mistake.related, mistake.fix) = (None, None, None);
                }
                if !errors.iter().all(|others| others.contains(error)) {
                    mistake.message = format!("in {}, {}", quoted(&model.open.title), mistake.message);
                }
                mistakes.extend(Some(mistake).filter(|it| !mistakes.contains(it)));
            }
        }
        let longest = columns.iter().max_by_key(|column| column.len()).cloned().unwrap_or_default();
        let row = |(at, Evaluation { name, formula, .. }): (usize, &Evaluation)| {
            let cells = columns.iter().map(|column| column.get(at).cloned().unwrap_or_default());
            self.row(name.as_ref().map_or(formula.clone(), |name| format!("\"{name}\"")), cells)
        };
        let rows: Vec<RowView> = longest.iter().take(MOST_ROWS).enumerate().map(row).collect();
        PropertiesView { unlisted: longest.len() - rows.len(), rows, mistakes }
    }
}
