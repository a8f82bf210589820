//! The table of the Measure tab, and the choices behind each of its values.

use super::figure::{FigureView, USUAL_DIGITS, digits_for, ends_of};
use super::goals::GoalView;
use super::{ClosedModel, RowTopic};
use crate::lighting::{BranchView, branches};
use crate::states::tuple_id;
use serde::Serialize;
use sojourn::{Evaluation, PropertyValue, Value};
use sojourn_base::automaton::{State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_measures::{Measure, Measurer, Promise, Schedulers, Sense, Timing};
use sojourn_relations::evidence::Passage;
use tsify::Tsify;

/// At most this many transitions of a scheduler are lit, each with at most this many branches.
const MOST_TRANSITIONS: usize = 400;
const MOST_BRANCHES: usize = 64;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ValuesView {
    goals: Vec<GoalView>,
    /// The goal that is measured. Absent if a model and its reduction have none in common.
    goal: Option<GoalView>,
    /// The goal that was asked for, if no run gets to it.
    missing: Option<String>,
    pub(super) rows: Vec<RowView>,
    /// The names of the properties that JANI models bring along.
    own_properties: Vec<String>,
    /// Whether fair and all schedulers give different values.
    schedulers_differ: bool,
    /// Whether the values are over all schedulers.
    all_schedulers: bool,
    /// Whether a delay loses to an action beside it, which a reader may not expect.
    cuts_delays: bool,
    /// For two models: what their relation promises, with names in backticks.
    pub(super) promise: Option<String>,
    /// The largest finite mean time, or zero.
    #[serde(skip)]
    pub(super) longest_mean: f64,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct RowView {
    topic: RowTopic,
    /// Whether the unit of time is the step, in each model.
    in_steps: bool,
    /// Whether schedulers make a difference in some model.
    is_split: bool,
    /// For each model, the least and the greatest.
    cells: Vec<[CellView; 2]>,
    /// How the two models agree on the least and on the greatest value, if both have them.
    agreements: Option<[Agreement; 2]>,
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Agreement {
    /// They are the same, and the relation says that they must be.
    Promised,
    Same,
    /// Two intervals overlap.
    Close,
    Different,
}

#[derive(Default, Serialize, Tsify)]
pub struct CellView {
    /// Absent for a property without a value. A truth value counts as 0 or 1.
    #[serde(skip)]
    value: Option<Value>,
    figure: FigureView,
    /// The transitions of a scheduler that achieves the value.
    lit: Vec<BranchView>,
    /// The ids of the states in which that scheduler has a choice.
    choosers: Vec<String>,
}

impl CellView {
    fn new(model: &ClosedModel, value: Value, transitions: &[(State, Transition)]) -> CellView {
        let (closed, tuple) = (model.automaton(), |state| model.closed.tuple(state));
        let mut cell = CellView { value: Some(value), ..CellView::default() };
        for &(state, transition) in transitions.iter().filter(|_| model.is_as_drawn) {
            let targets = closed.weighted_successors(transition).map(|(next, mass)| (tuple(next), mass.clone()));
            let passage =
                Passage { source: tuple(state), label: closed.label(transition).clone(), targets: targets.collect() };
            cell.lit.extend(branches(&passage, |at| at < MOST_BRANCHES));
            if closed.choices(state).count() > 1 {
                cell.choosers.push(tuple_id(&passage.source));
            }
        }
        cell
    }

    /// The least and the greatest value.
    pub(super) fn of_property(Evaluation { value, reason, .. }: Evaluation) -> [CellView; 2] {
        let figure = || match value {
            Some(PropertyValue::Truth(truth)) => FigureView::of_truth(truth),
            Some(_) => FigureView::default(),
            None => FigureView::missing(reason.clone()),
        };
        let ends = value.clone().map_or([None, None], |value| ends_of(value).map(Some));
        ends.map(|value| CellView { value, figure: figure(), ..CellView::default() })
    }
}

fn agreement(values: [&Value; 2]) -> Agreement {
    let bounds = |value: &Value| match value {
        Value::Exact(fraction) => Some(Q::parse(fraction).float_bounds()),
        Value::Between { low, high, .. } => Some([*low, *high]),
        Value::Infinity => Some([f64::INFINITY; 2]),
        _ => None,
    };
    let has_interval = values.iter().any(|value| matches!(value, Value::Between { .. }));
    match values.map(bounds) {
        [Some([low, high]), Some([from, to])] if has_interval && from <= high && low <= to => Agreement::Close,
        _ if values[0] == values[1] => Agreement::Same,
        _ => Agreement::Different,
    }
}

impl RowView {
    /// Its figures have as many digits as tell apart the two sides, and the least value from the greatest.
    pub(super) fn new(topic: RowTopic, in_steps: bool, mut cells: Vec<[CellView; 2]>) -> RowView {
        let both = |one: &'_ CellView, other: &'_ CellView| Some([one.value.clone()?, other.value.clone()?]);
        let mut apart: Vec<[Value; 2]> = cells.iter().filter_map(|[least, greatest]| both(least, greatest)).collect();
        apart.retain(|[least, greatest]| least != greatest);
        let (is_split, mut agreements) = (!apart.is_empty(), None);
        if let [left, right] = &cells[..]
            && let [Some(least), Some(greatest)] = [0, 1].map(|end| both(&left[end], &right[end]))
        {
            let found = [&least, &greatest].map(|values| agreement(values.each_ref()));
            let ends = [least, greatest].into_iter().zip(found);
            apart.extend(ends.filter(|(_, it)| matches!(it, Agreement::Different)).map(|(values, _)| values));
            agreements = Some(found);
        }
        let digits = apart.iter().map(|values| digits_for(values.each_ref())).fold(USUAL_DIGITS, usize::max);
        for cell in cells.iter_mut().flatten().filter(|cell| cell.figure.is_number()) {
            cell.figure = cell.value.as_ref().map(|value| FigureView::new(value, digits)).unwrap_or_default();
        }
        RowView { topic, in_steps, is_split, cells, agreements }
    }

    /// Marks the values on which the relation promises agreement.
    pub(super) fn promised(mut self, is_promised: impl Fn(Sense) -> bool) -> RowView {
        for (agreement, sense) in self.agreements.iter_mut().flatten().zip(Sense::BOTH) {
            if is_promised(sense) && !matches!(agreement, Agreement::Different) {
                *agreement = Agreement::Promised;
            }
        }
        self
    }
}

impl ValuesView {
    /// A table without rows.
    pub(super) fn of_goal(
        goal: &GoalView,
        goals: Vec<GoalView>,
        missing: Option<&str>,
        models: &[ClosedModel],
    ) -> ValuesView {
        let own_properties = Interner::from_iter(models.iter().flat_map(|model| model.open.own_properties()));
        ValuesView {
            goal: Some(goal.clone()),
            goals,
            missing: missing.map(String::from),
            own_properties: own_properties.iter().map(ToString::to_string).collect(),
            cuts_delays: models.iter().any(ClosedModel::cuts_delays),
            ..ValuesView::default()
        }
    }

    pub(super) fn has_intervals(&self) -> bool {
        let mut cells = self.rows.iter().flat_map(|row| &row.cells).flatten();
        cells.any(|cell| matches!(cell.value, Some(Value::Between { .. })))
    }

    /// Works out the rows of the goal's measures anew.
    pub(super) fn fill(
        &mut self,
        promise: Option<Promise>,
        schedulers: Schedulers,
        models: &[ClosedModel],
        measurers: &[Measurer],
        meter: &mut Meter,
    ) -> Work<()> {
        (self.rows, self.all_schedulers) = (Vec::new(), schedulers == Schedulers::All);
        let in_steps = measurers.iter().all(|measurer| measurer.timing == Timing::Steps);
        for measure in measurers[0].measures() {
            let mut cells = Vec::new();
            for (model, measurer) in models.iter().zip(measurers) {
                let extremes = measurer.extremes(measure, &Q::ZERO, schedulers, meter)?;
                let other = measurer.under_other_schedulers(measure, &Q::ZERO, schedulers, &extremes, meter)?;
                self.schedulers_differ |= other.is_some();
                let mut cell_of = |extremum| {
                    let taken = measurer.transitions_taken(extremum, MOST_TRANSITIONS, meter)?;
                    Ok(CellView::new(model, Value::of_measure(extremum, measure), &taken))
                };
                cells.push([cell_of(&extremes[0])?, cell_of(&extremes[1])?]);
                let means = extremes.iter().flat_map(|it| &it.amount).map(|amount| amount.bounds()[1]);
                let means = means.filter(|mean| measure == Measure::Time && mean.is_finite());
                self.longest_mean = means.fold(self.longest_mean, f64::max);
            }
            let row = RowView::new(RowTopic::Measure(measure), in_steps, cells);
            self.rows.push(row.promised(|sense| promise.is_some_and(|it| it.keeps(measure, sense))));
        }
        Ok(())
    }
}
