//! Whether a reward can be told from the visible actions alone. A relation that does not see it keeps its long-run average
//! then, wherever it keeps throughputs; see docs/properties.md.

use crate::{Goal, Timing};
use sojourn_base::automaton::{Automaton, Distribution, Label, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Map;
use sojourn_base::number::Q;

/// A reward of a closed model. A label earns 1 for each unit of time.
#[derive(Clone, Copy)]
struct ObservedReward<'e> {
    model: &'e Automaton,
    goal: &'e Goal,
    timing: Timing,
}

impl ObservedReward<'_> {
    fn of_transition(self, transition: Transition) -> Q {
        let rewards = &self.model.rewards;
        rewards.position(&self.goal.0).map_or(Q::ZERO, |at| rewards.of_transition(transition).at(&at))
    }

    /// What a state earns for each unit of time, its delay included. `None` if no time passes in it.
    fn rate(self, state: State) -> Option<Q> {
        let ObservedReward { model, goal, timing } = self;
        let own = match model.rewards.position(&goal.0) {
            Some(at) => model.rewards.of_state(state).at(&at),
            None => Q::integer(model.state_labels(state).any(|label| goal.is_label() && label == goal.name()).into()),
        };
        match model.timed_transition(state) {
            Some(delay) => Some(&own + &(&self.of_transition(delay) / &model.label(delay).mean_duration()?)),
            None => (timing == Timing::Steps || model.choices(state).next().is_none()).then_some(own),
        }
    }

    /// For each state, the rate of all waiting from there until the next visible action. `None` if that is not one rate.
    fn rates_ahead(self) -> Option<Vec<Option<Q>>> {
        let sources = self.model.sources(|transition| self.model.label(transition).action().is_none());
        let mut rates: Vec<Option<Q>> = self.model.states().map(|state| self.rate(state)).collect();
        let mut open: Vec<State> = self.model.states().filter(|&state| rates[state].is_some()).collect();
        while let Some(state) = open.pop() {
            for &source in sources.get(state) {
                if rates[source].is_none() {
                    rates[source] = rates[state].clone();
                    open.push(source);
                } else if rates[source] != rates[state] {
                    return None;
                }
            }
        }
        Some(rates)
    }
}

/// Whether, in all these closed models alike, the last visible action settles the rate at which time earns, each visible action
/// has one price, and `tau` earns nothing. `goal` is the name of a reward, or `@name` for a label.
pub fn is_observable(models: &[(&Automaton, Timing)], goal: &Goal, meter: &mut Meter) -> Work<bool> {
    // `tau` stands for the start.
    let (mut rates_after, mut prices) = (Map::<&Label, Q>::default(), Map::from_iter([(&Label::Tau, Q::ZERO)]));
    for &(model, timing) in models {
        meter.pay(cost::MDP_PASS, model.size())?;
        let reward = ObservedReward { model, goal, timing };
        let Some(rates) = reward.rates_ahead() else { return Ok(false) };
        let mut arrivals =
            Vec::from_iter(model.initial.iter().flat_map(Distribution::keys).map(|it| (&Label::Tau, it)));
        for transition in model.states().flat_map(|state| model.choices(state)) {
            let (label, price) = (model.label(transition), reward.of_transition(transition));
            if !label.is_timed() && *prices.entry(label).or_insert(price.clone()) != price {
                return Ok(false);
            }
            arrivals.extend(model.successors(transition).filter(|_| label.action().is_some()).map(|it| (label, it)));
        }
        for (label, state) in arrivals {
            if rates[state].as_ref().is_some_and(|rate| rates_after.entry(label).or_insert(rate.clone()) != rate) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
