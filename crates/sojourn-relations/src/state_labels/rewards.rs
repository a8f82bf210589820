//! Rewards as marks, so that a relation sees them: what a state earns becomes a state label, and a transition that earns
//! becomes a visible action, such as `serve [cost: 2]`.

use sojourn_base::automaton::{Automaton, Builder, Earning, Label, Name, STATE_LABEL_MARK, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::{Map, Sorting};
use sojourn_base::question::Relation;
use std::rc::Rc;

/// What a mark stands for.
enum RewardMark {
    State(Earning),
    /// What the state's delay earns, over its mean. Unlike the amount itself, that is the same for a sum of delays.
    Flow(Earning),
    /// In a model without delays: one of the state's transitions earns, so its share of all steps matters.
    Earner,
    Transition(Label, Earning),
}

/// The marks on one automaton.
pub struct RewardMarks {
    names: Rc<[Name]>,
    meanings: Map<Label, RewardMark>,
}

impl RewardMarks {
    /// The automaton with the same states, and with marks in place of its rewards.
    pub fn put_on(model: &Automaton, relation: Relation, meter: &mut Meter) -> Work<(Automaton, RewardMarks)> {
        let (rewards, mut builder) = (&model.rewards, Builder::like(model));
        let mut marks = RewardMarks { names: Rc::clone(&rewards.names), meanings: Map::default() };
        let (is_weak, has_time) = (relation.abstracts_from_tau(), model.uses(Label::is_timed));
        for state in model.states() {
            let (own, mut loops) = (rewards.of_state(state), Vec::new());
            // Beside a `tau` no time passes, and nothing is earned.
            if !(own.is_empty() || is_weak && has_time && model.has_tau(state)) {
                loops.push(RewardMark::State(own.clone()));
            }
            let earns = !own.is_empty() || model.transitions(state).any(|it| !rewards.of_transition(it).is_empty());
            let steps_count = is_weak && !has_time && earns;
            loops.extend((steps_count && own.is_empty()).then_some(RewardMark::Earner));
            for transition in model.transitions(state) {
                let (label, earning) = (model.label(transition), rewards.of_transition(transition));
                let id = match label.mean_duration() {
                    _ if earning.is_empty() && !(steps_count && *label == Label::Tau) => model.label_id(transition),
                    Some(mean) => {
                        loops.push(RewardMark::Flow(earning.scaled(&mean.inverse()).collect()));
                        model.label_id(transition)
                    }
                    None => builder.labels.intern(marks.label(RewardMark::Transition(label.clone(), earning.clone()))),
                };
                builder.transition(id, model.branches(transition).iter().copied());
            }
            for mark in loops {
                let id = builder.labels.intern(marks.label(mark));
                builder.sure_transition(id, state);
            }
            builder.end_state_within(0, meter)?;
        }
        Ok((builder.finish(model.initial.clone()), marks))
    }

    /// Marks are named by their meaning, so two models have the same mark for the same thing.
    fn label(&mut self, mark: RewardMark) -> Label {
        let amounts = |earning: &Earning| {
            let mut each: Vec<String> = earning.iter().map(|(at, it)| format!("{}: {it}", self.names[*at])).collect();
            each.order();
            each.join(", ")
        };
        let name = match &mark {
            RewardMark::State(earning) => format!("{STATE_LABEL_MARK}[{}]", amounts(earning)),
            RewardMark::Flow(earning) => format!("{STATE_LABEL_MARK}[by its delay, {}]", amounts(earning)),
            RewardMark::Earner => format!("{STATE_LABEL_MARK}[a step earns]"),
            RewardMark::Transition(label, earning) => format!("{label} [{}]", amounts(earning)),
        };
        let label = Label::Action(name.into());
        self.meanings.entry(label.clone()).or_insert(mark);
        label
    }

    /// The automaton with the same states as a `marked` one, and with rewards in place of its marks.
    pub fn taken_off(&self, marked: &Automaton, meter: &mut Meter) -> Work<Automaton> {
        let mut builder = Builder::default();
        (builder.numbers, builder.rewards.names) = (marked.numbers.clone(), Rc::clone(&self.names));
        let meanings: Vec<Option<&RewardMark>> = marked.labels.iter().map(|label| self.meanings.get(label)).collect();
        let plain = |(label, meaning): (&Label, &Option<&RewardMark>)| match meaning {
            None => Some(builder.labels.intern(label.clone())),
            Some(RewardMark::Transition(label, _)) => Some(builder.labels.intern(label.clone())),
            Some(RewardMark::State(_) | RewardMark::Flow(_) | RewardMark::Earner) => None,
        };
        let labels: Vec<_> = marked.labels.iter().zip(&meanings).map(plain).collect();
        let marks_of = |state: State| marked.transitions(state).filter_map(|it| meanings[marked.label_id(it)]);
        for state in marked.states() {
            let mut flow = &Earning::default();
            for mark in marks_of(state) {
                match mark {
                    RewardMark::State(earning) => builder.earn_in_state(earning),
                    RewardMark::Flow(earning) => flow = earning,
                    RewardMark::Earner | RewardMark::Transition(..) => {}
                }
            }
            for transition in marked.transitions(state) {
                let Some(label) = labels[marked.label_id(transition)] else { continue };
                builder.transition(label, marked.branches(transition).iter().copied());
                if let Some(RewardMark::Transition(_, earning)) = meanings[marked.label_id(transition)] {
                    builder.earn(earning);
                } else if let Some(mean) = marked.label(transition).mean_duration() {
                    builder.earn(&flow.scaled(&mean).collect());
                }
            }
            builder.end_state_within(0, meter)?;
        }
        Ok(builder.finish(marked.initial.clone()))
    }
}
