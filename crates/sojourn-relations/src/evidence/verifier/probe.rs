//! Checks a probe's values against the Bellman equations: in each state no transition does better than the claim, and
//! the transitions that attain it lead to the goal.

use super::objection::{Checked, all_reach, require};
use crate::Arena;
use crate::eds::{Probe, Reading, TraceProduct};
use sojourn_base::automaton::{State, Transition};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::number::Q;
use sojourn_base::solve::Moments;

const MISFIT: &str = "a reading does not fit its track";
const BEATEN: &str = "a state can do better than a probe claims";
const UNMET: &str = "a state cannot do what a probe claims";
const ALIKE: &str = "the probe does not part the two roots";

pub(super) fn check(arena: &Arena, Probe { word, reading }: &Probe, meter: &mut Meter) -> Checked<()> {
    let product = TraceProduct::new(arena, word, meter)?;
    meter.pay(cost::VERIFY_TEST, product.automaton.size())?;
    match reading {
        Reading::Least(least) => check_least(&product, least),
        Reading::Moments(moments) => check_moments(&product, moments, meter),
    }
}

fn check_least(TraceProduct { automaton, goal, .. }: &TraceProduct, least: &[Option<Q>]) -> Checked<()> {
    require(least.len() == automaton.len(), MISFIT)?;
    let mut fastest = Vec::new();
    for state in automaton.states() {
        require(!goal[state] || least[state] == Some(Q::ZERO), MISFIT)?;
        for transition in automaton.transitions(state) {
            let duration = automaton.label(transition).mean_duration().unwrap_or_default();
            for next in automaton.successors(transition) {
                let Some(total) = least[next].as_ref().map(|rest| &duration + rest) else { continue };
                require(least[state].as_ref().is_some_and(|own| *own <= total), BEATEN)?;
                fastest.extend((least[state] == Some(total)).then_some((state, next)));
            }
        }
    }
    require(all_reach(automaton, &fastest, |state| goal[state] || least[state].is_none()), UNMET)?;
    let [left, right] = automaton.roots();
    require(least[left] != least[right], ALIKE)
}

/// Scores are compared in lexicographic order, and lower is better: minus the probability, then each moment.
fn check_moments(product: &TraceProduct, Moments { policy, rows }: &Moments, meter: &mut Meter) -> Checked<()> {
    let TraceProduct { automaton, goal, .. } = product;
    let fits = policy.len() == automaton.len() && rows.iter().all(|row| row.len() == automaton.len());
    require(fits && (1..=3).contains(&rows.len()), MISFIT)?;
    let score = |[chance, mean, square]: [Q; 3]| [-&chance, mean, square][..rows.len()].to_vec();
    let claimed = |state: State| [0, 1, 2].map(|k| rows.get(k).map_or(Q::ZERO, |row| row[state].clone()));
    let by_transition = |transition: Transition| {
        let after =
            |k: usize| automaton.weighted_successors(transition).map(|(next, p)| p * &claimed(next)[k]).sum::<Q>();
        let ([chance, rest, square], wait) = ([0, 1, 2].map(after), automaton.label(transition).mean_duration());
        let wait = wait.unwrap_or_default();
        let mean = &rest + &(&wait * &chance);
        let square = &square + &(&wait * &(&mean + &rest));
        score([chance, mean, square])
    };
    let mut taken = Vec::new();
    for state in automaton.states() {
        meter.pay(cost::VERIFY_TEST, automaton.transitions(state).len())?;
        let own = score(claimed(state));
        require(automaton.transitions(state).all(|transition| own <= by_transition(transition)), BEATEN)?;
        match policy[state] {
            None => require(own == score([Q::integer(goal[state].into()), Q::ZERO, Q::ZERO]), UNMET)?,
            Some(transition) => {
                require(
                    automaton.transitions(state).any(|it| it == transition) && own == by_transition(transition),
                    UNMET,
                )?;
                taken.extend(automaton.successors(transition).map(|next| (state, next)));
            }
        }
    }
    require(all_reach(automaton, &taken, |state| goal[state] || policy[state].is_none()), UNMET)?;
    let [left, right] = automaton.roots();
    require(claimed(left) != claimed(right), ALIKE)
}
