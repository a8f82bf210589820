//! Checks that a map to classes is a bisimulation that relates the roots.

use super::objection::{Checked, all_reach, require};
use crate::evidence::proof::Answer;
use crate::weak::{Scheduler, Stage};
use sojourn_base::automaton::{Automaton, LabelId, State, Transition};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::{Map, Set};
use sojourn_base::number::{Need, Q, Vector};
use sojourn_base::refine::{Class, Mixture, Outcome};

pub(super) fn check_strong(automaton: &Automaton, classes: &[Class]) -> Checked<()> {
    require(classes.len() == automaton.len(), "some state has no class")?;
    let [left, right] = automaton.roots();
    require(classes[left] == classes[right], "the two roots are in different classes")?;
    let target = |transition| {
        automaton
            .weighted_successors(transition)
            .map(|(state, mass)| (classes[state], mass.clone()))
            .collect::<Mixture>()
    };
    let mut of_class = Map::default();
    for state in automaton.states() {
        let transitions: Set<_> = automaton
            .transitions(state)
            .map(|transition| (automaton.label_id(transition), target(transition)))
            .collect();
        let expected = of_class.entry(classes[state]).or_insert_with(|| transitions.clone());
        require(*expected == transitions, "a step has no equal in its class")?;
    }
    Ok(())
}

struct Candidate<'a> {
    automaton: &'a Automaton,
    classes: &'a [Mixture],
}

/// Relate two subdistributions if ν takes them to the same vector. That is a bisimulation if
///
/// 1. every vanishing state can settle into states of single classes, by transitions that keep ν;
/// 2. every state of a class answers every challenge of that class; and
/// 3. every vanishing state answers its own challenges by settling first.
pub(super) fn check_weak(
    automaton: &Automaton,
    classes: &[Mixture],
    answers: &[Answer],
    meter: &mut Meter,
) -> Checked<()> {
    let is_distribution =
        |mixture: &Mixture| mixture.mass().is_one() && mixture.iter().all(|(_, mass)| mass.is_positive());
    require(classes.len() == automaton.len() && classes.iter().all(is_distribution), "ν does not give distributions")?;
    let [left, right] = automaton.roots();
    require(classes[left] == classes[right], "the two roots are in different classes")?;
    let candidate = Candidate { automaton, classes };
    let mut answered = Set::default();
    for answer in answers {
        meter.pay(cost::VERIFY_ANSWER, answer.scheduler.len())?;
        candidate.check_answer(answer)?;
        answered.insert((answer.answerer, answer.label, &answer.outcomes));
    }
    let (mut members, mut settling, mut seen) = (Map::<_, Vec<State>>::default(), Vec::new(), Set::default());
    let group = |state: State| classes[state].as_dirac().ok_or(state);
    for state in automaton.states() {
        members.entry(group(state)).or_default().push(state);
    }
    for (state, transition) in
        automaton.states().flat_map(|state| automaton.transitions(state).map(move |transition| (state, transition)))
    {
        let (label, outcomes) = (automaton.label_id(transition), candidate.outcomes(transition));
        if candidate.keeps(state, transition) {
            settling.extend(automaton.successors(transition).map(|next| (state, next)));
        } else if seen.insert((group(state), label, outcomes.clone())) {
            let has_answer = |&member: &State| answered.contains(&(member, label, &outcomes));
            require(members[&group(state)].iter().all(has_answer), "a challenge has no answer")?;
        }
    }
    require(all_reach(automaton, &settling, |state| classes[state].len() == 1), "a vanishing state cannot settle")
}

impl Candidate<'_> {
    fn outcomes(&self, transition: Transition) -> Vector<Outcome> {
        let mut terms = Vec::new();
        for branch in self.automaton.branches(transition) {
            let weight = &self.automaton.numbers[branch.weight];
            terms.extend(
                self.classes[branch.state]
                    .scaled(weight)
                    .map(|(class, mass)| (Outcome { duration: branch.duration, class }, mass)),
            );
        }
        terms.into_iter().collect()
    }

    fn staying(&self, state: State) -> Vector<Outcome> {
        self.classes[state].map_keys(|&class| Outcome::at_once(class))
    }

    fn keeps(&self, source: State, transition: Transition) -> bool {
        self.automaton.is_tau(transition) && self.outcomes(transition) == self.staying(source)
    }

    /// Flow conservation: flows come from a scheduler exactly if, in each state, as much leaves as enters.
    fn check_answer(&self, Answer { answerer, label, outcomes, scheduler }: &Answer) -> Checked<()> {
        let automaton = self.automaton;
        let mut balance = vec![((Stage::first(*label), *answerer), Q::ONE)];
        let mut reached = Vec::new();
        for flow in scheduler {
            require(flow.state.index() < automaton.len() && flow.mass.is_positive(), "a flow is not positive")?;
            balance.push(((flow.stage, flow.state), -&flow.mass));
            let Some(transition) = flow.transition else {
                require(flow.stage == Stage::After, "a scheduler stops before the labelled step")?;
                reached.extend(self.staying(flow.state).scaled(&flow.mass));
                continue;
            };
            let is_own = automaton.transitions(flow.state).any(|own| own == transition);
            require(is_own, "a scheduler takes a step that its state does not have")?;
            let keeps = self.keeps(flow.state, transition);
            let is_labelled = flow.stage == Stage::Before && automaton.label_id(transition) == *label;
            let is_silent = automaton.is_tau(transition) && (keeps || *label != LabelId::SPAN);
            require(is_labelled || is_silent, "a scheduler takes a step that the challenge does not allow")?;
            require(keeps || self.classes[flow.state].len() == 1, "an answer rests on a vanishing state")?;
            if is_labelled && *label == LabelId::SPAN {
                reached.extend(self.outcomes(transition).scaled(&flow.mass));
            } else {
                let stage = if is_labelled { Stage::After } else { flow.stage };
                balance
                    .extend(automaton.weighted_successors(transition).map(|(next, p)| ((stage, next), p * &flow.mass)));
            }
        }
        need_shares(scheduler);
        require(Vector::from_iter(balance).is_empty(), "the flows of a scheduler do not balance")?;
        require(Vector::from_iter(reached) == *outcomes, "a scheduler does not give the outcome that it claims")
    }
}

/// With parameters, the flows are known to be positive at one valuation only. They describe a scheduler at every
/// valuation at which no flow's share of its state's total is negative, so those conditions are recorded.
fn need_shares(scheduler: &Scheduler) {
    if scheduler.iter().all(|flow| flow.mass.function().is_none()) {
        return;
    }
    let totals: Vector<_> = scheduler.iter().map(|flow| ((flow.stage, flow.state), flow.mass.clone())).collect();
    for flow in scheduler {
        (&flow.mass / &totals.at(&(flow.stage, flow.state))).need(Need::NotNegative);
    }
}
