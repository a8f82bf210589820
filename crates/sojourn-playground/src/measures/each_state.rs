//! The number on each state: its long-run share, or the value of a row if the model started there.

use super::figure::{FigureView, ends_of, size_of};
use super::{ClosedModel, Inquiry, RowTopic};
use crate::models::Refusal;
use crate::states::tuple_id;
use serde::Serialize;
use sojourn::{PropertyValue, Value};
use sojourn_base::automaton::{Network, State};
use sojourn_base::budget::{Halt, allowance, grouped};
use sojourn_base::number::Q;
use sojourn_measures::{Amount, Checker, Exactness, WIDTH};
use sojourn_properties::StateValue;
use tsify::Tsify;

/// A larger model gets no numbers.
const MOST_STATES: usize = 3000;
const OTHER_STATES: &str = "this is measured on other states than those of the picture";

#[derive(Serialize, Tsify)]
pub struct StateFigure {
    id: String,
    name: String,
    /// Its value as it stands on the state, and in a list.
    brief: String,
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

impl StateFigure {
    fn all(network: &Network, tuples: &[Vec<State>], values: &[PropertyValue]) -> Vec<StateFigure> {
        let figure = |((tuple, brief), value): ((&Vec<State>, String), &PropertyValue)| {
            let [least, greatest] = ends_of(value.clone()).each_ref().map(size_of);
            let size = least.zip(greatest).map(|(least, greatest)| (least + greatest) / 2.0);
            StateFigure {
                id: tuple_id(tuple),
                name: network.name(tuple),
                brief,
                text: FigureView::in_a_line(value),
                size,
            }
        };
        tuples.iter().zip(FigureView::briefly(values)).zip(values).map(figure).collect()
    }

    pub(crate) fn of_numbers(network: &Network, tuples: &[Vec<State>], numbers: &[Q]) -> Vec<StateFigure> {
        let values = numbers.iter().map(|number| PropertyValue::Number(Value::Exact(number.to_string())));
        StateFigure::all(network, tuples, &Vec::from_iter(values))
    }
}

fn figures(ClosedModel { closed, .. }: &ClosedModel, states: &[State], values: Vec<PropertyValue>) -> Vec<StateFigure> {
    StateFigure::all(&closed.network, &Vec::from_iter(states.iter().map(|&state| closed.tuple(state))), &values)
}

fn of_ends(ends: Vec<[Option<Amount>; 2]>) -> Vec<PropertyValue> {
    ends.into_iter().map(|own| PropertyValue::new(StateValue::of_ends(own), WIDTH)).collect()
}

impl Inquiry<'_> {
    /// The figures of each model. Without a `topic` they are the long-run shares.
    pub fn each_state(mut self, topic: Option<&RowTopic>) -> Result<Vec<Vec<StateFigure>>, Refusal> {
        let measure = match topic {
            None => return self.models.iter().map(|model| self.shares(model)).collect(),
            Some(RowTopic::Property(formula)) => {
                return self.models.iter().map(|model| self.property_in_states(model, formula)).collect();
            }
            Some(RowTopic::Measure(measure)) => *measure,
        };
        let (goal, _) = self.pick(&self.goals()).ok_or("there is no goal")?;
        self.show(&goal)?;
        let mut all = Vec::new();
        for (model, measurer) in self.models.iter().zip(self.measurers(&goal, allowance::PAGE_EXACT)) {
            let states = all_states(model)?;
            let ends = measurer.in_states(&states, measure, self.schedulers(), &mut self.meter());
            all.push(figures(model, &states, of_ends(ends.map_err(Halt::cause)?)));
        }
        Ok(all)
    }

    fn shares(&self, model: &ClosedModel) -> Result<Vec<StateFigure>, Refusal> {
        let (closed, timing) = (model.automaton(), self.timing(model, true));
        let checker = Checker { closed, timing, schedulers: self.schedulers(), exactness: Exactness::InProportion };
        let states = all_states(model).map(|_| checker.tangible_states())?;
        let ends = checker.shares(&states, &mut self.meter()).map_err(|error| error.message.clone())?;
        Ok(figures(model, &states, of_ends(ends)))
    }

    fn property_in_states(&self, model: &ClosedModel, formula: &str) -> Result<Vec<StateFigure>, Refusal> {
        let (states, evaluation) = (all_states(model)?, self.evaluation(model, formula, true)?);
        let values = evaluation.states.ok_or(evaluation.reason.unwrap_or_default())?;
        if !states.iter().map(|&state| model.closed.name(state)).eq(values.iter().map(|each| each.state.as_str())) {
            return Err(OTHER_STATES.into());
        }
        Ok(figures(model, &states, values.into_iter().map(|each| each.value).collect()))
    }
}
