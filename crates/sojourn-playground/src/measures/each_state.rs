//! The number on each state: its long-run share, or the value of a row if the model started there.

use super::figure::{FigureView, ends_of, size_of};
use super::{ClosedModel, Measuring, RowTopic};
use crate::models::Refusal;
use crate::states::tuple_id;
use serde::Serialize;
use sojourn::{PropertyValue, Value};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Halt, allowance, grouped};
use sojourn_measures::{Amount, Checker, Exactness, WIDTH};
use sojourn_properties::StateValue;
use tsify::Tsify;

/// A larger model gets no numbers.
const MOST_STATES: usize = 3000;
const OTHER_STATES: &str = "this is measured on other states than those of the picture";

#[derive(Serialize, Tsify)]
pub struct StateFigure {
    id: String,
    text: String,
    /// Absent if there is no finite value. For a truth value it is 0 or 1, and for a range its middle.
    size: Option<f64>,
}

fn all_states(model: &ClosedModel) -> Result<Vec<State>, Refusal> {
    if model.automaton().len() > MOST_STATES {
        return Err(format!("the model has more than {} states", grouped(MOST_STATES as u64)));
    }
    model.is_as_drawn.then(|| model.automaton().states().collect()).ok_or(OTHER_STATES.into())
}

fn figures(model: &ClosedModel, values: impl Iterator<Item = PropertyValue>) -> Vec<StateFigure> {
    let figure = |(state, value): (State, PropertyValue)| {
        let ends: [Value; 2] = ends_of(value.clone());
        let size = size_of(&ends[0]).zip(size_of(&ends[1])).map(|(least, greatest)| (least + greatest) / 2.0);
        StateFigure { id: tuple_id(&model.closed.tuple(state)), text: FigureView::briefly(&value), size }
    };
    model.automaton().states().zip(values).map(figure).collect()
}

fn of_ends(model: &ClosedModel, ends: Vec<[Option<Amount>; 2]>) -> Vec<StateFigure> {
    figures(model, ends.into_iter().map(|own| PropertyValue::new(StateValue::of_ends(own), WIDTH)))
}

impl Measuring<'_> {
    /// The figures of each model. Without a `topic` they are the long-run shares.
    pub fn each_state(mut self, topic: Option<&RowTopic>) -> Result<Vec<Vec<StateFigure>>, Refusal> {
        let measure = match topic {
            None => return self.models.iter().map(|model| self.shares(model)).collect(),
            Some(RowTopic::Property(formula)) => {
                return self.models.iter().map(|model| self.property_in_states(model, formula)).collect();
            }
            Some(RowTopic::Measure(measure)) => *measure,
        };
        let (goal, _) = self.aim()?.ok_or("there is no goal")?;
        let mut all = Vec::new();
        for (model, measurer) in self.models.iter().zip(self.measurers(&goal, allowance::PAGE_EXACT)) {
            let ends = measurer.in_states(&all_states(model)?, measure, self.schedulers(), &mut self.meter());
            all.push(of_ends(model, ends.map_err(Halt::cause)?));
        }
        Ok(all)
    }

    fn shares(&self, model: &ClosedModel) -> Result<Vec<StateFigure>, Refusal> {
        let (closed, timing) = (model.automaton(), self.timing(model, true));
        let checker = Checker { closed, timing, schedulers: self.schedulers(), exactness: Exactness::InProportion };
        Ok(of_ends(
            model,
            checker.shares(&all_states(model)?, &mut self.meter()).map_err(|error| error.message.clone())?,
        ))
    }

    fn property_in_states(&self, model: &ClosedModel, formula: &str) -> Result<Vec<StateFigure>, Refusal> {
        let names = all_states(model)?.into_iter().map(|state| model.closed.name(state));
        let evaluation = self.evaluation(model, formula, true)?;
        let states = evaluation.states.ok_or(evaluation.reason.unwrap_or_default())?;
        if !names.eq(states.iter().map(|each| each.state.as_str())) {
            return Err(OTHER_STATES.into());
        }
        Ok(figures(model, states.into_iter().map(|each| each.value)))
    }
}
