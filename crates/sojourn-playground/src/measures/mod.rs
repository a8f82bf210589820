//! The Measure tab: its goals, its table and its plot.

mod closed;
mod figure;
mod plot;
mod request;
mod sentence;
mod values;

pub(crate) use closed::ClosedModel;
pub use plot::Plotted;
pub use request::MeasureRequest;
pub use values::ValuesView;

use request::PlotWish;
use sojourn_base::automaton::{Automaton, Distribution, Label, State};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::collections::{Interner, Set};
use sojourn_base::question::Relation;
use sojourn_measures::{Exactness, Goal, Measurer, Timing};

/// At most this many goals are offered.
const MOST_GOALS: usize = 500;

/// A model's actions and state labels, in the order in which exploration meets them. The second action with the same
/// stem brings the goal that covers them all.
fn goals_of(model: &ClosedModel) -> Interner<Goal> {
    let closed = &model.closed;
    let labels: Interner<_> = closed.all_transitions().map(|transition| closed.label_id(transition)).collect();
    let (mut goals, mut stems) = (Interner::default(), Set::default());
    for goal in labels.into_iter().filter_map(|label| Goal::of(&closed.labels[label])) {
        let covering = goal.with_any_data().filter(|covering| !stems.insert(covering.clone()));
        goals.extend([goal].into_iter().chain(covering));
    }
    goals
}

/// The goals that a run can reach before any time has passed.
fn instant_goals(model: &ClosedModel) -> Interner<Goal> {
    let closed = &model.closed;
    let mut found: Interner<State> = closed.initial.iter().flat_map(Distribution::keys).collect();
    let (mut goals, mut done) = (Interner::default(), 0);
    while let Some(&state) = found.get_index(done) {
        for transition in closed.transitions(state).filter(|&transition| !closed.label(transition).is_timed()) {
            let goal = Goal::of(closed.label(transition));
            goals.extend(goal.as_ref().and_then(Goal::with_any_data).into_iter().chain(goal));
            found.extend(closed.successors(transition));
        }
        done += 1;
    }
    goals
}

/// The default goal. In order of priority: all models have it, it takes time to reach, it is an action, it is last.
fn telling_goal<'g>(all: &'g Interner<Goal>, each: &[Interner<Goal>], models: &[ClosedModel]) -> Option<&'g Goal> {
    let instant: Interner<Goal> = models.iter().flat_map(instant_goals).collect();
    all.iter()
        .max_by_key(|&goal| (each.iter().all(|own| own.contains(goal)), !instant.contains(goal), !goal.is_label()))
}

/// Computes the table and the plot. `on_values` gets the table first, since the plot may take far longer. If the table has
/// intervals, it gets it once more, with the exact values that take longer.
pub(crate) fn measure(
    request: &MeasureRequest,
    relation: Relation,
    models: &[ClosedModel],
    on_values: impl Fn(&ValuesView),
    meter: &mut Meter,
) -> Work<Option<Plotted>> {
    let each: Vec<Interner<Goal>> = models.iter().map(goals_of).collect();
    let is_lost = |goal: &Goal| models.iter().any(|model| model.open.lost_actions.contains(&goal.0));
    let all: Interner<Goal> = each.iter().flatten().filter(|goal| !is_lost(goal)).cloned().collect();
    let chosen = request.goal.as_deref().and_then(|name| Goal::named(name, &all).ok());
    let Some(goal) = chosen.as_ref().or_else(|| telling_goal(&all, &each, models)) else {
        on_values(&ValuesView::default());
        return Ok(None);
    };
    // Beside a DTMC or an MDP, any model without delays is measured in steps too.
    let has_steps = models.iter().any(|model| model.open.counts_steps());
    let timing =
        |model: &Automaton| if has_steps && !model.uses(Label::is_timed) { Timing::Steps } else { Timing::Delays };
    let quickly = Exactness::UpTo(allowance::PAGE_QUICK_EXACT);
    let measurer = |model| Measurer::new(model, goal.clone(), timing(model), quickly);
    let mut measurers: Vec<Measurer> = models.iter().map(|model| measurer(&model.closed)).collect();
    let schedulers = request.schedulers.chosen(models.iter().any(|model| model.open.model_type.is_some()));
    let claim = request.verdict.map(|verdict| (relation, verdict));
    let mut goals: Interner<String> = all.iter().take(MOST_GOALS).map(|goal| goal.0.to_string()).collect();
    goals.insert(goal.0.to_string());
    let report = |measurers: &[Measurer], meter: &mut Meter| {
        let mut values = ValuesView::new(claim, schedulers, models, measurers, meter)?;
        (values.goals, values.goal) = (goals.iter().cloned().collect(), Some(goal.0.to_string()));
        values.missing = request.goal.clone().filter(|_| chosen.is_none());
        on_values(&values);
        Work::Ok(values)
    };
    let before = meter.used();
    let values = report(&measurers, meter)?;
    // Where even the intervals take that long, no exact value is to be had.
    if values.has_intervals() && meter.used() - before < allowance::PAGE_EXACT {
        measurers.iter_mut().for_each(|measurer| measurer.exactness = Exactness::UpTo(allowance::PAGE_EXACT));
        report(&measurers, meter)?;
    }
    if request.plot == PlotWish::None {
        return Ok(None);
    }
    Plotted::new(&measurers, values.longest_mean, schedulers, request.plot, meter).map(Some)
}
