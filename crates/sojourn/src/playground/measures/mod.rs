//! The Measure tab.
//!
//! The first verdict needs no measures, so they are a download of their own, with a worker of its own. That has neither
//! the language nor the relations. The workbench packs each closed model into a [`Parcel`], and [`measure`] takes those.

mod parcel;
mod plot;
mod sentence;
mod values;

pub use parcel::Parcel;
pub use plot::Plotted;
pub use values::ValuesView;

use super::models::Refusal;
use crate::api::Verdict;
use crate::automaton::{Automaton, Distribution, Label, State};
use crate::budget::{Halt, Meter, Work, allowance};
use crate::collections::Interner;
use crate::measure::{Goal, Measurer, Schedulers, Timing};
use crate::question::Relation;
use parcel::Unpacked;
use serde::Deserialize;

/// So many goals are offered.
const MOST_GOALS: usize = 500;

#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct MeasureRequest {
    /// One or two, each with its title.
    models: Vec<(String, Parcel)>,
    /// The relation between two models, and their verdict under it.
    claim: Option<(Relation, Verdict)>,
    /// Absent until the reader picks one. A label has its mark, as in `@goal`.
    goal: Option<String>,
    schedulers: Schedulers,
    plot: PlotWish,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum PlotWish {
    None,
    Curves,
    Staircases,
}

impl MeasureRequest {
    fn schedulers(&self) -> Schedulers {
        self.schedulers.chosen(self.models.iter().any(|(_, parcel)| parcel.has_type))
    }
}

/// In the order in which runs meet them.
fn goals_of(model: &Unpacked) -> Interner<Goal> {
    let closed = &model.closed;
    let labels: Interner<_> = closed.all_steps().map(|step| closed.label_id(step)).collect();
    labels.into_iter().filter_map(|label| Goal::of(&closed.labels[label])).collect()
}

/// Those that a run can get to before any time has passed.
fn instant_goals(model: &Unpacked) -> Interner<Goal> {
    let closed = &model.closed;
    let mut found: Interner<State> = closed.initial.iter().flat_map(Distribution::keys).collect();
    let (mut goals, mut done) = (Interner::default(), 0);
    while let Some(&state) = found.get_index(done) {
        for step in closed.steps(state).filter(|&step| !closed.label(step).is_timed()) {
            goals.extend(Goal::of(closed.label(step)));
            found.extend(closed.successors(step));
        }
        done += 1;
    }
    goals
}

/// What models are about is most often the last action that they all get to, and one that takes time.
fn telling_goal<'g>(all: &'g Interner<Goal>, each: &[Interner<Goal>], models: &[Unpacked]) -> Option<&'g Goal> {
    let instant: Interner<Goal> = models.iter().flat_map(instant_goals).collect();
    all.iter()
        .max_by_key(|&goal| (each.iter().all(|own| own.contains(goal)), !instant.contains(goal), !goal.is_label()))
}

/// `on_values` is told the values, since the plot may take far longer. `progress` is as for a workbench.
pub fn measure(
    request: &MeasureRequest,
    on_values: impl Fn(&ValuesView),
    progress: impl Fn(u64) -> bool,
) -> Result<Option<Plotted>, Refusal> {
    work(request, &on_values, &mut Meter::new(usize::MAX, Some(&progress))).map_err(Halt::cause)
}

fn work(request: &MeasureRequest, on_values: &dyn Fn(&ValuesView), meter: &mut Meter) -> Work<Option<Plotted>> {
    let models: Vec<Unpacked> = request.models.iter().map(|(_, parcel)| parcel.unpack()).collect();
    let each: Vec<Interner<Goal>> = models.iter().map(goals_of).collect();
    let is_lost =
        |goal: &Goal| request.models.iter().any(|(_, parcel)| parcel.lost_actions.iter().any(|lost| *lost == *goal.0));
    let all: Interner<Goal> = each.iter().flatten().filter(|goal| !is_lost(goal)).cloned().collect();
    let chosen = request.goal.as_deref().and_then(|name| Goal::named(name, &all).ok());
    let Some(goal) = chosen.as_ref().or_else(|| telling_goal(&all, &each, &models)) else {
        on_values(&ValuesView::default());
        return Ok(None);
    };
    // Beside a DTMC or an MDP, any model without delays is measured in steps too.
    let has_steps = request.models.iter().any(|(_, parcel)| parcel.counts_steps);
    let timing =
        |model: &Automaton| if has_steps && !model.uses(Label::is_timed) { Timing::Steps } else { Timing::Delays };
    let measurer = |model| Measurer::new(model, goal.clone(), timing(model), allowance::PAGE_EXACT);
    let measurers: Vec<Measurer> = models.iter().map(|model| measurer(&model.closed)).collect();
    let mut values = ValuesView::new(request, &models, &measurers, meter)?;
    let mut goals: Interner<String> = all.iter().take(MOST_GOALS).map(|goal| goal.0.to_string()).collect();
    goals.insert(goal.0.to_string());
    (values.goals, values.goal) = (goals.into_iter().collect(), Some(goal.0.to_string()));
    values.missing = request.goal.clone().filter(|_| chosen.is_none());
    on_values(&values);
    if request.plot == PlotWish::None {
        return Ok(None);
    }
    Plotted::new(&measurers, values.longest_mean, request, meter).map(Some)
}
