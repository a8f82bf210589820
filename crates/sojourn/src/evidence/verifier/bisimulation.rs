//! Checks that a map to classes is a bisimulation that relates the roots.

use super::{Checked, all_reach, require};
use crate::automaton::{Automaton, LabelId, State, Step};
use crate::budget::{Meter, cost};
use crate::collections::{Map, Set};
use crate::evidence::proof::Answer;
use crate::number::{Q, Vector};

/// A distribution over (duration, class).
type Outcome = Vector<(u32, u32)>;

pub(super) fn check_strong(automaton: &Automaton, classes: &[u32]) -> Checked<()> {
    require(classes.len() == automaton.len(), "some state has no class")?;
    let [left, right] = automaton.roots();
    require(classes[left] == classes[right], "the two roots are in different classes")?;
    let target =
        |step| automaton.outcomes(step).map(|(state, mass)| (classes[state], mass.clone())).collect::<Vector<u32>>();
    let mut of_class = Map::default();
    automaton.states().try_for_each(|state| {
        let steps: Set<_> = automaton.steps(state).map(|step| (automaton.label_id(step), target(step))).collect();
        require(
            *of_class.entry(classes[state]).or_insert_with(|| steps.clone()) == steps,
            "a step has no equal in its class",
        )
    })
}

struct Candidate<'a> {
    automaton: &'a Automaton,
    classes: &'a [Outcome],
}

/// Relate two subdistributions if ν takes them to the same vector. That is a bisimulation if
///
/// 1. every vanishing state can settle into states of single classes, by steps that keep ν;
/// 2. every state of a class answers every challenge of that class; and
/// 3. every vanishing state answers its own challenges by settling first.
pub(super) fn check_weak(
    automaton: &Automaton,
    classes: &[Outcome],
    answers: &[Answer],
    meter: &mut Meter,
) -> Checked<()> {
    let is_distribution =
        |mix: &Outcome| mix.mass().is_one() && mix.iter().all(|((time, _), mass)| *time == 0 && mass.is_positive());
    require(classes.len() == automaton.len() && classes.iter().all(is_distribution), "ν does not give distributions")?;
    let [left, right] = automaton.roots();
    require(classes[left] == classes[right], "the two roots are in different classes")?;
    let candidate = Candidate { automaton, classes };
    let mut answered = Set::default();
    for answer in answers {
        meter.pay(cost::VERIFY_ANSWER, answer.scheduler.len())?;
        candidate.check_answer(answer)?;
        answered.insert((answer.answerer, answer.label, &answer.outcome));
    }
    let (mut members, mut settling, mut seen) = (Map::<_, Vec<State>>::default(), Vec::new(), Set::default());
    let group = |state: State| classes[state].point().ok_or(state);
    automaton.states().for_each(|state| members.entry(group(state)).or_default().push(state));
    for (state, step) in automaton.states().flat_map(|state| automaton.steps(state).map(move |step| (state, step))) {
        let (label, outcome) = (automaton.label_id(step), candidate.outcome(step));
        if candidate.keeps(state, step) {
            settling.extend(automaton.successors(step).map(|next| (state, next)));
        } else if seen.insert((group(state), label, outcome.clone())) {
            let has_answer = |&member: &State| answered.contains(&(member, label, &outcome));
            require(members[&group(state)].iter().all(has_answer), "a challenge has no answer")?;
        }
    }
    require(all_reach(automaton, &settling, |state| classes[state].len() == 1), "a vanishing state cannot settle")
}

impl Candidate<'_> {
    fn outcome(&self, step: Step) -> Outcome {
        let mut terms = Vec::new();
        for branch in self.automaton.branches(step) {
            let weight = &self.automaton.numbers[branch.weight];
            terms.extend(
                self.classes[branch.state].iter().map(|((_, class), mass)| ((branch.time.0, *class), mass * weight)),
            );
        }
        terms.into_iter().collect()
    }

    fn keeps(&self, source: State, step: Step) -> bool {
        self.automaton.is_tau(step) && self.outcome(step) == self.classes[source]
    }

    /// Flows are those of a scheduler exactly if, in each state, as much leaves as enters.
    fn check_answer(&self, Answer { answerer, label, outcome, scheduler }: &Answer) -> Checked<()> {
        let automaton = self.automaton;
        let mut balance = vec![((*label == LabelId::TAU, *answerer), Q::ONE)];
        let mut reached = Vec::new();
        for flow in scheduler {
            require(flow.state.index() < automaton.len() && flow.mass.is_positive(), "a flow is not positive")?;
            balance.push(((flow.after, flow.state), -&flow.mass));
            let Some(step) = flow.step else {
                require(flow.after, "a scheduler stops before the labelled step")?;
                reached.extend(self.classes[flow.state].scaled(&flow.mass));
                continue;
            };
            let keeps = automaton.steps(flow.state).any(|own| own == step).then(|| self.keeps(flow.state, step));
            let keeps =
                keeps.ok_or(super::Failure::Objection("a scheduler takes a step that its state does not have"))?;
            let is_labelled = !flow.after && automaton.label_id(step) == *label;
            let is_silent = automaton.is_tau(step) && (keeps || *label != LabelId::SPAN);
            require(is_labelled || is_silent, "a scheduler takes a step that the challenge does not allow")?;
            require(keeps || self.classes[flow.state].len() == 1, "an answer rests on a vanishing state")?;
            if is_labelled && *label == LabelId::SPAN {
                reached.extend(self.outcome(step).scaled(&flow.mass));
            } else {
                balance.extend(
                    automaton.outcomes(step).map(|(next, p)| ((flow.after || is_labelled, next), p * &flow.mass)),
                );
            }
        }
        require(Vector::from_iter(balance).is_empty(), "the flows of a scheduler do not balance")?;
        require(Outcome::from_iter(reached) == *outcome, "a scheduler does not give the outcome that it claims")
    }
}
