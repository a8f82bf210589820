//! The Measure tab: its goals, its tables, its plot, and the values on its states.

mod closed;
mod each_state;
mod figure;
mod goals;
mod plot;
mod properties;
mod request;
mod sentence;
mod values;

pub(crate) use closed::ClosedModel;
pub use each_state::StateFigure;
pub(crate) use figure::FigureView;
pub use plot::Plotted;
pub use properties::PropertiesView;
pub use request::{MeasureRequest, RowTopic};
pub use values::ValuesView;

use crate::models::{Refusal, page_run};
use goals::{GoalKind, GoalView, Goals};
use request::PlotWish;
use sojourn::{Run, Value};
use sojourn_base::budget::{Halt, Meter, allowance};
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_measures::{Exactness, Goal, Measurer, Schedulers, Timing};

/// One request, and the one or two models that it is about.
pub(crate) struct Inquiry<'a> {
    pub request: &'a MeasureRequest,
    pub relation: Relation,
    pub models: Vec<ClosedModel>,
    pub progress: &'a dyn Fn(u64) -> bool,
}

impl<'a> Inquiry<'a> {
    fn run(&self) -> Run<'a> {
        page_run(self.progress)
    }

    fn meter(&self) -> Meter<'a> {
        Meter::new(usize::MAX, Some(self.progress))
    }

    fn schedulers(&self) -> Schedulers {
        self.request.schedulers.chosen(self.models.iter().any(|model| model.open.model_type.is_some()))
    }

    /// Beside a DTMC or an MDP, any model without delays is measured in steps. So are texts without delays, if the
    /// question `is_about_states`.
    fn timing(&self, model: &ClosedModel, is_about_states: bool) -> Timing {
        let has_steps = self.models.iter().any(|model| model.open.counts_steps())
            || is_about_states && self.models.iter().all(|model| model.open.is_discrete());
        if has_steps && model.is_untimed() { Timing::Steps } else { Timing::Delays }
    }

    fn goals(&self) -> Goals<'_> {
        Goals::new(&self.models, self.request.reduced.is_some())
    }

    /// The goal to measure, and the key of the one that was asked for if no run gets to that.
    fn pick(&self, goals: &Goals) -> Option<(GoalView, Option<&'a str>)> {
        let (is_reduction, wish) = (self.request.reduced.is_some(), self.request.goal.as_deref());
        let chosen = wish.and_then(|wish| goals.named(wish));
        let missing = wish.filter(|_| chosen.is_none() && !is_reduction);
        let chosen = chosen.filter(|goal| !is_reduction || goal.kind != GoalKind::State);
        Some((chosen.or_else(|| goals.telling())?, missing))
    }

    /// Makes a rate or a state a goal of the models.
    fn show(&mut self, goal: &GoalView) -> Result<(), Refusal> {
        let mut run = self.run();
        self.models.iter_mut().try_for_each(|model| match goal.kind {
            GoalKind::Rate => model.show_rate(&goal.name, &mut run),
            GoalKind::State => model.show_state(&goal.name, &mut run),
            GoalKind::Action | GoalKind::Label | GoalKind::Reward => Ok(()),
        })
    }

    fn measurers(&self, goal: &GoalView, steps_for_exact: u64) -> Vec<Measurer<'_>> {
        let (is_about_states, exactness) = (goal.is_annotation(&self.models), Exactness::UpTo(steps_for_exact));
        let timings = self.models.iter().map(|model| (model.automaton(), self.timing(model, is_about_states)));
        timings.map(|(closed, timing)| Measurer::new(closed, Goal(goal.key[..].into()), timing, exactness)).collect()
    }

    /// Computes the table and the plot. `on_values` gets the table first, since the plot may take far longer. If the table
    /// has intervals, it gets it once more, with the exact values that take longer.
    pub fn measure(mut self, on_values: impl Fn(&ValuesView)) -> Result<Option<Plotted>, Refusal> {
        let goals = self.goals();
        let Some((goal, missing)) = self.pick(&goals) else {
            on_values(&ValuesView::default());
            return Ok(None);
        };
        let mut view = ValuesView::of_goal(&goal, goals.offered(&goal), missing, &self.models);
        self.show(&goal)?;
        if goal.kind == GoalKind::Reward {
            self.fill_with_reward(&mut view, &goal)?;
            on_values(&view);
            return Ok(None);
        }
        let (mut measurers, meter) = (self.measurers(&goal, allowance::PAGE_QUICK_EXACT), &mut self.meter());
        let promise = self.promise(&goal, &measurers, &mut view, meter).map_err(Halt::cause)?;
        let mut report = |measurers: &[Measurer], meter: &mut Meter| {
            view.fill(promise, self.schedulers(), &self.models, measurers, meter).map_err(Halt::cause)?;
            on_values(&view);
            Ok::<_, Refusal>(view.has_intervals())
        };
        let before = meter.used();
        // Where even the intervals take that long, no exact value is to be had.
        if report(&measurers, meter)? && meter.used() - before < allowance::PAGE_EXACT {
            measurers.iter_mut().for_each(|measurer| measurer.exactness = Exactness::UpTo(allowance::PAGE_EXACT));
            report(&measurers, meter)?;
        }
        if self.request.plot == PlotWish::None {
            return Ok(None);
        }
        let plotted = Plotted::new(&measurers, view.longest_mean, self.schedulers(), self.request.plot, meter);
        plotted.map(Some).map_err(Halt::cause)
    }

    /// One point of a plot against a constant: for each model the least and the greatest value, if both are finite.
    pub fn point(mut self, topic: &RowTopic) -> Result<Vec<Option<[f64; 2]>>, Refusal> {
        let sizes = |[least, greatest]: [Value; 2]| Some([figure::size_of(&least)?, figure::size_of(&greatest)?]);
        let measure = match topic {
            RowTopic::Property(formula) => {
                let value = |model| self.evaluation(model, formula, false).ok()?.value;
                return Ok(self.models.iter().map(|model| sizes(figure::ends_of(value(model)?))).collect());
            }
            RowTopic::Measure(measure) => *measure,
        };
        let (goal, missing) = self.pick(&self.goals()).ok_or("there is no goal")?;
        // A goal that no run gets to at this point has its values all the same.
        let goal = missing.map_or(goal, |key| GoalView::of(&Goal(key.into())));
        self.show(&goal)?;
        let point = |measurer: &Measurer| {
            let extremes = measurer.extremes(measure, &Q::ZERO, self.schedulers(), &mut self.meter()).ok()?;
            sizes(extremes.each_ref().map(|extremum| Value::of_measure(extremum, measure)))
        };
        Ok(self.measurers(&goal, 0).iter().map(point).collect())
    }
}
