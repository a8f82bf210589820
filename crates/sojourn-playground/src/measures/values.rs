//! The table of the Measure tab, and the choices behind each of its values.

use super::ClosedModel;
use super::figure::{FigureView, USUAL_DIGITS, digits_for};
use super::sentence::promise;
use crate::lighting::{BranchView, branches};
use crate::states::tuple_id;
use serde::Serialize;
use sojourn::{Relation, Value, Verdict};
use sojourn_base::automaton::{State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_measures::{Amount, Extremum, Measure, Measurer, Schedulers, Sense, Timing};
use sojourn_relations::evidence::Passage;
use tsify::Tsify;

/// At most this many transitions of a scheduler are lit, each with at most this many branches.
const MOST_TRANSITIONS: usize = 400;
const MOST_BRANCHES: usize = 64;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ValuesView {
    /// The goals that a run can reach. A state label starts with `@`.
    pub(super) goals: Vec<String>,
    /// The goal that is measured. Absent if the models have none.
    pub(super) goal: Option<String>,
    /// The goal that was asked for, if no run gets to it.
    pub(super) missing: Option<String>,
    rows: Vec<RowView>,
    /// Whether fair and all schedulers give different values.
    schedulers_differ: bool,
    /// Whether the values are over all schedulers.
    all_schedulers: bool,
    /// Whether a delay loses to an action beside it, which a reader may not expect.
    cuts_delays: bool,
    /// For two models: what their relation promises, with names in backticks.
    promise: Option<String>,
    /// The largest finite mean time, or zero.
    #[serde(skip)]
    pub(super) longest_mean: f64,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct RowView {
    measure: Measure,
    /// Whether the unit of time is the step, in each model.
    in_steps: bool,
    /// Whether schedulers make a difference in some model.
    is_split: bool,
    /// For each model, the least and the greatest.
    cells: Vec<[CellView; 2]>,
    /// How the two models agree on the least and on the greatest value.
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

#[derive(Serialize, Tsify)]
pub struct CellView {
    #[serde(skip)]
    value: Value,
    figure: FigureView,
    /// The transitions of a scheduler that achieves the value.
    lit: Vec<BranchView>,
    /// The ids of the states in which that scheduler has a choice.
    choosers: Vec<String>,
}

fn cell(model: &ClosedModel, value: Value, transitions: &[(State, Transition)]) -> CellView {
    let (closed, mut cell) =
        (&model.closed, CellView { value, figure: FigureView::default(), lit: Vec::new(), choosers: Vec::new() });
    let Some(tuples) = &model.tuples else { return cell };
    for &(state, transition) in transitions {
        let targets =
            closed.weighted_successors(transition).map(|(next, mass)| (tuples.get(next).collect(), mass.clone()));
        let passage = Passage {
            source: tuples.get(state).collect(),
            label: closed.label(transition).clone(),
            targets: targets.collect(),
        };
        cell.lit.extend(branches(&passage, |at| at < MOST_BRANCHES));
        if closed.transitions(state).filter(|&transition| closed.state_label_of(state, transition).is_none()).count()
            > 1
        {
            cell.choosers.push(tuple_id(&passage.source));
        }
    }
    cell
}

fn agreement([left, right]: [&Extremum; 2], is_promised: bool) -> Agreement {
    match &left.amount {
        _ if left.differs_from(right) => Agreement::Different,
        _ if is_promised => Agreement::Promised,
        Some(Amount::Between(_)) => Agreement::Close,
        amount if *amount == right.amount => Agreement::Same,
        _ => Agreement::Close,
    }
}

/// The number of digits that tells apart the two sides, and the least value from the greatest.
fn digits_of_row(cells: &[[CellView; 2]], agreements: Option<[Agreement; 2]>) -> usize {
    let mut pairs: Vec<[&Value; 2]> = cells.iter().map(|[least, greatest]| [&least.value, &greatest.value]).collect();
    pairs.retain(|[least, greatest]| least != greatest);
    for (end, agreement) in agreements.into_iter().flatten().enumerate() {
        if matches!(agreement, Agreement::Different) {
            pairs.push([&cells[0][end].value, &cells[1][end].value]);
        }
    }
    pairs.into_iter().map(digits_for).fold(USUAL_DIGITS, usize::max)
}

impl ValuesView {
    pub(super) fn has_intervals(&self) -> bool {
        self.rows.iter().flat_map(|row| &row.cells).flatten().any(|cell| matches!(cell.value, Value::Between { .. }))
    }

    /// The table. The caller fills in the goals.
    pub(super) fn new(
        claim: Option<(Relation, Verdict)>,
        schedulers: Schedulers,
        models: &[ClosedModel],
        measurers: &[Measurer],
        meter: &mut Meter,
    ) -> Work<ValuesView> {
        let (promise, sentence) = promise(claim, schedulers, models, measurers, meter)?;
        let cuts_delays = models.iter().any(|model| model.cuts_delays);
        let mut view = ValuesView {
            promise: sentence,
            cuts_delays,
            all_schedulers: schedulers == Schedulers::All,
            ..ValuesView::default()
        };
        let in_steps = measurers.iter().all(|measurer| measurer.timing == Timing::Steps);
        for measure in measurers[0].measures() {
            let (mut cells, mut extrema) = (Vec::new(), Vec::new());
            for (model, measurer) in models.iter().zip(measurers) {
                let extremes = measurer.extremes(measure, &Q::ZERO, schedulers, meter)?;
                let other = measurer.under_other_schedulers(measure, &Q::ZERO, schedulers, &extremes, meter)?;
                view.schedulers_differ |= other.is_some();
                let mut cell_of = |extremum| {
                    Ok(cell(
                        model,
                        Value::new(extremum, measure),
                        &measurer.transitions_taken(extremum, MOST_TRANSITIONS, meter)?,
                    ))
                };
                cells.push([cell_of(&extremes[0])?, cell_of(&extremes[1])?]);
                extrema.push(extremes);
            }
            if measure == Measure::Time {
                let means = extrema.iter().flatten().flat_map(|it| &it.amount).map(|amount| amount.bounds()[1]);
                view.longest_mean = means.filter(|mean| mean.is_finite()).fold(0.0, f64::max);
            }
            let agreements = if let [left, right] = &extrema[..] {
                let is_promised = |at: usize| promise.is_some_and(|it| it.keeps(measure, Sense::BOTH[at]));
                Some([0, 1].map(|at| agreement([&left[at], &right[at]], is_promised(at))))
            } else {
                None
            };
            let digits = digits_of_row(&cells, agreements);
            for cell in cells.iter_mut().flatten() {
                cell.figure = FigureView::new(&cell.value, digits);
            }
            let is_split = cells.iter().any(|[least, greatest]| least.value != greatest.value);
            view.rows.push(RowView { measure, in_steps, is_split, cells, agreements });
        }
        Ok(view)
    }
}
